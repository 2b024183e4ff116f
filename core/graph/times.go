package graph

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"time"
)

// A Clock says what the numbers in a Span mean. The zero value means plain numbers.
type Clock struct {
	// Unit is the seconds in one unit of a time that counts from 1970, as Unix times
	// do. It is 0 if the times are not dates.
	Unit float64
	// Zone is where the dates are shown; nil is UTC.
	Zone *time.Location
}

// Date returns a time as a date, if the clock has dates.
func (c Clock) Date(t float64) (time.Time, bool) {
	if c.Unit == 0 {
		return time.Time{}, false
	}
	seconds := math.Floor(t * c.Unit)
	// A float holds a present-day Unix time to about a microsecond.
	microseconds := math.Round((t*c.Unit - seconds) * 1e6)
	date := time.Unix(int64(seconds), int64(microseconds)*1000).UTC()
	if c.Zone != nil {
		date = date.In(c.Zone)
	}
	return date, true
}

// Times says when the steps of a graph, or of its communities, happen. It is
// immutable. Without spans, each step's time is its number.
type Times struct {
	first, steps int // first is the number of step 0 if there are no spans
	spans        []Span
	clock        Clock
	labels       []string
	layout       string // of dates, for labels that were not given
}

// NumberedTimes returns the times of steps that have only their numbers.
func NumberedTimes(steps int) Times { return Times{steps: steps} }

// NewTimes returns the times of steps with the given spans. Labels, if not nil,
// has a text for each step; otherwise a step is labelled by its start.
func NewTimes(spans []Span, clock Clock, labels []string) (Times, error) {
	if labels != nil && len(labels) != len(spans) {
		return Times{}, fmt.Errorf("%d labels for %d steps", len(labels), len(spans))
	}
	times := Times{steps: len(spans), spans: slices.Clone(spans), clock: clock, labels: slices.Clone(labels)}
	times.layout = dateLayout(spans, clock)
	return times, nil
}

// Len returns the number of steps.
func (ts Times) Len() int { return ts.steps }

// Numbered reports whether the steps have no times but their numbers.
func (ts Times) Numbered() bool { return ts.spans == nil }

// Clock returns what the numbers in the spans mean.
func (ts Times) Clock() Clock { return ts.clock }

// Span returns the time that step t covers.
func (ts Times) Span(t int) Span {
	if ts.spans == nil {
		return Span{float64(ts.first + t), float64(ts.first + t)}
	}
	return ts.spans[t]
}

// Label returns a text for step t, such as "2009-10-01 09:00", "2021" or "S1".
func (ts Times) Label(t int) string {
	if ts.labels != nil {
		return ts.labels[t]
	}
	start := ts.Span(t).Start
	if date, dated := ts.clock.Date(start); dated {
		return dateLabel(date, ts.layout)
	}
	return strconv.FormatFloat(start, 'f', -1, 64)
}

// Slice returns the times of steps from to to-1.
func (ts Times) Slice(from, to int) Times {
	ts.first, ts.steps = ts.first+from, to-from
	if ts.spans != nil {
		ts.spans = ts.spans[from:to]
	}
	if ts.labels != nil {
		ts.labels = ts.labels[from:to]
	}
	return ts
}

// Pick returns the times of the given steps, in that order.
func (ts Times) Pick(steps []int) Times {
	picked := Times{steps: len(steps), spans: make([]Span, len(steps)), clock: ts.clock, layout: ts.layout}
	for i, t := range steps {
		picked.spans[i] = ts.Span(t)
		if ts.labels != nil {
			picked.labels = append(picked.labels, ts.labels[t])
		}
	}
	return picked
}

// endOf returns a time after step t and not after the start of the next.
func (ts Times) endOf(t int) float64 {
	if span := ts.Span(t); span.End > span.Start {
		return span.End
	}
	if t+1 < ts.steps {
		return ts.Span(t + 1).Start
	}
	return ts.Span(t).Start + 1
}

// merged returns the times in which each run of size steps is one step, under the
// label of its first.
func (ts Times) merged(size int) Times {
	var firsts []int
	for from := 0; from < ts.steps; from += min(size, ts.steps) {
		firsts = append(firsts, from)
	}
	runs := ts.Pick(firsts)
	for i, from := range firsts {
		runs.spans[i].End = ts.endOf(from + min(size, ts.steps-from) - 1)
	}
	return runs
}

// Times returns when the steps happen.
func (g *Graph) Times() Times { return g.times }

// WithTimes returns the graph with the given times.
func (g *Graph) WithTimes(times Times) (*Graph, error) {
	if times.Len() != g.steps {
		return nil, fmt.Errorf("%d times for %d steps", times.Len(), g.steps)
	}
	timed := *g
	timed.times = times
	return &timed, nil
}
