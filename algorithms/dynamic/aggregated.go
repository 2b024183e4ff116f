package dynamic

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/work"
)

// Aggregated applies a static method (MOSES, if nil) at each step to the union of
// all steps so far, with the weights added up, and labels the results with Match.
// It is the baseline of Greene et al. (2010), section 4.3. With keepAbsent, as
// there, the communities of a step keep the nodes that only earlier steps have.
func Aggregated(
	ctx context.Context, g *graph.Graph, static Static, keepAbsent bool, o Options,
) (*community.Communities, error) {
	if err := o.check(); err != nil {
		return nil, err
	}
	if static == nil {
		static = o.defaultMOSES()
	}
	unions, err := runningUnions(ctx, g)
	if err != nil {
		return nil, err
	}
	m, cursor, t := newMatcher(g.Names(), o.Threshold), g.Cursor(), 0
	err = eachStep(ctx, unions, static, o, "aggregated", func(step *community.Step) {
		if !keepAbsent {
			step = onlyPresent(step, cursor.Nodes(t))
		}
		m.add(step)
		t++
	})
	if err != nil {
		return nil, err
	}
	return communitiesOn(g, m.builder)
}

func onlyPresent(step *community.Step, present []int32) *community.Step {
	kept := new(community.Step)
	for i, node := range step.Nodes {
		if _, found := slices.BinarySearch(present, node); found {
			kept.Nodes, kept.Labels = append(kept.Nodes, node), append(kept.Labels, step.Labels[i])
		}
	}
	return kept
}

// runningUnions returns the graph whose step t is the sum of steps 0 to t.
func runningUnions(ctx context.Context, g *graph.Graph) (*graph.Graph, error) {
	builder, cursor := graph.NewBuilderOf(g.Names(), g.Kind()), g.Cursor()
	total, seen := map[[2]int32]float64{}, make([]bool, g.Names().Len())
	var changes []graph.Change
	var arrivals []int32
	stored := 0.0
	for t := range g.Len() {
		edges := cursor.Edges(t)
		stored += float64(len(edges))
		if err := cmp.Or(work.Edges.Check(ctx, stored), work.Progress(ctx, "aggregate", t+1, g.Len())); err != nil {
			return nil, err
		}
		changes, arrivals = changes[:0], arrivals[:0]
		for _, e := range edges {
			before := total[[2]int32{e.U, e.V}]
			total[[2]int32{e.U, e.V}] = max(min(before+e.Weight, math.MaxFloat64), -math.MaxFloat64)
			changes = append(changes, graph.Change{U: e.U, V: e.V, Before: before, After: total[[2]int32{e.U, e.V}]})
		}
		for _, node := range cursor.Nodes(t) {
			if !seen[node] {
				arrivals, seen[node] = append(arrivals, node), true
			}
		}
		if err := builder.Update(changes, arrivals, nil); err != nil {
			return nil, err
		}
	}
	return builder.Graph(), nil
}
