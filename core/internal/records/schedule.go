package records

import (
	"fmt"
	"math"

	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/internal/clock"
)

// schedule turns the options into windows in the unit of the records' times.
func (s *Source) schedule(all *Records, e Extent, o Options, notes *Notes) (Schedule, error) {
	schedule := Schedule{
		KeepEmpty: o.KeepEmpty, Cumulative: o.Cumulative, First: e.First,
		Numbered: s.Numbering == StepsAlways, Stream: s.AddsAndRemoves, Dated: s.Dated,
	}
	if o.Window == "" || e.First > e.Last {
		return schedule, nil
	}
	width, stride, _ := o.lengths()
	c, unit, origin := s.clockOf(e, o), 1.0, math.NaN()
	var err error
	if width.HasUnit || stride.HasUnit {
		unit, err = s.timeUnit(all, e, o, width, notes)
		if err != nil {
			return schedule, err
		}
	}
	schedule.Width, schedule.Stride = width.In(unit), stride.In(unit)
	if schedule.Stride > schedule.Width || outrunsMonths(stride.Months, schedule.Stride*unit, width) {
		return schedule, fmt.Errorf("step %s is longer than window %s, which would lose the rows between windows",
			o.Step, o.Window)
	}
	if o.Origin != "" {
		origin, err = s.parseTime(o.Origin, c)
		if err != nil {
			return schedule, fmt.Errorf("origin: %w", err)
		}
	}
	if c.Unit != 0 && needsCalendar(width, stride, o, c) {
		width.Value, stride.Value = width.Seconds(unit), stride.Seconds(unit)
		schedule.calendar, err = newCalendar(width, stride, origin, e, c)
		return schedule, err
	}
	if (width.Calendar || stride.Calendar) && c.Unit == 0 && unit != clock.Year && width.Months+stride.Months > 0 {
		return schedule, fmt.Errorf(`months, quarters and years need dates, which the times are not; ` +
			`pass a length, such as window="30d"`)
	}
	if o.Origin == "" {
		origin = naturalOrigin(width, stride, e.First, c)
	}
	schedule.First, err = alignedStart(origin, e, schedule)
	return schedule, err
}

// outrunsMonths reports a step that is too long for a window of months in which
// February falls, or a step of months that is too long for a window of days.
func outrunsMonths(strideMonths int, strideSeconds float64, width clock.Length) bool {
	// A run of months is within three days of its mean length.
	const slack = 3 * clock.Day
	switch {
	case width.Months > 0 && strideMonths == 0:
		return width.Calendar && strideSeconds > width.Value-slack+clock.Day
	case width.Months == 0 && strideMonths > 0:
		return width.HasUnit && width.Value < strideSeconds+clock.Day/2
	}
	return false
}

// needsCalendar reports whether windows over dates may differ in length.
func needsCalendar(width, stride clock.Length, o Options, c graph.Clock) bool {
	if width.Calendar && width == stride && o.Origin == "" {
		return true
	}
	clocksChange := c.Zone != nil
	return width.Months+stride.Months > 0 || clocksChange && (width.InDays || stride.InDays)
}

// naturalOrigin returns a time at which a window of fixed length starts, if no origin
// was given: the first time, or the start of the hour or day that a word asks for.
func naturalOrigin(width, stride clock.Length, first float64, c graph.Clock) float64 {
	switch {
	case !width.Calendar && !stride.Calendar:
		return first
	case c.Unit == 0:
		return 0
	}
	perSecond := unitsPerSecond(c)
	seconds := math.Floor(first / perSecond)
	wall := clock.Wall(seconds, zoneOf(c))
	return (seconds - (wall - stride.Floor(width.Floor(wall)))) * perSecond
}

// alignedStart returns the last time, not after the first, that is a whole number of
// strides from the origin.
func alignedStart(origin float64, e Extent, s Schedule) (float64, error) {
	if origin == e.First {
		return origin, nil
	}
	g := grid{origin, s.Width, s.Stride, e.Whole}.checked()
	strides := math.Floor(g.strides(e.First))
	if !(math.Abs(strides) < maxSlots) {
		return 0, fmt.Errorf("the origin %s is too far from the times for so small a window", FormatNumber(origin))
	}
	return min(g.span(strides).Start, e.First), nil
}
