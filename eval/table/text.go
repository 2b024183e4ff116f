package table

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/mattn/go-runewidth"
)

// Text returns a cell in full: a float with all its digits, a missing cell as "".
func Text(cell any) string {
	switch v := cell.(type) {
	case nil:
		return ""
	case string:
		return v
	case float64:
		return floatText(v)
	case []any:
		return string(appendJSON(nil, v, appendText))
	}
	return fmt.Sprint(cell)
}

// floatText always looks like a float, so that it reads back as one.
func floatText(x float64) string {
	if math.IsNaN(x) || math.IsInf(x, 0) {
		return strings.ToLower(strings.TrimPrefix(fmt.Sprint(x), "+"))
	}
	if x != 0 && (math.Abs(x) < 1e-4 || math.Abs(x) >= 1e16) {
		return strconv.FormatFloat(x, 'e', -1, 64)
	}
	text := strconv.FormatFloat(x, 'f', -1, 64)
	if !strings.Contains(text, ".") {
		text += ".0"
	}
	return text
}

// Display returns the cells as people read them, by row: the floats of a column
// have the same number of decimals, at most four, unless that would hide them.
func (t *Table) Display() [][]string {
	cells := make([][]string, len(t.rows))
	for i := range cells {
		cells[i] = make([]string, len(t.columns))
	}
	for c := range t.columns {
		decimals := t.decimals(c)
		for i, row := range t.rows {
			switch x, isFloat := row[c].(float64); {
			case !isFloat || math.IsNaN(x) || math.IsInf(x, 0):
				cells[i][c] = Text(row[c])
			case x != 0 && math.Abs(x) < 1e-3 || math.Abs(x) >= 1e9:
				cells[i][c] = strconv.FormatFloat(x, 'e', 2, 64)
			default:
				cells[i][c] = strconv.FormatFloat(x, 'f', decimals, 64)
			}
		}
	}
	return cells
}

func (t *Table) decimals(column int) int {
	decimals := 0
	for _, row := range t.rows {
		if x, ok := row[column].(float64); ok {
			_, fraction, _ := strings.Cut(strconv.FormatFloat(x, 'f', 9, 64), ".")
			decimals = max(decimals, min(len(strings.TrimRight(fraction, "0")), 4))
		}
	}
	return decimals
}

// A table of more rows than mostRowsShown prints only rowsAtEachEnd at each end.
const (
	mostRowsShown = 200
	rowsAtEachEnd = 20
	widestCell    = 60
)

// String returns the table aligned in columns.
func (t *Table) String() string {
	shown := t
	if len(t.rows) > mostRowsShown {
		shown = &Table{t.columns, slices.Concat(t.rows[:rowsAtEachEnd], t.rows[len(t.rows)-rowsAtEachEnd:])}
	}
	grid := append([][]string{t.Columns()}, shown.Display()...)
	widths := make([]int, len(t.columns))
	for _, row := range grid {
		for c, text := range row {
			if strings.ContainsFunc(text, unicode.IsControl) {
				text = strconv.Quote(text)
			}
			row[c] = runewidth.Truncate(text, widestCell, "...")
			widths[c] = max(widths[c], runewidth.StringWidth(row[c]))
		}
	}
	for c, width := range widths {
		fill := runewidth.FillRight
		if shown.numeric(c) {
			fill = runewidth.FillLeft
		}
		for _, row := range grid {
			row[c] = fill(row[c], width)
		}
	}
	lines := make([]string, len(grid))
	for i, row := range grid {
		lines[i] = strings.TrimRight(strings.Join(row, "  "), " ")
	}
	if hidden := len(t.rows) - len(shown.rows); hidden > 0 {
		lines = slices.Insert(lines, rowsAtEachEnd+1, fmt.Sprintf("... %d more rows", hidden))
	} else if len(t.rows) == 0 {
		lines = append(lines, "(no rows)")
	}
	return strings.TrimLeft(strings.Join(lines, "\n"), "\n")
}
