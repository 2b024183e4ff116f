package windows

import (
	"math"
	"strconv"
)

// A candidate is a window and its length in the stream's unit of time. The zero value
// stands for the file's own steps.
type candidate struct {
	text  string
	width float64
}

const (
	minute = 60.0
	hour   = 60 * minute
	day    = 24 * hour
	year   = 365.25 * day
)

// roundDurations are the windows tried on clock times. Dates take the calendar's word
// where there is one.
var roundDurations = []struct {
	seconds        float64
	text, calendar string
}{
	{0.001, "1ms", ""}, {0.01, "10ms", ""}, {0.1, "100ms", ""}, {1, "1s", ""}, {5, "5s", ""}, {20, "20s", ""},
	{minute, "1m", ""}, {5 * minute, "5m", ""}, {15 * minute, "15m", ""}, {30 * minute, "30m", ""},
	{hour, "1h", "hour"}, {2 * hour, "2h", ""}, {6 * hour, "6h", ""}, {12 * hour, "12h", ""},
	{day, "1d", "day"}, {7 * day, "7d", "week"}, {30 * day, "30d", "month"}, {91 * day, "91d", "quarter"},
	{year, "1y", "year"}, {2 * year, "2y", ""}, {5 * year, "5y", ""}, {10 * year, "10y", ""},
}

// candidates lists the round windows that give neither one step nor thousands.
func (s *rowSample) candidates(secondsPerUnit float64, dated bool) []candidate {
	if len(s.events) == 0 {
		return nil
	}
	period := s.end - s.events[0].time
	if period <= 0 || math.IsInf(period, 0) {
		return nil
	}
	if secondsPerUnit == 0 && s.looksLikeSensorSeconds(period) {
		secondsPerUnit = 1
	}
	all := roundNumbers(period)
	if secondsPerUnit > 0 && secondsPerUnit <= day {
		all = nil
		for _, duration := range roundDurations {
			c := candidate{duration.text, duration.seconds / secondsPerUnit}
			if dated && duration.calendar != "" {
				c.text = duration.calendar
			}
			all = append(all, c)
		}
	}
	var kept []candidate
	distinctTimes := s.occupied(0)
	for _, c := range all {
		steps := s.occupied(c.width)
		useful := steps <= maxCandidateSteps && steps < distinctTimes
		if s.lasting {
			useful = period/c.width <= maxCandidateSteps && (c.width >= 1 || s.tick() == 0)
		}
		if useful && c.width <= period {
			kept = append(kept, c)
		}
	}
	return kept
}

// roundNumbers returns 1, 2 and 5 times the powers of ten up to the period. They reach
// far below it, because one stray time can make the period much longer than the data.
func roundNumbers(period float64) []candidate {
	const decades = 10
	var numbers []candidate
	top := int(math.Floor(math.Log10(period)))
	for exponent := top - decades; exponent <= top; exponent++ {
		for _, digit := range []string{"1", "2", "5"} {
			width, err := strconv.ParseFloat(digit+"e"+strconv.Itoa(exponent), 64)
			if err == nil && width > 0 {
				numbers = append(numbers, candidate{strconv.FormatFloat(width, 'f', -1, 64), width})
			}
		}
	}
	return numbers
}

// looksLikeSensorSeconds reports whether plain numbers come from a device that records
// every 5, 20 or 300 seconds, say, for hours. Counters of steps advance by one.
func (s *rowSample) looksLikeSensorSeconds(period float64) bool {
	tick := s.tick()
	return period >= 2*hour && tick > 0 && tick%5 == 0 && int64(hour)%tick == 0
}

// tick returns the greatest common divisor of the distances between times, or 0 if
// these are not whole numbers.
func (s *rowSample) tick() int64 {
	var tick int64
	for i := 1; i < len(s.events); i++ {
		distance := s.events[i].time - s.events[i-1].time
		if distance != math.Trunc(distance) || distance > 1<<53 {
			return 0
		}
		for rest := int64(distance); rest != 0; {
			tick, rest = rest, tick%rest
		}
	}
	return tick
}
