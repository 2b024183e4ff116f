package events

import (
	"context"
	"slices"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/disjoint"
)

type direction bool

const outward, inward direction = true, false

// A turn is many members that leave a group, or join it, wherever they go or come from.
type turn struct {
	group int32
	way   direction
	window
	moves []*move
	churn float64 // how many of them churn would explain
	total bool    // the group ends or begins with it
}

// side returns the moves out of a group and the ends that are told, or those into it and the beginnings.
func (n *namer) side(way direction, group int32) ([]*move, map[[2]int32]bool) {
	if way == outward {
		return n.out[group], n.ended
	}
	return n.in[group], n.begun
}

// wholeSize returns the size of the group before a loss, or after a gain.
func (n *namer) wholeSize(u *turn) int32 {
	if u.way == outward {
		return n.size(u.group, u.first-1)
	}
	return n.size(u.group, u.last)
}

// scanGroups finds the surges in the moves of each group that are neither told nor in doubt.
func (n *namer) scanGroups(ctx context.Context, ways ...direction) ([]*series, error) {
	c, byGroup := scan{signed: len(ways) > 1, tests: n.groupSteps}, make([]*series, len(n.courses))
	c.upheaval = !c.signed && 2*n.churn > 1
	for i := range n.moves {
		m := &n.moves[i]
		for _, way := range ways {
			group, sign := m.to, int32(1)
			if way == outward {
				group = m.from
			}
			if way == outward && c.signed {
				sign = -1
			}
			if group == None || m.step == 0 || m.told || m.unsure {
				continue
			}
			if byGroup[group] == nil {
				byGroup[group] = &series{group: group}
				c.series = append(c.series, byGroup[group])
			}
			n.add(byGroup[group], m, sign)
		}
	}
	return byGroup, c.run(ctx, n.Table)
}

// turns returns the losses or the gains: each end or beginning that is not yet told, and each surge.
func (n *namer) turns(ctx context.Context, way direction) ([]*turn, error) {
	byGroup, err := n.scanGroups(ctx, way)
	if err != nil {
		return nil, err
	}
	var turns []*turn
	for group := range int32(len(n.courses)) {
		moves, _ := n.side(way, group)
		var surges []surge
		if byGroup[group] != nil {
			surges = byGroup[group].surges
		}
		add := func(w window, total bool) {
			u := &turn{group: group, way: way, window: w, moves: untold(during(moves, w)), total: total}
			if len(surges) > 0 && w.meets(surges[0].window()) {
				u.churn = surges[0].expected
			}
			turns = append(turns, u)
		}
		previous := int32(0) // the last step that a turn has taken
		edges := n.edges(way, group)
		for i, edge := range edges {
			for ; len(surges) > 0 && surges[0].last() < edge; surges = surges[1:] {
				if surges[0].first() > previous {
					add(surges[0].window(), false)
				}
			}
			// A surge leads up to an end, or follows on from a beginning.
			w := window{edge, edge}
			if len(surges) > 0 && way == outward && surges[0].first() <= edge {
				w.first = max(surges[0].first(), previous+1)
			} else if len(surges) > 0 && way == inward && n.completes(surges[0], group, edge) {
				if w.last = surges[0].last(); i+1 < len(edges) {
					w.last = min(w.last, edges[i+1]-1)
				}
			}
			add(w, true)
			previous = w.last
		}
		for ; len(surges) > 0; surges = surges[1:] {
			if surges[0].first() > previous {
				add(surges[0].window(), false)
			}
		}
	}
	return turns, nil
}

// completes reports whether a gain is still part of the beginning of a group: it comes at once, or
// soon and with more nodes than the group began with.
func (n *namer) completes(gain surge, group, begin int32) bool {
	wait := gain.first() - begin
	return wait <= 1 || wait <= n.pause() && int32(len(gain.moves())) > n.size(group, begin)
}

// edges returns the steps at which a group ends, or begins, other than by merging or splitting and
// other than by going unseen.
func (n *namer) edges(way direction, group int32) (steps []int32) {
	moves, told := n.side(way, group)
	g, before := &n.courses[group], int32(0)
	for _, change := range g.sizes {
		step, empty := change.since, change.since
		isEdge := before > 0 && change.size == 0
		if way == inward {
			isEdge, empty = before == 0 && change.size > 0 && step > 0, step-1
		}
		if before = change.size; !isEdge || told[[2]int32{group, step}] {
			continue
		}
		here := during(moves, window{step, step})
		_, absent := g.absentAt(empty)
		if absent || 2*count(here, (*move).switches) > int32(len(here)) {
			steps = append(steps, step)
		}
	}
	return steps
}

