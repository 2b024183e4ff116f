package delimited

import (
	"bytes"
	"regexp"
	"strings"
)

var negative = regexp.MustCompile(`^-\d+(\.\d+)?$`)

// Quote returns a name as a cell for a file with the given separator. In a CSV
// file an apostrophe goes before what a spreadsheet would run as a formula, and
// stands for the empty name; reading takes it off again.
func Quote(name string, separator byte) string {
	special := "\"\r\n\t,;|"
	if separator == Spaces {
		special += " :{["
	} else if guarded([]byte(name)) {
		name = "'" + name
	}
	if name == "" || strings.ContainsAny(name, special) || strings.TrimSpace(name) != name || startsLikeSyntax(name) {
		return `"` + strings.ReplaceAll(name, `"`, `""`) + `"`
	}
	return name
}

// guarded reports whether a name is written after an apostrophe. Names that
// already look guarded get one more, which makes the rule reversible.
func guarded(name []byte) bool {
	bare := bytes.TrimLeft(name, "'")
	if len(bare) == 0 || bare[0] == '\t' || bare[0] == '\r' {
		return true
	}
	trimmed := bytes.TrimSpace(bare)
	return len(trimmed) > 0 && strings.IndexByte("=+-@", trimmed[0]) >= 0 && !negative.Match(bare)
}

// startsLikeSyntax reports a name that, first on a line, would be read as a comment, an XML tag,
// a section of a Pajek file or a byte-order mark.
func startsLikeSyntax(name string) bool {
	return strings.ContainsAny(name[:1], "#%<*") || strings.HasPrefix(name, "\ufeff")
}
