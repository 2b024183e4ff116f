package format

import (
	"cmp"
	"math"
	"slices"
	"sort"
	"strings"

	"github.com/theseus-bench/theseus/core/format/internal/cells"
	"github.com/theseus-bench/theseus/core/format/internal/markup"
	"github.com/theseus-bench/theseus/core/internal/clock"
	"github.com/theseus-bench/theseus/core/internal/records"
)

// An interval is the time [start, end), or an instant if the two are equal.
type interval struct{ start, end float64 }

var always = interval{math.Inf(-1), math.Inf(1)}

// A spellList gathers the spells of a whole file, because only all of them
// together say what kind of time they are in.
type spellList struct {
	spells       []markup.Spell
	places       []int
	starts, ends cells.Column
	next         int // the first spell that take has not handed out
}

func (l *spellList) add(place int, spells ...markup.Spell) {
	for _, s := range spells {
		l.spells, l.places = append(l.spells, s), append(l.places, place)
		l.starts.Append([]byte(strings.TrimSpace(s.Start)))
		l.ends.Append([]byte(strings.TrimSpace(s.End)))
	}
}

// take hands out resolved spells in the order in which they were added.
func (l *spellList) take(intervals []interval, count int) []interval {
	l.next += count
	return slices.Clone(intervals[l.next-count : l.next])
}

// resolve reads the spells as half-open intervals. An end that is a whole step
// or a whole day includes it; any other end is a moment. A fault's row is its place.
func (l *spellList) resolve(in *input) (intervals []interval, dated bool, fault *cells.Error) {
	times, fault := in.parseTimes(in.style(), &l.starts, &l.ends)
	if fault != nil {
		fault.Row = l.places[fault.Row]
		return nil, false, fault
	}
	starts, ends, grain := times.Values[0], times.Values[1], 0.0
	isInterval := func(s markup.Spell) bool { return s.Bounded() && !s.Instant }
	hasTimeOfDay := func(s markup.Spell) bool { return strings.Contains(s.Start+s.End, ":") }
	switch {
	case !slices.ContainsFunc(l.spells, isInterval):
	case times.Dated && !slices.ContainsFunc(l.spells, hasTimeOfDay):
		grain = clock.Day
	case !times.Dated && (&records.Records{Start: starts, End: ends}).Extent().StepLike():
		grain = 1
	}
	intervals = make([]interval, len(l.spells))
	for i, s := range l.spells {
		v := always
		if !math.IsNaN(starts[i]) {
			v.start = starts[i]
		}
		if !math.IsNaN(ends[i]) {
			v.end = ends[i]
		}
		if v.end < v.start || v.start == always.end || v.end == always.start {
			return nil, false, cells.Errorf(l.places[i], "the time from %s to %s ends before it starts", s.Start, s.End)
		}
		if !s.EndOpen {
			v.end += grain
		}
		if s.StartOpen {
			v.start = min(v.start+grain, v.end)
		}
		intervals[i] = v
	}
	return intervals, times.Dated, nil
}

// union sorts intervals and merges those that overlap or touch, in place.
func union(list []interval) []interval {
	slices.SortFunc(list, func(a, b interval) int { return cmp.Or(cmp.Compare(a.start, b.start), cmp.Compare(b.end, a.end)) })
	merged := list[:0]
	for _, v := range list {
		last := len(merged) - 1
		if last >= 0 && (v.start < merged[last].end || v.start == merged[last].end && v.end > v.start || v == merged[last]) {
			merged[last].end = max(merged[last].end, v.end)
		} else {
			merged = append(merged, v)
		}
	}
	return merged
}

// intersect returns the time that two unions share.
func intersect(a, b []interval) (shared []interval) {
	for _, x := range a {
		for _, y := range b[sort.Search(len(b), func(i int) bool { return b[i].end >= x.start }):] {
			if y.start > x.end {
				break
			}
			v := interval{max(x.start, y.start), min(x.end, y.end)}
			if v.start < v.end || x.start == x.end || y.start == y.end {
				shared = append(shared, v)
			}
		}
	}
	return slices.Compact(shared)
}

// A period is an interval with the index of the value that holds in it.
type period struct {
	interval
	value int // -1 where none does
}

// divide cuts a life into the periods of timed values, which are sorted by
// start. A value ends where the next starts; one given for an instant lasts until then.
func divide(life []interval, values []period) (periods []period) {
	for _, v := range life {
		for t := v.start; ; {
			next := sort.Search(len(values), func(i int) bool { return values[i].start > t })
			p := period{interval{t, v.end}, -1}
			if next < len(values) {
				p.end = min(p.end, values[next].start)
			}
			if next > 0 {
				if current := values[next-1]; t < current.end {
					p.end, p.value = min(p.end, current.end), current.value
				} else if current.start == current.end {
					p.value = current.value
				}
			}
			periods = append(periods, p)
			t = p.end
			if t >= v.end {
				break
			}
		}
	}
	return periods
}
