package generate

import (
	"github.com/theseus-bench/theseus/builtins/bind"
	"github.com/theseus-bench/theseus/core/generate/churn"
	"github.com/theseus-bench/theseus/lang"
	"go.starlark.net/starlark"
)

func init() {
	bind.Registry.Add(lang.Builtin{
		Name: "generate.churn", Source: bind.Ours,
		Doc:     "Returns any Communities with steady comings and goings. The communities keep their sizes and their events, while their members drift.",
		Example: `print(generate.churn(Communities([{"a": range(20), "b": range(20, 40)}] * 5), moves=0.1, seed=1)[-1])`,
		Params: []lang.Param{
			{Name: "truth", Type: bind.CommunitiesType, Doc: "The communities."},
			{Name: "moves", Type: lang.Share, Default: 0, KeywordOnly: true, Doc: "The share of the members that trade places with one of another community at each step."},
			{Name: "turnover", Type: lang.Share, Default: 0, KeywordOnly: true, Doc: "The share of the nodes that leave for good at each step, each for a newcomer."},
			{
				Name: "attendance", Type: lang.ListOf[float64]("a list of numbers from 0 to 1", lang.Share), Default: lang.None, KeywordOnly: true,
				Doc: "For each step, the share of the nodes that are present. Absences tend to last a few steps.",
			},
			lang.SeedParam,
		},
		Run: func(c *lang.Call) (starlark.Value, error) {
			return bind.CommunitiesResult(churn.Apply(c.Context(), bind.CommunitiesArg(c, "truth"), churn.Options{
				Moves: c.Float("moves"), Turnover: c.Float("turnover"), Attendance: lang.Arg[[]float64](c, "attendance"), Seed: c.Seed(),
			}))
		},
	})
}
