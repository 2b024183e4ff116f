package analysis_test

import (
	"context"
	"fmt"

	"github.com/theseus-bench/theseus/algorithms/dynamic"
	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/eval/analysis"
	"github.com/theseus-bench/theseus/eval/internal/fixture"
)

func ExampleOfGraph() {
	g, _ := fixture.Cliques(30, 10, 3)
	auto := func(ctx context.Context, g *graph.Graph, seed uint64) (*community.Communities, error) {
		return dynamic.Auto(ctx, g, dynamic.Options{Seed: seed})
	}
	a, err := analysis.OfGraph(context.Background(), g, analysis.Options{Auto: auto, Seed: 1})
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Println(a.Verdict.Evidence, len(a.Groups))
	// Output: strong 3
}
