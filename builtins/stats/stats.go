// Package stats declares the stats module.
package stats

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"github.com/theseus-bench/theseus/builtins/bind"
	"github.com/theseus-bench/theseus/eval/stats"
	"github.com/theseus-bench/theseus/lang"
	"go.starlark.net/starlark"
)

var sampleParam = lang.Param{Name: "values", Doc: "The sample; None items are left out.", Type: lang.Type{
	Name: "a list of numbers", Convert: func(c *lang.Call, v starlark.Value) (any, error) {
		converted, err := lang.ListOf[*float64]("", lang.Type{Name: "a number", Convert: func(_ *lang.Call, item starlark.Value) (any, error) {
			if x, ok := starlark.AsFloat(item); ok {
				return &x, nil
			} else if truth, ok := item.(starlark.Bool); ok {
				return new(map[starlark.Bool]float64{true: 1}[truth]), nil
			} else if item == starlark.None {
				return nil, nil
			}
			return nil, lang.ErrType
		}}).Convert(c, v)
		given, _ := converted.([]*float64)
		var sample []float64
		for _, x := range slices.DeleteFunc(given, func(x *float64) bool { return x == nil }) {
			sample = append(sample, *x)
		}
		if err == nil && len(sample) == 0 {
			err = errors.New("there are none")
		}
		return sample, err
	},
}}

var statistics = map[string]func([]float64) float64{"mean": stats.Mean, "median": stats.Median, "std": stats.Std}

func init() {
	bind.Registry.Describe("stats", "Statistics of a list of numbers, such as a column of a Table, and tests that compare methods.")
	for name, doc := range map[string]string{
		"mean":   "Returns the arithmetic mean.",
		"median": "Returns the middle value, or the mean of the middle two.",
		"std":    "Returns the sample standard deviation, which divides by n - 1. It is nan for one value.",
	} {
		bind.Registry.Add(lang.Builtin{
			Name: "stats." + name, Doc: doc, Source: "as in Python's statistics module", Params: []lang.Param{sampleParam},
			Example: "print(stats." + name + "([1, 2, 4, 8]))",
			Run: func(c *lang.Call) (starlark.Value, error) {
				return starlark.Float(statistics[name](lang.Arg[[]float64](c, "values"))), nil
			},
		})
	}
	bind.Registry.Add(lang.Builtin{
		Name: "stats.quantile", Source: "the default rule of NumPy and R", Example: "print(stats.quantile([1, 2, 4, 8], 0.25))",
		Doc:    "Returns a quantile, interpolating between neighbours.",
		Params: []lang.Param{sampleParam, {Name: "q", Type: lang.Share, Doc: "The share of the sample that lies below."}},
		Run: func(c *lang.Call) (starlark.Value, error) {
			return starlark.Float(stats.Quantile(lang.Arg[[]float64](c, "values"), c.Float("q"))), nil
		},
	}, lang.Builtin{
		Name: "stats.bootstrap_ci", Source: "Efron (1979)", Example: `print(stats.bootstrap_ci([1, 2, 4, 8, 9], stat="median", level=0.99))`,
		Doc: "Returns (low, high), the percentile bootstrap confidence interval of a statistic.",
		Params: []lang.Param{
			sampleParam,
			{Name: "stat", Default: "mean", Doc: "The statistic.", Type: lang.Type{Name: `"mean", "median", "std" or a function of a list`, Convert: func(c *lang.Call, v starlark.Value) (any, error) {
				if _, ok := v.(starlark.Callable); ok {
					return v, nil
				}
				_, err := lang.OneOf("mean", "median", "std").Convert(c, v)
				return v, err
			}}},
			{Name: "level", Aliases: []string{"confidence"}, Type: bind.BetweenZeroAndOne, Default: 0.95, Doc: "The confidence level."},
			{Name: "resamples", Type: lang.IntIn(1, 10_000_000), Default: 2000, Doc: "How many samples to draw."},
			lang.SeedParam,
		},
		Run: bootstrapCI,
	})
}

func bootstrapCI(c *lang.Call) (starlark.Value, error) {
	var failure error
	statistic := statistics[lang.Str(c.Value("stat"))]
	if statistic == nil {
		statistic = func(sample []float64) float64 {
			var result starlark.Value
			if failure == nil {
				result, failure = c.Apply(c.Value("stat"), bind.ListOf(sample, func(x float64) starlark.Value { return starlark.Float(x) }))
			}
			x, ok := starlark.AsFloat(result)
			if !ok && failure == nil {
				failure, x = errors.New("stat returned "+lang.Brief(result)+", want a number"), math.NaN()
			}
			return x
		}
	}
	low, high, err := stats.BootstrapCI(c.Context(), lang.Arg[[]float64](c, "values"), statistic, c.Float("level"), c.Int("resamples"), c.Seed())
	return starlark.Tuple{starlark.Float(low), starlark.Float(high)}, cmp.Or(failure, err)
}
