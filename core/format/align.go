package format

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/english"
	"github.com/theseus-bench/theseus/core/format/internal/cells"
	"github.com/theseus-bench/theseus/core/format/internal/text"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/internal/records"
)

// communities makes the communities of all that was read.
func (c *collection) communities(ctx context.Context) (*community.Communities, error) {
	if err := c.checkPlaceholders(); err != nil {
		return nil, err
	}
	names, err := c.finish(ctx, &c.nodes, c.columns(true, false))
	if err != nil {
		return nil, err
	}
	labels, err := c.finish(ctx, &c.labels, c.columns(false, true))
	if err != nil {
		return nil, err
	}
	if words := c.labels.Placeholders(); words != nil {
		c.Doubt("", "%q is read as a name like any other", words[0])
	}
	source := c.source(names)
	if err := source.Localize(ctx, c.zoneName(), &c.Notes); err != nil {
		return nil, err
	}
	if c.Graph != nil {
		found, err := c.aligned(ctx, source, labels)
		if err != nil {
			return nil, err
		}
		return found.FoundOn(c.Graph), nil
	}
	if !source.NeedsPlacing(c.aboutSteps()) {
		found, err := records.StepsOf(c.parts).Communities(ctx, names, labels)
		if err != nil {
			return nil, err
		}
		times, err := source.TimesOfFiles()
		return found.WithTimes(times), err
	}
	if !c.first.Timed && !c.inSeries {
		return nil, errors.New("the file has no times, so it cannot be cut into windows; " +
			"pass graph= to give its labels the steps of a graph")
	}
	if err := source.Declared.CheckWindow(c.aboutSteps()); err != nil {
		return nil, err
	}
	placed, err := source.Place(ctx, source.Joined(), c.aboutSteps(), false, &c.Notes)
	if err != nil {
		return nil, err
	}
	found, err := build(ctx, placed, names, labels, c.Window != "")
	if err != nil {
		return nil, err
	}
	times, err := source.Declared.RealTimes(placed.Times, &c.Notes)
	return found.WithTimes(times), err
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
func (c *collection) aligned(
	ctx context.Context, source *records.Source, labels *graph.Names,
) (*community.Communities, error) {
	g, names := c.Graph, source.Names
	if err := c.checkNodes(names); err != nil {
		return nil, err
	}
	if c.first.contacts || !c.first.Timed && !c.inSeries {
		fixed := records.Join(c.parts).Distinct()
		if !c.first.Timed || fixed.Len() == names.Len() { // else someone changes class
			c.Steps = "the same labels at every step of the graph"
			return fixed.Fixed(ctx, g, names, labels)
		}
	}
	if !c.first.Timed && len(c.parts) == g.Len() {
		c.Steps = "one file for each step of the graph"
		return records.StepsOf(c.parts).Communities(ctx, names, labels)
	}
	all := source.Joined()
	byLabel, err := c.matchLabels(all)
	if err != nil {
		return nil, err
	}
	if byLabel {
		c.Steps = "matched to the graph's steps by label"
		return build(ctx, all.ByNumber(g), names, labels, false)
	}
	if unit := g.Times().Clock().Unit; c.first.Dated && unit != 0 && unit != 1 {
		all.Scale(math.Round(1 / unit)) // dates are in seconds, but the graph's times are not
	}
	byNumber, err := c.matchesByNumber(all)
	if err != nil {
		return nil, err
	}
	if byNumber {
		c.Steps = "matched to the graph's steps by number"
		return build(ctx, all.ByNumber(g), names, labels, false)
	}
	placed, between, outside := all.ByTime(g)
	if len(outside) > 0 {
		return nil, c.outsideError(slices.Min(outside))
	}
	c.Steps = "matched to the graph's steps by time"
	c.Drop(between, "row between the graph's steps", "rows between the graph's steps")
	return build(ctx, placed, names, labels, true)
}

// matchesByNumber decides whether times are the numbers of the graph's steps or
// their times. Files that we write have numbers, whatever the graph's times.
func (c *collection) matchesByNumber(all *records.Records) (bool, error) {
	g, extent := c.Graph, all.Extent()
	step, outside := all.Outside(g)
	// The times count steps if the format says so, or if it prefers that and the numbers are small.
	prefersSteps := c.first.Numbering == records.StepsFirst && !c.first.Dated && extent.StepLike()
	countsSteps := c.first.Numbering == records.StepsAlways || prefersSteps
	switch {
	case !c.first.Timed:
		if c.times[0] <= 1 && !all.OnStepTimes(g) || len(c.parts) < g.Len() && g.Span(0).Start == 0 && c.times[0] == 1 {
			return false, fmt.Errorf("%s for the graph's %s",
				english.Count(len(c.parts), "file"), english.Count(g.Len(), "step"))
		}
		return false, nil
	case countsSteps && c.Format != "steps" && extent.First == c.firstTime() &&
		(outside || extent.First != 0) && all.OnStepTimes(g):
		return false, nil // numbered as the graph's own file was, such as from 1
	case countsSteps && !outside:
		return true, nil
	case countsSteps:
		return false, fmt.Errorf(`step %s is outside the graph, whose %s numbered from 0; `+
			`if these are times, give their column the role "time" in columns=`,
			records.FormatNumber(step), records.Counted(g.Len(), "step is", "steps are"))
	case outside || c.first.Dated || all.OnStepTimes(g):
		return false, nil
	}
	// Both readings are possible. Numbers win if they reach the last step, or if no time fits.
	_, _, strays := all.ByTime(g)
	return len(strays) > 0 || extent.Last >= float64(g.Len()-1), nil
}

func (c *collection) firstTime() float64 {
	if c.Graph.Len() == 0 {
		return 0
	}
	return c.Graph.Span(0).Start
}

func (c *collection) outsideError(time float64) error {
	if c.Graph.Len() == 0 {
		return errors.New("the graph has no steps")
	}
	last := c.Graph.Span(c.Graph.Len() - 1)
	return fmt.Errorf("time %s is outside the graph, whose times are from %s to %s",
		records.FormatNumber(time), records.FormatNumber(c.firstTime()), records.FormatNumber(last.End))
}

// checkNodes counts the nodes that only one of the file and the graph has.
func (c *collection) checkNodes(names *graph.Names) error {
	theirs, shared := c.Graph.Names(), 0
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
		c.Remark("%s not in the graph", records.Counted(names.Len()-shared, "node is", "nodes are"))
	}
	if shared < theirs.Len() {
		c.Remark("%s not in the file",
			records.Counted(theirs.Len()-shared, "node of the graph is", "nodes of the graph are"))
	}
	return nil
}
