// Package scripts embeds the examples and paper reproductions in the binary.
//
// It is a part of the theseus command, not a promised Go API: any release may
// change it.
package scripts

import "embed"

// Files holds each example as NAME.star. Its first line is a comment that says
// what it does.
//
//go:embed *.star
var Files embed.FS
