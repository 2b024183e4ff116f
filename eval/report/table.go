package report

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/mattn/go-runewidth"
	"github.com/theseus-bench/theseus/eval/table"
)

const mostCells, widestCell = 40_000, 400

// widestUnwrapped is the length up to which a cell, such as a date or a name, stays on one line.
const widestUnwrapped = 24

type tablePart struct{ table *table.Table }

// Table is a table that sorts at a click on a column's name.
func Table(t *table.Table) Part { return tablePart{t} }

func (part tablePart) render(_ context.Context, p *page) error {
	t, columns := part.table, part.table.Columns()
	if most := max(mostCells/max(len(columns), 1), 1); t.Len() > most {
		p.note(fmt.Sprintf("The table shows the first %d of its %d rows.", most, t.Len()))
		t = t.Pick(firstNumbers(most))
	}
	ranks, classes := make([][]int, len(columns)), make([]string, len(columns))
	p.markup(`<div class="table"><table><thead><tr>`)
	for c, name := range columns {
		cells, err := t.Column(name)
		if err != nil {
			return err
		}
		ranks[c], classes[c] = rank(cells), "number"
		if _, err := t.Floats(name); err != nil {
			classes[c] = "text"
		}
		p.markup(`<th scope="col" class="%s"><button>%s</button></th>`, classes[c], name)
	}
	p.markup("</tr></thead><tbody>\n")
	for r, row := range t.Display() {
		p.markup("<tr>")
		for c, text := range row {
			class := classes[c]
			if runewidth.StringWidth(text) > widestUnwrapped {
				class += " long"
			}
			p.markup(`<td class="%s" data-rank="%d">%s</td>`, class, ranks[c][r], runewidth.Truncate(text, widestCell, "…"))
		}
		p.markup("</tr>\n")
	}
	p.markup("</tbody></table></div>\n")
	return nil
}

func firstNumbers(n int) []int {
	numbers := make([]int, n)
	for i := range numbers {
		numbers[i] = i
	}
	return numbers
}

// rank lets the page sort as Table.Sort does, by all digits rather than those
// shown. A missing cell has the rank -1.
func rank(cells []any) []int {
	order, ranks := firstNumbers(len(cells)), make([]int, len(cells))
	slices.SortFunc(order, func(a, b int) int { return table.Compare(cells[a], cells[b]) })
	for i, row := range order {
		switch x, _ := table.Number(cells[row]); {
		case cells[row] == nil || math.IsNaN(x):
			ranks[row] = -1
		case i > 0 && table.Compare(cells[order[i-1]], cells[row]) == 0:
			ranks[row] = ranks[order[i-1]]
		default:
			ranks[row] = i
		}
	}
	return ranks
}