// regroupings tells as one migration the groups that trade many members with each other, or lose
// most of theirs to groups that are mostly made of them.
func (n *namer) regroupings(losses, gains []*turn) {
	trades := trading(losses, gains)
	turns := slices.DeleteFunc(slices.Concat(losses, gains), func(u *turn) bool {
		switches := count(u.moves, (*move).switches)
		return !u.total && (2*int(switches) <= len(u.moves) || trades[u] == nil && 2*switches <= n.wholeSize(u))
	})
	ends := map[*move][]int{}
	for i, u := range turns {
		for _, m := range u.moves {
			ends[m] = append(ends[m], i)
		}
	}
	takesPart := make([]bool, len(turns))
	for i, u := range turns {
		shared := count(u.moves, func(m *move) bool { return len(ends[m]) == 2 })
		takesPart[i] = 2*shared > count(u.moves, (*move).switches) && !negligible(shared, int32(len(u.moves)))
	}
	sets := disjoint.New(len(turns))
	for _, pair := range ends {
		if len(pair) == 2 && takesPart[pair[0]] && takesPart[pair[1]] {
			sets.Unite(int32(pair[0]), int32(pair[1]))
		}
	}
	place := map[*turn]int{}
	for i, u := range turns {
		if j, met := place[trades[u]]; met && takesPart[i] && takesPart[j] {
			sets.Unite(int32(i), int32(j))
		}
		place[u] = i
	}
	for _, set := range partition(sets, turns) {
		if len(set) <= 2 { // one group to one other is a move
			continue
		}
		d := &draft{kind: community.Migration, window: set[0].window}
		var linking []*move
		churn := 0.0
		for _, u := range set {
			d.window, churn = d.with(u.window), churn+u.churn/2 // a move counts on both sides
			for _, m := range u.moves {
				if m.told = true; m.switches() && (u.way == outward || len(ends[m]) == 1) {
					d.moves = append(d.moves, m)
				}
				if u.way == outward && len(ends[m]) == 2 {
					linking = append(linking, m)
				}
			}
		}
		for _, u := range set {
			if u.way == outward || !u.total {
				d.before = append(d.before, u.group)
			}
			if u.way == inward || !u.total {
				d.after = append(d.after, u.group)
			}
			u.moves = nil
		}
		if len(linking) == 0 {
			linking = d.moves
		}
		d.core = coreOf(linking, churn)
		n.tell(d)
		n.completeRegrouping(d)
	}
}

// trading pairs each loss with a gain of the same group at the same time, and the reverse. Both
// lists are in order of group and step.
func trading(losses, gains []*turn) map[*turn]*turn {
	trades := map[*turn]*turn{}
	for len(losses) > 0 && len(gains) > 0 {
		loss, gain := losses[0], gains[0]
		if loss.group == gain.group && loss.meets(gain.window) {
			trades[loss], trades[gain] = gain, loss
		}
		if loss.group < gain.group || loss.group == gain.group && loss.last < gain.last {
			losses = losses[1:]
		} else {
			gains = gains[1:]
		}
	}
	return trades
}

// birthsAndDeaths tells the remaining beginnings and ends.
func (n *namer) birthsAndDeaths(turns []*turn) {
	for _, u := range turns {
		if !u.total || len(u.moves) == 0 {
			continue
		}
		core := coreOf(u.moves, u.churn).within(u.window)
		d := &draft{kind: community.Death, window: u.window, core: window{core.first, u.last}, before: []int32{u.group}, moves: u.moves}
		if u.way == inward {
			d.kind, d.core, d.before, d.after = community.Birth, window{u.first, core.last}, nil, d.before
		}
		// One node at a time, a small group may merge or split with no transfer that stands out.
		if other, moves := u.partner(); moves != nil && n.size(other, u.first-1) > 0 && n.size(other, u.last) > 0 {
			d.moves, d.core = moves, coreOf(moves, 0)
			if u.way == outward {
				d.kind, d.before, d.after = community.Merge, []int32{u.group, other}, []int32{other}
			} else {
				d.kind, d.before, d.after = community.Split, []int32{other}, []int32{u.group, other}
			}
		} else {
			n.addUnseen(d, u.way, u.group)
		}
		n.tell(d)
		u.moves = nil
	}
}

// partner returns the group that most of a turn's nodes go to or come from, with their moves, if
// there is one and they are several.
func (u *turn) partner() (int32, []*move) {
	byGroup := map[int32][]*move{}
	for _, m := range u.moves {
		other := m.to
		if u.way == inward {
			other = m.from
		}
		byGroup[other] = append(byGroup[other], m)
	}
	for other, moves := range byGroup {
		if other != None && len(moves) > max(len(u.moves)/2, 1) {
			return other, moves
		}
	}
	return None, nil
}

