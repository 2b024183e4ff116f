package delimited

import (
	"encoding/binary"
	"math"
	"math/bits"
	"strings"
)

// plainRows is the fast path: it takes rows of plain numbers and plain words, each
// after a single separator, until some other row or the offset limit.
func (t *Table) plainRows(s *Scanner, limit int) {
	data, columns, last := s.File.Data, t.Columns, len(t.Columns)-1
	separator, other := s.Separator, s.Separator
	if separator == Spaces {
		other = '\t'
	}
	if last < 0 || inWord[separator] {
		return
	}
	row, start, room := t.Rows, s.at, math.MaxInt
	for i := range columns {
		room = min(room, cap(columns[i].Codes))
	}
	words := t.words[:0]
rows:
	for ; row < room && start < limit; row++ {
		at := start
		for at < len(data) && (data[at] == '\n' || data[at] == '\r') {
			at++
		}
		for i := range columns {
			value, end := number(data, at)
			if end == at || inWord[data[end]] {
				end = t.plainWord(s, i, at)
				if end == at {
					break rows
				}
				words = append(words, word{i, at, end})
			}
			if b := data[end]; i < last && b != separator && b != other || i == last && b != '\n' && b != '\r' {
				break rows
			}
			columns[i].Codes[:room][row], at = value, end+1
		}
		for _, w := range words {
			columns[w.column].Codes[:room][row] = columns[w.column].Store(data[w.from:w.to])
		}
		start, words = at, words[:0]
	}
	if row > t.Rows {
		for i := range columns {
			columns[i].Codes = columns[i].Codes[:row]
		}
	}
	t.Rows, t.words, s.at = row, words, start
}

// A word is a cell that waits for the rest of its row to prove plain.
type word struct{ column, from, to int }

// inWord marks the bytes that mean nothing to the scanner, unless they start a comment.
var inWord = func() (set [256]bool) {
	for _, b := range []byte("0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ._-+@") {
		set[b] = true
	}
	return set
}()

// plainWord returns the end of a word, or at if the scanner must judge the cell.
func (t *Table) plainWord(s *Scanner, column, at int) (end int) {
	data := s.File.Data[:max(0, min(len(s.File.Data)-16, at+1024))]
	for end = at; end < len(data) && inWord[data[end]]; {
		end++
	}
	if end >= len(data) || end == at ||
		column == 0 && (strings.IndexByte(s.Comments, data[at]) >= 0 || len(t.Header) > 0 && string(data[at:end]) == t.Header[0]) {
		return at
	}
	return end
}

// PlainLine is the fast path for lists: if the next line holds only plain
// numbers and spaces, it appends them and moves on.
func (s *Scanner) PlainLine(values []int32) ([]int32, bool) {
	data, at, had := s.File.Data, s.at, len(values)
	for at < len(data) && (data[at] == '\n' || data[at] == '\r') {
		at++
	}
	for start := at; s.Separator == Spaces && at-start < maxLine; {
		value, end := number(data, at)
		if end == at {
			break
		}
		values = append(values, value)
		for at = end; at < len(data) && (data[at] == ' ' || data[at] == '\t'); {
			at++
		}
		if at < len(data) && (data[at] == '\n' || data[at] == '\r') {
			s.at = at
			return values, true
		}
	}
	return values[:had], false
}

// number reads a plain number from 0 to 2³¹-1, eight digits at once and without a
// branch on its length. It returns end == at if there is none, and also near the
// end of the data, so that data[end] always exists.
func number(data []byte, at int) (value int32, end int) {
	if at+16 > len(data) {
		return 0, at
	}
	const ones = 0x0101010101010101
	word := binary.LittleEndian.Uint64(data[at:]) ^ '0'*ones
	digits := bits.TrailingZeros64((word|(word+6*ones))&(0xf0*ones)) / 8
	if digits == 0 || digits > 1 && byte(word) == 0 {
		return 0, at
	}
	word <<= (64 - 8*digits) & 63
	word = (word*10 + word>>8) & 0x00ff00ff00ff00ff
	word = (word*100 + word>>16) & 0x0000ffff0000ffff
	word = (word*10000 + word>>32) & 0xffffffff
	for end = at + digits; end < at+11 && data[end]-'0' <= 9; end++ {
		word = word*10 + uint64(data[end]-'0')
	}
	if word > math.MaxInt32 {
		return 0, at
	}
	return int32(word), end
}
