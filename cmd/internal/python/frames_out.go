package python

import (
	"context"
	"encoding/binary"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/theseus-bench/theseus/builtins/bind"
	"github.com/theseus-bench/theseus/builtins/read"
	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/lang"
	"go.starlark.net/starlark"
)

// columnsOf returns the columns of a DataFrame, by name. A column is one of
//
//	a list of cells
//	("floats", bytes)
//	("codes", bytes, column)            positions in the column, as int32; -1 is missing
//	("dates", microseconds, zone)       the zone is None if nobody gave one
func columnsOf(task *lang.Task, args starlark.Tuple) (starlark.Value, error) {
	ctx := task.Context()
	switch v := args[0].(type) {
	case *bind.TableValue:
		var columns []starlark.Tuple
		for _, name := range v.Table.Columns() {
			cells, _ := v.Table.Column(name) // the table has it
			columns = append(columns, entry(name, bind.ListOf(cells, bind.ValueOfCell)))
		}
		return dictOf(columns...), nil
	case *bind.GraphValue:
		return edgeColumns(ctx, v.Graph)
	case interface {
		AsCommunities(context.Context) (*community.Communities, error)
	}:
		found, err := v.AsCommunities(ctx)
		if err != nil {
			return nil, err
		}
		return membershipColumns(ctx, found)
	}
	if s, _ := read.StreamOf(args[0]); s != nil {
		return streamColumns(ctx, args[0].(streamValue), s.Clock())
	}
	return nil, fmt.Errorf("got %s, want a Table, a Graph, Communities or a Stream", lang.Brief(args[0]))
}

type codes []byte

func (c *codes) add(code int32) { *c = binary.LittleEndian.AppendUint32(*c, uint32(code)) }

func (c *codes) into(column starlark.Value) starlark.Value {
	return starlark.Tuple{starlark.String("codes"), starlark.Bytes(*c), column}
}

func edgeColumns(ctx context.Context, g *graph.Graph) (starlark.Value, error) {
	var steps, sources, targets codes
	var weights []byte
	cursor := g.Cursor()
	for t := 0; t < g.Len() && ctx.Err() == nil; t++ {
		for _, e := range cursor.Edges(t) {
			steps.add(int32(t))
			sources.add(e.U)
			targets.add(e.V)
			weights = binary.LittleEndian.AppendUint64(weights, math.Float64bits(e.Weight))
		}
	}
	names := allNames(g.Names())
	return dictOf(append(stepColumns(steps, g.Times()),
		entry("source", sources.into(names)), entry("target", targets.into(names)),
		entry("weight", starlark.Tuple{starlark.String("floats"), starlark.Bytes(weights)}))...), ctx.Err()
}

func membershipColumns(ctx context.Context, c *community.Communities) (starlark.Value, error) {
	var steps, nodes, labels codes
	cursor := c.Cursor()
	for t := 0; t < c.Len() && ctx.Err() == nil; t++ {
		step := cursor.Step(t)
		for i, node := range slices.Concat(step.Nodes, step.Unknown) {
			steps.add(int32(t))
			nodes.add(node)
			if i < len(step.Labels) {
				labels.add(step.Labels[i])
			} else {
				labels.add(-1)
			}
		}
	}
	return dictOf(append(stepColumns(steps, c.Times()),
		entry("node", nodes.into(allNames(c.Names()))), entry("community", labels.into(allNames(c.Labels()))))...), ctx.Err()
}

// stepColumns gives each row its step, and the step's date, number or name.
func stepColumns(steps codes, times graph.Times) []starlark.Tuple {
	starts, named := make([]float64, times.Len()), false
	for t := range starts {
		starts[t] = times.Span(t).Start
		named = named || times.Label(t) != strconv.FormatFloat(starts[t], 'f', -1, 64)
	}
	when := timeColumn(starts, times.Clock())
	if named && times.Clock().Unit == 0 {
		when = listOfEach(times.Len(), func(t int) starlark.Value { return starlark.String(times.Label(t)) })
	}
	numbers := listOfEach(times.Len(), func(t int) starlark.Value { return starlark.MakeInt(t) })
	return []starlark.Tuple{entry("step", steps.into(numbers)), entry("time", steps.into(when))}
}

func timeColumn(times []float64, clock graph.Clock) starlark.Value {
	if clock.Unit == 0 {
		return bind.ListOf(times, bind.TimeValue)
	}
	microseconds := bind.ListOf(times, func(t float64) starlark.Value {
		if math.IsInf(t, 0) || math.IsNaN(t) { // such as an end that never comes
			return starlark.MakeInt64(math.MinInt64)
		}
		date, _ := clock.Date(t)
		return starlark.MakeInt64(date.UnixMicro())
	})
	zone := starlark.Value(starlark.None)
	if clock.Zone != nil {
		zone = starlark.String(clock.Zone.String())
	}
	return starlark.Tuple{starlark.String("dates"), microseconds, zone}
}

type streamValue interface {
	starlark.Iterable
	starlark.HasAttrs
}

func streamColumns(ctx context.Context, s streamValue, clock graph.Clock) (starlark.Value, error) {
	listed, err := s.Attr("columns")
	if err != nil {
		return nil, err
	}
	names := slices.Collect(listed.(*starlark.List).Elements())
	cells := make([][]starlark.Value, len(names))
	for row := range starlark.Elements(s) {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		for i, item := range row.(*starlark.Dict).Items() {
			cells[i] = append(cells[i], item[1])
		}
	}
	columns := make([]starlark.Tuple, len(names))
	for i, name := range names {
		columns[i] = starlark.Tuple{name, starlark.NewList(cells[i])}
		if times, areNumbers := floatsOf(cells[i]); areNumbers && (lang.Str(name) == "time" || lang.Str(name) == "end") {
			columns[i][1] = timeColumn(times, clock)
		}
	}
	return dictOf(columns...), nil
}

func floatsOf(cells []starlark.Value) (floats []float64, areNumbers bool) {
	for _, cell := range cells {
		x, isNumber := starlark.AsFloat(cell)
		if !isNumber {
			return nil, false
		}
		floats = append(floats, x)
	}
	return floats, true
}
