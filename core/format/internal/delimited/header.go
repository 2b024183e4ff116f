package delimited

import (
	"slices"
	"strconv"
	"strings"

	"github.com/theseus-bench/theseus/core/format/internal/cells"
	"github.com/theseus-bench/theseus/core/format/internal/text"
)

const maxTitleRows = 20

func isValue(cell string) bool {
	return cells.IsNumber(cell) || cells.IsDate(cell) || cells.IsFormulaError(cell)
}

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

// sharesValues reports whether two rows both have a number or a date in some column.
func sharesValues(a, b []string) bool {
	for i := range min(len(a), len(b)) {
		if isValue(a[i]) && isValue(b[i]) {
			return true
		}
	}
	return false
}

// findHeader returns the index of the header among the rows, or -1. Rows above
// it are a title, so none of them may look like data.
func (s sample) findHeader(d Dialect) int {
	if len(s.rows) == 0 || d.Header != nil && !*d.Header {
		return -1
	}
	if first := s.rows[0]; len(first) > 2 && first[0] == "" && Counted(first[1:], "", 0) {
		return 0
	}
	for i, row := range s.rows[:min(len(s.rows), maxTitleRows)] {
		if endsInList(withoutEmptyEnd(row)) && d.Known(row) > 1 && !slices.ContainsFunc(row, isValue) {
			return i
		}
	}
	if d.Header != nil && slices.ContainsFunc(s.rows[0], isValue) && s.commentedHeader(d, s.separator, len(s.rows[0])) != nil {
		return -1
	}
	typed := -1
	for i, row := range s.rows[:min(len(s.rows), maxTitleRows)] {
		known := d.Known(row)
		full := len(withoutEmptyEnd(row)) > 1 && len(row) == s.width
		data := sharesValues(row, s.rows[len(s.rows)-1])
		if (known >= 2 || full && d.Asked != nil && d.Asked(row)) && (full || 2*known > len(row)) && !data &&
			!s.namesNodes(i) {
			return i
		}
		oneKnownOfTwo := len(row) == 2 && d.Known(slices.DeleteFunc(slices.Clone(row), isLetter)) == 1
		// A survey names its respondent, and then the choices, as in "ego,friend1,friend2".
		namesChoices := len(row) > 2 && i+1 < len(s.rows) && strings.HasSuffix(row[1], "1") && Paired(row[1], row[2])
		named := oneKnownOfTwo ||
			full && (Paired(row[0], row[1]) || namesChoices || s.pairsLaterColumns(i) || i == 0 && s.firstRowStandsApart())
		if full && (named || s.headsValues(i)) && !s.namesNodes(i) && !slices.ContainsFunc(row, isValue) {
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

// pairsLaterColumns reports a row such as "stage, protein_a, protein_b", whose paired names are like none below them.
func (s sample) pairsLaterColumns(i int) bool {
	row := s.rows[i]
	for at := 2; at < len(row); at++ {
		a, b := row[at-1], row[at]
		// In data, "team_a" and "team_b" would be followed by such as "team_c".
		stem := strings.TrimRight(a[:max(len(a)-1, 0)], digits)
		ofFamily := func(cell string) bool { return cell == b || stem != "" && strings.HasPrefix(cell, stem) }
		if Paired(a, b) && i+1 < len(s.rows) &&
			!slices.ContainsFunc(s.rows[i+1:], func(below []string) bool { return slices.ContainsFunc(below, ofFamily) }) {
			return true
		}
	}
	return false
}

// firstRowStandsApart reports that, of many rows of three cells or more, only the first shares no cell with another.
func (s sample) firstRowStandsApart() bool {
	const manyRows = 20
	if len(s.rows) < manyRows || len(s.rows[0]) < 3 {
		return false
	}
	counts := map[string]int{}
	for _, row := range s.rows {
		for _, cell := range row {
			counts[cell]++
		}
	}
	apart := func(row []string) bool {
		return !slices.ContainsFunc(row, func(cell string) bool { return counts[cell] > 1 })
	}
	return apart(s.rows[0]) && !slices.ContainsFunc(s.rows[1:], apart)
}

// Counted reports names that only number the columns, as the 0, 1, 2 of pandas and the V1, V2 of R do.
func Counted(names []string, stem string, first int) bool {
	for i, name := range names {
		if name != stem+strconv.Itoa(first+i) {
			return false
		}
	}
	return true
}

// rowNames reports R's way to number the rows, in quotes and with no name in the header.
func (s sample) rowNames(header int, data []byte) bool {
	for i, row := range s.rows[header+1:] {
		if len(row) != len(s.rows[header])+1 || data[s.starts[header+1+i]] != '"' || !cells.IsNumber(row[0]) {
			return false
		}
	}
	return header+1 < len(s.rows) && data[s.starts[header]] == '"'
}

func isWord(cell string) bool { return cell != "" && !isValue(cell) }

func isLetter(cell string) bool { return len(cell) == 1 }

// pairMarks tell the two ends of an edge apart in a header.
var pairMarks = [][2]string{
	{"1", "2"}, {"_a", "_b"}, {" a", " b"}, {"_i", "_j"}, {"_u", "_v"}, {"_x", "_y"},
	{"source", "target"}, {"from", "to"}, {"src", "dst"},
}

// Paired reports names such as "Character1" and "Character2", or "from_user" and "to_user".
func Paired(a, b string) bool {
	a, b = strings.ToLower(a), strings.ToLower(b)
	return slices.ContainsFunc(pairMarks, func(marks [2]string) bool {
		before, after, found := strings.Cut(a, marks[0])
		return found && len(before+after) > 1 && !strings.ContainsAny(before+after, digits) && b == before+marks[1]+after
	})
}

const digits = "0123456789"

// alike reports equal names, or names of one family such as n1 and n7.
func alike(a, b string) bool {
	stemA, stemB := strings.TrimRight(a, digits), strings.TrimRight(b, digits)
	return a == b || stemA == stemB && stemA != a && stemB != b
}

// namesNodes reports whether a row that could be a header is rather an edge: its
// names are letters such as a and b, or their like comes further down.
func (s sample) namesNodes(i int) bool {
	row := s.rows[i]
	if len(row) > 2 && s.headsValues(i) && !slices.ContainsFunc(row, isValue) {
		return false
	}
	ends := row[:min(len(row), 2)]
	pair := strings.ToLower(strings.Join(ends, " "))
	twoLetters := len(pair) == len("a b")
	if twoLetters && pair != "u v" && pair != "i j" && !s.headsValues(i) {
		return true
	}
	return slices.ContainsFunc(s.rows[i+1:], func(below []string) bool {
		return !slices.Equal(below, row) && slices.ContainsFunc(below[:min(len(below), 2)], func(cell string) bool {
			return isWord(cell) && slices.ContainsFunc(ends, func(end string) bool { return alike(end, cell) })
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
			if len(row) != width || width == 0 {
				continue
			}
			// Netzschleuder's tables of nodes start with "# index", and their other names may be anything.
			sure := separator != Spaces && !slices.ContainsFunc(row, isValue) && (d.Header != nil || row[0] == "index")
			if sure || d.Known(row) >= max(2, width-1) || d.Asked != nil && d.Asked(row) {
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
