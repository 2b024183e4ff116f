package flow

import (
	"context"
	"math"
	"slices"

	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/work"
)

const (
	// teleportation is the chance that the walker jumps. Jumps shape the flow, but
	// are not encoded.
	teleportation = 0.15
	// The power iteration ends when a round moves less than tolerance of the flow. The
	// error shrinks by 1 − teleportation a round or faster, so maxRounds is ample.
	tolerance = 1e-12
	maxRounds = 400
	// weightRange bounds the ratio of two weights, so that their products stay finite.
	weightRange = 1e100
	// pollEvery is how many couplings are handled between two looks at the context.
	pollEvery = 1 << 12
)

// A walk holds the edges that leave each state within its step, and the couplings
// between states. The arcs between steps are their product, and are not stored.
type walk struct {
	nodes, steps     []int32 // of each state
	linked           []bool  // whether the state has an edge, in either direction
	offsets, targets []int32
	weights          []float64 // parallel to targets, in units of the heaviest edge
	heaviest         float64
	strength         []float64 // the weight that leaves each state within its step
	couplings        []coupling
}

// A coupling gives the state from an arc along each edge of the state via, which is
// the same node at the same or another step. The arc has factor times the edge's weight.
type coupling struct {
	from, via int32
	factor    float64
}

func checkSize(ctx context.Context, size int) error { return work.Edges.Check(ctx, float64(size)) }

func newWalk(states, edges int) *walk {
	return &walk{
		offsets: make([]int32, 1, states+1),
		targets: make([]int32, 0, 2*edges),
		weights: make([]float64, 0, 2*edges),
	}
}

// addStep appends the states of a step. Each state's targets are in order of node.
func (w *walk) addStep(s *graph.Snapshot, t int) {
	first, directed := int32(len(w.nodes)), s.Kind().Has(graph.Directed)
	var arcs []graph.Edge
	if directed {
		arcs = slices.Collect(s.Edges())
	}
	for row, node := range s.Nodes {
		for ; len(arcs) > 0 && arcs[0].U == node; arcs = arcs[1:] {
			target, _ := s.Position(arcs[0].V)
			w.targets, w.weights = append(w.targets, first+target), append(w.weights, arcs[0].Weight)
		}
		for i := s.Offsets[row]; !directed && i < s.Offsets[row+1]; i++ {
			w.targets, w.weights = append(w.targets, first+s.Neighbors[i]), append(w.weights, s.Weight(i))
		}
		w.nodes, w.steps = append(w.nodes, node), append(w.steps, int32(t))
		w.linked = append(w.linked, s.Offsets[row] < s.Offsets[row+1])
		w.offsets = append(w.offsets, int32(len(w.targets)))
	}
}

func (w *walk) edges(state int32) (targets []int32, weights []float64) {
	from, to := w.offsets[state], w.offsets[state+1]
	return w.targets[from:to], w.weights[from:to]
}

// normalise divides the weights by the heaviest, and adds up the strengths.
func (w *walk) normalise() {
	for _, weight := range w.weights {
		w.heaviest = max(w.heaviest, weight)
	}
	w.strength = make([]float64, len(w.nodes))
	for state := range w.strength {
		_, weights := w.edges(int32(state))
		for i := range weights {
			weights[i] = max(weights[i]/w.heaviest, 1/weightRange)
			w.strength[state] += weights[i]
		}
	}
}

// departureRates finds the walk's PageRank by power iteration, with jumps that land on
// a state in proportion to the weight that leaves it. It returns each state's rank
// divided by that weight: the flow on each unit of weight of its arcs.
func (w *walk) departureRates(ctx context.Context) ([]float64, error) {
	states := len(w.nodes)
	leaving, total := make([]float64, states), 0.0
	for _, c := range w.couplings {
		leaving[c.from] += c.factor * w.strength[c.via]
		total += c.factor * w.strength[c.via]
	}
	rates := make([]float64, states)
	if total == 0 {
		return rates, nil
	}
	rank, next, carried := make([]float64, states), make([]float64, states), make([]float64, states)
	for state := range rank {
		rank[state] = leaving[state] / total
	}
	for round, change := 0, 1.0; ; round++ {
		stranded := 0.0 // the rank of the states with no way out, all of which jumps
		for state, weight := range leaving {
			if weight > 0 {
				rates[state] = rank[state] / weight
			} else {
				stranded += rank[state]
			}
		}
		if change < tolerance || round == maxRounds || ctx.Err() != nil {
			return rates, ctx.Err()
		}
		clear(carried)
		for _, c := range w.couplings {
			carried[c.via] += (1 - teleportation) * rates[c.from] * c.factor
		}
		jumping := (teleportation + (1-teleportation)*stranded) / total
		for state := range next {
			next[state] = jumping * leaving[state]
		}
		for state, rate := range carried {
			targets, weights := w.edges(int32(state))
			for i, target := range targets {
				next[target] += rate * weights[i]
			}
		}
		change = 0
		for state := range next {
			change += math.Abs(next[state] - rank[state])
		}
		rank, next = next, rank
	}
}

// network spells out the arcs, with flows that add up to 1.
func (w *walk) network(ctx context.Context, rates []float64) (*Network, error) {
	states := len(w.nodes)
	n := &Network{Nodes: w.nodes, Enter: make([]float64, states), Exit: make([]float64, states)}
	n.Offsets = make([]int32, states+1)
	total := 0.0
	for _, c := range w.couplings {
		total += rates[c.from] * c.factor * w.strength[c.via]
		targets, _ := w.edges(c.via)
		n.Offsets[c.from+1] += int32(len(targets))
		for _, target := range targets {
			n.Offsets[target+1]++
		}
	}
	for state := range states {
		n.Offsets[state+1] += n.Offsets[state]
	}
	n.Neighbors, n.Between = make([]int32, n.Offsets[states]), make([]float64, n.Offsets[states])
	free := slices.Clone(n.Offsets)
	for k, c := range w.couplings {
		if k%pollEvery == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		targets, weights := w.edges(c.via)
		rate := rates[c.from] * c.factor / total
		for i, target := range targets {
			flow := rate * weights[i]
			n.Exit[c.from] += flow
			n.Enter[target] += flow
			n.Neighbors[free[c.from]], n.Between[free[c.from]] = target, flow
			free[c.from]++
			n.Neighbors[free[target]], n.Between[free[target]] = c.from, flow
			free[target]++
		}
	}
	// Jumps are not encoded, so a state's flow is what its arcs bring in.
	n.Flow = n.Enter
	n.mergeOppositeArcs()
	return n, nil
}

// mergeOppositeArcs adds up, in place, the entries of a row that have the same neighbour.
func (n *Network) mergeOppositeArcs() {
	position := slices.Repeat([]int32{-1}, len(n.Nodes))
	kept := int32(0)
	for state := range n.Nodes {
		from, to, start := n.Offsets[state], n.Offsets[state+1], kept
		n.Offsets[state] = start
		for i := from; i < to; i++ {
			neighbor := n.Neighbors[i]
			if position[neighbor] >= start {
				n.Between[position[neighbor]] += n.Between[i]
				continue
			}
			position[neighbor] = kept
			n.Neighbors[kept], n.Between[kept] = neighbor, n.Between[i]
			kept++
		}
	}
	n.Offsets[len(n.Nodes)] = kept
	n.Neighbors, n.Between = n.Neighbors[:kept], n.Between[:kept]
}
