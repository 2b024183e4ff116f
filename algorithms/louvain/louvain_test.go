package louvain_test

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/theseus-bench/theseus/algorithms/louvain"
	"github.com/theseus-bench/theseus/core/generate/lfr"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/work"
)

func snapshot(nodes int, edges []graph.Edge) *graph.Snapshot {
	builder := graph.NewBuilder(graph.Numbered(nodes))
	all := make([]int32, nodes)
	for i := range all {
		all[i] = int32(i)
	}
	if err := builder.Add(edges, all); err != nil {
		panic(err)
	}
	return builder.Graph().Snapshot(0)
}

func ExampleLouvain() {
	var edges []graph.Edge
	for _, pair := range [][2]int32{{0, 1}, {1, 2}, {0, 2}, {2, 3}, {3, 4}, {4, 5}, {3, 5}} {
		edges = append(edges, graph.Edge{U: pair[0], V: pair[1], Weight: 1})
	}
	labels, _ := louvain.Louvain(context.Background(), snapshot(6, edges), louvain.Options{})
	fmt.Println(labels)
	// Output: [0 0 0 1 1 1]
}

type method = func(context.Context, *graph.Snapshot, louvain.Options) ([]int32, error)

func TestTiedWeightsEnd(t *testing.T) {
	for _, partition := range []method{louvain.Louvain, louvain.Leiden} {
		for _, weight := range []float64{0.1, 1.0 / 3, 5e-324, 1e308} {
			for _, nodes := range []int{0, 1, 100, 1000} {
				var ring []graph.Edge
				for u := 0; u < nodes && nodes > 2; u++ {
					ring = append(ring, graph.Edge{U: int32(u), V: int32((u + 1) % nodes), Weight: weight})
				}
				labels, err := partition(t.Context(), snapshot(nodes, ring), louvain.Options{})
				if err != nil || len(labels) != nodes {
					t.Fatalf("%d labels for %d nodes: %v", len(labels), nodes, err)
				}
				// The best partition of a ring has √n arcs.
				if arcs := int(slices.Max(append(labels, 0))) + 1; nodes > 2 && (arcs*arcs < nodes/3 || arcs*arcs > 3*nodes) {
					t.Errorf("a ring of %d nodes and weight %v has %d communities", nodes, weight, arcs)
				}
			}
		}
	}
}

func TestLeidenCommunitiesAreConnected(t *testing.T) {
	for seed := range uint64(300) {
		random := rand.New(rand.NewPCG(seed, 0))
		const nodes = 80
		edges, start := make([]graph.Edge, 100), make([]int32, nodes)
		for i := range edges {
			u := random.Int32N(nodes - 1)
			edges[i], start[u] = graph.Edge{U: u, V: u + 1 + random.Int32N(nodes-1-u), Weight: 0.1 + random.Float64()}, random.Int32N(3)
		}
		labels, _ := louvain.Leiden(t.Context(), snapshot(nodes, edges), louvain.Options{Seed: seed, Start: start})
		component := make([]int, nodes)
		for v := range component {
			component[v] = v
		}
		for range nodes {
			for _, e := range edges {
				if lower := min(component[e.U], component[e.V]); labels[e.U] == labels[e.V] {
					component[e.U], component[e.V] = lower, lower
				}
			}
		}
		for v, label := range labels {
			if component[v] != slices.Index(labels, label) {
				t.Fatalf("seed %d: community %d is in pieces", seed, label)
			}
		}
	}
}

func TestLargeGraphsGiveOnePartitionOnAnyCores(t *testing.T) {
	o := lfr.Defaults()
	o.Nodes = 70000
	g, _, err := lfr.Generate(t.Context(), o)
	if err != nil {
		t.Fatal(err)
	}
	for _, partition := range []method{louvain.Louvain, louvain.Leiden} {
		alone, _ := partition(work.WithJobs(t.Context(), 1), g.Snapshot(0), louvain.Options{})
		together, _ := partition(work.WithJobs(t.Context(), 5), g.Snapshot(0), louvain.Options{})
		if !slices.Equal(alone, together) {
			t.Error("the partition depends on the number of cores")
		}
	}
}

func TestTheZeroSnapshotIsEmpty(t *testing.T) {
	if labels, err := louvain.Louvain(t.Context(), new(graph.Snapshot), louvain.Options{}); err != nil || len(labels) != 0 {
		t.Errorf("got %v and %v", labels, err)
	}
}
