package detect

import (
	"context"
	"errors"
	"slices"

	"github.com/theseus-bench/theseus/algorithms/dynamic"
	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/flow"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/lang"
)

const InfomapSource = "Rosvall, Axelsson and Bergstrom (2009); De Domenico et al. (2015); " +
	"Aslak, Rosvall and Lehmann (2018); docs/detectors.md"

// staticInfomapTrials is the number of trials of static="infomap".
const staticInfomapTrials = 4

var WalkParams = []lang.Param{{
	Name: "relax_rate", Type: lang.Share, Default: flow.Defaults().RelaxRate,
	Doc: "The chance that the walker may follow an edge of another step.",
}, {
	Name: "relax_limit", Type: lang.IntIn(-1, 1<<30), Default: flow.Defaults().RelaxLimit,
	Doc: "How many steps away that edge may be. Time and memory grow with it. " +
		"-1 is no limit, as in the authors' program, and suits only graphs of few steps.",
}, {
	Name: "coupling", Type: lang.OneOf("strength", "neighbourhood"), Default: "strength", KeywordOnly: true,
	Doc: "How the walker chooses the other step: by the node's strength there, or by how similar its neighbours are.",
}}

// WalkArg reads WalkParams.
func WalkArg(c *lang.Call) flow.Options {
	return flow.Options{
		RelaxRate:     c.Float("relax_rate"),
		RelaxLimit:    c.Int("relax_limit"),
		Neighbourhood: c.Text("coupling") == "neighbourhood",
	}
}

// staticInfomap is what static="infomap" names.
func staticInfomap(resolution float64) dynamic.Static {
	if resolution == 1 {
		return dynamic.StaticInfomap(staticInfomapTrials)
	}
	return func(context.Context, *graph.Snapshot, uint64) (*community.Step, error) {
		return nil, errors.New(`static="infomap" has no resolution; leave it at 1`)
	}
}

func init() {
	staticMethods["infomap"] = staticInfomap
	detector{
		name: "infomap", source: InfomapSource, without: untuned, kinds: graph.Directed,
		doc: "Multilayer Infomap: finds the communities that describe a random walk over all steps most briefly. " +
			`Its labels come from that, not from matching. To run Infomap on each step alone, pass static="infomap" ` +
			"to a detector such as no_smoothing.",
		params: slices.Concat(WalkParams, []lang.Param{{
			Name: "trials", Type: lang.IntIn(1, 10_000), Default: 2, KeywordOnly: true,
			Doc: "The number of searches, of which the best is kept. " +
				"The first two begin from Louvain's communities, and any others with every node alone.",
		}}),
		grid: []gridAxis{{"relax_rate", []any{0.15, 0.25, 0.5}}, {"coupling", []any{"strength", "neighbourhood"}}},
		run: func(c *lang.Call, g *graph.Graph, o dynamic.Options) (*community.Communities, error) {
			return dynamic.Infomap(c.Context(), g, WalkArg(c), c.Int("trials"), o)
		},
	}.declare()
}
