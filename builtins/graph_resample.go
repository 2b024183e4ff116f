package builtins

import (
	"github.com/theseus-bench/theseus/core/generate/resample"
	"github.com/theseus-bench/theseus/lang"
	"go.starlark.net/starlark"
)

func init() {
	const planted = "graph, truth = generate.random_scenario(operations=1, seed=1)\n"
	registry.Add(lang.Builtin{
		Name: "Graph.sample", Source: cazabet2020 + ", conclusion", Example: planted + "print(graph.sample(0.2, seed=1))",
		Doc: "Returns a link stream that shows each edge at each step with probability p. " +
			"All nodes stay present, so the graph's truth still applies.",
		Params: []lang.Param{{Name: "p", Type: lang.Share, Doc: "The probability that an edge shows at a step."}, lang.SeedParam},
		Run: method(func(c *lang.Call, g *graphValue) (starlark.Value, error) {
			return graphResult(resample.Sample(c.Context(), g.graph, c.Float("p"), c.Seed()))
		}),
	}, lang.Builtin{
		Name: "Graph.shuffled", Source: ours, Example: planted + "print(graph.shuffled(seed=1))",
		Doc: "Returns a null model: the graph with its pairs rewired at random, each with its whole timeline. " +
			"Each step keeps its weights and its number of edges. Nodes keep their activity, and pairs their recurrence, exactly or roughly.",
		Params: []lang.Param{lang.SeedParam},
		Run: method(func(c *lang.Call, g *graphValue) (starlark.Value, error) {
			return graphResult(resample.Shuffle(c.Context(), g.graph, c.Seed()))
		}),
	})
}
