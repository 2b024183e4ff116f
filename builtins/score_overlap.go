package builtins

import (
	"github.com/theseus-bench/theseus/eval/score"
	"github.com/theseus-bench/theseus/lang"
	"go.starlark.net/starlark"
)

func init() {
	addScores(lang.Builtin{
		Name: "score.lonmi", Source: ours,
		Doc: "Returns the overlapping NMI over all (node, step) pairs, so labels must persist as the true ones do. " +
			"It scores the same pairs as score.onmi.",
		Example: exampleOverlap + "print(score.lonmi(truth, detect.greene(graph)))",
		Params: []lang.Param{truthParam, foundParam, {
			Name: "variant", Type: lang.OneOf(string(score.ONMILFK), string(score.ONMIMax)),
			Default: string(score.ONMILFK), Doc: "As in score.onmi.",
		}},
		Run: func(c *lang.Call) (starlark.Value, error) {
			variant := score.ONMIVariant(c.Text("variant"))
			value, err := score.LONMI(c.Context(), communitiesArg(c, "truth"), communitiesArg(c, "found"), variant)
			return starlark.Float(value), err
		},
	})
}

// evaluateOverlap gives the same keys whichever side overlaps, so that the rows of several methods make one table.
func evaluateOverlap(c *lang.Call) (starlark.Value, error) {
	s, err := score.EvaluateOverlap(c.Context(), graphArg(c), communitiesArg(c, "truth"), communitiesArg(c, "found"))
	if err != nil {
		return nil, err
	}
	return scoreDict(c, []namedScore{{"onmi", s.ONMI, true}, {"sm_p_onmi", s.SMP, false}, {"lonmi", s.LONMI, true}}), nil
}
