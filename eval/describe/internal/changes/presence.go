package changes

import (
	"context"
	"slices"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/graph"
)

// minPresenceShift is the share of the nodes that must leave or arrive together.
const minPresenceShift = 0.25

// presence says when each node was there. Its times are positions in steps.
type presence struct {
	steps  []int     // the steps in which something happens
	spells [][]spell // by node
	// recurrence is the chance that a node seen at one step is seen at the next.
	recurrence float64
	// longAbsence is the number of steps for which a node must be unseen to have left.
	longAbsence int
}

// A spell is a period in which a node is never absent for long.
type spell struct{ first, last int }

func presenceOf(ctx context.Context, found *community.Communities, g *graph.Graph) (*presence, error) {
	h := &presence{spells: make([][]spell, found.Names().Len())}
	hasEdges := func(int) bool { return true }
	if g != nil {
		snapshots := g.Cursor()
		hasEdges = func(t int) bool {
			_, edges := snapshots.Size(t)
			return edges > 0
		}
	}
	memberships, since, all := make([]int, len(h.spells)), make([]int, len(h.spells)), 0
	cursor := found.Cursor()
	for t := range found.Len() + 1 { // all leave at the empty step after the last
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		joined, left := cursor.Changes(t)
		now := len(h.steps)
		for _, m := range joined {
			if memberships[m.Node]++; memberships[m.Node] == 1 {
				since[m.Node] = now
			}
		}
		for _, m := range left {
			if memberships[m.Node]--; memberships[m.Node] == 0 && since[m.Node] < now {
				h.spells[m.Node] = appendSpell(h.spells[m.Node], spell{since[m.Node], now - 1}, 0)
			}
		}
		if all += len(joined) - len(left); all > 0 && hasEdges(t) {
			h.steps = append(h.steps, t)
		}
	}
	h.bridgeShortAbsences()
	return h, nil
}

// appendSpell extends the last spell if at most maxAbsence steps lie before the next.
func appendSpell(spells []spell, next spell, maxAbsence int) []spell {
	if len(spells) == 0 || next.first-spells[len(spells)-1].last-1 > maxAbsence {
		return append(spells, next)
	}
	spells[len(spells)-1].last = next.last
	return spells
}

// bridgeShortAbsences joins the spells between which a node may be unseen by chance.
func (h *presence) bridgeShortAbsences() {
	// A node that is still there stays unseen for usualWaits times the usual wait in
	// about one case of twenty.
	const usualWaits = 3
	sightings, repeats := 1, 1
	for _, spells := range h.spells {
		for _, s := range spells {
			sightings += s.last - s.first + 1
			repeats += s.last - s.first
		}
	}
	h.recurrence = float64(repeats) / float64(sightings)
	// The cap, an eighth of the series, leaves time to see a node leave in very sparse data.
	h.longAbsence = max(min(int(usualWaits/h.recurrence), len(h.steps)/8), 1)
	for node, spells := range h.spells {
		kept := spells[:0]
		for _, s := range spells {
			kept = appendSpell(kept, s, h.longAbsence-1)
		}
		h.spells[node] = kept
	}
}

// shifts finds the moments at which many nodes leave or arrive.
func (h *presence) shifts() []Change {
	steps := len(h.steps)
	leaving, arriving := newTally(steps), newTally(steps)
	// A node that is seldom seen may have left some steps after it was last seen. It is
	// usually unseen for 1/recurrence − 1 steps, and reach is twice that.
	reach := int(min(2*(1/h.recurrence-1), float64(steps)))
	for _, spells := range h.spells {
		for _, s := range spells {
			leaving.observe(s.first+1, s.last+1+reach)
			arriving.observe(s.first-reach, s.last)
			if s.last+h.longAbsence < steps {
				leaving.count(s.last+1, s.last+1+reach)
			}
			if s.first >= h.longAbsence {
				arriving.count(s.first-reach, s.first)
			}
		}
	}
	var changes []Change
	report := func(nodes *tally, kind Kind) {
		nodes.finish()
		for _, t := range nodes.peaks(reach) {
			strength := nodes.excess(nodes.counted[t], t)
			if strength >= minPresenceShift {
				changes = append(changes, Change{
					Kind: kind, Start: h.steps[t], Step: h.steps[t], Strength: strength, Count: nodes.counted[t], Among: nodes.observed[t],
				})
			}
		}
	}
	report(leaving, Leave)
	report(arriving, Arrive)
	return changes
}

// silences finds the unusually long waits between the given steps.
func silences(steps []int, times graph.Times) []Change {
	// A silence is timesUsual times as long as three quarters of the waits, and takes
	// minShare of the period.
	const timesUsual, minShare = 4, 0.02
	waits := make([]float64, len(steps)-1)
	for i := range waits {
		waits[i] = times.Span(steps[i+1]).Start - times.Span(steps[i]).Start
	}
	usual := slices.Sorted(slices.Values(waits))[(len(waits)-1)*3/4]
	period := times.Span(steps[len(steps)-1]).End - times.Span(steps[0]).Start
	var changes []Change
	for i, wait := range waits {
		length := times.Span(steps[i+1]).Start - times.Span(steps[i]).End
		if times.Numbered() {
			length = float64(steps[i+1] - steps[i] - 1)
		}
		if usual > 0 && period > 0 && wait >= timesUsual*usual && length >= minShare*period {
			changes = append(changes, Change{
				Kind: Silence, Start: steps[i], Step: steps[i], Strength: length / period, Length: length, Until: steps[i+1],
			})
		}
	}
	return changes
}
