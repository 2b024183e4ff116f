package matrix

import (
	"context"
	"fmt"
	"slices"

	"github.com/theseus-bench/theseus/core/format/internal/text"
	"github.com/theseus-bench/theseus/core/internal/ask"
)

// A frame says where the names of a matrix are.
type frame struct {
	top, left int      // 1 if the first row, or the first column, has names; otherwise 0
	names     []string // of the columns
	corner    string   // the cell above the names of the rows
}

// hasHeader reports whether the first row names the columns.
func (g *Grid) hasHeader(incidence bool) bool {
	if g.header != nil {
		return *g.header
	}
	first, below := g.row(0), g.firstColumn(1)
	switch {
	case len(first) < 2 || len(below) == 0:
		return false
	case slices.ContainsFunc(first[1:], isWord):
		return true
	case firstRepeat(first[1:]) >= 0:
		return false
	case isWord(first[0]):
		// Either a corner above numbered columns, or the name of the first row.
		return sameNames(below, first[1:]) || !slices.ContainsFunc(below, isWord) || madeUp(first[1:])
	case first[0] == "":
		// Either an empty corner, or the empty diagonal of a bare matrix.
		return firstRepeat(below) < 0 && (incidence || len(g.rows) != g.width || sameNames(below, first[1:]))
	case len(first)+1 == g.width && sameNames(below, first):
		return true
	}
	// Numbers head the columns if there is one row too many for a square.
	return !incidence && len(g.rows) == g.width+1 && len(first) == g.width && firstRepeat(first) < 0
}

func (g *Grid) frame(incidence bool) frame {
	if !g.hasHeader(incidence) {
		if slices.ContainsFunc(g.firstColumn(0), isWord) {
			return frame{left: 1}
		}
		return frame{}
	}
	header, below := g.row(0), g.firstColumn(1)
	switch {
	case header[0] == "":
	case g.width == len(header)+1 || slices.ContainsFunc(below, isWord) && sameNames(below, header):
		return frame{top: 1, left: 1, names: header} // R leaves the corner out
	case slices.ContainsFunc(below, isWord) || sameNames(below, header[1:]):
	case firstRepeat(below) >= 0 || oneFamily(header) || !incidence && len(below) == len(header):
		return frame{top: 1, names: header}
	}
	return frame{top: 1, left: 1, names: header[1:], corner: header[0]}
}

// Line returns the row of the grid that holds a row of its matrix.
func (g *Grid) Line(m *Matrix, row int32) int { return len(g.rows) - m.Rows + int(row) }

// Matrix reads the rows as an adjacency matrix, or as an incidence matrix.
func (g *Grid) Matrix(ctx context.Context, incidence bool) (*Matrix, error) {
	if len(g.rows) == 0 {
		return nil, fmt.Errorf("%s has no rows", g.scanner.File.Name)
	}
	f := g.frame(incidence)
	m := &Matrix{Rows: len(g.rows) - f.top, Columns: g.width - f.left, ColumnNames: f.names}
	if f.top == 1 {
		m.Columns = len(f.names)
	}
	if m.Rows == 0 || m.Columns == 0 {
		return nil, g.Errorf(0, "the matrix has names but no cells")
	}
	if at := firstRepeat(f.names); at >= 0 {
		return nil, g.Errorf(0, "the name %s of a column is empty or repeated", text.Excerpt(f.names[at]))
	}
	if f.left == 1 {
		m.RowNames = g.firstColumn(f.top)
	}
	if at := firstRepeat(m.RowNames); at >= 0 {
		return nil, g.Errorf(f.top+at, "the name %s of the row is empty or repeated", text.Excerpt(m.RowNames[at]))
	}
	if !incidence && f.top+f.left < 2 && m.Rows != m.Columns {
		problem := fmt.Sprintf("the matrix has %d rows and %d columns", m.Rows, m.Columns)
		return nil, g.Errorf(0, "%w",
			ask.Which(problem, ask.Pass("if these are two kinds of node", ask.Set("format", "incidence"))))
	}
	indent, err := g.indents(f, m, incidence)
	if err != nil {
		return nil, err
	}
	err = g.numbers(ctx, m, f.top, func(row, column int) int {
		if column < f.left {
			return -1
		}
		return indent(row-f.top) + column - f.left
	})
	// Without names to count, a triangle that lacks its diagonal would pass for a smaller one that has it.
	bareTriangle := f.top+f.left == 0 && (g.rows[0].written < m.Columns || g.rows[m.Rows-1].written < m.Columns)
	if err == nil && bareTriangle && !m.plainDiagonal() {
		return nil, g.Errorf(0, "a triangle without names must include its diagonal, as all 0 or all 1")
	}
	return m, err
}

// indents checks the lengths of the rows, and returns how many cells each leaves out at
// its start. Only the rows of a triangle may be short.
func (g *Grid) indents(f frame, m *Matrix, incidence bool) (func(row int) int, error) {
	body := g.rows[f.top:]
	lengthsAre := func(length func(row int) int) bool {
		for i, row := range body {
			if row.written-f.left != length(i) && row.filled-f.left != length(i) {
				return false
			}
		}
		return !incidence && m.Rows == m.Columns
	}
	noIndent := func(int) int { return 0 }
	uneven := slices.IndexFunc(body, func(row gridRow) bool {
		return row.written-f.left < m.Columns || row.filled-f.left > m.Columns
	})
	if uneven < 0 {
		return noIndent, nil
	}
	// A triangle is written with its diagonal, or without.
	for omitted := range 2 {
		if lengthsAre(func(row int) int { return row + 1 - omitted }) {
			return noIndent, nil
		}
		if lengthsAre(func(row int) int { return m.Rows - row - omitted }) {
			return func(row int) int { return row + omitted }, nil
		}
	}
	return nil, g.Errorf(f.top+uneven, "the row has %d values, but the matrix has %d columns",
		body[uneven].written-f.left, m.Columns)
}
