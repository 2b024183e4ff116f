// Package graph declares Graph, Snapshot and their members.
package graph

import (
	"fmt"
	"slices"

	"github.com/theseus-bench/theseus/builtins/bind"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/work"
	"github.com/theseus-bench/theseus/lang"
	"go.starlark.net/starlark"
)

func init() {
	bind.Registry.Add(lang.Builtin{
		Name: "Graph", Source: bind.Ours, Example: bind.ExampleGraph + "print(g, g[0].edges())",
		Doc: "A sequence of snapshots, undirected and with positive weights unless asked otherwise. It offers len(g), g[t], g[a:b], iteration and ==. " +
			"A node's identity is its text; scripts see ints if every name is a plain integer.",
		Params: slices.Concat([]lang.Param{{
			Name: "steps", Type: lang.Values,
			Doc: "For each step, a Snapshot or its edges: (u, v), (u, v, weight), or (u,) for a node without edges. Repeats of a pair add up.",
		}}, bind.KindParams),
		Run: buildGraph,
	}, lang.Builtin{
		Name: "Graph.nodes", Source: bind.Ours, Example: bind.ExampleGraph + "print(g.nodes())",
		Doc: "Returns the nodes that are present at some step.",
		Run: bind.Method(func(_ *lang.Call, g *bind.GraphValue) (starlark.Value, error) {
			return bind.NameList(g.Graph.Names(), g.Graph.Nodes()), nil
		}),
	}, lang.Builtin{
		Name: "Graph.aggregate", Source: bind.Ours, Example: bind.ExampleGraph + "print(g.aggregate(2)[0].edges())",
		Doc:    "Returns the graph in which each run of steps is one step, with the weights added up.",
		Params: []lang.Param{{Name: "steps", Type: lang.IntFrom(1), Default: lang.None, Doc: "How many steps make one; all by default. The last run may be shorter."}},
		Run: bind.Method(func(c *lang.Call, g *bind.GraphValue) (starlark.Value, error) {
			size := max(g.Len(), 1)
			if c.Has("steps") {
				size = min(c.Int("steps"), size)
			}
			return bind.GraphResult(g.Graph.Aggregate(c.Context(), size))
		}),
	})
}

func buildGraph(c *lang.Call) (starlark.Value, error) {
	steps := lang.Arg[[]starlark.Value](c, "steps")
	if err := work.Steps.Check(c.Context(), float64(len(steps))); err != nil {
		return nil, err
	}
	var nodes bind.NameSet
	kind := kindArg(c)
	edges, total := make([][]graph.Edge, len(steps)), 0
	for t, step := range steps {
		if snapshot, ok := step.(*bind.SnapshotValue); ok {
			step, kind = snapshot.AsEdgeList(), kind|snapshot.Snapshot.Kind()
		}
		listed, err := bind.Items(step, "a list of edges")
		if total += len(listed); err == nil {
			err = work.Edges.Check(c.Context(), float64(total))
		}
		if err != nil {
			return nil, fmt.Errorf("step %d: %w", t, err)
		}
		edges[t] = make([]graph.Edge, len(listed))
		for i, item := range listed {
			if edges[t][i], err = parseEdge(&nodes, item); err != nil {
				return nil, fmt.Errorf("step %d, edge %d: %w", t, i, err)
			}
		}
		if err := work.Progress(c.Context(), "Graph", t+1, len(steps)); err != nil {
			return nil, err
		}
	}
	if err := work.Nodes.Check(c.Context(), float64(len(nodes.Texts))); err != nil {
		return nil, err
	}
	names, ids := graph.NewNames(nodes.Texts)
	sources, targets := make([][]int32, len(edges)), make([][]int32, len(edges))
	for t, listed := range edges {
		for _, e := range listed {
			target := int32(noNode)
			if e.V != noNode {
				target = ids[e.V]
			}
			sources[t], targets[t] = append(sources[t], ids[e.U]), append(targets[t], target)
		}
	}
	if kind.Has(graph.TwoMode) {
		names = graph.SeparateSides(names, sources, targets)
	}
	builder := graph.NewBuilderOf(names, kind)
	for t, listed := range edges {
		var isolated []int32
		linked := listed[:0]
		for i, e := range listed {
			e.U, e.V = sources[t][i], targets[t][i]
			switch {
			case e.V == noNode:
				isolated = append(isolated, e.U)
			case e.Weight < 0 && c.Text("negative") == "drop":
				isolated = append(isolated, e.U, e.V)
			case e.Weight < 0 && !kind.Has(graph.Signed):
				return nil, fmt.Errorf(`step %d: edge %s-%s has weight %v, want a positive finite number, or negative="keep" or "drop"`,
					t, names.Name(e.U), names.Name(e.V), e.Weight)
			default:
				linked = append(linked, e)
			}
		}
		if err := builder.Add(linked, isolated); err != nil {
			return nil, fmt.Errorf("step %d: %w", t, err)
		}
	}
	return bind.NewGraph(builder.Graph()), nil
}

const noNode = -1

func parseEdge(nodes *bind.NameSet, item starlark.Value) (graph.Edge, error) {
	const want = "(u, v) or (u, v, weight); Graph takes one list of edges per step"
	parts, err := bind.Items(item, want)
	if err != nil {
		return graph.Edge{}, err
	}
	if len(parts) < 1 || len(parts) > 3 {
		return graph.Edge{}, fmt.Errorf("got %s, want %s", bind.Count(len(parts), "value"), want)
	}
	edge := graph.Edge{V: noNode, Weight: 1}
	if edge.U, err = nodes.Add(parts[0]); err == nil && len(parts) > 1 {
		edge.V, err = nodes.Add(parts[1])
	}
	if len(parts) == 3 {
		var isNumber bool
		if edge.Weight, isNumber = starlark.AsFloat(parts[2]); !isNumber {
			err = fmt.Errorf("got %s for a weight, want a positive number", lang.Brief(parts[2]))
		}
	}
	return edge, err
}
