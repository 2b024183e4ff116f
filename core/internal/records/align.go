package records

import (
	"math"
	"sort"

	"github.com/theseus-bench/theseus/core/graph"
)

// Outside returns a time of the records that is not the number of a step of g.
func (r *Records) Outside(g *graph.Graph) (float64, bool) {
	steps := float64(g.Len())
	for i, start := range r.Start {
		if finite(start) && (start < 0 || start >= steps || start != math.Trunc(start)) {
			return start, true
		}
		if end := r.end(i); finite(end) && (end > steps || end != math.Trunc(end)) {
			return math.Ceil(end) - float64(bit(end == math.Trunc(end))), true
		}
	}
	return 0, false
}

// ByNumber places records whose times are all numbers of steps of g.
func (r *Records) ByNumber(g *graph.Graph) *Placement {
	p := &Placement{Records: r, From: make([]int32, r.Len()), Steps: g.Len()}
	for i, start := range r.Start {
		p.From[i] = int32(max(start, 0))
	}
	for i, end := range r.End {
		p.To = append(p.To, min(max(int32(min(end, float64(p.Steps))), p.From[i]+1), int32(p.Steps)))
	}
	return p
}

// OnStepTimes reports whether every record starts exactly at the time of a step
// of g, and every interval ends at the border of one.
func (r *Records) OnStepTimes(g *graph.Graph) bool {
	firstFrom := func(time float64) (t int, exact bool) {
		t = sort.Search(g.Len(), func(t int) bool { return g.Span(t).Start >= time })
		return t, t < g.Len() && g.Span(t).Start == time
	}
	for i, start := range r.Start {
		if _, exact := firstFrom(start); finite(start) && !exact {
			return false
		}
		if end := r.end(i); finite(end) && end != start {
			if t, exact := firstFrom(end); !exact && (t == 0 || end != max(g.Span(t-1).End, g.Span(t-1).Start+1)) {
				return false
			}
		}
	}
	return true
}

// ByTime places records in the steps of g whose times they meet. It counts the
// records that fall between two steps, and returns those before the first step or
// after the last as outside.
func (r *Records) ByTime(g *graph.Graph) (p *Placement, between int, outside []float64) {
	p = &Placement{Records: r, From: make([]int32, r.Len()), To: make([]int32, r.Len()), Steps: g.Len()}
	var from, to int
	for i, start := range r.Start {
		if end := r.end(i); i == 0 || start != r.Start[i-1] || end != r.end(i-1) {
			from = sort.Search(g.Len(), func(t int) bool { return g.Span(t).End > start || g.Span(t).Start >= start })
			to = sort.Search(g.Len(), func(t int) bool { return g.Span(t).Start >= end && g.Span(t).Start > start })
		}
		p.From[i], p.To[i] = int32(from), int32(max(from, to))
		if from == g.Len() || to == 0 {
			outside = append(outside, start)
		} else if from >= to {
			between++
		}
	}
	return p, between, outside
}

// Scale multiplies all times by a factor.
func (r *Records) Scale(factor float64) {
	for _, column := range [][]float64{r.Start, r.End} {
		for i := range column {
			column[i] *= factor
		}
	}
}