// addUnseen adds to a draft the nodes that were last seen before it, or first seen after it, and may
// well have left or come with the others.
func (n *namer) addUnseen(d *draft, way direction, group int32) {
	moves := during(n.in[group], window{d.last + 1, d.core.last + n.longestWait})
	if way == outward {
		moves = during(n.out[group], window{d.core.first - n.longestWait, d.first - 1})
	}
	for _, m := range moves {
		if !m.told && (m.from == None || m.to == None) && d.core.meets(window{m.earliest, m.latest}) {
			d.moves = append(d.moves, m)
		}
	}
}

// replacements tells the losses that newcomers make good: the ship of Theseus.
func (n *namer) replacements(losses []*turn) {
	for _, u := range losses {
		out := untold(u.moves)
		if len(out) == 0 {
			continue
		}
		u.window = window{out[0].step, out[len(out)-1].step}
		// The first newcomer may come before the first member goes, and the last after the last.
		slack := (u.last - u.first) / int32(max(len(out)-1, 1))
		w := window{max(u.first-slack, 1), min(u.last+2*slack, int32(len(n.steps)-1))}
		in := untold(during(n.in[u.group], w))
		balance := map[int32]int{} // by node, so that those who come and go again do not count
		for _, m := range out {
			balance[m.node]--
		}
		for _, m := range in {
			balance[m.node]++
		}
		var lost, won int32
		for _, b := range balance {
			lost, won = lost+int32(max(-b, 0)), won+int32(max(b, 0))
		}
		replaced := min(lost, won)
		if 2*replaced <= max(lost, won) || 4*replaced < n.wholeSize(u) || n.likeTheOthers(outward, u.group, u.window, out) {
			continue
		}
		w = u.with(window{in[0].step, in[len(in)-1].step})
		group := []int32{u.group}
		n.tell(&draft{
			kind: community.Continuation, window: w, core: w, before: group, after: group, moves: append(out, in...), replaces: true,
		})
	}
}

// likeTheOthers reports whether some moves of a group are mostly departures, or arrivals, and no more
// of them than the other groups have meanwhile. Turnover shows when people are about, so its rate
// is not steady.
func (n *namer) likeTheOthers(way direction, group int32, w window, moves []*move) bool {
	if 2*int(count(moves, (*move).switches)) >= len(moves) {
		return false
	}
	own, others := n.turnover(way, group, w)
	return scan{}.surprise(int32(own), others*n.sizesWithin(group, w.first-1, w.last)) <= surpriseNeeded(1)
}

// likeSteadyTurnover is likeTheOthers against the other groups' rate over all time, allowing for all the
// places in which a surge was looked for. It is needed where some comings and goings are in doubt: the
// scan leaves those out, and so takes the rate of turnover to be lower than it is.
func (n *namer) likeSteadyTurnover(way direction, group int32, w window, moves []*move) bool {
	if !n.inDoubt || 2*int(count(moves, (*move).switches)) >= len(moves) {
		return false
	}
	// Turnover goes both ways, so the steady rate is that of the rarer.
	always := window{1, int32(len(n.steps) - 1)}
	_, leaving := n.turnover(outward, group, always)
	_, arriving := n.turnover(inward, group, always)
	own, _ := n.turnover(way, group, w)
	expected := min(leaving, arriving) * n.sizesWithin(group, w.first-1, w.last)
	return scan{}.surprise(int32(own), expected) <= surpriseNeeded(n.groupSteps)
}

// resizings tells the changes of size that no other event explains, and that churn does not.
func (n *namer) resizings(ctx context.Context) error {
	byGroup, err := n.scanGroups(ctx, outward, inward)
	for _, s := range byGroup {
		if s == nil || err != nil {
			continue
		}
		// The largest goes first, and takes the nodes that were seen late or early.
		slices.SortStableFunc(s.surges, func(a, b surge) int { return len(b.moves()) - len(a.moves()) })
		for _, surge := range s.surges {
			n.resizing(s.group, surge)
		}
	}
	return err
}

func (n *namer) resizing(group int32, s surge) {
	w, moves := s.window(), untold(s.moves())
	gain := 2*count(moves, func(m *move) bool { return m.to == group }) - int32(len(moves))
	size := n.size(group, w.first-1)
	kind := Resizing(size, size+gain)
	if kind == community.Continuation || size == 0 || n.size(group, w.last) == 0 || 2*len(moves) <= len(s.moves()) {
		return
	}
	moves = slices.DeleteFunc(moves, func(m *move) bool { return (m.to == group) != (gain > 0) })
	way := direction(gain < 0)
	if n.sparse && n.likeTheOthers(way, group, w, moves) || n.likeSteadyTurnover(way, group, w, moves) {
		return
	}
	d := &draft{kind: kind, window: w, core: coreOf(moves, 0).within(w), before: []int32{group}, after: []int32{group}, moves: moves}
	n.addUnseen(d, way, group)
	n.tell(d)
}
