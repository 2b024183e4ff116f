package detect

import (
	"context"
	"errors"
	"slices"

	"github.com/theseus-bench/theseus/algorithms/dynamic"
	"github.com/theseus-bench/theseus/algorithms/moses"
	"github.com/theseus-bench/theseus/builtins/bind"
	"github.com/theseus-bench/theseus/builtins/track"
	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/lang"
	"go.starlark.net/starlark"
)

var (
	mosesMergeParam = lang.Param{
		Name: "merge", Type: lang.Bool, Default: false, KeywordOnly: true,
		Doc: "Lets MOSES unite two communities when that raises its objective. Without it, some come out in two pieces.",
	}
	seededParam = lang.Param{
		Name: "seeded", Type: lang.Bool, Default: false, KeywordOnly: true,
		Doc: "Starts MOSES at each step from the latest community of every live timeline. The steps then run on one core.",
	}
)

// mosesArg returns MOSES as mosesMergeParam asks.
func mosesArg(c *lang.Call) dynamic.Static {
	merge := c.Bool("merge")
	return func(ctx context.Context, s *graph.Snapshot, seed uint64) (*community.Step, error) {
		return moses.FindWith(ctx, s, moses.Options{Seed: seed, Merge: merge})
	}
}

func asksForMOSES(c *lang.Call) bool {
	name, _ := c.Value("static").(starlark.String)
	return name == "moses" && c.Text("objective") != "cpm"
}

// mergingStaticArg is staticArg for a builtin that also has mosesMergeParam.
func mergingStaticArg(c *lang.Call, resolution float64) (context.Context, dynamic.Static, error) {
	if !c.Bool("merge") {
		ctx, static := staticArg(c, resolution)
		return ctx, static, nil
	}
	if !asksForMOSES(c) {
		return nil, nil, errors.New(`merge=True needs static="moses" and the default objective`)
	}
	return c.Context(), mosesArg(c), nil
}

func runGreene(c *lang.Call, o dynamic.Options) (*community.Communities, error) {
	o.Threshold = c.Float("threshold")
	if c.Bool("seeded") {
		if !asksForMOSES(c) {
			return nil, errors.New(`seeded=True needs static="moses" and the default objective`)
		}
		return dynamic.SeededGreene(c.Context(), bind.GraphArg(c), c.Int("death"), c.Bool("merge"), o)
	}
	ctx, static, err := mergingStaticArg(c, o.Resolution)
	if err != nil {
		return nil, err
	}
	return dynamic.Greene(ctx, bind.GraphArg(c), static, c.Int("death"), o)
}

func init() {
	staticMethods["moses"] = func(float64) dynamic.Static { return dynamic.MOSES() }
	bind.Registry.Add(lang.Builtin{
		Name: "detect.moses", Source: "McDaid and Hurley (2010)",
		Doc: "Finds overlapping communities in one snapshot by MOSES, and returns a list of node lists, largest first. " +
			"It ignores weights, and leaves out the nodes that no community explains; a tiny graph may give none.",
		Example: bind.ExampleOverlap + "print(len(detect.moses(graph[0])), len(truth[0]))",
		Params:  []lang.Param{bind.SnapshotParam, lang.SeedParam, mosesMergeParam},
		Run:     func(c *lang.Call) (starlark.Value, error) { return partitionSnapshot(c, mosesArg(c)) },
	})
	declareOverlapping("steps", "section 3.2.1",
		"Runs a static method on each step alone, in parallel, and matches nothing. The labels mean nothing from step to step: this is the input of track.",
		func(c *lang.Call, o dynamic.Options) (*community.Communities, error) {
			ctx, static, err := mergingStaticArg(c, o.Resolution)
			if err != nil {
				return nil, err
			}
			return dynamic.Steps(ctx, bind.GraphArg(c), static, o)
		}, mosesMergeParam)
	declareOverlapping("greene", "section 3",
		"Runs a static method on each step alone, and labels the results by tracking. A label outlives a gap, and at a merge the oldest goes on. "+
			"For the timelines themselves use track(detect.steps(graph)).",
		runGreene, track.PositionalParam(bind.ThresholdParam), track.DeathParam, seededParam, mosesMergeParam)
	declareOverlapping("aggregated", "section 4.3",
		"Runs a static method at each step on the union of all steps so far, with the weights added up, then matches the results. It is the baseline that ignores time.",
		func(c *lang.Call, o dynamic.Options) (*community.Communities, error) {
			ctx, static := staticArg(c, o.Resolution)
			o.Threshold = c.Float("threshold")
			return dynamic.Aggregated(ctx, bind.GraphArg(c), static, c.Bool("keep_absent"), o)
		}, bind.ThresholdParam, lang.Param{
			Name: "keep_absent", Type: lang.Bool, Default: false, KeywordOnly: true,
			Doc: "Keeps in a step's communities the nodes that only earlier steps have, as the paper's evaluation does.",
		})
}

// declareOverlapping declares a detector whose static method is MOSES by default.
func declareOverlapping(name, section, doc string, run func(*lang.Call, dynamic.Options) (*community.Communities, error), params ...lang.Param) {
	bind.Registry.Add(lang.Builtin{
		Name: "detect." + name, Doc: doc, Source: bind.TrackingPaper + ", " + section,
		Params:  slices.Concat([]lang.Param{bind.GraphParam, staticParam("moses")}, params, []lang.Param{bind.ResolutionParam, bind.ReseedParam, lang.SeedParam, bind.ObjectiveParam}),
		Example: bind.ExampleOverlap + "found = detect." + name + "(graph)\nprint(found, score.onmi(truth, found))",
		Run: func(c *lang.Call) (starlark.Value, error) {
			return bind.CommunitiesResult(run(c, dynamic.Options{Resolution: c.Float("resolution"), Seed: c.Seed(), Reseed: c.Bool("reseed")}))
		},
	})
}
