package cells

import (
	"math"
	"strconv"
	"strings"

	"github.com/theseus-bench/theseus/core/format/internal/text"
	"github.com/theseus-bench/theseus/core/internal/clock"
)

// The orders of a date.
const (
	DayFirst   = "day-first"
	MonthFirst = "month-first"
)

// Times are columns read as times, with NaN for blank cells.
type Times struct {
	Values [][]float64
	Dated  bool   // written as dates, and now in Unix seconds
	Order  string // DayFirst or MonthFirst, if it mattered
	// Rounded is set if a whole number has more digits than a float holds.
	Rounded *Error
}

// IsDate reports whether a text is a date or a time of day.
func IsDate(cell string) bool {
	_, ok := clock.Parse(cell)
	return ok
}

// ReadTimes reads columns that hold all numbers or all dates. A date in one
// column settles the order of day and month for all.
func ReadTimes(style Style, columns ...*Column) (Times, *Error) {
	for _, c := range columns {
		if c.startsWithDate() {
			return readDates(style, columns)
		}
	}
	var times Times
	for _, c := range columns {
		values, fault := c.Numbers("time", style)
		if fault != nil {
			if !fault.Unsettled {
				fault.Cause += dateAdvice(c.Text(fault.Row), ", as other times are")
			}
			return Times{}, fault
		}
		for row := 0; row < len(values) && c.Texts() > 0 && times.Rounded == nil; row++ {
			if math.Abs(values[row]) >= 1<<53 && !strings.ContainsAny(c.Text(row), ".eEiI") && strconv.FormatFloat(values[row], 'f', 0, 64) != c.Text(row) {
				times.Rounded = Errorf(row, `the time %s has too many digits to be kept apart from its neighbours; pass a window, such as window="1s"`, c.Text(row))
			}
		}
		times.Values = append(times.Values, values)
	}
	return times, nil
}

func dateAdvice(cell, ifDate string) string {
	if IsDate(cell) {
		return ifDate
	}
	return " or a date such as 2020-03-04 10:30:00 (a year has four digits)"
}

func (c *Column) startsWithDate() bool {
	for row := range c.Codes {
		if cell := c.Text(row); cell != "" && infinity(cell) == 0 {
			return IsDate(cell)
		}
	}
	return false
}

// infinity returns the sign of a text such as "Inf" or "-infinity", or 0.
func infinity(cell string) int {
	if word := strings.TrimLeft(cell, "+-"); !strings.EqualFold(word, "inf") && !strings.EqualFold(word, "infinity") {
		return 0
	}
	if cell[0] == '-' {
		return -1
	}
	return 1
}

func readDates(style Style, columns []*Column) (Times, *Error) {
	times := Times{Dated: true, Order: style.Dates}
	var monthFirst [][]float64
	var doubt *Error
	matters := false
	for _, c := range columns {
		days, months := make([]float64, len(c.Codes)), make([]float64, len(c.Codes))
		times.Values, monthFirst = append(times.Values, days), append(monthFirst, months)
		for row := range c.Codes {
			cell := c.Text(row)
			date, ok := clock.Parse(cell)
			days[row], months[row] = date.DayFirst, date.MonthFirst
			switch {
			case cell == "":
				days[row], months[row] = math.NaN(), math.NaN()
			case !ok && infinity(cell) != 0:
				days[row], months[row] = math.Inf(infinity(cell)), math.Inf(infinity(cell))
			case !ok:
				return Times{}, Errorf(row, "the time %s is not a date, as other times are", text.Excerpt(cell))
			case date.DayFirst == date.MonthFirst:
			case math.IsNaN(date.DayFirst) || math.IsNaN(date.MonthFirst):
				only := DayFirst
				if math.IsNaN(date.DayFirst) {
					only = MonthFirst
				}
				if times.Order != "" && times.Order != only {
					return Times{}, Errorf(row, "the date %s can only be %s, but the dates are %s", cell, only, times.Order)
				}
				times.Order, matters = only, true
			case doubt == nil:
				doubt, matters = Errorf(row, `the date %s may be day-first or month-first; pass dates="day-first" or dates="month-first"`, cell).unsettled(), true
			}
		}
	}
	switch {
	case !matters:
		times.Order = ""
	case times.Order == "":
		return Times{}, doubt
	case times.Order == MonthFirst:
		times.Values = monthFirst
	}
	return times, nil
}
