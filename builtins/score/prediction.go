package score

import (
	"github.com/theseus-bench/theseus/builtins/bind"
	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/heldout"
	"github.com/theseus-bench/theseus/eval/score"
	"github.com/theseus-bench/theseus/lang"
	"go.starlark.net/starlark"
)

func init() {
	bind.Registry.Add(lang.Builtin{
		Name: "score.prediction", Source: "Theseus; docs/scores.md",
		Doc: "Tells how well a method predicts the edges of pairs that are hidden from it, which needs no truth. " +
			"It returns a dict with the gain over degrees alone, in nats an edge, and low and high, its 95% interval. " +
			"One community gains exactly 0. Gains compare methods on one graph; give them the same seed.",
		Example: bind.ExampleBenchmark + "print(score.prediction(graph, detect.no_smoothing, folds=3))",
		Params: []lang.Param{bind.GraphParam, bind.DetectorParam, {
			Name: "folds", Type: lang.IntIn(2, heldout.MaxFolds), Default: 10,
			Doc: "The number of parts that the pairs are dealt into. The method runs once without each.",
		}, lang.SeedParam},
		Run: func(c *lang.Call) (starlark.Value, error) {
			ctx, method := bind.DetectorArg(c)
			p, err := score.Prediction(ctx, bind.GraphArg(c), method, c.Int("folds"), c.Seed())
			if err != nil {
				return nil, err
			}
			return bind.FactValue([]community.Fact{
				{Name: "gain", Value: p.Gain}, {Name: "low", Value: p.Low}, {Name: "high", Value: p.High},
			}), nil
		},
	})
}
