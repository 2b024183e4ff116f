package table

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/theseus-bench/theseus/eval/stats"
)

// PaperOptions say how Table.Paper lays out and prints results.
type PaperOptions struct {
	// Rows names the columns whose values make the rows.
	Rows []string
	// Across names the column whose values make the columns. If it is empty, each of
	// Values makes a column.
	Across string
	// Values names the columns to average. With Across there must be one.
	Values []string
	// LowerIsBetter names those of Values in which the lowest mean is the best.
	LowerIsBetter []string
	// Best is "row" or "column", to set the best of each in bold, or else empty.
	Best string
	// Digits is the number of decimals.
	Digits int
	// Level is the confidence of the intervals, such as 0.95; 0 shows none.
	Level float64
}

// A Paper is a table of means, ready to be printed in an article.
type Paper struct {
	options  PaperOptions
	headings []string
	labels   [][]string
	cells    [][]paperCell
}

type paperCell struct {
	n               int
	mean, halfWidth float64
	best            bool
	// failure is the status of the first run that failed, if any did.
	failure string
}

func (c paperCell) hasMean() bool { return c.n > 0 && c.failure == "" && !math.IsNaN(c.mean) }

// maxPaperCells is far more than fits in an article. It catches a column of
// measurements that was given for the rows or columns.
const maxPaperCells = 1_000_000

// Paper averages the rows that fall in each cell. If one of them has a text other
// than "ok" in a column named status, the cell shows that text instead.
func (t *Table) Paper(o PaperOptions) (*Paper, error) {
	if err := o.check(); err != nil {
		return nil, err
	}
	for _, name := range o.Values {
		if _, err := t.Floats(name); err != nil {
			return nil, err
		}
	}
	groups, err := t.groupBy(o.Rows...)
	if err != nil {
		return nil, err
	}
	// Without Across, all rows fall in one group, which has an empty key.
	var across []string
	if o.Across != "" {
		across = []string{o.Across}
	}
	columns, err := t.groupBy(across...)
	if err != nil {
		return nil, err
	}
	if len(groups) == 0 || len(groups)*len(columns) > maxPaperCells {
		return nil, fmt.Errorf("got %d rows and %d columns, want from 1 to %d cells", len(groups), len(columns), maxPaperCells)
	}

	p := &Paper{options: o, headings: o.Values}
	if o.Across != "" {
		p.headings = nil
		for _, column := range columns {
			p.headings = append(p.headings, labelText(column.key[0]))
		}
	}
	for _, group := range groups {
		var labels []string
		for _, cell := range group.key {
			labels = append(labels, labelText(cell))
		}
		p.labels = append(p.labels, labels)
		parts, _ := group.rows.groupBy(across...) // The column exists.
		p.cells = append(p.cells, paperRow(parts, columns, o))
	}
	p.markBest()
	return p, nil
}

func (o PaperOptions) check() error {
	const maxDigits = 15
	lower := func(name string) bool { return slices.Contains(o.LowerIsBetter, name) }
	higher := func(name string) bool { return !lower(name) }
	switch {
	case len(o.Rows) == 0 || len(o.Values) == 0:
		return errors.New("name at least one column for the rows, and one for the values")
	case o.Across != "" && len(o.Values) > 1:
		return errors.New("several values make a column each, so no other column can make the columns")
	case o.Digits < 0 || o.Digits > maxDigits:
		return fmt.Errorf("got %d digits, want from 0 to %d", o.Digits, maxDigits)
	case !(o.Level >= 0 && o.Level < 1):
		return fmt.Errorf("got %v for the level, want at least 0 and less than 1", o.Level)
	case !slices.Contains([]string{"", "row", "column"}, o.Best):
		return fmt.Errorf(`got %q for best, want "row" or "column"`, o.Best)
	case o.Best == "row" && slices.ContainsFunc(o.Values, lower) && slices.ContainsFunc(o.Values, higher):
		return errors.New("a row has no best if higher is better in some columns and lower in others")
	}
	return nil
}

// labelText hides the rounding error of a parameter such as 3 × 0.1.
func labelText(cell any) string {
	if x, ok := cell.(float64); ok {
		return strconv.FormatFloat(x, 'g', 12, 64)
	}
	return Text(cell)
}

// paperRow puts each part of a row's results under the column that has its key.
func paperRow(parts, columns []group, o PaperOptions) []paperCell {
	partWithKey := map[string]*Table{}
	for _, part := range parts {
		partWithKey[identity(part.key)] = part.rows
	}
	var cells []paperCell
	for _, column := range columns {
		part := cmp.Or(partWithKey[identity(column.key)], &Table{})
		failure := part.firstFailure()
		for _, name := range o.Values {
			sample := part.sample(slices.Index(part.columns, name))
			low, high := stats.MeanCI(sample, o.Level)
			cells = append(cells, paperCell{
				n: len(sample), mean: stats.Mean(sample), halfWidth: (high - low) / 2, failure: failure,
			})
		}
	}
	return cells
}

// firstFailure returns the first status that is not "ok", or "" if there is none.
func (t *Table) firstFailure() string {
	statuses, _ := t.Column("status") // Without the column, nothing failed.
	for _, cell := range statuses {
		status, _ := cell.(string)
		if status != "" && status != "ok" {
			return status
		}
	}
	return ""
}

// markBest compares means as they are printed, so that equal figures look equal.
func (p *Paper) markBest() {
	if p.options.Best == "" {
		return
	}
	contestOf := func(row, column int) int {
		if p.options.Best == "row" {
			return row
		}
		return column
	}
	leaders, highest := map[int][]*paperCell{}, map[int]float64{}
	for row, cells := range p.cells {
		for column, cell := range cells {
			if !cell.hasMean() {
				continue
			}
			merit, _ := strconv.ParseFloat(p.decimal(cell.mean), 64)
			if slices.Contains(p.options.LowerIsBetter, p.options.Values[column%len(p.options.Values)]) {
				merit = -merit
			}
			contest := contestOf(row, column)
			if leaders[contest] == nil || merit > highest[contest] {
				leaders[contest], highest[contest] = nil, merit
			}
			if merit == highest[contest] {
				leaders[contest] = append(leaders[contest], &cells[column])
			}
		}
	}
	for _, cells := range leaders {
		for _, cell := range cells {
			cell.best = true
		}
	}
}

// decimal prints a number with the chosen digits, and never as a negative zero.
func (p *Paper) decimal(x float64) string {
	text := strconv.FormatFloat(x, 'f', p.options.Digits, 64)
	if strings.Trim(text, "-0.") == "" {
		return strings.TrimPrefix(text, "-")
	}
	return text
}
