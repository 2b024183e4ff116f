package dynamic

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/theseus-bench/theseus/core/graph"
)

// redrawnGroups has four groups whose members change now and then, absent nodes, a few
// empty steps, and enough copies for several of the optimiser's windows.
func redrawnGroups(t *testing.T, seed uint64, inside, weight float64) *graph.Graph {
	t.Helper()
	const nodes, groups, between = 60, 4, 0.05
	random, builder := rand.New(rand.NewPCG(seed, 0)), graph.NewBuilder(graph.Numbered(nodes))
	group := make([]int, nodes)
	for u := range group {
		group[u] = u % groups
	}
	for step := range 3 * manySteps {
		group[random.IntN(nodes)] = random.IntN(groups)
		absent := random.Int32N(nodes)
		var edges []graph.Edge
		for u := range int32(nodes) {
			for v := range u {
				density := between
				if group[u] == group[v] {
					density = inside
				}
				if step%50 != 49 && u != absent && v != absent && random.Float64() < density {
					edges = append(edges, graph.Edge{U: u, V: v, Weight: weight})
				}
			}
		}
		if err := builder.Add(edges, nil); err != nil {
			t.Fatal(err)
		}
	}
	return builder.Graph()
}

func TestTheStartFromStepsEndsAsHighAsThatFromSingletons(t *testing.T) {
	for seed, test := range []struct{ inside, weight, omega float64 }{
		{0.8, 1, 0.5}, {0.3, 1, 0.5}, {0.05, 1, 0.5}, {0.5, 1, 0.01}, {0.5, 1e300, 0.25e300}, {0.5, 1e-300, 0.25e-300},
	} {
		g := redrawnGroups(t, uint64(seed), test.inside, test.weight)
		steps := newStepSolver(g, Defaults())
		network, err := multisliceAndSteps(t.Context(), g, test.omega, Defaults(), steps)
		if err != nil || len(steps.labels) != network.Len() {
			t.Fatalf("%+v: %d labels, error %v", test, len(steps.labels), err)
		}
		qualityFrom := func(stepLabels []int32) float64 {
			search := newMultisliceSearch(network, stepsOfCopies(g), Defaults())
			search.stepLabels = stepLabels
			labels, err := search.underWeakCoupling(t.Context())
			if err != nil {
				t.Fatal(err)
			}
			return network.Quality(labels)
		}
		fromSteps, fromSingletons := qualityFrom(steps.labels), qualityFrom(nil)
		if math.IsNaN(fromSteps) || fromSteps < 0.995*fromSingletons {
			t.Errorf("%+v: %v from the steps, and %v from singletons", test, fromSteps, fromSingletons)
		}
	}
}

func TestWithoutTiesNoStepStartsFromTheOneBefore(t *testing.T) {
	g := redrawnGroups(t, 1, 0.5, 1)
	steps := newStepSolver(g, Defaults())
	_, err := multisliceAndSteps(t.Context(), g, 0, Defaults(), steps)
	if err != nil || len(steps.labels) != 0 {
		t.Errorf("%d labels were carried from step to step, error %v", len(steps.labels), err)
	}
}
