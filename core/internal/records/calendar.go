package records

import (
	"context"
	"errors"
	"math"
	"slices"
	"time"

	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/internal/clock"
)

// A calendar is a row of windows of unequal lengths, such as months, or days in a
// zone whose clocks change. Window 0 is the last that starts by the first time.
type calendar struct {
	starts, ends borders
	slides       bool
}

// borders are a sequence of times that never decreases, and grows by about stride.
type borders struct {
	compute      func(k float64) float64
	zero, stride float64
	// Looking up a zone is slow, so border k is remembered at k modulo the length.
	known []border
}

type border struct{ k, time float64 }

// rememberedBorders is enough for the hours of seven years, in rows of any order.
const rememberedBorders = 1 << 16

func newBorders(compute func(k float64) float64, stride float64) borders {
	known := slices.Repeat([]border{{k: math.NaN()}}, rememberedBorders)
	return borders{compute, compute(0), stride, known}
}

func (b *borders) at(k float64) float64 {
	entry := &b.known[int64(k)&(rememberedBorders-1)]
	if entry.k != k {
		*entry = border{k, b.compute(k)}
	}
	return entry.time
}

// last returns the number of the last border that is not after t.
func (b *borders) last(t float64) float64 {
	if !finite(t) {
		return t
	}
	// The estimate is nearly always right. If not, widen the bracket and bisect it.
	low := math.Floor((t - b.zero) / b.stride)
	high := low + 1
	for reach := 1.0; b.at(low) > t; reach *= 2 {
		low, high = low-reach, low
	}
	for reach := 1.0; b.at(high) <= t; reach *= 2 {
		low, high = high, high+reach
	}
	for high-low > 1 {
		middle := math.Floor((low + high) / 2)
		if b.at(middle) <= t {
			low = middle
		} else {
			high = middle
		}
	}
	return low
}

// newCalendar returns windows over dates. Both lengths are in seconds. The origin,
// in the unit of the times, is NaN if none was given.
func newCalendar(width, stride clock.Length, origin float64, e Extent, c graph.Clock) (*calendar, error) {
	zone, perSecond := zoneOf(c), unitsPerSecond(c)
	if max(-e.First, e.Last)/perSecond+width.Value > clock.Farthest || math.Abs(origin)/perSecond > clock.Farthest {
		return nil, errors.New("the times or the window reach beyond the calendar")
	}
	if stride.Value < 1 {
		return nil, errors.New(`windows that follow the calendar need a step of at least "1s"`)
	}
	anchor := clock.Wall(origin/perSecond, zone)
	if math.IsNaN(origin) {
		anchor = stride.Floor(width.Floor(clock.Wall(e.First/perSecond, zone)))
	}
	start := func(k float64) float64 { return clock.Reached(stride.After(anchor, k), zone) * perSecond }
	end := func(k float64) float64 {
		if width.Months > 0 && stride.Months > 0 { // counted from the anchor, whose day a short month may lack
			month := clock.Length{Months: 1}
			return clock.Reached(month.After(anchor, k*float64(stride.Months)+float64(width.Months)), zone) * perSecond
		}
		return clock.Reached(width.After(stride.After(anchor, k), 1), zone) * perSecond
	}
	if !width.FollowsCalendar() && !stride.FollowsCalendar() {
		start = func(k float64) float64 { return clock.HourStart(k, zone) * perSecond }
	}
	slides := width.Value != stride.Value || width.Months != stride.Months
	if !slides {
		end = func(k float64) float64 { return start(k + 1) }
	}
	unshifted := newBorders(start, stride.Value*perSecond)
	first := unshifted.last(e.First)
	return &calendar{
		starts: newBorders(func(k float64) float64 { return start(first + k) }, unshifted.stride),
		ends:   newBorders(func(k float64) float64 { return end(first + k) }, unshifted.stride),
		slides: slides,
	}, nil
}

func zoneOf(c graph.Clock) *time.Location {
	if c.Zone == nil {
		return time.UTC
	}
	return c.Zone
}

// unitsPerSecond is exact, which 1/c.Unit is not for nanoseconds.
func unitsPerSecond(c graph.Clock) float64 { return math.Round(1 / c.Unit) }

// span returns window k, or noSpan if the clocks skipped it.
func (c *calendar) span(k float64) graph.Span {
	if c.starts.at(k) == c.starts.at(k+1) {
		return noSpan
	}
	return graph.Span{Start: c.starts.at(k), End: c.ends.at(k)}
}

// windows returns the first window that an interval or instant meets, and the one after its last.
func (c *calendar) windows(start, end float64) (from, to float64) {
	from, to = c.ends.last(start)+1, c.starts.last(end)+1
	if end > start && finite(end) && c.starts.at(to-1) == end {
		to--
	}
	return from, to
}

func (r *Records) inCalendar(ctx context.Context, c *calendar, keepEmpty bool) (*Placement, error) {
	if r.End == nil && c.slides {
		r.End = slices.Clone(r.Start)
	}
	for i, start := range r.Start {
		if r.End == nil {
			r.Start[i] = c.starts.last(start)
		} else {
			r.Start[i], r.End[i] = c.windows(start, r.End[i])
		}
		if i%pollEvery == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
	}
	return r.inSlots(ctx, keepEmpty, c.span)
}

// pollEvery is the number of records between two looks at the context.
const pollEvery = 1 << 16
