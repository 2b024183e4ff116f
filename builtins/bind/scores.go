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

var presentParam = lang.Param{
	Name: "present", Type: lang.Bool, Default: false, KeywordOnly: true,
	Doc: "Scores only the nodes that found has at a step. Otherwise one that it lacks counts as a miss.",
}

// AddScores declares scores that note when they rest on a small part of their arguments.
// Those that compare found with a truth also get the parameter present.
func AddScores(scores ...lang.Builtin) {
	for _, b := range scores {
		compares := takes(b.Params, "truth") && takes(b.Params, "found")
		if compares {
			b.Params = append(slices.Clone(b.Params), presentParam)
		}
		run, params := b.Run, b.Params
		b.Run = func(c *lang.Call) (starlark.Value, error) {
			if compares && c.Has("truth") && c.Bool("present") {
				truth, err := score.Present(c.Context(), CommunitiesArg(c, "truth"), CommunitiesArg(c, "found"))
				if err != nil {
					return nil, err
				}
				c.SetArg("truth", truth)
			}
			result, err := run(c)
			if err != nil {
				return nil, err
			}
			return result, noteWhatIsScored(c, params)
		}
		Registry.Add(b)
	}
}

func takes(params []lang.Param, name string) bool {
	return slices.ContainsFunc(params, func(p lang.Param) bool { return p.Name == name })
}

func noteWhatIsScored(c *lang.Call, params []lang.Param) error {
	given := func(name string) bool { return takes(params, name) && c.Has(name) }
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
	if err != nil {
		return err
	}
	if coverage < smallShare {
		noteOnce(c, "less than half of the truth is scored",
			percent(coverage)+" of its (node, step) pairs have a label; see score.coverage")
	}
	lacking, err := score.Lacking(c.Context(), truth, found)
	if lacking > 0 {
		share := percent(lacking)
		if lacking < 0.01 {
			share = "under 1%"
		}
		noteOnce(c, "nodes of the truth that found lacks at a step count as misses",
			share+" of its (node, step) pairs; present=True scores only the nodes that found has")
	}
	return err
}
