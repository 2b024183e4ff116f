package scenario_test

import (
	"context"
	"fmt"

	"github.com/theseus-bench/theseus/core/scenario"
)

func Example() {
	ctx, s := context.Background(), scenario.New(1)
	initial, _ := s.Initialize(ctx, []int{4, 6}, []string{"A", "B"}, scenario.When{})
	_, _ = s.Merge(ctx, initial, "B", scenario.When{Delay: 5})
	g, truth, _ := s.Run(ctx, scenario.Model{Alpha: 1})
	fmt.Println(g.Len(), "steps;", len(truth.Step(0).Groups()), "communities, then", len(truth.Step(g.Len()-1).Groups()))
	// Output: 30 steps; 2 communities, then 1
}
