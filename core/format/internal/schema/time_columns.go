package schema

import (
	"math"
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
	episode chapter timepoint congress legislature`)

// NamesSteps reports whether a header says that its cells are the names of steps.
func NamesSteps(header string) bool { return slices.Contains(stepWords, Fold(header)) }

// What a time can earn. No time earns 0, and so does a column of numbers that may be one.
const (
	scoreSplitTime  = 16 // a date and a time of day, or a year and a month
	scoreStep       = 14
	scoreStart      = 12
	scoreTime       = 10
	scoreWeakTime   = 8 // a name with other meanings too, such as year or round
	scoreSpells     = 6
	scoreNamedSteps = 4 // words such as "final" under a weak name
	scoreDates      = 5 // dates under any name, or years under a name such as "Publication Year"
	scoreLayers     = 3 // layers, seasons and the like
	scoreConstant   = 2 // one value in all rows, under a weak name
)

// chooseTime returns the ways to give times to the rows of an assignment.
func (f *finder) chooseTime(a assignment) (all []assignment) {
	if f.settled.Timed() { // A table has one time, so the caller's choice rules out the other kinds.
		return f.chooseEnd(a)
	}
	starts := f.named(a.roles, Start)
	if split, found := f.splitTime(a, starts != nil); found {
		return f.chooseEnd(split)
	}
	add := func(column int, role Role, score int) { all = append(all, f.chooseEnd(a.with(column, role, score))...) }
	scores := map[Role]int{Step: scoreStep, Start: scoreStart, Time: scoreTime, Spells: scoreSpells}
	for _, role := range []Role{Step, Start, Time, Spells} {
		for _, column := range f.named(a.roles, role) {
			switch c := &f.table.Columns[column]; {
			case !isWeak(f.table.Header[column], role):
				add(column, role, scores[role])
			case isConstant(c):
				add(column, role, scoreConstant)
			case c.Texts() > 0 && f.profile(column).words:
				add(column, role, scoreNamedSteps)
			default:
				add(column, role, scoreWeakTime)
			}
		}
	}
	if slices.ContainsFunc(all, func(named assignment) bool { return named.score-a.score > scoreNamedSteps }) {
		return all
	}
	return append(append(all, f.unnamedTimes(a)...), a)
}

// unnamedTimes returns the times that a table may have though no header is a word for one.
func (f *finder) unnamedTimes(a assignment) (all []assignment) {
	header, unknown := f.table.Header, 0
	for _, column := range a.roles.unused() {
		name, c := header[column], &f.table.Columns[column]
		if isBookkeeping(name) || canMean(name, Time, Weight) && !holdsListsOfTimes(c) || f.OneStep && !f.mayGuess() {
			continue
		}
		layerOfTarget := slices.IndexFunc(header, func(other string) bool { return paired(name, other) })
		switch {
		case mentions(name, layerWords) && layerOfTarget >= 0 && a.roles[layerOfTarget] == "" && !f.Communities:
			all = append(all, a.with(column, Time, scoreSpells).with(layerOfTarget, TargetLayer, 0))
		case NamesSteps(name) && f.mayBeLayers(a.roles, column):
			all = append(all, a.with(column, Time, scoreLayers-scoreIf(isConstant(c), 1)))
		case !f.mayGuess():
		case holdsListsOfTimes(c):
			// Lists of numbers may be anything, so only their name makes them times unasked.
			named := mentions(name, timeWords) || mentions(name, []string{"history"}) ||
				slices.ContainsFunc(cells.SplitTimes(string(c.Bytes(^0))), cells.IsDate)
			all = append(all, a.with(column, Spells, scoreIf(named, scoreDates)))
		case f.scoreUnnamedTime(column) > 0 && !f.Communities && !f.OneStep:
			all = append(all, a.with(column, Time, f.scoreUnnamedTime(column)))
		case unknown < mostUnknownRole && f.mayBeTimes(a.roles, column):
			unknown++
			all = append(all, a.with(column, Time, 0))
		}
	}
	return all
}

// scoreUnnamedTime judges a column by its cells, and by the words in its name.
func (f *finder) scoreUnnamedTime(column int) int {
	name, p := f.table.Header[column], f.profile(column)
	isOtherDate := slices.ContainsFunc(otherDateWords, func(word string) bool {
		return strings.Contains(Fold(name), word)
	})
	compact := p.numeric() && !math.IsNaN(clock.CompactDate(p.least)+clock.CompactDate(p.greatest))
	switch {
	case isOtherDate || p.blanks > 0 || canMean(name, End):
		return 0
	case p.dates, mentions(name, timeWords) && (p.surelyTimes() || compact):
		return scoreDates
	}
	return scoreIf(p.surelyTimes(), scoreLikely)
}

// mayBeTimes reports dates, or numbers in a table that lacks a weight or that repeats its pairs.
func (f *finder) mayBeTimes(roles Roles, column int) bool {
	p := f.profile(column)
	switch {
	case p.timestamps():
		return true
	case !p.numeric() || p.blanks > 0 || f.isCoordinate(column) || f.hasCounterpart(column) ||
		p.rows() > 2 && p.least == p.greatest || roles.Has(Members, Gathering):
		return false
	case !f.Communities && f.named(roles, Weight) == nil:
		return len(roles) <= 4 || p.whole && !mentions(f.table.Header[column], amountWords)
	case !p.whole || p.least == p.greatest || p.distinct() == p.rows() && p.rows() > 2:
		return false // A new number in every row is an id.
	}
	return distinctPairs(f.profile(roles.Of(Source, Node)), f.profile(roles.Of(Target, Node))) < p.rows()
}

// mayBeLayers reports whether a column of layers, seasons or the like can divide a file into steps.
func (f *finder) mayBeLayers(roles Roles, column int) bool {
	// Without times, a file of communities has each node once, and its layer is a mere attribute.
	isAttribute := f.Communities && roles.Has(Node) && f.profile(roles.Of(Node)).unique()
	hasRival := func(other int) bool {
		return other != column && (NamesSteps(f.table.Header[other]) || f.profile(other).timestamps())
	}
	if !f.mayGuess() && slices.ContainsFunc(roles.unused(), hasRival) {
		return false
	}
	return !f.OneStep && !isAttribute && f.profile(column).blanks == 0
}

// chooseEnd returns the ways to end the rows of an assignment that has its time.
func (f *finder) chooseEnd(a assignment) (all []assignment) {
	if !a.roles.Has(Start, Time, Step) || a.roles.Has(End, Duration) {
		return []assignment{a}
	}
	for _, column := range f.named(a.roles, End) {
		all = append(all, a.with(column, End, 0))
	}
	if all != nil || !a.roles.Has(Start) { // Beside a mere time, a duration is more likely a measure of the contact.
		return append(all, a)[:max(len(all), 1)]
	}
	if columns := f.named(a.roles, Duration); columns != nil {
		return []assignment{a.with(columns[0], Duration, 0)}
	}
	for _, column := range a.roles.unused() {
		if f.Names == nil && !isBookkeeping(f.table.Header[column]) && !canMean(f.table.Header[column], Weight) &&
			isStartAndEnd(f.profile(a.roles.Of(Start)), f.profile(column)) {
			all = append(all, a.with(column, End, 0))
		}
	}
	return append(all, a)
}

// splitTime gives roles to a time that is spread over several columns: a date and a time of day,
// or a year, a month and a day. A column named for a start rules out every other kind of time.
func (f *finder) splitTime(a assignment, hasStart bool) (_ assignment, found bool) {
	names := slices.Clone(f.table.Header)
	for column, role := range a.roles {
		if role != "" {
			names[column] = ""
		}
	}
	dateAndTimeOfDay := func(dateRole, timeOfDayRole Role) bool {
		date, timeOfDay := f.columnWithForm(names, dateRole, clock.DayOnly),
			f.columnWithForm(names, dateRole, clock.TimeOfDay)
		if date >= 0 && timeOfDay >= 0 {
			a = a.with(date, dateRole, 0).with(timeOfDay, timeOfDayRole, 0)
		}
		return date >= 0 && timeOfDay >= 0
	}
	a.score += scoreSplitTime
	switch {
	case Named(names, Step) != nil:
		return a, false
	case hasStart && dateAndTimeOfDay(Start, TimeOfDay), !hasStart && dateAndTimeOfDay(Time, TimeOfDay):
		dateAndTimeOfDay(End, EndTimeOfDay)
		return a, true
	case hasStart:
		return a, false
	}
	return f.dateParts(a, names)
}

// dateParts takes a year, a month and as many of the smaller parts as follow without a gap.
func (f *finder) dateParts(a assignment, names []string) (_ assignment, found bool) {
	const minYear = 100 // Smaller numbers count the years of a study, or lack their century.
	year := Lookup(names, "year")
	if year < 0 || Lookup(names, "month") < 0 || !f.profile(year).numeric() || f.profile(year).least < minYear {
		return a, false
	}
	// Beside a column that has the whole time, the year and the month only repeat it.
	timeOfDay := f.columnWithForm(names, Time, clock.TimeOfDay)
	if timeOfDay < 0 && !slices.Contains(Named(names, Time), year) {
		return a, false
	}
	a = a.with(year, Time, 0)
	for i, name := range []string{"month", "day", "hour", "minute", "second"} {
		if name == "hour" && timeOfDay >= 0 {
			return a.with(timeOfDay, TimeOfDay, 0), true
		}
		column := Lookup(names, name)
		if column < 0 || name != "month" && !f.profile(column).numeric() { // Only a month may be a word.
			break
		}
		a = a.with(column, DateParts[i], 0)
	}
	return a, true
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
