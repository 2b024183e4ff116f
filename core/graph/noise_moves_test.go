package graph_test

import (
	"slices"
	"testing"

	"github.com/theseus-bench/theseus/core/graph"
)

func TestNoiseDiffersAtEachStepAndMovesWeightsWithTheirEdges(t *testing.T) {
	const nodes, steps = 40, 5
	var path []graph.Edge
	var want []float64
	for u := range int32(nodes - 1) {
		weight := float64(u) + 2
		path, want = append(path, graph.Edge{U: u, V: u + 1, Weight: weight}), append(want, weight)
	}
	builder := graph.NewBuilder(graph.Numbered(nodes))
	for range steps {
		if err := builder.Add(slices.Clone(path), nil); err != nil {
			t.Fatal(err)
		}
	}
	noisy, err := builder.Graph().WithNoise(0.25, 1)
	if err != nil {
		t.Fatal(err)
	}
	for step := range steps {
		var weights []float64
		for edge := range noisy.Snapshot(step).Edges() {
			weights = append(weights, edge.Weight)
		}
		slices.Sort(weights)
		if !slices.Equal(weights, want) {
			t.Errorf("step %d has the weights %v, want %v", step, weights, want)
		}
		if step > 0 && noisy.Snapshot(step).Equal(noisy.Snapshot(step-1)) {
			t.Errorf("step %d has the noise of the step before", step)
		}
	}
}
