package matrix

import (
	"slices"
	"strings"
	"unicode"

	"github.com/theseus-bench/theseus/core/format/internal/cells"
	"github.com/theseus-bench/theseus/core/format/internal/delimited"
	"github.com/theseus-bench/theseus/core/format/internal/schema"
)

const digits = "0123456789"

// isMissing reports the words that R, pandas and spreadsheets write for a missing value.
func isMissing(cell string) bool {
	switch cell {
	case "NA", "N/A", "n/a", "#N/A", "<NA>", "NaN", "nan", "NULL", "null", "-", ".", "..":
		return true
	}
	return false
}

// truthValue returns the number that a cell of a logical matrix stands for, or "".
func truthValue(cell string) string {
	switch cell {
	case "TRUE", "True", "true":
		return "1"
	case "FALSE", "False", "false":
		return "0"
	}
	return ""
}

// isWord reports a cell that cannot be a value of a matrix.
func isWord(cell string) bool {
	infinite := strings.EqualFold(strings.TrimLeft(cell, "+-"), "inf")
	return cell != "" && !cells.IsNumber(cell) && !isMissing(cell) && truthValue(cell) == "" && !infinite
}

// firstRepeat returns the position of the first name that is empty or came before, or -1.
func firstRepeat(names []string) int {
	seen := map[string]bool{"": true}
	for i, name := range names {
		if seen[name] {
			return i
		}
		seen[name] = true
	}
	return -1
}

// asRColumn returns a name as R rewrites it to head a column: 501 as X501, and Ann Lee as Ann.Lee.
func asRColumn(name string) string {
	if strings.IndexAny(name, digits) == 0 {
		name = "X" + name
	}
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) || r == '_' {
			return r
		}
		return '.'
	}, name)
}

// matchNames returns, for each column, the row that names the same node, or -1.
func matchNames(rows, columns []string) []int {
	rowOf := map[string]int{}
	// R heads the columns of a matrix that has no names V1, V2…, and its rows 1, 2….
	unnamed := delimited.Counted(columns, "V", 1) && delimited.Counted(rows, "", 1)
	for row, name := range rows {
		rowOf[asRColumn(name)] = row
		if unnamed {
			rowOf["V"+name] = row
		}
	}
	for row, name := range rows {
		rowOf[name] = row
	}
	matches := make([]int, len(columns))
	for column, name := range columns {
		row, found := rowOf[name]
		if !found {
			row = -1
		}
		matches[column] = row
	}
	return matches
}

func sameNames(rows, columns []string) bool {
	return len(rows) == len(columns) && firstRepeat(columns) < 0 && !slices.Contains(matchNames(rows, columns), -1)
}

// oneFamily reports names that differ only in a final number, such as flock_6 and flock_7.
func oneFamily(names []string) bool {
	return !slices.ContainsFunc(names, func(name string) bool {
		stem := strings.TrimRight(name, digits)
		return stem == name || stem != strings.TrimRight(names[0], digits)
	})
}

// madeUp reports the names that pandas and R give to columns that have none.
func madeUp(names []string) bool {
	return delimited.Counted(names, "", 0) || delimited.Counted(names, "V", 1) || delimited.Counted(names, "X", 1)
}

// namesRoles reports the header of an edge list. Single letters and id1, id2, id3…
// do not count, because nodes have such names too.
func namesRoles(header []string) bool {
	words := slices.DeleteFunc(slices.Clone(header), func(name string) bool { return len(name) < 2 })
	if len(words) > 2 && oneFamily(words[1:]) {
		return false
	}
	return schema.Request{}.Known(words) >= 2
}
