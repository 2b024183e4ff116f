// Package suites declares the suites module.
package suites

import (
	"fmt"
	"io"

	"github.com/theseus-bench/theseus/builtins/bind"
	"github.com/theseus-bench/theseus/eval/compare"
	"github.com/theseus-bench/theseus/eval/table"
	"github.com/theseus-bench/theseus/lang"
	"go.starlark.net/starlark"
)

func init() {
	positionalSeed := lang.SeedParam
	positionalSeed.KeywordOnly = false
	bind.Registry.Describe("suites", "Fixed lists of benchmarks on which to compare methods.")
	bind.Registry.Add(lang.Builtin{
		Name: "suites.catalog", Source: bind.Ours,
		Doc: "Returns a Table of a suite's benchmarks: name, null (it has no communities), " +
			"overlap (a node may be in several), the version of the suite, and what the benchmark is about.",
		Example: `print(suites.catalog("quick"))`,
		Params: []lang.Param{
			{Name: "suite", Type: lang.OneOf("standard", "standard-2", "quick"), Default: "standard", Doc: "Which suite to list."},
		},
		Run: func(c *lang.Call) (starlark.Value, error) {
			return bind.TableResult(suiteTable(compare.Suite(c.Text("suite"))))
		},
	}, lang.Builtin{
		Name: "suites.standard", Source: bind.Ours,
		Doc: "Returns the standard suite as a new dict from names to functions of a seed, which return (graph, truth). " +
			"Add your own benchmarks to it, or take some out.",
		Example: "graph, truth = suites.standard()[\"dsbm_limit\"](1)\nprint(graph, truth)",
		Params: []lang.Param{{
			Name: "version", Type: lang.IntIn(1, 2), Default: 1,
			Doc: "Version 2 adds meetings, bursts, lasting ties, a recurring state, dense weights and a graph of 10,000 nodes.",
		}},
		Run: func(c *lang.Call) (starlark.Value, error) {
			return suiteFunctions(compare.Suite(map[int]string{1: "standard", 2: "standard-2"}[c.Int("version")]))
		},
	}, lang.Builtin{
		Name: "suites.quick", Source: bind.Ours,
		Doc:     "Returns the quick suite, a few small benchmarks for a first look, in the same form as suites.standard.",
		Example: "for name, make in suites.quick().items():\n    print(name, make(1)[0])",
		Run:     func(*lang.Call) (starlark.Value, error) { return suiteFunctions(compare.Suite("quick")) },
	}, lang.Builtin{
		Name: "Benchmark.draw", Source: bind.Ours,
		Doc:     "Returns (graph, truth) for one benchmark of a suite. The values of suites.standard() are these functions.",
		Example: "draw = suites.quick()[\"small_dsbm\"]\nprint(draw(seed=1))",
		Params:  []lang.Param{positionalSeed},
		Run: bind.Method(func(c *lang.Call, b *benchmarkValue) (starlark.Value, error) {
			return bind.BenchmarkResult(b.benchmark.Make(c.Context(), c.Seed()))
		}),
	})
}

func suiteTable(suite []compare.Benchmark) (*table.Table, error) {
	var rows []table.Row
	for _, b := range suite {
		rows = append(rows, table.Row{
			{Name: "name", Value: b.Name},
			{Name: "null", Value: b.Null},
			{Name: "overlap", Value: b.Overlap},
			{Name: "version", Value: int64(b.Version())},
			{Name: "about", Value: b.About},
		})
	}
	return table.New(rows)
}

func suiteFunctions(suite []compare.Benchmark) (starlark.Value, error) {
	functions := starlark.NewDict(len(suite))
	for _, b := range suite {
		draw, err := bind.Registry.Attr(&benchmarkValue{benchmark: b}, "draw")
		if err != nil {
			return nil, err
		}
		err = functions.SetKey(starlark.String(b.Name), draw)
		if err != nil {
			return nil, err
		}
	}
	return functions, nil
}

// A benchmarkValue is a benchmark of a suite. Scripts see only its method draw.
type benchmarkValue struct {
	lang.Immutable
	benchmark compare.Benchmark
}

func (b *benchmarkValue) Type() string   { return "Benchmark" }
func (b *benchmarkValue) String() string { return fmt.Sprintf("<benchmark %s>", b.benchmark.Name) }

// Fingerprint includes the version, so that a journal never mixes two versions of a suite.
func (b *benchmarkValue) Fingerprint(w io.Writer) {
	_, _ = fmt.Fprintf(w, "benchmark %s %d", b.benchmark.Name, b.benchmark.Version())
}
