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

// strides returns (t-first)/stride. Decimals such as 0.1 are not exact in
// binary, so a result within their rounding error of a border is on the border.
func (g grid) strides(t float64) float64 {
	k := (t - g.first) / g.stride
	if g.whole {
		return k
	}
	if border := math.Round(k); math.Abs(k-border)*g.stride <= 0x1p-51*(math.Abs(t)+math.Abs(g.first)+g.width) {
		return border
	}
	return k
}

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

func (r *Records) inWindows(ctx context.Context, g grid, keepEmpty, byLength, cumulative bool) (*Placement, error) {
	g.whole = g.whole && g.width == math.Trunc(g.width) && g.stride == math.Trunc(g.stride)
	switch {
	case r.End == nil && g.width == g.stride:
		for i, t := range r.Start {
			r.Start[i] = math.Floor(g.strides(t))
		}
	case byLength && r.End != nil:
		var err error
		if r, err = r.splitAtWindows(ctx, g, cumulative); err != nil {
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

// splitAtWindows cuts intervals of whole steps into runs of windows, each with
// its weight times the steps that it has in one of them.
func (r *Records) splitAtWindows(ctx context.Context, g grid, cumulative bool) (*Records, error) {
	last, pieces := math.Inf(-1), 0.0
	for i, start := range r.Start {
		if last = max(last, start+1); finite(r.End[i]) {
			last = max(last, r.End[i])
		}
	}
	for i := range r.A {
		r.Start[i] = max(r.Start[i], g.first)
		r.End[i] = max(min(r.End[i], last), r.Start[i]+1)
		from, to := g.windows(r.Start[i], r.End[i])
		if from = max(from, 0); !cumulative {
			to = min(to, from+2*g.width/g.stride+1)
		}
		pieces += to - from
	}
	if err := work.Edges.Check(ctx, pieces); err != nil {
		return nil, err
	}
	split := new(Records)
	for i, start := range r.Start {
		from, to := g.windows(start, r.End[i])
		for k := max(from, 0); k < to; {
			window, next := g.span(k), k+1
			if !cumulative && window.Start >= start && window.End <= r.End[i] {
				next = max(next, math.Floor(g.strides(r.End[i]-g.width))+1)
			}
			split.Add(r.A[i], r.B[i], k, next, r.WeightOf(i)*(min(window.End, r.End[i])-max(window.Start, start)))
			k = next
		}
		if err := ctx.Err(); err != nil {
			return nil, err
		}
	}
	return split, nil
}
