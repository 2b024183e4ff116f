package dynamic_test

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/theseus-bench/theseus/algorithms/dynamic"
	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/work"
)

func oneOf[T any](random *rand.Rand, values ...T) T { return values[random.IntN(len(values))] }

var magnitudes = []float64{
	math.SmallestNonzeroFloat64, 1e-300, 1e-99, 1e-17, 0.1, 1.0 / 3, 1, 1, 1, 1e17, 1e99, 1e300, math.MaxFloat64,
}

// oddGraph has empty, repeated and unrelated steps, and weights of up to three magnitudes.
func oddGraph(t *testing.T, random *rand.Rand) *graph.Graph {
	t.Helper()
	nodes := oneOf[int32](random, 0, 1, 2, 3, 6, 12, 30)
	weights := []float64{oneOf(random, magnitudes...), oneOf(random, magnitudes...), oneOf(random, magnitudes...)}[:1+random.IntN(3)]
	builder := graph.NewBuilder(graph.Numbered(int(nodes)))
	var edges []graph.Edge
	var present []int32
	for range random.IntN(8) {
		if random.IntN(3) > 0 {
			edges, present = nil, nil
			density := oneOf(random, 0, 0.05, 0.2, 0.5, 1)
			for u := range nodes {
				for v := range u {
					if random.Float64() < density {
						edges = append(edges, graph.Edge{U: u, V: v, Weight: oneOf(random, weights...)})
					}
				}
				if random.IntN(4) == 0 {
					present = append(present, u)
				}
			}
		}
		if err := builder.Add(edges, present); err != nil {
			t.Fatal(err)
		}
	}
	return builder.Graph()
}

func TestDetectorsAtTheExtremes(t *testing.T) {
	type found = *community.Communities
	for seed := range uint64(300) {
		random := work.Rand(seed)
		g, size := oddGraph(t, random), oneOf(random, magnitudes...)
		share := oneOf(random, 0, math.SmallestNonzeroFloat64, 1e-99, 1e-17, 0.5, 0.9, 1-1e-16, 1)
		o := dynamic.Options{
			Resolution: oneOf(random, 1, oneOf(random, magnitudes...)), Threshold: oneOf(random, 0, 0.3, 1), Seed: seed,
		}
		for name, detect := range map[string]func(context.Context) (found, error){
			"NoSmoothing": func(ctx context.Context) (found, error) {
				return dynamic.NoSmoothing(ctx, g, dynamic.Leiden(o.Resolution), o)
			},
			"ImplicitGlobal": func(ctx context.Context) (found, error) { return dynamic.ImplicitGlobal(ctx, g, o) },
			"DynaMo":         func(ctx context.Context) (found, error) { return dynamic.DynaMo(ctx, g, seed%2 == 0, o) },
			"SmoothedGraph":  func(ctx context.Context) (found, error) { return dynamic.SmoothedGraph(ctx, g, share, o) },
			"Transversal":    func(ctx context.Context) (found, error) { return dynamic.Transversal(ctx, g, size, o) },
			"LabelSmoothing": func(ctx context.Context) (found, error) { return dynamic.LabelSmoothing(ctx, g, nil, o) },
			"AlphaGMA":       func(ctx context.Context) (found, error) { return dynamic.AlphaGMA(ctx, g, min(share, 0.99), o) },
			"NeGMA":          func(ctx context.Context) (found, error) { return dynamic.NeGMA(ctx, g, share, o) },
			"Greene": func(ctx context.Context) (found, error) {
				return dynamic.Greene(ctx, g, dynamic.Louvain(o.Resolution), 2, o)
			},
			"Aggregated": func(ctx context.Context) (found, error) {
				return dynamic.Aggregated(ctx, g, dynamic.Louvain(o.Resolution), false, o)
			},
			"Bayes":      func(ctx context.Context) (found, error) { return dynamic.Bayes(ctx, g, o) },
			"Auto":       func(ctx context.Context) (found, error) { return dynamic.Auto(ctx, g, o) },
			"Persistent": func(ctx context.Context) (found, error) { return dynamic.Persistent(ctx, g, o) },
		} {
			one, err := detect(work.WithJobs(t.Context(), 1))
			if err != nil {
				t.Fatalf("%s, seed %d: %v", name, seed, err)
			}
			if several, err := detect(work.WithJobs(t.Context(), 3)); err != nil || !one.Equal(several) {
				t.Errorf("%s, seed %d: three jobs give another result (%v)", name, seed, err)
			}
			for step := range g.Len() {
				if got, want := one.Step(step).Nodes, g.Snapshot(step).Nodes; !slices.Equal(got, want) {
					t.Errorf("%s, seed %d, step %d: labelled %v, want %v", name, seed, step, got, want)
				}
			}
		}
	}
}
