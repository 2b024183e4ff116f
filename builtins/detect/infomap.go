package detect

import (
	"context"
	"errors"
	"slices"

	"github.com/theseus-bench/theseus/algorithms/dynamic"
	"github.com/theseus-bench/theseus/builtins/bind"
	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/flow"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/eval/score"
	"github.com/theseus-bench/theseus/lang"
	"go.starlark.net/starlark"
)

const infomapSource = "Rosvall, Axelsson and Bergstrom (2009); De Domenico et al. (2015); " +
	"Aslak, Rosvall and Lehmann (2018); docs/detectors.md"

// staticInfomapTrials is the number of trials of static="infomap".
const staticInfomapTrials = 4

var walkParams = []lang.Param{{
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

// walkArg reads walkParams.
func walkArg(c *lang.Call) flow.Options {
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
		name: "infomap", source: infomapSource, without: untuned, kinds: graph.Directed,
		doc: "Multilayer Infomap: finds the communities that describe a random walk over all steps most briefly. " +
			`Its labels come from that, not from matching. To run Infomap on each step alone, pass static="infomap" ` +
			"to a detector such as no_smoothing.",
		params: slices.Concat(walkParams, []lang.Param{{
			Name: "trials", Type: lang.IntIn(1, 10_000), Default: 2, KeywordOnly: true,
			Doc: "The number of searches, of which the best is kept. " +
				"The first two begin from Louvain's communities, and any others with every node alone.",
		}}),
		grid: []gridAxis{{"relax_rate", []any{0.15, 0.25, 0.5}}, {"coupling", []any{"strength", "neighbourhood"}}},
		run: func(c *lang.Call, g *graph.Graph, o dynamic.Options) (*community.Communities, error) {
			return dynamic.Infomap(c.Context(), g, walkArg(c), c.Int("trials"), o)
		},
	}.declare()
	bind.AddScores(lang.Builtin{
		Name: "score.codelength", Source: infomapSource,
		Doc: "Returns the two-level map equation of all steps together, in bits for each move of a random walker. " +
			"Lower is better, and detect.infomap minimises it. A graph of one step gets the ordinary map equation.",
		Example: bind.ExampleDetection + "print(score.codelength(graph, found))",
		Params:  slices.Concat([]lang.Param{bind.GraphParam, bind.FoundParam}, walkParams),
		Run: func(c *lang.Call) (starlark.Value, error) {
			bits, err := score.Codelength(c.Context(), bind.GraphArg(c), bind.CommunitiesArg(c, "found"), walkArg(c))
			return starlark.Float(bits), err
		},
	})
}
