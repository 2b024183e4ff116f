package kernel

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/theseus-bench/theseus/core/graph"
)

// randomNetwork has layers that repel, as steps do in multislice modularity.
func randomNetwork(random *rand.Rand, layers int) *Network {
	nodes := 2 + random.IntN(25)
	var edges []graph.Edge
	for u := range int32(nodes) {
		for v := range u {
			if random.Float64() < 0.2 {
				edges = append(edges, graph.Edge{U: u, V: v, Weight: 0.1 + random.Float64()})
			}
		}
	}
	n := new(Network)
	n.Link(nodes, edges, []float64{0.5, 1, 4}[random.IntN(3)])
	for range layers {
		n.Prices = append(n.Prices, random.Float64()/4)
	}
	n.MassOffsets = []int32{0}
	for range nodes {
		for layer := range int32(layers) {
			if random.IntN(2) == 0 {
				n.Masses = append(n.Masses, Mass{layer, random.Float64()})
			}
		}
		n.MassOffsets = append(n.MassOffsets, int32(len(n.Masses)))
	}
	return n
}

// denseQuality is the objective, pair by pair.
func denseQuality(n *Network, labels []int32) float64 {
	quality := 0.0
	for u := range int32(n.Len()) {
		for v := range int32(n.Len()) {
			if labels[u] != labels[v] {
				continue
			}
			if i := slices.Index(n.Neighbors[n.Offsets[u]:n.Offsets[u+1]], v); i >= 0 {
				quality += n.Weight(n.Offsets[u]+int32(i)) / 2
			}
			quality -= n.Penalty * n.Degree[u] * n.Degree[v] / 2
			for _, a := range n.massesOf(u) {
				for _, b := range n.massesOf(v) {
					if a.Layer == b.Layer {
						quality -= n.Prices[a.Layer] * a.Amount * b.Amount / 2
					}
				}
			}
		}
	}
	return quality
}

func TestEveryMoveIsTheBestByBruteForce(t *testing.T) {
	for seed := range uint64(60) {
		random := rand.New(rand.NewPCG(seed, 0))
		n := randomNetwork(random, int(seed%4))
		labels := make([]int32, n.Len())
		for v := range labels {
			labels[v] = random.Int32N(int32(n.Len()+1) / 2)
		}
		var s Solver
		s.prepare(n, labels)
		for range 30 {
			v, best := random.Int32N(int32(n.Len())), math.Inf(-1)
			trial := slices.Clone(labels)
			for c := range int32(n.Len() + 1) {
				trial[v] = c
				best = max(best, denseQuality(n, trial))
			}
			s.moveNode(n, labels, v)
			if got := denseQuality(n, labels); math.Abs(got-best) > 1e-8 || math.Abs(got-n.Quality(labels)) > 1e-9 {
				t.Fatalf("seed %d: the move reaches %v (Quality says %v), and the best one %v", seed, got, n.Quality(labels), best)
			}
		}
	}
}

func TestNoTwoCommunitiesGainByMerging(t *testing.T) {
	for seed := range uint64(100) {
		n := randomNetwork(rand.New(rand.NewPCG(seed, 1)), int(seed%4))
		var s Solver
		labels, _ := s.optimise(t.Context(), n, nil, seed%3 == 0)
		quality := denseQuality(n, labels)
		for a := range slices.Max(labels) + 1 {
			for b := range a {
				merged := slices.Clone(labels)
				for v := range merged {
					if merged[v] == a {
						merged[v] = b
					}
				}
				if denseQuality(n, merged) > quality+1e-8 {
					t.Fatalf("seed %d: communities %d and %d should have merged", seed, a, b)
				}
			}
		}
	}
}
