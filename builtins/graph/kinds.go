package graph

import (
	"github.com/theseus-bench/theseus/builtins/bind"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/lang"
	"go.starlark.net/starlark"
)

// kindArg returns the kind of graph that KindParams ask for.
func kindArg(c *lang.Call) graph.Kind {
	kind := graph.Plain
	if c.Bool("directed") {
		kind |= graph.Directed
	}
	if c.Text("negative") == "keep" {
		kind |= graph.Signed
	}
	if c.Bool("two_mode") {
		kind |= graph.TwoMode
	}
	return kind
}

func init() {
	const signed = `g = Graph([[(1, 2), (2, 1), (2, 3, -1)]], directed=True, negative="keep")` + "\n"
	const twoMode = `g = Graph([[("Ann", "p1"), ("Bob", "p1"), ("Bob", "p2")]], two_mode=True)` + "\n"
	for _, flag := range []struct {
		name, doc, example string
		kind               graph.Kind
	}{
		{"directed", "Whether the edges have directions.", signed, graph.Directed},
		{"signed", "Whether there are edges of negative weight.", signed, graph.Signed},
		{"two_mode", "Whether the sources and the targets are two kinds of node.", twoMode, graph.TwoMode},
	} {
		bind.Registry.Add(lang.Builtin{
			Name: "Graph." + flag.name, Property: true, Source: bind.Ours, Doc: flag.doc, Example: flag.example + "print(g." + flag.name + ")",
			Run: bind.Method(func(_ *lang.Call, g *bind.GraphValue) (starlark.Value, error) {
				return starlark.Bool(g.Graph.Kind().Has(flag.kind)), nil
			}),
		})
	}
	bind.Registry.Add(lang.Builtin{
		Name: "Graph.undirected", Source: bind.Ours, Example: signed + "print(g.undirected()[0].edges())",
		Doc: "Returns the graph without directions or sides. The weights of u→v and v→u add up.",
		Run: bind.Method(func(c *lang.Call, g *bind.GraphValue) (starlark.Value, error) {
			return bind.GraphResult(g.Graph.Undirected(c.Context()))
		}),
	}, lang.Builtin{
		Name: "Graph.positive", Source: bind.Ours, Example: signed + "print(g.positive()[0].edges())",
		Doc: "Returns the graph without its edges of negative weight. Their nodes stay.",
		Run: bind.Method(func(c *lang.Call, g *bind.GraphValue) (starlark.Value, error) {
			return bind.GraphResult(g.Graph.Positive(c.Context()))
		}),
	}, lang.Builtin{
		Name: "Graph.project", Source: bind.Ours, Example: twoMode + `print(g.project("source")[0].edges())`,
		Doc: "Returns the graph of one side of a two-mode graph, in which two nodes are linked if they share a neighbour at that step. " +
			"Each shared neighbour adds the product of the two weights, so without weights an edge counts the neighbours shared.",
		Params: []lang.Param{{Name: "side", Type: lang.OneOf("source", "target"), Doc: "The side to keep."}},
		Run: bind.Method(func(c *lang.Call, g *bind.GraphValue) (starlark.Value, error) {
			return bind.GraphResult(g.Graph.Project(c.Context(), c.Text("side") == "target"))
		}),
	})
}
