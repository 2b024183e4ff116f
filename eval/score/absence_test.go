package score_test

import (
	"math"
	"testing"

	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/eval/internal/fixture"
	"github.com/theseus-bench/theseus/eval/score"
)

// separateEdges returns a graph whose step t has the first counts[t] of the edges 0-1, 2-3, 4-5 and so on.
func separateEdges(counts ...int32) *graph.Graph {
	builder := graph.NewBuilder(graph.Numbered(64))
	for _, count := range counts {
		var edges []graph.Edge
		for i := range count {
			edges = append(edges, graph.Edge{U: 2 * i, V: 2*i + 1, Weight: 1})
		}
		fixture.Must(0, builder.Add(edges, nil))
	}
	return builder.Graph()
}

func TestModularityCountsUnlabelledNodesAsAlone(t *testing.T) {
	got, err := score.Modularity(t.Context(), separateEdges(2), spelled(t, "aa.."), 1)
	// One of two edges is inside a community, and the communities have the degrees 2, 1 and 1.
	const want = 1.0/2 - (4.0+1+1)/16
	checkSeries(t, got, err, want, want)
}

func TestLongitudinalScoresCountEachUnlabelledStepAsAlone(t *testing.T) {
	truth := spelled(t, "aaabbb", "aaabbb", "aaabbb")
	unlabelled := spelled(t, "aa.bbb", "aa.bbb", "aa.bbb")
	alone := spelled(t, "aaxbbb", "aaybbb", "aazbbb")
	got, want := fixture.Must(score.LAMI(t.Context(), truth, unlabelled)), fixture.Must(score.LAMI(t.Context(), truth, alone))
	if !(math.Abs(got-want) < 1e-12) {
		t.Errorf("LAMI is %v, but %v with a new label for each missing one", got, want)
	}
}

func TestMultisliceModularityDoesNotCoupleAcrossAnAbsence(t *testing.T) {
	const omega = 0.5
	got, err := score.MultisliceModularity(t.Context(), separateEdges(2, 1, 2), spelled(t, "aabb", "aa..", "ccbb"), omega, 1)
	// The steps have 2, 1 and 2 edges, and Q = 1/2, 0 and 1/2. Only nodes 0 and 1 are
	// coupled, twice each, and they keep their label the first time.
	const want = (2*0.5 + 2*0.5 + omega*2) / (5 + omega*4)
	if err != nil || !(math.Abs(got-want) < 1e-12) {
		t.Errorf("got %v, %v; want %v", got, err, want)
	}
}
