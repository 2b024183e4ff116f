package compare

import (
	"slices"
	"testing"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/eval/score"
)

func drawBenchmark(t *testing.T, b Benchmark, seed uint64) (*graph.Graph, *community.Communities) {
	t.Helper()
	g, truth, err := b.Make(t.Context(), seed)
	if err != nil {
		t.Fatalf("%s, seed %d: %v", b.Name, seed, err)
	}
	return g, truth
}

// A benchmark on which ignoring all change scores well cannot tell dynamic methods apart.
func TestSuitesPunishAFrozenAnswer(t *testing.T) {
	const (
		seeds = 3
		// The truth itself scores 1.
		highestMeanScore = 0.8
	)
	for _, b := range slices.Concat(Suite("standard-2"), Suite("quick")) {
		if b.Null {
			continue
		}
		mean := 0.0
		for seed := range uint64(seeds) {
			_, truth := drawBenchmark(t, b, seed)
			frozen := truth.Pick(make([]int, truth.Len()))
			value, err := score.LAMI(t.Context(), truth, frozen)
			if b.Overlap {
				value, err = score.LONMI(t.Context(), truth, frozen, score.ONMILFK)
			}
			if err != nil {
				t.Fatalf("%s: %v", b.Name, err)
			}
			mean += value / seeds
		}
		t.Logf("%s: %.2f", b.Name, mean)
		if mean > highestMeanScore {
			t.Errorf("%s: the communities of step 0, kept for all time, score %.2f", b.Name, mean)
		}
	}
}

func TestSuitesDescribeTheirBenchmarks(t *testing.T) {
	const mostEdges = 40_000
	for _, b := range slices.Concat(Suite("standard-2"), Suite("quick")) {
		g, truth := drawBenchmark(t, b, 1)
		edges, overlap, oneGroup := 0, false, true
		for step := range g.Len() {
			edges += g.Snapshot(step).NumEdges()
			_, shared := truth.Step(step).Overlap()
			overlap = overlap || shared
			oneGroup = oneGroup && len(truth.Step(step).Groups()) == 1
		}
		t.Logf("%s: %d nodes, %d steps, %d edges", b.Name, len(g.Nodes()), g.Len(), edges)
		if overlap != b.Overlap || oneGroup != b.Null || edges > mostEdges != (b.Name == "large") {
			t.Errorf("%s: overlap is %v, null is %v, and there are %d edges", b.Name, overlap, oneGroup, edges)
		}
	}
}
