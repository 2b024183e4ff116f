// Package sweep declares sweep.
package sweep

import (
	"context"
	"fmt"
	"strconv"
	"strings"

	"github.com/theseus-bench/theseus/builtins/bind"
	"github.com/theseus-bench/theseus/core/work"
	"github.com/theseus-bench/theseus/eval/sweep"
	"github.com/theseus-bench/theseus/eval/table"
	"github.com/theseus-bench/theseus/lang"
	"go.starlark.net/starlark"
)

func init() {
	seed := lang.SeedParam
	seed.Doc = "Takes the place of --seed in deriving the cells' random streams."
	bind.Registry.Add(lang.Builtin{
		Name: "sweep", Source: bind.Ours,
		Doc: "Calls a function for each cell of a grid, on all cores, and returns a Table of the parameters and results in grid order. " +
			"Each cell has its own random stream, derived from its parameters. While the sweep runs, the lists and dicts that its cells share cannot change.",
		Example: "def trial(mu, seed):\n    graph, truth = generate.random_scenario(communities=6, operations=4, mu=mu, seed=seed)\n    return evaluate(graph, truth, detect.no_smoothing(graph))\n\n" +
			"results = sweep(trial, {\"mu\": [0.1, 0.3], \"seed\": range(3)})\nprint(results.summary(by=\"mu\"))",
		Params: []lang.Param{
			{Name: "fn", Type: lang.Callable, Doc: "Takes a cell's parameters as keywords, and returns a dict or a list of dicts."},
			{Name: "grid", Type: GridType, Doc: "The values of each parameter, to be combined in every way, or else the cells one by one."},
			{Name: "journal", Type: lang.Text, Default: lang.None, Doc: "A file under --out that records each finished cell, so that running again computes only those that are missing, or whose files or programs have changed."},
			seed,
		},
		Run: runSweep,
	})
}

func runSweep(c *lang.Call) (starlark.Value, error) {
	fn, g := c.Value("fn"), lang.Arg[*Grid](c, "grid")
	seed := bind.SweepSeed(c)
	defer c.Freeze(append(g.values(), fn)...)()
	s := sweep.Sweep{
		Cells: g.Cells, Params: g.params, Key: g.key,
		Compute: func(ctx context.Context, cell int) (sweep.Result, error) {
			return computeCell(ctx, c, fn, g.Settings(cell), work.Seed(seed, g.stream(cell)))
		},
	}
	runner, err := bind.NewSweepRunner(c, func() sweep.Identity { return identityOf(c, fn, seed) })
	if err != nil {
		return nil, err
	}
	defer runner.Close()
	return bind.TableResult(runner.Run(c.Context(), s))
}

func computeCell(ctx context.Context, c *lang.Call, fn starlark.Value, settings []Setting, seed uint64) (sweep.Result, error) {
	kwargs := make([]starlark.Tuple, len(settings))
	for i, s := range settings {
		kwargs[i] = starlark.Tuple{starlark.String(s.Name), s.Value}
	}
	var output strings.Builder
	returned, err := c.Fork(ctx, seed, &output, fn, kwargs)
	result := sweep.Result{Output: output.String()}
	if err != nil {
		return result, err
	}
	if _, single := returned.(*starlark.Dict); single {
		returned = starlark.Tuple{returned}
	}
	if result.Rows, err = bind.RowsOf(returned); err != nil {
		return result, fmt.Errorf("the function's result: %w", err)
	}
	for _, row := range result.Rows {
		for _, field := range row {
			for _, s := range settings {
				if s.plain && s.Name == field.Name && table.Compare(s.cell, field.Value) != 0 {
					return result, fmt.Errorf("the result %q has the name of a parameter but another value; rename it", s.Name)
				}
			}
		}
	}
	return result, nil
}

// identityOf covers all that a cell's result depends on, but for its parameters
// and the files that it reads, which each cell records for itself. Journals store
// these names, so they must not change.
func identityOf(c *lang.Call, fn starlark.Value, seed uint64) sweep.Identity {
	identity := sweep.Identity{"the seed": strconv.FormatUint(seed, 10)}
	for name, digest := range c.Digests(fn) {
		if name == "" {
			name = "the function's code"
		}
		identity[name] = digest.Fingerprint
		if digest.Detail != "" {
			identity[sweep.DetailPrefix+name] = digest.Detail
		}
	}
	return identity
}
