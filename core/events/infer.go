// Package events reads events off the memberships of communities. Tracking reports
// them, and scoring needs them of a truth too.
package events

import (
	"cmp"
	"context"
	"slices"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/work"
)

// Infer returns the events that labels and overlaps show, whatever was planted.
// The comment of track.Events gives the rule.
func Infer(ctx context.Context, c *community.Communities) ([]community.Event, error) {
	in := inference{seen: make([]bool, c.Labels().Len()), unknown: make([]bool, c.Names().Len())}
	cursor := c.Cursor()
	for t := range c.Len() {
		if !cursor.Same(t) {
			in.advance(t, cursor.Step(t))
		}
		if err := work.Progress(ctx, "events", t+1, c.Len()); err != nil {
			return nil, err
		}
	}
	Sort(in.events)
	return in.events, nil
}

type inference struct {
	previous []standing
	seen     []bool // by label
	unknown  []bool // by node; all false between steps
	table    community.Crosstab
	events   []community.Event
}

// A standing is a community as last seen.
type standing struct {
	community.Group
	since int // the step at which its nodes became unknown, or 0
}

func (in *inference) advance(t int, step *community.Step) {
	after := step.Groups()
	before, waiting := in.settled(t, step, after)
	if t > 0 {
		for _, set := range in.tiedSets(before, after) {
			in.name(t, set)
		}
	}
	in.previous = waiting
	for _, group := range after {
		in.previous, in.seen[group.Label] = append(in.previous, standing{Group: group}), true
	}
}

func findLabel(groups []community.Group, label int32) (int, bool) {
	return slices.BinarySearchFunc(groups, label, func(g community.Group, label int32) int { return int(g.Label - label) })
}

// settled parts the previous communities into those to compare with this step
// and those whose event is still under way.
func (in *inference) settled(t int, step *community.Step, after []community.Group) (ready, waiting []standing) {
	for _, node := range step.Unknown {
		in.unknown[node] = true
	}
	for _, s := range in.previous {
		unknown := 0
		if _, goesOn := findLabel(after, s.Label); !goesOn {
			for _, node := range s.Nodes {
				if in.unknown[node] {
					unknown++
				}
			}
		}
		if 2*unknown <= len(s.Nodes) {
			ready = append(ready, s)
			continue
		}
		if s.since == 0 {
			s.since = t
		}
		waiting = append(waiting, s)
	}
	for _, node := range step.Unknown {
		in.unknown[node] = false
	}
	return ready, waiting
}

type tiedSet struct {
	before []standing
	after  []community.Group
}

func (in *inference) tiedSets(before []standing, after []community.Group) []tiedSet {
	// Communities are numbered through before and then through after.
	root, kept := make([]int, len(before)+len(after)), make([]bool, len(before)+len(after))
	for i := range root {
		root[i] = i
	}
	find := func(i int) int {
		for ; root[i] != i; i = root[i] {
			root[i] = root[root[i]]
		}
		return i
	}
	for i, s := range before {
		if j, goesOn := findLabel(after, s.Label); goesOn {
			root[len(before)+j], kept[i], kept[len(before)+j] = i, true, true
		}
	}
	if slices.Contains(kept, false) {
		var rows, cols []community.Group
		for i, s := range before {
			rows = append(rows, community.Group{Label: int32(i), Nodes: s.Nodes})
		}
		for j, group := range after {
			cols = append(cols, community.Group{Label: int32(len(before) + j), Nodes: group.Nodes})
		}
		in.table.Count(community.StepOf(rows), community.StepOf(cols))
		for _, cell := range in.table.Cells {
			row, col := in.table.Rows[cell.Row], in.table.Cols[cell.Col]
			if !kept[row.Label] && 2*cell.Count > row.Size || !kept[col.Label] && 2*cell.Count > col.Size {
				root[find(int(col.Label))] = find(int(row.Label))
			}
		}
	}
	sets := make([]tiedSet, len(root))
	for i := range root {
		if set := &sets[find(i)]; i < len(before) {
			set.before = append(set.before, before[i])
		} else {
			set.after = append(set.after, after[i-len(before)])
		}
	}
	return slices.DeleteFunc(sets, func(s tiedSet) bool { return len(s.before)+len(s.after) == 0 })
}

func (in *inference) name(t int, set tiedSet) {
	e := community.Event{Start: t, Step: t}
	for _, s := range set.before {
		if e.Before = append(e.Before, s.Label); s.since > 0 {
			e.Start = min(e.Start, s.since)
		}
	}
	for _, group := range set.after {
		e.After = append(e.After, group.Label)
	}
	slices.Sort(e.Before)
	switch from, to := len(e.Before), len(e.After); {
	case from == 0 && in.seen[e.After[0]]:
		e.Kind = community.Resurgence
	case from == 0:
		e.Kind = community.Birth
	case to == 0:
		e.Kind = community.Death
	case from > 1 && to > 1:
		e.Kind = community.Migration
	case from > 1:
		e.Kind = community.Merge
	case to > 1:
		e.Kind = community.Split
	default:
		e.Kind = Resizing(int32(len(set.before[0].Nodes)), int32(len(set.after[0].Nodes)))
	}
	if e.Kind != community.Continuation || e.Before[0] != e.After[0] {
		in.events = append(in.events, e)
	}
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
func Sort(events []community.Event) {
	slices.SortFunc(events, func(a, b community.Event) int {
		if a.Step != b.Step {
			return a.Step - b.Step
		}
		return cmp.Or(cmp.Compare(a.Kind, b.Kind), slices.Compare(a.Before, b.Before), slices.Compare(a.After, b.After))
	})
}
