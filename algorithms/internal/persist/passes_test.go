package persist

import (
	"math"
	"slices"
	"testing"

	"github.com/theseus-bench/theseus/core/graph"
)

// cliqueEdges links every two nodes that have the same letter.
func cliqueEdges(letters string) (edges []graph.Edge) {
	for v := range len(letters) {
		for u := range v {
			if letters[u] == letters[v] {
				edges = append(edges, graph.Edge{U: int32(u), V: int32(v), Weight: 1})
			}
		}
	}
	return edges
}

func graphOfSteps(t *testing.T, nodes int, steps ...[]graph.Edge) *graph.Graph {
	t.Helper()
	builder := graph.NewBuilder(graph.Numbered(nodes))
	for _, edges := range steps {
		if err := builder.Add(slices.Clone(edges), nil); err != nil {
			t.Fatal(err)
		}
	}
	return builder.Graph()
}

// spelling gives each label a letter, in order of appearance.
func spelling(labels []int32) string {
	var seen []int32
	var letters []byte
	for _, label := range labels {
		if !slices.Contains(seen, label) {
			seen = append(seen, label)
		}
		letters = append(letters, 'a'+byte(slices.Index(seen, label)))
	}
	return string(letters)
}

// The forward pass runs no Louvain on an odd epoch of one step, so a split there is found one epoch late.
func TestTheBackwardPassBringsASplitToTheEpochBefore(t *testing.T) {
	planted := []string{
		"aaaaaaaaaaaabbbbbbbbbbbbcccccccccccc",
		"aaaaaabbbbbbccccccccccccdddddddddddd",
		"aaaaaabbbbbbccccccddddddeeeeeeeeeeee",
	}
	g := graphOfSteps(t, len(planted[0]), cliqueEdges(planted[0]), cliqueEdges(planted[1]), cliqueEdges(planted[2]))
	epochs, err := pool(t.Context(), g)
	if err != nil || len(epochs) != len(planted) {
		t.Fatalf("got %d epochs, %v; want one for each step", len(epochs), err)
	}
	if err := partition(t.Context(), epochs, 1); err != nil {
		t.Fatal(err)
	}
	for k, e := range epochs {
		if spelling(e.community) != planted[k] {
			t.Errorf("epoch %d has %s, want %s", k, spelling(e.community), planted[k])
		}
	}
}

func TestANodeThatLeansAwayForOneStepKeepsItsLabel(t *testing.T) {
	const planted = "aaaaaaaabbbbbbbb"
	usual := cliqueEdges(planted)
	// Node 0 keeps four of its seven neighbours, and gains five in the other community.
	leaning := slices.DeleteFunc(slices.Clone(usual), func(e graph.Edge) bool { return e.U == 0 && e.V > 4 })
	for v := int32(8); v < 13; v++ {
		leaning = append(leaning, graph.Edge{U: 0, V: v, Weight: 1})
	}
	found, err := Detect(t.Context(), graphOfSteps(t, len(planted), usual, usual, leaning, usual, usual), 1)
	if err != nil {
		t.Fatal(err)
	}
	for step := range found.Len() {
		got := spelling(found.Step(step).Labels)
		if got != planted {
			t.Errorf("step %d has %s, want %s", step, got, planted)
		}
	}
}

func TestCompressionBoundsHeavyEdges(t *testing.T) {
	// The weights are 1/4, 1/4 and 5/2 times their mean, and x becomes 2x/(1+x).
	got := compressWeights(nil, []graph.Edge{{V: 1, Weight: 10}, {V: 2, Weight: 10}, {V: 3, Weight: 100}})
	for i, want := range []float64{0.4, 0.4, 10.0 / 7} {
		if math.Abs(got[i].Weight-want) > 1e-12 {
			t.Errorf("edge %d has the weight %v, want %v", i, got[i].Weight, want)
		}
	}
}
