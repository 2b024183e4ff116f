package records

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/work"
)

// A Schedule says how times become steps.
type Schedule struct {
	Width, Stride float64   // of windows; 0 for none
	First         float64   // the start of the first window
	calendar      *calendar // the windows, if their lengths vary
	KeepEmpty     bool
	Cumulative    bool
	// Numbered times have a step for each integer, and Stream intervals came from Replay.
	Numbered, Stream bool
	Dated            bool // times came from dates, so they are never step numbers
	// Weighted is set for edges. An interval of steps then counts in a window
	// by its length there, as its rows would in a list of steps.
	Weighted bool
}

// A Placement puts record i in the steps From[i] to To[i]-1.
type Placement struct {
	*Records
	From, To []int32 // To is nil if each record is in one step
	Steps    int
	Spans    []graph.Span // nil if each step's time is its number
	Dropped  int          // empty windows left out
	Times    graph.Times  // the spans with their clock; Source.Place sets it
}

// Place finds the steps of timed records, given their extent. It may overwrite their times.
func (r *Records) Place(ctx context.Context, e Extent, s Schedule) (*Placement, error) {
	if e.First > e.Last {
		return &Placement{Records: r, From: make([]int32, r.Len()), Steps: min(r.Len(), 1)}, nil
	}
	stepLike := e.StepLike() && !s.Dated
	perInteger := stepLike && e.Lasting && !s.Stream
	var p *Placement
	var err error
	switch {
	case s.calendar != nil:
		p, err = r.inCalendar(ctx, s.calendar, s.KeepEmpty)
	case s.Width > 0:
		mayCountSteps := !s.Dated && !s.Stream && inStepRange(min(math.Abs(e.First), math.Abs(e.Last)))
		byLength := s.Weighted && e.Lasting && mayCountSteps
		p, err = r.inWindows(ctx, grid{s.First, s.Width, s.Stride, e.Whole}, s.KeepEmpty, byLength, s.Cumulative)
	case perInteger || stepLike && (s.Numbered || s.KeepEmpty):
		p, err = r.atIntegers(ctx, e.First, s)
	default:
		p, err = r.atDistinctTimes(ctx, e.Lasting, s.KeepEmpty)
	}
	if err == nil && s.Cumulative {
		p.To = slices.Repeat([]int32{int32(p.Steps)}, p.Len())
	}
	return p, err
}

// atIntegers makes a step of each whole number from origin to the last time, even if nothing happens at it.
func (r *Records) atIntegers(ctx context.Context, origin float64, s Schedule) (*Placement, error) {
	p, err := r.inWindows(ctx, grid{origin, 1, 1, true}, true, s.Weighted && s.Cumulative && !s.Stream, s.Cumulative)
	if err != nil {
		return nil, err
	}
	for t := range p.Spans {
		p.Spans[t].End = p.Spans[t].Start
	}
	if origin == 0 {
		p.Spans = nil
	}
	return p, nil
}

// atDistinctTimes makes a step of each distinct time or, if records last, of each gap between two such times.
func (r *Records) atDistinctTimes(ctx context.Context, lasting, keepEmpty bool) (*Placement, error) {
	if r.End == nil {
		times, from := rank(r.Start)
		if err := checkSteps(ctx, float64(len(times))); err != nil {
			return nil, err
		}
		p := &Placement{Records: r, From: from, Steps: len(times), Spans: make([]graph.Span, len(times))}
		for t, time := range times {
			p.Spans[t] = graph.Span{Start: time, End: time}
		}
		return p, nil
	}
	cuts, index := rank(slices.Concat(r.Start, r.End))
	skipped := bit(!finite(cuts[0]))
	cuts = cuts[skipped : len(cuts)-bit(!finite(cuts[len(cuts)-1]))]
	for i := range r.A {
		from, to := float64(int(index[i])-skipped), float64(int(index[r.Len()+i])-skipped)
		if finite(r.End[i]) {
			r.End[i] = max(to, from+1)
		}
		if finite(r.Start[i]) {
			r.Start[i] = from
		}
	}
	return r.inSlots(ctx, keepEmpty || !lasting, func(slot float64) graph.Span {
		return graph.Span{Start: cuts[int(slot)], End: cuts[min(int(slot)+bit(lasting), len(cuts)-1)]}
	})
}

