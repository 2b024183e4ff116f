package cells

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/theseus-bench/theseus/core/format/internal/text"
	"github.com/theseus-bench/theseus/core/internal/ask"
	"github.com/theseus-bench/theseus/core/internal/clock"
)

// The orders of a date.
const (
	DayFirst   = clock.DayFirst
	MonthFirst = clock.MonthFirst
	YearFirst  = clock.YearFirst
)

// Times are columns read as times, with NaN for blank cells.
type Times struct {
	Values [][]float64
	Dated  bool   // written as dates, and now in Unix seconds
	Order  string // DayFirst or MonthFirst, if it mattered
	// Form is the form that all dates share, if they do.
	Form clock.Form
	// AllLocal is set if no date has a zone. If only some have, Local marks the others.
	AllLocal bool
	Local    [][]bool
	// ShortYears is set if some year has two digits.
	ShortYears bool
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
		if c.firstForm(style) != 0 {
			return readDates(style, columns)
		}
	}
	var times Times
	for _, c := range columns {
		values, fault := c.Numbers("time", style)
		if fault != nil {
			if fault.Question == nil {
				fault.Cause += dateAdvice(c.Text(fault.Row), ", as other times are")
			}
			return Times{}, fault
		}
		for row := 0; row < len(values) && c.Texts() > 0 && times.Rounded == nil; row++ {
			if math.Abs(values[row]) >= firstInexact && lostDigits(c.Text(row), values[row]) {
				times.Rounded = Errorf(row, `the time %s has too many digits to be kept apart from its neighbours; `+
					`pass a window, such as window="1s"`, c.Text(row))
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
	if IsDate(clock.WithCentury(cell)) {
		return `; if it starts with a two-digit year, pass dates="year-first"`
	}
	return " or a date such as 2020-03-04 10:30:00"
}

// FirstForm returns the form of a column's first time, or 0 if that is no date.
func FirstForm(c *Column) clock.Form { return c.firstForm(Style{}) }

func (c *Column) firstForm(style Style) clock.Form {
	for row := range c.Codes {
		cell := c.Text(row)
		if cell == "" || infinity(cell) != 0 || MeansMissing(cell) {
			continue
		}
		if date, ok := style.parseDate(cell); ok {
			return date.Form
		}
		return 0
	}
	return 0
}

func (s Style) parseDate(cell string) (clock.Date, bool) {
	if s.Dates != YearFirst {
		return clock.Parse(cell)
	}
	full := clock.WithCentury(cell)
	date, ok := clock.Parse(full)
	date.ShortYear = len(full) != len(cell)
	return date, ok
}

// missingWords are what R, Excel, pandas, Stata and databases write for a missing value.
var missingWords = []string{"na", "<na>", "n/a", "#n/a", "#na", "nan", "nat", "null", "none", `\n`, "."}

// MeansMissing reports whether a cell is a word for a missing value, such as NA.
func MeansMissing(cell string) bool {
	return len(cell) <= 4 && slices.Contains(missingWords, strings.ToLower(cell))
}

// BlankMissing empties the cells that are words for a missing value.
func (c *Column) BlankMissing() {
	for row, code := range c.Codes {
		if code < 0 && code > Missing && len(c.Bytes(code)) <= 4 && MeansMissing(c.Text(row)) {
			c.Codes[row] = Empty
		}
	}
}

// A dateTally sums up how the dates of a file are written.
type dateTally struct {
	local, zoned, shortYears bool
	form                     clock.Form
}

// add counts a date, and reports whether it needs a zone.
func (t *dateTally) add(date clock.Date) (local bool) {
	if t.form == 0 {
		t.form = date.Form
	} else if t.form != date.Form {
		t.form = clock.DayAndTime
	}
	local = !date.Zoned && date.Form != clock.TimeOfDay
	t.local, t.zoned, t.shortYears = t.local || local, t.zoned || !local, t.shortYears || date.ShortYear
	return local
}

// mayStartWithYear reports a date such as 20-03-04, which is as often year-first as not.
func mayStartWithYear(cell string, date clock.Date) bool {
	return date.ShortYear && cell[2] == '-' && IsDate(clock.WithCentury(cell)) && cell[3] <= '9'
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
	var tally dateTally
	matters := false
	for _, c := range columns {
		days, months := make([]float64, len(c.Codes)), make([]float64, len(c.Codes))
		times.Values, monthFirst = append(times.Values, days), append(monthFirst, months)
		local := make([]bool, len(c.Codes))
		times.Local = append(times.Local, local)
		var cell string
		var date clock.Date
		var ok bool
		for row, code := range c.Codes {
			// Rows in order of time often repeat a date, which is then parsed once.
			if code >= 0 || code <= Missing || string(c.Bytes(code)) != cell {
				cell = c.Text(row)
				date, ok = style.parseDate(cell)
			}
			local[row] = ok && tally.add(date)
			days[row], months[row] = date.DayFirst, date.MonthFirst
			switch {
			case cell == "":
				days[row], months[row] = math.NaN(), math.NaN()
			case !ok && infinity(cell) != 0:
				days[row], months[row] = math.Inf(infinity(cell)), math.Inf(infinity(cell))
			case !ok:
				return Times{}, Errorf(row, "the time %s is not a date, as other times are", text.Excerpt(cell))
			case style.Dates == "" && mayStartWithYear(cell, date):
				return Times{}, Ask(row, "the date "+cell+" does not show which number is the year",
					ask.OneOf("dates", YearFirst, DayFirst, MonthFirst)...)
			case date.DayFirst == date.MonthFirst:
			case math.IsNaN(date.DayFirst) || math.IsNaN(date.MonthFirst):
				only := DayFirst
				if math.IsNaN(date.DayFirst) {
					only = MonthFirst
				}
				if times.Order != "" && times.Order != only {
					return Times{}, Errorf(row, "the date %s can only be %s, but the dates are %s",
						cell, only, times.Order)
				}
				times.Order, matters = only, true
			case style.Dates == YearFirst:
				return Times{}, Errorf(row, "the date %s does not start with its year", cell)
			case doubt == nil:
				doubt = Ask(row, "the date "+cell+" may be day-first or month-first",
					ask.OneOf("dates", DayFirst, MonthFirst)...)
				matters = true
			}
		}
	}
	times.Form, times.ShortYears, times.AllLocal = tally.form, tally.shortYears, !tally.zoned
	if !tally.local || !tally.zoned {
		times.Local = nil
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

// firstInexact is the size from which a float64 no longer holds every whole number.
const firstInexact = 1 << 53

// lostDigits reports a cell of plain digits, such as a time in nanoseconds, that parsing has rounded.
func lostDigits(cell string, value float64) bool {
	return !strings.ContainsAny(cell, ".eEiI") && strconv.FormatFloat(value, 'f', 0, 64) != cell
}
