package graph_test

import (
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/theseus-bench/theseus/core/graph"
)

func oneStep(t *testing.T, names *graph.Names, kind graph.Kind, edges ...graph.Edge) *graph.Graph {
	t.Helper()
	builder := graph.NewBuilderOf(names, kind)
	if err := builder.Add(edges, nil); err != nil {
		t.Fatal(err)
	}
	return builder.Graph()
}

func wantEdges(t *testing.T, g *graph.Graph, err error, kind graph.Kind, want ...graph.Edge) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
	if got := slices.Collect(g.Snapshot(0).Edges()); !slices.Equal(got, want) || g.Kind() != kind {
		t.Errorf("got the %v graph %v, want the %v graph %v", g.Kind(), got, kind, want)
	}
}

func TestDirectionAndSignSurviveUntilConverted(t *testing.T) {
	both := graph.Directed | graph.Signed
	g := oneStep(t, graph.Numbered(4), both, edge(1, 0, 2), edge(0, 1, -2), edge(2, 1, 3), edge(3, 2, -1))
	wantEdges(t, g, nil, both, edge(0, 1, -2), edge(1, 0, 2), edge(2, 1, 3), edge(3, 2, -1))
	if s := g.Snapshot(0); !slices.Equal(s.Neighbors, []int32{1, 0, 2, 1, 3, 2}) || !slices.Equal(s.Weights, []float64{4, 4, 3, 3, 1, 1}) {
		t.Errorf("the rows are %v with weights %v", s.Neighbors, s.Weights)
	}
	folded, err := g.Undirected(t.Context())
	wantEdges(t, folded, err, graph.Signed, edge(1, 2, 3), edge(2, 3, -1))
	if len(folded.Nodes()) != 4 || folded.Equal(g) {
		t.Errorf("folding left the nodes %v", folded.Nodes())
	}
	positive, err := g.Positive(t.Context())
	wantEdges(t, positive, err, graph.Directed, edge(1, 0, 2), edge(2, 1, 3))
	summed, err := g.Aggregate(t.Context(), 5)
	if err != nil || !summed.Equal(g) || summed.Kind() != both {
		t.Errorf("aggregating one step changed it: %v", err)
	}
	if err := g.Kind().Within(graph.Plain); err == nil || !strings.Contains(err.Error(), "graph.positive().undirected()") {
		t.Errorf("the refusal is %v", err)
	}
}

func TestProjectionCountsSharedNeighbours(t *testing.T) {
	authors, papers := []int32{0, 1, 0, 1, 2}, []int32{0, 0, 1, 1, 1}
	names := graph.SeparateSides(graph.Numbered(3), [][]int32{authors}, [][]int32{papers})
	var edges []graph.Edge
	for i := range authors {
		edges = append(edges, edge(authors[i], papers[i], 1))
	}
	g := oneStep(t, names, graph.TwoMode, edges...)
	sources, err := g.Project(t.Context(), false)
	wantEdges(t, sources, err, graph.Plain, edge(0, 1, 2), edge(0, 2, 1), edge(1, 2, 1))
	targets, err := g.Project(t.Context(), true)
	wantEdges(t, targets, err, graph.Plain, edge(0, 1, 2))
	if names.Len() != 5 || targets.Names().Name(1) != "1" {
		t.Errorf("%d names, and the second paper is %q", names.Len(), targets.Names().Name(1))
	}
	if graph.NewBuilderOf(names, graph.TwoMode).Add([]graph.Edge{edge(0, 1, 1), edge(1, 2, 1)}, nil) == nil {
		t.Error("a node may be on both sides")
	}
}

func TestLabelsShowDatesInTheirZone(t *testing.T) {
	clock := graph.Clock{Unit: 1, Zone: time.FixedZone("east", 2*3600)}
	times, err := graph.NewTimes([]graph.Span{{Start: 1254380400, End: 1254384000}, {Start: 1254384000, End: 1254387600}}, clock, nil)
	if got := times.Slice(1, 2).Label(0); err != nil || got != "2009-10-01 10:00" {
		t.Errorf("got %q, %v", got, err)
	}
}

func edge(u, v int32, weight float64) graph.Edge { return graph.Edge{U: u, V: v, Weight: weight} }
