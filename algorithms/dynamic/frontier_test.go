package dynamic_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/theseus-bench/theseus/algorithms/dynamic"
	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/work"
)

// Frontier labels exactly the nodes present, from nothing and from its own result. It may
// refuse only weights that grow by hundreds of orders of magnitude.
func TestFrontierAtTheExtremes(t *testing.T) {
	finished := 0
	for seed := range uint64(300) {
		random := work.Rand(seed)
		g := oddGraph(t, random)
		o := dynamic.Options{Resolution: oneOf(random, 1, oneOf(random, magnitudes...)), Seed: seed}
		var start *community.Communities
		for range min(2, g.Len()) {
			found, err := dynamic.Frontier(t.Context(), g, start, o)
			if err != nil && strings.Contains(err.Error(), "too large to be summed") {
				break
			}
			if err != nil {
				t.Fatalf("seed %d: %v", seed, err)
			}
			for step := range g.Len() {
				if got, want := found.Step(step).Nodes, g.Snapshot(step).Nodes; !slices.Equal(got, want) {
					t.Errorf("seed %d, step %d: labelled %v, want %v", seed, step, got, want)
				}
			}
			start = found
			finished++
		}
	}
	if finished < 450 {
		t.Errorf("only %d runs finished", finished)
	}
}
