package blockmodel

import (
	"cmp"
	"maps"
	"slices"

	"github.com/theseus-bench/theseus/algorithms/internal/kernel"
)

// Different stretches of time can settle on the same groups under different names. No move of
// a single node mends that, so aligned looks for the borders at which the names should be swapped.

// minOverlapGain is the square of the gain, in standard deviations of a count,
// that tells a swap from chance.
const minOverlapGain = 2

// A swap renames labels from a period on.
type swap struct {
	period int32
	gain   float64
	names  map[int32]int32 // from the name after the border to that before it
}

// aligned compares the labels that nodes have a number of periods either side of each border.
// Beliefs fade around a swap, the more slowly the fainter the groups are, hence the reach.
// minGain is as in minOverlapGain. It reports whether it renamed anything.
func (l labelling) aligned(reach int32, minGain float64) (labelling, bool) {
	net := l.net
	byPeriod := countingSort(kernel.Identity(net.slots()), net.periods(), func(slot int32) int32 { return net.period[slot] })
	startsNode := make([]bool, net.slots()+1)
	for _, slot := range net.firstSlot {
		startsNode[slot] = true
	}

	span := 2*reach - 1 // from reach periods before a border to reach periods after it
	var swaps []swap
	overlap := map[labelPair]float64{}
	for at, slot := range byPeriod {
		period := net.period[slot]
		earlier := slot
		for !startsNode[earlier] && period-net.period[earlier] < span {
			earlier--
		}
		if period-net.period[earlier] >= span {
			before, after := &l.slots[earlier], &l.slots[slot]
			overlap[labelPair{before.label[0], after.label[0]}] += float64(before.lead() * after.lead())
		}
		if at+1 == len(byPeriod) || net.period[byPeriod[at+1]] != period {
			names, gain := bestRenaming(overlap, minGain)
			if gain > 0 {
				swaps = append(swaps, swap{period - reach + 1, gain, names})
			}
			clear(overlap)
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

// bestRenaming matches the labels after a border to those before it, the largest overlap first.
// It returns a permutation of the labels that change, and the overlap that it gains.
func bestRenaming(overlap map[labelPair]float64, minGain float64) (names map[int32]int32, gain float64) {
	pairs := slices.SortedFunc(maps.Keys(overlap), func(x, y labelPair) int {
		return cmp.Or(cmp.Compare(overlap[y], overlap[x]), int(x.a-y.a), int(x.b-y.b))
	})
	matched, takenBy := map[int32]int32{}, map[int32]int32{}
	var moving []int32
	for _, pair := range pairs {
		_, taken := takenBy[pair.a]
		_, renamed := matched[pair.b]
		if !taken && !renamed {
			matched[pair.b], takenBy[pair.a] = pair.a, pair.b
			if pair.a != pair.b {
				moving = append(moving, pair.b)
			}
		}
	}

	// The matches form cycles and paths. Each is closed into a cycle, and judged by itself.
	names = map[int32]int32{}
	seen := map[int32]bool{}
	for _, label := range moving {
		if seen[label] {
			continue
		}
		cycle := cycleThrough(label, matched, takenBy)
		kept, swapped := 0.0, 0.0
		for i, after := range cycle {
			seen[after] = true
			kept += overlap[labelPair{after, after}]
			swapped += overlap[labelPair{cycle[(i+1)%len(cycle)], after}]
		}
		excess := swapped - kept
		if excess <= 0 || excess*excess < minGain*(swapped+kept) {
			continue
		}
		gain += excess
		for i, after := range cycle {
			names[after] = cycle[(i+1)%len(cycle)]
		}
	}
	return names, gain
}

// cycleThrough returns the path or cycle of matches that holds a label, from its start.
func cycleThrough(label int32, next, previous map[int32]int32) []int32 {
	start := label
	for {
		earlier, has := previous[start]
		if !has || earlier == label {
			break
		}
		start = earlier
	}
	cycle := []int32{start}
	for {
		later, has := next[cycle[len(cycle)-1]]
		if !has || later == start {
			return cycle
		}
		cycle = append(cycle, later)
	}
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
