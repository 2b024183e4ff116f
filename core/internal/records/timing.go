package records

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"time"

	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/internal/ask"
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
	return s.clockOf(extent, s.Defaults)
}

// clockOf says whether times are dates. Numbers are if they have the size of Unix
// times, or if they come with a unit of Unix time and an option that needs dates.
func (s *Source) clockOf(e Extent, o Options) graph.Clock {
	name := clock.UnixUnit(e.First, e.Last)
	given, _ := clock.Unit(o.TimeUnit)
	width, _, _ := o.lengths()
	needsDates := o.Timezone != "" || width.Calendar && width.Months > 0
	unit, _ := clock.Unit(name)
	switch {
	case s.Form == clock.TimeOfDay:
		return graph.Clock{}
	case s.Dated:
		unit = 1
	case e.First > e.Last || s.Numbering == StepsAlways || s.StepNames != nil:
		return graph.Clock{}
	case given != 0 && given <= 1 && needsDates && max(-e.First, e.Last)*given < clock.Farthest:
		unit = given
	case unit == 0 || given != 0 && given != unit:
		return graph.Clock{}
	}
	if o.Timezone == "" {
		return graph.Clock{Unit: unit}
	}
	zone, _ := clock.Zone(o.Timezone) // Options.Check has seen it
	return graph.Clock{Unit: unit, Zone: zone}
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
	c := s.Clock()
	return graph.NewTimes(spans, c, s.labelsOf(spans, c, false))
}

// Place cuts timed records into steps, and describes these. Weighted is set for edges.
func (s *Source) Place(ctx context.Context, all *Records, o Options, weighted bool, notes *Notes) (*Placement, error) {
	extent := all.Extent()
	schedule, err := s.schedule(all, extent, o, notes)
	if err != nil {
		return nil, err
	}
	schedule.Weighted = weighted
	c := s.clockOf(extent, o)
	if o.Timezone != "" && c.Unit == 0 {
		notes.Remark("timezone= changes nothing, because the times are not dates")
	}
	placed, err := all.Place(ctx, extent, schedule)
	if err != nil {
		return nil, err
	}
	if extent.First <= extent.Last {
		s.describeSteps(extent, placed, o, c, notes)
	}
	if placed.Spans == nil && s.StepNames == nil {
		placed.Times = graph.NumberedTimes(placed.Steps)
		return placed, nil
	}
	for t := len(placed.Spans); t < placed.Steps; t++ {
		placed.Spans = append(placed.Spans, graph.Span{Start: float64(t), End: float64(t)})
	}
	placed.Times, err = graph.NewTimes(placed.Spans, c, s.labelsOf(placed.Spans, c, o.Window != ""))
	return placed, err
}

// timeUnit returns the seconds in one unit of the file's times.
func (s *Source) timeUnit(all *Records, e Extent, o Options, window clock.Length, notes *Notes) (float64, error) {
	if s.Dated {
		return 1, nil
	}
	if s.StepNames != nil {
		return 0, errors.New("the steps have names, not times; pass a number of steps as the window")
	}
	name := o.TimeUnit
	times := fmt.Sprintf("the times, from %s to %s,", FormatNumber(e.First), FormatNumber(e.Last))
	wholeYears := e.Whole && clock.Years(e.First, e.Last) && math.Mod(window.Value, clock.Year) == 0
	// Numbers beyond this, about the year 2100 in Unix time, are not assumed to be seconds.
	const maxSeconds = 4.2e9
	switch unix := clock.UnixUnit(e.First, e.Last); {
	case name == SerialDates:
		return 0, fmt.Errorf("%s were read as plain numbers; pass time_unit=%q when the file is read", times, name)
	case name != "" && !IsCompact(name): // The caller gave the unit.
	case unix != "":
		name = unix
	case s.Unit != "" && !mayBeCompactDates(all, e):
		name = s.Unit
	case wholeYears, window.InYears && s.mayBeYears(e):
		name = "y"
	case clock.Years(e.First, e.Last) && (e.Whole || window.Value >= clock.Day):
		return 0, fmt.Errorf(`%s look like years; pass a number as the window, or time_unit="s"`, times)
	case s.Timed && mayBeCompactDates(all, e):
		return 0, ask.Which(times+" may be dates or seconds", ask.OneOf("time_unit", CompactDates, "s")...)
	case !s.Timed || s.Numbering == StepsAlways || e.Last > maxSeconds:
		return 0, fmt.Errorf(`%s are in no known unit; pass a number as the window, or the unit, as in time_unit="ms"`,
			times)
	case s.UnknownUnit:
		return 0, fmt.Errorf(`%s count periods of no known length; `+
			`pass a number as the window, or the unit, as in time_unit="d"`, times)
	default:
		notes.Remark("times are taken to be seconds (time_unit= says otherwise)")
		return 1, nil
	}
	notes.Remark("times are in %s", name)
	unit, _ := clock.Unit(name)
	return unit, nil
}

