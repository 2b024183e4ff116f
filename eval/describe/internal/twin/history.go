package twin

import (
	"cmp"
	"math"
	"slices"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/events"
)

// Beside the groups of the table of flows, a node may be in none, or anywhere if the data cannot say.
const (
	none     = events.None
	anywhere = none - 1
)

// A move is dated twice: Step is when the data shows it, and due when the story must have made it.
type move struct {
	events.Move
	due   int
	since int // its node was unknown from this step until it shows
	rank  int // among the moves of its node
	told  bool
}

// An event has the moves that it accounts for.
type event struct {
	events.Event
	moves []*move
}

// A life is how long a group exists, and the sum of its sizes meanwhile.
type life struct{ steps, presence float64 }

// A history is the moves and events of some communities, arranged for telling.
type history struct {
	found   *community.Communities
	label   func(group int32, step int) int32
	literal bool    // its groups are the labels themselves
	planted bool    // the events are a generator's record, and not inferred
	moves   []*move // in the order in which they are due
	events  []event // in the order in which they end
	lives   []life  // by group
	// The shares of the members that, at a step and in no event, change group or make way for a newcomer.
	churn, turnover float64
	briefStays      int  // how many were left out
	unknownStayers  bool // events hide the nodes that stay, too
}

// inferredHistory has the table's groups, which outlast a new label or a chance absence.
func inferredHistory(found *community.Communities, table *events.Table) *history {
	h := &history{found: found, label: table.Label}
	for _, m := range table.Moves() {
		h.moves = append(h.moves, &move{Move: m, since: m.Step})
	}
	h.arrange(table.Events())
	return h
}

// byNode returns each node's moves, and ranks them.
func (h *history) byNode() [][]*move {
	byNode := make([][]*move, h.found.Names().Len())
	for _, m := range h.moves {
		m.due, m.rank, byNode[m.Node] = m.Step, len(byNode[m.Node]), append(byNode[m.Node], m)
	}
	return byNode
}

// arrange gives the events their moves, and orders all for telling.
func (h *history) arrange(told []events.Event) {
	byNode := h.byNode()
	h.events = make([]event, len(told))
	for i, e := range told {
		h.events[i].Event = e
		h.claimNamed(&h.events[i], byNode)
	}
	if h.literal {
		h.claimAlike()
	}
	h.events = slices.DeleteFunc(h.events, func(e event) bool { return len(e.moves) == 0 })
	slices.SortStableFunc(h.events, func(a, b event) int { return a.Step - b.Step })
	h.measure()
	h.dateUnsure(byNode)
	slices.SortStableFunc(h.moves, func(a, b *move) int { return a.due - b.due })
}

func (e *event) claim(m *move) { m.told, m.due, e.moves = true, e.Step, append(e.moves, m) }

// claimNamed gives an event the moves of the nodes in its flows, even if they show early or late.
func (h *history) claimNamed(e *event, byNode [][]*move) {
	for _, flow := range e.Flows {
		for _, node := range flow.Nodes {
			var nearest *move
			least := math.MaxInt
			for _, m := range byNode[node] {
				distance := max(e.Start-m.Step, m.Step-e.Step, 0)
				if distance < least && !m.told && m.Step > 0 && h.label(m.From, e.Start-1) == flow.From && h.label(m.To, e.Step) == flow.To {
					nearest, least = m, distance
				}
			}
			if nearest != nil {
				e.claim(nearest)
			}
		}
	}
}

// measure finds the lives of the groups, and the rates of the moves that no event tells.
func (h *history) measure() {
	groups := int32(0)
	for _, m := range h.moves {
		groups = max(groups, m.To+1)
	}
	h.lives = make([]life, groups)
	sizes, memberships := make([]int, groups), 0.0
	var switches, arrivals, departures float64
	for _, m := range h.moves {
		rest := float64(h.found.Len() - m.Step)
		for side, group := range []int32{m.From, m.To} {
			if gain := 2*side - 1; group != none {
				h.lives[group].steps += rest * float64(min(sizes[group]+gain, 1)-min(sizes[group], 1))
				h.lives[group].presence += rest * float64(gain)
				sizes[group] += gain
				memberships += min(rest, float64(h.found.Len()-1)) * float64(gain) // nobody moves at step 0
			}
		}
		switch {
		case m.told || m.Unsure || m.Step == 0:
		case m.From == none:
			arrivals++
		case m.To == none:
			departures++
		default:
			switches++
		}
	}
	h.churn, h.turnover = min(switches/max(memberships, 1), 1), min(min(arrivals, departures)/max(memberships, 1), 1)
}

// dateUnsure takes a node that may just have gone unseen to be there since its group began, and
// lets it be anywhere once it is seen no more.
func (h *history) dateUnsure(byNode [][]*move) {
	beginnings := map[int32][]int{} // by group, ascending
	for _, e := range h.events {
		for _, m := range e.moves {
			if _, existed := slices.BinarySearch(e.Before, h.label(m.To, e.Start-1)); !existed {
				beginnings[m.To] = append(beginnings[m.To], e.Step)
			}
		}
	}
	for _, moves := range byNode {
		if len(moves) == 0 {
			continue
		}
		if first := moves[0]; first.Unsure && !first.told {
			i, _ := slices.BinarySearch(beginnings[first.To], first.Step+1)
			if first.due = 0; i > 0 {
				first.due = beginnings[first.To][i-1]
			}
		}
		if last := moves[len(moves)-1]; last.Unsure && !last.told && last.To == none {
			last.To = anywhere
		}
	}
}

// fold picks the groups of least presence, up to a share of all, and the tiny ones. In their place it
// gives the sizes of as many groups as exist at an average step.
func (h *history) fold(share float64) (folded map[int32]bool, sizes []int) {
	var order []int32
	allowed := 0.0
	for group, l := range h.lives {
		if l.steps > 0 {
			order, allowed = append(order, int32(group)), allowed+share*l.presence
		}
	}
	slices.SortStableFunc(order, func(a, b int32) int { return cmp.Compare(h.lives[a].presence, h.lives[b].presence) })
	folded = map[int32]bool{}
	existing := 0.5 // so as to round
	for _, group := range order {
		l := h.lives[group]
		if allowed -= l.presence; allowed < 0 && l.presence >= fewestNodes*l.steps {
			continue
		}
		folded[group] = true
		if existing += l.steps / float64(h.found.Len()); existing >= 1 {
			existing, sizes = existing-1, append(sizes, int(math.Round(l.presence/l.steps)))
		}
	}
	slices.Sort(sizes)
	return folded, sizes
}
