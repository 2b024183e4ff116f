package track

import (
	"context"
	"slices"

	"github.com/theseus-bench/theseus/core/community"
)

// Follow returns the timelines that persistent labels and their Events imply,
// with no matching: for a benchmark's truth, the planted timelines. A timeline
// follows its label across any gap, and passes through merges and splits. Of the
// options only MaxTimelines and Death apply, the latter to say when a timeline
// counts as alive.
func Follow(ctx context.Context, c *community.Communities, o Options) (*Timelines, error) {
	l, err := newLineage(c, o.Death)
	if err != nil {
		return nil, err
	}
	events, err := Events(ctx, c)
	if err != nil {
		return nil, err
	}
	cursor := c.Cursor()
	// By label: its latest sighting, until that is matched.
	front := slices.Repeat([]int32{none}, c.Labels().Len())
	var links []link
	for t := range c.Len() {
		first, end, err := l.observe(ctx, cursor.Step(t))
		if err != nil {
			return nil, err
		}
		sources := map[int32][]int32{}
		for ; len(events) > 0 && events[0].Step <= t; events = events[1:] {
			addSources(sources, events[0])
		}
		firstLink := len(l.links)
		for id := first; id < end; id++ {
			label := l.sightings[id].label
			links = links[:0]
			for _, source := range append(sources[label], label) {
				from := front[source]
				if from != none {
					links = append(links, link{from: from, to: id})
				}
			}
			l.connect(id, links)
		}
		// At a split a timeline keeps to its label, whichever part comes first.
		for _, k := range l.links[firstLink:] {
			from := &l.sightings[k.from]
			front[from.label] = none
			if from.label == l.sightings[k.to].label {
				from.next = k.to
			}
		}
		for id := first; id < end; id++ {
			front[l.sightings[id].label] = id
		}
	}
	if err := l.measure(ctx); err != nil {
		return nil, err
	}
	return l.unfold(ctx, o.MaxTimelines)
}

// addSources notes, by label, the other labels that an event leads into it.
// Communities that only exchange nodes keep their own timelines.
func addSources(sources map[int32][]int32, e community.Event) {
	for _, after := range e.After {
		fresh := !slices.Contains(e.Before, after)
		for _, before := range e.Before {
			if fresh || !slices.Contains(e.After, before) {
				sources[after] = append(sources[after], before)
			}
		}
	}
}
