package records

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strconv"
	"time"

	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/internal/clock"
)

// Clock says whether the source's times are dates.
func (s *Source) Clock() graph.Clock {
	extent := (&Records{Start: s.FileTimes}).Extent()
	if s.Timed {
		extent = Extent{First: math.Inf(1), Last: math.Inf(-1)}
		for _, part := range s.Parts {
			e := part.Extent()
			extent.First, extent.Last = min(extent.First, e.First), max(extent.Last, e.Last)
		}
	}
	return s.clockOf(extent)
}

// clockOf takes numbers for dates if they have the size of Unix times.
func (s *Source) clockOf(e Extent) graph.Clock {
	if s.Dated {
		return graph.Clock{Unit: 1}
	}
	if e.First > e.Last || s.Numbering == StepsAlways {
		return graph.Clock{}
	}
	unit, _ := clock.Unit(clock.UnixUnit(e.First, e.Last))
	return graph.Clock{Unit: unit}
}

// TimesOfFiles returns the times of steps that are each one file.
func (s *Source) TimesOfFiles() (graph.Times, error) {
	if !s.InSeries() {
		return graph.NumberedTimes(len(s.Parts)), nil
	}
	spans := make([]graph.Span, len(s.FileTimes))
	for t, time := range s.FileTimes {
		spans[t] = graph.Span{Start: time, End: time}
	}
	return graph.NewTimes(spans, s.Clock(), s.labelsOf(spans))
}

// Place cuts timed records into steps, and describes these. Weighted is set for edges.
func (s *Source) Place(ctx context.Context, all *Records, o Options, weighted bool, notes *Notes) (*Placement, error) {
	extent := all.Extent()
	schedule := Schedule{
		KeepEmpty: o.KeepEmpty, Cumulative: o.Cumulative, Weighted: weighted,
		Numbered: s.Numbering == StepsAlways, Stream: s.AddsAndRemoves, Dated: s.Dated,
	}
	width, stride, _ := o.lengths()
	unit := 1.0
	if (width.HasUnit || stride.HasUnit) && extent.First <= extent.Last {
		var err error
		if unit, err = s.timeUnit(all, extent, o, width, notes); err != nil {
			return nil, err
		}
	}
	if schedule.Width, schedule.Stride = width.In(unit), stride.In(unit); schedule.Stride > schedule.Width {
		return nil, fmt.Errorf("step %s is longer than window %s, which would lose the rows between windows", o.Step, o.Window)
	}
	placed, err := all.Place(ctx, extent, schedule)
	if err != nil {
		return nil, err
	}
	if extent.First <= extent.Last {
		s.describeSteps(extent, placed, o, width.HasUnit, notes)
	}
	if placed.Spans == nil && s.StepNames == nil {
		placed.Times = graph.NumberedTimes(placed.Steps)
		return placed, nil
	}
	for t := len(placed.Spans); t < placed.Steps; t++ {
		placed.Spans = append(placed.Spans, graph.Span{Start: float64(t), End: float64(t)})
	}
	placed.Times, err = graph.NewTimes(placed.Spans, s.clockOf(extent), s.labelsOf(placed.Spans))
	return placed, err
}

// timeUnit returns the seconds in one unit of the file's times.
func (s *Source) timeUnit(all *Records, e Extent, o Options, window clock.Length, notes *Notes) (float64, error) {
	if s.Dated {
		return 1, nil
	}
	name, times := o.TimeUnit, fmt.Sprintf("the times, from %s to %s,", FormatNumber(e.First), FormatNumber(e.Last))
	compact := func() bool {
		return clock.Years(e.First/1e4, e.Last/1e4) && !slices.ContainsFunc(all.Start, func(t float64) bool { return math.IsNaN(clock.CompactDate(t)) })
	}
	switch unix := clock.UnixUnit(e.First, e.Last); {
	case name != "" && name != CompactDates:
	case unix != "":
		name = unix
	case s.Unit != "" && !compact():
		name = s.Unit
	case e.Whole && clock.Years(e.First, e.Last) && math.Mod(window.Value, clock.Year) == 0:
		name = "y"
	case e.Whole && clock.Years(e.First, e.Last):
		return 0, fmt.Errorf(`%s look like years; pass a number as the window, or time_unit="s"`, times)
	case s.Timed && compact():
		return 0, fmt.Errorf(`%s may be dates or seconds; pass time_unit=%q or time_unit="s"`, times, CompactDates)
	case !s.Timed || s.Numbering == StepsAlways || e.Last > 4.2e9:
		return 0, fmt.Errorf(`%s are in no known unit; pass a number as the window, or the unit, as in time_unit="ms"`, times)
	case s.UnknownUnit:
		return 0, fmt.Errorf(`%s count periods of no known length; pass a number as the window, or the unit, as in time_unit="d"`, times)
	default:
		notes.Remark("times are taken to be seconds (time_unit= says otherwise)")
		return 1, nil
	}
	notes.Remark("times are in %s", name)
	unit, _ := clock.Unit(name)
	return unit, nil
}

func (s *Source) describeSteps(e Extent, p *Placement, o Options, hasUnit bool, notes *Notes) {
	show := FormatNumber
	if s.Dated {
		show = func(t float64) string { return time.Unix(int64(math.Floor(t)), 0).UTC().Format(time.RFC3339) }
	}
	notes.Steps = fmt.Sprintf("times %s to %s", show(e.First), show(e.Last))
	if o.Window != "" {
		if notes.Steps += " in windows of " + o.Window; s.Dated && !hasUnit {
			notes.Steps += " seconds"
		}
	}
	if o.Step != "" {
		notes.Steps += ", one every " + o.Step
	}
	if o.Cumulative {
		notes.Steps += ", cumulative"
	}
	if p.Dropped > 0 {
		notes.Steps += fmt.Sprintf(", %d empty left out", p.Dropped)
	}
}

// suggestWindow returns a round window that gives at most about 200 steps.
func (s *Source) suggestWindow(p *Placement) string {
	first, last := 0.0, float64(p.Steps)
	if p.Spans != nil {
		first, last = p.Spans[0].Start, p.Spans[p.Steps-1].Start
	}
	unit, known := clock.Unit(clock.UnixUnit(first, last))
	if s.Dated {
		unit, known = 1, true
	}
	for _, window := range []string{"1m", "1h", "1d", "7d", "30d", "1y"} {
		if length, _ := clock.ParseLength(window); known && (last-first)*unit <= 200*length.Value {
			return `window="` + window + `"`
		}
	}
	return "window=" + FormatNumber(math.Pow(10, math.Ceil(math.Log10((last-first)/200))))
}

// ParseTime reads a number or a date as a time of the source.
func (s *Source) ParseTime(text string) (float64, error) {
	date, isDate := clock.Parse(text)
	if !isDate || date.DayFirst != date.MonthFirst {
		number, err := strconv.ParseFloat(text, 64)
		if err != nil || math.IsNaN(number) {
			return 0, fmt.Errorf("%q is not a number or a date such as 2020-03-13 09:00", text)
		}
		return number, nil
	}
	unit := s.Clock().Unit
	if unit == 0 {
		return 0, fmt.Errorf("%q is a date, but the times of %s are plain numbers", text, s.Name)
	}
	return date.DayFirst / unit, nil
}
