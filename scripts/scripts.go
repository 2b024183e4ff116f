// Package scripts embeds the examples and paper reproductions in the binary.
package scripts

import "embed"

// Files holds each example as NAME.star. Its first line is a comment that says
// what it does.
//
//go:embed *.star
var Files embed.FS
