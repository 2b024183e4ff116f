package schema

import (
	"cmp"
	"slices"
)

// These are the readings of a table whose rows are not pairs. None is taken unasked.

// furtherEnds returns the unused columns that name other nodes of the same kind as the ends do,
// such as the copies of an e-mail. The winner of a game only repeats an end, and is not among them.
func (f *finder) furtherEnds(roles Roles) (columns []int) {
	header, source, target := f.table.Header, roles.Of(Source), roles.Of(Target)
	for _, column := range roles.unused() {
		if f.spokenFor(column) || len(columns) == mostCompared {
			continue
		}
		alike := numberedAlike(header[column], header[target]) || slices.Contains(copyWords, Fold(header[column]))
		choosesNumbers := column < source && numberedAlike(header[source], header[target]) &&
			!canMean(header[source], Source)
		if !alike && !choosesNumbers && f.table.Columns[column].Texts() == 0 {
			continue // A count often equals some node's number by chance.
		}
		p, u, v := f.profile(column), f.profile(source), f.profile(target)
		names := p.words && max(contained(p, u), contained(p, v), contained(v, p)) >= highOverlap
		ids := p.numeric() && p.whole && choosesNumbers && min(contained(u, p), contained(v, p)) > highOverlap
		repeats := 10*(equalRows(p, u)+equalRows(p, v)) > p.rows()-p.blanks
		if alike && !p.blank || (names || ids) && !repeats {
			columns = append(columns, column)
		}
	}
	return columns
}

// choices returns the readings of a table in which more columns than a pair name nodes: a survey
// with a column for each choice, or games with a column for each player. As a list of pairs it
// would link the choices to each other, or lose all but one.
func (f *finder) choices(given, pair assignment) []assignment {
	header, source, target := f.table.Header, pair.roles.Of(Source), pair.roles.Of(Target)
	columns := slices.Concat([]int{source, target}, f.furtherEnds(pair.roles))
	family := slices.DeleteFunc(slices.Clone(columns), func(column int) bool {
		return !numberedAlike(header[column], header[target])
	})
	respondent := slices.Min(columns)
	if !slices.Contains(family, source) {
		respondent = source
	} else if at := slices.IndexFunc(header, namesRespondent); at >= 0 {
		respondent = at
	}
	inSurvey := len(family) > 1 && !slices.Contains(family, respondent)
	if !inSurvey && len(family) < 3 && (len(columns) == 2 || pair.score >= scorePaired) {
		return nil
	}
	if len(family) > 1 {
		columns = family
	}
	given.score, given.unsure = scoreChoices, true
	targets, members := given.with(respondent, Source, 0), given.with(respondent, Members, scoreIf(inSurvey, -1))
	for _, column := range columns {
		members = members.with(column, Members, 0)
		if column != respondent {
			targets = targets.with(column, Target, 0)
		}
	}
	switch {
	case given.roles.Has(Source):
		return []assignment{targets}
	case len(family) > 2 && !inSurvey:
		return []assignment{members, targets}
	}
	return []assignment{targets, members}
}

// memberLists returns a reading for each column that lists several nodes in a cell.
func (f *finder) memberLists(given assignment) (all []assignment) {
	for _, column := range given.roles.unused() {
		if f.table.Columns[column].Texts() == 0 || f.spokenFor(column) || !f.profile(column).words {
			continue
		}
		named := mentions(f.table.Header[column], memberWords)
		separator, sure := listSeparator(&f.table.Columns[column], nil, named)
		if !sure || f.Split != "" && !named {
			continue
		}
		// Beside Authors, a bibliography has columns such as Author Keywords.
		exact := canMean(f.table.Header[column], Members)
		a := given.with(column, Members, scoreIf(named, scoreMembers)+scoreIf(exact, clearLead))
		for _, other := range a.roles.unused() { // A bill's sponsor belongs with its cosponsors.
			if mentions(f.table.Header[other], memberWords) &&
				isAmongLists(&f.table.Columns[other], &f.table.Columns[column], separator) {
				a = a.with(other, Members, 0)
			}
		}
		a.split, a.unsure = cmp.Or(f.Split, separator), f.Split == ""
		all = append(all, a)
	}
	return all
}

// asGatherings returns the roles under which the people of a table of people and things are linked
// by the things that they share, or nil if it is no such table. Votes also need their side.
func (f *finder) asGatherings(roles Roles) Roles {
	const mostSides = 10
	person, thing := roles.Of(Source), roles.Of(Target)
	if f.Communities || person < 0 || len(roles.All(Target)) != 1 || f.table.Header == nil {
		return nil
	}
	header := f.table.Header
	if !personAndThing(header[person], header[thing]) || paired(header[person], header[thing]) {
		return nil
	}
	if !mentions(header[thing], thingWords) || !mentions(header[person], personWords) {
		person, thing = thing, person
	}
	if !f.profile(thing).repeats() {
		return nil
	}
	gathered := roles.with(person, Source).with(thing, Gathering)
	if weight := roles.Of(Weight); weight >= 0 {
		gathered[weight] = ""
	}
	for _, column := range roles.unused() {
		if mentions(header[column], sideWords) && f.profile(column).distinct() <= mostSides {
			return gathered.with(column, Gathering)
		}
	}
	return gathered
}
