package score

import (
	"github.com/theseus-bench/theseus/builtins/bind"
	"github.com/theseus-bench/theseus/eval/score"
	"github.com/theseus-bench/theseus/lang"
	"go.starlark.net/starlark"
)

func init() {
	bind.AddScores(lang.Builtin{
		Name: "score.onmi", Source: "Lancichinetti, Fortunato and Kertész (2009); McDaid, Greene and Hurley (2011)",
		Doc: "Returns the mean over steps of the overlapping NMI, weighted by the nodes scored. " +
			"It scores every node that either side puts in a community, except those that the truth marks unknown. A node that one side lacks is in none of its communities.",
		Example: bind.ExampleOverlap + "print(score.onmi(truth, detect.greene(graph)))",
		Params: []lang.Param{bind.TruthParam, bind.FoundParam, {
			Name: "variant", Type: lang.OneOf(string(score.ONMILFK), string(score.ONMIMax)), Default: string(score.ONMILFK),
			Doc: "lfk counts each community equally. max divides by the larger entropy, and is harder on missing or surplus communities.",
		}, bind.PerStepParam},
		Run: func(c *lang.Call) (starlark.Value, error) {
			series, err := score.ONMI(c.Context(), bind.CommunitiesArg(c, "truth"), bind.CommunitiesArg(c, "found"), score.ONMIVariant(c.Text("variant")))
			return bind.SeriesResult(c, series, err)
		},
	})
	bind.AddScores(lang.Builtin{
		Name: "score.lonmi", Source: bind.Ours,
		Doc: "Returns the overlapping NMI over all (node, step) pairs, so labels must persist as the true ones do. " +
			"It scores the same pairs as score.onmi.",
		Example: bind.ExampleOverlap + "print(score.lonmi(truth, detect.greene(graph)))",
		Params: []lang.Param{bind.TruthParam, bind.FoundParam, {
			Name: "variant", Type: lang.OneOf(string(score.ONMILFK), string(score.ONMIMax)),
			Default: string(score.ONMILFK), Doc: "As in score.onmi.",
		}},
		Run: func(c *lang.Call) (starlark.Value, error) {
			variant := score.ONMIVariant(c.Text("variant"))
			value, err := score.LONMI(c.Context(), bind.CommunitiesArg(c, "truth"), bind.CommunitiesArg(c, "found"), variant)
			return starlark.Float(value), err
		},
	})
}

// evaluateOverlap gives the same keys whichever side overlaps, so that the rows of several methods make one table.
func evaluateOverlap(c *lang.Call) (starlark.Value, error) {
	s, err := score.EvaluateOverlap(c.Context(), bind.GraphArg(c), bind.CommunitiesArg(c, "truth"), bind.CommunitiesArg(c, "found"))
	if err != nil {
		return nil, err
	}
	return scoreDict(c, []namedScore{{"onmi", s.ONMI, true}, {"sm_p_onmi", s.SMP, false}, {"lonmi", s.LONMI, true}}), nil
}
