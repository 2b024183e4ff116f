package detect

import (
	"github.com/theseus-bench/theseus/algorithms/dynamic"
	"github.com/theseus-bench/theseus/builtins/bind"
	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/lang"
	"go.starlark.net/starlark"
)

func init() {
	detector{
		name: "frontier", source: "Theseus, after Sahu (2024); docs/online.md",
		doc: "Updates the communities where the graph has changed, so that a step costs what changed in it. " +
			"It uses only the past, keeps labels, and notices when a community has split, merged or come apart.",
		params: []lang.Param{{
			Name: "start", Type: bind.CommunitiesType, Default: starlark.None,
			Doc: "Communities to go on from. Those of their last step keep their labels, " +
				"and new ones get numbers that start has not used.",
		}},
		without: []string{"threshold", "reseed", "objective"},
		overlap: false, online: true, kinds: graph.Plain, grid: resolutionGrid,
		run: func(c *lang.Call, g *graph.Graph, o dynamic.Options) (*community.Communities, error) {
			var start *community.Communities
			if c.Has("start") {
				start = bind.CommunitiesArg(c, "start")
			}
			return dynamic.Frontier(c.Context(), g, start, o)
		},
	}.declare()
}
