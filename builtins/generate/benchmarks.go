package generate

import (
	"slices"

	"github.com/theseus-bench/theseus/builtins/bind"
	"github.com/theseus-bench/theseus/core/generate/granell"
	"github.com/theseus-bench/theseus/core/generate/greene"
	"github.com/theseus-bench/theseus/core/generate/paoletti"
	"github.com/theseus-bench/theseus/lang"
	"go.starlark.net/starlark"
)

func init() { bind.Registry.Add(granellGenerator(), greeneGenerator(), paolettiGenerator()) }

func benchmarkKindParam[Kind ~string](kinds []Kind, doc string) lang.Param {
	names := make([]string, len(kinds))
	for i, kind := range kinds {
		names[i] = string(kind)
	}
	return lang.Param{Name: "kind", Type: lang.OneOf(names...), Doc: doc}
}

func granellGenerator() lang.Builtin {
	defaults := granell.Defaults(granell.Mixed)
	return lang.Builtin{
		Name: "generate.granell", Source: bind.Granell2015 + ", section 2",
		Doc: "Draws a periodic block model in which pairs of blocks trade nodes, or merge and split. Step t equals step t + period. " +
			"A pair counts as merged from the detectability limit on.",
		Example: "graph, truth = generate.granell(\"merge_split\", seed=1)\nprint(graph, len(truth[32]), len(truth[33]))",
		Params: []lang.Param{
			benchmarkKindParam(granell.Kinds(), "What the pairs do. In mixed, two of every four blocks merge and two trade nodes."),
			{Name: "n", Type: lang.IntFrom(1), Default: defaults.Size, Doc: "The nodes of a block."},
			{Name: "q", Type: lang.IntFrom(2), Default: lang.None, Doc: "The number of blocks: a multiple of 2, or of 4 for mixed, and by default the least."},
			{Name: "p_in", Type: lang.Share, Default: defaults.PIn, Doc: "The edge density inside a community."},
			{Name: "p_out", Type: lang.Share, Default: defaults.POut, Doc: "The edge density between communities."},
			{Name: "f", Type: lang.Share, Default: defaults.Fraction, Doc: "The share of its nodes that a block has lost at its smallest."},
			{Name: "period", Type: lang.IntFrom(1), Default: defaults.Period, Doc: "The steps of one cycle."},
			{Name: "steps", Type: lang.IntFrom(1), Default: lang.None, Doc: "The number of steps; by default period + 1."},
			lang.SeedParam,
		},
		Run: func(c *lang.Call) (starlark.Value, error) {
			o := granell.Defaults(granell.Kind(c.Text("kind")))
			o.Size, o.PIn, o.POut, o.Fraction = c.Int("n"), c.Float("p_in"), c.Float("p_out"), c.Float("f")
			o.Period, o.Steps, o.Seed = c.Int("period"), c.Int("steps"), c.Seed()
			if c.Has("q") {
				o.Blocks = c.Int("q")
			}
			return bind.BenchmarkResult(granell.Generate(c.Context(), o))
		},
	}
}

