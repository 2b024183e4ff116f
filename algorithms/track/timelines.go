package track

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/theseus-bench/theseus/core/community"
)

// Timelines is an immutable list of timelines, safe for concurrent use. Each
// takes constant memory, however long it is.
type Timelines struct {
	lineage  *lineage
	branches []branch
	listed   [][]int32 // instead of branches, the paths that a file gave
	lowest   []int32   // by sighting: the first timeline through it, or none
}

// A branch is a timeline that is its parent up to the sighting fork, then goes to
// first, and from there always to the next sighting. One that was born has no parent.
type branch struct{ parent, fork, first int32 }

// A Timeline is one dynamic community.
type Timeline struct {
	Observations []Observation
	// Significance, from 0 to 1, is the sum of the Jaccard similarities of
	// successive observations over the number of steps less one (equation 2).
	Significance float64
	// Dead reports that it had died by the last step.
	Dead bool
}

// An Observation is a step community, with its label in Timelines.Steps.
type Observation struct {
	Step  int
	Label int32
	Size  int
}

// LongLived reports whether the timeline was observed more than once.
func (t Timeline) LongLived() bool { return len(t.Observations) > 1 }

// Intermittent reports whether it missed a step between two observations.
func (t Timeline) Intermittent() bool {
	n := len(t.Observations)
	return n > 0 && t.Observations[n-1].Step-t.Observations[0].Step >= n
}

// unfold lists the paths of the lineage as timelines.
func (l *lineage) unfold(ctx context.Context, limit int) (*Timelines, error) {
	if limit < 1 || limit > math.MaxInt32 {
		return nil, fmt.Errorf("max_timelines is %d, want a number from 1 to %d", limit, math.MaxInt32)
	}
	if err := l.checkPaths(limit); err != nil {
		return nil, err
	}
	ts := &Timelines{lineage: l, lowest: slices.Repeat([]int32{none}, len(l.sightings))}
	// The timelines at a sighting are a stretch of a chain, so that a merge
	// joins them at no cost and leaves the stretches of earlier sightings whole.
	type stretch struct{ head, tail int32 }
	at := make([]stretch, len(l.sightings))
	var chain []int32 // by timeline: the one after it in its stretch
	err := l.eachArrival(ctx, func(id int32, links []link) error {
		// bring adds a stretch of timelines, whose lowest number is given, to those at the sighting.
		bring := func(s stretch, lowest int32) {
			if ts.lowest[id] == none {
				at[id], ts.lowest[id] = s, lowest
				return
			}
			chain[at[id].tail] = s.head
			at[id].tail = s.tail
			ts.lowest[id] = min(ts.lowest[id], lowest)
		}
		before := len(ts.branches)
		if len(links) == 0 {
			ts.branches = append(ts.branches, branch{parent: none, fork: none, first: id})
		}
		for _, k := range links {
			if l.sightings[k.from].next == id {
				bring(at[k.from], ts.lowest[k.from])
				continue
			}
			// The front's timelines go on to its first match, so this one gets a copy of each.
			for parent := at[k.from].head; ; parent = chain[parent] {
				ts.branches = append(ts.branches, branch{parent: parent, fork: k.from, first: id})
				if parent == at[k.from].tail {
					break
				}
			}
		}
		slices.SortFunc(ts.branches[before:], func(a, b branch) int { return cmp.Compare(a.parent, b.parent) })
		for i := int32(before); int(i) < len(ts.branches); i++ {
			chain = append(chain, none)
			bring(stretch{i, i}, i)
		}
		return nil
	})
	return ts, err
}

// checkPaths counts the timelines without making them.
func (l *lineage) checkPaths(limit int) error {
	paths := make([]int, len(l.sightings)) // by sighting: the timelines through it
	total := 0
	for id, s := range l.sightings {
		if s.firstLink == s.endLink && !s.ignored {
			paths[id] = 1
			total++
		}
		for _, k := range l.linksTo(int32(id)) {
			paths[id] += paths[k.from]
			if l.sightings[k.from].next != k.to { // A split copies them.
				total += paths[k.from]
			}
		}
		if total > limit {
			return fmt.Errorf("step %d: more than %d timelines, the limit; merges followed by splits multiply them, "+
				"so raise the threshold, track fewer steps or raise max_timelines", s.step, limit)
		}
	}
	return nil
}

// Len returns the number of timelines.
func (ts *Timelines) Len() int { return len(ts.branches) + len(ts.listed) }

// Steps returns the step communities that were tracked.
func (ts *Timelines) Steps() *community.Communities { return ts.lineage.steps }

// Death returns the number of steps in a row that a timeline must miss to die.
func (ts *Timelines) Death() int { return ts.lineage.death }

// path returns the sightings of timeline i, reusing the memory of buffer.
func (ts *Timelines) path(i int, buffer []int32) []int32 {
	path := buffer[:0]
	if ts.listed != nil {
		return append(path, ts.listed[i]...)
	}
	// Go back from parent to parent, each of which counts up to the fork of its child. The path
	// is gathered in reverse.
	for at, last := int32(i), none; at != none; at, last = ts.branches[at].parent, ts.branches[at].fork {
		from := len(path)
		for id := ts.branches[at].first; id != none; id = ts.lineage.sightings[id].next {
			path = append(path, id)
			if id == last {
				break
			}
		}
		slices.Reverse(path[from:])
	}
	slices.Reverse(path)
	return path
}

// At returns timeline i, which must be below Len.
func (ts *Timelines) At(i int) Timeline {
	const usualLength = 16 // A path this short stays on the stack.
	l, path := ts.lineage, ts.path(i, make([]int32, 0, usualLength))
	t := Timeline{Observations: make([]Observation, len(path)), Dead: l.dead(path[len(path)-1], l.steps.Len()-1)}
	for n, id := range path {
		s := l.sightings[id]
		t.Observations[n] = Observation{Step: int(s.step), Label: s.label, Size: int(s.size)}
		if n > 0 {
			links := l.linksTo(id)
			k, _ := slices.BinarySearchFunc(links, path[n-1], func(k link, from int32) int {
				return cmp.Compare(k.from, from)
			})
			t.Significance += links[k].similarity
		}
	}
	t.Significance /= float64(max(l.steps.Len()-1, 1))
	return t
}

// Ranked returns the numbers of the timelines by falling significance.
func (ts *Timelines) Ranked(ctx context.Context) ([]int, error) {
	order, significance := make([]int, ts.Len()), make([]float64, ts.Len())
	for i := range order {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		order[i], significance[i] = i, ts.At(i).Significance
	}
	slices.SortFunc(order, func(a, b int) int { return cmp.Or(cmp.Compare(significance[b], significance[a]), a-b) })
	return order, nil
}

// Counts says how many timelines are of each sort, as in the paper's table 2.
type Counts struct{ Timelines, LongLived, Intermittent, Dead int }

// Count counts the timelines.
func (ts *Timelines) Count(ctx context.Context) (Counts, error) {
	counts := Counts{Timelines: ts.Len()}
	for i := 0; i < ts.Len() && ctx.Err() == nil; i++ {
		t := ts.At(i)
		if t.LongLived() {
			counts.LongLived++
		}
		if t.Intermittent() {
			counts.Intermittent++
		}
		if t.Dead {
			counts.Dead++
		}
	}
	return counts, ctx.Err()
}

// Communities returns each tracked step community once, labelled with the number
// of the first timeline through it. So partitions stay partitions.
func (ts *Timelines) Communities(ctx context.Context) (*community.Communities, error) {
	return ts.lineage.relabel(ctx, ts.lowest)
}
