package bazzi

import (
	"math/rand/v2"

	"github.com/theseus-bench/theseus/core/generate/internal/draw"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/internal/history"
)

// A pair is a graph.PairKey.
type pair = uint64

func edgeOf(p pair) graph.Edge {
	u, v := graph.PairEnds(p)
	return graph.Edge{U: u, V: v, Weight: 1}
}

func distinct(pairs []pair) []pair {
	set := history.Set{Keys: pairs}
	set.KeepLast()
	return set.Keys
}

// maxRedraws bounds the rounds in which loops and repeats are drawn again.
const maxRedraws = 100

// place links some nodes with the given share of their expected degrees. The ends of
// each edge are drawn in proportion to degree.
func place(random *rand.Rand, nodes []int32, degrees []float64, share float64) []pair {
	if len(nodes) < 2 {
		return nil
	}
	weights := make([]float64, len(nodes))
	for i, node := range nodes {
		weights[i] = degrees[node]
	}
	ends := draw.NewWeighted(weights)
	// The number of ends is Poisson, and an edge takes two.
	wanted := (draw.Poisson(random, share*ends.Total()) + 1) / 2
	var pairs []pair
	if wanted > len(nodes)*(len(nodes)-1)/2 { // too dense to draw: decide on each pair
		for i, u := range nodes {
			for _, v := range nodes[i+1:] {
				if random.Float64() < share*degrees[u]*degrees[v]/ends.Total() {
					pairs = append(pairs, graph.PairKey(u, v))
				}
			}
		}
		return pairs
	}
	for round := 0; round < maxRedraws && len(pairs) < wanted; round++ {
		for range wanted - len(pairs) {
			u, v := nodes[ends.Index(random)], nodes[ends.Index(random)]
			if u != v {
				pairs = append(pairs, graph.PairKey(u, v))
			}
		}
		pairs = distinct(pairs)
	}
	return pairs
}
