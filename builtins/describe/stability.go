package describe

import (
	"context"

	"github.com/theseus-bench/theseus/algorithms/dynamic"
	"github.com/theseus-bench/theseus/builtins/bind"
	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/eval/describe"
	"github.com/theseus-bench/theseus/lang"
	"go.starlark.net/starlark"
)

func init() {
	bind.Registry.Add(lang.Builtin{
		Name: "describe.stability", Source: "Theseus; docs/describe.md",
		Doc: "Returns the same Communities, whose confidence is the share of refits on part of the data that agree. " +
			"Each refit lacks a fifth of the pairs, or of the gatherings. It agrees on a node at a step if it puts the node " +
			"with most of the same others. This says how firmly the data holds an answer, and not whether it is true.",
		Example: bind.ExampleBenchmark + "found = detect.persistent(graph)\n" +
			"stable = describe.stability(found, graph, detect.persistent, refits=5)\n" +
			`print(describe.communities(stable).select("community", "size", "confidence")[:3])`,
		Params: []lang.Param{
			{Name: "found", Type: bind.CommunitiesType, Doc: "The communities."},
			{Name: "graph", Type: bind.GraphType, Doc: "The graph on which they were found."},
			{Name: "method", Type: lang.Callable, Default: lang.None, Doc: "The function that found them; detect.auto if None."},
			{Name: "refits", Type: lang.IntIn(1, 10_000), Default: 20, KeywordOnly: true, Doc: "How often the method runs."},
			{
				Name: "parts", Type: lang.IntIn(2, 10_000), Default: 5, KeywordOnly: true,
				Doc: "The number of parts that the data is dealt into, of which each refit lacks one.",
			},
			lang.SeedParam,
		},
		Run: describeStability,
	})
}

func describeStability(c *lang.Call) (starlark.Value, error) {
	found := bind.CommunitiesArg(c, "found")
	ctx, method := c.Context(), RefitAuto
	if c.Has("method") {
		ctx, method = bind.DetectorArg(c)
	} else if found.Fact("evidence") == "none" {
		method = auto
	} else if found.Fact("evidence") == nil {
		c.Note("describe.stability: the refits are by detect.auto; if another detector found these communities, pass it as method=")
	}
	options := describe.StabilityOptions{Refits: c.Int("refits"), Parts: c.Int("parts"), Seed: c.Seed()}
	return bind.CommunitiesResult(describe.Stability(ctx, found, bind.GraphArg(c), method, options))
}

// auto is detect.auto as the library takes a method, with no note.
func auto(ctx context.Context, g *graph.Graph, seed uint64) (*community.Communities, error) {
	return dynamic.Auto(ctx, g, dynamic.Options{Seed: seed})
}

// RefitAuto is detect.auto for part of some data that has groups. The part may fail the test that the
// whole has passed, so then detect.story looks for them, with no start to bias it.
func RefitAuto(ctx context.Context, part *graph.Graph, seed uint64) (*community.Communities, error) {
	found, err := auto(ctx, part, seed)
	if err != nil || found.Fact("evidence") != "none" || part.Kind().Has(graph.Signed|graph.TwoMode) {
		return found, err
	}
	return dynamic.Story(ctx, part, nil, dynamic.Options{Seed: seed})
}
