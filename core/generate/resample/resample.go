// Package resample draws random graphs from a given one: a sample of its edges, and a null model without communities.
package resample

import (
	"context"
	"fmt"

	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/work"
)

// Sample returns the graph that shows each edge of g at each step with probability p, independently. This is the link
// stream that Cazabet et al. (2020) propose. Nodes, weights, times and attributes stay as they are.
func Sample(ctx context.Context, g *graph.Graph, p float64, seed uint64) (*graph.Graph, error) {
	if !(p >= 0 && p <= 1) {
		return nil, fmt.Errorf("p is %v, want a number from 0 to 1", p)
	}
	random := work.Rand(seed, sampleStream)
	return g.Filter(ctx, g.Kind(), func(int, graph.Edge) bool { return random.Float64() < p })
}

// These name the random streams. They are far from those of the generators, which often get the same seed.
const (
	sampleStream = 1<<40 + iota
	shuffleStream
)

// Shuffle returns a graph like g without its communities.
//
// Pairs of nodes exchange ends, and each takes along its timeline: its steps and its weights at them. Each step is
// then repaired. If few ends have to move for it, every node gets exactly its degree in g. Otherwise that would break
// up the timelines, so ends move only off nodes that are away for long.
// The work is about linear in the edges of all steps, but its random reads slow down once they outgrow the cache.
func Shuffle(ctx context.Context, g *graph.Graph, seed uint64) (*graph.Graph, error) {
	s, err := newShuffler(ctx, g, work.Rand(seed, shuffleStream))
	if err != nil {
		return nil, err
	}
	if err := s.rewire(ctx); err != nil {
		return nil, err
	}
	if err := s.settle(ctx); err != nil {
		return nil, err
	}
	exact := s.misplacedShare() <= maxMisplacedShare

	builder, cursor := graph.NewBuilderOf(g.Names(), g.Kind()), g.Cursor()
	for node := range int32(g.Names().Len()) {
		if !g.IsTarget(node) {
			continue
		}
		if err := builder.MarkTargets(node); err != nil {
			return nil, err
		}
	}
	var edges []graph.Edge
	for t := range g.Len() {
		ends := s.place(t, exact)
		if err := s.makeSimple(ctx, t, ends); err != nil {
			return nil, err
		}
		edges = edges[:0]
		for i, e := range cursor.Edges(t) {
			edges = append(edges, graph.Edge{U: ends[i][0], V: ends[i][1], Weight: e.Weight})
		}
		if err := builder.Add(edges, cursor.Nodes(t)); err != nil {
			return nil, err
		}
		if err := work.Progress(ctx, "shuffle", t+1, g.Len()); err != nil {
			return nil, err
		}
	}
	return builder.Graph().WithAttributes(g.Attributes()).WithTimes(g.Times())
}