// mayBeCompactDates reports whether every start reads as a date such as 20200304.
func mayBeCompactDates(all *Records, e Extent) bool {
	const monthAndDay = 1e4 // Dividing by this leaves the year.
	notDate := func(t float64) bool { return math.IsNaN(clock.CompactDate(t)) }
	return clock.Years(e.First/monthAndDay, e.Last/monthAndDay) && !slices.ContainsFunc(all.Start, notDate)
}

// mayBeYears reports whether numbers that are cut into windows of years are years
// themselves. As seconds, they would all lie within a day or so.
func (s *Source) mayBeYears(e Extent) bool {
	// Numbers of steps, files, months or rounds are taken for years only from leastYear on.
	const farthestYear, leastYear = 1e5, 500
	countsPeriods := s.UnknownUnit || !s.Timed || s.Numbering == StepsAlways
	return max(-e.First, e.Last) < farthestYear && (!countsPeriods || e.First >= leastYear)
}

// describeSteps notes the range of the times and how they were cut, for the line that a reader prints.
func (s *Source) describeSteps(e Extent, p *Placement, o Options, c graph.Clock, notes *Notes) {
	width, _, _ := o.lengths()
	show := s.StepName
	if s.Dated {
		layout := time.RFC3339
		if s.Form == clock.TimeOfDay {
			layout = time.TimeOnly
		}
		show = func(t float64) string { return time.Unix(int64(math.Floor(t)), 0).In(zoneOf(c)).Format(layout) }
	}
	notes.Steps = fmt.Sprintf("times %s to %s", show(e.First), show(e.Last))
	switch {
	case width.Calendar:
		notes.Steps += " by " + o.Window
	case o.Window != "" && s.Dated && !width.HasUnit:
		notes.Steps += " in windows of " + o.Window + " seconds"
	case o.Window != "":
		notes.Steps += " in windows of " + o.Window
	}
	if o.Origin != "" {
		notes.Steps += " from " + o.Origin
	}
	if c.Unit != 0 && (width.Calendar || c.Zone != nil) {
		notes.Steps += " in " + zoneOf(c).String()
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

// suggestedSteps is about as many steps as a figure can show.
const suggestedSteps = 200

// suggestWindow returns a round window that gives at most about suggestedSteps steps.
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
		length, _ := clock.ParseLength(window)
		if known && (last-first)*unit <= suggestedSteps*length.Value {
			return `window="` + window + `"`
		}
	}
	return "window=" + FormatNumber(math.Pow(10, math.Ceil(math.Log10((last-first)/suggestedSteps))))
}

// ParseTime reads a number, a date in the source's zone or the name of a step, as a
// time of the source.
func (s *Source) ParseTime(text string) (float64, error) { return s.parseTime(text, s.Clock()) }

func (s *Source) parseTime(text string, c graph.Clock) (float64, error) {
	if step := slices.Index(s.StepNames, text); step >= 0 {
		return float64(step), nil
	}
	date, isDate := clock.Parse(text)
	number, err := strconv.ParseFloat(text, 64)
	switch {
	case err == nil && !math.IsNaN(number):
		return number, nil
	case s.StepNames != nil:
		return 0, fmt.Errorf("%s has no step named %q", s.Name, text)
	case !isDate || date.DayFirst != date.MonthFirst || date.ShortYear:
		return 0, fmt.Errorf("%q is not a number or a date such as 2020-03-13 09:00", text)
	case s.Form == clock.TimeOfDay && date.Form == clock.TimeOfDay:
		return date.DayFirst, nil
	case s.Form == clock.TimeOfDay:
		return 0, fmt.Errorf("%q is a date, but %s has only times of day", text, s.Name)
	case c.Unit == 0:
		return 0, fmt.Errorf("%q is a date, but the times of %s are plain numbers", text, s.Name)
	case date.Form == clock.TimeOfDay:
		return 0, fmt.Errorf("%q has no day; write it as in 2020-03-13 09:00", text)
	}
	seconds := date.DayFirst
	if !date.Zoned {
		seconds, _ = clock.Instant(seconds, zoneOf(c))
	}
	return seconds * unitsPerSecond(c), nil
}
