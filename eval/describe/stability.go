package describe

import (
	"cmp"
	"context"
	"fmt"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/work"
	"github.com/theseus-bench/theseus/eval/internal/refit"
)

// StabilityOptions are the choices of Stability.
type StabilityOptions struct {
	Refits int // 20 if 0
	// Parts is the number of parts into which the data is dealt, of which a refit lacks one. It is 5 if 0.
	Parts int
	Seed  uint64
}

// Stability returns the same communities, whose confidence is the share of the refits that agree.
//
// Each refit runs the method without one part of the pairs, or of the gatherings if the graph has
// them. It agrees on a node at a step if it has the node in a community that shares more
// than half of its members with the node's own, and the other way round.
//
// The refits run side by side, and the result is the same on any number of cores.
func Stability(ctx context.Context, found *community.Communities, g *graph.Graph,
	method func(ctx context.Context, g *graph.Graph, seed uint64) (*community.Communities, error), o StabilityOptions,
) (*community.Communities, error) {
	refits, parts := cmp.Or(o.Refits, 20), cmp.Or(o.Parts, refit.UsualParts)
	if refits < 1 || parts < 2 {
		return nil, fmt.Errorf("got %d refits and %d parts, want at least 1 and 2", refits, parts)
	}
	if _, err := newLinkReader(found, g); err != nil {
		return nil, err
	}
	plan, tally := refit.Plan{Graph: g, Method: method, Parts: parts, Seed: o.Seed}, refit.NewTally(found)
	run := func(i int) (*community.Communities, error) { return plan.Run(ctx, i) }
	count := func(i int, other *community.Communities) error {
		tally.Add(other)
		return work.Progress(ctx, "refits", i+1, refits)
	}
	err := work.Progress(ctx, "refits", 0, refits)
	if err == nil {
		err = work.Ordered(ctx, refits, func() func(int) (*community.Communities, error) { return run }, count)
	}
	if err != nil {
		return nil, err
	}
	return tally.Shares(), nil
}
