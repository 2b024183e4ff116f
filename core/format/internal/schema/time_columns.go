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
var stepWords = strings.Fields("layer layerid layername season semester term quarter phase stage session episode chapter timepoint")

// NamesSteps reports whether a header says that its cells are the names of steps.
func NamesSteps(header string) bool { return slices.Contains(stepWords, Fold(header)) }

// claimSplitTimes gives roles to a time that is spread over several columns: a date
// and a time of day, or a year, a month and a day. It blanks the names that it takes.
func (f *finder) claimSplitTimes(roles Roles, names []string) {
	if len(Named(names, Step)) > 0 {
		return
	}
	claim := func(column int, role Role) { roles[column], names[column] = role, "" }
	claimPair := func(role, second Role) bool {
		date, hour := f.withForm(names, role, clock.DayOnly), f.withForm(names, role, clock.TimeOfDay)
		if date >= 0 && hour >= 0 {
			claim(date, role)
			claim(hour, second)
		}
		return date >= 0 && hour >= 0
	}
	if claimPair(Start, TimeOfDay) || len(Named(names, Start)) == 0 && claimPair(Time, TimeOfDay) {
		claimPair(End, EndTimeOfDay)
		return
	}
	year, hour := Lookup(names, "year"), f.withForm(names, Time, clock.TimeOfDay)
	if year < 0 || Lookup(names, "month") < 0 || len(Named(names, Start)) > 0 || !f.profile(year).numeric() || f.profile(year).least < 100 {
		return
	}
	// Beside a column that has the whole time, the year and the month only repeat it.
	if best := Named(names, Time); hour < 0 && !slices.Contains(best, year) {
		return
	}
	claim(year, Time)
	for i, name := range []string{"month", "day", "hour", "minute", "second"} {
		column := Lookup(names, name)
		if name == "hour" && hour >= 0 {
			claim(hour, TimeOfDay)
			return
		}
		if column < 0 || name != "month" && !f.profile(column).numeric() {
			return
		}
		claim(column, DateParts[i])
	}
}

// withForm returns the only column that is named for a role and holds dates of one form, or -1.
func (f *finder) withForm(names []string, role Role, form clock.Form) int {
	found := -1
	for column, name := range names {
		named := slices.ContainsFunc(meaningsOf(name), func(m meaning) bool { return m.role == role })
		named = named || role == Time && Fold(name) == "timeofday"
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

// claimNamedSteps takes a column of layers, seasons or the like for the time of a
// file that has no other.
func (f *finder) claimNamedSteps(roles Roles, names []string) {
	if roles.Timed() || f.OneStep || len(names) < 3 {
		return
	}
	column := slices.IndexFunc(names, NamesSteps)
	if column < 0 || slices.ContainsFunc(names[column+1:], NamesSteps) {
		return
	}
	for other, role := range roles {
		if role == "" && other != column && f.profile(other).stamps() {
			return
		}
	}
	// Without times, a file of communities has each node once, and its layer is a mere attribute.
	if node := roles.Of(Node); f.Communities && node >= 0 && distinctPairs(f.profile(node), f.profile(node)) == f.table.Rows {
		return
	}
	if !slices.ContainsFunc(f.table.Columns[column].Codes, func(code int32) bool { return code <= cells.Missing }) {
		roles[column], names[column] = Time, ""
	}
}
