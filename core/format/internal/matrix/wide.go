package matrix

import (
	"context"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"

	"github.com/theseus-bench/theseus/core/format/internal/cells"
	"github.com/theseus-bench/theseus/core/format/internal/schema"
	"github.com/theseus-bench/theseus/core/internal/ask"
	"github.com/theseus-bench/theseus/core/internal/clock"
)

var (
	// yearColumn matches 2019, R's X2019, trade_2019, and the World Bank's "2019 [YR2019]".
	yearColumn = regexp.MustCompile(`^(\D*)(1[5-9]\d\d|20\d\d)(?: \[YR\d{4}\])?$`)
	// quarterColumn matches 2020Q1 and 2020-Q1.
	quarterColumn = regexp.MustCompile(`(?i)^(\d{4})[ _-]?Q([1-4])$`)
	// monthColumn matches "Jan 2020".
	monthColumn = regexp.MustCompile(`^(\pL+)[ ._-](\d{4})$`)
	// periodColumn matches t1, wave_2 and the like.
	periodColumn = regexp.MustCompile(`(?i)^((?:t|time|step|wave|round|period|day|week|month|year)[ _.]?)(\d{1,4})$`)
	// elapsedColumn matches 0h, 0.5 h, 30min and R's X3d.
	elapsedColumn  = regexp.MustCompile(`^[XTt]?(\d+(?:\.\d+)?)[ _]?(\pL+)$`)
	numberedColumn = regexp.MustCompile(`^(\D*)(\d+(?:\.\d+)?)$`)
)

var quarterStarts = map[string]string{"1": "01", "2": "04", "3": "07", "4": "10"}

// Wide describes a table that has one column for each time.
type Wide struct {
	Header  []string
	Keys    []int // the columns of the source and the target, or of the node
	Columns []int // those of the times
	Times   []float64
	Dated   bool        // the times are Unix seconds
	Dates   cells.Times // how they were written, if so
	Unit    string      // of the times, if their names give it
}

// numbered finds the columns whose names are one stem and a number.
func (w *Wide) numbered(pattern *regexp.Regexp, atLeast int) bool {
	w.Columns, w.Times = nil, nil
	stems := map[string]bool{}
	for column, name := range w.Header {
		if parts := pattern.FindStringSubmatch(name); parts != nil {
			time, _ := strconv.ParseFloat(parts[2], 64) // the pattern has only numbers
			w.Columns, w.Times, stems[parts[1]] = append(w.Columns, column), append(w.Times, time), true
		}
	}
	return len(stems) == 1 && len(w.Columns) >= atLeast
}

// elapsed finds the columns whose names are lengths of time, and counts them in the smallest of their units.
func (w *Wide) elapsed() bool {
	w.Columns, w.Times = nil, nil
	smallest, unit := math.Inf(1), ""
	for column, name := range w.Header {
		parts := elapsedColumn.FindStringSubmatch(name)
		if parts == nil {
			continue
		}
		count, _ := strconv.ParseFloat(parts[1], 64) // the pattern has only numbers
		if seconds, known := clock.Unit(parts[2]); known {
			w.Columns, w.Times = append(w.Columns, column), append(w.Times, count*seconds)
			if seconds < smallest {
				smallest, unit = seconds, parts[2]
			}
		}
	}
	if len(w.Columns) < 2 ||
		!slices.ContainsFunc(w.Header[:w.Columns[0]], func(name string) bool { return name != "" }) {
		return false
	}
	for i := range w.Times {
		w.Times[i] /= smallest
	}
	w.Unit = unit
	return true
}

// months finds three or more columns whose names are months, and numbers them from 1.
func (w *Wide) months() bool {
	w.Columns, w.Times = nil, nil
	for column, name := range w.Header {
		if month := clock.MonthNamed(name); month > 0 {
			w.Columns, w.Times = append(w.Columns, column), append(w.Times, float64(month))
		}
	}
	return len(w.Columns) >= 3 && slices.IsSorted(w.Times)
}

// dated finds the columns whose names are dates.
func (w *Wide) dated(style cells.Style) bool {
	w.Columns = nil
	var dates cells.Column
	for column, name := range w.Header {
		if parts := quarterColumn.FindStringSubmatch(name); parts != nil {
			name = parts[1] + "-" + quarterStarts[parts[2]]
		}
		if parts := monthColumn.FindStringSubmatch(name); parts != nil && clock.MonthNamed(parts[1]) > 0 {
			name = fmt.Sprintf("%s-%02d", parts[2], clock.MonthNamed(parts[1]))
		}
		if cells.IsDate(name) {
			w.Columns = append(w.Columns, column)
			dates.Append([]byte(name))
		}
	}
	if len(w.Columns) < 2 {
		return false
	}
	times, fault := cells.ReadTimes(style, &dates)
	if fault != nil {
		return false
	}
	w.Times, w.Dated, w.Dates = times.Values[0], true, times
	return true
}

