package events

import (
	"cmp"
	"context"
	"slices"
	"sort"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/disjoint"
)

// A draft is an event in terms of groups.
type draft struct {
	kind          community.EventKind
	window        // the sizes before it and at its end are those of the event
	core          window
	before, after []int32
	moves         []*move
	replaces      bool
	returns       bool
	undone        bool // a later event brings back a group that it ended
	brief         bool
	series        int
}

// A namer accounts for moves by events, from the kinds that say most to those that say least.
type namer struct {
	*Table
	out, in [][]*move // by group, in order of step; without those of the first step
	drafts  []*draft
	churn   float64 // at a quiet step
	// groupSteps adds up the groups of all steps but the first: the places where a surge is looked for.
	groupSteps int
	inDoubt    bool // some arrival or departure is unsure
	// The steps at which a group's end or beginning is part of a draft.
	ended, begun map[[2]int32]bool
}

func (t *Table) findEvents(ctx context.Context) error {
	transfers, err := t.findTransfers(ctx)
	if err != nil {
		return err
	}
	n := namer{
		Table: t, churn: t.quietChurn(), out: make([][]*move, len(t.courses)), in: make([][]*move, len(t.courses)),
		ended: map[[2]int32]bool{}, begun: map[[2]int32]bool{},
	}
	for _, total := range t.totals[min(len(t.totals), 1):] {
		n.groupSteps += int(total.groups)
	}
	for i := range t.moves {
		m := &t.moves[i]
		if m.from != None {
			n.out[m.from] = append(n.out[m.from], m)
		}
		if m.to != None && m.step > 0 {
			n.in[m.to] = append(n.in[m.to], m)
		}
	}
	n.doubtTurnover()
	n.inDoubt = slices.ContainsFunc(t.moves, func(m move) bool { return m.unsure })
	n.mergesAndSplits(transfers)
	losses, err := n.turns(ctx, outward)
	if err != nil {
		return err
	}
	gains, err := n.turns(ctx, inward)
	if err != nil {
		return err
	}
	n.regroupings(losses, gains)
	n.birthsAndDeaths(slices.Concat(losses, gains))
	n.partialMoves(transfers, slices.Concat(losses, gains))
	n.replacements(losses)
	if err := n.resizings(ctx); err != nil {
		return err
	}
	n.renamings()
	slices.SortStableFunc(n.drafts, func(a, b *draft) int { return cmp.Compare(a.core.last, b.core.last) })
	if err := n.findReturns(ctx); err != nil {
		return err
	}
	for _, d := range n.drafts {
		t.events = append(t.events, t.publish(d, n.churn))
	}
	slices.SortStableFunc(t.events, func(a, b Event) int { return compare(a.Event, b.Event) })
	return ctx.Err()
}

// doubtTurnover doubts the departures of a step whose arrivals are mostly in doubt, and the
// reverse. Steady turnover would otherwise look like shrinking at first, and like growth at last.
func (n *namer) doubtTurnover() {
	for moves := range runsOf(n.moves, func(a, b move) bool { return a.step == b.step }) {
		var arrivals, departures int // those in doubt, less the others
		for _, m := range moves {
			vote := -1
			if m.unsure {
				vote = 1
			}
			if m.from == None {
				arrivals += vote
			} else if m.to == None {
				departures += vote
			}
		}
		for i, m := range moves {
			moves[i].unsure = m.unsure || m.to == None && arrivals > 0 || m.from == None && departures > 0
		}
	}
}

// during returns those of some moves, which are in order of step, that lie in a window.
func during(moves []*move, w window) []*move {
	from := sort.Search(len(moves), func(i int) bool { return moves[i].step >= w.first })
	to := sort.Search(len(moves), func(i int) bool { return moves[i].step > w.last })
	return moves[min(from, to):to:to]
}

func count(moves []*move, holds func(*move) bool) (n int32) {
	for _, m := range moves {
		if holds(m) {
			n++
		}
	}
	return n
}

func untold(moves []*move) []*move {
	return slices.DeleteFunc(slices.Clone(moves), func(m *move) bool { return m.told })
}

