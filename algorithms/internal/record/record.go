// Package record lays out the edges of all steps of a plain graph, both in order of time and pair by
// pair, for the methods that weigh evidence: the verdict, the block model and the story. It also
// measures the ways in which the edges are not independent contacts.
package record

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/theseus-bench/theseus/algorithms/internal/kernel"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/work"
)

const (
	// unitQuantile picks the weight that counts as one contact. The very smallest weight
	// would let one outlier set the scale.
	unitQuantile = 0.1
	// maxRatio bounds a weight, in those units, above and below, so that sums stay finite.
	maxRatio = 1e9
	// lastingSurvival is the share of the edges that must outlast a step for edges to count as
	// lasting. Records of face-to-face contacts stay under two thirds.
	lastingSurvival = 0.7
	// SampleSize is how many edges or pairs are looked at to estimate a mean or a quantile.
	SampleSize = 4000
)

// A Record is immutable, and safe for concurrent use.
type Record struct {
	Graph     *graph.Graph
	Edges     []Edge  // in order of step, and then of ends
	StepStart []int32 // step t has Edges[StepStart[t]:StepStart[t+1]]
	Weighted  bool    // whether the weights differ

	byPair    []int32 // indices of edges, in order of pair and then of step
	pairStart []int32 // pair p has byPair[pairStart[p]:pairStart[p+1]]
	survival  float64
}

// An Edge joins U to a higher V at one step.
type Edge struct {
	U, V   int32
	Weight float32 // in units of a light edge
	Pair   int32   // the same number for the same ends
}

// Read collects the edges of a plain graph.
func Read(ctx context.Context, g *graph.Graph) (*Record, error) {
	cursor, total := g.Cursor(), 0
	for t := range g.Len() {
		_, edges := cursor.Size(t)
		total += edges
		if err := work.Edges.Check(ctx, float64(total)); err != nil {
			return nil, fmt.Errorf("the first %d steps together: %w", t+1, err)
		}
	}
	r := &Record{Graph: g, Edges: make([]Edge, 0, total), StepStart: make([]int32, g.Len()+1)}
	unit := unitWeight(g, total)
	for t := range g.Len() {
		for _, e := range cursor.Edges(t) {
			weight := float32(min(max(e.Weight/unit, 1/maxRatio), maxRatio))
			r.Edges = append(r.Edges, Edge{U: e.U, V: e.V, Weight: weight})
			r.Weighted = r.Weighted || weight != 1
		}
		r.StepStart[t+1] = int32(len(r.Edges))
		if err := ctx.Err(); err != nil {
			return nil, err
		}
	}
	r.groupByPair()
	return r, ctx.Err()
}

// Keep returns the record of the edges for whose index keep is true.
func (r *Record) Keep(keep func(edge int32) bool) *Record {
	kept := &Record{Graph: r.Graph, StepStart: make([]int32, len(r.StepStart)), Weighted: r.Weighted}
	for t := range r.Steps() {
		for i := r.StepStart[t]; i < r.StepStart[t+1]; i++ {
			if keep(i) {
				kept.Edges = append(kept.Edges, r.Edges[i])
			}
		}
		kept.StepStart[t+1] = int32(len(kept.Edges))
	}
	kept.groupByPair()
	return kept
}

// unitWeight returns the weight that counts as one contact.
func unitWeight(g *graph.Graph, edges int) float64 {
	var weights []float64
	cursor, stride, next := g.Cursor(), edges/SampleSize+1, 0
	for t := range g.Len() {
		step := cursor.Edges(t)
		for ; next < len(step); next += stride {
			weights = append(weights, step[next].Weight)
		}
		next -= len(step)
	}
	if len(weights) == 0 {
		return 1
	}
	slices.Sort(weights)
	return weights[int(math.Floor(unitQuantile*float64(len(weights))))]
}

// groupByPair sorts the edges by their second end and then, stably, by their first.
func (r *Record) groupByPair() {
	order := CountingSort(kernel.Identity(len(r.Edges)), r.Nodes(), func(i int32) int32 { return r.Edges[i].V })
	r.byPair = CountingSort(order, r.Nodes(), func(i int32) int32 { return r.Edges[i].U })
	stepOf := order // no longer needed for the order
	for t := range int32(r.Steps()) {
		for i := r.StepStart[t]; i < r.StepStart[t+1]; i++ {
			stepOf[i] = t
		}
	}
	survivors, last := 0, int32(0)
	for at, i := range r.byPair {
		e := &r.Edges[i]
		if at == 0 || e.U != r.Edges[last].U || e.V != r.Edges[last].V {
			r.pairStart = append(r.pairStart, int32(at))
		} else if stepOf[i] == stepOf[last]+1 {
			survivors++
		}
		e.Pair, last = int32(len(r.pairStart)-1), i
	}
	r.pairStart = append(r.pairStart, int32(len(r.byPair)))
	r.survival = float64(survivors) / float64(max(r.StepStart[max(r.Steps()-1, 0)], 1))
}

// CountingSort returns the items in order of their keys, which are below a bound. It is stable.
func CountingSort[T any](items []T, bound int, key func(item T) int32) []T {
	next := make([]int32, bound+1)
	for _, item := range items {
		next[key(item)+1]++
	}
	Accumulate(next)
	sorted := make([]T, len(items))
	for _, item := range items {
		k := key(item)
		sorted[next[k]] = item
		next[k]++
	}
	return sorted
}

// Accumulate turns counts into running totals.
func Accumulate(counts []int32) {
	for i := 1; i < len(counts); i++ {
		counts[i] += counts[i-1]
	}
}

// Lasting reports whether edges mostly last from one step to the next.
func (r *Record) Lasting() bool { return r.survival >= lastingSurvival }

// Nodes returns a bound on the numbers of the nodes.
func (r *Record) Nodes() int { return r.Graph.Names().Len() }

// Steps returns the number of steps.
func (r *Record) Steps() int { return len(r.StepStart) - 1 }

// Pairs returns the number of pairs that ever meet.
func (r *Record) Pairs() int { return len(r.pairStart) - 1 }

// EdgesOfPair returns indices of edges, in order of step.
func (r *Record) EdgesOfPair(pair int) []int32 {
	return r.byPair[r.pairStart[pair]:r.pairStart[pair+1]]
}

// Ends returns the nodes of a pair.
func (r *Record) Ends(pair int) (u, v int32) {
	e := r.Edges[r.byPair[r.pairStart[pair]]]
	return e.U, e.V
}

// find returns the index of a pair's edge at a step, if it has one.
func (r *Record) find(step int, u, v int32) (int32, bool) {
	first := r.StepStart[step]
	at, found := slices.BinarySearchFunc(r.Edges[first:r.StepStart[step+1]], Edge{U: min(u, v), V: max(u, v)},
		func(a, b Edge) int {
			if a.U != b.U {
				return int(a.U - b.U)
			}
			return int(a.V - b.V)
		})
	return first + int32(at), found
}
