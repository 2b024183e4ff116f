package score

import (
	"github.com/theseus-bench/theseus/builtins/bind"
	"github.com/theseus-bench/theseus/eval/score"
	"github.com/theseus-bench/theseus/lang"
	"go.starlark.net/starlark"
)

func init() {
	bind.Registry.Add(lang.Builtin{
		Name: "score.coverage", Source: bind.Ours, Params: []lang.Param{bind.TruthParam},
		Doc: "Returns the share of present (node, step) pairs that have a true label. " +
			"The others are unknown because an event is under way, and no comparison with the truth scores them.",
		Example: bind.ExampleBenchmark + "print(score.coverage(truth))",
		Run: func(c *lang.Call) (starlark.Value, error) {
			coverage, err := score.Coverage(c.Context(), bind.CommunitiesArg(c, "truth"))
			return starlark.Float(coverage), err
		},
	})
}
