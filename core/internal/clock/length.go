package clock

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"
)

// Year is a mean year in seconds.
const Year = 365.25 * Day

var units = map[string]float64{
	"ns": 1e-9, "us": 1e-6, "µs": 1e-6, "ms": 1e-3,
	"s": 1, "sec": 1, "second": 1, "m": 60, "min": 60, "minute": 60, "h": 3600, "hr": 3600, "hour": 3600,
	"d": Day, "day": Day, "w": 7 * Day, "week": 7 * Day, "y": Year, "year": Year,
}

// Unit returns the seconds in a unit such as "ms", "h" or "days".
func Unit(name string) (float64, bool) {
	if name == "M" { // a month to some, a minute to others
		return 0, false
	}
	name = strings.ToLower(name)
	if len(name) > 2 {
		name = strings.TrimSuffix(name, "s")
	}
	seconds, ok := units[name]
	return seconds, ok
}

// A Length is a length of time: in seconds if HasUnit, else in the file's own unit.
type Length struct {
	Value   float64
	HasUnit bool
	// Calendar marks a word such as "day", whose windows start where the calendar's do.
	Calendar bool
	// InDays and InYears say that it was written in whole days or weeks, or in years.
	InDays, InYears bool
	// Months is the length in months, if it was written as a whole number of them or in years.
	Months int
}

// FollowsCalendar reports whether the length is counted in days or months, which vary.
func (l Length) FollowsCalendar() bool { return l.InDays || l.Months > 0 }

// Seconds returns the length in seconds, given those in the file's unit.
func (l Length) Seconds(unit float64) float64 {
	if l.HasUnit {
		return l.Value
	}
	return l.Value * unit
}

const calendarAdvice = `the calendar's windows are "hour", "day", "week", "month", "quarter" and "year"`

var term = regexp.MustCompile(`^\s*(\d*\.?\d+)\s*(\pL+)\s*`)

// ParseLength reads a positive number, a duration such as "20s" or "1h30m", or a
// unit of the calendar such as "month".
func ParseLength(text string) (Length, error) {
	if length, known := calendarUnits[strings.ToLower(strings.TrimSpace(text))]; known {
		length.HasUnit, length.Calendar = true, true
		return length, nil
	}
	var length Length
	var err error
	if length.Value, err = strconv.ParseFloat(strings.TrimSpace(text), 64); err != nil {
		length = Length{HasUnit: true, InDays: true, InYears: true}
		for rest := text; rest != ""; {
			m := term.FindStringSubmatch(rest)
			if m == nil {
				length.Value = 0
				break
			}
			count, _ := strconv.ParseFloat(m[1], 64)
			seconds, ok := Unit(m[2])
			if !ok {
				return Length{}, fmt.Errorf("%q has the unknown unit %q; the units are ms, s, m, h, d, w and y, and %s", text, m[2], calendarAdvice)
			}
			length.InDays = length.InDays && (seconds == Day || seconds == 7*Day) && count == math.Trunc(count)
			length.InYears = length.InYears && seconds == Year
			length.Value, rest = length.Value+count*seconds, rest[len(m[0]):]
		}
	}
	if !(length.Value > 0 && length.Value <= math.MaxFloat64) {
		return Length{}, fmt.Errorf(`%q is not a positive number or a duration such as "20s", "1h" or "7d"; %s`, text, calendarAdvice)
	}
	if months := length.Value / (Year / 12); length.InYears && months == math.Trunc(months) && length.Value < Farthest {
		length.Months = int(months)
	}
	return length, nil
}

// In returns the length for times that are counted in a unit of so many seconds.
func (l Length) In(unit float64) float64 {
	if !l.HasUnit {
		return l.Value
	}
	value := l.Value / unit
	if whole := math.Round(value); math.Abs(value-whole) <= 1e-12*value {
		return whole
	}
	return value
}

// UnixUnit returns the name of the unit in which all numbers from least to most
// are Unix times from 1979 to 2103, or "".
func UnixUnit(least, most float64) string {
	for _, name := range []string{"s", "ms", "us", "ns"} {
		if least*units[name] >= 3e8 && most*units[name] <= 4.2e9 {
			return name
		}
	}
	return ""
}

// Years reports whether all whole numbers from least to most look like years.
func Years(least, most float64) bool { return least >= 1700 && most <= 2100 }

// CompactDate reads a number such as 20200304 as Unix seconds, or returns NaN. The hour, the minute
// and the second may follow, with two digits each.
func CompactDate(number float64) float64 {
	if number < 1e7 || number >= 1e14 || number != math.Trunc(number) {
		return math.NaN()
	}
	digits := strconv.FormatInt(int64(number), 10)
	moment, err := time.Parse("20060102150405"[:len(digits)&^1], digits)
	if err != nil {
		return math.NaN()
	}
	return float64(moment.Unix())
}
