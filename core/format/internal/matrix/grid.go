package matrix

import (
	"bytes"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/theseus-bench/theseus/core/format/internal/cells"
	"github.com/theseus-bench/theseus/core/format/internal/delimited"
	"github.com/theseus-bench/theseus/core/format/internal/text"
)

const (
	// sampleRows is how many rows are read to recognize a table that is not square.
	sampleRows = 100
	// maxTitleRows is how many lines of one cell may stand above the table.
	maxTitleRows = 5
)

// A Grid is the cells of a file, before anything is known of its header.
type Grid struct {
	TitleLines int

	scanner      delimited.Scanner
	header       *bool // whether the first row has names, if the caller knows
	style        cells.Style
	cells        cells.Column // row after row
	rows         []gridRow
	width        int  // the most cells that a row fills
	saidComments bool // the user has said which lines are comments
	complete     bool // no rows are left to read
}

type gridRow struct {
	first   int // its position in Grid.cells
	filled  int // its cells, up to the last that is not empty
	written int // its cells, with the empty ones at the end
	offset  int // in the file
}

// Sample reads as much of a file as it takes to recognize it. That is all of a square
// matrix, but only the first rows of a long list.
func Sample(ctx context.Context, file *text.File, d delimited.Dialect, style cells.Style) (*Grid, error) {
	g := &Grid{scanner: delimited.NewScanner(file, d), header: d.Header, style: style, saidComments: d.Comments != ""}
	g.style.Semicolons = g.scanner.Separator == ';'
	return g, g.read(ctx, func() bool { return len(g.rows) > max(sampleRows, g.width+2) })
}

// ReadRest reads the rows after the sample.
func (g *Grid) ReadRest(ctx context.Context) error {
	return g.read(ctx, func() bool { return false })
}

func (g *Grid) read(ctx context.Context, enough func() bool) error {
	s := &g.scanner
	for !g.complete && !enough() {
		if err := ctx.Err(); err != nil {
			return err
		}
		if !s.Next() {
			g.complete = true
			break
		}
		filled := s.Filled()
		switch {
		case s.Comment != nil && g.mayBeRow(s.Comment):
			return s.File.Errorf(s.Start, "%w", delimited.CommentOrRow(s.Comment))
		case s.Comment != nil || filled == 0:
			continue
		case len(g.rows) == 0 && filled == 1 && g.TitleLines < maxTitleRows && isWord(string(s.Cells[0])):
			g.TitleLines++
			continue
		}
		g.rows = append(g.rows, gridRow{len(g.cells.Codes), filled, len(s.Cells), s.Start})
		g.width = max(g.width, filled)
		for _, cell := range s.Cells[:filled] {
			g.cells.Append(bytes.TrimSpace(cell))
		}
	}
	return s.Err
}

// mayBeRow reports a comment below the header that is as wide as the table, such as
// the row of a hashtag or of #N/A.
func (g *Grid) mayBeRow(comment []byte) bool {
	if len(g.rows) == 0 || g.saidComments || len(comment) < 2 || comment[1] == ' ' {
		return false
	}
	if g.scanner.Separator == delimited.Spaces {
		return len(bytes.Fields(comment)) >= g.width
	}
	return bytes.Count(comment, []byte{g.scanner.Separator})+1 >= g.width
}

// Len returns the number of rows read, with the header.
func (g *Grid) Len() int { return len(g.rows) }

// Cell returns the text of a cell, which is empty beyond the end of its row.
func (g *Grid) Cell(row, column int) string {
	if column >= g.rows[row].filled {
		return ""
	}
	return g.cells.Text(g.rows[row].first + column)
}

func (g *Grid) row(row int) []string {
	texts := make([]string, g.rows[row].filled)
	for column := range texts {
		texts[column] = g.Cell(row, column)
	}
	return texts
}

// firstColumn returns the first cell of each row from top on.
func (g *Grid) firstColumn(top int) (texts []string) {
	for row := top; row < len(g.rows); row++ {
		texts = append(texts, g.Cell(row, 0))
	}
	return texts
}

// Errorf returns an error that names the file and the line of a row.
func (g *Grid) Errorf(row int, format string, args ...any) error {
	return g.scanner.File.Errorf(g.rows[row].offset, format, args...)
}

// numbers reads the rows from top on into m.Entries. Place gives the column of the
// matrix that a cell of the grid belongs to, or a negative number if it has no value.
func (g *Grid) numbers(ctx context.Context, m *Matrix, top int, place func(row, column int) int) error {
	var texts cells.Column
	for row := top; row < len(g.rows); row++ {
		if err := ctx.Err(); err != nil {
			return err
		}
		for column := range g.rows[row].filled {
			cell, at := g.Cell(row, column), place(row, column)
			switch {
			case at < 0 || cell == "" || cell == "0" || cell == "0.0":
				continue
			case isMissing(cell):
				m.Missing++
				continue
			case truthValue(cell) != "":
				cell = truthValue(cell)
			}
			texts.Append([]byte(cell))
			m.Entries = append(m.Entries, Entry{Row: int32(row - top), Column: int32(at)})
		}
	}
	// All cells are parsed together, so that any one can settle the decimal mark.
	values, fault := texts.Numbers("cell", g.style)
	if fault != nil {
		return g.Errorf(top+int(m.Entries[fault.Row].Row), "%w", fault)
	}
	for i, value := range values {
		m.Entries[i].Value = value
	}
	m.Entries = slices.DeleteFunc(m.Entries, func(e Entry) bool { return e.Value == 0 })
	return nil
}

// CheckWeight returns an error if a cell cannot be the weight of an edge.
func CheckWeight(e Entry) error {
	if math.IsInf(e.Value, 0) || math.IsNaN(e.Value) {
		return fmt.Errorf("the cell is %v, want a finite number", e.Value)
	}
	return nil
}
