package format

import (
	"errors"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/theseus-bench/theseus/core/format/internal/runs"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/internal/records"
)

// timeColumns end the header of a CSV file that has real times.
var timeColumns = []string{"start_time", "end_time", "time_label"}

// stepTexts are a step's start, its exclusive end and its label, as they are written.
type stepTexts [3]string

// timeTexts gives dates in ISO 8601 with their offset from UTC, and other times as numbers.
func timeTexts(times graph.Times) []stepTexts {
	texts := make([]stepTexts, times.Len())
	for t := range texts {
		span := times.Span(t)
		texts[t] = stepTexts{timeText(times.Clock(), span.Start), timeText(times.Clock(), span.End), times.Label(t)}
	}
	return texts
}

func timeText(clock graph.Clock, t float64) string {
	date, dated := clock.Date(t)
	if !dated {
		return records.FormatNumber(t)
	}
	// Local times of the nineteenth century have offsets with seconds, which ISO 8601 lacks.
	if _, offset := date.Zone(); offset%60 != 0 {
		date = date.UTC()
	}
	return date.Format(time.RFC3339Nano)
}

// timeCells returns the cells of timeColumns for the steps from to to-1.
func (o *output) timeCells(from, to int) string {
	if !o.Times {
		return ""
	}
	return "," + o.steps[from][0] + "," + o.steps[to-1][1] + "," + csvCell(o.steps[from][2])
}

// withEveryStep adds a row without names for each step whose start or end no run shows.
func withEveryStep(list []runs.Run, steps int) []runs.Run {
	starts, ends := make([]bool, steps), make([]bool, steps)
	for _, r := range list {
		starts[r.From], ends[r.To-1] = true, true
	}
	for t := range int32(steps) {
		if !starts[t] || !ends[t] {
			list = append(list, runs.Run{A: -1, B: -1, From: t, To: t + 1})
		}
	}
	return list
}

// A timeline has the first and the last moment of each step, as GEXF's spells give them.
type timeline struct {
	format      string
	first, last []string
}

// newTimeline ends each step just before its exclusive end, since a spell includes
// its end, and before the next step starts, since Gephi shows one value at a time.
func newTimeline(times graph.Times) (*timeline, error) {
	clock, line := times.Clock(), &timeline{format: "double"}
	spans, days := make([]graph.Span, times.Len()), clock.Unit != 0
	for t := range spans {
		spans[t] = times.Span(t)
		if t+1 < len(spans) {
			next := times.Span(t + 1).Start
			if next <= spans[t].Start {
				return nil, errors.New("a timeline needs steps in order of time; CSV holds times in any order")
			}
			spans[t].End = min(spans[t].End, next)
		}
		days = days && isMidnight(clock, spans[t].Start) && isMidnight(clock, spans[t].End)
	}
	hasFraction := func(s graph.Span) bool { return s.Start != math.Trunc(s.Start) || s.End != math.Trunc(s.End) }
	whole := !slices.ContainsFunc(spans, hasFraction)
	for _, span := range spans {
		last := math.Nextafter(span.End, math.Inf(-1))
		if clock.Unit != 0 {
			last = span.End - 0.001/clock.Unit // Gephi counts milliseconds
		} else if whole {
			last = span.End - 1
		}
		start, end := timeText(clock, span.Start), timeText(clock, max(span.Start, last))
		if days {
			start, _, _ = strings.Cut(start, "T")
			end, _, _ = strings.Cut(end, "T")
		}
		if len(line.first) > 0 && (start == line.first[len(line.first)-1] || end == line.last[len(line.last)-1]) {
			return nil, errors.New("the steps are too close in time for a timeline of dates; write it without times=True")
		}
		line.first, line.last = append(line.first, start), append(line.last, end)
	}
	if days {
		line.format = "date"
	} else if clock.Unit != 0 {
		line.format = "dateTime"
	}
	return line, nil
}

func isMidnight(clock graph.Clock, t float64) bool {
	date, _ := clock.Date(t)
	hour, minute, second := date.Clock()
	return hour+minute+second+date.Nanosecond() == 0
}
