package graph

import (
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/theseus-bench/theseus/core/internal/history"
	"github.com/theseus-bench/theseus/core/work"
)

type noise struct {
	fraction float64
	seed     uint64
	kind     Kind // Directed if each direction of a pair is a place of its own
}

// WithNoise returns the graph in which, at each step and for that step only,
// ⌊fraction × edges⌋ random edges have moved to random free pairs (or as many as
// there are free pairs). The moves are a function of the seed and the step, and
// take no memory. They replace any earlier noise.
func (g *Graph) WithNoise(fraction float64, seed uint64) (*Graph, error) {
	if !(fraction >= 0 && fraction <= 1) {
		return nil, fmt.Errorf("noise is %v, want a number from 0 to 1", fraction)
	}
	if err := g.kind.Within(Signed | Directed); err != nil {
		return nil, fmt.Errorf("noise: %w", err)
	}
	noisy := *g
	noisy.noise = noise{fraction, seed, g.kind & Directed}
	if fraction > 0 {
		noisy.gatherings = nil
	}
	return &noisy, nil
}

// A rewirer is a cursor's workspace for noise.
type rewirer struct {
	source  rand.PCG
	taken   []bool
	removed []int
	added   history.Set
	changes history.Set
	buffers [2]history.Set // the previous step's result must stay valid
	turn    int
}

func (r *rewirer) rewire(n noise, step int, edges history.Set, nodes []uint64) history.Set {
	m := len(edges.Keys)
	pairs := len(nodes) * (len(nodes) - 1)
	if !n.kind.ordered() {
		pairs /= 2
	}
	free := pairs - m
	moves := min(int(float64(n.fraction*float64(m))+1e-9), free)
	if moves <= 0 {
		return edges
	}
	r.source.Seed(work.Seed(n.seed, uint64(step)), n.seed)
	random := rand.New(&r.source)
	r.chooseEdges(random, m, moves)
	if free < m+2*moves {
		r.listFreePairs(random, n.kind, edges.Keys, nodes, moves)
	} else {
		r.drawFreePairs(random, n.kind, edges.Keys, nodes, moves)
	}
	r.changes.Reset()
	for i, from := range r.removed {
		r.changes.Append(edges.Keys[from], 0)
		r.changes.Append(r.added.Keys[i], edges.Weight(from))
	}
	r.changes.Sort()
	r.turn ^= 1
	r.buffers[r.turn].Apply(edges, r.changes)
	return r.buffers[r.turn]
}

// chooseEdges is Floyd's sampling without replacement.
func (r *rewirer) chooseEdges(random *rand.Rand, edges, count int) {
	if len(r.taken) < edges {
		r.taken = make([]bool, edges+edges/4)
	}
	r.removed = r.removed[:0]
	for last := edges - count; last < edges; last++ {
		i := random.IntN(last + 1)
		if r.taken[i] {
			i = last
		}
		r.taken[i] = true
		r.removed = append(r.removed, i)
	}
	for _, i := range r.removed {
		r.taken[i] = false
	}
}

// drawFreePairs suits sparse graphs, where most draws succeed.
func (r *rewirer) drawFreePairs(random *rand.Rand, kind Kind, edges, nodes []uint64, count int) {
	for r.added.Reset(); len(r.added.Keys) < count; r.added.KeepLast() {
		for len(r.added.Keys) < count {
			u, v := int32(nodes[random.IntN(len(nodes))]), int32(nodes[random.IntN(len(nodes))])
			if _, linked := slices.BinarySearch(edges, kind.key(u, v)); u != v && !linked {
				r.added.Keys = append(r.added.Keys, kind.key(u, v))
			}
		}
	}
}

// listFreePairs suits dense graphs, where listing costs no more than the edges.
func (r *rewirer) listFreePairs(random *rand.Rand, kind Kind, edges, nodes []uint64, count int) {
	pairs := r.added.Keys[:0]
	for i, u := range nodes {
		targets := nodes[i+1:]
		if kind.ordered() {
			targets = nodes
		}
		for _, v := range targets {
			if key := u<<32 | v; len(edges) > 0 && edges[0] == key {
				edges = edges[1:]
			} else if u != v {
				pairs = append(pairs, key)
			}
		}
	}
	for i := range count {
		j := i + random.IntN(len(pairs)-i)
		pairs[i], pairs[j] = pairs[j], pairs[i]
	}
	r.added.Keys = pairs[:count]
}
