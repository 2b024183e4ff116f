package graph

import (
	"github.com/theseus-bench/theseus/builtins/bind"
	"github.com/theseus-bench/theseus/core/generate/resample"
	"github.com/theseus-bench/theseus/lang"
	"go.starlark.net/starlark"
)

func init() {
	const planted = "graph, truth = generate.random_scenario(operations=1, seed=1)\n"
	bind.Registry.Add(lang.Builtin{
		Name: "Graph.sample", Source: bind.Cazabet2020 + ", conclusion", Example: planted + "print(graph.sample(0.2, seed=1))",
		Doc: "Returns a link stream that shows each edge at each step with probability p. " +
			"All nodes stay present, so the graph's truth still applies.",
		Params: []lang.Param{{Name: "p", Type: lang.Share, Doc: "The probability that an edge shows at a step."}, lang.SeedParam},
		Run: bind.Method(func(c *lang.Call, g *bind.GraphValue) (starlark.Value, error) {
			return bind.GraphResult(resample.Sample(c.Context(), g.Graph, c.Float("p"), c.Seed()))
		}),
	}, lang.Builtin{
		Name: "Graph.shuffled", Source: bind.Ours, Example: planted + "print(graph.shuffled(seed=1))",
		Doc: "Returns a null model: the graph with its pairs rewired at random, each with its whole timeline. " +
			"Each step keeps its weights and its number of edges. Nodes keep their activity, and pairs their recurrence, exactly or roughly.",
		Params: []lang.Param{lang.SeedParam},
		Run: bind.Method(func(c *lang.Call, g *bind.GraphValue) (starlark.Value, error) {
			return bind.GraphResult(resample.Shuffle(c.Context(), g.Graph, c.Seed()))
		}),
	})
}
