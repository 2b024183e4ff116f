package generate

import (
	"slices"

	"github.com/theseus-bench/theseus/builtins/bind"
	"github.com/theseus-bench/theseus/core/generate/lfr"
	"github.com/theseus-bench/theseus/lang"
	"go.starlark.net/starlark"
)

func init() {
	bind.Registry.Add(lang.Builtin{
		Name: "generate.lfr", Source: "Lancichinetti and Fortunato (2009)",
		Doc: "Draws one step of the LFR benchmark, whose degrees and community sizes follow power laws. Communities may overlap. " +
			"Parameters that no simple graph meets closely are refused with the reason.",
		Example: "graph, truth = generate.lfr(500, mu=0.3, overlap_nodes=50, seed=1)\nprint(graph, truth)",
		Params:  slices.Concat([]lang.Param{{Name: "n", Type: lang.IntFrom(2), Doc: "The number of nodes."}}, lfrParams(false)),
		Run: func(c *lang.Call) (starlark.Value, error) {
			return bind.BenchmarkResult(lfr.Generate(c.Context(), lfrOptions(c)))
		},
	})
}

// lfrParams are those that lfrOptions reads, apart from n.
func lfrParams(keywordOnly bool) []lang.Param {
	defaults := lfr.Defaults()
	params := []lang.Param{
		{Name: "avg_degree", Type: lang.NumberFrom(1), Default: int(defaults.AvgDegree), Doc: "The mean degree."},
		{Name: "max_degree", Type: lang.IntFrom(1), Default: defaults.MaxDegree, Doc: "The highest degree."},
		{Name: "mu", Type: lang.Share, Default: defaults.Mu, Doc: "The share of a node's edges that leave its communities."},
		{Name: "min_size", Type: lang.IntFrom(1), Default: defaults.MinSize, Doc: "The smallest community size."},
		{Name: "max_size", Type: lang.IntFrom(1), Default: defaults.MaxSize, Doc: "The largest community size."},
		{Name: "tau1", Type: lang.NumberIn(0, 10), Default: int(defaults.Tau1), Doc: "The share of nodes of degree k falls as k to the power of -tau1."},
		{Name: "tau2", Type: lang.NumberIn(0, 10), Default: int(defaults.Tau2), Doc: "The share of communities of size s falls as s to the power of -tau2."},
		{Name: "overlap_nodes", Type: lang.IntFrom(0), Default: defaults.OverlapNodes, Doc: "How many nodes are in several communities."},
		{Name: "overlap_memberships", Type: lang.IntFrom(0), Default: defaults.OverlapMemberships, Doc: "In how many communities each of those is."},
	}
	for i := range params {
		params[i].KeywordOnly = keywordOnly
	}
	return append(params, lang.SeedParam)
}

func lfrOptions(c *lang.Call) lfr.Options {
	return lfr.Options{
		Nodes: c.Int("n"), AvgDegree: c.Float("avg_degree"), MaxDegree: c.Int("max_degree"), Mu: c.Float("mu"),
		MinSize: c.Int("min_size"), MaxSize: c.Int("max_size"), Tau1: c.Float("tau1"), Tau2: c.Float("tau2"),
		OverlapNodes: c.Int("overlap_nodes"), OverlapMemberships: c.Int("overlap_memberships"), Seed: c.Seed(),
	}
}
