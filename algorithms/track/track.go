// Package track follows step communities through time by the method of Greene,
// Doyle and Cunningham (2010), and names the events of their lives.
//
// A timeline is a sequence of step communities, and its front is the latest.
// Each step community extends every live timeline whose front it resembles.
// Timelines that merge run on together, and one that splits is copied with its
// history. The step communities may overlap and may come from any source.
package track

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/theseus-bench/theseus/core/community"
)

// Options tunes the tracker. Start from Defaults.
type Options struct {
	// Threshold is the Jaccard similarity that a match must exceed.
	Threshold float64
	// Death is the number of steps in a row that a timeline must miss to die; 0
	// means never.
	Death int
	// MinSize is the size below which a step community is ignored.
	MinSize int
	// MaxTimelines bounds the timelines, which merges followed by splits multiply.
	MaxTimelines int
}

// Defaults returns the usual settings.
func Defaults() Options {
	return Options{Threshold: 0.3, Death: 3, MinSize: 3, MaxTimelines: 10_000_000}
}

// Track returns the timelines of step communities, numbered as by the authors'
// program. Labels only order the communities of a step. Time is linear in the
// memberships and the timelines.
func Track(ctx context.Context, steps *community.Communities, o Options) (*Timelines, error) {
	l, err := match(ctx, steps, o)
	if err != nil {
		return nil, err
	}
	return l.unfold(ctx, o.MaxTimelines)
}

// Label returns what Timelines.Communities would, with the labels renumbered
// from 0. It never lists the timelines, so MaxTimelines does not apply.
func Label(ctx context.Context, steps *community.Communities, o Options) (*community.Communities, error) {
	l, err := match(ctx, steps, o)
	if err != nil {
		return nil, err
	}
	labels, count := slices.Repeat([]int32{none}, len(l.sightings)), int32(0)
	err = l.eachArrival(ctx, func(id int32, links []link) error {
		// A sighting takes the lowest label among the fronts whose first match it is.
		for _, k := range links {
			if l.sightings[k.from].next == id && (labels[id] == none || labels[k.from] < labels[id]) {
				labels[id] = labels[k.from]
			}
		}
		if labels[id] == none {
			labels[id] = count
			count++
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	return l.relabel(ctx, labels)
}

// eachArrival visits the sightings in the order that numbers timelines: at each
// step first those that are born, then those that are matched.
func (l *lineage) eachArrival(ctx context.Context, visit func(id int32, links []link) error) error {
	for t := range l.steps.Len() {
		for _, born := range []bool{true, false} {
			for id := l.starts[t]; id < l.starts[t+1]; id++ {
				links := l.linksTo(id)
				if !l.sightings[id].ignored && born == (len(links) == 0) {
					if err := visit(id, links); err != nil {
						return err
					}
				}
			}
		}
		if err := ctx.Err(); err != nil {
			return err
		}
	}
	return nil
}

// match links each step community to every live front whose Jaccard similarity with it
// exceeds the threshold.
func match(ctx context.Context, steps *community.Communities, o Options) (*lineage, error) {
	if !(o.Threshold >= 0 && o.Threshold <= 1) {
		return nil, fmt.Errorf("threshold is %v, want a number from 0 to 1", o.Threshold)
	}
	l, err := newLineage(steps, o.Death)
	if err != nil {
		return nil, err
	}
	var fronts frontIndex
	var links []link
	cursor := steps.Cursor()
	for t := range steps.Len() {
		step := cursor.Step(t)
		first, end, err := l.observe(ctx, step)
		if err != nil {
			return nil, err
		}
		fronts.join(l, step, first)
		for id := first; id < end; id++ {
			size := l.sightings[id].size
			l.sightings[id].ignored = int(size) < o.MinSize
			links = links[:0]
			fronts.overlaps(size, func(front, shared int32) {
				similarity := jaccard(shared, size, l.sightings[front].size)
				if similarity > o.Threshold && !l.sightings[id].ignored {
					links = append(links, link{front, id, similarity})
				}
			})
			l.connect(id, links)
			if err := cmp.Or(l.checkSize(), ctx.Err()); err != nil {
				return nil, err
			}
		}
		// A sighting stays a front until it is matched or dies.
		fronts.advance(l, step, func(id int32) bool {
			return l.sightings[id].next == none && !l.sightings[id].ignored && !l.dead(id, t)
		})
	}
	return l, nil
}
