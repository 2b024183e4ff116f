package dynamic

import (
	"context"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/graph"
)

// Roles finds sets of nodes that meet mostly across, such as buyers and sellers, or a core and its
// periphery. A node has one role at all steps. Roles must predict hidden pairs at hidden times, as
// Auto's groups must; if they do not, all nodes are one community. The result's About is as Auto's, with
// a contrast below 1. Directions are ignored, and nothing is random.
func Roles(ctx context.Context, g *graph.Graph) (*community.Communities, error) {
	v, err := judge(ctx, g)
	if err != nil {
		return nil, err
	}
	result, roles, err := v.Roles(ctx)
	if err != nil {
		return nil, err
	}
	a := answer{Result: result, method: "roles", shape: shapeRoles, weights: v.Reading.String(), real: true}
	if roles == nil {
		a.shape, a.real = shapeNone, false
		return a.oneCommunity(ctx, g)
	}
	found, err := fixedCommunities(ctx, g, roles)
	if err != nil {
		return nil, err
	}
	return a.on(found), nil
}
