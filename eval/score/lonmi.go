package score

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/work"
)

// LONMI returns the overlapping NMI over all (node, step) pairs. A community is
// the set of pairs that carry its label, so labels must persist as the true ones
// do. It scores the pairs that ONMI does, and is NaN if there are none.
//
// The time follows the changes of membership. A node that changes costs the
// product of its numbers of true and found communities.
func LONMI(ctx context.Context, truth, found *community.Communities, variant ONMIVariant) (float64, error) {
	truth, found, err := alignedCovers(truth, found, variant)
	if err != nil {
		return 0, err
	}
	counts, err := countNodeSteps(ctx, truth, found)
	if err != nil {
		return 0, err
	}
	return counts.onmi(ctx, variant)
}

// nodeStepCounts are numbers of (node, step) pairs.
type nodeStepCounts struct {
	total          int              // in any community of either side
	planted, found []int            // by label
	shared         map[[2]int32]int // by true and found label
}

// A stretch is a run of steps in which a node keeps its communities on both sides.
type stretch struct {
	since          int // the number of scored steps before it
	planted, found []int32
}

func countNodeSteps(ctx context.Context, truth, found *community.Communities) (*nodeStepCounts, error) {
	counts := &nodeStepCounts{
		planted: make([]int, truth.Labels().Len()),
		found:   make([]int, found.Labels().Len()),
		shared:  map[[2]int32]int{},
	}
	stretches := make([]stretch, truth.Names().Len())
	var scoredSteps, trueMemberships int
	trueSteps, foundSteps := truth.Cursor(), found.Cursor()
	for t := range truth.Len() {
		joined, left := trueSteps.Changes(t)
		for _, m := range left {
			s := counts.endStretch(&stretches[m.Node], scoredSteps)
			s.planted = withoutLabel(s.planted, m.Label)
		}
		for _, m := range joined {
			s := counts.endStretch(&stretches[m.Node], scoredSteps)
			s.planted = append(s.planted, m.Label)
		}
		trueMemberships += countLabelled(joined) - countLabelled(left)

		joined, left = foundSteps.Changes(t)
		for _, m := range left {
			s := counts.endStretch(&stretches[m.Node], scoredSteps)
			s.found = withoutLabel(s.found, m.Label)
		}
		for _, m := range joined {
			if m.Label != community.Unknown {
				s := counts.endStretch(&stretches[m.Node], scoredSteps)
				s.found = append(s.found, m.Label)
			}
		}

		// As in ONMI, a step without true communities is not scored.
		if trueMemberships > 0 {
			scoredSteps++
		}
		if err := work.Progress(ctx, "compare labels", t+1, truth.Len()); err != nil {
			return nil, err
		}
	}
	for node := range stretches {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		counts.endStretch(&stretches[node], scoredSteps)
	}
	return counts, nil
}

func withoutLabel(labels []int32, label int32) []int32 {
	return slices.DeleteFunc(labels, func(other int32) bool { return other == label })
}

func countLabelled(memberships []community.Membership) (count int) {
	for _, m := range memberships {
		if m.Label != community.Unknown {
			count++
		}
	}
	return count
}

// endStretch counts the pairs of s, and returns it as the start of the node's next stretch.
func (c *nodeStepCounts) endStretch(s *stretch, scoredSteps int) *stretch {
	steps := scoredSteps - s.since
	s.since = scoredSteps
	if steps == 0 || len(s.planted)+len(s.found) == 0 || slices.Contains(s.planted, community.Unknown) {
		return s
	}
	c.total += steps
	for _, planted := range s.planted {
		c.planted[planted] += steps
		for _, found := range s.found {
			c.shared[[2]int32{planted, found}] += steps
		}
	}
	for _, found := range s.found {
		c.found[found] += steps
	}
	return s
}

func (c *nodeStepCounts) onmi(ctx context.Context, variant ONMIVariant) (float64, error) {
	if c.total == 0 {
		return math.NaN(), nil
	}
	x, xIndex := largestSetsFirst(c.planted)
	y, yIndex := largestSetsFirst(c.found)
	if len(x) == 0 || len(y) == 0 {
		return 0, nil
	}
	h := entropyTerms{universe: c.total}
	h.start(x)
	h.start(y)
	// explain takes minima, so the order of the map does not matter.
	for labels, shared := range c.shared {
		if err := ctx.Err(); err != nil {
			return 0, err
		}
		h.explain(&x[xIndex[labels[0]]], &y[yIndex[labels[1]]], shared)
	}
	// Disjoint communities count only if they hold half of the pairs; see compareCovers.
	for i := range x {
		if err := ctx.Err(); err != nil {
			return 0, err
		}
		for j := 0; j < len(y) && 2*(x[i].size+y[j].size) >= c.total; j++ {
			if c.shared[[2]int32{x[i].label, y[j].label}] == 0 {
				h.explain(&x[i], &y[j], 0)
			}
		}
	}
	return normaliseCovers(x, y, variant), nil
}

// largestSetsFirst returns the communities that are not empty, and each label's index among them.
func largestSetsFirst(sizes []int) (sets []coverSet, index []int) {
	for label, size := range sizes {
		if size > 0 {
			sets = append(sets, coverSet{label: int32(label), size: size})
		}
	}
	slices.SortStableFunc(sets, func(a, b coverSet) int { return cmp.Compare(b.size, a.size) })
	index = make([]int, len(sizes))
	for i, set := range sets {
		index[set.label] = i
	}
	return sets, index
}
