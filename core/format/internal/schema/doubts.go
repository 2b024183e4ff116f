package schema

import (
	"fmt"
	"slices"

	"github.com/theseus-bench/theseus/core/reading"
)

// doubts returns what speaks against roles that were clear enough to be taken.
func (f *finder) doubts(roles Roles) (doubts []reading.Doubt) {
	header := f.table.Header
	if f.Communities || header == nil || f.Roles != nil || f.Ours {
		return nil
	}
	doubt := func(text, meaning string, other Roles) {
		doubts = append(doubts, reading.Doubt{Text: text, Remedy: fmt.Sprintf("pass %s %s", f.columns(other), meaning)})
	}
	if roles.Has(Source) && roles.Has(Target) && !f.settled.Has(Target) {
		if further := f.furtherEnds(roles); further != nil {
			more := slices.Clone(roles)
			for _, column := range further {
				more[column] = Target
			}
			doubt("names of nodes also stand under "+f.namesOf(further), "to link them too", more)
		}
		if gathered := f.asGatherings(roles); gathered != nil && !f.SidesSaid {
			doubt(f.namesOf(roles.All(Source, Target))+" seem to be two kinds of node",
				f.answer(assignment{roles: gathered}).Meaning, gathered)
		}
	}
	for _, column := range roles.unused() {
		switch name := header[column]; {
		case !roles.Timed() && !f.settled.Timed() && !f.OneStep && f.scoreUnnamedTime(column) > 0:
			doubt(f.name(column)+" is not read as the time", "if it is", roles.with(column, Time))
			return doubts
		case !roles.Has(Weight, Members, Gathering) && !f.settled.Has(Weight) && mentions(name, amountWords) &&
			!mentions(name, bibliographyWords) && f.mayBeWeights(column):
			doubt("each row counts once, whatever its "+f.name(column), "to weigh by it", roles.with(column, Weight))
			f.settled = append(f.settled, Weight)
		}
	}
	return doubts
}

// hasCounterpart reports a column that describes one end, as home_score does beside away_score.
func (f *finder) hasCounterpart(column int) bool {
	name := f.table.Header[column]
	return slices.ContainsFunc(f.table.Header, func(other string) bool { return paired(name, other) || paired(other, name) })
}
