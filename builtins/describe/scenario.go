package describe

import (
	"github.com/theseus-bench/theseus/builtins/bind"
	"github.com/theseus-bench/theseus/eval/describe"
	"github.com/theseus-bench/theseus/lang"
	"go.starlark.net/starlark"
)

func init() {
	bind.Registry.Add(lang.Builtin{
		Name: "describe.scenario", Source: bind.Ours,
		Example: `print(describe.scenario(Communities([{"a": range(10), "b": range(10, 20)}] * 5 + [{"a": range(20)}] * 5)))`,
		Doc: "Returns the text of a script that tells the history of communities as BIRTH, MERGE, SPLIT and the other events. " +
			"It defines story(), which returns that Scenario, and twin(seed), which returns (graph, truth): fresh contacts that resemble the data. " +
			"Steady churn becomes a rate, small groups may be folded, and the script says what it left out. " +
			"A twin favours the method that found its communities.",
		Params: []lang.Param{
			{Name: "found", Type: bind.CommunitiesType, Doc: "The communities."},
			{Name: "graph", Type: bind.GraphType, Default: lang.None, Doc: "Their graph, to which the twin's contacts are fitted."},
			{Name: "names", Type: lang.Bool, Default: true, Doc: "False numbers the nodes afresh. That is no promise of privacy: a history can give its people away."},
		},
		Run: func(c *lang.Call) (starlark.Value, error) {
			text, err := describe.Scenario(c.Context(), bind.CommunitiesArg(c, "found"), bind.GraphArg(c), describe.ScenarioOptions{Numbered: !c.Bool("names")})
			return starlark.String(text), err
		},
	})
}
