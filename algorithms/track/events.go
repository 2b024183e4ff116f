package track

import (
	"context"
	"slices"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/events"
)

// Events returns the events of communities with persistent labels: the planted
// ones if they are recorded, else those of their table of flows. Package
// core/events gives the rule.
func Events(ctx context.Context, c *community.Communities) ([]community.Event, error) {
	if planted, recorded := c.Planted(); recorded {
		return slices.Clone(planted), nil
	}
	return events.Infer(ctx, c)
}

// Events returns the events of Greene et al. (section 3.1.2) in order of step, with the labels of
// Communities. The first step has no births. A death is dated to the first step
// missed, and listed once Options.Death steps have confirmed it. A one-to-one
// match across missed steps is a resurgence, not a continuation.
func (ts *Timelines) Events() []community.Event {
	l := ts.lineage
	var found []community.Event
	add := func(step int32, kind community.EventKind, before, after []int32) {
		found = append(found, community.Event{
			Start: int(step), Step: int(step), Kind: kind,
			Before: ts.labelsOf(before), After: ts.labelsOf(after),
		})
	}
	matches := make([][]int32, len(l.sightings)) // by sighting: the later ones that match it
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
			kind := events.Resizing(front.size, s.size)
			if kind != community.Continuation || !missed {
				add(s.step, kind, fronts, self)
			}
		}
		if len(matches[id]) > 1 {
			add(l.sightings[slices.Max(matches[id])].step, community.Split, self, matches[id])
		} else if s.next == none && l.dead(int32(id), l.steps.Len()-1) {
			add(s.step+1, community.Death, self, nil)
		}
	}
	events.Sort(found)
	return found
}

// labelsOf returns the distinct labels that Communities gives to some sightings, ascending.
func (ts *Timelines) labelsOf(sightings []int32) []int32 {
	var labels []int32
	for _, id := range sightings {
		labels = append(labels, ts.lowest[id])
	}
	slices.Sort(labels)
	return slices.Compact(labels)
}
