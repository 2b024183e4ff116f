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
		if more := f.withFurtherTargets(roles); more != nil {
			doubt("names of nodes also stand under "+f.namesOf(f.furtherEnds(roles)), "to link them too", more)
		}
		if gathered := f.asGatherings(roles); gathered != nil && !f.SidesSaid {
			doubt(f.namesOf(roles.All(Source, Target))+" seem to be two kinds of node",
				f.answer(assignment{roles: gathered}).Meaning, gathered)
		}
	}
	for _, column := range roles.unused() {
		switch {
		case !roles.Timed() && !f.settled.Timed() && !f.OneStep && f.scoreUnnamedTime(column) > 0:
			doubt(f.name(column)+" is not read as the time", "if it is", roles.with(column, Time))
			return doubts
		case !roles.Has(Weight, Members, Gathering) && !f.settled.Has(Weight) && f.mayBeAmount(column):
			doubt("each row counts once, whatever its "+f.name(column), "to weigh by it", roles.with(column, Weight))
			f.settled = append(f.settled, Weight)
		}
	}
	return doubts
}

// withFurtherTargets returns the roles with all columns that name further nodes as targets, or nil if none does.
func (f *finder) withFurtherTargets(roles Roles) (more Roles) {
	for _, column := range f.furtherEnds(roles) {
		if more == nil {
			more = slices.Clone(roles)
		}
		more[column] = Target
	}
	return more
}

// mayBeAmount reports numbers that are named for an amount or, in a narrow table, that are often 0,
// as those of pairs which did not meet would be.
func (f *finder) mayBeAmount(column int) bool {
	const narrow, oneIn = 6, 10
	name, c := f.table.Header[column], &f.table.Columns[column]
	named := mentions(name, amountWords) && !mentions(name, bibliographyWords)
	if !named && (len(f.profiles) > narrow || isBookkeeping(name)) || !f.mayBeWeights(column) {
		return false
	}
	p, zeros := f.profile(column), 0
	for row := 0; !named && p.least == 0 && p.greatest > 1 && row < len(c.Codes); row++ {
		zeros += scoreIf(p.value(row) == 0, 1)
	}
	return named || p.rows() >= minRowsForPattern && oneIn*zeros > p.rows()
}

// hasCounterpart reports a column that describes one end, as home_score does beside away_score.
func (f *finder) hasCounterpart(column int) bool {
	name := f.table.Header[column]
	return slices.ContainsFunc(f.table.Header, func(other string) bool {
		return paired(name, other) || paired(other, name)
	})
}