// slotCount returns the number of slots that the finite bounds of records reach.
func (r *Records) slotCount() float64 {
	count := 1.0
	for i, start := range r.Start {
		if start >= count {
			count = start + 1
		}
		if r.End != nil && r.End[i] > count && finite(r.End[i]) {
			count = r.End[i]
		}
	}
	return count
}

// maxSlots bounds the numbers of slots, which are kept as float64s and must stay exact when 1 is added.
const maxSlots = 1 << 52

// noSpan stands for a slot that takes no time and holds nothing, such as a day that a zone skipped.
var noSpan = graph.Span{Start: math.Inf(1), End: math.Inf(-1)}

// inSlots places records whose Start and End are already numbers of slots:
// windows, or gaps between times. Only the slots that are kept take memory.
func (r *Records) inSlots(ctx context.Context, keepEmpty bool, span func(slot float64) graph.Span) (*Placement, error) {
	count := r.slotCount()
	if count > maxSlots {
		return nil, fmt.Errorf("the window is too small for these times: it gives %.3g windows", count)
	}
	for i := range r.End {
		r.Start[i], r.End[i] = max(r.Start[i], 0), min(r.End[i], count)
	}
	bounds := r.Start
	if r.End != nil {
		bounds = slices.Concat(r.Start, r.End)
	}
	cuts, index := rank(bounds)
	p := &Placement{Records: r, From: index[:r.Len()]}
	if r.End != nil {
		p.To = index[r.Len():]
	}
	kept := p.covered(cuts)
	if keepEmpty {
		kept = []graph.Span{{Start: 0, End: count}}
	}
	steps := 0.0
	for _, run := range kept {
		steps += run.End - run.Start
	}
	if err := checkSteps(ctx, steps); err != nil {
		return nil, err
	}
	p.Steps, p.Dropped, p.Spans = int(steps), int(count-steps), make([]graph.Span, 0, int(steps))
	// stepOf[k] is the first step at or after cuts[k].
	stepOf, next := make([]int32, 0, len(cuts)), 0
	for _, run := range kept {
		for slot := run.Start; slot < run.End; slot++ {
			for ; next < len(cuts) && cuts[next] <= slot; next++ {
				stepOf = append(stepOf, int32(len(p.Spans)))
			}
			if covers := span(slot); covers != noSpan {
				p.Spans = append(p.Spans, covers)
			}
		}
	}
	p.Steps = len(p.Spans)
	for len(stepOf) < len(cuts) {
		stepOf = append(stepOf, int32(p.Steps))
	}
	for i, cut := range index {
		index[i] = stepOf[cut]
	}
	return p, ctx.Err()
}

// covered returns the runs of slots that hold a node, while From and To are
// still indices of cuts.
func (p *Placement) covered(cuts []float64) (runs []graph.Span) {
	opened := make([]int32, len(cuts))
	for i, from := range p.From {
		if p.A[i] != None {
			opened[from]++
			if p.To != nil {
				opened[p.To[i]]--
			}
		}
	}
	depth := int32(0)
	for k, cut := range cuts {
		if p.To == nil && opened[k] > 0 {
			runs = append(runs, graph.Span{Start: cut, End: cut + 1})
			continue
		}
		depth += opened[k]
		if depth > 0 {
			runs = append(runs, graph.Span{Start: cut, End: cuts[k+1]})
		}
	}
	return runs
}

func checkSteps(ctx context.Context, steps float64) error {
	if err := work.Steps.Check(ctx, steps); err != nil {
		return fmt.Errorf("%w; a larger window= gives fewer", err)
	}
	return nil
}
