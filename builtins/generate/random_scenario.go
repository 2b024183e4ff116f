package generate

import (
	"github.com/theseus-bench/theseus/builtins/bind"
	"github.com/theseus-bench/theseus/core/generate/cazabet"
	"github.com/theseus-bench/theseus/lang"
	"go.starlark.net/starlark"
)

func init() {
	bind.Registry.Describe("generate", "Benchmarks with planted communities. Each returns (graph, truth), and its defaults are its paper's settings. Only contacts differs: it draws a graph for a truth that you give.")
	defaults := cazabet.Defaults()
	bind.Registry.Add(lang.Builtin{
		Name: "generate.random_scenario", Source: bind.Cazabet2020 + ", section 4.3",
		Doc: "Draws a scenario of random merges and splits. Each operation picks a community: a third of it splits off if it has more than max_size nodes, and otherwise it merges with the smallest other. " +
			"In the tnetwork variant sizes exclude max_size, a community splits from max_size up, and it merges with a random other.",
		Example: "graph, truth = generate.random_scenario(mu=0.2, operations=3, seed=1)\nprint(graph, truth)",
		Params: append([]lang.Param{
			{Name: "communities", Type: lang.IntFrom(1), Default: defaults.Communities, Doc: "How many there are at the start."},
			{Name: "min_size", Type: lang.IntFrom(1), Default: defaults.MinSize, Doc: "The smallest size at the start."},
			{Name: "max_size", Type: lang.IntFrom(1), Default: defaults.MaxSize, Doc: "The largest size at the start."},
			{Name: "operations", Type: lang.IntFrom(0), Default: defaults.Operations, Doc: "How many merges and splits."},
			{Name: "mu", Type: lang.NumberWhere("a number from 0 and below 1", func(x float64) bool { return x >= 0 && x < 1 }), Default: 0, Doc: "Blurs the communities: alpha is 1 - mu and beta is mu."},
			{Name: "noise", Type: lang.Share, Default: defaults.Noise, Doc: "The share of edges that move at each step."},
			{Name: "delay", Type: lang.IntFrom(0), Default: defaults.Delay, Doc: "Steps to wait before each operation."},
			bind.StepsParam, bind.ExternalDegreeParam, bind.VariantParam, lang.SeedParam,
		}, bind.EdgeOptionParams...),
		Run: func(c *lang.Call) (starlark.Value, error) {
			o := cazabet.Options{
				Communities: c.Int("communities"), MinSize: c.Int("min_size"), MaxSize: c.Int("max_size"), Operations: c.Int("operations"),
				Mu: c.Float("mu"), Noise: c.Float("noise"), Delay: c.Int("delay"), Steps: c.Int("steps"),
				Tnetwork: c.Text("variant") == "tnetwork", Seed: c.Seed(), Edges: bind.WithEdgeOptions(c, defaults.Edges),
			}
			if c.Has("external_degree") {
				o.ExternalDegree = new(c.Float("external_degree"))
			}
			g, truth, err := cazabet.Generate(c.Context(), o)
			if err == nil && c.Has("steps") {
				err = bind.NoteCutShort(c, truth, o.Operations)
			}
			return bind.BenchmarkResult(g, truth, err)
		},
	})
}
