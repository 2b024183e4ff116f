package describe

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/graph"
)

// A Change is a moment at which something lasting happens.
type Change struct {
	// Step is the first step that shows the result. For a silence it is the last step
	// before it.
	Step int
	// Kind is "merge", "split" or "move" if nodes regroup, "leave" or "arrive" if those
	// present change, "birth" or "death" if a whole community comes or goes with its
	// nodes, and "silence" if nothing happens for unusually long.
	Kind string
	// Strength is the share of the nodes that take part, beyond the usual share. For a
	// silence it is the share of the whole period.
	Strength float64
	// What says in a sentence what happens.
	What string
}

const (
	// maxPeaks bounds the moments of one kind that are examined, each at a cost linear
	// in the nodes.
	maxPeaks = 200
	// minPresenceShift is the share of the nodes that must leave or arrive together.
	minPresenceShift = 0.25
)

// Changes returns the moments at which communities change by more than their usual
// churn, strongest first. The graph may be nil. It tells which steps have no edge, and
// its attributes name the communities.
//
// Each node's history is reduced to its lasting stays in communities. A move counts at
// every step between the end of one stay and the start of the next, so nodes that are
// seldom seen still agree on the moment. The time is linear in the memberships.
func Changes(ctx context.Context, found *community.Communities, g *graph.Graph) ([]Change, error) {
	if g != nil && g.Len() != found.Len() {
		return nil, fmt.Errorf("the communities have %d steps, but the graph has %d", found.Len(), g.Len())
	}
	times := found.Times()
	if g != nil && times.Numbered() {
		times = g.Times()
	}
	h, err := historyOf(ctx, found, g)
	if err != nil || len(h.steps) < 2 {
		return nil, err
	}
	names, err := shortNamesOf(ctx, found, g)
	if err != nil {
		return nil, err
	}
	name := func(label int32) string { return names[label] }
	shifts := h.presenceShifts()
	changes := slices.Concat(h.regroupings(name), shifts, h.birthsAndDeaths(name, shifts), silences(h.steps, times))
	slices.SortStableFunc(changes, func(a, b Change) int {
		return cmp.Or(cmp.Compare(b.Strength, a.Strength), cmp.Compare(a.Step, b.Step))
	})
	return changes, ctx.Err()
}

// regroupings finds the moments at which many nodes change community.
func (h *history) regroupings(name func(label int32) string) []Change {
	// A detector may place the moves of one event a few steps apart, the more so the
	// finer the steps are. near counts a move within the tolerance of its step, and finds the
	// events. exact counts it at its own step, and dates them.
	const stepsPerTolerance, maxTolerance = 100, 3
	tolerance := min(len(h.steps)/stepsPerTolerance, maxTolerance)
	near, exact := newTally(len(h.steps)), newTally(len(h.steps))
	for _, stays := range h.stays {
		if len(stays) == 0 {
			continue
		}
		near.observe(stays[0].first+1, stays[len(stays)-1].last)
		counted := 0 // a node counts once at a step, however close its moves are
		for i := 1; i < len(stays); i++ {
			from, to := stays[i-1].last+1, stays[i].first
			exact.count(from, to)
			near.count(max(from-tolerance, counted+1, stays[0].first+1), min(to+tolerance, stays[len(stays)-1].last))
			counted = to + tolerance
		}
	}
	near.finish()
	exact.finish()
	var changes []Change
	for _, peak := range near.peaks(2 * tolerance) {
		at := peak
		for t := max(peak-tolerance, 1); t <= min(peak+tolerance, len(h.steps)-1); t++ {
			if exact.counted[t] > exact.counted[at] {
				at = t
			}
		}
		// Comparing the two partitions themselves discounts any renaming that is left.
		flows := h.flowsBetween(peak-1-tolerance, peak+tolerance)
		moved := flows.moved()
		if near.unusual(moved, peak) {
			kind, what := flows.describe(name)
			changes = append(changes, Change{h.steps[at], kind, near.excess(moved, peak), what})
		}
	}
	if len(changes) == 0 {
		return h.loneMove(exact, name)
	}
	return changes
}

