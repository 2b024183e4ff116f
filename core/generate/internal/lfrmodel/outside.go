package lfrmodel

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/theseus-bench/theseus/core/graph"
)

const (
	// matchingRounds is how often the unmatched stubs are shuffled and paired before splicing begins.
	matchingRounds = 20
	// One splice tries at most spliceTries edges, and at most spliceTriesPerEdge for each that there is.
	spliceTries        = 100
	spliceTriesPerEdge = 4
	// stubPollMask makes wireOutside look at the context once in 16,384 stubs.
	stubPollMask = 1<<14 - 1
)

// wireOutside matches the outside stubs at random, again and again for those
// that make no valid edge, and splices the last ones into edges already placed.
func (w *Wirer) wireOutside(ctx context.Context, random *rand.Rand) error {
	w.linked.reset(len(w.outside), func(node int) int32 { return w.outside[node] })
	stubs := make([]int32, 0, len(w.linked.items))
	for node, count := range w.outside {
		for range count {
			stubs = append(stubs, int32(node))
		}
	}
	for round := 0; round <= matchingRounds && len(stubs) > 1; round++ {
		shuffle(random, stubs)
		left := stubs[:0]
		for i := 0; i+1 < len(stubs); i += 2 {
			if i&stubPollMask == 0 && ctx.Err() != nil {
				return ctx.Err()
			}
			u, v := stubs[i], stubs[i+1]
			if w.mayLink(u, v) {
				w.edges = append(w.edges, w.link(u, v))
			} else if round < matchingRounds || !w.splice(random, u, v) {
				left = append(left, u, v)
			}
		}
		if len(stubs)%2 == 1 {
			left = append(left, stubs[len(stubs)-1]) // it had no partner in this round
		}
		stubs = left
	}
	return nil
}

// splice replaces a random outside edge a-b by u-a and v-b, which uses up the stubs of
// u and v and changes no other degree. It reports whether it found such an edge.
func (w *Wirer) splice(random *rand.Rand, u, v int32) bool {
	placed := w.edges[w.insideEdges:]
	for range min(spliceTries, spliceTriesPerEdge*len(placed)) {
		e := &placed[random.IntN(len(placed))]
		a, b := e.U, e.V
		if random.IntN(2) == 0 {
			a, b = b, a
		}
		if w.mayLink(u, a) && w.mayLink(v, b) {
			w.linked.remove(a, b)
			w.linked.remove(b, a)
			*e = w.link(u, a)
			w.edges = append(w.edges, w.link(v, b))
			return true
		}
	}
	return false
}

// mayLink reports whether two nodes share no community and no edge.
func (w *Wirer) mayLink(u, v int32) bool {
	for _, group := range w.memberOf.of(u) {
		if slices.Contains(w.memberOf.of(v), group) {
			return false
		}
	}
	// Search the shorter list of neighbours.
	if w.linked.count(u) > w.linked.count(v) {
		u, v = v, u
	}
	return !slices.Contains(w.linked.of(u), v)
}

func (w *Wirer) link(u, v int32) graph.Edge {
	w.linked.add(u, v)
	w.linked.add(v, u)
	return graph.Edge{U: u, V: v, Weight: 1}
}
