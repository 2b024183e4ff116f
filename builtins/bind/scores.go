package bind

import (
	"math"
	"slices"

	"github.com/theseus-bench/theseus/eval/score"
	"github.com/theseus-bench/theseus/lang"
	"go.starlark.net/starlark"
)

var (
	TruthParam   = lang.Param{Name: "truth", Type: CommunitiesType, Doc: "The planted or known communities."}
	FoundParam   = lang.Param{Name: "found", Type: CommunitiesType, Doc: "The communities to judge."}
	PerStepParam = lang.Param{Name: "per_step", Type: lang.Bool, Default: false, KeywordOnly: true, Doc: "Gives the list of values in place of their mean, with None where there is nothing to score."}
)

// SeriesResult is the mean or, if PerStepParam is set, the list.
func SeriesResult(c *lang.Call, series score.Series, err error) (starlark.Value, error) {
	if err != nil {
		return nil, err
	}
	if !c.Bool("per_step") {
		return starlark.Float(series.Mean()), nil
	}
	return ListOf(series.Values, func(x float64) starlark.Value {
		if math.IsNaN(x) {
			return starlark.None
		}
		return starlark.Float(x)
	}), nil
}

// AddScores declares scores that note when they rest on a small part of their arguments.
func AddScores(scores ...lang.Builtin) {
	for _, b := range scores {
		run, params := b.Run, b.Params
		b.Run = func(c *lang.Call) (starlark.Value, error) {
			result, err := run(c)
			if err != nil {
				return nil, err
			}
			return result, noteWhatIsScored(c, params)
		}
		Registry.Add(b)
	}
}

func noteWhatIsScored(c *lang.Call, params []lang.Param) error {
	given := func(name string) bool {
		return slices.ContainsFunc(params, func(p lang.Param) bool { return p.Name == name }) && c.Has(name)
	}
	if !given("found") {
		return nil
	}
	found := CommunitiesArg(c, "found")
	if given("graph") {
		NoteFewShared(c, "graph", GraphArg(c).Names(), found.Names())
	}
	if !given("truth") {
		return nil
	}
	truth := CommunitiesArg(c, "truth")
	NoteFewShared(c, "truth", truth.Names(), found.Names())
	coverage, err := score.Coverage(c.Context(), truth)
	if coverage < smallShare && err == nil {
		noteOnce(c, "less than half of the truth is scored",
			percent(coverage)+" of its (node, step) pairs have a label; see score.coverage")
	}
	return err
}
