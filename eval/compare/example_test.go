package compare_test

import (
	"context"
	"fmt"
	"log"

	"github.com/theseus-bench/theseus/algorithms/dynamic"
	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/eval/compare"
)

// everyoneTogether is a detector of our own, which puts all nodes in one community.
func everyoneTogether(_ context.Context, g *graph.Graph, _ uint64) (*community.Communities, error) {
	builder, cursor := community.NewBuilder(g.Names()), g.Cursor()
	for t := range g.Len() {
		builder.Add(community.StepOf([]community.Group{{Nodes: cursor.Nodes(t)}}))
	}
	return builder.Communities(nil)
}

func noSmoothing(ctx context.Context, g *graph.Graph, seed uint64) (*community.Communities, error) {
	o := dynamic.Defaults()
	o.Seed = seed
	return dynamic.NoSmoothing(ctx, g, dynamic.Louvain(1), o)
}

// Compare two methods on the quick suite, and rank them. One community for everyone wins
// only on the benchmark that has no communities.
func Example() {
	ctx := context.Background()
	methods := []compare.Method{{Name: "together", Detect: everyoneTogether}, {Name: "no_smoothing", Detect: noSmoothing}}
	results, err := compare.Run(ctx, methods, compare.Suite("quick"), compare.Options{Reps: 2, Seed: 1})
	if err != nil {
		log.Fatal(err)
	}
	ranking, err := compare.Rank(ctx, results, compare.RankOptions{Score: "score"})
	if err != nil {
		log.Fatal(err)
	}
	for _, m := range ranking.Order {
		fmt.Printf("%s has the mean rank %.2f\n", ranking.Methods[m], ranking.MeanRanks[m])
	}
	// Output:
	// no_smoothing has the mean rank 1.17
	// together has the mean rank 1.83
}
