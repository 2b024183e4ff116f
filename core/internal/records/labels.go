package records

import (
	"math"
	"slices"
	"strings"
	"time"

	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/internal/clock"
)

// labelsOf returns a text for each span, or nil if its start as a number or a date will do.
func (t *Timing) labelsOf(spans []graph.Span, c graph.Clock, windowed bool) []string {
	var label func(start float64) string
	switch {
	case t.StepNames != nil:
		label = func(start float64) string { return t.StepName(math.Ceil(start)) }
	case t.Form == clock.TimeOfDay:
		layout := timeOfDayLayout(spans)
		label = func(start float64) string {
			date, _ := graph.Clock{Unit: 1}.Date(start)
			if start >= clock.Day && start < clock.Day+clock.Hour {
				return "24" + strings.TrimPrefix(date.Format(layout), "00")
			}
			return date.Format(layout)
		}
	case t.Form == clock.MonthOnly && !windowed && c.Unit != 0:
		label = func(start float64) string {
			// The middle of the month is in that month in every zone.
			return time.Unix(int64(start)+15*clock.Day, 0).UTC().Format("2006-01")
		}
	default:
		return nil
	}
	labels := make([]string, len(spans))
	for i, span := range spans {
		labels[i] = label(span.Start)
	}
	return labels
}

// Label returns the text of one time, if times are names or times of day.
func (t *Timing) Label(time float64) (label string, own bool) {
	if labels := t.labelsOf([]graph.Span{{Start: time}}, graph.Clock{}, false); labels != nil {
		return labels[0], true
	}
	return "", false
}

func timeOfDayLayout(spans []graph.Span) string {
	finerThan := func(seconds float64) bool {
		return slices.ContainsFunc(spans, func(s graph.Span) bool { return math.Mod(s.Start, seconds) != 0 })
	}
	switch {
	case finerThan(1):
		return "15:04:05.999999"
	case finerThan(60):
		return "15:04:05"
	}
	return "15:04"
}

// StepName returns the name of the step at a time, or else the time as text.
func (t *Timing) StepName(time float64) string {
	if time < 0 || time >= float64(len(t.StepNames)) {
		return FormatNumber(time)
	}
	return t.StepNames[int(time)]
}
