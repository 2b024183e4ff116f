package kernel

import (
	"context"
	"slices"
)

// MoveGroups improves a partition by moving whole groups of nodes, for callers
// that know which nodes belong together better than Leiden's refinement does.
// Each group must lie inside one community of start; a nil start puts each group
// in a community of its own. Groups are numbered below the number of nodes.
func (s *Solver) MoveGroups(ctx context.Context, n *Network, start, groups []int32) ([]int32, error) {
	groups = slices.Clone(groups)
	count := s.numbering.Renumber(groups, n.Len())
	var coarse Network
	if err := s.aggregate(ctx, n, groups, count, &coarse); err != nil {
		return nil, err
	}
	var coarseStart []int32
	if start != nil {
		coarseStart = make([]int32, count)
		for v, group := range groups {
			coarseStart[group] = start[v]
		}
		s.numbering.Renumber(coarseStart, n.Len())
	}
	coarseLabels, err := s.Leiden(ctx, &coarse, coarseStart)
	if err != nil {
		return nil, err
	}
	for v, group := range groups {
		groups[v] = coarseLabels[group]
	}
	return groups, nil
}
