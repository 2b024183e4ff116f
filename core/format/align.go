package format

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/format/internal/cells"
	"github.com/theseus-bench/theseus/core/format/internal/text"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/internal/records"
)

// communities makes the communities of all that was read.
func (r *reader) communities(ctx context.Context) (*community.Communities, error) {
	names, err := r.finish(ctx, &r.nodes, r.columns(true, false))
	if err != nil {
		return nil, err
	}
	labels, err := r.finish(ctx, &r.labels, r.columns(false, true))
	if err != nil {
		return nil, err
	}
	source := r.source(names)
	if err := source.Localize(ctx, r.zoneName(), &r.Notes); err != nil {
		return nil, err
	}
	if r.Graph != nil {
		c, err := r.aligned(ctx, source, labels)
		if err != nil {
			return nil, err
		}
		return c.FoundOn(r.Graph), nil
	}
	if !source.NeedsPlacing(r.aboutSteps()) {
		c, err := records.StepsOf(r.parts).Communities(ctx, names, labels)
		if err != nil {
			return nil, err
		}
		times, err := source.TimesOfFiles()
		return c.WithTimes(times), err
	}
	if !r.first.Timed && !r.inSeries() {
		return nil, errors.New("the file has no times, so it cannot be cut into windows; " +
			"pass graph= to give its labels the steps of a graph")
	}
	if err := source.Declared.CheckWindow(r.aboutSteps()); err != nil {
		return nil, err
	}
	placed, err := source.Place(ctx, source.Joined(), r.aboutSteps(), false, &r.Notes)
	if err != nil {
		return nil, err
	}
	c, err := build(ctx, placed, names, labels, r.Window != "")
	if err != nil {
		return nil, err
	}
	times, err := source.Declared.RealTimes(placed.Times, &r.Notes)
	return c.WithTimes(times), err
}

// build makes the communities. Merged says that several times may share a step.
func build(ctx context.Context, p *records.Placement, names, labels *graph.Names, merged bool) (*community.Communities, error) {
	c, err := p.Communities(ctx, names, labels)
	if err != nil || !merged || !slices.Contains(p.B, cells.None) {
		return c, err
	}
	return records.PreferMembers(ctx, c)
}

// aligned gives the communities the steps of the graph.
func (r *reader) aligned(ctx context.Context, source *records.Source, labels *graph.Names) (*community.Communities, error) {
	g, names := r.Graph, source.Names
	if err := r.checkNodes(names); err != nil {
		return nil, err
	}
	if r.first.contacts || !r.first.Timed && !r.inSeries() {
		fixed := records.Join(r.parts).Distinct()
		if !r.first.Timed || fixed.Len() == names.Len() { // else someone changes class
			r.Steps = "the same labels at every step of the graph"
			return fixed.Fixed(ctx, g, names, labels)
		}
	}
	if !r.first.Timed && len(r.parts) == g.Len() {
		r.Steps = "one file for each step of the graph"
		return records.StepsOf(r.parts).Communities(ctx, names, labels)
	}
	all := source.Joined()
	byLabel, err := r.matchLabels(all)
	if err != nil {
		return nil, err
	}
	if byLabel {
		r.Steps = "matched to the graph's steps by label"
		return build(ctx, all.ByNumber(g), names, labels, false)
	}
	if unit := g.Times().Clock().Unit; r.first.Dated && unit != 0 && unit != 1 {
		all.Scale(math.Round(1 / unit)) // dates are in seconds, but the graph's times are not
	}
	byNumber, err := r.matchesByNumber(all)
	if err != nil {
		return nil, err
	}
	if byNumber {
		r.Steps = "matched to the graph's steps by number"
		return build(ctx, all.ByNumber(g), names, labels, false)
	}
	placed, between, outside := all.ByTime(g)
	if len(outside) > 0 {
		return nil, r.outsideError(slices.Min(outside))
	}
	r.Steps = "matched to the graph's steps by time"
	r.Drop(between, "row between the graph's steps", "rows between the graph's steps")
	return build(ctx, placed, names, labels, true)
}

// matchesByNumber decides whether times are the numbers of the graph's steps or
// their times. Files that we write have numbers, whatever the graph's times.
func (r *reader) matchesByNumber(all *records.Records) (bool, error) {
	g, extent := r.Graph, all.Extent()
	step, outside := all.Outside(g)
	// The times count steps if the format says so, or if it prefers that and the numbers are small.
	prefersSteps := r.first.Numbering == records.StepsFirst && !r.first.Dated && extent.StepLike()
	countsSteps := r.first.Numbering == records.StepsAlways || prefersSteps
	switch {
	case !r.first.Timed:
		if r.times[0] <= 1 && !all.OnStepTimes(g) || len(r.parts) < g.Len() && g.Span(0).Start == 0 && r.times[0] == 1 {
			return false, fmt.Errorf("%s for the graph's %s",
				records.Counted(len(r.parts), "file", "files"), records.Counted(g.Len(), "step", "steps"))
		}
		return false, nil
	case countsSteps && r.Format != "steps" && extent.First == r.firstTime() &&
		(outside || extent.First != 0) && all.OnStepTimes(g):
		return false, nil // numbered as the graph's own file was, such as from 1
	case countsSteps && !outside:
		return true, nil
	case countsSteps:
		return false, fmt.Errorf(`step %s is outside the graph, whose %s numbered from 0; `+
			`if these are times, give their column the role "time" in columns=`,
			records.FormatNumber(step), records.Counted(g.Len(), "step is", "steps are"))
	case outside || r.first.Dated || all.OnStepTimes(g):
		return false, nil
	}
	// Both readings are possible. Numbers win if they reach the last step, or if no time fits.
	_, _, strays := all.ByTime(g)
	return len(strays) > 0 || extent.Last >= float64(g.Len()-1), nil
}

func (r *reader) firstTime() float64 {
	if r.Graph.Len() == 0 {
		return 0
	}
	return r.Graph.Span(0).Start
}

func (r *reader) outsideError(time float64) error {
	if r.Graph.Len() == 0 {
		return errors.New("the graph has no steps")
	}
	last := r.Graph.Span(r.Graph.Len() - 1)
	return fmt.Errorf("time %s is outside the graph, whose times are from %s to %s",
		records.FormatNumber(time), records.FormatNumber(r.firstTime()), records.FormatNumber(last.End))
}

// checkNodes counts the nodes that only one of the file and the graph has.
func (r *reader) checkNodes(names *graph.Names) error {
	theirs, shared := r.Graph.Names(), 0
	if names.Equal(theirs) {
		return nil
	}
	for node := range int32(names.Len()) {
		if _, found := theirs.Find(names.Name(node)); found {
			shared++
		}
	}
	if shared == 0 && names.Len() > 0 && theirs.Len() > 0 {
		return fmt.Errorf("none of its nodes, such as %s, is in the graph, whose nodes are like %s; "+
			"if another column has the nodes, say so in columns=",
			text.Excerpt(names.Name(0)), text.Excerpt(theirs.Name(0)))
	}
	if shared < names.Len() {
		r.Remark("%s not in the graph", records.Counted(names.Len()-shared, "node is", "nodes are"))
	}
	if shared < theirs.Len() {
		r.Remark("%s not in the file",
			records.Counted(theirs.Len()-shared, "node of the graph is", "nodes of the graph are"))
	}
	return nil
}
