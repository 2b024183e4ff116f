package granell

import (
	"math/rand/v2"

	"github.com/theseus-bench/theseus/core/disjoint"
	"github.com/theseus-bench/theseus/core/generate/internal/draw"
	"github.com/theseus-bench/theseus/core/graph"
)

// A pair is two successive blocks, whose phase is phase/phases of a period.
type pair struct {
	Options
	block         int32 // the first of the two
	phase, phases int
}

// bounds returns the pair's first node, that of its second block, and its end.
func (p pair) bounds() (first, middle, end int32) {
	n := int32(p.Size)
	return p.block * n, (p.block + 1) * n, (p.block + 2) * n
}

// wave is the triangle wave x of equation 2, which rises from 0 to 1 and falls back in each
// period. It is read at the fraction t/Period + phase/phases + quarters/4 of a period.
// Adding those over a common denominator, in integers, keeps it exactly periodic and symmetric.
func (p pair) wave(t, quarters int) float64 {
	period, phases := int64(p.Period), int64(p.phases)
	whole := 4 * phases * period
	at := (4*phases*(int64(t)%period) + 4*int64(p.phase)*period + int64(quarters)*phases*period) % whole
	return float64(2*min(at, whole-at)) / float64(whole)
}

func fill(labels []int32, label int32) {
	for i := range labels {
		labels[i] = label
	}
}

// appendRow links u to each node in [from, to) with probability p, in time
// proportional to the edges made.
func appendRow(edges []graph.Edge, random *rand.Rand, p float64, u, from, to int32) []graph.Edge {
	if p == 0 {
		return edges
	}
	skipped := draw.NewGeometric(p)
	v := float64(from) - 1
	for {
		v += 1 + skipped.Failures(random)
		if v >= float64(to) {
			return edges
		}
		edges = append(edges, graph.Edge{U: u, V: int32(v), Weight: 1})
	}
}

// drawWithin returns a random graph on the nodes in [from, to), ordered, with U < V.
func drawWithin(random *rand.Rand, p float64, from, to int32) (edges []graph.Edge) {
	for u := from; u < to; u++ {
		edges = appendRow(edges, random, p, u, u+1, to)
	}
	return edges
}

// staysConnected reports whether, as nodes join in the order of their rank, the
// graph is connected at every size from smallest to largest.
func staysConnected(edges []graph.Edge, rank func(node int32) int32, smallest, largest int32) bool {
	earlier := make([][]int32, largest) // by rank: the neighbours that join before it
	for _, e := range edges {
		u, v := rank(e.U), rank(e.V)
		earlier[max(u, v)] = append(earlier[max(u, v)], min(u, v))
	}
	sets, components := disjoint.New(int(largest)), 0
	for node := range largest {
		components++
		for _, neighbour := range earlier[node] {
			if sets.Unite(node, neighbour) {
				components--
			}
		}
		if node+1 >= smallest && components > 1 {
			return false
		}
	}
	return true
}
