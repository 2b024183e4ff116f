package delimited

import (
	"slices"
	"strings"

	"github.com/theseus-bench/theseus/core/format/internal/cells"
	"github.com/theseus-bench/theseus/core/format/internal/text"
)

const maxTitleRows = 20

func isValue(cell string) bool { return cells.IsNumber(cell) || cells.IsDate(cell) }

func withoutEmptyEnd(row []string) []string {
	for len(row) > 0 && row[len(row)-1] == "" {
		row = row[:len(row)-1]
	}
	return row
}

// sameShape reports whether two rows have numbers and dates in the same cells.
func sameShape(a, b []string) bool {
	return slices.EqualFunc(withoutEmptyEnd(a), withoutEmptyEnd(b), func(x, y string) bool { return isValue(x) == isValue(y) })
}

// findHeader returns the index of the header among the rows, or -1. Rows above
// it are a title, so none of them may look like data.
func (s sample) findHeader(d Dialect) int {
	if len(s.rows) == 0 || d.Header != nil && !*d.Header {
		return -1
	}
	typed := -1
	for i, row := range s.rows[:min(len(s.rows), maxTitleRows)] {
		known := d.Known(row)
		full := len(withoutEmptyEnd(row)) > 1 && len(row) == s.width
		data := slices.ContainsFunc(row, isValue) && sameShape(row, s.rows[len(s.rows)-1])
		if known >= 2 && (full || 2*known > len(row)) && !data && !s.recurs(i) {
			return i
		}
		if full && (known == 1 && known == len(row)-1 || s.headsValues(i)) && !s.recurs(i) && !slices.ContainsFunc(row, isValue) {
			typed = i
			continue
		}
		if full && d.Header != nil && typed < 0 {
			return i
		}
		if full && (typed >= 0 || sameShape(row, s.rows[len(s.rows)-1])) || !slices.ContainsFunc(row, isWord) {
			break
		}
	}
	if typed < 0 && d.Header != nil {
		return 0
	}
	return typed
}

func isWord(cell string) bool { return cell != "" && !isValue(cell) }

// recurs reports whether the first cells of a row are names further down, as in
// a graph whose nodes are letters such as u and v.
func (s sample) recurs(i int) bool {
	row := s.rows[i]
	if len(row) > 2 && s.headsValues(i) && s.width > 2 && !slices.ContainsFunc(row, isValue) {
		return false
	}
	return slices.ContainsFunc(s.rows[i+1:], func(below []string) bool {
		return !slices.Equal(below, row) && slices.ContainsFunc(below[:min(len(below), 2)], func(cell string) bool {
			return isWord(cell) && slices.Contains(row[:min(len(row), 2)], cell)
		})
	})
}

// headsValues reports whether some word of a row has only numbers or dates below it.
func (s sample) headsValues(i int) bool {
	for column, cell := range s.rows[i] {
		values, words := 0, 0
		for _, below := range s.rows[i+1:] {
			if column >= len(below) || below[column] == cell || below[column] == "" {
				continue
			}
			if isValue(below[column]) {
				values++
			} else {
				words++
				break
			}
		}
		if isWord(cell) && values > 0 && words == 0 {
			return true
		}
	}
	return false
}

// commentedHeader returns the known column names that a comment lists, as in
// SNAP's "# FromNodeId ToNodeId".
func (s sample) commentedHeader(d Dialect, separator byte, width int) []string {
	if d.Header != nil && !*d.Header {
		return nil
	}
	for _, comment := range slices.Backward(s.comments) {
		for _, separator := range []byte{separator, Spaces} {
			row := withoutEmptyEnd(splitLine(strings.TrimLeft(comment, "#% \t"), separator))
			if len(row) == width && d.Known(row) >= max(2, width-1) {
				return row
			}
		}
	}
	return nil
}

func splitLine(line string, separator byte) []string {
	s := Scanner{File: &text.File{Data: []byte(line)}, Separator: separator}
	if !s.Next() {
		return nil
	}
	return s.Strings()
}
