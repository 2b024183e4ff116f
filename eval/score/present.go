package score

import (
	"context"
	"slices"

	"github.com/theseus-bench/theseus/core/community"
)

// Lacking returns the share of the truth's labelled (node, step) pairs that found does not
// have, as a member or as unknown. Scores count them as misses, although often the graph
// lacked them too. The time is linear in the changes.
func Lacking(ctx context.Context, truth, found *community.Communities) (float64, error) {
	trueLabels, foundEntries := make([]int, truth.Names().Len()), make([]int, truth.Names().Len())
	labelled, lacking := 0, 0 // nodes, at the current step
	tally := func(node int32, sign int) {
		if trueLabels[node] > 0 {
			labelled += sign
			if foundEntries[node] == 0 {
				lacking += sign
			}
		}
	}
	apply := func(counts []int, changes []community.Membership, by int, unknownCounts bool) {
		for _, m := range changes {
			if unknownCounts || m.Label != community.Unknown {
				tally(m.Node, -1)
				counts[m.Node] += by
				tally(m.Node, 1)
			}
		}
	}
	var allLabelled, allLacking float64
	truths, founds := truth.Cursor(), found.On(truth.Names()).Cursor()
	for t := range truth.Len() {
		if err := ctx.Err(); err != nil {
			return 0, err
		}
		joined, left := truths.Changes(t)
		apply(trueLabels, joined, 1, false)
		apply(trueLabels, left, -1, false)
		joined, left = founds.Changes(t)
		apply(foundEntries, joined, 1, true)
		apply(foundEntries, left, -1, true)
		allLabelled += float64(labelled)
		allLacking += float64(lacking)
	}
	return allLacking / allLabelled, nil
}

// Present returns the truth without the nodes that found lacks at each step. A score
// against it judges only the nodes that found has, as members or as unknown.
func Present(ctx context.Context, truth, found *community.Communities) (*community.Communities, error) {
	builder := community.NewBuilder(truth.Names())
	truths, founds := truth.Cursor(), found.On(truth.Names()).Cursor()
	for t := range truth.Len() {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		whole, had := truths.Step(t), founds.Step(t)
		kept := community.Step{Unknown: whole.Unknown}
		for i, node := range whole.Nodes {
			_, member := slices.BinarySearch(had.Nodes, node)
			if _, unknown := slices.BinarySearch(had.Unknown, node); member || unknown {
				kept.Nodes, kept.Labels = append(kept.Nodes, node), append(kept.Labels, whole.Labels[i])
			}
		}
		builder.Add(&kept)
	}
	present, err := builder.Communities(truth.Labels())
	if err != nil {
		return nil, err
	}
	return present.Like(truth), nil
}
