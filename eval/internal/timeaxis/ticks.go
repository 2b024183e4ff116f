package timeaxis

import (
	"math"
	"sort"
	"strings"
)

// A Tick is a text at a place on the axis.
type Tick struct {
	At   float64 `json:"at"`
	Text string  `json:"text"`
	// Context is the date of an hour, or the year of a day or month. It belongs on a
	// second line, where it differs from that of the tick before.
	Context string `json:"context"`
}

// A Ruler is the room for ticks, in any unit of length.
type Ruler struct {
	Length float64
	// Width is the room that a text takes, with the space that parts it from the next.
	Width func(text string) float64
}

// Ticks returns the finest round times whose texts do not overlap, or else the labels
// of some steps.
func (a *Axis) Ticks(r Ruler) []Tick {
	if a.measured {
		for _, s := range a.scales() {
			all, bounded := a.roundTicks(s, int(2*r.Length/r.Width("00"))+2)
			kept := r.spaced(all, a.Len())
			// Gaps bring a few ticks close together. If over a fifth are, the scale is too fine.
			if bounded && len(kept) >= 2 && 5*len(kept) >= 4*len(all) {
				return kept
			}
		}
	}
	return a.labelTicks(r, a.Len(), func(column int) int { return column })
}

// StepTicks labels the given steps, which stand at the places 0, 1, ….
func (a *Axis) StepTicks(r Ruler, steps []int) []Tick {
	return a.labelTicks(r, len(steps), func(column int) int { return steps[column] })
}

// labelTicks labels every column, or every second, and so on, as there is room.
func (a *Axis) labelTicks(r Ruler, columns int, stepOf func(column int) int) []Tick {
	for stride := max(int(float64(columns)*r.Width("")/r.Length), 1); ; stride += 1 + stride/8 {
		var ticks []Tick
		for column := 0; column < columns; column += stride {
			tick := Tick{At: float64(column), Text: a.Label(stepOf(column))}
			if a.dated {
				tick.Text, tick.Context = a.shortLabel(stepOf(column))
			}
			ticks = append(ticks, tick)
		}
		if len(r.spaced(ticks, columns)) == len(ticks) {
			return ticks
		}
	}
}

// shortLabel returns the start of a dated step, without the digits that are too fine
// to tell it from its neighbours.
func (a *Axis) shortLabel(t int) (text, context string) {
	const longestWithSeconds, longestWithHours = 2 * minute, 2 * day
	date, pitch := a.date(a.Span(t).Start), a.pitch*a.Clock().Unit
	_, clock, hasClock := strings.Cut(a.Label(t), " ")
	switch {
	case !hasClock || pitch > longestWithHours:
		return date.Format("2 Jan"), date.Format("2006")
	case pitch > longestWithSeconds:
		clock = date.Format("15:04")
	}
	return clock, date.Format("2 Jan 2006")
}

// roundTicks places the times of a scale. It gives up at more than most.
func (a *Axis) roundTicks(s scale, most int) (ticks []Tick, bounded bool) {
	add := func(at, moment float64) {
		text, context := s.texts(moment)
		ticks = append(ticks, Tick{at, text, context})
	}
	tolerance := rounding * a.pitch
	moment := s.floor(a.Span(0).Start)
	for range 4 * most { // some rounds only leap over a gap
		t := sort.Search(a.Len(), func(t int) bool { return a.end(t) > moment+tolerance })
		if t == a.Len() || len(ticks) > most {
			return ticks, len(ticks) <= most
		}
		span := a.Span(t)
		origin := float64(t) // an instant is at the middle of its step, and a window starts at the edge
		if span.End > span.Start {
			origin -= 0.5
		}
		if moment >= span.Start-tolerance {
			at := origin + max(moment-span.Start, 0)/(a.end(t)-span.Start)
			if at <= float64(a.Len())-0.5 {
				add(at, moment)
			}
			moment = s.after(moment)
			continue
		}
		// The round time lies in a gap. A day or a month is still named where it resumes,
		// but an hour is not, since it would misdate the step.
		moment = s.floor(span.Start)
		if moment < span.Start-tolerance {
			if s.periods && a.namesStart(s, t) {
				add(origin, span.Start)
			}
			moment = s.after(moment)
		}
	}
	return nil, false
}

// namesStart reports whether step t, which follows a gap or is the first, gets a tick
// for the period that it lies in. The first does not if most of the period is over,
// for it would crowd out the next, round, tick.
func (a *Axis) namesStart(s scale, t int) bool {
	start := a.Span(t).Start
	return t > 0 || start-s.floor(start) < min(s.length/2, day/a.Clock().Unit)
}

// end returns the time at which step t gives way to the next, or to a gap.
func (a *Axis) end(t int) float64 {
	span := a.Span(t)
	switch {
	case t+1 < a.Len() && a.gapAfter(t) == 0:
		return a.Span(t + 1).Start
	case span.End > span.Start && (t+1 < a.Len() || span.End < span.Start+gapPitches*a.pitch):
		return span.End
	}
	// An instant takes the usual time, and so does the last of some sliding windows.
	return span.Start + a.pitch
}

// spaced drops each tick whose text would overlap the one before. Texts are measured
// as the wider of the two, so that they stay apart whether centred or not.
func (r Ruler) spaced(ticks []Tick, columns int) (kept []Tick) {
	previous, previousWidth := math.Inf(-1), 0.0
	for _, tick := range ticks {
		x, width := tick.At*r.Length/float64(columns), r.Width(tick.Text)
		if x-previous >= max(width, previousWidth) {
			kept, previous, previousWidth = append(kept, tick), x, width
		}
	}
	return kept
}
