// Package timeaxis labels a row of steps with their times. Steps keep equal widths,
// so time that no step covers takes no room, and is marked as a gap. Figures, the
// terminal and reports all draw the same Axis.
//
// Places on an axis are in steps: step t reaches from t-0.5 to t+0.5.
package timeaxis

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"time"

	"github.com/theseus-bench/theseus/core/graph"
)

// An Axis is the real times of some steps.
type Axis struct {
	graph.Times
	// Gaps are those to mark, in the order of time.
	Gaps []Gap
	// Note says which gaps are not marked, if any.
	Note string

	dated bool
	// measured says that the steps rise along a scale, unlike steps with names.
	measured bool
	// pitch is the median time from the start of one step to the start of the next.
	pitch float64
}

// A Gap is time that no step covers.
type Gap struct {
	Before int    `json:"before"` // the step that follows it
	Text   string `json:"text"`   // its length, such as "15 h"
	length float64
}

const (
	// mostGaps is about as many marks as a map holds before they hide it.
	mostGaps = 40
	// closestGaps is the share of the axis within which two marks would run together.
	closestGaps = 0.01
	// gapPitches is how far apart two instants must be, in pitches, to have a gap
	// between them. Months differ by less, and one missing instant makes more.
	gapPitches = 1.5
	// rounding is the share of a pitch below which two times count as equal.
	rounding = 1e-3
)

// Own reports whether some times differ from the numbers of their steps, as waves 1 to 4 do.
func Own(times graph.Times) bool {
	return times.Real() || !times.Numbered() && times.Len() > 1 && times.Label(0) != "0"
}

// New returns the axis of some times, or nil if they only number the steps from 0.
func New(times graph.Times) *Axis {
	if !Own(times) {
		return nil
	}
	a := &Axis{Times: times, dated: times.Clock().Unit != 0}
	var pitches []float64
	for t := range a.Len() {
		start := a.Span(t).Start
		if !a.dated && a.Label(t) != strconv.FormatFloat(start, 'f', -1, 64) { // the steps have names
			return a
		}
		if t > 0 {
			pitches = append(pitches, start-a.Span(t-1).Start)
		}
	}
	slices.Sort(pitches)
	if len(pitches) > 0 && pitches[0] > 0 {
		a.measured, a.pitch = true, pitches[(len(pitches)-1)/2]
		a.chooseGaps()
	}
	return a
}

// Zone names the zone in which dates are shown. It is empty if there are no dates.
func (a *Axis) Zone() string {
	if !a.dated {
		return ""
	}
	first := a.date(a.Span(0).Start)
	return cmp.Or(first.Location().String(), first.Format("UTC-07:00"))
}

// Title names the axis.
func (a *Axis) Title() string {
	if a.dated {
		return "time (" + a.Zone() + ")"
	}
	return "time"
}

func (a *Axis) date(moment float64) time.Time {
	date, _ := a.Clock().Date(moment)
	return date
}

// gapAfter returns the time that is left out between step t and the next, or 0.
func (a *Axis) gapAfter(t int) float64 {
	span, next := a.Span(t), a.Span(t+1).Start
	switch {
	case span.End > span.Start && next-span.End > rounding*a.pitch:
		return next - span.End
	case span.End == span.Start && next-span.Start > gapPitches*a.pitch:
		return next - span.Start - a.pitch
	}
	return 0
}

// chooseGaps marks the longest gaps. Gaps of one length are marked all or none, or a
// run of nights would seem to stop half-way.
func (a *Axis) chooseGaps() {
	var gaps []Gap
	for t := range a.Len() - 1 {
		if length := a.gapAfter(t); length > 0 {
			gaps = append(gaps, Gap{Before: t + 1, length: length})
		}
	}
	slices.SortStableFunc(gaps, func(x, y Gap) int { return cmp.Compare(y.length, x.length) })
	tooShort := 0.0
	if len(gaps) > mostGaps {
		tooShort = gaps[mostGaps].length + rounding*a.pitch
	}
	unmarked, longest := 0, 0.0
	for _, gap := range gaps {
		crowds := func(marked Gap) bool {
			return math.Abs(float64(marked.Before-gap.Before)) < closestGaps*float64(a.Len())
		}
		if gap.length <= tooShort || slices.ContainsFunc(a.Gaps, crowds) {
			unmarked, longest = unmarked+1, max(longest, gap.length)
			continue
		}
		gap.Text = a.duration(gap.length)
		a.Gaps = append(a.Gaps, gap)
	}
	slices.SortFunc(a.Gaps, func(x, y Gap) int { return x.Before - y.Before })
	if unmarked > 0 {
		a.Note = fmt.Sprintf("Not marked: %d of the %d gaps in time, none longer than %s.", unmarked, len(gaps), a.duration(longest))
	}
}

// duration writes a length of time in the largest unit of which it has two.
func (a *Axis) duration(length float64) string {
	if !a.dated {
		return strconv.FormatFloat(length, 'g', 6, 64)
	}
	seconds := length * a.Clock().Unit
	units := []struct {
		name    string
		seconds float64
	}{{"years", year}, {"d", day}, {"h", hour}, {"min", minute}}
	for _, unit := range units {
		if seconds >= 2*unit.seconds {
			return fmt.Sprintf("%.0f %s", seconds/unit.seconds, unit.name)
		}
	}
	return fmt.Sprintf("%.3g s", seconds)
}
