package builtins

import (
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/lang"
	"go.starlark.net/starlark"
)

// kindParams choose the kind of graph, on reading and on Graph(steps).
var kindParams = keywordOnly(
	lang.Param{Name: "directed", Type: lang.Bool, Doc: "True keeps u→v and v→u apart. Otherwise they add up to one undirected edge."},
	lang.Param{
		Name: "negative", Type: lang.OneOf("keep", "drop"),
		Doc: "What becomes of edges of negative weight. Keeping them makes a signed graph. Otherwise such a weight is an error.",
	},
	lang.Param{
		Name: "two_mode", Type: lang.Bool,
		Doc: "True makes the sources and the targets two kinds of node, such as authors and papers. " +
			`If the two share a name, the name of each target starts with "` + graph.TargetPrefix + `".`,
	},
)

// optionalBool returns an argument that may be True, False or None.
func optionalBool(c *lang.Call, name string) *bool {
	if !c.Has(name) {
		return nil
	}
	return new(c.Bool(name))
}

// kindArg returns the kind of graph that kindParams ask for.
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
		registry.Add(lang.Builtin{
			Name: "Graph." + flag.name, Property: true, Source: ours, Doc: flag.doc, Example: flag.example + "print(g." + flag.name + ")",
			Run: method(func(_ *lang.Call, g *graphValue) (starlark.Value, error) {
				return starlark.Bool(g.graph.Kind().Has(flag.kind)), nil
			}),
		})
	}
	registry.Add(lang.Builtin{
		Name: "Graph.undirected", Source: ours, Example: signed + "print(g.undirected()[0].edges())",
		Doc: "Returns the graph without directions or sides. The weights of u→v and v→u add up.",
		Run: method(func(c *lang.Call, g *graphValue) (starlark.Value, error) {
			return graphResult(g.graph.Undirected(c.Context()))
		}),
	}, lang.Builtin{
		Name: "Graph.positive", Source: ours, Example: signed + "print(g.positive()[0].edges())",
		Doc: "Returns the graph without its edges of negative weight. Their nodes stay.",
		Run: method(func(c *lang.Call, g *graphValue) (starlark.Value, error) {
			return graphResult(g.graph.Positive(c.Context()))
		}),
	}, lang.Builtin{
		Name: "Graph.project", Source: ours, Example: twoMode + `print(g.project("source")[0].edges())`,
		Doc: "Returns the graph of one side of a two-mode graph, in which two nodes are linked if they share a neighbour at that step. " +
			"Each shared neighbour adds the product of the two weights, so without weights an edge counts the neighbours shared.",
		Params: []lang.Param{{Name: "side", Type: lang.OneOf("source", "target"), Doc: "The side to keep."}},
		Run: method(func(c *lang.Call, g *graphValue) (starlark.Value, error) {
			return graphResult(g.graph.Project(c.Context(), c.Text("side") == "target"))
		}),
	})
}
