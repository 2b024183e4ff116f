package track

import (
	"cmp"
	"slices"

	"github.com/theseus-bench/theseus/core/community"
)

// Events returns the events of section 3.1.2 in order of step, with the labels of
// Communities. The first step has no births. A death is dated to the first step
// missed, and listed once Options.Death steps have confirmed it. A one-to-one
// match across missed steps is a resurgence, not a continuation.
func (ts *Timelines) Events() []community.Event {
	l := ts.lineage
	var events []community.Event
	add := func(step int32, kind community.EventKind, before, after []int32) {
		events = append(events, community.Event{
			Start: int(step), Step: int(step), Kind: kind,
			Before: ts.labelsOf(before), After: ts.labelsOf(after),
		})
	}
	matches := make([][]int32, len(l.sightings))
	for _, k := range l.links {
		matches[k.from] = append(matches[k.from], k.to)
	}
	for id, s := range l.sightings {
		if s.ignored {
			continue
		}
		self := []int32{int32(id)}
		var fronts []int32
		for _, k := range l.linksTo(int32(id)) {
			fronts = append(fronts, k.from)
		}
		switch {
		case len(fronts) == 0 && s.step > 0:
			add(s.step, community.Birth, nil, self)
		case len(fronts) > 1:
			add(s.step, community.Merge, fronts, self)
		case len(fronts) == 1 && len(matches[fronts[0]]) == 1:
			front := l.sightings[fronts[0]]
			missed := s.step > front.step+1
			if missed {
				add(s.step, community.Resurgence, fronts, self)
			}
			if kind := resizing(front.size, s.size); kind != community.Continuation || !missed {
				add(s.step, kind, fronts, self)
			}
		}
		if len(matches[id]) > 1 {
			add(l.sightings[slices.Max(matches[id])].step, community.Split, self, matches[id])
		} else if s.next == none && l.dead(int32(id), l.steps.Len()-1) {
			add(s.step+1, community.Death, self, nil)
		}
	}
	sortEvents(events)
	return events
}

func (ts *Timelines) labelsOf(sightings []int32) []int32 {
	var labels []int32
	for _, id := range sightings {
		labels = append(labels, ts.lowest[id])
	}
	slices.Sort(labels)
	return slices.Compact(labels)
}

// resizing names a one-to-one match by whether the size changed by more than 10%.
func resizing(before, after int32) community.EventKind {
	switch {
	case 10*int64(after) > 11*int64(before):
		return community.Expansion
	case 10*int64(after) < 9*int64(before):
		return community.Contraction
	}
	return community.Continuation
}

func sortEvents(events []community.Event) {
	slices.SortFunc(events, func(a, b community.Event) int {
		if a.Step != b.Step {
			return a.Step - b.Step
		}
		return cmp.Or(cmp.Compare(a.Kind, b.Kind), slices.Compare(a.Before, b.Before), slices.Compare(a.After, b.After))
	})
}
