package table

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/theseus-bench/theseus/eval/stats"
)

// Pick returns the given rows, in that order. Numbers out of range are skipped.
func (t *Table) Pick(rows []int) *Table {
	picked := &Table{columns: t.columns}
	for _, i := range rows {
		if i >= 0 && i < len(t.rows) {
			picked.rows = append(picked.rows, t.rows[i])
		}
	}
	return picked
}

// Select returns the given columns, in that order.
func (t *Table) Select(columns ...string) (*Table, error) {
	at, err := t.indices(columns...)
	if err != nil {
		return nil, err
	}
	selected := &Table{columns: slices.Clone(columns)}
	for _, row := range t.rows {
		selected.rows = append(selected.rows, cellsAt(row, at))
	}
	return selected, nil
}

func cellsAt(row []any, at []int) []any {
	cells := make([]any, len(at))
	for i, c := range at {
		cells[i] = row[c]
	}
	return cells
}

// Where returns the rows whose cell in a column equals one of the values. Floats
// are equal if they agree to 12 digits, so that 0.3 finds 3 × 0.1.
func (t *Table) Where(column string, values ...any) (*Table, error) {
	cells, err := t.Column(column)
	if err != nil {
		return nil, err
	}
	var rows []int
	for i, cell := range cells {
		if slices.ContainsFunc(values, func(value any) bool { return matches(cell, value) }) {
			rows = append(rows, i)
		}
	}
	return t.Pick(rows), nil
}

func matches(cell, value any) bool {
	value, err := normalised(value)
	x, cellIsFloat := cell.(float64)
	y, valueIsFloat := value.(float64)
	if cellIsFloat && valueIsFloat && math.Abs(x-y) < 1e-12*math.Abs(y) {
		return true
	}
	return err == nil && Compare(cell, value) == 0
}

// Sort returns the rows ordered by the given columns. Ties keep their order, and
// missing cells come last either way.
func (t *Table) Sort(descending bool, columns ...string) (*Table, error) {
	at, err := t.indices(columns...)
	if err != nil {
		return nil, err
	}
	sorted := &Table{t.columns, slices.Clone(t.rows)}
	slices.SortStableFunc(sorted.rows, func(a, b []any) int {
		for _, c := range at {
			if order := Compare(a[c], b[c]); order != 0 && descending && !missing(a[c]) && !missing(b[c]) {
				return -order
			} else if order != 0 {
				return order
			}
		}
		return 0
	})
	return sorted, nil
}

// A group is the rows that agree on some columns.
type group struct {
	key  []any
	rows *Table
}

// groupBy returns the groups in order of first appearance.
func (t *Table) groupBy(columns ...string) ([]group, error) {
	at, err := t.indices(columns...)
	if err != nil {
		return nil, err
	}
	var groups []group
	index := map[string]int{}
	for _, row := range t.rows {
		key := cellsAt(row, at)
		id := identity(key)
		if _, known := index[id]; !known {
			index[id], groups = len(groups), append(groups, group{key, &Table{columns: t.columns}})
		}
		rows := groups[index[id]].rows
		rows.rows = append(rows.rows, row)
	}
	return groups, nil
}

// identity is the same for equal cells, such as 1 and 1.0.
func identity(cell any) string {
	switch v := cell.(type) {
	case string:
		return strconv.Quote(v)
	case float64:
		return strconv.FormatFloat(v+0, 'f', -1, 64)
	case []any:
		parts := make([]string, len(v))
		for i, item := range v {
			parts[i] = identity(item)
		}
		return "[" + strings.Join(parts, ",") + "]"
	}
	return fmt.Sprint(cell)
}

// Statistics lists what Summary and Pivot can compute. Missing cells and NaN are
// left out.
func Statistics() []string { return []string{"mean", "median", "std", "min", "max", "sum", "count"} }

func (t *Table) statistic(column int, name string) any {
	var cells []any
	var values []float64
	for _, row := range t.rows {
		if value, ok := Number(row[column]); ok && !math.IsNaN(value) {
			cells, values = append(cells, row[column]), append(values, value)
		}
	}
	if name == "count" {
		return int64(len(values))
	} else if len(values) == 0 {
		return nil
	}
	switch name {
	case "min":
		return slices.MinFunc(cells, Compare)
	case "max":
		return slices.MaxFunc(cells, Compare)
	case "median":
		return stats.Median(values)
	case "std":
		return stats.Std(values)
	case "sum":
		sum := 0.0
		for _, value := range values {
			sum += value
		}
		return sum
	}
	return stats.Mean(values)
}

func checkStatistic(name string) error {
	if !slices.Contains(Statistics(), name) {
		return fmt.Errorf("unknown statistic %q, want one of %s", name, strings.Join(Statistics(), ", "))
	}
	return nil
}

// Summary returns a row for each group of the columns in by, with a statistic of
// every other column that holds only numbers. A column named seed or rep is not
// averaged: its cell is missing unless the group has one value there.
func (t *Table) Summary(by []string, statistic string) (*Table, error) {
	if err := checkStatistic(statistic); err != nil {
		return nil, err
	}
	groups, err := t.groupBy(by...)
	if err != nil {
		return nil, err
	}
	summary := &Table{columns: slices.Clone(by)}
	var numeric []int
	for c, name := range t.columns {
		if !slices.Contains(by, name) && t.numeric(c) {
			numeric, summary.columns = append(numeric, c), append(summary.columns, name)
		}
	}
	for _, group := range groups {
		row := group.key
		for _, c := range numeric {
			if namesRepeat(t.columns[c]) && !slices.Contains([]string{"min", "max", "count"}, statistic) {
				row = append(row, group.rows.soleValue(c))
			} else {
				row = append(row, group.rows.statistic(c, statistic))
			}
		}
		summary.rows = append(summary.rows, row)
	}
	return summary, nil
}

func (t *Table) numeric(column int) bool {
	return !slices.ContainsFunc(t.rows, func(row []any) bool {
		_, ok := Number(row[column])
		return !ok && row[column] != nil
	})
}

// Pivot returns a row for each group of the columns in index, and a column for
// each value of the column named across, holding a statistic of the values. Texts
// are copied, and must then be alone in their cell.
func (t *Table) Pivot(index []string, across, values, statistic string) (*Table, error) {
	at, err := t.indices(append([]string{values, across}, index...)...)
	if err != nil {
		return nil, err
	}
	if err := checkStatistic(statistic); err != nil {
		return nil, err
	}
	numeric := t.numeric(at[0])
	groups, _ := t.groupBy(index...)
	headings, _ := t.groupBy(across)
	pivot, column := &Table{columns: slices.Clone(index)}, map[string]int{}
	for _, heading := range headings {
		name := Text(heading.key[0])
		if slices.Contains(pivot.columns, name) {
			return nil, fmt.Errorf("the result would have two columns named %q", name)
		}
		column[identity(heading.key)], pivot.columns = len(pivot.columns), append(pivot.columns, name)
	}
	for _, group := range groups {
		row := append(group.key, make([]any, len(headings))...) //nolint:gocritic // the key is ours
		cells, _ := group.rows.groupBy(across)
		for _, cell := range cells {
			value := cell.rows.rows[0][at[0]]
			if numeric {
				value = cell.rows.statistic(at[0], statistic)
			} else if cell.rows.Len() > 1 {
				return nil, fmt.Errorf("column %q is not numeric, and %d rows fall in one cell", values, cell.rows.Len())
			}
			row[column[identity(cell.key)]] = value
		}
		pivot.rows = append(pivot.rows, row)
	}
	return pivot, nil
}
