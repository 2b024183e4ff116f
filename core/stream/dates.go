package stream

import (
	"fmt"
	"math"
	"time"

	"github.com/theseus-bench/theseus/core/internal/clock"
)

// Zone returns the zone that Options.Timezone names.
func Zone(name string) (*time.Location, error) { return clock.Zone(name) }

// ZoneNames returns the names of all zones, such as "Europe/Paris".
func ZoneNames() []string { return clock.ZoneNames() }

// ParseDate reads a date as the readers of files do, and returns its Unix time in
// seconds. A date that names no zone is in the given one. Order is "day-first",
// "month-first" or "year-first", or "" if the text must leave no doubt.
func ParseDate(text string, zone *time.Location, order string) (float64, error) {
	if order == clock.YearFirst {
		text = clock.WithCentury(text)
	}
	date, ok := clock.Parse(text)
	seconds := date.DayFirst
	switch {
	case !ok:
		return 0, fmt.Errorf("%q is not a date such as 2020-03-13 09:00", text)
	case order == clock.MonthFirst || order == "" && math.IsNaN(seconds):
		seconds = date.MonthFirst
	case order == "" && seconds != date.MonthFirst && !math.IsNaN(date.MonthFirst):
		return 0, fmt.Errorf(`%q may be day-first or month-first; pass dates="day-first" or dates="month-first"`, text)
	}
	if math.IsNaN(seconds) {
		return 0, fmt.Errorf("%q is not a %s date", text, order)
	}
	if !date.Zoned && date.Form != clock.TimeOfDay {
		seconds, _ = clock.Instant(seconds, zone)
	}
	return seconds, nil
}
