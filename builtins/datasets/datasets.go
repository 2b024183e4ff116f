// Package datasets declares the datasets module.
package datasets

import (
	"context"
	"fmt"

	"github.com/theseus-bench/theseus/builtins/bind"
	"github.com/theseus-bench/theseus/builtins/datasets/labelled"
	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/eval/compare"
	"github.com/theseus-bench/theseus/lang"
	"go.starlark.net/starlark"
)

func init() {
	bind.Registry.Describe("datasets", "Real networks with known groups, which the command theseus data get fetches.")
	bind.Registry.Add(lang.Builtin{
		Name: "datasets.catalog", Source: bind.Ours,
		Doc:     "Returns a Table of the real networks: name, cached (it has been fetched), about, labels, and the credit to give when you use it.",
		Example: `print(datasets.catalog().select("name", "cached", "labels"))`,
		Run: func(*lang.Call) (starlark.Value, error) {
			return bind.TableByColumns([]string{"name", "cached", "about", "labels", "credit"}, labelled.Sets, func(s labelled.Set) []any {
				return []any{s.Name, s.Check() == nil, s.About, s.Labels, s.Credit}
			})
		},
	}, lang.Builtin{
		Name: "datasets.load", Source: "Theseus; docs/leaderboard.md",
		Doc: "Returns (graph, truth) for a real network. It never uses the network: it reads the user's cache, or the folder in THESEUS_DATA, " +
			"and otherwise names the command that fetches the set.",
		Example: "if datasets.catalog().where(name=\"mls\")[0][\"cached\"]:\n" +
			"    graph, truth = datasets.load(\"mls\")\n    print(score.lami(truth, detect.static(graph)))\n" +
			"else:\n    print(\"First run: theseus data get mls\")",
		Params: []lang.Param{{Name: "name", Type: lang.OneOf(labelled.Names()...), Doc: "A name from datasets.catalog()."}},
		Run: func(c *lang.Call) (starlark.Value, error) {
			set, _ := labelled.Find(c.Text("name"))
			return bind.BenchmarkResult(set.Load(c.Context()))
		},
	})
}

// Suite returns every set as a benchmark.
func Suite(ctx context.Context) ([]compare.Benchmark, error) {
	var suite []compare.Benchmark
	for _, set := range labelled.Sets {
		g, truth, err := set.Load(ctx)
		if err != nil {
			return nil, fmt.Errorf(`%w (or "theseus data get all" for the whole suite)`, err)
		}
		suite = append(suite, compare.Benchmark{
			Name: set.Name, About: set.About, Digest: fmt.Sprint(set.Files),
			Make: func(context.Context, uint64) (*graph.Graph, *community.Communities, error) { return g, truth, nil },
		})
	}
	return suite, nil
}
