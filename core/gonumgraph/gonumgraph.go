// Package gonumgraph converts between Theseus's graphs and those of gonum, so that the
// algorithms of either run on the graphs of the other.
package gonumgraph

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"

	gonum "gonum.org/v1/gonum/graph"
	"gonum.org/v1/gonum/graph/simple"

	"github.com/theseus-bench/theseus/core/graph"
)

// From returns the dynamic graph that has the given gonum graphs as its steps. Each node
// is named by its ID in decimal, and nodes without edges are kept.
//
// The result is directed if the steps implement gonum's Directed, which all or none of
// them must. Edges weigh 1 unless a step implements Weighted, and a negative weight makes
// the result signed. Self-loops and edges of weight 0 are left out.
func From(ctx context.Context, steps ...gonum.Graph) (*graph.Graph, error) {
	if len(steps) == 0 || slices.Contains(steps, nil) {
		return nil, errors.New("want one or more gonum graphs, none of them nil")
	}
	_, directed := steps[0].(gonum.Directed)
	kind := graph.Signed
	if directed {
		kind |= graph.Directed
	}
	names, numbers := nameNodes(steps)
	builder := graph.NewBuilderOf(names, kind)
	for t, step := range steps {
		if _, ok := step.(gonum.Directed); ok != directed {
			return nil, fmt.Errorf("of steps 0 and %d, one is directed and the other is not", t)
		}
		edges, nodes, err := edgesOf(ctx, step, numbers, directed)
		if err == nil {
			err = builder.Add(edges, nodes)
		}
		if err != nil {
			return nil, fmt.Errorf("step %d: %w", t, err)
		}
	}
	return builder.Graph(), nil
}

// nameNodes returns the names of the nodes of all steps, and the number of each ID among them.
func nameNodes(steps []gonum.Graph) (*graph.Names, map[int64]int32) {
	numbers := map[int64]int32{}
	var texts []string
	for _, step := range steps {
		for nodes := step.Nodes(); nodes.Next(); {
			id := nodes.Node().ID()
			if _, seen := numbers[id]; !seen {
				numbers[id] = int32(len(texts))
				texts = append(texts, strconv.FormatInt(id, 10))
			}
		}
	}
	names, sorted := graph.NewNames(texts)
	for id, position := range numbers {
		numbers[id] = sorted[position]
	}
	return names, numbers
}

func edgesOf(ctx context.Context, g gonum.Graph, numbers map[int64]int32, directed bool) ([]graph.Edge, []int32, error) {
	weighted, _ := g.(gonum.Weighted)
	var edges []graph.Edge
	var nodes []int32
	for _, node := range gonum.NodesOf(g.Nodes()) {
		if err := ctx.Err(); err != nil {
			return nil, nil, err
		}
		u := node.ID()
		nodes = append(nodes, numbers[u])
		for neighbors := g.From(u); neighbors.Next(); {
			v := neighbors.Node().ID()
			if _, known := numbers[v]; !known {
				return nil, nil, fmt.Errorf("node %d has an edge to %d, which is not among the nodes", u, v)
			}
			// An undirected edge is met from both ends.
			if u == v || !directed && u > v {
				continue
			}
			weight := 1.0
			if weighted != nil {
				weight, _ = weighted.Weight(u, v)
			}
			if weight != 0 {
				edges = append(edges, graph.Edge{U: numbers[u], V: numbers[v], Weight: weight})
			}
		}
	}
	// gonum's graphs are maps, and an error should name the same edge in every run.
	slices.SortFunc(edges, func(a, b graph.Edge) int { return cmp.Or(cmp.Compare(a.U, b.U), cmp.Compare(a.V, b.V)) })
	return edges, nodes, nil
}

// Undirected returns a copy of a snapshot as a gonum graph. A node's ID is its number in
// s.Names, so s.Names.Name(int32(id)) is its name. The weights of u→v and v→u add up.
func Undirected(s *graph.Snapshot) *simple.WeightedUndirectedGraph {
	g := simple.NewWeightedUndirectedGraph(0, 0)
	addNodes(g, s)
	for e := range s.Edges() {
		reverse, _ := g.Weight(int64(e.U), int64(e.V))
		if e.Weight+reverse == 0 {
			g.RemoveEdge(int64(e.U), int64(e.V))
			continue
		}
		g.SetWeightedEdge(simple.WeightedEdge{F: simple.Node(e.U), T: simple.Node(e.V), W: e.Weight + reverse})
	}
	return g
}

// Directed is like Undirected, but keeps the direction of each edge. An edge of a snapshot
// that is not directed runs both ways.
func Directed(s *graph.Snapshot) *simple.WeightedDirectedGraph {
	g := simple.NewWeightedDirectedGraph(0, 0)
	addNodes(g, s)
	for e := range s.Edges() {
		g.SetWeightedEdge(simple.WeightedEdge{F: simple.Node(e.U), T: simple.Node(e.V), W: e.Weight})
		if !s.Kind().Has(graph.Directed) {
			g.SetWeightedEdge(simple.WeightedEdge{F: simple.Node(e.V), T: simple.Node(e.U), W: e.Weight})
		}
	}
	return g
}

func addNodes(g gonum.NodeAdder, s *graph.Snapshot) {
	for _, node := range s.Nodes {
		g.AddNode(simple.Node(node))
	}
}
