// Package matrix reads delimited text in which the place of a cell says what it is
// about: adjacency and incidence matrices, and tables with one column for each time.
package matrix

import (
	"cmp"
	"math"
	"slices"
)

// An Entry is a cell of a matrix that is neither zero nor missing.
type Entry struct {
	Row, Column int32
	Value       float64
}

// A Matrix holds only the cells that make edges.
type Matrix struct {
	Rows, Columns int
	// The names are nil if the file has none.
	RowNames, ColumnNames []string
	Entries               []Entry
	Missing               int // cells such as NA and NaN
}

// symmetryTolerance is the relative difference up to which two mirrored cells are equal.
// Correlations computed in single precision differ from their mirror image in the last digit.
const symmetryTolerance = 1e-6

func byPlace(a, b Entry) int {
	return cmp.Or(cmp.Compare(a.Row, b.Row), cmp.Compare(a.Column, b.Column))
}

// Sort puts the entries in order of row and column, and adds up those of one cell.
func (m *Matrix) Sort() {
	slices.SortStableFunc(m.Entries, byPlace)
	merged := m.Entries[:0]
	for _, e := range m.Entries {
		if last := len(merged) - 1; last >= 0 && byPlace(merged[last], e) == 0 {
			merged[last].Value += e.Value
		} else {
			merged = append(merged, e)
		}
	}
	m.Entries = merged
}

// Symmetric reports whether each entry equals its mirror image. The entries must be sorted.
func (m *Matrix) Symmetric() bool {
	for _, e := range m.Entries {
		at, found := slices.BinarySearchFunc(m.Entries, Entry{Row: e.Column, Column: e.Row}, byPlace)
		if !found || math.Abs(e.Value-m.Entries[at].Value) > symmetryTolerance*math.Abs(e.Value) {
			return false
		}
	}
	return true
}

// Triangular reports whether one side of the diagonal is empty.
func (m *Matrix) Triangular() bool {
	above := slices.ContainsFunc(m.Entries, func(e Entry) bool { return e.Row < e.Column })
	below := slices.ContainsFunc(m.Entries, func(e Entry) bool { return e.Row > e.Column })
	return !above || !below
}

func (m *Matrix) binary() bool {
	return !slices.ContainsFunc(m.Entries, func(e Entry) bool { return e.Value != 1 })
}

// plainDiagonal reports a diagonal that is all 0 or all 1, as that of most networks is.
func (m *Matrix) plainDiagonal() bool {
	ones := 0
	for _, e := range m.Entries {
		if e.Row != e.Column {
			continue
		}
		if e.Value != 1 {
			return false
		}
		ones++
	}
	return ones == 0 || ones == m.Rows
}

// Align numbers the rows and the columns of an adjacency matrix alike, so that both are
// positions in RowNames. Columns may come in another order than rows, or name other nodes.
func (m *Matrix) Align() {
	switch {
	case m.RowNames == nil:
		m.RowNames = m.ColumnNames
	case m.ColumnNames != nil:
		nodes := matchNames(m.RowNames, m.ColumnNames)
		for column, node := range nodes {
			if node < 0 {
				nodes[column] = len(m.RowNames)
				m.RowNames = append(m.RowNames, m.ColumnNames[column])
			}
		}
		for i, e := range m.Entries {
			m.Entries[i].Column = int32(nodes[e.Column])
		}
		m.Rows, m.Columns = len(m.RowNames), len(m.RowNames)
	}
	m.ColumnNames = m.RowNames
	m.Sort()
}
