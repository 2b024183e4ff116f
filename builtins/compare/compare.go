// Package compare declares compare.
package compare

import (
	"fmt"
	"slices"
	"strconv"
	"time"

	"github.com/theseus-bench/theseus/builtins/bind"
	"github.com/theseus-bench/theseus/eval/compare"
	"github.com/theseus-bench/theseus/eval/sweep"
	"github.com/theseus-bench/theseus/lang"
	"go.starlark.net/starlark"
)

func init() {
	seed := lang.SeedParam
	seed.Doc = "Takes the place of --seed in deriving the graphs and the methods' random streams."
	bind.Registry.Add(lang.Builtin{
		Name: "compare", Source: "Theseus; docs/own-detector.md",
		Doc: "Runs every method on the same graphs, and returns a Table with a row for each benchmark, method and rep. " +
			"Rank by score, which has one meaning for all methods on a benchmark and is 1 at best. " +
			"The other results are lami, ami, lonmi, onmi, event_f1, node_changes, communities and seconds, which is the method's own processor time. " +
			"A run whose status is failed, timeout or unsupported has a message and no scores. " +
			"With tune, each row comes twice: its setting is default or tuned, and arguments has the choice.",
		Example: "def small(seed):\n    return generate.random_scenario(communities=4, operations=2, seed=seed)\n\n" +
			`results = compare(["no_smoothing", "static"], {"small": small}, reps=2)` + "\n" +
			`print(results.select("method", "rep", "score"))`,
		Params: []lang.Param{
			{Name: "methods", Type: methodsType, Doc: "Functions from a Graph to Communities, or names from detect.catalog()."},
			{
				Name: "suite", Type: suiteType, Default: "standard",
				Doc: "The benchmarks. A function takes a seed and returns (graph, truth).",
			},
			{Name: "reps", Type: lang.IntIn(1, compare.MaxReps), Default: 5, Doc: "The number of graphs reported for each benchmark."},
			{
				Name: "tune", Type: tuneType, Default: lang.None,
				Doc: "True tunes built-in methods on the catalogue's grids. A dict also gives grids of keyword arguments, " +
					"by the method's name. Tuning is done for each benchmark, on seeds that are not reported; on real data, it is done on the other sets.",
			},
			{
				Name: "journal", Type: lang.Text, Default: lang.None,
				Doc: "A file under --out that records each finished run. Only new and edited methods and benchmarks run again.",
			},
			{
				Name: "timeout", Type: bind.DurationType, Default: lang.None, KeywordOnly: true,
				Doc: "When to stop one run of a method, by the clock. It does not limit memory.",
			},
			{
				Name: "tune_reps", Type: lang.IntIn(1, compare.MaxReps), Default: 3, KeywordOnly: true,
				Doc: "The number of graphs of each benchmark on which every setting is tried.",
			},
			seed,
			{
				Name: "cpu_limit", Type: bind.DurationType, Default: lang.None, KeywordOnly: true,
				Doc: "The processor time after which one run of a method is stopped. Unlike timeout, it does not depend on how busy the machine is.",
			},
			{
				Name: "keep_going", Type: lang.Bool, Default: false, KeywordOnly: true,
				Doc: "Goes on even if a method fails all of its first five runs, which is otherwise an error.",
			},
		},
		Run: runCompare,
	})
}

func runCompare(c *lang.Call) (starlark.Value, error) {
	o := compare.Options{
		Reps: c.Int("reps"), TuneReps: c.Int("tune_reps"), Tune: c.Has("tune") && c.Value("tune") != starlark.False,
		Timeout: lang.Arg[time.Duration](c, "timeout"), Seed: bind.SweepSeed(c),
		CPULimit: lang.Arg[time.Duration](c, "cpu_limit"), KeepGoing: c.Bool("keep_going"),
		Note: func(note string) { c.Note("compare: %s", note) },
	}
	given, s := lang.Arg[[]*comparedMethod](c, "methods"), lang.Arg[suite](c, "suite")
	if o.Tune {
		grids, _ := c.Value("tune").(*starlark.Dict)
		if err := addCandidates(c, given, grids); err != nil {
			return nil, fmt.Errorf("tune: %w", err)
		}
	}
	var methods []compare.Method
	shared := s.functions // all that the runs share, and so must not change
	for _, method := range given {
		methods, shared = append(methods, method.bound(c)), append(shared, method.fn)
		for _, argument := range slices.Concat(method.candidates...) {
			shared = append(shared, argument.Value)
		}
	}
	defer c.Freeze(shared...)()
	// The identity leaves the methods and benchmarks to the keys of the cells, so that one
	// may be added or edited and the others kept. Journals store it, so it must not change.
	runner, err := bind.NewSweepRunner(c, func() sweep.Identity {
		return sweep.Identity{"the seed": strconv.FormatUint(o.Seed, 10), "the kind of sweep": "compare"}
	})
	if err != nil {
		return nil, err
	}
	defer runner.Close()
	o.Sweep = runner.Run
	return bind.TableResult(compare.Run(c.Context(), methods, s.benchmarks, o))
}
