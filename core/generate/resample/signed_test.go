package resample

import (
	"slices"
	"testing"

	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/work"
)

// factions returns two camps, even and odd nodes, whose edges are positive inside and negative between.
func factions(t *testing.T, density float64) *graph.Graph {
	const nodes = 60
	random := work.Rand(1)
	var edges []graph.Edge
	for u := range int32(nodes) {
		for v := u + 1; v < nodes; v++ {
			if random.Float64() < density {
				edges = append(edges, graph.Edge{U: u, V: v, Weight: float64(1 - 2*((u+v)%2))})
			}
		}
	}
	builder := graph.NewBuilderOf(graph.Numbered(nodes), graph.Signed)
	for range 3 {
		if err := builder.Add(slices.Clone(edges), nil); err != nil {
			t.Fatal(err)
		}
	}
	return builder.Graph()
}

func TestShuffleKeepsSignsAndDestroysFactions(t *testing.T) {
	for _, density := range []float64{0.2, 0.7, 1} {
		g := factions(t, density)
		null, err := Shuffle(t.Context(), g, 1)
		if err != nil || null.Kind() != graph.Signed {
			t.Fatalf("density %v: the error is %v, or the kind has changed", density, err)
		}
		for step := range g.Len() {
			before, after := g.Cursor().Edges(step), null.Cursor().Edges(step)
			if !slices.Equal(sortedWeights(before), sortedWeights(after)) {
				t.Errorf("density %v: the weights differ at step %d", density, step)
			}
			agreeing := 0
			for _, e := range after {
				if (e.Weight > 0) == (e.U%2 == e.V%2) {
					agreeing++
				}
			}
			share := float64(agreeing) / float64(len(after))
			if share < 0.4 || share > 0.6 {
				t.Errorf("density %v, step %d: %.2f of the signs follow the camps, want about half", density, step, share)
			}
		}
	}
}

func sortedWeights(edges []graph.Edge) (weights []float64) {
	for _, e := range edges {
		weights = append(weights, e.Weight)
	}
	slices.Sort(weights)
	return weights
}

// Two timelines with the same steps would collide at every one of them, so they must never share a pair.
func TestShuffleLeavesADenseFrozenGraphFrozen(t *testing.T) {
	for _, density := range []float64{0.5, 0.8, 0.95} {
		g := factions(t, density)
		null, err := Shuffle(t.Context(), g, 1)
		if err != nil {
			t.Fatal(err)
		}
		degrees := func(g *graph.Graph) []int32 { return g.Snapshot(0).Offsets }
		if !slices.Equal(degrees(null), degrees(g)) {
			t.Errorf("density %v: the degrees differ", density)
		}
		for step := 1; step < g.Len(); step++ {
			if !null.Snapshot(step).Equal(null.Snapshot(0)) {
				t.Errorf("density %v: step %d differs from the first", density, step)
			}
		}
	}
}
