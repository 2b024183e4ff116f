package schema

import (
	"slices"
	"strings"

	"github.com/theseus-bench/theseus/core/format/internal/cells"
	"github.com/theseus-bench/theseus/core/internal/clock"
)

// The roles of columns that complete a time. With MonthOfYear, the time itself is the year.
const (
	TimeOfDay      Role = "time_of_day"
	EndTimeOfDay   Role = "end_time_of_day"
	MonthOfYear    Role = "month_of_year"
	DayOfMonth     Role = "day_of_month"
	HourOfDay      Role = "hour_of_day"
	MinuteOfHour   Role = "minute_of_hour"
	SecondOfMinute Role = "second_of_minute"
)

// DateParts are the roles that follow a year, from the largest to the smallest.
var DateParts = Roles{MonthOfYear, DayOfMonth, HourOfDay, MinuteOfHour, SecondOfMinute}

// completesTime reports whether a role is part of a time that another column begins.
func completesTime(role Role) bool {
	return role == TimeOfDay || role == EndTimeOfDay || DateParts.Has(role)
}

// stepWords are headers of columns that divide a file with no times into steps.
var stepWords = strings.Fields(`layer layerid layername season semester term quarter phase stage session
	episode chapter timepoint`)

// NamesSteps reports whether a header says that its cells are the names of steps.
func NamesSteps(header string) bool { return slices.Contains(stepWords, Fold(header)) }

// claimSplitTimes gives roles to a time that is spread over several columns: a date
// and a time of day, or a year, a month and a day.
func (f *finder) claimSplitTimes(c claims) {
	if len(Named(c.names, Step)) > 0 {
		return
	}
	// A column named for a start rules out every other kind of time.
	hasStart := len(Named(c.names, Start)) > 0
	role := Time
	if hasStart {
		role = Start
	}
	claimed := f.claimDateAndTimeOfDay(c, role, TimeOfDay)
	if claimed {
		f.claimDateAndTimeOfDay(c, End, EndTimeOfDay)
	} else if !hasStart {
		f.claimDateParts(c)
	}
}

// claimDateAndTimeOfDay claims two columns that are both named for dateRole, if one holds
// dates and the other times of day. It reports whether it did.
func (f *finder) claimDateAndTimeOfDay(c claims, dateRole, timeOfDayRole Role) bool {
	date := f.columnWithForm(c.names, dateRole, clock.DayOnly)
	timeOfDay := f.columnWithForm(c.names, dateRole, clock.TimeOfDay)
	if date < 0 || timeOfDay < 0 {
		return false
	}
	c.claim(date, dateRole)
	c.claim(timeOfDay, timeOfDayRole)
	return true
}

// claimDateParts claims a year, a month and as many of the smaller parts as follow without a gap.
func (f *finder) claimDateParts(c claims) {
	const minYear = 100 // Smaller numbers count the years of a study, or lack their century.
	year := Lookup(c.names, "year")
	if year < 0 || Lookup(c.names, "month") < 0 || !f.profile(year).numeric() || f.profile(year).least < minYear {
		return
	}
	// Beside a column that has the whole time, the year and the month only repeat it.
	timeOfDay := f.columnWithForm(c.names, Time, clock.TimeOfDay)
	if timeOfDay < 0 && !slices.Contains(Named(c.names, Time), year) {
		return
	}
	c.claim(year, Time)
	for i, name := range []string{"month", "day", "hour", "minute", "second"} {
		if name == "hour" && timeOfDay >= 0 {
			c.claim(timeOfDay, TimeOfDay)
			return
		}
		column := Lookup(c.names, name)
		if column < 0 || name != "month" && !f.profile(column).numeric() { // Only a month may be a word.
			return
		}
		c.claim(column, DateParts[i])
	}
}

// columnWithForm returns the only column that is named for a role and holds dates of one form, or -1.
func (f *finder) columnWithForm(names []string, role Role, form clock.Form) int {
	found := -1
	for column, name := range names {
		named := canMean(name, role) || role == Time && Fold(name) == "timeofday"
		if !named || cells.FirstForm(&f.table.Columns[column]) != form {
			continue
		}
		if found >= 0 {
			return -1
		}
		found = column
	}
	return found
}

// claimNamedSteps takes the only column of layers, seasons or the like for the time of a
// file that has no other.
func (f *finder) claimNamedSteps(c claims) {
	if c.roles.Timed() || f.OneStep || len(c.names) < 3 {
		return
	}
	column := slices.IndexFunc(c.names, NamesSteps)
	if column < 0 || slices.ContainsFunc(c.names[column+1:], NamesSteps) {
		return
	}
	// Timestamps under an unknown name may be the real time.
	for other, role := range c.roles {
		if role == "" && other != column && f.profile(other).timestamps() {
			return
		}
	}
	// Without times, a file of communities has each node once, and its layer is a mere attribute.
	if f.Communities && c.roles.Has(Node) && f.profile(c.roles.Of(Node)).unique() {
		return
	}
	isBlank := func(code int32) bool { return code == cells.Empty || code == cells.Missing }
	if !slices.ContainsFunc(f.table.Columns[column].Codes, isBlank) {
		c.claim(column, Time)
	}
}

// otherDateWords are parts of the names of dates that do not say when an edge happens.
var otherDateWords = strings.Fields("birth born dob death died expir due deadline")

// claimOnlyDates takes the only column of dates, such as "Sent", for the time of edges that have no other.
func (f *finder) claimOnlyDates(roles Roles) {
	if roles.Timed() || f.Communities || f.OneStep || f.Names != nil {
		return
	}
	candidates := slices.DeleteFunc(f.freeColumns(roles), func(column int) bool { return !f.profile(column).timestamps() })
	if len(candidates) != 1 || !f.profile(candidates[0]).dates {
		return
	}
	column := candidates[0]
	name := Fold(f.table.Header[column])
	isOtherDate := slices.ContainsFunc(otherDateWords, func(word string) bool { return strings.Contains(name, word) })
	hasBlanks := slices.Contains(f.table.Columns[column].Codes, cells.Empty)
	if !isOtherDate && !hasBlanks && !canMean(name, End) {
		roles[column] = Time
	}
}
