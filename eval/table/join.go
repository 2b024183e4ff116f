package table

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
)

// JoinOptions are the choices of Join.
type JoinOptions struct {
	// On names the key columns. If it is empty, they are all that both tables have.
	On []string
	// KeepUnmatched keeps a row that has no match, with missing cells: a left join.
	KeepUnmatched bool
	// Suffix ends the name of an added column if the name is taken; "" means "_right".
	Suffix string
}

// maxJoinedCells stops a join on keys that repeat in both tables before it takes
// more than about a gigabyte and a half.
const maxJoinedCells = 100_000_000

// Join returns each row with the cells of the other table, once for each row there
// that has the same keys. Rows keep their order, and missing keys match each other.
func (t *Table) Join(other *Table, o JoinOptions) (*Table, error) {
	keys := o.On
	if len(keys) == 0 {
		keys = slices.DeleteFunc(t.Columns(), func(name string) bool { return !slices.Contains(other.columns, name) })
	}
	if len(keys) == 0 {
		return nil, errors.New("the tables have no column in common")
	}
	keysAt, err := t.indices(keys...)
	if err != nil {
		return nil, err
	}
	groups, err := other.groupBy(keys...)
	if err != nil {
		return nil, fmt.Errorf("in the other table: %w", err)
	}
	joined := &Table{columns: t.Columns()}
	var added []int
	for c, name := range other.columns {
		if slices.Contains(keys, name) {
			continue
		}
		if slices.Contains(t.columns, name) {
			name += cmp.Or(o.Suffix, "_right")
		}
		added = append(added, c)
		joined.columns = append(joined.columns, name)
	}
	if err := checkDistinct(joined.columns); err != nil {
		return nil, err
	}

	rowsWithKey := map[string][][]any{}
	for _, group := range groups {
		rowsWithKey[identity(group.key)] = group.rows.rows
	}
	blank := [][]any{make([]any, len(other.columns))}
	matches := make([][][]any, len(t.rows))
	size := 0
	for i, row := range t.rows {
		matches[i] = rowsWithKey[identity(cellsAt(row, keysAt))]
		if matches[i] == nil && o.KeepUnmatched {
			matches[i] = blank
		}
		size += len(matches[i])
	}
	if size > maxJoinedCells/len(joined.columns) {
		return nil, fmt.Errorf("the result would have %d rows, which is too many; join on more columns", size)
	}
	for i, row := range t.rows {
		for _, match := range matches[i] {
			joined.rows = append(joined.rows, slices.Concat(row, cellsAt(match, added)))
		}
	}
	return joined, nil
}

// WithColumn returns the table with a column replaced, or added at the end.
func (t *Table) WithColumn(name string, cells []any) (*Table, error) {
	if len(cells) != len(t.rows) {
		return nil, fmt.Errorf("column %q has %d cells, but the table has %d rows", name, len(cells), len(t.rows))
	}
	result := &Table{columns: t.Columns()}
	if !slices.Contains(t.columns, name) {
		result.columns = append(result.columns, name)
	}
	at := slices.Index(result.columns, name)
	for i, row := range t.rows {
		cell, err := normalised(cells[i])
		if err != nil {
			return nil, fmt.Errorf("row %d, column %q: %w", i, name, err)
		}
		extended := make([]any, len(result.columns))
		copy(extended, row)
		extended[at] = cell
		result.rows = append(result.rows, extended)
	}
	return result, nil
}
