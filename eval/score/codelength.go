package score

import (
	"context"
	"fmt"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/flow"
	"github.com/theseus-bench/theseus/core/graph"
)

// Codelength returns the two-level map equation of all steps together, in bits for each
// move of a random walker. Lower is better. A label is one module at all steps, and a
// node with no label is a module of its own at that step.
func Codelength(ctx context.Context, g *graph.Graph, found *community.Communities, o flow.Options) (float64, error) {
	if g.Len() != found.Len() {
		return 0, fmt.Errorf("the graph has %d steps and the communities have %d", g.Len(), found.Len())
	}
	network, err := flow.Of(ctx, g, o)
	if err != nil {
		return 0, err
	}
	// Each module takes the number of its first state.
	modules, firstState := make([]int32, 0, len(network.Nodes)), map[int32]int32{}
	cursor, labels := g.Cursor(), newFollower(found.On(g.Names()))
	for t := range g.Len() {
		if err := labels.advance(t, func(_, _ int32) {}); err != nil {
			return 0, err
		}
		for _, node := range cursor.Nodes(t) {
			label := labels.label[node]
			if _, known := firstState[label]; !known || label == none {
				firstState[label] = int32(len(modules))
			}
			modules = append(modules, firstState[label])
		}
	}
	return network.Codelength(modules), ctx.Err()
}
