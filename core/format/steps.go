package format

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/theseus-bench/theseus/core/format/internal/cells"
	"github.com/theseus-bench/theseus/core/format/internal/clock"
	"github.com/theseus-bench/theseus/core/format/internal/records"
	"github.com/theseus-bench/theseus/core/graph"
)

// graph makes the graph of all that was read.
func (r *reader) graph(ctx context.Context) (*graph.Graph, error) {
	names, err := r.finish(ctx, &r.nodes, r.columns(true, true))
	if err != nil {
		return nil, err
	}
	r.nodeCount = names.Len()
	r.countEdges()
	if !r.needsPlacing() {
		g, err := records.StepsOf(r.parts).Graph(ctx, names)
		if err != nil || !r.inSeries() {
			return g, err
		}
		spans := make([]graph.Span, len(r.times))
		for t, time := range r.times {
			spans[t] = graph.Span{Start: time, End: time}
		}
		return g.WithSpans(spans)
	}
	if !r.first.timed && !r.inSeries() {
		return nil, errNoTimes
	}
	all := r.joined()
	if r.first.stream {
		if err := r.replay(ctx, all); err != nil {
			return nil, err
		}
	}
	placed, err := r.place(ctx, all)
	if err != nil {
		return nil, err
	}
	if r.Window == "" && r.first.numbering == timesFirst && placed.Steps > 1000 && r.rows < 100*placed.Steps {
		r.remark("so many steps hold little each: pass %s to group them", r.suggestWindow(placed))
	}
	return placed.Graph(ctx, names)
}

var errNoTimes = errors.New(`the file has no times, so it cannot be cut into windows; if a column is the time, say so, as in columns=["source", "target", "time"]`)

// needsPlacing is false if each file is simply one step.
func (r *reader) needsPlacing() bool {
	return r.first.timed || r.Window != "" || r.inSeries() && (r.Cumulative || r.KeepEmpty)
}

func (r *reader) countEdges() {
	var counts records.Counts
	halved := !r.first.timed && r.first.bare && !r.directed && records.Halve(r.parts)
	for _, part := range r.parts {
		counts.Count(part)
	}
	r.drop(counts.SelfLoops, "self-loop", "self-loops")
	r.drop(counts.ZeroWeights, "edge of weight 0", "edges of weight 0")
	switch {
	case halved:
		r.remark("each edge is listed both ways and counts once")
	case r.directed:
		r.remark("directed edges are folded: u→v and v→u add up")
	case counts.Ascending && counts.Descending:
		r.remark("any direction is folded: u→v and v→u add up")
	}
}

func (r *reader) replay(ctx context.Context, all *records.Records) error {
	absent, ties, err := all.Replay(ctx)
	if ties > 0 {
		r.remark("%s removed and added at one time, and kept", counted(ties, "edge is", "edges are"))
	}
	r.drop(absent, "removal of an absent edge", "removals of an absent edge")
	present, ids := make([]bool, r.nodeCount), r.nodeCount
	r.nodeCount = 0
	for _, node := range slices.Concat(all.A, all.B) {
		if node != cells.None && !present[node] {
			present[node] = true
			r.nodeCount++
		}
	}
	if r.nodeCount < ids {
		r.remark("%d ids in all, %d of them only in removals", ids, ids-r.nodeCount)
	}
	return err
}

// place cuts timed records into steps, and describes these.
func (r *reader) place(ctx context.Context, all *records.Records) (*records.Placement, error) {
	extent := all.Extent()
	schedule := records.Schedule{
		KeepEmpty: r.KeepEmpty, Cumulative: r.Cumulative, Weighted: !r.forCommunities,
		Numbered: r.first.numbering == stepsAlways, Stream: r.first.stream, Dated: r.first.dated,
	}
	width, stride, _ := r.lengths()
	unit := 1.0
	if (width.HasUnit || stride.HasUnit) && extent.First <= extent.Last {
		var err error
		if unit, err = r.timeUnit(all, extent, width); err != nil {
			return nil, err
		}
	}
	if schedule.Width, schedule.Stride = width.In(unit), stride.In(unit); schedule.Stride > schedule.Width {
		return nil, fmt.Errorf("step %s is longer than window %s, which would lose the rows between windows", r.Step, r.Window)
	}
	placed, err := all.Place(ctx, extent, schedule)
	if err == nil && extent.First <= extent.Last {
		r.describeSteps(extent, placed, width.HasUnit)
	}
	return placed, err
}

