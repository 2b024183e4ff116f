package schema

import "slices"

// What a weight can earn. No weight earns 0.
const (
	scoreWeight     = 4  // a name such as weight or count
	scoreLikely     = 1  // too little to be taken unasked
	scoreUnlikely   = -2 // offered only if something else is asked
	mostUnknownRole = 3  // the columns of unknown meaning that are tried for one role
)

// chooseWeight returns the ways to weigh the links of an assignment.
func (f *finder) chooseWeight(a assignment) []assignment {
	if f.Communities || f.settled.Has(Weight) || a.roles.Has(Gathering) {
		return []assignment{a}
	}
	var all []assignment
	named := f.named(a.roles, Weight)
	for _, column := range named {
		if score, possible := f.scoreNamedWeight(a.roles, column); possible {
			all = append(all, a.with(column, Weight, score))
		}
	}
	if !f.mayGuess() || a.roles.Has(Members) {
		return append(all, a)
	}
	var unknown []assignment
	for _, column := range a.roles.unused() {
		name := f.table.Header[column]
		isAmount := mentions(name, amountWords)
		if slices.Contains(named, column) || isBookkeeping(name) || !isAmount && a.roles.Timed() ||
			!f.mayBeWeights(column) {
			continue
		}
		// Without a time, a column of numbers is probably there to be a time or a weight.
		// With one, it matters only if it says of some rows that they are no links.
		score := scoreIf(isAmount && a.roles.Timed(), scoreLikely)
		if a.roles.Timed() && f.profile(column).least != 0 {
			score = scoreUnlikely
		}
		if isAmount {
			unknown = slices.Insert(unknown, 0, a.with(column, Weight, score))
		} else {
			unknown = append(unknown, a.with(column, Weight, score))
		}
	}
	return slices.Concat(all, unknown[:min(len(unknown), mostUnknownRole)], []assignment{a})
}

// scoreNamedWeight trusts a name that has other meanings too, such as volume, unless the table
// suggests that it describes a node, as the volume of a journal does.
func (f *finder) scoreNamedWeight(roles Roles, column int) (score int, possible bool) {
	header := f.table.Header
	if !isWeak(header[column], Weight) {
		return scoreWeight, true
	}
	inBibliography := Fold(header[column]) == "volume" &&
		slices.ContainsFunc(header, func(name string) bool { return mentions(name, bibliographyWords) })
	if inBibliography || roles.Has(Members) {
		return 0, false
	}
	others := slices.DeleteFunc(roles.unused(), func(other int) bool {
		return other == column || isBookkeeping(header[other]) || !f.profile(other).numeric()
	})
	if len(others) == 0 {
		return scoreWeight, true
	}
	p := f.profile(column)
	if p.blank {
		return 0, false
	}
	describes := func(end int) bool {
		telling := p.rows() >= minRowsForPattern && (f.profile(end).repeats() || mentions(header[end], thingWords))
		return telling && !isConstant(p.column) && determines(f.profile(end), p)
	}
	isAmount := func(other int) bool { return mentions(header[other], amountWords) && f.mayBeWeights(other) }
	hasRival := mentions(header[column], massWords) && slices.ContainsFunc(others, isAmount)
	if hasRival || len(others) > 1 && slices.ContainsFunc(roles.All(Source, Target), describes) {
		return scoreLikely, true
	}
	return scoreWeight, true
}

// mayBeWeights reports a full column of numbers that is about the link, and not about one end.
func (f *finder) mayBeWeights(column int) bool {
	p := f.profile(column)
	return p.numeric() && p.blanks == 0 && !f.isCoordinate(column) && !f.hasCounterpart(column) && !f.isFixed(column)
}
