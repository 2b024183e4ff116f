package generate

import (
	"github.com/theseus-bench/theseus/builtins/bind"
	"github.com/theseus-bench/theseus/core/generate/sengupta"
	"github.com/theseus-bench/theseus/lang"
	"go.starlark.net/starlark"
)

func init() {
	defaults := sengupta.Defaults()
	aboveZero := lang.NumberWhere("a number above 0 and up to 1", func(x float64) bool { return x > 0 && x <= 1 })
	bind.Registry.Add(lang.Builtin{
		Name: "generate.sengupta", Source: "Sengupta, Hamann and Wagner (2017)",
		Doc: "Draws overlapping communities that are gradually born, die, merge and split, while nodes come and go. " +
			"Each community is a random graph. The defaults are our own choice.",
		Example: "graph, truth = generate.sengupta(steps=30, seed=1)\nprint(graph, len(truth.events()))",
		Params: []lang.Param{
			{Name: "n", Type: lang.IntFrom(3), Default: defaults.Nodes,
				Doc: "The number of nodes at the start."},
			{Name: "steps", Type: lang.IntFrom(1), Default: defaults.Steps,
				Doc: "The number of steps."},
			{Name: "max_memberships", Type: lang.IntFrom(1), Default: defaults.MaxMemberships, KeywordOnly: true,
				Doc: "The most communities that a node wants."},
			{Name: "membership_exponent", Type: lang.NumberIn(0, 10), Default: defaults.MembershipExponent, KeywordOnly: true,
				Doc: "Of the power law of a node's memberships."},
			{Name: "min_size", Type: lang.IntFrom(3), Default: defaults.MinSize, KeywordOnly: true,
				Doc: "The smallest size drawn for a community."},
			{Name: "max_size", Type: lang.IntFrom(3), Default: defaults.MaxSize, KeywordOnly: true,
				Doc: "The largest size drawn for a community."},
			{Name: "size_exponent", Type: lang.NumberIn(0, 10), Default: defaults.SizeExponent, KeywordOnly: true,
				Doc: "Of the power law of sizes."},
			{Name: "alpha", Type: lang.Positive, Default: defaults.Alpha, KeywordOnly: true,
				Doc: "A community of s nodes has the density min(1, alpha / s^gamma)."},
			{Name: "gamma", Type: lang.Share, Default: defaults.Gamma, KeywordOnly: true,
				Doc: "How fast density falls with size."},
			{Name: "background_degree", Type: lang.NumberFrom(0), Default: defaults.BackgroundDegree, KeywordOnly: true,
				Doc: "The mean degree of a random graph over all nodes."},
			{Name: "event_rate", Type: lang.Share, Default: defaults.EventRate, KeywordOnly: true,
				Doc: "The events that start at a step, for each community."},
			{Name: "duration", Type: lang.IntFrom(1), Default: defaults.Duration, KeywordOnly: true,
				Doc: "The steps that an event takes."},
			{Name: "node_rate", Type: lang.Share, Default: defaults.NodeRate, KeywordOnly: true,
				Doc: "The arrivals and departures at a step, for each node."},
			{Name: "redraw", Type: lang.Share, Default: defaults.Redraw, KeywordOnly: true,
				Doc: "The share of a community's edges that are drawn afresh at a step."},
			{Name: "sharpness", Type: aboveZero, Default: defaults.Sharpness, KeywordOnly: true,
				Doc: "Below 1, edges precede a joining and outlast a leaving by 1/sharpness - 1 steps on average."},
			lang.SeedParam,
		},
		Run: func(c *lang.Call) (starlark.Value, error) {
			return bind.BenchmarkResult(sengupta.Generate(c.Context(), sengupta.Options{
				Nodes: c.Int("n"), Steps: c.Int("steps"), MaxMemberships: c.Int("max_memberships"),
				MembershipExponent: c.Float("membership_exponent"), MinSize: c.Int("min_size"), MaxSize: c.Int("max_size"),
				SizeExponent: c.Float("size_exponent"), Alpha: c.Float("alpha"), Gamma: c.Float("gamma"),
				BackgroundDegree: c.Float("background_degree"), EventRate: c.Float("event_rate"), Duration: c.Int("duration"),
				NodeRate: c.Float("node_rate"), Redraw: c.Float("redraw"), Sharpness: c.Float("sharpness"),
				Seed: c.Seed(),
			}))
		},
	})
}
