package dynamic_test

import (
	"context"
	"fmt"

	"github.com/theseus-bench/theseus/algorithms/dynamic"
	"github.com/theseus-bench/theseus/core/generate/cazabet"
	"github.com/theseus-bench/theseus/eval/score"
)

func Example() {
	ctx, scenario := context.Background(), cazabet.Defaults()
	scenario.Steps = 20
	g, truth, _ := cazabet.Generate(ctx, scenario)
	found, _ := dynamic.SmoothedGraph(ctx, g, 0.9, dynamic.Defaults())
	scores, _ := score.Evaluate(ctx, g, truth, found)
	fmt.Println(scores.LAMI)
	// Output: 1
}
