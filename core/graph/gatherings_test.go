package graph_test

import (
	"context"
	"testing"

	"github.com/theseus-bench/theseus/core/graph"
)

func TestGatheringsStayTrueToTheEdges(t *testing.T) {
	names, _ := graph.NewNames([]string{"a", "b", "c", "d"})
	g, err := graph.FromGatherings(names, [][]graph.Gathering{
		{{Members: []int32{0, 1, 2}, Weight: 0.5}, {Members: []int32{0, 1}, Weight: 1}},
		nil,
		{{Members: []int32{1, 2, 3}, Weight: 2}},
	}, nil)
	if err != nil {
		t.Fatal(err)
	}
	if got := g.Cursor().Edges(0); len(got) != 3 || got[0].Weight != 1.5 {
		t.Errorf("step 0 has the edges %v, want three, of which a-b weighs 1.5", got)
	}
	ctx := context.Background()
	merged, _ := g.Aggregate(ctx, 2)
	undirected, _ := g.Undirected(ctx)
	for name, kept := range map[string]*graph.Graph{
		"slice": g.Slice(1, 3), "pick": g.Pick([]int{2, 0}), "aggregate": merged, "undirected": undirected,
	} {
		steps := make([][]graph.Gathering, kept.Len())
		for step := range steps {
			steps[step] = kept.Gatherings(step)
		}
		if again, err := graph.FromGatherings(names, steps, nil); err != nil || !kept.HasGatherings() || !again.Equal(kept) {
			t.Errorf("%s: the gatherings do not make the edges (%v)", name, err)
		}
	}
	filtered, _ := g.Filter(ctx, graph.Plain, func(_ int, e graph.Edge) bool { return e.U > 0 })
	noisy, _ := g.WithNoise(0.5, 1)
	if filtered.HasGatherings() || noisy.HasGatherings() {
		t.Error("a graph whose single edges changed still has gatherings")
	}
	if _, err := g.Slice(0, 1).WithGatherings([][]graph.Gathering{{{Members: []int32{1, 1}, Weight: 1}}}); err == nil {
		t.Error("a member listed twice was accepted")
	}
}