// timeUnit returns the seconds in one unit of the file's times.
func (r *reader) timeUnit(all *records.Records, e records.Extent, window clock.Length) (float64, error) {
	if r.first.dated {
		return 1, nil
	}
	name, times := r.TimeUnit, fmt.Sprintf("the times, from %s to %s,", formatNumber(e.First), formatNumber(e.Last))
	compact := func() bool {
		return clock.Years(e.First/1e4, e.Last/1e4) && !slices.ContainsFunc(all.Start, func(t float64) bool { return math.IsNaN(clock.CompactDate(t)) })
	}
	switch unix := clock.UnixUnit(e.First, e.Last); {
	case name != "" && name != compactDates:
	case unix != "":
		name = unix
	case r.first.unit != "" && !compact():
		name = r.first.unit
	case e.Whole && clock.Years(e.First, e.Last) && math.Mod(window.Value, clock.Year) == 0:
		name = "y"
	case e.Whole && clock.Years(e.First, e.Last):
		return 0, fmt.Errorf(`%s look like years; pass a number as the window, or time_unit="s"`, times)
	case r.first.timed && compact():
		return 0, fmt.Errorf(`%s may be dates or seconds; pass time_unit=%q or time_unit="s"`, times, compactDates)
	case !r.first.timed || r.first.numbering == stepsAlways || e.Last > 4.2e9:
		return 0, fmt.Errorf(`%s are in no known unit; pass a number as the window, or the unit, as in time_unit="ms"`, times)
	case r.first.unknownUnit:
		return 0, fmt.Errorf(`%s count periods of no known length; pass a number as the window, or the unit, as in time_unit="d"`, times)
	default:
		r.remark("times are taken to be seconds (time_unit= says otherwise)")
		return 1, nil
	}
	r.remark("times are in %s", name)
	unit, _ := clock.Unit(name)
	return unit, nil
}

func (r *reader) describeSteps(e records.Extent, p *records.Placement, hasUnit bool) {
	show := formatNumber
	if r.first.dated {
		show = func(t float64) string { return time.Unix(int64(math.Floor(t)), 0).UTC().Format(time.RFC3339) }
	}
	r.steps = fmt.Sprintf("times %s to %s", show(e.First), show(e.Last))
	if r.Window != "" {
		if r.steps += " in windows of " + r.Window; r.first.dated && !hasUnit {
			r.steps += " seconds"
		}
	}
	if r.Step != "" {
		r.steps += ", one every " + r.Step
	}
	if r.Cumulative {
		r.steps += ", cumulative"
	}
	if p.Dropped > 0 {
		r.steps += fmt.Sprintf(", %d empty left out", p.Dropped)
	}
}

// suggestWindow returns a round window that gives at most about 200 steps.
func (r *reader) suggestWindow(p *records.Placement) string {
	first, last := 0.0, float64(p.Steps)
	if p.Spans != nil {
		first, last = p.Spans[0].Start, p.Spans[p.Steps-1].Start
	}
	unit, known := clock.Unit(clock.UnixUnit(first, last))
	if r.first.dated {
		unit, known = 1, true
	}
	for _, window := range []string{"1m", "1h", "1d", "7d", "30d", "1y"} {
		if length, _ := clock.ParseLength(window); known && (last-first)*unit <= 200*length.Value {
			return `window="` + window + `"`
		}
	}
	return "window=" + formatNumber(math.Pow(10, math.Ceil(math.Log10((last-first)/200))))
}
