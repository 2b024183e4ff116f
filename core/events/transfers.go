package events

import (
	"cmp"
	"context"
	"slices"
)

// A window is the steps from first to last, at which some moves show.
type window struct{ first, last int32 }

func (w window) meets(other window) bool { return w.first <= other.last && other.first <= w.last }

func (w window) with(other window) window {
	return window{min(w.first, other.first), max(w.last, other.last)}
}

func (w window) within(bounds window) window {
	clamp := func(step int32) int32 { return min(max(step, bounds.first), bounds.last) }
	return window{clamp(w.first), clamp(w.last)}
}

// A transfer is nodes that go from one group to another together, at once or over several steps.
type transfer struct {
	from, to int32
	window          // all its moves
	core     window // without a few stragglers, which may be churn
	earliest int32  // the first step by which all its moves can have been made
	moves    []*move
	// It takes most of a group that is then gone, or makes up most of one that is new.
	empties, founds bool
}

// possible is the steps at which the transfer may have been under way, seen or not.
func (x *transfer) possible() window { return window{min(x.earliest, x.core.first), x.core.last} }

// findTransfers returns the transfers in order of step. It dates the moves that were made unseen
// by the transfer that they belong to.
func (t *Table) findTransfers(ctx context.Context) ([]*transfer, error) {
	pairs, tests := map[[2]int32]*series{}, 0
	var all []*series
	for _, total := range t.totals[min(len(t.totals), 1):] {
		tests += int(total.groups) * int(total.groups)
	}
	for i := range t.moves {
		m := &t.moves[i]
		if m.from == None || m.to == None {
			continue
		}
		key := [2]int32{m.from, m.to}
		if pairs[key] == nil {
			pairs[key] = &series{group: m.from}
			all = append(all, pairs[key])
		}
		if p := t.add(pairs[key], m, 1); p.count == 1 {
			p.share = t.attraction(m)
		}
	}
	if err := (scan{series: all, tests: tests}).run(ctx, t); err != nil {
		return nil, err
	}
	for _, s := range all {
		m := s.points[0].moves[0]
		gatherTransfers(s, pairs[[2]int32{m.to, m.from}], t.pause(), t.longestWait)
	}
	t.index()
	t.addWholeGroups()
	var transfers []*transfer
	for i := range t.moves {
		m := &t.moves[i]
		x := m.transfer
		if x == nil {
			continue
		}
		if len(x.moves) == 0 {
			x.first, transfers = m.step, append(transfers, x)
		}
		x.last, x.earliest, x.moves = m.step, max(x.earliest, m.earliest), append(x.moves, m)
	}
	return transfers, nil
}

// attraction is the share of a group's lone movers that would go where this one does, whether
// they choose a group or a node at random.
func (t *Table) attraction(m *move) float64 {
	total := t.totals[m.step-1]
	bySize := float64(t.size(m.to, m.step-1)) / float64(max(total.members-t.size(m.from, m.step-1), 1))
	return min(max(bySize, 1/float64(max(total.groups-1, 1))), 1)
}

// gatherTransfers marks the moves of each surge between two groups, and those that belong with them.
func gatherTransfers(s, reverse *series, pause, longestWait int32) {
	for i, surge := range s.surges {
		moves := slices.DeleteFunc(surge.moves(), func(m *move) bool { return m.transfer != nil })
		if 2*len(moves) <= len(surge.moves()) {
			continue // these were seen late, and went with the surge before
		}
		x := &transfer{from: moves[0].from, to: moves[0].to, core: coreOf(moves, surge.expected)}
		if x.core.first < x.core.last && reverse != nil && 2*len(reverse.movesIn(x.core)) >= len(moves) {
			continue // two groups that keep trading members
		}
		for _, m := range moves {
			m.transfer = x
		}
		// It takes the strays within a pause, short of the next surge, and those seen late.
		near := window{x.core.first - pause, x.core.last + pause}
		if i+1 < len(s.surges) {
			near.last = min(near.last, s.surges[i+1].first()-1)
		}
		for _, m := range s.movesIn(window{near.first, max(near.last, surge.last(), x.core.last+longestWait)}) {
			if m.transfer == nil && (m.earliest <= x.core.last || m.step <= near.last) {
				m.transfer = x
			}
			if m.transfer == x {
				m.step = min(m.step, max(x.core.last, m.earliest))
				m.latest = m.step
			}
		}
	}
}

// coreOf returns the shortest window in which the moves can have been made. It sets aside as
// many at either end as churn may have added, or a tenth if there is any churn.
func coreOf(moves []*move, churn float64) window {
	var earliest, latest []int32
	for _, m := range moves {
		earliest, latest = append(earliest, m.earliest), append(latest, m.latest)
	}
	slices.Sort(earliest)
	slices.Sort(latest)
	stragglers := 0
	if latest[0] != latest[len(latest)-1] && churn > falseAlarms {
		stragglers = min(max(len(moves)/10, int(churn+0.5)), (len(moves)-1)/2)
	}
	first, last := latest[stragglers], earliest[len(moves)-1-stragglers]
	if last <= first { // a single step will do: the first at which the result is seen
		first = max(last, latest[0])
		return window{first, first}
	}
	return window{first, last}
}

func (s *series) movesIn(w window) []*move {
	find := func(step int32) int {
		i, _ := slices.BinarySearchFunc(s.points, step, func(p point, step int32) int { return cmp.Compare(p.step, step) })
		return i
	}
	return surge{points: s.points[find(w.first):find(w.last+1)]}.moves()
}

// addWholeGroups makes a transfer of each flow that is most of a group at its beginning or end,
// however small the group is beside the churn. A single node is no group, and so neither merges nor splits.
func (t *Table) addWholeGroups() {
	for moves := range runsOf(t.moves, func(a, b move) bool { return a.step == b.step && a.from == b.from && a.to == b.to }) {
		m, nodes := moves[0], int32(len(moves))
		if m.from == None || m.to == None || m.transfer != nil || nodes < 2 {
			continue
		}
		w := window{m.step, m.step}
		if t.takesAll(outward, m.from, nodes, w, w) || t.takesAll(inward, m.to, nodes, w, w) {
			x := &transfer{from: m.from, to: m.to, core: w}
			for i := range moves {
				moves[i].transfer = x
			}
		}
	}
}

// takesAll reports whether so many nodes, which leave a group in a window, are most of it and leave
// only a negligible rest. Inward, it is the same backwards in time. The members that the turnover of
// that time takes from any group, or gives it, do not count against "most".
func (t *Table) takesAll(way direction, group, nodes int32, w, core window) bool {
	whole, rest := t.size(group, w.first-1), min(t.size(group, core.last), t.size(group, w.last))
	if way == inward {
		whole, rest = t.size(group, w.last), min(t.size(group, core.first-1), t.size(group, w.first-1))
	}
	if whole = max(whole, nodes); !negligible(rest, whole) {
		return false
	}
	own, others := t.turnover(way, group, w)
	return 2*float64(nodes) > float64(whole)-min(own, others*float64(whole*(w.last-w.first+1)))
}
