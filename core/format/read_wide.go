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
func (r *reader) wideKeys() schema.Roles {
	if r.forCommunities {
		return schema.Roles{schema.Node}
	}
	return schema.Roles{schema.Source, schema.Target}
}

// wideTable reads a table with one column a time, whose cells are weights or labels.
func (r *reader) wideTable(ctx context.Context, grid *matrix.Grid, wide *matrix.Wide) (*records.Records, traits, error) {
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
	r.describe(fmt.Sprintf("one column a time, from %s to %s", text.Excerpt(first), text.Excerpt(last)))
	r.Rows += grid.Len() - 1
	r.Drop(grid.TitleLines, "title line", "title lines")
	r.Drop(len(wide.Header)-len(wide.Keys)-len(wide.Columns), "other column", "other columns")

	found := traits{Timing: records.Timing{Timed: true, Dated: wide.Dated, UnknownUnit: !wide.Dated}}
	if wide.Years {
		found.Unit, found.UnknownUnit = schema.TimeUnit("year")
	}
	if wide.Dated {
		r.dates.local, r.dates.form = wide.Dates.AllLocal, wide.Dates.Form
		if fault := r.settleMixedZones(wide.Dates); fault != nil {
			return nil, traits{}, grid.Errorf(0, "%w", fault)
		}
	}
	// A time is a step even if its column is empty.
	part := new(records.Records)
	for _, time := range wide.Times {
		part.Add(cells.None, cells.None, time, time, 1)
	}
	fill := r.wideEdges
	if r.forCommunities {
		fill = r.wideLabels
	}
	err := fill(ctx, part, grid, wide)
	part.End = nil
	return part, found, err
}

// mayBeWide reports whether a table of edges would read with format="wide": it has the
// two ends, and then only numbered columns of numbers, too many to be a start and an end.
func (r *reader) mayBeWide(ctx context.Context, grid *matrix.Grid) bool {
	wide, err := grid.Wide(r.wideKeys(), nil, true)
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

func (r *reader) wideEdges(ctx context.Context, part *records.Records, grid *matrix.Grid, wide *matrix.Wide) error {
	m, err := grid.Weights(ctx, wide)
	if err != nil {
		return err
	}
	r.Drop(m.Missing, "missing value", "missing values")
	locate := func(e matrix.Entry, cause error) error { return grid.Errorf(grid.Line(m, e.Row), "%w", cause) }
	for _, e := range m.Entries {
		if err := r.checkCell(e, locate); err != nil {
			return err
		}
		row, time := grid.Line(m, e.Row), wide.Times[e.Column]
		source, target := grid.Cell(row, wide.Keys[0]), grid.Cell(row, wide.Keys[1])
		part.Add(r.nodes.Code([]byte(source)), r.nodes.Code([]byte(target)), time, time, e.Value)
	}
	return nil
}

func (r *reader) wideLabels(ctx context.Context, part *records.Records, grid *matrix.Grid, wide *matrix.Wide) error {
	for row := 1; row < grid.Len(); row++ {
		if err := ctx.Err(); err != nil {
			return err
		}
		node := []byte(grid.Cell(row, wide.Keys[0]))
		for i, column := range wide.Columns {
			if label := grid.Label(row, column); label != "" {
				part.Add(r.nodes.Code(node), r.labels.Code([]byte(label)), wide.Times[i], wide.Times[i], 1)
			}
		}
	}
	part.Weight = nil
	return nil
}
