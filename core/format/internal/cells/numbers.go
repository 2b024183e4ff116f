package cells

import (
	"bytes"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"

	"github.com/theseus-bench/theseus/core/format/internal/text"
	"github.com/theseus-bench/theseus/core/internal/ask"
	"github.com/theseus-bench/theseus/core/internal/large"
)

// A Style says how numbers and dates are written, where that is known.
type Style struct {
	Decimal    string // "." or ","
	Dates      string // "day-first" or "month-first"
	Semicolons bool   // the file separates cells as spreadsheets with decimal commas do
}

var (
	// oneGroup is a number that is a thousand times larger if its mark groups digits.
	oneGroup = regexp.MustCompile(`^[+-]?[1-9]\d{0,2}[.,]\d{3}$`)
	grouped  = map[string]*regexp.Regexp{
		".": regexp.MustCompile(`^[+-]?[1-9]\d{0,2}([,' \x{a0}\x{202f}’]\d{3})+(\.\d*)?$`),
		",": regexp.MustCompile(`^[+-]?[1-9]\d{0,2}([.' \x{a0}\x{202f}’]\d{3})+(,\d*)?$`),
	}
)

// IsNumber reports whether a text is a finite number in some style.
func IsNumber(cell string) bool {
	if cell == "" || cell[0] > '9' {
		return false
	}
	for _, decimal := range []string{".", ","} {
		if value, ok := parseNumber(cell, decimal); ok && !math.IsInf(value, 0) {
			return true
		}
	}
	return false
}

func parseNumber(cell, decimal string) (float64, bool) {
	plain := cell
	if decimal == "," {
		plain = strings.Replace(strings.ReplaceAll(cell, ".", "?"), ",", ".", 1)
	}
	value, err := strconv.ParseFloat(plain, 64)
	if err == nil {
		return value, !math.IsNaN(value) && strings.IndexByte(cell, '_') < 0
	}
	if !grouped[decimal].MatchString(cell) {
		return 0, false
	}
	value, err = strconv.ParseFloat(strings.Map(func(r rune) rune {
		if string(r) == decimal {
			return '.'
		} else if r == '-' || '0' <= r && r <= '9' {
			return r
		}
		return -1
	}, cell), 64)
	return value, err == nil
}

// Numbers reads a column as numbers, with NaN for blank cells. What names the
// column in errors.
func (c *Column) Numbers(what string, style Style) ([]float64, *Error) {
	decimal, fault := c.decimalMark(what, style)
	if fault != nil {
		return nil, fault
	}
	values := large.Make[float64](len(c.Codes), len(c.Codes))
	for row, code := range c.Codes {
		switch {
		case code >= 0:
			values[row] = float64(code)
		case code <= Missing:
			values[row] = math.NaN()
		default:
			var ok bool
			if decimal == "." {
				values[row], ok = shortDecimal(c.Bytes(code))
			}
			if !ok {
				values[row], ok = parseNumber(c.Text(row), decimal)
			}
			if !ok {
				return nil, Errorf(row, "the %s %s is not a number", what, text.Excerpt(c.Text(row)))
			}
		}
	}
	return values, nil
}

// shortDecimal reads up to 15 digits and a point, for which one division is exact.
func shortDecimal(cell []byte) (float64, bool) {
	if len(cell) > 15 || len(cell) < 2 {
		return 0, false
	}
	digits, point := int64(0), -1
	for i, b := range cell {
		if b-'0' <= 9 {
			digits = digits*10 + int64(b-'0')
		} else if b == '.' && point < 0 {
			point = len(cell) - 1 - i
		} else {
			return 0, false
		}
	}
	return float64(digits) / math.Pow10(max(point, 0)), true
}

// decimalMark finds the mark from the first cell that has only one reading.
func (c *Column) decimalMark(what string, style Style) (string, *Error) {
	if style.Decimal != "" {
		return style.Decimal, nil
	}
	if !style.Semicolons && bytes.IndexByte(c.text, ',') < 0 {
		return ".", nil
	}
	doubt := -1
	for row, code := range c.Codes {
		if code >= 0 || code <= Missing || !bytes.ContainsAny(c.Bytes(code), ".,") {
			continue
		}
		cell := c.Text(row)
		if !oneGroup.MatchString(cell) {
			if _, ok := parseNumber(cell, ","); ok {
				return ",", nil
			}
			return ".", nil
		}
		if doubt < 0 && (!style.Semicolons || strings.Contains(cell, ".")) {
			doubt = row
		}
	}
	if doubt < 0 {
		return ",", nil
	}
	question := fmt.Sprintf("the %s %s may have a decimal mark or a thousands mark", what, c.Text(doubt))
	return "", Ask(doubt, question, ask.OneOf("decimal", ".", ",")...)
}
