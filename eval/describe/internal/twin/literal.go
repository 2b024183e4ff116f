package twin

import (
	"cmp"
	"maps"
	"slices"
	"sort"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/events"
)

// literalHistory takes every label and every absence at its word, as suits a planted truth. An
// unknown node stays where it was until more is known. The events are those planted, if there is a
// record. Otherwise they are the table's, unless that is nil.
func literalHistory(found *community.Communities, table *events.Table) *history {
	record, planted := found.Planted()
	h := &history{found: found, label: func(group int32, _ int) int32 { return group }, literal: true, planted: planted}
	hidden := map[int32]int{} // by node that is unknown: since when
	now, known := make([][]int32, found.Names().Len()), make([][]int32, found.Names().Len())
	cursor := found.Cursor()
	for step := range found.Len() {
		joined, left := cursor.Changes(step)
		for _, m := range left {
			now[m.Node] = without(now[m.Node], []int32{m.Label})
		}
		for _, m := range joined {
			now[m.Node] = append(now[m.Node], m.Label)
		}
		for _, m := range slices.Concat(left, joined) {
			since := cmp.Or(hidden[m.Node], step)
			if slices.Contains(now[m.Node], community.Unknown) {
				hidden[m.Node] = since
				continue
			}
			delete(hidden, m.Node)
			lost, won := without(known[m.Node], now[m.Node]), without(now[m.Node], known[m.Node])
			count := max(len(lost), len(won))
			lost, won = append(lost, none), append(won, none)
			for i := range count {
				from, to := lost[min(i, len(lost)-1)], won[min(i, len(won)-1)]
				h.moves = append(h.moves, &move{Move: events.Move{Step: step, Node: m.Node, From: from, To: to}, since: since})
			}
			known[m.Node] = slices.Clone(now[m.Node])
		}
	}
	var told []events.Event
	switch {
	case planted:
		told = make([]events.Event, len(record))
		for i, e := range record {
			told[i].Event = e
			for _, from := range append([]int32{none}, e.Before...) {
				for _, to := range append([]int32{none}, e.After...) {
					told[i].Flows = append(told[i].Flows, events.Flow{From: from, To: to})
				}
			}
		}
	case table != nil:
		h.dropBriefStays()
		told = append(h.ships(), table.Events()...)
	default:
		told = h.ships()
	}
	h.arrange(told)
	h.unknownStayers = h.hidesStayers()
	return h
}

func without(all, some []int32) []int32 {
	return slices.DeleteFunc(slices.Clone(all), func(x int32) bool { return slices.Contains(some, x) })
}

// claimAlike gives each event the other moves that go the way of one of its flows while it lasts.
func (h *history) claimAlike() {
	byWay := map[[2]int32][]*move{}
	for _, m := range h.moves {
		way := [2]int32{m.From, m.To}
		byWay[way] = append(byWay[way], m)
	}
	for i, e := range h.events {
		for _, flow := range e.Flows {
			for _, m := range between(byWay[[2]int32{flow.From, flow.To}], max(e.Start, 1), e.Step) {
				if !m.told {
					h.events[i].claim(m)
				}
			}
		}
	}
}

// between returns those of some moves, which are in order of step, that show from one step to another.
func between(moves []*move, first, last int) []*move {
	index := func(step int) int { return sort.Search(len(moves), func(i int) bool { return moves[i].Step >= step }) }
	return moves[index(min(first, last+1)):index(last+1)]
}

func (h *history) hasUnknown() bool {
	return slices.ContainsFunc(h.moves, func(m *move) bool { return m.since < m.Step })
}

// hidesStayers reports whether a group is wholly unknown while a node is on its way in or out, as it is
// in the paper's scenarios.
func (h *history) hidesStayers() bool {
	const tries = 20
	tried := map[int]bool{}
	for _, m := range h.moves {
		if m.since == m.Step || m.since == 0 || tried[m.since] || len(tried) == tries {
			continue
		}
		tried[m.since] = true
		for _, group := range []int32{m.From, m.To} {
			has := func(step int) bool { return slices.Contains(h.found.Step(step).Labels, group) }
			if group >= 0 && has(m.since-1) && !has(m.since) && has(m.Step) {
				return true
			}
		}
	}
	return false
}

// dropBriefStays takes back the moves of a node just after it arrives or before it leaves, where
// it has few edges and a detector may put it anywhere. A stay is brief if it lasts at most a quarter
// of the one next to it. It is kept if others come to that group, or go, at the same step for longer.
func (h *history) dropBriefStays() {
	type doorway struct {
		from, to int32
		step     int
	}
	byNode, used := h.byNode(), map[doorway]bool{}
	var brief [][2]*move // an arrival or a departure, and the move next to it
	for _, moves := range byNode {
		stepOf := func(i int) int {
			if i == len(moves) {
				return h.found.Len()
			}
			return moves[i].Step
		}
		for i, m := range moves {
			switch {
			case m.From == none && m.Step > 0 && i+1 < len(moves) && moves[i+1].To != none && 4*(stepOf(i+1)-m.Step) <= stepOf(i+2)-stepOf(i+1):
				brief = append(brief, [2]*move{m, moves[i+1]})
			case m.To == none && i >= 2 && moves[i-1].From != none && 4*(m.Step-stepOf(i-1)) <= stepOf(i-1)-stepOf(i-2):
				brief = append(brief, [2]*move{m, moves[i-1]})
			default:
				used[doorway{m.From, m.To, m.Step}] = true
			}
		}
	}
	dropped := map[*move]bool{}
	for _, pair := range brief {
		m, next := pair[0], pair[1]
		if used[doorway{m.From, m.To, m.Step}] || dropped[next] {
			continue
		}
		if dropped[next] = true; m.From == none {
			m.To = next.To
		} else {
			m.From = next.From
		}
	}
	h.moves, h.briefStays = slices.DeleteFunc(h.moves, func(m *move) bool { return dropped[m] }), len(dropped)
}

// ships finds the replacements whose old nodes come back in one other group. A steady replacement is
// churn to the table of flows, and only that rebuilding makes it an event.
func (h *history) ships() (found []events.Event) {
	departures, arrivals := map[[2]int32][]*move{}, map[int32][]*move{} // by ship and rebuilt ship; by group
	byNode := h.byNode()
	for _, m := range h.moves {
		if m.From == none && m.Step > 0 {
			arrivals[m.To] = append(arrivals[m.To], m)
		}
		if own := byNode[m.Node]; m.To == none && m.rank+1 < len(own) && own[m.rank+1].To != m.From {
			key := [2]int32{m.From, own[m.rank+1].To}
			departures[key] = append(departures[key], m)
		}
	}
	for _, key := range slices.SortedFunc(maps.Keys(departures), func(a, b [2]int32) int { return slices.Compare(a[:], b[:]) }) {
		ship, old := key[0], departures[key]
		first, last := old[0].Step, old[len(old)-1].Step
		pace := (last - first) / max(len(old)-1, 1)
		fresh := between(arrivals[ship], first-3*pace, last)
		if len(old) < 2 || len(fresh) < len(old) {
			continue
		}
		fresh = fresh[len(fresh)-len(old):]
		e := events.Event{Flows: []events.Flow{{From: ship, To: none}, {From: none, To: ship}}}
		e.Kind, e.Start, e.Step = community.Continuation, min(old[0].since, fresh[0].since), last
		for i := range old {
			e.Flows[0].Nodes, e.Flows[1].Nodes = append(e.Flows[0].Nodes, old[i].Node), append(e.Flows[1].Nodes, fresh[i].Node)
		}
		found = append(found, e)
	}
	return found
}
