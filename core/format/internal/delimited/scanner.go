// Package delimited splits text into rows and cells, finding out the separator,
// the comments and the header, and writes cells so that they come back unchanged.
package delimited

import (
	"bytes"
	"slices"
	"strings"

	"github.com/theseus-bench/theseus/core/format/internal/cells"
	"github.com/theseus-bench/theseus/core/format/internal/text"
)

// Spaces is the separator that stands for any run of spaces and tabs.
const Spaces = ' '

const maxLine = 16 << 20

// A Scanner yields the rows of a file that are not blank.
type Scanner struct {
	File      *text.File
	Separator byte
	Comments  string // the characters that start a comment line
	HashNames bool   // a # that is joined to a word starts a name
	// KeepsQuotedBlanks makes a row of empty cells count if one of them is in quotes.
	KeepsQuotedBlanks bool

	Start   int      // the offset of the row
	Cells   [][]byte // trimmed or unquoted; valid until the next row
	Comment []byte   // the line, in place of Cells, if it is a comment
	Err     error

	at      int
	quoted  []bool
	scratch []byte
}

// Next moves to the next row or comment.
func (s *Scanner) Next() bool {
	data := s.File.Data
	for s.Err == nil && s.at < len(data) {
		if data[s.at] == '\n' || data[s.at] == '\r' {
			s.at++
			continue
		}
		if data[s.at] == text.ByteOrderMark[0] && bytes.HasPrefix(data[s.at:], []byte(text.ByteOrderMark)) {
			s.at += len(text.ByteOrderMark) // left by joining files
			continue
		}
		s.Start, s.Cells, s.quoted, s.scratch, s.Comment = s.at, s.Cells[:0], s.quoted[:0], s.scratch[:0], nil
		line := data[:min(len(data), s.at+maxLine+1)]
		if s.skipSpaces(line); s.atComment(line) {
			s.Comment = line[s.at:lineEnd(line, s.at)]
			s.at += len(s.Comment)
		} else {
			s.split(line)
		}
		if s.at-s.Start > maxLine {
			s.Err = s.File.Errorf(s.Start, "the line is longer than %d MiB, which is the limit", maxLine>>20)
		}
		if s.Err == nil && (s.Comment != nil || s.Filled() > 0 || s.KeepsQuotedBlanks && slices.Contains(s.quoted, true)) {
			return true
		}
	}
	return false
}

// Filled returns the number of cells up to the last one that is not empty.
func (s *Scanner) Filled() int {
	n := len(s.Cells)
	for n > 0 && len(s.Cells[n-1]) == 0 && (s.Separator != Spaces || !s.quoted[n-1]) {
		n--
	}
	return n
}

// Strings returns a copy of the cells.
func (s *Scanner) Strings() []string {
	row := make([]string, len(s.Cells))
	for i, cell := range s.Cells {
		row[i] = string(cell)
	}
	return row
}

func lineEnd(data []byte, at int) int {
	for at < len(data) && data[at] != '\n' && data[at] != '\r' {
		at++
	}
	return at
}

func (s *Scanner) atComment(data []byte) bool {
	if s.at == len(data) || strings.IndexByte(s.Comments, data[s.at]) < 0 {
		return false
	}
	if data[s.at] == '#' && startsWithErrorCell(data[s.at:], s.Separator) {
		return false
	}
	return !s.HashNames || data[s.at] != '#' || !joined(data[s.at:])
}

// joined reports whether a comment mark is directly followed by a word.
func joined(line []byte) bool { return len(line) > 1 && line[1] > ' ' && line[1] != line[0] }

func (s *Scanner) skipSpaces(data []byte) {
	for s.at < len(data) && (data[s.at] == ' ' || data[s.at] == '\t' && s.Separator != '\t') {
		s.at++
	}
}

func (s *Scanner) split(data []byte) {
	for s.Err == nil {
		s.skipSpaces(data)
		ended := s.at == len(data) || data[s.at] == '\n' || data[s.at] == '\r'
		switch {
		case s.Separator == Spaces && ended:
			return
		case s.Separator == Spaces && s.atRemark(data):
			s.at = lineEnd(data, s.at)
			return
		case !ended && data[s.at] == '"':
			s.Cells, s.quoted = append(s.Cells, s.quotedCell(data)), append(s.quoted, true)
		default:
			s.Cells, s.quoted = append(s.Cells, s.plainCell(data)), append(s.quoted, false)
		}
		if s.Separator != Spaces {
			if s.at == len(data) || data[s.at] != s.Separator {
				return
			}
			s.at++
		}
	}
}

// atRemark reports a lone # after the cells of a row.
func (s *Scanner) atRemark(data []byte) bool {
	return data[s.at] == '#' && s.Comments != "" && s.at+1 < len(data) && data[s.at+1] == ' '
}

func (s *Scanner) plainCell(data []byte) []byte {
	from, at, separator := s.at, s.at, s.Separator
	for ; at < len(data); at++ {
		if b := data[at]; b == separator || b <= '\r' && (b == '\n' || b == '\r' || b == '\t' && separator == Spaces) {
			if separator != Spaces || b != ' ' || !continuesDate(data[from:at], data[at+1:]) {
				break
			}
		}
	}
	s.at = at
	if at > from && (data[at-1]-'!' > '~'-'!' || data[from]-'!' > '~'-'!') {
		return bytes.TrimSpace(data[from:at])
	}
	return data[from:at]
}

// continuesDate keeps "2020-03-04 10:30" in one cell where spaces separate cells.
func continuesDate(cell, rest []byte) bool {
	sizeOfDate := len(cell) >= len("2020-3-4") && len(cell) <= len("2020-03-04")
	return sizeOfDate && len(rest) >= len("9:30") && (rest[1] == ':' || rest[2] == ':') && cells.IsDate(string(cell))
}

func (s *Scanner) quotedCell(data []byte) []byte {
	opening, from := s.at, len(s.scratch)
	for s.at++; ; s.at++ {
		length := bytes.IndexByte(data[s.at:], '"')
		if length < 0 {
			s.Err = s.File.Errorf(opening, "the quote that opens here is never closed")
			return nil
		}
		s.scratch = append(s.scratch, data[s.at:s.at+length]...)
		s.at += length + 1
		if s.at == len(data) || data[s.at] != '"' {
			break
		}
		s.scratch = append(s.scratch, '"')
	}
	closed := s.at
	s.skipSpaces(data)
	endsCell := s.at >= len(data) || data[s.at] == '\n' || data[s.at] == '\r' || data[s.at] == s.Separator
	endedBySpaces := s.Separator == Spaces && s.at != closed
	if !endsCell && !endedBySpaces {
		s.Err = s.File.Errorf(opening, `text follows the closing quote of %s; inside quotes, write a quote twice ("")`,
			text.Excerpt(string(s.scratch[from:])))
	}
	return s.scratch[from:]
}
