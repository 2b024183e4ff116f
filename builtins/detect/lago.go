package detect

import (
	"github.com/theseus-bench/theseus/algorithms/dynamic"
	"github.com/theseus-bench/theseus/builtins/bind"
	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/eval/score"
	"github.com/theseus-bench/theseus/lang"
	"go.starlark.net/starlark"
)

func init() {
	switchParam := lang.Param{
		Name: "omega", Type: lang.NumberFrom(0), Default: 2,
		Doc: "The price of a node's change of community; at 2 it costs as much as one link.",
	}
	detector{
		name: "lago", source: "Brabant, Bonifati and Cazabet (2025); docs/detectors.md",
		doc: "Maximises score.l_modularity, with its default expectation. It takes a link stream as it is, " +
			"one step for each moment, so there is no window to choose.",
		params: []lang.Param{switchParam}, without: []string{"threshold", "reseed", "objective"},
		overlap: false, online: false, kinds: graph.Plain,
		grid: []gridAxis{{"omega", []any{1.0, 2.0, 4.0}}, {"resolution", []any{0.5, 1.0}}},
		run: func(c *lang.Call, g *graph.Graph, o dynamic.Options) (*community.Communities, error) {
			return dynamic.LAGO(c.Context(), g, c.Float("omega"), o)
		},
	}.declare()
	bind.Registry.Add(lang.Builtin{
		Name: "score.l_modularity", Source: "Brabant, Asgari, Borgnat, Bonifati and Cazabet (2025)",
		Doc: "Returns longitudinal modularity, which reads the graph as a link stream: the share of links inside communities, " +
			"less what degrees and lengths of stay would give by chance, less a price for changes of community.",
		Example: bind.ExampleDetection + "print(score.l_modularity(graph, found))",
		Params: []lang.Param{bind.GraphParam, bind.FoundParam, {
			Name: "expectation", Type: lang.OneOf("mm", "jm", "cm"), Default: "mm",
			Doc: "How long two members could have met: the geometric mean of their stays (mean membership), " +
				"the community's whole life (joint membership), or the time that they share in it (co-membership).",
		}, switchParam, bind.ResolutionParam, {
			Name: "fill", Type: lang.Bool, Default: true, KeywordOnly: true,
			Doc: "Keeps a node in its community while it has neither links nor a label, if its labels before and after agree. " +
				"Without this, leaving idle nodes out raises the score.",
		}},
		Run: func(c *lang.Call) (starlark.Value, error) {
			q, err := score.LModularity(c.Context(), bind.GraphArg(c), bind.CommunitiesArg(c, "found"), score.LModularityOptions{
				Expectation: c.Text("expectation"), Omega: c.Float("omega"),
				Resolution: c.Float("resolution"), Fill: c.Bool("fill"),
			})
			return starlark.Float(q), err
		},
	})
}
