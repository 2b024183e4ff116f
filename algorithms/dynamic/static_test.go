package dynamic_test

import (
	"context"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/theseus-bench/theseus/algorithms/dynamic"
	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/work"
)

// walkingEdge links t and t+1 at step t.
func walkingEdge(t *testing.T, steps int32) *graph.Graph {
	t.Helper()
	builder := graph.NewBuilder(graph.Numbered(int(steps) + 1))
	for u := range steps {
		if err := builder.Add([]graph.Edge{{U: u, V: u + 1, Weight: 1}}, nil); err != nil {
			t.Fatal(err)
		}
	}
	return builder.Graph()
}

func always(step *community.Step) dynamic.Static {
	return func(context.Context, *graph.Snapshot, uint64) (*community.Step, error) { return step, nil }
}

func TestBadStaticResultsAreRefused(t *testing.T) {
	for want, step := range map[string]*community.Step{
		"no result":        nil,
		"2 nodes and 1":    {Nodes: []int32{0, 1}, Labels: []int32{0}},
		"node number 2":    {Nodes: []int32{0, 2}, Labels: []int32{0, 0}},
		"node number -1":   {Nodes: []int32{0, -1}, Labels: []int32{0, 0}},
		"label -1":         {Nodes: []int32{0, 1}, Labels: []int32{0, -1}},
		"label 2147483647": {Nodes: []int32{0, 1}, Labels: []int32{0, math.MaxInt32}},
	} {
		_, err := dynamic.NoSmoothing(t.Context(), walkingEdge(t, 2), always(step), dynamic.Defaults())
		if err == nil || !strings.Contains(err.Error(), want) || !strings.HasPrefix(err.Error(), "step 0") {
			t.Errorf("got %v, want %q at step 0", err, want)
		}
	}
}

func TestStaticResultsMayComeInAnyOrder(t *testing.T) {
	results := []*community.Step{{Nodes: []int32{1, 0}, Labels: []int32{4, 7}}, {Nodes: []int32{2, 1, 2}, Labels: []int32{0, 3, 0}}}
	static := func(_ context.Context, s *graph.Snapshot, _ uint64) (*community.Step, error) {
		return results[s.Nodes[0]], nil
	}
	found, err := dynamic.NoSmoothing(t.Context(), walkingEdge(t, 2), static, dynamic.Defaults())
	if err != nil {
		t.Fatal(err)
	}
	if got := slices.Concat(found.Step(0).Labels, found.Step(1).Labels); !slices.Equal(got, []int32{0, 1, 1, 2}) {
		t.Errorf("got labels %v, want node 1 to keep its own", got)
	}
}

// Step 0 ends last, so the other worker's cursor has moved on before step 1 is used.
func TestStaticLabelsMayShareTheSnapshot(t *testing.T) {
	reached := make(chan struct{})
	singletons := func(_ context.Context, s *graph.Snapshot, _ uint64) (*community.Step, error) {
		switch s.Nodes[0] {
		case 0:
			<-reached
		case 2:
			close(reached)
		}
		return &community.Step{Nodes: s.Nodes, Labels: s.Nodes}, nil
	}
	found, err := dynamic.Steps(work.WithJobs(t.Context(), 2), walkingEdge(t, 3), singletons, dynamic.Defaults())
	if err != nil {
		t.Fatal(err)
	}
	if got := found.Step(1).Labels; !slices.Equal(got, []int32{1, 2}) {
		t.Errorf("got labels %v, want [1 2]", got)
	}
}
