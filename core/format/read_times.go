package format

import (
	"math"

	"github.com/theseus-bench/theseus/core/format/internal/cells"
	"github.com/theseus-bench/theseus/core/format/internal/layout"
	"github.com/theseus-bench/theseus/core/internal/clock"
	"github.com/theseus-bench/theseus/core/internal/records"
)

// parseTimes is cells.ReadTimes under the reader's options.
func (r *reader) parseTimes(style cells.Style, columns ...*cells.Column) (cells.Times, *cells.Error) {
	times, fault := cells.ReadTimes(style, columns...)
	if fault != nil {
		return times, fault
	}
	if times.Rounded != nil && r.Window == "" {
		return times, times.Rounded
	}
	if times.Order != "" {
		r.Remark("dates are %s", times.Order)
	}
	if r.TimeUnit == records.CompactDates && !times.Dated {
		times.Dated = true
		for _, values := range times.Values {
			for row, value := range values {
				if math.IsNaN(value) || math.IsInf(value, 0) {
					continue
				}
				if values[row] = clock.CompactDate(value); math.IsNaN(values[row]) {
					return times, cells.Errorf(row, "the time %s is not a date such as 20200304", records.FormatNumber(value))
				}
			}
		}
	}
	return times, nil
}

func (r *rows) readTimes() *cells.Error {
	start, end := r.column(layout.Time, layout.Step, layout.Start), r.column(layout.End)
	if start == nil {
		return nil
	}
	columns := []*cells.Column{start}
	if end != nil {
		columns = append(columns, end)
	}
	times, fault := r.parseTimes(r.style(), columns...)
	if fault != nil {
		return fault
	}
	r.out.Start, r.traits.Dated = times.Values[0], times.Dated
	if end != nil {
		r.out.End = times.Values[1]
	} else if duration := r.column(layout.Duration); duration != nil {
		if r.out.End, fault = duration.Numbers("duration", r.style()); fault != nil {
			return fault
		}
		for row, start := range r.out.Start {
			r.out.End[row] += start
		}
	}
	for row, t := range r.out.Start {
		switch {
		case math.Abs(t) <= math.MaxFloat64:
		case math.IsNaN(t):
			return cells.Errorf(row, "the row has no time")
		case t > 0 || r.out.End == nil:
			return cells.Errorf(row, "the time is %s, want a finite one", start.Text(row))
		}
	}
	return r.checkEnds()
}

func (r *rows) checkEnds() *cells.Error {
	for row, end := range r.out.End {
		switch start := r.out.Start[row]; {
		case math.IsNaN(end):
			r.out.End[row] = math.Inf(1)
			r.Remark("rows without an end last to the last step")
		case end < start || math.IsInf(end, -1):
			return cells.Errorf(row, "the row ends before it starts")
		case end == start && r.traits.Numbering != records.TimesFirst && !r.traits.Dated && start == math.Trunc(start) && start < 1e8:
			return cells.Errorf(row, "start and end are both %s; the end is exclusive, so it must be later", records.FormatNumber(end))
		}
	}
	return nil
}
