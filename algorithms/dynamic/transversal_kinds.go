package dynamic

import (
	"context"
	"math"

	"github.com/theseus-bench/theseus/algorithms/internal/kernel"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/work"
)

// multisliceFor is multislice for any objective. It goes by way of a list of edges,
// which takes more memory than a plain graph needs. earlier is as tiedCopies gives it.
func multisliceFor(
	ctx context.Context, g *graph.Graph, omega float64, earlier []int32, objective kernel.Objective,
) (*kernel.Network, error) {
	if g.Kind().Has(graph.Directed) {
		// A tie counts as an edge in each direction.
		omega = min(2*omega, math.MaxFloat64)
	}
	var edges []graph.Edge
	steps, cursor, first := make([]kernel.Slice, g.Len()), g.Cursor(), int32(0)
	for t := range steps {
		s := cursor.Snapshot(t)
		steps[t] = kernel.Slice{Edges: kernel.AppendRowEdges(nil, s, first), IsTarget: make([]bool, s.NumNodes())}
		edges = append(edges, steps[t].Edges...)
		for row, node := range s.Nodes {
			steps[t].IsTarget[row] = g.IsTarget(node)
			twin := earlier[first+int32(row)]
			if twin != untied && omega > 0 {
				edges = append(edges, graph.Edge{U: twin, V: first + int32(row), Weight: omega})
			}
		}
		first += int32(s.NumNodes())
		if err := work.Progress(ctx, "transversal", t+1, g.Len()); err != nil {
			return nil, err
		}
	}
	n := new(kernel.Network)
	n.LinkSlices(steps, edges, objective)
	return n, nil
}

// stepsOfCopies returns the step of each node of a multislice network.
func stepsOfCopies(g *graph.Graph) []int32 {
	var steps []int32
	cursor := g.Cursor()
	for t := range g.Len() {
		nodes, _ := cursor.Size(t)
		for range nodes {
			steps = append(steps, int32(t))
		}
	}
	return steps
}