func (n *namer) tell(d *draft) {
	for _, m := range d.moves {
		m.told = true
	}
	slices.Sort(d.before)
	slices.Sort(d.after)
	d.before, d.after = slices.Compact(d.before), slices.Compact(d.after)
	n.drafts = append(n.drafts, d)
}

// quietChurn returns the share of the members that change group at a quiet step: the lower
// quartile over the steps.
func (t *Table) quietChurn() float64 {
	const fewest = 3 // steps after the first, to call anything usual
	if len(t.steps) <= fewest {
		return 0
	}
	shares := make([]float64, len(t.steps)-1)
	for i := range t.moves {
		if m := &t.moves[i]; m.switches() {
			shares[m.step-1] += 1 / float64(max(t.totals[m.step-1].members, t.totals[m.step].members, 1))
		}
	}
	slices.Sort(shares)
	return shares[(len(shares)-1)/4]
}

// mergesAndSplits tells the transfers that empty or found a group. Those into one group at one
// time are a merge, and those out of one a split.
func (n *namer) mergesAndSplits(transfers []*transfer) {
	var whole []*transfer
	for _, x := range transfers {
		nodes := int32(len(x.moves))
		x.empties = n.takesAll(outward, x.from, nodes, x.window, x.core)
		x.founds = n.takesAll(inward, x.to, nodes, x.window, x.core)
		if x.empties || x.founds {
			whole = append(whole, x)
		}
	}
	preferMoves(whole)
	whole = slices.DeleteFunc(whole, func(x *transfer) bool { return !x.empties && !x.founds })
	for _, set := range connected(whole, func(x *transfer) (keys []int32) {
		if x.empties {
			keys = append(keys, 2*x.to)
		}
		if x.founds {
			keys = append(keys, 2*x.from+1)
		}
		return keys
	}) {
		d := n.draftOf(set)
		for _, x := range set {
			if x.empties {
				d.after = slices.DeleteFunc(d.after, func(group int32) bool { return group == x.from })
				n.absorb(outward, x.from, x)
			}
			if x.founds {
				d.before = slices.DeleteFunc(d.before, func(group int32) bool { return group == x.to })
				n.absorb(inward, x.to, x)
			}
		}
		n.tell(d)
		switch from, to := len(d.before), len(d.after); {
		case from == 1 && to == 1:
			d.kind, d.moves = community.Continuation, nil
		case from > 1 && to == 1:
			d.kind = community.Merge
		case from == 1 && to > 1:
			d.kind = community.Split
		}
	}
}

// preferMoves finds a group that is emptied into another while its rest founds a new one, and the
// same backwards in time. The rest is the group under a new label, and the others have moved.
func preferMoves(whole []*transfer) {
	for _, way := range []direction{outward, inward} {
		group := func(x *transfer) []int32 { return []int32{x.from} }
		if way == inward {
			group = func(x *transfer) []int32 { return []int32{x.to} }
		}
		for _, set := range connected(whole, group) {
			if len(set) != 2 {
				continue
			}
			movers, rest := set[0], set[1]
			if movers.founds == (way == outward) {
				movers, rest = rest, movers
			}
			if movers.empties != rest.empties && movers.founds != rest.founds && movers.empties != movers.founds &&
				!negligible(int32(len(rest.moves)), int32(len(movers.moves))) {
				movers.empties, movers.founds, rest.empties, rest.founds = false, false, true, true
			}
		}
	}
}

// absorb lets a transfer account for the end or the beginning of a group, and for the strays that
// go another way meanwhile. A second transfer of over a third of its size is an event of its own.
func (n *namer) absorb(way direction, group int32, x *transfer) {
	moves, told := n.side(way, group)
	for _, m := range during(moves, x.window) {
		if other := m.transfer; other == nil || other == x || 3*len(other.moves) <= len(x.moves) && !other.empties && !other.founds {
			m.told, told[[2]int32{group, m.step}] = true, true
		}
	}
}

// draftOf returns a migration among all the groups of some transfers.
func (n *namer) draftOf(set []*transfer) *draft {
	d := &draft{kind: community.Migration, window: set[0].window, core: set[0].core}
	for _, x := range set {
		d.window, d.core = d.with(x.window), d.core.with(x.core)
		d.before, d.moves = append(d.before, x.from, x.to), append(d.moves, x.moves...)
	}
	d.after = slices.Clone(d.before)
	if possible := coreOf(d.moves, 0); possible.first == possible.last {
		d.core = possible
	}
	return d
}

