package score

import (
	"math"

	"github.com/theseus-bench/theseus/builtins/bind"
	"github.com/theseus-bench/theseus/eval/score"
	"github.com/theseus-bench/theseus/lang"
	"go.starlark.net/starlark"
)

func init() {
	declareWindowedScores()
	declareResponsivenessScores()
}

func declareWindowedScores() {
	const example = "graph, truth = generate.granell(\"grow_shrink\", period=12)\nfound = detect.no_smoothing(graph)\n"
	params := []lang.Param{
		bind.TruthParam, bind.FoundParam,
		{Name: "measure", Type: lang.OneOf(string(score.WindowNVI), string(score.WindowNMI), string(score.WindowJaccard)), Default: string(score.WindowNVI),
			Doc: "The normalised variation of information, which is best at 0, or the NMI or the Jaccard index of pairs, which are best at 1."},
		{Name: "window", Type: lang.IntFrom(1), Default: 1, Doc: "The steps of a window: the paper's σ + 1."},
	}
	bind.AddScores(lang.Builtin{
		Name: "score.windowed", Source: bind.Granell2015 + ", equations 6 to 12", Params: params,
		Doc: "Returns a list with a value for each full window of steps. Two nodes count as together in a window if they are so at each of its steps. " +
			"It scores the nodes that have a true label throughout, and is None if there are none.",
		Example: example + "print(score.windowed(truth, found, window=5))",
		Run: func(c *lang.Call) (starlark.Value, error) {
			series, err := score.Windowed(c.Context(), bind.CommunitiesArg(c, "truth"), bind.CommunitiesArg(c, "found"), score.WindowMeasure(c.Text("measure")), c.Int("window"))
			return bind.ListOf(series.Values, func(x float64) starlark.Value {
				if math.IsNaN(x) {
					return starlark.None
				}
				return starlark.Float(x)
			}), err
		},
	}, lang.Builtin{
		Name: "score.squared_error", Source: bind.Granell2015 + ", equations 13 to 15", Params: params,
		Doc:     "Returns the mean squared distance of score.windowed from its best value. Lower is better.",
		Example: example + "print(score.squared_error(truth, found, window=5))",
		Run: func(c *lang.Call) (starlark.Value, error) {
			value, err := score.SquaredError(c.Context(), bind.CommunitiesArg(c, "truth"), bind.CommunitiesArg(c, "found"), score.WindowMeasure(c.Text("measure")), c.Int("window"))
			return starlark.Float(value), err
		},
	})
}

func declareResponsivenessScores() {
	declare := func(name, doc, arguments string, run func(*lang.Call) (starlark.Value, error), params ...lang.Param) {
		bind.AddScores(lang.Builtin{
			Name: "score." + name, Doc: doc, Source: bind.Paoletti2023 + ", section 2.3", Params: params, Run: run,
			Example: "graph, truth = generate.paoletti(\"merge\", n=300, steps=20, start=5, tau=0.1)\nfound = detect.no_smoothing(graph)\n" +
				"print(score." + name + "(" + arguments + "))",
		})
	}
	declare("stability", "Returns the plain mean of the AMI of successive steps, on their common nodes.", "found",
		func(c *lang.Call) (starlark.Value, error) {
			series, err := score.Stability(c.Context(), bind.CommunitiesArg(c, "found"))
			return bind.SeriesResult(c, series, err)
		}, bind.FoundParam, bind.PerStepParam)
	declare("correctness", "Returns the AMI with the first or the final true communities. A step is scored on those of their nodes that are present at it.", `truth, found, mode="morphing"`,
		func(c *lang.Call) (starlark.Value, error) {
			correctness := score.NoiseCorrectness
			if c.Text("mode") == "morphing" {
				correctness = score.MorphingCorrectness
			}
			series, err := correctness(c.Context(), bind.CommunitiesArg(c, "truth"), bind.CommunitiesArg(c, "found"))
			return bind.SeriesResult(c, series, err)
		}, bind.TruthParam, bind.FoundParam, lang.Param{Name: "mode", Type: lang.OneOf("noise", "morphing"), Default: "noise",
			Doc: "noise compares with truth[0] and takes the plain mean over steps; morphing compares with truth[-1] and takes the last step."}, bind.PerStepParam)
	declare("crossing_point", "Returns the first step whose AMI with truth[-1] is above that with truth[0], or None.", "truth, found",
		func(c *lang.Call) (starlark.Value, error) {
			step, crossed, err := score.CrossingPoint(c.Context(), bind.CommunitiesArg(c, "truth"), bind.CommunitiesArg(c, "found"), c.Int("start"))
			if !crossed {
				return starlark.None, err
			}
			return starlark.MakeInt(step), err
		}, bind.TruthParam, bind.FoundParam, lang.Param{Name: "start", Type: lang.IntFrom(0), Default: 0, Doc: "The first step to consider."})
	declare("delay", "Returns the steps from start to the first crossing point from there on. If there is none it is len(truth) - start.", "truth, found, 5",
		func(c *lang.Call) (starlark.Value, error) {
			delay, err := score.Delay(c.Context(), bind.CommunitiesArg(c, "truth"), bind.CommunitiesArg(c, "found"), c.Int("start"))
			return starlark.MakeInt(delay), err
		}, bind.TruthParam, bind.FoundParam, lang.Param{Name: "start", Type: lang.IntFrom(0), Doc: "The step at which the transformation begins."})
}
