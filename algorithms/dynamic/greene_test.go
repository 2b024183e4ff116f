package dynamic_test

import (
	"context"
	"reflect"
	"testing"

	"github.com/theseus-bench/theseus/algorithms/dynamic"
	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/generate/greene"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/work"
	"github.com/theseus-bench/theseus/eval/score"
)

func TestGreeneKeepsTheLabelsOfHiddenCommunities(t *testing.T) {
	o := greene.Defaults(greene.Intermittent)
	o.Nodes, o.Steps, o.Switch = 400, 6, 0.05
	g, truth, err := greene.Generate(t.Context(), o)
	if err != nil {
		t.Fatal(err)
	}
	lami := func(death int) float64 {
		found, err := dynamic.Greene(t.Context(), g, dynamic.Louvain(1), death, dynamic.Defaults())
		if err != nil {
			t.Fatal(err)
		}
		value, err := score.LAMI(t.Context(), truth, found)
		if err != nil {
			t.Fatal(err)
		}
		return value
	}
	if patient, hasty := lami(0), lami(1); patient < 0.99 || hasty >= patient {
		t.Errorf("LAMI is %v if nothing dies and %v if one missed step kills", patient, hasty)
	}
	one, _ := dynamic.Greene(work.WithJobs(t.Context(), 1), g, nil, 3, dynamic.Defaults())
	many, _ := dynamic.Greene(work.WithJobs(t.Context(), 4), g, nil, 3, dynamic.Defaults())
	if !one.Equal(many) {
		t.Error("the result depends on the number of jobs")
	}
	if _, err := dynamic.Greene(t.Context(), g, nil, -1, dynamic.Defaults()); err == nil {
		t.Error("a negative death age was accepted")
	}
}

func TestAggregatedSeesTheUnionSoFar(t *testing.T) {
	edge := func(u, v int32, weight float64) graph.Edge { return graph.Edge{U: u, V: v, Weight: weight} }
	builder := graph.NewBuilder(graph.Numbered(4))
	for _, err := range []error{
		builder.Add([]graph.Edge{edge(0, 1, 1)}, []int32{3}), builder.Add([]graph.Edge{edge(0, 1, 2), edge(1, 2, 1)}, nil), builder.Add(nil, nil),
	} {
		if err != nil {
			t.Fatal(err)
		}
	}
	for keepAbsent, want := range map[bool][]int32{false: {0, 1, 2}, true: {0, 1, 2, 3}} {
		var seen [][]graph.Edge
		whole := func(_ context.Context, s *graph.Snapshot, _ uint64) (*community.Step, error) {
			var edges []graph.Edge
			for e := range s.Edges() {
				edges = append(edges, e)
			}
			seen = append(seen, edges)
			return &community.Step{Nodes: s.Nodes, Labels: make([]int32, s.NumNodes())}, nil
		}
		found, err := dynamic.Aggregated(work.WithJobs(t.Context(), 1), builder.Graph(), whole, keepAbsent, dynamic.Defaults())
		if err != nil {
			t.Fatal(err)
		}
		union := []graph.Edge{edge(0, 1, 3), edge(1, 2, 1)}
		if !reflect.DeepEqual(seen, [][]graph.Edge{{edge(0, 1, 1)}, union, union}) {
			t.Errorf("the static method saw %v", seen)
		}
		if got := found.Step(1).Nodes; !reflect.DeepEqual(got, want) {
			t.Errorf("keepAbsent %v: nodes %v, want %v", keepAbsent, got, want)
		}
	}
}
