package schema

import "slices"

// freeColumns returns the columns that could be ends, though their names do not say so.
// In a table of two columns both are needed, whatever they hold.
func (f *finder) freeColumns(roles Roles, named []int) (free []int) {
	for _, column := range roles.unused() {
		switch {
		case slices.Contains(named, column) || len(free) == mostCompared:
		case len(roles) == 2 && !f.hasCoordinates() && !canMean(f.table.Header[column], Time):
			free = append(free, column)
		case !isBookkeeping(f.table.Header[column]) && !f.spokenFor(column) && (f.Communities || f.mayHoldNodes(column)):
			free = append(free, column)
		}
	}
	return free
}

// spokenFor reports a column whose name gives it a role other than an end.
func (f *finder) spokenFor(column int) bool {
	name := f.table.Header[column]
	roles := Roles{Time, Step, Start, Spells, End, Duration}
	if !f.Communities {
		roles = append(roles, Weight, Sign)
	}
	fits := func(role Role) bool { return canMean(name, role) && f.cellsSuit(column, role) }
	return slices.ContainsFunc(roles, fits) || len(f.profiles) > 2 && (NamesSteps(name) || mentions(name, layerWords)) ||
		slices.Contains(polarityNames, Fold(name))
}

// mayHoldNodes rules out dates, measurements, columns that are mostly empty, and constants.
func (f *finder) mayHoldNodes(column int) bool {
	p := f.profile(column)
	measured := p.numeric() && (f.isCoordinate(column) || !p.whole && len(f.profiles) > 3 && !f.hasCounterpart(column))
	mostlyEmpty := 10*p.blanks > 9*p.rows() && !p.words
	// A country's own statistics of trade have one reporter.
	return !p.dates && !measured && !mostlyEmpty && (!f.isFixed(column) || f.hasCounterpart(column))
}

// isFixed reports a column of a wide table that says the same of many rows, such as the name of a database.
func (f *finder) isFixed(column int) bool {
	return f.table.Rows >= minRowsForPattern && len(f.profiles) > 4 && isConstant(&f.table.Columns[column])
}

// isCoordinate reports a column of numbers that is named for an axis. Whole numbers under x and y
// may as well be nodes, unless another column says whose position they are.
func (f *finder) isCoordinate(column int) bool {
	name := f.table.Header[column]
	isAxis := slices.Contains([]string{"x", "y", "z"}, Fold(name))
	if !isAxis && !mentions(name, coordinateWords) || !f.profile(column).numeric() {
		return false
	}
	namesOwner := func(other string) bool { return canMean(other, Node) || mentions(other, personWords) }
	return !isAxis || !f.profile(column).whole || slices.ContainsFunc(f.table.Header, namesOwner) && !f.profile(0).unique()
}

func (f *finder) hasCoordinates() bool {
	count := 0
	for column := range f.profiles {
		if f.isCoordinate(column) {
			count++
		}
	}
	return count >= 2
}
