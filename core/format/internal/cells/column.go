// Package cells holds columns of texts compactly, and reads them as names,
// numbers or times.
package cells

import (
	"fmt"
	"math"
	"strconv"

	"github.com/theseus-bench/theseus/core/internal/ask"
	"github.com/theseus-bench/theseus/core/internal/large"
	"github.com/theseus-bench/theseus/core/reading"
)

// Codes of cells without text.
const (
	Empty   int32 = math.MinInt32
	Missing int32 = math.MinInt32 + 1 // beyond the end of a short row
)

// A Column is a list of cells. Most cells of most files are small whole numbers,
// so such a cell is its own code and takes no other memory or parsing.
type Column struct {
	Codes []int32 // the number, Empty, Missing, or ^i for text i
	text  []byte
	ends  []int
}

// Append adds a cell.
func (c *Column) Append(text []byte) {
	code, ok := plainNumber(text)
	if len(text) == 0 {
		code = Empty
	} else if !ok {
		c.AppendText(text)
		return
	}
	c.Codes = append(c.Codes, code)
}

// AppendText adds a cell that is not a plain number, and counts as text even if empty.
func (c *Column) AppendText(text []byte) { c.Codes = append(c.Codes, c.Store(text)) }

// Store returns the code for such a cell, without adding the cell.
func (c *Column) Store(text []byte) int32 {
	c.text = append(c.text, text...)
	c.ends = append(c.ends, len(c.text))
	return ^int32(len(c.ends) - 1)
}

// Expect makes room for a column that will be so many times as long, which spares
// the copies of growing it.
func (c *Column) Expect(times float64) {
	c.text = append(large.Make[byte](0, int(times*float64(len(c.text)))), c.text...)
	c.ends = append(large.Make[int](0, int(times*float64(len(c.ends)))), c.ends...)
}

// Texts returns the number of cells that are neither blank nor plain numbers.
func (c *Column) Texts() int { return len(c.ends) }

// Blank reports whether a cell is empty or missing.
func (c *Column) Blank(row int) bool { return c.Codes[row] <= Missing }

// Bytes returns the text of a negative code other than Empty and Missing.
func (c *Column) Bytes(code int32) []byte {
	if code == -1 {
		return c.text[:c.ends[0]]
	}
	return c.text[c.ends[^code-1]:c.ends[^code]]
}

// Text returns a cell as it was written.
func (c *Column) Text(row int) string {
	switch code := c.Codes[row]; {
	case code >= 0:
		return strconv.Itoa(int(code))
	case code > Missing:
		return string(c.Bytes(code))
	}
	return ""
}

// plainNumber reads the one usual way to write a number from 0 to 2³¹-1.
func plainNumber(text []byte) (int32, bool) {
	if len(text) == 0 || len(text) > 10 || text[0] == '0' && len(text) > 1 {
		return 0, false
	}
	var value int64
	for _, b := range text {
		if b-'0' > 9 {
			return 0, false
		}
		value = value*10 + int64(b-'0')
	}
	return int32(value), value <= math.MaxInt32
}

// Select keeps the given rows, in that order.
func (c *Column) Select(rows []int32) {
	codes := make([]int32, len(rows))
	for i, row := range rows {
		codes[i] = c.Codes[row]
	}
	c.Codes = codes
}

// An Error is a fault in one cell. The caller knows the row's line.
type Error struct {
	Row   int
	Cause string
	// Question is set if the cell has several readings. Cause is then its message.
	Question *reading.Question
}

// Errorf returns the fault of a row.
func Errorf(row int, format string, args ...any) *Error {
	return &Error{Row: row, Cause: fmt.Sprintf(format, args...)}
}

// Ask returns the fault of a row that an answer can mend.
func Ask(row int, text string, answers ...reading.Answer) *Error {
	question := ask.Which(text, answers...)
	return &Error{Row: row, Cause: question.Error(), Question: question}
}

func (e *Error) Error() string { return e.Cause }

func (e *Error) Unwrap() error {
	if e.Question == nil {
		return nil
	}
	return e.Question
}
