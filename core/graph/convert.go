package graph

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/theseus-bench/theseus/core/work"
)

// Undirected returns the graph without directions or sides: u→v and v→u add up.
func (g *Graph) Undirected(ctx context.Context) (*Graph, error) {
	if !g.kind.ordered() {
		return g, nil
	}
	return g.Filter(ctx, g.kind&Signed, func(int, Edge) bool { return true })
}

// Positive returns the graph without its edges of negative weight.
func (g *Graph) Positive(ctx context.Context) (*Graph, error) {
	if !g.kind.Has(Signed) {
		return g, nil
	}
	return g.Filter(ctx, g.kind&^Signed, func(_ int, e Edge) bool { return e.Weight > 0 })
}

// Filter returns a graph of the given kind with the edges that keep accepts, which
// is asked in order of step. Nodes, times and attributes stay as they are.
func (g *Graph) Filter(ctx context.Context, kind Kind, keep func(step int, e Edge) bool) (*Graph, error) {
	builder, cursor := NewBuilderOf(g.names, kind), g.Cursor()
	builder.keepSides(g)
	var kept []Edge
	for t := range g.steps {
		kept = kept[:0]
		for _, e := range cursor.Edges(t) {
			if keep(t, e) {
				kept = append(kept, e)
			}
		}
		if err := builder.Add(kept, cursor.Nodes(t)); err != nil {
			return nil, err
		}
		if err := work.Progress(ctx, "filter edges", t+1, g.steps); err != nil {
			return nil, err
		}
	}
	return builder.Graph().like(g), nil
}

// Pick returns the graph of the given steps, in that order.
func (g *Graph) Pick(steps []int) *Graph {
	builder, cursor := NewBuilderOf(g.names, g.kind), g.Cursor()
	builder.keepSides(g)
	for _, t := range steps {
		_ = builder.Add(cursor.Edges(t), cursor.Nodes(t)) // they come from a valid graph
	}
	picked := builder.Graph().like(g)
	picked.times = g.times.Pick(steps)
	if g.HasGatherings() {
		picked.gatherings = make([][]Gathering, len(steps))
		for i, t := range steps {
			picked.gatherings[i] = g.gatherings[t]
		}
	}
	return picked
}

// like gives a new graph the times and attributes of the one that it was made from.
func (g *Graph) like(original *Graph) *Graph {
	g.times, g.attributes = original.times, original.attributes
	return g
}

// Project returns the one-mode graph of the sources, or of the targets, of a two-mode
// graph. Two nodes are linked at a step if they share a neighbour then. The weight
// is the sum, over those neighbours, of the product of the two weights: without
// weights, the number of neighbours shared.
func (g *Graph) Project(ctx context.Context, targets bool) (*Graph, error) {
	if !g.kind.Has(TwoMode) {
		return nil, errors.New("only a two-mode graph can be projected; read or build it with two_mode=True")
	}
	names, number := g.sideNames(targets)
	builder, cursor := NewBuilderOf(names, g.kind&Signed), g.Cursor()
	for t := range g.steps {
		// Each tie has the shared neighbour as U, and a node of the projection as V.
		ties := slices.Clone(cursor.Edges(t))
		for i, e := range ties {
			if !targets {
				e.U, e.V = e.V, e.U
			}
			ties[i] = Edge{e.U, number[e.V], e.Weight}
		}
		edges, err := coNeighbours(ctx, ties)
		if err != nil {
			return nil, fmt.Errorf("the projection of step %d: %w", t, err)
		}
		var present []int32
		for _, node := range cursor.Nodes(t) {
			if g.IsTarget(node) == targets {
				present = append(present, number[node])
			}
		}
		if err := builder.Add(edges, present); err != nil {
			return nil, err
		}
		if err := work.Progress(ctx, "project", t+1, g.steps); err != nil {
			return nil, err
		}
	}
	projected := builder.Graph().like(g)
	if targets && names.Len() > 0 && strings.HasPrefix(g.names.Name(int32(slices.Index(g.sides, targetSide))), TargetPrefix) {
		projected.attributes = g.attributes.ofTargets()
	}
	return projected, nil
}

// sideNames returns the names of one side, without TargetPrefix if all have it, and
// the number that each of its nodes has there.
func (g *Graph) sideNames(targets bool) (*Names, []int32) {
	var nodes []int32
	var texts []string
	allPrefixed := targets
	for node := range int32(g.names.Len()) {
		if g.IsTarget(node) == targets {
			nodes, texts = append(nodes, node), append(texts, g.names.Name(node))
			allPrefixed = allPrefixed && strings.HasPrefix(g.names.Name(node), TargetPrefix)
		}
	}
	for i := 0; allPrefixed && i < len(texts); i++ {
		texts[i] = strings.TrimPrefix(texts[i], TargetPrefix)
	}
	names, ids := NewNames(texts)
	number := make([]int32, g.names.Len())
	for i, node := range nodes {
		number[node] = ids[i]
	}
	return names, number
}

// coNeighbours returns an edge between the V of each two ties that have the same U.
func coNeighbours(ctx context.Context, ties []Edge) ([]Edge, error) {
	slices.SortStableFunc(ties, func(a, b Edge) int { return cmp.Compare(a.U, b.U) })
	pairs, first := 0.0, 0
	for i, tie := range ties {
		if tie.U != ties[first].U {
			first = i
		}
		pairs += float64(i - first)
	}
	if err := work.Edges.Check(ctx, pairs); err != nil {
		return nil, err
	}
	edges := make([]Edge, 0, int(pairs))
	for i, a := range ties {
		for _, b := range ties[i+1:] {
			if b.U != a.U {
				break
			}
			edges = append(edges, Edge{a.V, b.V, a.Weight * b.Weight})
		}
	}
	return edges, ctx.Err()
}
