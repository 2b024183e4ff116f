package plot

import (
	"math"
	"slices"

	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/eval/internal/canvas"
	"github.com/theseus-bench/theseus/eval/internal/timeaxis"
)

const (
	contextRoom = 9  // for the line of dates under the hours
	gapRoom     = 8  // for the lengths of gaps, above a frame
	widestTick  = 90 // beyond which the name of a step is shortened
)

var gapLine = canvas.Stroke{Colour: ink, Width: 0.6, Dashes: markDashes[1]}

// timeAxis returns the axis of real times, or nil, and explains its gaps in the figure.
func (f *Figure) timeAxis(times graph.Times) *timeaxis.Axis {
	a := timeaxis.New(times)
	if a == nil {
		return nil
	}
	if a.Note != "" {
		f.note("%s", a.Note)
	}
	if len(a.Gaps) > 0 && !f.hasGaps {
		f.hasGaps = true
		f.legend = append(f.legend, legendEntry{"gap in time", func(c *canvas.Canvas, area canvas.Box) {
			c.Segment(gapLine, area.Right()-3, area.Y-1, area.Right()-3, area.Bottom()+1)
		}})
	}
	return a
}

// roomForTimes returns a frame's box less what its times take beyond what numbers do.
func (f frame) roomForTimes() canvas.Box {
	top, bottom := 0.0, 0.0
	if f.x.times == nil {
		return f.Box
	}
	if len(f.x.times.Gaps) > 0 {
		top = gapRoom
	}
	if f.x.times.Zone() != "" {
		bottom = contextRoom
	}
	return f.Inset(0, top, 0, bottom)
}

func (f frame) xOf(place float64) float64 { return f.X + f.W*f.x.share(place) }

// drawTimes draws the bottom axis of a frame whose steps have real times.
func (f frame) drawTimes(c *canvas.Canvas) {
	const spacing, overhang = 8, 6
	style, times := smallText.At(canvas.Middle), f.x.times
	ruler := timeaxis.Ruler{Length: f.W, Width: func(text string) float64 { return min(style.Width(text), widestTick) + spacing }}
	var ticks []timeaxis.Tick
	if f.x.steps != nil {
		ticks = times.StepTicks(ruler, f.x.steps)
	} else {
		ruler.Length *= float64(times.Len()) / (f.x.high - f.x.low)
		ticks = times.Ticks(ruler)
	}
	// write keeps a text within the panel, and clear of the one before on its line.
	write := func(text string, x, y float64, free *float64) bool {
		half := style.Width(text) / 2
		x = max(f.X-overhang+half, min(x, f.Right()+overhang-half))
		if x-half < *free {
			return false
		}
		c.Write(style, x, y, text)
		*free = x + half + 2
		return true
	}
	context, textsEnd, contextsEnd := "", math.Inf(-1), math.Inf(-1)
	for _, tick := range ticks {
		if tick.At < f.x.low || tick.At > f.x.high {
			continue
		}
		x := f.xOf(tick.At)
		c.Segment(axisLine, x, f.Bottom(), x, f.Bottom()+tickLength)
		// An hour whose date has no room is left out, or it would seem to be on the day before.
		if tick.Context != context && !write(tick.Context, x, f.Bottom()+8.5+contextRoom, &contextsEnd) {
			continue
		}
		context = tick.Context
		write(style.Fit(tick.Text, widestTick), x, f.Bottom()+8.5, &textsEnd)
	}
	below := tickRoom + 6.0
	if times.Zone() != "" {
		below += contextRoom
	}
	c.Write(labelText, f.Centre().X, f.Bottom()+below, labelText.Fit(f.x.label, f.W))
}

// drawGaps cuts the frame at each gap, and writes its length above where there is room.
func (f frame) drawGaps(c *canvas.Canvas, stems ...stem) {
	if f.x.times == nil {
		return
	}
	style, free := noteText.At(canvas.Middle), math.Inf(-1)
	for _, gap := range f.x.gaps() {
		place := float64(gap.Before) - 0.5
		if place < f.x.low || place > f.x.high {
			continue
		}
		x, half := f.xOf(place), style.Width(gap.Text)/2
		c.Segment(canvas.Stroke{Colour: white, Width: 2}, x, f.Y, x, f.Bottom())
		c.Segment(gapLine, x, f.Y-2, x, f.Bottom())
		centre, fits := placeGapLabel(x, half, free, f.Right(), stems)
		if fits {
			c.Write(style, centre, f.Y-6, gap.Text)
			free = centre + half + 3
		}
	}
}

// placeGapLabel returns the centre of a label for the gap at x: above the gap, or beside it if a stem
// would strike it through. The label starts no earlier than free, and is not pushed beyond right.
func placeGapLabel(x, half, free, right float64, stems []stem) (centre float64, fits bool) {
	const clearance = 2
	for _, centre := range []float64{x, x + half + clearance, x - half - clearance} {
		struck := slices.ContainsFunc(stems, func(s stem) bool {
			return min(s.foot, s.head) < centre+half && max(s.foot, s.head) > centre-half
		})
		overhangs := centre > x && centre+half > right
		if !struck && !overhangs && centre-half >= free {
			return centre, true
		}
	}
	return 0, false
}

// gaps returns the gaps by the places of the axis. Where it shows only some steps, the
// gaps between two of them make one mark, which has a length only if it is alone.
func (a axis) gaps() []timeaxis.Gap {
	if a.steps == nil {
		return a.times.Gaps
	}
	var gaps []timeaxis.Gap
	for column := 1; column < len(a.steps); column++ {
		var between []timeaxis.Gap
		for _, gap := range a.times.Gaps {
			if a.steps[column-1] < gap.Before && gap.Before <= a.steps[column] {
				between = append(between, gap)
			}
		}
		if len(between) == 1 {
			gaps = append(gaps, timeaxis.Gap{Before: column, Text: between[0].Text})
		} else if len(between) > 1 {
			gaps = append(gaps, timeaxis.Gap{Before: column})
		}
	}
	return gaps
}

// timed returns an axis of steps with their real times, unless those are nil.
func (a axis) timed(times *timeaxis.Axis) axis {
	if times != nil {
		a.times, a.label = times, times.Title()
	}
	return a
}
