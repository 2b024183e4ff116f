// Package changes picks what is worth telling from the events of communities, and adds the
// changes of attendance. What it finds are values; package words says them.
package changes

import (
	"cmp"
	"context"
	"maps"
	"slices"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/events"
	"github.com/theseus-bench/theseus/core/graph"
)

// A Kind is a way in which communities, or those present, change.
type Kind string

// The kinds of change.
const (
	Merge     Kind = "merge"
	Split     Kind = "split"
	Move      Kind = "move"
	Birth     Kind = "birth"
	Death     Kind = "death"
	Return    Kind = "return"
	Grow      Kind = "grow"
	Shrink    Kind = "shrink"
	Replace   Kind = "replace"
	Recurring Kind = "recurring"
	Leave     Kind = "leave"
	Arrive    Kind = "arrive"
	Silence   Kind = "silence"
)

// A Change is something lasting that happens. describe.Episode explains its fields.
type Change struct {
	Kind         Kind
	Start, Step  int
	Strength     float64
	Events       []events.Event
	Moments      []int
	Count, Among int
	Length       float64
	Until        int
}

// Find returns the changes, strongest first. The graph, which may be nil, tells which steps have no edge.
func Find(ctx context.Context, found *community.Communities, g *graph.Graph, times graph.Times) ([]Change, error) {
	present, err := presenceOf(ctx, found, g)
	if err != nil || len(present.steps) < 2 {
		return nil, err
	}
	table, err := events.NewTable(ctx, found)
	if err != nil {
		return nil, err
	}
	changes := withShifts(ofGroups(table.Events(), len(present.steps)), present.shifts())
	changes = append(changes, silences(present.steps, times)...)
	for i, c := range changes {
		if c.Moments == nil {
			changes[i].Moments = []int{c.Step}
		}
	}
	slices.SortStableFunc(changes, func(a, b Change) int {
		return cmp.Or(cmp.Compare(b.Strength, a.Strength), cmp.Compare(a.Step, b.Step))
	})
	return changes, nil
}

// ofGroups makes a change of each event that is large enough, stands out and lasts, and one of each recurring series.
func ofGroups(all []events.Event, steps int) (changes []Change) {
	// In a series of under minSteps steps, even one step is a good part of the whole.
	const minNodes, minSteps = 3, 8
	series := map[int]int{} // by number: its place in changes
	ordinary := ordinarySteps(all, steps)
	for _, e := range all {
		count := len(e.Nodes())
		if count < minNodes || e.Series == 0 && (e.Usual || ordinary[e.Step] || e.Brief && steps >= minSteps) {
			continue
		}
		at, known := series[e.Series]
		if !known {
			at, changes = len(changes), append(changes, Change{Kind: kindOf(e), Start: e.Start, Step: e.Step, Count: count})
		}
		c := &changes[at]
		c.Events, c.Strength = append(c.Events, e), max(c.Strength, e.Share)
		if e.Series != 0 {
			series[e.Series], c.Kind = at, Recurring
			c.Moments = slices.Compact(append(c.Moments, e.Step))
		}
	}
	for _, at := range series {
		changes[at].Count = len(NodesOf(changes[at].Events))
	}
	return changes
}

// ordinarySteps finds the steps that do not stand out although they have events, as when labels are
// drawn anew every other step. If two steps in five have events, one stands out at twice their median
// size. A short series has too few steps to tell.
func ordinarySteps(all []events.Event, steps int) map[int]bool {
	const minSteps = 20
	shares := map[int]float64{}
	for _, e := range all {
		if e.Series == 0 {
			shares[e.Step] += e.Share
		}
	}
	sorted, common := slices.Sorted(maps.Values(shares)), 2*steps/5
	if steps < minSteps || len(sorted) < common {
		return nil
	}
	ordinary := map[int]bool{}
	for step, share := range shares {
		ordinary[step] = share <= 2*sorted[len(sorted)/2]
	}
	return ordinary
}

func kindOf(e events.Event) Kind {
	// Groups that re-form out of others return. A part that goes back where it was has moved.
	if e.Kind == community.Migration && e.Returns && len(e.Flows) > 1 {
		return Return
	}
	return map[community.EventKind]Kind{
		community.Merge: Merge, community.Split: Split, community.Migration: Move,
		community.Birth: Birth, community.Death: Death, community.Resurgence: Return,
		community.Expansion: Grow, community.Contraction: Shrink, community.Continuation: Replace,
	}[e.Kind]
}

// NodesOf returns the nodes of some events, ascending.
func NodesOf(all []events.Event) (nodes []int32) {
	for _, e := range all {
		nodes = append(nodes, e.Nodes()...)
	}
	slices.Sort(nodes)
	return slices.Compact(nodes)
}

// LabelsOf returns the labels before and after some events, or only those of the first step.
func LabelsOf(all []events.Event, firstOnly bool) (before, after []int32) {
	for _, e := range all {
		if !firstOnly || e.Step == all[0].Step {
			before, after = append(before, e.Before...), append(after, e.After...)
		}
	}
	slices.Sort(before)
	slices.Sort(after)
	return slices.Compact(before), slices.Compact(after)
}

// withShifts adds the shifts of attendance, so that nothing is told twice. Nodes that come or go as
// one or two whole groups are told by those. Otherwise the shift stands for all the events in it.
func withShifts(changes, shifts []Change) []Change {
	const mostGroups = 2
	for _, shift := range shifts {
		kinds := []Kind{Death, Shrink}
		if shift.Kind == Arrive {
			kinds = []Kind{Birth, Return, Grow}
		}
		within := func(c Change) bool {
			return slices.Contains(kinds, c.Kind) && c.Start <= shift.Step+1 && shift.Step <= c.Step+1 && comesOrGoes(c.Events[0])
		}
		nodes := 0
		for _, c := range changes {
			if within(c) {
				shift.Events, nodes = append(shift.Events, c.Events...), nodes+c.Count
			}
		}
		if len(shift.Events) > mostGroups || 4*nodes < 3*shift.Count {
			changes = append(slices.DeleteFunc(changes, within), shift)
		}
	}
	return changes
}

func comesOrGoes(e events.Event) bool {
	return e.Flows[0].From == events.None || e.Flows[0].To == events.None
}
