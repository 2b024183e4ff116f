package blockmodel

import (
	"math"
	"slices"

	"github.com/theseus-bench/theseus/algorithms/internal/kernel"
	"github.com/theseus-bench/theseus/algorithms/internal/record"
	"github.com/theseus-bench/theseus/algorithms/internal/relabel"
)

// Different stretches of time can settle on the same groups under different names. No move of
// a single node mends that, so aligned looks for the borders at which the names should be swapped.

// A swap renames labels from a period on.
type swap struct {
	period int32
	gain   float64
	names  []int32 // from the name after the border to that before it
}

// aligned compares the labels that nodes have a number of periods either side of each border.
// Beliefs fade around a swap, the more slowly the fainter the groups are, hence the reach.
// A group is renamed only for a gain of the given number of standard errors. It reports whether it renamed any.
func (l labelling) aligned(reach int32, errors float64) (labelling, bool) {
	net := l.net
	byPeriod := record.CountingSort(kernel.Identity(net.slots()), net.periods(), func(slot int32) int32 { return net.period[slot] })
	startsNode := make([]bool, net.slots()+1)
	for _, slot := range net.firstSlot {
		startsNode[slot] = true
	}

	span := 2*reach - 1 // from reach periods before a border to reach periods after it
	var swaps []swap
	overlaps := make([][]relabel.Claim, l.labels) // by label after the border
	for at, slot := range byPeriod {
		period := net.period[slot]
		earlier := slot
		for !startsNode[earlier] && period-net.period[earlier] < span {
			earlier--
		}
		if period-net.period[earlier] >= span {
			before, after := &l.slots[earlier], &l.slots[slot]
			overlaps[after.label[0]] = relabel.Add(overlaps[after.label[0]], before.label[0], float64(before.lead()*after.lead()))
		}
		if at+1 == len(byPeriod) || net.period[byPeriod[at+1]] != period {
			names, gain := bestRenaming(overlaps, errors)
			if gain > 0 && !slices.IsSorted(names) {
				swaps = append(swaps, swap{period - reach + 1, gain, names})
			}
			for label := range overlaps {
				overlaps[label] = overlaps[label][:0]
			}
		}
	}
	swaps = strongestApart(swaps, span)
	if len(swaps) == 0 {
		return l, false
	}

	result, names := newLabelling(net, l.labels), kernel.Identity(l.labels)
	for _, slot := range byPeriod {
		if len(swaps) > 0 && net.period[slot] >= swaps[0].period {
			old := slices.Clone(names)
			for after, before := range swaps[0].names {
				names[after] = old[before]
			}
			swaps = swaps[1:]
		}
		result.slots[slot] = l.slots[slot].renamed(names)
	}
	return result, true
}

// lead is by how much the likeliest label is ahead of the next.
func (m *marginal) lead() float32 { return m.probability[0] - m.probability[1] }

// bestRenaming matches the labels after a border to those before it, by the optimal assignment with which
// GenLouvain relabels. It returns a permutation of the labels, and the overlap that it gains.
func bestRenaming(overlaps [][]relabel.Claim, errors float64) (names []int32, gain float64) {
	for label, claims := range overlaps {
		total := 0.0
		for _, claim := range claims {
			total += claim.Weight
		}
		overlaps[label] = relabel.Add(claims, int32(label), minBelief+errors*math.Sqrt(total))
	}
	names, taken := relabel.Assign(overlaps), make([]bool, len(overlaps))
	for label, claims := range overlaps {
		for _, claim := range claims {
			if claim.Column == names[label] {
				gain, taken[claim.Column] = gain+claim.Weight, true
			}
			if claim.Column == int32(label) {
				gain -= claim.Weight
			}
		}
	}
	// The labels that have lost their names take those that are left over.
	for label, name := range names {
		if name == relabel.Unassigned {
			names[label] = int32(slices.Index(taken, false))
			taken[names[label]] = true
		}
	}
	return names, gain
}

// strongestApart keeps, of swaps so close that they may be the same one, that which gains most.
func strongestApart(swaps []swap, distance int32) []swap {
	var kept []swap
	for _, s := range swaps {
		last := len(kept) - 1
		switch {
		case last < 0 || s.period-kept[last].period >= distance:
			kept = append(kept, s)
		case s.gain > kept[last].gain:
			kept[last] = s
		}
	}
	return kept
}
