package clock

import (
	"math"
	"time"
)

// Hour is an hour in seconds.
const Hour = 3600

// calendarUnits are the lengths that a word alone names. Their windows start where
// the calendar's own do.
var calendarUnits = map[string]Length{
	"hour":    {Value: Hour},
	"day":     {Value: Day, InDays: true},
	"week":    {Value: 7 * Day, InDays: true},
	"month":   {Value: Year / 12, Months: 1},
	"quarter": {Value: Year / 4, Months: 3},
	"year":    {Value: Year, Months: 12, InYears: true},
}

// firstMonday is 5 January 1970.
const firstMonday = 4 * Day

// Floor returns the wall time at which the hour, day, week, month, quarter or year
// around a wall time starts. A length that is no calendar unit leaves it as it is.
func (l Length) Floor(wall float64) float64 {
	switch {
	case !l.Calendar:
		return wall
	case l.Months > 0:
		year, month, _ := time.Unix(int64(math.Floor(wall)), 0).UTC().Date()
		return Midnight(year, int(month)-(int(month)-1)%l.Months, 1)
	}
	return firstMonday + math.Floor((wall-firstMonday)/l.Value)*l.Value
}

// After returns the wall time that is count lengths after another. If the month
// reached is too short for the day, it is the start of the next month.
func (l Length) After(wall, count float64) float64 {
	if l.Months == 0 {
		return wall + count*l.Value
	}
	midnight := math.Floor(wall/Day) * Day
	year, month, day := time.Unix(int64(midnight), 0).UTC().Date()
	later := time.Date(year, month+time.Month(int(count)*l.Months), day, 0, 0, 0, 0, time.UTC)
	if later.Day() != day {
		return Midnight(later.Year(), int(later.Month()), 1)
	}
	return float64(later.Unix()) + (wall - midnight)
}

// HourStart returns the instant, within the given hour of UTC since 1970, at which an
// hour starts in a zone. An hour that the clocks repeat thus starts twice.
func HourStart(hour float64, zone *time.Location) float64 {
	offset := offsetAt(hour*Hour, zone)
	return hour*Hour + math.Ceil(offset/Hour)*Hour - offset
}
