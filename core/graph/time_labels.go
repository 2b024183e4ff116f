package graph

import (
	"strconv"
	"time"

	"github.com/theseus-bench/theseus/core/internal/clock"
)

// quarterLayout stands for labels such as "2021 Q1", which the time package cannot write.
const quarterLayout = "2006 Q"

// dateLayout returns the shortest layout that shows the start of every span exactly.
func dateLayout(spans []Span, c Clock) string {
	if c.Unit == 0 {
		return ""
	}
	if layout := periodLayout(spans, c); layout != "" {
		return layout
	}
	layouts := []string{"2006-01-02", "2006-01-02 15:04", "2006-01-02 15:04:05", "2006-01-02 15:04:05.000", "2006-01-02 15:04:05.000000"}
	needed := 0
	for _, span := range spans {
		date, _ := c.Date(span.Start)
		seconds := (span.End - span.Start) * c.Unit
		switch {
		case date.Nanosecond()%1e6 != 0:
			needed = 4
		case date.Nanosecond() != 0:
			needed = max(needed, 3)
		case needed >= 2:
		case date.Second() != 0:
			needed = 2
		case needed == 0 && (!startsDay(date) || seconds > 0 && seconds <= clock.Day/2):
			needed = 1
		}
	}
	return layouts[needed]
}

// startsDay reports the first moment of a day, which is not midnight if the clocks skip that.
func startsDay(date time.Time) bool {
	return date.Add(-time.Nanosecond).Day() != date.Day()
}

// periodLayout returns the layout for spans that are all whole years, quarters or months, or "".
func periodLayout(spans []Span, c Clock) string {
	years, quarters := true, true
	for _, span := range spans {
		start, _ := c.Date(span.Start)
		end, _ := c.Date(span.End)
		if start.Day() != 1 || end.Day() != 1 || !startsDay(start) || !startsDay(end) || !end.After(start) {
			return ""
		}
		months := 12*(end.Year()-start.Year()) + int(end.Month()-start.Month())
		years = years && start.Month() == time.January && months%12 == 0
		quarters = quarters && start.Month()%3 == 1 && months == 3
	}
	switch {
	case years:
		return "2006"
	case quarters:
		return quarterLayout
	}
	return "2006-01"
}

// dateLabel writes a date in a layout. A time of day that the clocks show twice gets
// its offset from UTC, which tells the two apart.
func dateLabel(date time.Time, layout string) string {
	if layout == quarterLayout {
		return date.Format(layout) + strconv.Itoa((int(date.Month())+2)/3)
	}
	if len(layout) > len(time.DateOnly) {
		zone := date.Location()
		_, occurrences := clock.Instant(clock.Wall(float64(date.Unix()), zone), zone)
		if occurrences > 1 {
			layout += " -07:00"
		}
	}
	return date.Format(layout)
}
