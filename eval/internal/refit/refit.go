// Package refit runs a detector again on part of the data, and counts how often it agrees with itself.
package refit

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/work"
)

// UsualParts makes a refit lack a fifth of the data.
const UsualParts = 5

// nearlyAll is a share of the pairs, or of the nodes.
const nearlyAll = 0.75

// A Plan says what the refits of a graph are.
type Plan struct {
	Graph  *graph.Graph
	Method func(ctx context.Context, g *graph.Graph, seed uint64) (*community.Communities, error)
	Parts  int // into which the data is dealt; a refit lacks one
	Seed   uint64
}

// Run returns refit i. Successive refits share one deal, so that every pair is left out equally often.
// A pair is left out at all steps or at none, since an edge that recurs would stand in for itself.
func (p Plan) Run(ctx context.Context, i int) (*community.Communities, error) {
	ctx = work.WithProgress(ctx, nil)
	deal := work.Seed(p.Seed, uint64(i/p.Parts))
	part, err := without(ctx, p.Graph, func(key uint64) bool { return work.Seed(deal, key)%uint64(p.Parts) == uint64(i%p.Parts) })
	if err != nil {
		return nil, err
	}
	refit, err := p.Method(ctx, part, work.Seed(deal, uint64(i), 0))
	if err == nil && refit.Len() != part.Len() {
		err = fmt.Errorf("the method returned %d steps, but the graph has %d", refit.Len(), part.Len())
	}
	return refit, err
}

// without leaves out the gatherings, or else the pairs, whose key is hidden. All nodes stay present.
func without(ctx context.Context, g *graph.Graph, hidden func(key uint64) bool) (*graph.Graph, error) {
	if !g.HasGatherings() {
		return withoutPairs(ctx, g, func(e graph.Edge) bool { return hidden(graph.PairKey(e.U, e.V)) })
	}
	kept, present, cursor := make([][]graph.Gathering, g.Len()), make([][]int32, g.Len()), g.Cursor()
	for t := range kept {
		present[t] = append(present[t], cursor.Nodes(t)...)
		for _, met := range g.Gatherings(t) {
			var key uint64 // of the members alone, so that a gathering which recurs is hidden each time
			for _, node := range met.Members {
				key = work.Seed(key, uint64(node))
			}
			if !hidden(key) {
				kept[t] = append(kept[t], met)
			}
		}
	}
	part, err := graph.FromGatherings(g.Names(), kept, present)
	if err != nil {
		return nil, err
	}
	return part.WithAttributes(g.Attributes()).WithTimes(g.Times())
}

// withoutPairs drops the edges of hidden pairs. But where nearly all pairs are linked, as in a league, a
// missing edge would say that its ends avoid each other. There it gets the weight that their other edges predict.
func withoutPairs(ctx context.Context, g *graph.Graph, hidden func(graph.Edge) bool) (*graph.Graph, error) {
	if g.Kind().Has(graph.Signed | graph.TwoMode) {
		return g.Filter(ctx, g.Kind(), func(_ int, e graph.Edge) bool { return !hidden(e) })
	}
	builder, cursor := graph.NewBuilderOf(g.Names(), g.Kind()), g.Cursor()
	for t := range g.Len() {
		nodes, edges := cursor.Nodes(t), cursor.Edges(t)
		pairs := float64(len(nodes)) * float64(len(nodes)-1)
		if !g.Kind().Has(graph.Directed) {
			pairs /= 2
		}
		if float64(len(edges)) > nearlyAll*pairs {
			edges = imputed(edges, hidden)
		} else {
			edges = slices.DeleteFunc(edges, hidden)
		}
		if err := cmp.Or(ctx.Err(), builder.Add(edges, nodes)); err != nil {
			return nil, err
		}
	}
	return builder.Graph().WithAttributes(g.Attributes()).WithTimes(g.Times())
}

// imputed gives a hidden edge the product of the mean weights of its ends, over the mean of all.
func imputed(edges []graph.Edge, hidden func(graph.Edge) bool) []graph.Edge {
	const anyNode = -1
	sums, counts := map[int32]float64{}, map[int32]float64{}
	for _, e := range edges {
		for _, node := range [...]int32{e.U, e.V, anyNode} {
			if !hidden(e) {
				sums[node], counts[node] = sums[node]+e.Weight, counts[node]+1
			}
		}
	}
	mean := func(node int32) float64 { return sums[node] / counts[node] }
	for i, e := range edges {
		if hidden(e) {
			edges[i].Weight = mean(e.U) / mean(anyNode) * mean(e.V)
		}
	}
	return slices.DeleteFunc(edges, func(e graph.Edge) bool { return math.IsNaN(e.Weight) }) // an end has no other edge
}

// A Tally counts the refits that agree on each membership of some communities.
type Tally struct {
	found  *community.Communities
	votes  [][]float32 // by step, as its Nodes
	refits int
}

// NewTally returns a tally of no refits.
func NewTally(found *community.Communities) *Tally {
	votes, cursor := make([][]float32, found.Len()), found.Cursor()
	for t := range votes {
		votes[t] = make([]float32, len(cursor.Step(t).Nodes))
	}
	return &Tally{found: found, votes: votes}
}

// Shares ends the tally, and returns the communities with the share of the refits that agree as their confidence.
func (y *Tally) Shares() *community.Communities {
	for _, step := range y.votes {
		for i := range step {
			step[i] /= float32(y.refits)
		}
	}
	return y.found.WithConfidence(y.votes)
}

// Add counts a refit. It agrees on a node at a step if it has the node in a community that shares
// more than half of its members with the node's own, and the other way round.
func (y *Tally) Add(refit *community.Communities) {
	y.refits++
	var crosstab community.Crosstab
	ours, theirs := y.found.Cursor(), refit.On(y.found.Names()).Cursor()
	for t, votes := range y.votes {
		our, their := ours.Step(t), theirs.Step(t)
		crosstab.Count(our, their)
		counterparts := map[int32]int32{}
		for _, cell := range crosstab.Cells {
			row, col := crosstab.Rows[cell.Row], crosstab.Cols[cell.Col]
			// A refit that lumps all nodes together has not found a group just because that is the largest.
			lumps := len(crosstab.Cols) == 1 && float64(cell.Count) < nearlyAll*float64(col.Size)
			if 2*cell.Count > max(row.Size, col.Size) && !lumps {
				counterparts[row.Label] = col.Label
			}
		}
		first := 0 // of the refit's memberships that are not of an earlier node
		for i, node := range our.Nodes {
			for first < len(their.Nodes) && their.Nodes[first] < node {
				first++
			}
			counterpart, matched := counterparts[our.Labels[i]]
			for k := first; matched && k < len(their.Nodes) && their.Nodes[k] == node; k++ {
				if their.Labels[k] == counterpart {
					votes[i]++
				}
			}
		}
	}
}