// connected parts transfers, which are in order of step, into the sets that are joined by sharing a
// key at the same time.
func connected(transfers []*transfer, keys func(*transfer) []int32) [][]*transfer {
	sets, longest := disjoint.New(len(transfers)), map[int32]int{}
	for i, x := range transfers {
		for _, key := range keys(x) {
			j, met := longest[key]
			if met && transfers[j].possible().meets(x.possible()) {
				sets.Unite(int32(i), int32(j))
			}
			if !met || x.core.last >= transfers[j].core.last {
				longest[key] = i
			}
		}
	}
	return partition(sets, transfers)
}

// partition divides items as the sets divide their indices, keeping their order.
func partition[T any](sets disjoint.Sets, items []T) (parts [][]T) {
	places := map[int32]int{}
	for i, item := range items {
		root := sets.Find(int32(i))
		if _, met := places[root]; !met {
			places[root], parts = len(parts), append(parts, nil)
		}
		parts[places[root]] = append(parts[places[root]], item)
	}
	return parts
}

// partialMoves tells the transfers between groups that go on. One that is a chance cluster among the
// many ways in which a group loses or gains members is left to its change of size.
func (n *namer) partialMoves(transfers []*transfer, turns []*turn) {
	scattered := map[*transfer]bool{}
	for _, u := range turns {
		between := count(u.moves, (*move).switches)
		if 2*count(u.moves, func(m *move) bool { return m.transfer != nil }) <= between {
			for _, m := range u.moves {
				scattered[m.transfer] = true
			}
		}
	}
	transfers = slices.DeleteFunc(slices.Clone(transfers), func(x *transfer) bool {
		return scattered[x] || 2*len(untold(x.moves)) <= len(x.moves)
	})
	// Moves are one event if they go round, as in an exchange. Otherwise each stands alone.
	for _, set := range connected(transfers, func(x *transfer) []int32 { return []int32{x.from, x.to} }) {
		groups := map[int32]bool{}
		for _, x := range set {
			groups[x.from], groups[x.to] = true, true
		}
		size := 1
		if len(set) >= len(groups) {
			size = len(set)
		}
		for part := range slices.Chunk(set, size) {
			d := n.draftOf(part)
			d.before = slices.DeleteFunc(d.before, func(group int32) bool { return n.sizesWithin(group, d.first-1, d.last) == 0 })
			d.after = slices.DeleteFunc(d.after, func(group int32) bool { return n.sizesWithin(group, d.first, d.last+1) == 0 })
			if n.tell(d); len(part) > 1 {
				n.completeRegrouping(d)
			}
		}
	}
}

// completeRegrouping adds the other moves that can have been made among a draft's groups at its time.
func (n *namer) completeRegrouping(d *draft) {
	for _, group := range d.before {
		for _, m := range during(n.out[group], window{d.first, d.core.last + n.longestWait}) {
			if _, among := slices.BinarySearch(d.after, m.to); among && !m.told && m.earliest <= d.core.last {
				m.told, d.moves = true, append(d.moves, m)
			}
		}
	}
}

// renamings tells the changes of label that no other event covers.
func (n *namer) renamings() {
	covered := map[int32][]window{}
	for _, d := range n.drafts {
		for _, group := range d.after {
			covered[group] = append(covered[group], d.window)
		}
	}
	for group := range int32(len(n.courses)) {
		windows := covered[group]
		slices.SortFunc(windows, func(a, b window) int { return cmp.Compare(a.first, b.first) })
		for _, naming := range n.courses[group].namings[1:] {
			w := window{naming.since, naming.since}
			for len(windows) > 0 && windows[0].last < w.first {
				windows = windows[1:]
			}
			if n.size(group, w.first-1) > 0 && (len(windows) == 0 || !windows[0].meets(w)) {
				n.tell(&draft{kind: community.Continuation, window: w, core: w, before: []int32{group}, after: []int32{group}})
			}
		}
	}
}
