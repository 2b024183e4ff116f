package records

import (
	"context"
	"math"
	"slices"
	"strconv"

	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/work"
)

// A grid is the windows [first + k·stride, first + k·stride + width).
type grid struct {
	first, width, stride float64
	whole                bool // the times are whole numbers
}

// checked returns the grid with whole set only if its own numbers are whole too.
func (g grid) checked() grid {
	for _, number := range []float64{g.first, g.width, g.stride} {
		g.whole = g.whole && number == math.Trunc(number)
	}
	return g
}

// strides returns (t-first)/stride. Decimals such as 0.1 are not exact in
// binary, so a result within their rounding error of a border is on the border.
func (g grid) strides(t float64) float64 {
	k := (t - g.first) / g.stride
	if g.whole {
		return k
	}
	const relativeError = 0x1p-51 // two units in the last place of a float64
	border := math.Round(k)
	tolerance := relativeError * (math.Abs(t) + math.Abs(g.first) + g.width)
	if math.Abs(k-border)*g.stride <= tolerance {
		return border
	}
	return k
}

// span returns the times that window k covers.
func (g grid) span(k float64) graph.Span {
	start := g.first + k*g.stride
	if g.width == g.stride { // so that each window ends exactly where the next starts
		return graph.Span{Start: g.tidy(start), End: g.tidy(g.first + (k+1)*g.stride)}
	}
	return graph.Span{Start: g.tidy(start), End: g.tidy(start + g.width)}
}

// tidy turns 0.30000000000000004 into 0.3.
func (g grid) tidy(t float64) float64 {
	if g.whole || t == math.Trunc(t) {
		return t
	}
	short, _ := strconv.ParseFloat(strconv.FormatFloat(t, 'g', 15, 64), 64)
	return short
}

// windows returns the first window that an interval or instant meets, and the one after its last.
func (g grid) windows(start, end float64) (from, to float64) {
	if g.width == g.stride {
		from = math.Floor(g.strides(start))
	} else {
		from = math.Floor(g.strides(start-g.width)) + 1
	}
	return from, max(math.Ceil(g.strides(end)), math.Floor(g.strides(start))+1)
}

// inWindows places records in the windows of a grid, overwriting their times with numbers of windows.
// With byLength, an interval weighs in each window by the length that it has there.
func (r *Records) inWindows(ctx context.Context, g grid, keepEmpty, byLength, cumulative bool) (*Placement, error) {
	wholeTimes := g.whole
	g = g.checked()
	switch {
	case r.End == nil && g.width == g.stride:
		for i, t := range r.Start {
			r.Start[i] = math.Floor(g.strides(t))
		}
	case byLength && r.End != nil:
		var err error
		r, err = r.splitAtWindows(ctx, g, wholeTimes, cumulative)
		if err != nil {
			return nil, err
		}
	default:
		if r.End == nil {
			r.End = slices.Clone(r.Start)
		}
		for i := range r.A {
			r.Start[i], r.End[i] = g.windows(r.Start[i], r.End[i])
		}
	}
	return r.inSlots(ctx, keepEmpty, g.span)
}

// weighsByLength reports whether record i is an interval of steps. An instant, or an
// interval between time stamps, weighs once in each window. Only the record's own
// times decide, so that one row never changes the weight of another.
func (r *Records) weighsByLength(i int) bool {
	start, end := r.Start[i], r.End[i]
	return end > start && (inStepRange(start) || !finite(start)) && (inStepRange(end) || !finite(end))
}

// openEnd returns the time to which intervals without an end last.
func (r *Records) openEnd(g grid, wholeTimes bool) float64 {
	lastStart, lastEnd := max(slices.Max(r.Start), g.first), math.Inf(-1)
	for _, end := range r.End {
		if finite(end) {
			lastEnd = max(lastEnd, end)
		}
	}
	if wholeTimes { // the last start is a step, which has a length
		return max(lastEnd, lastStart+1)
	}
	nextWindow := g.span(math.Floor(g.strides(lastStart)) + 1).Start
	return max(lastEnd, min(lastStart+1, nextWindow))
}

// splitAtWindows cuts intervals of steps into runs of windows, each with its weight
// times the length that it has in one of them.
func (r *Records) splitAtWindows(ctx context.Context, g grid, wholeTimes, cumulative bool) (*Records, error) {
	first, last := r.Extent().First, r.openEnd(g, wholeTimes)
	bounds := func(i int) (start, end float64) {
		start = max(r.Start[i], first)
		if r.End[i] == start && wholeTimes {
			return start, start + 1
		}
		return start, min(r.End[i], last)
	}
	// Count the pieces before taking memory for them. The windows that an interval covers whole make
	// one piece, so only those at its two ends add more.
	pieces := 0.0
	for i := range r.A {
		from, to := g.windows(bounds(i))
		from = max(from, 0)
		if !cumulative {
			to = min(to, from+2*g.width/g.stride+1)
		}
		pieces += to - from
	}
	if err := work.Edges.Check(ctx, pieces); err != nil {
		return nil, err
	}
	split := new(Records)
	for i := range r.A {
		start, end := bounds(i)
		if !r.weighsByLength(i) || end <= start {
			from, to := g.windows(r.Start[i], r.End[i])
			split.Add(r.A[i], r.B[i], from, to, r.WeightOf(i))
			continue
		}
		from, to := g.windows(start, end)
		for k := max(from, 0); k < to; {
			window, next := g.span(k), k+1
			if !cumulative && window.Start >= start && window.End <= end {
				next = max(next, math.Floor(g.strides(end-g.width))+1)
			}
			length := max(min(window.End, end)-max(window.Start, start), 0)
			split.Add(r.A[i], r.B[i], k, next, r.WeightOf(i)*length)
			k = next
		}
		if err := ctx.Err(); err != nil {
			return nil, err
		}
	}
	return split, nil
}
