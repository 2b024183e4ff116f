// Package flow models a random walk on a graph, and measures by the map equation of
// Rosvall, Axelsson and Bergstrom (2009) how briefly a partition describes that walk.
// The steps of a dynamic graph are the layers of De Domenico et al. (2015).
package flow

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/theseus-bench/theseus/core/graph"
)

// Options say how the walker moves between steps. Start from Defaults.
type Options struct {
	// RelaxRate is the chance that the walker may follow an edge of another step.
	RelaxRate float64
	// RelaxLimit is how many steps away that edge may be. A negative number means any.
	RelaxLimit int
	// Neighbourhood prefers the steps at which the node has similar neighbours, as in
	// Aslak, Rosvall and Lehmann (2018). Otherwise steps count by the node's strength.
	Neighbourhood bool
}

// Defaults returns the usual relax rate, and a limit of one step. Without a limit,
// time and memory grow with the square of the number of steps.
func Defaults() Options { return Options{RelaxRate: 0.15, RelaxLimit: 1} }

// A Network holds the flow of the walk. It has a state for each node present at each
// step, in order of step and then of node. Its fields are for reading only.
type Network struct {
	Nodes       []int32   // the node of each state
	Flow        []float64 // the share of its time that the walker spends in each state
	Enter, Exit []float64 // the flow from and to the other states
	Offsets     []int32   // state i is linked to Neighbors[Offsets[i]:Offsets[i+1]]
	Neighbors   []int32   // every link is in two rows
	Between     []float64 // parallel to Neighbors: the flow in both directions together
}

// Of returns the flow on all steps of a plain or directed graph. A graph of one step
// has the flow of OfSnapshot.
func Of(ctx context.Context, g *graph.Graph, o Options) (*Network, error) {
	if !(o.RelaxRate >= 0 && o.RelaxRate <= 1) {
		return nil, fmt.Errorf("the relax rate is %v, want a number from 0 to 1", o.RelaxRate)
	}
	if o.Neighbourhood && o.RelaxRate == 1 {
		return nil, errors.New("coupling by neighbourhood needs a relax rate below 1")
	}
	if err := g.Kind().Within(graph.Directed); err != nil {
		return nil, err
	}
	if g.Len() == 1 {
		return OfSnapshot(ctx, g.Snapshot(0))
	}
	states, edges, cursor := 0, 0, g.Cursor()
	for t := range g.Len() {
		n, m := cursor.Size(t)
		states, edges = states+n, edges+m
		if err := checkSize(ctx, states+2*edges); err != nil {
			return nil, fmt.Errorf("the first %d steps together: %w", t+1, err)
		}
	}
	w := newWalk(states, edges)
	for t := range g.Len() {
		w.addStep(cursor.Snapshot(t), t)
		if err := ctx.Err(); err != nil {
			return nil, err
		}
	}
	w.normalise()
	if err := w.couple(ctx, g.Names().Len(), o); err != nil {
		return nil, err
	}
	rates, err := w.departureRates(ctx)
	if err != nil {
		return nil, err
	}
	return w.network(ctx, rates)
}

// OfSnapshot returns the flow on one plain or directed step.
func OfSnapshot(ctx context.Context, s *graph.Snapshot) (*Network, error) {
	if err := s.Kind().Within(graph.Directed); err != nil {
		return nil, err
	}
	w := newWalk(s.NumNodes(), s.NumEdges())
	w.addStep(s, 0)
	w.normalise()
	for state := range w.nodes {
		w.couplings = append(w.couplings, coupling{from: int32(state), via: int32(state), factor: 1})
	}
	if !s.Kind().Has(graph.Directed) {
		// Without directions, each edge carries flow in proportion to its weight.
		return w.network(ctx, slices.Repeat([]float64{1}, len(w.nodes)))
	}
	rates, err := w.departureRates(ctx)
	if err != nil {
		return nil, err
	}
	return w.network(ctx, rates)
}

// Codelength returns the two-level map equation, in bits for each move of the walker.
// modules has a number for each state, from 0 up to below the number of states.
func (n *Network) Codelength(modules []int32) float64 {
	type totals struct{ enter, exit, flow float64 }
	sums := make([]totals, len(modules))
	// The states of one node in one module share a code word, so their flows are pooled.
	var pooled []float64
	poolOf := map[[2]int32]int{}
	for state, module := range modules {
		inside := 0.0
		for i := n.Offsets[state]; i < n.Offsets[state+1]; i++ {
			if modules[n.Neighbors[i]] == module {
				inside += n.Between[i] / 2
			}
		}
		sums[module].enter += n.Enter[state] - inside
		sums[module].exit += n.Exit[state] - inside
		sums[module].flow += n.Flow[state]

		key := [2]int32{n.Nodes[state], module}
		if _, known := poolOf[key]; !known {
			poolOf[key], pooled = len(pooled), append(pooled, 0)
		}
		pooled[poolOf[key]] += n.Flow[state]
	}
	// L = plogp(Σ enter) + Σ over modules of (plogp(exit+flow) − plogp(enter) − plogp(exit)) − Σ plogp(pool).
	length, entering := 0.0, 0.0
	for _, m := range sums {
		entering += m.enter
		length += plogp(m.exit+m.flow) - plogp(m.enter) - plogp(m.exit)
	}
	for _, p := range pooled {
		length -= plogp(p)
	}
	return length + plogp(entering)
}

// plogp returns p·log₂p. Rounding can leave an empty sum just below 0, which counts as 0.
func plogp(p float64) float64 {
	if p <= 0 {
		return 0
	}
	return p * math.Log(p) * math.Log2E
}
