package dynamic

import (
	"context"

	"github.com/theseus-bench/theseus/algorithms/internal/persist"
	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/graph"
)

// Persistent fits a planted partition, with one density a community, to all steps
// together: communities change only on lasting evidence, and one that returns gets
// its label back. It has nothing to tune, and uses only the seed of the options.
// Time is linear in the steps; memory follows the edges of the steps that differ.
func Persistent(ctx context.Context, g *graph.Graph, o Options) (*community.Communities, error) {
	if err := o.requirePlain(g); err != nil {
		return nil, err
	}
	found, err := persist.Detect(ctx, g, o.Seed)
	if err != nil {
		return nil, err
	}
	return found.FoundOn(g), nil
}
