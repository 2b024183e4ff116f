package dynamic

import (
	"context"
	"fmt"

	"github.com/theseus-bench/theseus/algorithms/moses"
	"github.com/theseus-bench/theseus/algorithms/track"
	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/work"
)

// SeededGreene is Greene with MOSES started, at each step, from the fronts of the live
// timelines: the latest community of each. Greene et al. (2010) leave this as an open
// problem. The steps depend on each other, so they run on one core. For merge see
// moses.Options.
func SeededGreene(ctx context.Context, g *graph.Graph, death int, merge bool, o Options) (*community.Communities, error) {
	if death < 0 {
		return nil, fmt.Errorf("death is %d, want 1 or more, or 0 for never", death)
	}
	err := o.requirePlain(g)
	if err != nil {
		return nil, err
	}
	// A front is labelled with the step at which it was seen.
	var fronts []community.Group
	builder, cursor := community.NewBuilder(g.Names()), g.Cursor()
	for t := range g.Len() {
		step, err := moses.FindWith(ctx, cursor.Snapshot(t), moses.Options{Seed: o.seedOf(t), Merge: merge, Start: fronts})
		if err != nil {
			return nil, err
		}
		builder.Add(step)
		fronts = advanceFronts(fronts, step, t, death, o.Threshold)
		err = work.Progress(ctx, "seeded step communities", t+1, g.Len())
		if err != nil {
			return nil, err
		}
	}
	steps, err := communitiesOn(g, builder)
	if err != nil {
		return nil, err
	}
	return track.Label(ctx, steps, track.Options{Threshold: o.Threshold, Death: death})
}

// advanceFronts returns the fronts after step t: its communities, and the earlier
// fronts that neither match one of them nor have died.
func advanceFronts(fronts []community.Group, step *community.Step, t, death int, threshold float64) []community.Group {
	numbered := make([]community.Group, len(fronts))
	for i, front := range fronts {
		numbered[i] = community.Group{Label: int32(i), Nodes: front.Nodes}
	}
	var table community.Crosstab
	table.Count(community.StepOf(numbered), step)
	matched := make([]bool, len(fronts))
	for _, cell := range table.Cells {
		if table.Jaccard(cell) > threshold {
			matched[table.Rows[cell.Row].Label] = true
		}
	}
	next := step.Groups()
	for i := range next {
		next[i].Label = int32(t)
	}
	for i, front := range fronts {
		alive := death == 0 || t-int(front.Label) < death
		if alive && !matched[i] {
			next = append(next, front)
		}
	}
	return next
}