func greeneGenerator() lang.Builtin {
	defaults := greene.Defaults(greene.Switch)
	return lang.Builtin{
		Name: "generate.greene", Source: "Greene, Doyle and Cunningham (2010), section 4.1",
		Doc: "Draws LFR communities that trade members and undergo events, with all edges new at each step. " +
			"A label is a community's identity for life: in a split the larger half keeps it, and in a merge the larger community.",
		Example: "graph, truth = generate.greene(\"merge_split\", n=1000, steps=3, seed=1)\nprint(graph, truth)",
		Params: slices.Concat([]lang.Param{
			benchmarkKindParam(greene.Kinds(), "What happens at each step, beside switching."),
			{Name: "n", Type: lang.IntFrom(2), Default: defaults.Nodes, Doc: "The number of nodes."},
			{Name: "steps", Type: lang.IntFrom(1), Default: defaults.Steps, Doc: "The number of steps."},
			{Name: "switch", Type: lang.Share, Default: defaults.Switch, Doc: "The share of memberships permuted at each step."},
			{Name: "events", Type: lang.IntFrom(0), Default: lang.None, KeywordOnly: true,
				Doc: "How many births, deaths, merges and splits a step has of each, or expansions and contractions in all. By default 40 for every 15,000 nodes."},
			{Name: "hide", Type: lang.Share, Default: defaults.Hide, KeywordOnly: true, Doc: "The share of communities hidden at each step of intermittent."},
			{Name: "rate", Type: lang.NumberWhere("a number above 0 and below 1", func(x float64) bool { return x > 0 && x < 1 }), Default: defaults.Rate, KeywordOnly: true,
				Doc: "The share of its size by which a community expands or contracts."},
		}, lfrParams(true)),
		Run: func(c *lang.Call) (starlark.Value, error) {
			o := greene.Options{
				Options: lfrOptions(c), Kind: greene.Kind(c.Text("kind")), Steps: c.Int("steps"),
				Switch: c.Float("switch"), Hide: c.Float("hide"), Rate: c.Float("rate"),
			}
			if c.Has("events") {
				o.Events = new(c.Int("events"))
			}
			return bind.BenchmarkResult(greene.Generate(c.Context(), o))
		},
	}
}

func paolettiGenerator() lang.Builtin {
	defaults := paoletti.Defaults(paoletti.Merge)
	return lang.Builtin{
		Name: "generate.paoletti", Source: bind.Paoletti2023 + ", section 2.2",
		Doc: "Applies one of nine transformations to a weighted LFR graph without overlap. truth[0] holds the first communities and truth[-1] the final ones; " +
			"the nodes that a morphing concerns are unknown while it lasts.",
		Example: "graph, truth = generate.paoletti(\"split\", steps=20, start=10, tau=1, seed=1)\nprint(graph, len(truth[0]), len(truth[-1]))",
		Params: slices.Concat([]lang.Param{
			benchmarkKindParam(paoletti.Kinds(), "The transformation: three of noise, four of morphing and two of disruption."),
			{Name: "n", Type: lang.IntFrom(2), Default: defaults.Nodes, Doc: "The number of nodes at the first step."},
			{Name: "steps", Type: lang.IntFrom(2), Default: defaults.Steps, Doc: "The number of steps."},
			{Name: "start", Type: lang.IntFrom(1), Default: defaults.Start, Doc: "The first step at which the transformation acts."},
			{Name: "end", Type: lang.IntFrom(2), Default: defaults.End, Doc: "The step at which it has stopped, which may lie beyond the last."},
			{Name: "tau", Type: lang.NumberWhere("a number above 0 and up to 1", func(x float64) bool { return x > 0 && x <= 1 }), Default: defaults.Tau,
				Doc: "The change of a weight at each step of a morphing; 1 makes it sudden."},
			{Name: "phi", Type: lang.Share, Default: lang.None, KeywordOnly: true,
				Doc: "The share of nodes, or for mixing of edges, that noise and disruption touch at each step. By default 0.2 for intermittence, " +
					"0.005 for expansion and switch, 0.01 for mixing, and one draw from 0.005 to 0.02 for removal."},
			{Name: "gamma", Type: lang.IntFrom(0), Default: defaults.Gamma, KeywordOnly: true, Doc: "A node switched off for t steps returns with probability exp(t - gamma)."},
			{Name: "communities", Type: lang.IntFrom(1), Default: lang.None, KeywordOnly: true,
				Doc: "How many communities merge (in pairs), split, are born or die. By default half as many as there are."},
		}, lfrParams(true)),
		Run: func(c *lang.Call) (starlark.Value, error) {
			o := paoletti.Options{
				Options: lfrOptions(c), Kind: paoletti.Kind(c.Text("kind")), Steps: c.Int("steps"), Start: c.Int("start"), End: c.Int("end"),
				Tau: c.Float("tau"), Gamma: c.Int("gamma"), Communities: c.Int("communities"),
			}
			if c.Has("phi") {
				o.Phi = new(c.Float("phi"))
			}
			return bind.BenchmarkResult(paoletti.Generate(c.Context(), o))
		},
	}
}
