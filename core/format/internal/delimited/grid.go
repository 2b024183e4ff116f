package delimited

import (
	"slices"

	"github.com/theseus-bench/theseus/core/format/internal/text"
)

// Quoted reports whether a cell of the current row stood in quotes.
func (s *Scanner) Quoted(cell int) bool { return s.quoted[cell] }

// Offset returns where the next row will be looked for.
func (s *Scanner) Offset() int { return s.at }

// Unguarded takes off the apostrophe that Quote may have put before a name.
func Unguarded(cell string) string {
	if cell != "" && cell[0] == '\'' && guarded([]byte(cell)) {
		return cell[1:]
	}
	return cell
}

// NewTableScanner is NewScanner for a table of any content. Unlike a list of edges it
// may have a single column, with spaces in its texts, so spaces separate only if
// maySpace is set and they split all rows alike, with a number in each.
func NewTableScanner(file *text.File, d Dialect, maySpace bool) Scanner {
	s := NewScanner(file, d)
	if d.Separator != 0 || s.Separator != Spaces && s.Separator != '|' {
		return s
	}
	for _, mark := range []byte("\t;,") {
		if found := takeSample(s, mark); len(found.rows) > 0 && len(found.rows[0]) > 1 && len(found.rows[0]) == found.width {
			s.Separator = mark
			return s
		}
	}
	found := takeSample(s, s.Separator)
	even := len(found.rows) > 1 && found.agree == len(found.rows)
	onlyWords := func(row []string) bool { return !slices.ContainsFunc(row, isValue) }
	if !even || s.Separator == Spaces && (!maySpace || slices.ContainsFunc(found.rows[1:], onlyWords)) {
		s.Separator = ','
	}
	return s
}
