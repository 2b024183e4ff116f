package gonumgraph

import (
	"math"
	"testing"

	gonum "gonum.org/v1/gonum/graph"
	"gonum.org/v1/gonum/graph/simple"

	"github.com/theseus-bench/theseus/core/graph"
)

func arcs(weights map[[2]int64]float64) *simple.WeightedDirectedGraph {
	g := simple.NewWeightedDirectedGraph(0, 0)
	for ends, weight := range weights {
		g.SetWeightedEdge(simple.WeightedEdge{F: simple.Node(ends[0]), T: simple.Node(ends[1]), W: weight})
	}
	return g
}

func TestDirectionSignsAndLoneNodesSurvive(t *testing.T) {
	weights := map[[2]int64]float64{{0, 1}: 2, {1, 0}: 3, {2, 1}: -1}
	in := arcs(weights)
	in.AddNode(simple.Node(3))
	g, err := From(t.Context(), in)
	if err != nil {
		t.Fatal(err)
	}
	out := Directed(g.Snapshot(0))
	if g.Kind() != graph.Directed|graph.Signed || out.Nodes().Len() != 4 || out.Edges().Len() != 3 {
		t.Fatalf("got a %v graph of %d nodes and %d edges", g.Kind(), out.Nodes().Len(), out.Edges().Len())
	}
	for ends, want := range weights {
		if got, _ := out.Weight(ends[0], ends[1]); got != want {
			t.Errorf("%v weighs %v, want %v", ends, got, want)
		}
	}
	folded, err := From(t.Context(), Undirected(g.Snapshot(0)))
	if err != nil {
		t.Fatal(err)
	}
	if got, _ := Directed(folded.Snapshot(0)).Weight(1, 0); got != 5 || folded.Kind() != graph.Signed {
		t.Errorf("the folded edge weighs %v in a %v graph, want 5 in a signed one", got, folded.Kind())
	}
}

func TestRefusals(t *testing.T) {
	for name, steps := range map[string][]gonum.Graph{
		"no steps":     nil,
		"nil":          {nil},
		"mixed":        {simple.NewDirectedGraph(), simple.NewUndirectedGraph()},
		"not a number": {arcs(map[[2]int64]float64{{-5, 1 << 40}: math.NaN()})},
	} {
		if _, err := From(t.Context(), steps...); err == nil {
			t.Errorf("%s: no error", name)
		}
	}
}
