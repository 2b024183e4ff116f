package score_test

import (
	"context"
	"fmt"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/eval/score"
)

// Swapping two labels leaves each step perfect, but not the whole.
func ExampleLARI() {
	steps := func(labels ...[]int32) *community.Communities {
		builder := community.NewBuilder(graph.Numbered(4))
		for _, step := range labels {
			builder.Add(&community.Step{Nodes: []int32{0, 1, 2, 3}, Labels: step})
		}
		built, _ := builder.Communities(nil)
		return built
	}
	truth, found := steps([]int32{0, 0, 1, 1}, []int32{0, 0, 1, 1}), steps([]int32{0, 0, 1, 1}, []int32{1, 1, 0, 0})
	perStep, _ := score.ARI(context.Background(), truth, found)
	whole, _ := score.LARI(context.Background(), truth, found)
	fmt.Printf("%.3f %.3f\n", perStep.Mean(), whole)
	// Output: 1.000 -0.167
}
