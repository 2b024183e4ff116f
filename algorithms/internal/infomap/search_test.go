package infomap

import (
	"context"
	"errors"
	"math"
	"slices"
	"testing"

	"github.com/theseus-bench/theseus/core/flow"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/work"
)

// planted returns the flow on a random graph with groups of the given size. The seed
// also chooses the kind of graph and the coupling.
func planted(t *testing.T, seed uint64, nodes, steps, size int, inside, between float64) *flow.Network {
	t.Helper()
	random, kind := work.Rand(seed), []graph.Kind{graph.Plain, graph.Directed}[seed%2]
	builder := graph.NewBuilderOf(graph.Numbered(nodes), kind)
	for range steps {
		var edges []graph.Edge
		for u := range nodes {
			for v := range nodes {
				chance := between
				if u/size == v/size {
					chance = inside
				}
				if u != v && random.Float64() < chance {
					edges = append(edges, graph.Edge{U: int32(u), V: int32(v), Weight: 0.5 + random.Float64()})
				}
			}
		}
		if err := builder.Add(edges, nil); err != nil {
			t.Fatal(err)
		}
	}
	o := flow.Defaults()
	o.Neighbourhood = seed%4 >= 2
	n, err := flow.Of(t.Context(), builder.Graph(), o)
	if err != nil {
		t.Fatal(err)
	}
	return n
}

func TestGainsAddUpToTheCodelength(t *testing.T) {
	for seed := range uint64(24) {
		n := planted(t, seed, 40, []int{1, 4, 40}[seed%3], 8, 0.3, 0.01)
		var starts [][]int32
		if seed >= 12 {
			starts = [][]int32{nil}
			for _, node := range n.Nodes {
				starts[0] = append(starts[0], node/7)
			}
		}
		modules, summed, err := Search(t.Context(), n, starts, 1, seed)
		if err != nil || slices.Max(modules) == 0 {
			t.Fatalf("seed %d: found one module, with error %v", seed, err)
		}
		if recomputed := n.Codelength(modules); !(math.Abs(summed-recomputed) < 1e-9) {
			t.Errorf("seed %d: the gains give %v, the partition %v", seed, summed, recomputed)
		}
	}
}

// bruteForce returns the least codelength of the partitions that extend modules[:state].
func bruteForce(n *flow.Network, modules []int32, state int, used int32) float64 {
	if state == len(modules) {
		return n.Codelength(modules)
	}
	least := math.Inf(1)
	for module := range used + 1 {
		modules[state] = module
		least = min(least, bruteForce(n, modules, state+1, max(used, module+1)))
	}
	return least
}

func TestTinyGraphsReachTheOptimum(t *testing.T) {
	for seed := range uint64(40) {
		steps := 1 + int(seed/20)
		n := planted(t, seed, 8/steps, steps, 4/steps, 0.6, 0.12)
		_, got, err := Search(t.Context(), n, nil, 10, seed)
		want := bruteForce(n, make([]int32, len(n.Nodes)), 0, 0)
		if err != nil || !(math.Abs(got-want) < 1e-9) {
			t.Errorf("seed %d: codelength %v (error %v), want %v", seed, got, err, want)
		}
	}
}

func TestDenseRandomGraphIsOneModule(t *testing.T) {
	for seed := range uint64(8) {
		n := planted(t, seed, 60, 1+5*int(seed/4), 1, 0, 0.15)
		modules, _, err := Search(t.Context(), n, nil, 1, seed)
		if err != nil || slices.Max(modules) != 0 {
			t.Errorf("seed %d: modules %v, error %v", seed, modules, err)
		}
	}
}

func TestSearchStopsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, _, err := Search(ctx, planted(t, 0, 40, 4, 8, 0.3, 0.01), nil, 1, 0)
	if !errors.Is(err, context.Canceled) {
		t.Errorf("error %v, want cancellation", err)
	}
}

func TestSearchNeverEndsAboveItsStart(t *testing.T) {
	for seed := range uint64(8) {
		n := planted(t, seed, 60, 2, 6, 0.3, 0.012)
		start, want, _ := Search(t.Context(), n, nil, 10, seed)
		if _, got, err := Search(t.Context(), n, [][]int32{start}, 1, seed+100); err != nil || got > want+1e-9 {
			t.Errorf("seed %d: from %v bits it reached %v, with error %v", seed, want, got, err)
		}
	}
}
