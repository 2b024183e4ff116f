package blockmodel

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
	// maxContacts bounds the contacts of one edge, so that sums of them stay finite.
	maxContacts = 1e9
	// lastingSurvival is the share of the edges that must outlast a step for edges to count as
	// lasting. Records of face-to-face contacts stay under two thirds.
	lastingSurvival = 0.7
	// sampleSize is how many edges or pairs are looked at to estimate a mean or a quantile.
	sampleSize = 4000
)

// A History holds the edges of all steps, both in order of time and pair by pair.
// It is immutable, and safe for concurrent use.
type History struct {
	graph     *graph.Graph
	edges     []edge  // in order of step
	stepStart []int32 // step t has edges[stepStart[t]:stepStart[t+1]]
	byPair    []int32 // indices of edges, in order of pair and then of step
	pairStart []int32 // pair p has byPair[pairStart[p]:pairStart[p+1]]
	contacts  float64 // of all edges
	lasting   bool
	weighted  bool // whether any edge stands for more than one contact
}

type edge struct {
	u, v     int32
	contacts float32 // its weight in units of a light edge, and at least 1
}

// Read collects the edges of a plain graph.
func Read(ctx context.Context, g *graph.Graph) (*History, error) {
	cursor, total := g.Cursor(), 0
	for t := range g.Len() {
		_, edges := cursor.Size(t)
		total += edges
		if err := work.Edges.Check(ctx, float64(total)); err != nil {
			return nil, fmt.Errorf("the first %d steps together: %w", t+1, err)
		}
	}
	h := &History{graph: g, edges: make([]edge, 0, total), stepStart: make([]int32, g.Len()+1)}
	unit := unitWeight(g, total)
	for t := range g.Len() {
		for _, e := range cursor.Edges(t) {
			contacts := min(max(e.Weight/unit, 1), maxContacts)
			h.edges = append(h.edges, edge{e.U, e.V, float32(contacts)})
			h.contacts += contacts
			h.weighted = h.weighted || contacts > 1
		}
		h.stepStart[t+1] = int32(len(h.edges))
		if err := ctx.Err(); err != nil {
			return nil, err
		}
	}
	h.groupByPair()
	h.lasting = h.survival() >= lastingSurvival
	return h, ctx.Err()
}

// unitWeight returns the weight that counts as one contact.
func unitWeight(g *graph.Graph, edges int) float64 {
	var weights []float64
	cursor, stride, next := g.Cursor(), edges/sampleSize+1, 0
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
func (h *History) groupByPair() {
	order := countingSort(kernel.Identity(len(h.edges)), h.nodes(), func(i int32) int32 { return h.edges[i].v })
	h.byPair = countingSort(order, h.nodes(), func(i int32) int32 { return h.edges[i].u })
	var last edge
	for at, i := range h.byPair {
		e := h.edges[i]
		if at == 0 || e.u != last.u || e.v != last.v {
			h.pairStart = append(h.pairStart, int32(at))
		}
		last = e
	}
	h.pairStart = append(h.pairStart, int32(len(h.byPair)))
}

// countingSort returns the items in order of their keys, which are below a bound. It is stable.
func countingSort(items []int32, bound int, key func(item int32) int32) []int32 {
	next := make([]int32, bound+1)
	for _, item := range items {
		next[key(item)+1]++
	}
	accumulate(next)
	sorted := make([]int32, len(items))
	for _, item := range items {
		k := key(item)
		sorted[next[k]] = item
		next[k]++
	}
	return sorted
}

// accumulate turns counts into running totals.
func accumulate(counts []int32) {
	for i := 1; i < len(counts); i++ {
		counts[i] += counts[i-1]
	}
}

// Lasting reports whether edges mostly last from one step to the next.
func (h *History) Lasting() bool { return h.lasting }

// survival returns the share of the edges that are still there at the next step, or 0 if there is none.
func (h *History) survival() float64 {
	stepOf := make([]int32, len(h.edges))
	for t := range int32(h.graph.Len()) {
		for i := h.stepStart[t]; i < h.stepStart[t+1]; i++ {
			stepOf[i] = t
		}
	}
	survivors := 0
	for pair := range h.pairs() {
		edges := h.edgesOfPair(pair)
		for i := 1; i < len(edges); i++ {
			if stepOf[edges[i]] == stepOf[edges[i-1]]+1 {
				survivors++
			}
		}
	}
	return float64(survivors) / float64(max(h.stepStart[max(h.graph.Len()-1, 0)], 1))
}

func (h *History) nodes() int { return h.graph.Names().Len() }

func (h *History) pairs() int { return len(h.pairStart) - 1 }

// edgesOfPair returns indices of edges, in order of step.
func (h *History) edgesOfPair(pair int) []int32 {
	return h.byPair[h.pairStart[pair]:h.pairStart[pair+1]]
}

func (h *History) contactsOfPair(pair int) float64 {
	total := 0.0
	for _, i := range h.edgesOfPair(pair) {
		total += float64(h.edges[i].contacts)
	}
	return total
}