// Wide returns the layout of a table with one column a time, or nil if the sample is not
// of one. Keys are the roles that identify a row, and names has the user's columns for
// them. If the user has said that the table is wide, any numbered columns are its times.
func (g *Grid) Wide(keys schema.Roles, names map[string]string, said bool) (*Wide, error) {
	if len(g.rows) == 0 || g.header != nil && !*g.header {
		return nil, nil
	}
	w := &Wide{Header: g.row(0)}
	if len(g.rows) > 1 && !slices.ContainsFunc(g.rows[1:], func(row gridRow) bool { return row.filled != len(w.Header)+1 }) {
		w.Header = slices.Insert(w.Header, 0, "") // R leaves out the cell above the names of the rows
	}
	// Two columns t1 and t2 are more likely the ends of an interval.
	if w.numbered(yearColumn, 2) {
		w.Unit = "year"
	} else if !w.dated(g.style) && !w.elapsed() && !w.months() && !w.numbered(periodColumn, 3) &&
		(!said || !w.numbered(numberedColumn, 1)) {
		return nil, nil
	}
	var others []int
	for column, name := range w.Header {
		_, isTime := slices.BinarySearch(w.Columns, column)
		if !isTime && !said && cells.IsNumber(name) {
			return nil, nil
		}
		if !isTime {
			others = append(others, column)
		}
	}
	if len(others) < len(keys) || !said && g.holdsTimes(w) {
		return nil, nil
	}
	if len(slices.Compact(slices.Sorted(slices.Values(w.Times)))) < len(w.Times) {
		return nil, g.Errorf(0, "two columns are for the same time")
	}
	return w, g.findKeys(w, others, keys, names)
}

// holdsTimes reports a table that has times in its cells, such as the intervals
// "a,b,2019,2021", whose first row only looks like a header.
func (g *Grid) holdsTimes(w *Wide) bool {
	times := 0
	for row := 1; row < len(g.rows); row++ {
		cell := g.Cell(row, w.Columns[0])
		if yearColumn.MatchString(cell) || elapsedColumn.MatchString(cell) || quarterColumn.MatchString(cell) ||
			cells.IsDate(cell) {
			times++
		}
	}
	first := w.Header[w.Columns[0]]
	surelyHeader := namesRoles(w.Header) && (cells.IsNumber(first) || w.Dated)
	return !surelyHeader && 2*times >= len(g.rows)-1
}

// findKeys takes the columns that the user or the header names, or else the only ones left.
func (g *Grid) findKeys(w *Wide, others []int, keys schema.Roles, names map[string]string) error {
	if len(others) > len(keys) && w.Header[others[0]] == "" {
		others = others[1:] // the index of a data frame
	}
	example := map[string][]string{}
	for i, role := range keys {
		example[string(role)] = []string{w.Header[others[i]]}
		column := -1
		if name := names[string(role)]; name != "" {
			column = schema.Lookup(w.Header, name)
		} else if found := schema.Named(w.Header, role); len(found) == 1 {
			column = found[0]
		} else if len(others) == len(keys) {
			column = others[i]
		}
		if slices.Contains(others, column) && !slices.Contains(w.Keys, column) {
			w.Keys = append(w.Keys, column)
		}
	}
	if len(w.Keys) < len(keys) {
		return g.Errorf(0, "%w", ask.Which("the table has one column a time, but which columns have the nodes?",
			ask.Pass("if they are the first", schema.NamesArgument(example))))
	}
	return nil
}

// CheckLengths refuses a row that is longer or shorter than the header.
func (g *Grid) CheckLengths(w *Wide) error {
	for i, row := range g.rows[1:] {
		if row.written < len(w.Header) || row.filled > len(w.Header) {
			return g.Errorf(i+1, "the row has %d cells, but the header has %d", row.written, len(w.Header))
		}
	}
	return nil
}

// Weights returns the numbers of a wide table, with a column for each of its times.
func (g *Grid) Weights(ctx context.Context, w *Wide) (*Matrix, error) {
	m := &Matrix{Rows: len(g.rows) - 1, Columns: len(w.Columns)}
	return m, g.numbers(ctx, m, 1, func(_, column int) int {
		if at, found := slices.BinarySearch(w.Columns, column); found {
			return at
		}
		return -1
	})
}

// Label returns the text of a cell, or "" if it says that the value is missing.
func (g *Grid) Label(row, column int) string {
	if cell := g.Cell(row, column); !isMissing(cell) {
		return cell
	}
	return ""
}
