package score

import (
	"github.com/theseus-bench/theseus/algorithms/dynamic"
	"github.com/theseus-bench/theseus/builtins/bind"
	"github.com/theseus-bench/theseus/lang"
	"go.starlark.net/starlark"
)

func init() {
	bind.Registry.Add(lang.Builtin{
		Name: "score.description_length", Source: "Theseus; docs/auto.md",
		Doc: "Returns the objective of detect.story for any partition, in nats: what it costs to tell its history, " +
			"less what that explains of the edges. One community has 0, and lower is better. It needs no truth, " +
			"and compares partitions of one graph.",
		Example: bind.ExampleDetection + "print(score.description_length(graph, found), score.description_length(graph, truth))",
		Params:  []lang.Param{bind.GraphParam, {Name: "found", Type: bind.CommunitiesType, Doc: "The partition, with as many steps as the graph."}},
		Run: func(c *lang.Call) (starlark.Value, error) {
			g, found := bind.GraphArg(c), bind.CommunitiesArg(c, "found")
			bind.NoteFewShared(c, "graph", g.Names(), found.Names())
			length, err := dynamic.DescriptionLength(c.Context(), g, found)
			return starlark.Float(length), err
		},
	})
}
