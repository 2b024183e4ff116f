package packed

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/theseus-bench/theseus/core/format/internal/text"
)

// maxRows is the height of a sheet in Excel.
const maxRows = 1 << 20

// A place is a cell's row and column, counted from 0.
type place struct{ row, column int }

// within moves a place to the row that a <row> names, if it names one.
func (p place) within(row *element) place {
	if number, err := strconv.Atoi(row.attribute("r")); err == nil {
		p.row = number - 1
	}
	return p
}

// orNamed returns the place that a name such as AB12 stands for, or p for no name, and whether a sheet has it.
func (p place) orNamed(name string) (place, bool) {
	const mostLetters = 3
	if name != "" {
		name = strings.ToUpper(strings.ReplaceAll(name, "$", ""))
		digits := strings.TrimLeft(name, "ABCDEFGHIJKLMNOPQRSTUVWXYZ")
		letters := name[:len(name)-len(digits)]
		number, err := strconv.Atoi(digits)
		if err != nil || len(letters) > mostLetters {
			return p, false
		}
		p = place{number - 1, -1}
		for _, letter := range letters {
			p.column = (p.column+1)*26 + int(letter-'A')
		}
	}
	return p, p.row >= 0 && p.row < maxRows && p.column >= 0
}

// A grid gathers a sheet's cells, within the limit of its workbook.
type grid struct {
	book, out   *text.File
	rows        [][]string
	left, right int   // the columns in use
	filled      int64 // rows
	spent       int64 // bytes of text, and rows that merged cells span
}

func (g *grid) set(at place, cell string) error {
	if cell == "" {
		return nil
	}
	if at.column >= maxColumns {
		return fmt.Errorf("%s: a cell lies beyond column %d, which is the limit", g.out.Place(at.row+1), maxColumns)
	}
	g.rows = append(g.rows, make([][]string, max(0, at.row+1-len(g.rows)))...)
	row := g.rows[at.row]
	if row == nil {
		g.filled++
	}
	g.left, g.right, g.spent = min(g.left, at.column), max(g.right, at.column+1), g.spent+int64(len(cell))
	if g.spent > g.book.Limit || g.filled*int64(g.right)*bytesPerCell > g.book.Limit {
		return tooManyCells(g.book)
	}
	g.rows[at.row] = append(row, make([]string, max(0, at.column+1-len(row)))...)
	g.rows[at.row][at.column] = cell
	return nil
}

func (g *grid) get(at place) string {
	if at.row >= len(g.rows) || at.column >= len(g.rows[at.row]) {
		return ""
	}
	return g.rows[at.row][at.column]
}

// fillMerged repeats the value of a merged range, such as A2:B4, down its first column.
// A row with no other cell stays empty, since it only makes the one above it taller.
func (g *grid) fillMerged(corners string) error {
	from, to, _ := strings.Cut(corners, ":")
	first, hasFirst := place{}.orNamed(from)
	last, hasLast := first.orNamed(to)
	if !hasFirst || !hasLast || from == "" {
		return damaged(g.book, "workbook", fmt.Sprintf("%q is no range of cells", corners))
	}
	for row := first.row + 1; row <= last.row && row < len(g.rows); row++ {
		if g.spent++; g.spent > g.book.Limit {
			return tooManyCells(g.book)
		}
		if g.rows[row] == nil {
			continue
		}
		if err := g.set(place{row, first.column}, g.get(first)); err != nil {
			return err
		}
	}
	return nil
}

func (g *grid) csv() (data []byte) {
	for r, row := range g.rows {
		for c := g.left; c < g.right && row != nil; c++ {
			if c > g.left {
				data = append(data, ',')
			}
			data = append(data, g.get(place{r, c})...)
		}
		data = append(data, '\n')
	}
	return data
}
