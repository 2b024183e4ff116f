package dynamic

import (
	"context"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/graph"
)

// NoSmoothing applies a static method (Louvain, if nil) to each step on its own,
// in parallel, and labels the results with Match. It is No-Smoothing in Cazabet
// et al. (2020), section 4.1, and independent GMA in Paoletti et al. (2023).
func NoSmoothing(ctx context.Context, g *graph.Graph, static Static, o Options) (*community.Communities, error) {
	m := newMatcher(g.Names(), o.Threshold)
	if err := eachStep(ctx, g, static, o, "no_smoothing", m.add); err != nil {
		return nil, err
	}
	return communitiesOn(g, m.builder)
}
