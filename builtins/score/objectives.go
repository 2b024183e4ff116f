package score

import (
	"slices"

	"github.com/theseus-bench/theseus/builtins/bind"
	"github.com/theseus-bench/theseus/builtins/detect"
	"github.com/theseus-bench/theseus/eval/score"
	"github.com/theseus-bench/theseus/lang"
	"go.starlark.net/starlark"
)

// These are the objectives of detectors, and share their parameters.
func init() {
	bind.Registry.Add(lang.Builtin{
		Name: "score.l_modularity", Source: "Brabant, Asgari, Borgnat, Bonifati and Cazabet (2025)",
		Doc: "Returns longitudinal modularity, which reads the graph as a link stream: the share of links inside communities, " +
			"less what degrees and lengths of stay would give by chance, less a price for changes of community.",
		Example: bind.ExampleDetection + "print(score.l_modularity(graph, found))",
		Params: []lang.Param{bind.GraphParam, bind.FoundParam, {
			Name: "expectation", Type: lang.OneOf("mm", "jm", "cm"), Default: "mm",
			Doc: "How long two members could have met: the geometric mean of their stays (mean membership), " +
				"the community's whole life (joint membership), or the time that they share in it (co-membership).",
		}, detect.SwitchParam, bind.ResolutionParam, {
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
	bind.AddScores(lang.Builtin{
		Name: "score.codelength", Source: detect.InfomapSource,
		Doc: "Returns the two-level map equation of all steps together, in bits for each move of a random walker. " +
			"Lower is better, and detect.infomap minimises it. A graph of one step gets the ordinary map equation.",
		Example: bind.ExampleDetection + "print(score.codelength(graph, found))",
		Params:  slices.Concat([]lang.Param{bind.GraphParam, bind.FoundParam}, detect.WalkParams),
		Run: func(c *lang.Call) (starlark.Value, error) {
			bits, err := score.Codelength(c.Context(), bind.GraphArg(c), bind.CommunitiesArg(c, "found"), detect.WalkArg(c))
			return starlark.Float(bits), err
		},
	})
}
