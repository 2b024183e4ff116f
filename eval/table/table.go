// Package table holds results as immutable rows under named columns.
//
// A cell is nil (missing), a bool, an int64, a float64, a string, or a []any of
// cells.
package table

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
)

// A Field is a cell with the name of its column.
type Field struct {
	Name  string
	Value any
}

// A Row is a list of fields with distinct names.
type Row []Field

// A Table is immutable, and safe for concurrent use.
type Table struct {
	columns []string
	rows    [][]any
}

// New returns a table that has the given columns, even if it has no rows, and
// then any others in order of first appearance. An int is taken as an int64.
func New(rows []Row, columns ...string) (*Table, error) {
	t := &Table{rows: make([][]any, len(rows))}
	index := map[string]int{}
	declare := func(name string) {
		if _, known := index[name]; !known {
			index[name], t.columns = len(t.columns), append(t.columns, name)
		}
	}
	for _, name := range columns {
		declare(name)
	}
	for _, row := range rows {
		for _, field := range row {
			declare(field.Name)
		}
	}
	for i, row := range rows {
		t.rows[i] = make([]any, len(t.columns))
		for _, field := range row {
			var err error
			if t.rows[i][index[field.Name]], err = normalised(field.Value); err != nil {
				return nil, fmt.Errorf("row %d, column %q: %w", i, field.Name, err)
			}
		}
	}
	return t, nil
}

func normalised(cell any) (any, error) {
	switch v := cell.(type) {
	case nil, bool, int64, float64, string:
		return v, nil
	case int:
		return int64(v), nil
	case []any:
		list := make([]any, len(v))
		for i, item := range v {
			var err error
			if list[i], err = normalised(item); err != nil {
				return nil, err
			}
		}
		return list, nil
	}
	return nil, fmt.Errorf("a cell cannot be a %T", cell)
}

// Len returns the number of rows.
func (t *Table) Len() int { return len(t.rows) }

// Columns returns the names of the columns.
func (t *Table) Columns() []string { return slices.Clone(t.columns) }

// Row returns row i, with a field for every column.
func (t *Table) Row(i int) Row {
	row := make(Row, len(t.columns))
	for c, name := range t.columns {
		row[c] = Field{name, t.rows[i][c]}
	}
	return row
}

// A ColumnError names a column that a table lacks.
type ColumnError struct {
	Name    string
	Columns []string
}

func (e *ColumnError) Error() string {
	return fmt.Sprintf("no column %q; the table has %s", e.Name, cmp.Or(strings.Join(e.Columns, ", "), "none"))
}

func (t *Table) indices(names ...string) ([]int, error) {
	indices := make([]int, len(names))
	for i, name := range names {
		if indices[i] = slices.Index(t.columns, name); indices[i] < 0 {
			return nil, &ColumnError{name, t.Columns()}
		}
		if slices.Contains(names[:i], name) {
			return nil, fmt.Errorf("column %q is given twice", name)
		}
	}
	return indices, nil
}

// Column returns the cells of a column.
func (t *Table) Column(name string) ([]any, error) {
	at, err := t.indices(name)
	if err != nil {
		return nil, err
	}
	cells := make([]any, len(t.rows))
	for i, row := range t.rows {
		cells[i] = row[at[0]]
	}
	return cells, nil
}

// Floats returns a column of numbers, with NaN for a missing cell.
func (t *Table) Floats(name string) ([]float64, error) {
	cells, err := t.Column(name)
	values := make([]float64, len(cells))
	for i, cell := range cells {
		var ok bool
		if values[i], ok = Number(cell); cell == nil {
			values[i] = math.NaN()
		} else if !ok {
			return nil, fmt.Errorf("column %q holds %q in row %d, which is not a number", name, Text(cell), i)
		}
	}
	return values, err
}

// Number returns the value of a numeric cell. A bool is 0 or 1.
func Number(cell any) (float64, bool) {
	switch v := cell.(type) {
	case int64:
		return float64(v), true
	case float64:
		return v, true
	case bool:
		if v {
			return 1, true
		}
		return 0, true
	}
	return 0, false
}

// Compare orders cells: numbers by value, then NaN, texts, lists and missing ones.
func Compare(a, b any) int {
	if order := cmp.Compare(rank(a), rank(b)); order != 0 {
		return order
	}
	switch a := a.(type) {
	case string:
		other, _ := b.(string)
		return strings.Compare(a, other)
	case []any:
		other, _ := b.([]any)
		return slices.CompareFunc(a, other, Compare)
	case int64:
		if other, ok := b.(int64); ok {
			return cmp.Compare(a, other)
		}
	}
	x, _ := Number(a)
	y, _ := Number(b)
	return cmp.Compare(x, y)
}

const nanRank = 1

func rank(cell any) int {
	switch v := cell.(type) {
	case float64:
		if math.IsNaN(v) {
			return nanRank
		}
	case string:
		return 2
	case []any:
		return 3
	case nil:
		return 4
	}
	return 0
}

func missing(cell any) bool { return cell == nil || rank(cell) == nanRank }
