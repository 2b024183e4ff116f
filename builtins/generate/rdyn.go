package generate

import (
	"github.com/theseus-bench/theseus/builtins/bind"
	"github.com/theseus-bench/theseus/core/generate/rdyn"
	"github.com/theseus-bench/theseus/lang"
	"go.starlark.net/starlark"
)

func init() {
	defaults := rdyn.Defaults()
	aboveZero := lang.NumberWhere("a number above 0 and up to 1", func(x float64) bool { return x > 0 && x <= 1 })
	bind.Registry.Add(lang.Builtin{
		Name: "generate.rdyn", Source: "after Rossetti (2017); docs/benchmarks.md",
		Doc: "Draws an RDyn-like graph, whose edges expire and are replaced one at a time, while communities merge and split. " +
			"The nodes of an event are unknown until its communities have settled, and then the next events start. " +
			"Scores on it cannot be compared with scores on the author's RDyn.",
		Example: "graph, truth = generate.rdyn(steps=30, seed=1)\nprint(graph, len(truth.events()))",
		Params: []lang.Param{
			{Name: "n", Type: lang.IntFrom(3), Default: defaults.Nodes,
				Doc: "The number of nodes at the start."},
			{Name: "steps", Type: lang.IntFrom(1), Default: defaults.Steps,
				Doc: "The number of steps."},
			{Name: "avg_degree", Type: lang.NumberFrom(3), Default: defaults.AvgDegree, KeywordOnly: true,
				Doc: "Sets the target degrees, whose mean is somewhat lower, and the mean size of a community."},
			{Name: "sigma", Type: aboveZero, Default: defaults.Sigma, KeywordOnly: true,
				Doc: "The probability that a new edge is tried inside the community."},
			{Name: "decay", Type: lang.Positive, Default: defaults.Decay, KeywordOnly: true,
				Doc: "The rate at which edges expire."},
			{Name: "exponent", Type: lang.NumberIn(2, 10), Default: defaults.Exponent, KeywordOnly: true,
				Doc: "Of the power laws of degrees and sizes."},
			{Name: "action", Type: aboveZero, Default: defaults.Action, KeywordOnly: true,
				Doc: "The probability that a node below its target degree tries to add an edge at a step."},
			{Name: "renewal", Type: lang.Share, Default: defaults.Renewal, KeywordOnly: true,
				Doc: "The probability that an expired internal edge is renewed, and an external one is not."},
			{Name: "quality", Type: lang.Share, Default: defaults.Quality, KeywordOnly: true,
				Doc: "The highest 2·cut / (internal edges + 4·cut) of a settled community."},
			{Name: "arrival", Type: lang.Share, Default: defaults.Arrival, KeywordOnly: true,
				Doc: "The probability that a step adds a node."},
			{Name: "departure", Type: lang.Share, Default: defaults.Departure, KeywordOnly: true,
				Doc: "The probability that a step removes a node."},
			{Name: "max_events", Type: lang.IntFrom(0), Default: defaults.MaxEvents, KeywordOnly: true,
				Doc: "The most merges and splits that start together."},
			{Name: "simplified", Type: lang.Bool, Default: defaults.Simplified, KeywordOnly: true,
				Doc: "Whether only the communities of the last events renew and add edges."},
			lang.SeedParam,
		},
		Run: func(c *lang.Call) (starlark.Value, error) {
			return bind.BenchmarkResult(rdyn.Generate(c.Context(), rdyn.Options{
				Nodes: c.Int("n"), Steps: c.Int("steps"), AvgDegree: c.Float("avg_degree"),
				Sigma: c.Float("sigma"), Decay: c.Float("decay"), Exponent: c.Float("exponent"),
				Action: c.Float("action"), Renewal: c.Float("renewal"), Quality: c.Float("quality"),
				Arrival: c.Float("arrival"), Departure: c.Float("departure"), MaxEvents: c.Int("max_events"),
				Simplified: c.Bool("simplified"), Seed: c.Seed(),
			}))
		},
	})
}