// loneMove finds a few nodes that go from one community to another together, in a history with no other
// move. They are too few to stand out from churn, but there is none to mistake them for.
func (h *history) loneMove(moves *tally, name func(label int32) string) []Change {
	const minNodes = 3
	t := moves.onlyStep()
	if t < 0 || moves.counted[t] < minNodes {
		return nil
	}
	flows := h.flowsBetween(t-1, t)
	together := slices.ContainsFunc(flows, func(f nodeFlow) bool { return !f.stays && f.nodes == moves.counted[t] })
	if !together {
		return nil
	}
	kind, what := flows.describe(name)
	return []Change{{h.steps[t], kind, moves.excess(moves.counted[t], t), what}}
}

// presenceShifts finds the moments at which many nodes leave or arrive.
func (h *history) presenceShifts() []Change {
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
	report := func(nodes *tally, kind, sentence string) {
		nodes.finish()
		for _, t := range nodes.peaks(reach) {
			strength := nodes.excess(nodes.counted[t], t)
			if strength >= minPresenceShift {
				what := fmt.Sprintf(sentence, nodes.counted[t], nodes.observed[t])
				changes = append(changes, Change{h.steps[t], kind, strength, what})
			}
		}
	}
	report(leaving, "leave", "%d of the %d nodes leave")
	report(arriving, "arrive", "%d nodes arrive, making %d")
	return changes
}

// birthsAndDeaths finds the communities whose members all arrive or leave together,
// unless that is part of one of the larger shifts.
func (h *history) birthsAndDeaths(name func(label int32) string, shifts []Change) []Change {
	// A step shows whole communities only if nodes recur at minRecurrence or more. Below
	// minSize nodes or minStrength of all, a group is no moment in the life of the network.
	const minSize, minStrength, minRecurrence = 3, 0.02, 0.5
	if h.recurrence < minRecurrence {
		return nil
	}
	steps := len(h.steps)
	born, dying := newTally(steps), newTally(steps)
	entries, exits := map[communityAt]int{}, map[communityAt]int{}
	for _, spells := range h.spells {
		for _, s := range spells {
			born.observe(s.first, s.last)
			dying.observe(s.first+1, s.last+1)
			lasts := s.exit.step > s.entry.step
			if lasts && s.first >= h.longAbsence {
				entries[s.entry]++
			}
			if lasts && s.last+h.longAbsence < steps {
				exits[s.exit]++
			}
		}
	}
	var changes []Change
	report := func(nodes *tally, members map[communityAt]int, delay int, kind, shiftKind, verb string) {
		labels := map[int][]int32{}
		for c, count := range members {
			if count == c.size && count >= minSize {
				labels[c.step+delay] = append(labels[c.step+delay], c.label)
				for range count {
					nodes.count(c.step+delay, c.step+delay)
				}
			}
		}
		nodes.finish()
		for _, t := range nodes.peaks(0) {
			strength := nodes.excess(nodes.counted[t], t)
			told := slices.ContainsFunc(shifts, func(c Change) bool { return c.Step == h.steps[t] && c.Kind == shiftKind })
			if told || strength < minStrength {
				continue
			}
			what := fmt.Sprintf("%s %ss, with its %d nodes", name(labels[t][0]), verb, nodes.counted[t])
			if len(labels[t]) > 1 {
				what = fmt.Sprintf("%d groups %s, with their %d nodes", len(labels[t]), verb, nodes.counted[t])
			}
			changes = append(changes, Change{h.steps[t], kind, strength, what})
		}
	}
	report(born, entries, 0, "birth", "arrive", "appear")
	report(dying, exits, 1, "death", "leave", "disappear")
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
			what := fmt.Sprintf("activity stops for %s, until %s", lengthInWords(length, times), times.Label(steps[i+1]))
			changes = append(changes, Change{steps[i], "silence", length / period, what})
		}
	}
	return changes
}

// lengthInWords rounds a length of time to the largest unit of which it has two.
func lengthInWords(length float64, times graph.Times) string {
	if times.Numbered() {
		return fmt.Sprintf("%.0f steps", length)
	}
	seconds := length * times.Clock().Unit
	if seconds == 0 && length >= 100 {
		return fmt.Sprintf("%.0f units of time", length)
	}
	if seconds == 0 {
		return fmt.Sprintf("%.3g units of time", length)
	}
	for _, unit := range []struct {
		seconds float64
		name    string
	}{{year, "years"}, {year / 12, "months"}, {day, "days"}, {hour, "hours"}, {minute, "minutes"}} {
		if seconds >= 2*unit.seconds {
			return fmt.Sprintf("%.0f %s", math.Round(seconds/unit.seconds), unit.name)
		}
	}
	return fmt.Sprintf("%.3g seconds", seconds)
}
