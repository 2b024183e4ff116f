package dynamic

import (
	"context"
	"fmt"

	"github.com/theseus-bench/theseus/algorithms/track"
	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/graph"
)

// Steps applies a static method (Louvain, if nil) to each step on its own, in
// parallel. Its labels are the method's, and mean nothing from step to step.
func Steps(ctx context.Context, g *graph.Graph, static Static, o Options) (*community.Communities, error) {
	builder := community.NewBuilder(g.Names())
	if err := eachStep(ctx, g, static, o, "step communities", builder.Add); err != nil {
		return nil, err
	}
	return communitiesOn(g, builder)
}

// Greene applies a static method (MOSES, if nil) to each step and labels the
// results by tracking, as in Greene et al. (2010), section 3. A label outlives a
// gap of fewer than death steps, or any gap if death is 0. At a merge the oldest
// label goes on, and at a split the part that the static method lists first keeps
// it. No step community is too small to be tracked.
func Greene(ctx context.Context, g *graph.Graph, static Static, death int, o Options) (*community.Communities, error) {
	if death < 0 {
		return nil, fmt.Errorf("death is %d, want 1 or more, or 0 for never", death)
	}
	if static == nil {
		static = o.defaultMOSES()
	}
	steps, err := Steps(ctx, g, static, o)
	if err != nil {
		return nil, err
	}
	return track.Label(ctx, steps, track.Options{Threshold: o.Threshold, Death: death})
}
