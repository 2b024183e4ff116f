package dynamic

import (
	"context"

	"github.com/theseus-bench/theseus/algorithms/internal/blockmodel"
	"github.com/theseus-bench/theseus/algorithms/internal/record"
	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/graph"
)

// Bayes fits a degree-corrected dynamic block model by belief propagation, after Ghasemian et al.
// (2016). It learns the number of groups, their density and how long labels last, and gives each
// label a confidence. Without evidence of groups, all nodes are one community. It uses only the
// seed of the options. Memory, and the time of each of its few hundred sweeps, are linear in the
// edges of all steps together.
func Bayes(ctx context.Context, g *graph.Graph, o Options) (*community.Communities, error) {
	if err := o.requirePlain(g); err != nil {
		return nil, err
	}
	r, err := record.Read(ctx, g)
	if err != nil {
		return nil, err
	}
	model, err := blockmodel.Fit(ctx, r, true, nil, o.Seed)
	if err != nil {
		return nil, err
	}
	return model.Communities(ctx)
}
