// Package events reads events off the memberships of communities, by way of one table of
// flows. Lists of events, sentences and alluvial diagrams all read that table, and so agree.
//
// The table is made in four stages, in time near linear in the changes between steps.
//
//  1. Labels are matched to groups by their members, so that a new label is no event.
//  2. A node is in a group from its first sighting there to its last. It has left only if
//     its whole group is unseen, or it comes back to another, after longer than chance
//     explains at the attendance of those steps. A move made unseen is dated by those seen.
//  3. Churn is taken to be lone moves at a steady rate. A run of steps with more moves than
//     that explains, from one group to another or into or out of one, is a surge. Each test
//     is Chernoff's bound at the 5% level, with Bonferroni's correction for groups and steps.
//  4. Surges, and the beginnings and ends of groups, are named. "Most" is more than half, and
//     a tenth or less is negligible. docs/tracking.md has the rule for each kind.
package events

import (
	"cmp"
	"context"
	"slices"
	"sort"

	"github.com/theseus-bench/theseus/core/community"
)

// An Event is a community.Event with all that the flows say of it.
type Event struct {
	community.Event
	// Flows are its nodes by where they come from and go, largest first. Their labels are those
	// of Before and After, or of the other communities that give or take nodes.
	Flows []Flow
	// Share is the share of all members that it moves, whichever part keeps a label.
	Share float64
	// Replaces marks a continuation in which a community trades members for others.
	Replaces bool
	// Returns says that the communities after it mostly existed before, with the same members.
	Returns bool
	// Brief says that the next step undoes it, or that it undoes the step before.
	Brief bool
	// Usual says that so many nodes change community at every step that it may be chance.
	Usual bool
	// Series numbers, from 1, the recurring state that it enters or leaves. It is 0 if there is none.
	Series int
	_      struct{}
}

// Nodes returns the nodes of the event's flows, ascending.
func (e Event) Nodes() []int32 {
	var nodes []int32
	for _, flow := range e.Flows {
		nodes = append(nodes, flow.Nodes...)
	}
	slices.Sort(nodes)
	return slices.Compact(nodes)
}

// Infer returns the events that labels show, whatever was planted: those of NewTable, without
// their details.
func Infer(ctx context.Context, c *community.Communities) ([]community.Event, error) {
	t, err := NewTable(ctx, c)
	if err != nil {
		return nil, err
	}
	var events []community.Event
	for _, e := range t.events {
		events = append(events, e.Event)
	}
	return events, nil
}

// publish puts a draft in the steps and labels of the communities. Churn is the share of the
// members that change group at a quiet step.
func (t *Table) publish(d *draft, churn float64) Event {
	start := t.startOf(d)
	labels := func(groups []int32, step int32) (labels []int32) {
		for _, group := range groups {
			labels = append(labels, t.labelAt(group, step))
		}
		slices.Sort(labels)
		return slices.Compact(labels)
	}
	e := Event{
		Event: community.Event{
			Start: t.steps[start], Step: t.steps[d.core.last], Kind: d.kind,
			Before: labels(d.before, start-1), After: labels(d.after, d.core.last),
		},
		Replaces: d.replaces, Returns: d.returns, Brief: d.brief || t.fleeting(d), Series: d.series,
	}
	moves := slices.Clone(d.moves)
	slices.SortFunc(moves, func(a, b *move) int { return int(cmp.Or(a.from-b.from, a.to-b.to, a.node-b.node)) })
	for part := range runsOf(moves, func(a, b *move) bool { return a.from == b.from && a.to == b.to }) {
		flow := Flow{Step: e.Step, From: t.labelAt(part[0].from, start-1), To: t.labelAt(part[0].to, d.core.last)}
		for _, m := range part {
			flow.Nodes = append(flow.Nodes, m.node)
		}
		flow.Nodes = slices.Compact(flow.Nodes)
		e.Flows = append(e.Flows, flow)
	}
	slices.SortStableFunc(e.Flows, func(a, b Flow) int { return len(b.Nodes) - len(a.Nodes) })
	moved := len(e.Nodes())
	e.Usual = d.regroups() && churn > 0 && scan{}.surprise(int32(moved), churn*float64(moved)) <= surpriseNeeded(len(t.steps))
	if d.kind == community.Merge || d.kind == community.Split {
		// The largest part stays, even if it is a smaller one that keeps the label.
		whole := t.size(d.after[0], d.last)
		if d.kind == community.Split {
			whole = t.size(d.before[0], d.first-1)
		}
		if rest := int(whole) - len(e.Flows[0].Nodes); rest > 0 {
			moved = min(moved, rest)
		}
	}
	e.Share = min(float64(moved)/float64(max(t.totals[d.first-1].members, t.totals[d.last].members, 1)), 1)
	return e
}

// fleeting reports whether a draft is the birth or death of a group that lasts one step.
func (t *Table) fleeting(d *draft) bool {
	switch d.kind {
	case community.Birth:
		return int(d.first+1) < len(t.steps) && t.size(d.after[0], d.first+1) == 0
	case community.Death:
		return d.last > 1 && t.size(d.before[0], d.last-2) == 0
	}
	return false
}

// startOf returns the step at which an event begins: earlier than its first move shows, if that
// node was unknown until then.
func (t *Table) startOf(d *draft) int32 {
	var starts []int32
	for _, m := range d.moves {
		if m.step != d.core.first {
			continue
		}
		unknowns, start := t.trails[m.node].unknowns, m.step
		i := sort.Search(len(unknowns), func(i int) bool { return unknowns[i].end >= m.step })
		if i < len(unknowns) && unknowns[i].end == m.step {
			start = max(unknowns[i].first, 1)
		}
		starts = append(starts, start)
	}
	if len(starts) == 0 {
		return d.core.first
	}
	slices.Sort(starts)
	return starts[len(starts)/2]
}

// Resizing names a one-to-one match by whether the size changed by more than 10%.
func Resizing(before, after int32) community.EventKind {
	switch {
	case 10*int64(after) > 11*int64(before):
		return community.Expansion
	case 10*int64(after) < 9*int64(before):
		return community.Contraction
	}
	return community.Continuation
}

// Sort orders events by step, kind and labels.
func Sort(events []community.Event) { slices.SortFunc(events, compare) }

func compare(a, b community.Event) int {
	if a.Step != b.Step {
		return a.Step - b.Step
	}
	return cmp.Or(cmp.Compare(a.Kind, b.Kind), slices.Compare(a.Before, b.Before), slices.Compare(a.After, b.After))
}
