package format

import (
	"context"
	"fmt"
	"slices"

	"github.com/theseus-bench/theseus/core/format/internal/cells"
	"github.com/theseus-bench/theseus/core/format/internal/matrix"
	"github.com/theseus-bench/theseus/core/format/internal/schema"
	"github.com/theseus-bench/theseus/core/format/internal/text"
	"github.com/theseus-bench/theseus/core/internal/records"
)

// wideKeys returns the roles that identify a row of a wide table.
func (p matrixParser) wideKeys() schema.Roles {
	if p.forCommunities {
		return schema.Roles{schema.Node}
	}
	return schema.Roles{schema.Source, schema.Target}
}

// wideTable reads a table with one column a time, whose cells are weights or labels.
func (p matrixParser) wideTable(
	ctx context.Context, grid *matrix.Grid, wide *matrix.Wide,
) (*records.Records, traits, error) {
	if err := grid.ReadRest(ctx); err != nil {
		return nil, traits{}, err
	}
	if err := grid.CheckLengths(wide); err != nil {
		return nil, traits{}, err
	}
	for row := 1; row < grid.Len(); row++ {
		if slices.ContainsFunc(wide.Keys, func(column int) bool { return grid.Cell(row, column) == "" }) {
			return nil, traits{}, grid.Errorf(row, "the row lacks the name of a node")
		}
	}
	first, last := wide.Header[wide.Columns[0]], wide.Header[wide.Columns[len(wide.Columns)-1]]
	p.describe(fmt.Sprintf("one column a time, from %s to %s", text.Excerpt(first), text.Excerpt(last)))
	p.Rows += grid.Len() - 1
	p.Drop(grid.TitleLines, "title line", "title lines")
	p.Drop(len(wide.Header)-len(wide.Keys)-len(wide.Columns), "other column", "other columns")

	found := traits{Timing: records.Timing{Timed: true, Dated: wide.Dated, UnknownUnit: !wide.Dated}}
	if wide.Unit != "" {
		found.Unit, found.UnknownUnit = wide.Unit, false
	}
	if wide.Dated {
		p.dates.local, p.dates.form = wide.Dates.AllLocal, wide.Dates.Form
		if fault := p.settleMixedZones(wide.Dates); fault != nil {
			return nil, traits{}, grid.Errorf(0, "%w", fault)
		}
	}
	// A time is a step even if its column is empty.
	part := new(records.Records)
	for _, time := range wide.Times {
		part.Add(cells.None, cells.None, time, time, 1)
	}
	fill := p.wideEdges
	if p.forCommunities {
		fill = p.wideLabels
	}
	err := fill(ctx, part, grid, wide)
	part.End = nil
	return part, found, err
}

// mayBeWide reports whether a table of edges would read with format="wide": it has the
// two ends, and then only numbered columns of numbers, too many to be a start and an end.
func (p matrixParser) mayBeWide(ctx context.Context, grid *matrix.Grid) bool {
	wide, err := grid.Wide(p.wideKeys(), nil, true)
	if err != nil || wide == nil || len(wide.Columns) <= 2 {
		return false
	}
	if len(wide.Header) != len(wide.Keys)+len(wide.Columns) || slices.Max(wide.Keys) > wide.Columns[0] {
		return false
	}
	if cells.IsNumber(wide.Header[wide.Keys[0]]) || grid.CheckLengths(wide) != nil {
		return false
	}
	_, err = grid.Weights(ctx, wide)
	return err == nil
}

func (p matrixParser) wideEdges(ctx context.Context, part *records.Records, grid *matrix.Grid, wide *matrix.Wide) error {
	m, err := grid.Weights(ctx, wide)
	if err != nil {
		return err
	}
	p.Drop(m.Missing, "missing value", "missing values")
	locate := func(e matrix.Entry, cause error) error { return grid.Errorf(grid.Line(m, e.Row), "%w", cause) }
	for _, e := range m.Entries {
		if err := p.checkCell(e, locate); err != nil {
			return err
		}
		row, time := grid.Line(m, e.Row), wide.Times[e.Column]
		source, target := grid.Cell(row, wide.Keys[0]), grid.Cell(row, wide.Keys[1])
		part.Add(p.nodes.Code([]byte(source)), p.nodes.Code([]byte(target)), time, time, e.Value)
	}
	return nil
}

func (p matrixParser) wideLabels(
	ctx context.Context, part *records.Records, grid *matrix.Grid, wide *matrix.Wide,
) error {
	for row := 1; row < grid.Len(); row++ {
		if err := ctx.Err(); err != nil {
			return err
		}
		node := []byte(grid.Cell(row, wide.Keys[0]))
		for i, column := range wide.Columns {
			if label := grid.Label(row, column); label != "" {
				part.Add(p.nodes.Code(node), p.labels.Code([]byte(label)), wide.Times[i], wide.Times[i], 1)
			}
		}
	}
	part.Weight = nil
	return nil
}
