package schema

import "slices"

// guessGraph returns the candidates for a list of edges, given the profiles of two or more columns.
// With hasSigns, the table also has a column of + and -, which says when edges come and go.
func (f *finder) guessGraph(p []*profile, hasSigns bool) []Roles {
	if len(p) == 2 {
		return []Roles{{Source, Target}}
	}
	// Row numbers before the two ends may be an index, or a time with one edge a step.
	if p[0].numbersRows() && overlap(p[1], p[2]) > overlap(p[0], p[1]) {
		rest := Roles{Time, Weight}[:min(len(p)-3, 2)]
		return []Roles{append(Roles{"", Source, Target}, rest...), {Time, Source, Target}}
	}
	// One file of a series needs no time, so only timestamps are taken for one.
	mayHaveTime := !f.OneStep || p[0].timestamps()
	if mayHaveTime && isTimeThenNodes(p[0], p[1], p[2]) {
		return guessAfterTimeAndNodes(p)
	}

	// From here on the nodes come first. Words at the end of a row are labels, which are not used.
	for len(p) > 2 && p[len(p)-1].words {
		p = p[:len(p)-1]
	}
	switch {
	case len(p) == 2:
		return []Roles{{Source, Target}}
	case len(p) == 3:
		return f.guessThreeColumns(p[0], p[1], p[2], hasSigns)
	case len(p) == 4:
		return guessFourColumns(p[0], p[1], p[2], p[3])
	case len(p) == 5 && isStartAndEnd(p[2], p[3]):
		return []Roles{{Source, Target, Start, End, Weight}}
	}
	return []Roles{{Source, Target, Time}, {Source, Target, Weight, Time}, {Time, Source, Target}}
}

// guessAfterTimeAndNodes decides whether a weight follows a time and two nodes.
func guessAfterTimeAndNodes(p []*profile) []Roles {
	unweighted := Roles{Time, Source, Target}
	weighted := Roles{Time, Source, Target, Weight}
	rest := p[3:]
	switch {
	case len(rest) == 1 && rest[0].numeric() && !rest[0].timestamps():
		return []Roles{weighted}
	case len(rest) == 2 && hasClassColumns(p), !slices.ContainsFunc(rest, (*profile).numeric):
		return []Roles{unweighted}
	}
	return []Roles{unweighted, weighted}
}

// guessThreeColumns decides whether the column after the nodes u and v is a time or a weight.
func (f *finder) guessThreeColumns(u, v, third *profile, hasSigns bool) []Roles {
	timed := Roles{Source, Target, Time}
	weighted := Roles{Source, Target, Weight}
	switch {
	case third.dates, third.timestamps() && !v.timestamps(), hasSigns:
		return []Roles{timed}
	case f.OneStep, third.blank, third.allOnes() && !f.Windowed:
		return []Roles{weighted}
	case third.years() && !v.years():
		return []Roles{timed}
	case nodesMayComeSecond(u, v, third), mayBeStepThenNodes(u, v, third):
		return []Roles{weighted, timed, {Time, Source, Target}}
	case third.countsFromZero(), f.Windowed, hasScaledTimes(u, v, third):
		return []Roles{timed}
	}
	return []Roles{weighted, timed}
}

// nodesMayComeSecond reports whether the second column shares more values with the third than with
// the first. It is for files that may begin with a time or an id, and not with a node.
func nodesMayComeSecond(first, second, third *profile) bool {
	return first.numeric() && overlap(first, second) < overlap(second, third)
}

// mayBeStepThenNodes is for small files of "step source target", whose steps and nodes are all low numbers,
// so that overlaps say nothing. The first column counts a few steps from 0, and the third could be
// the target of the second: it has many values, of a like size, and never makes a self-loop.
func mayBeStepThenNodes(first, second, third *profile) bool {
	const (
		stepsLimit = 100 // With so many values, the first column is taken for nodes.
		minTargets = 8   // With fewer values, the third column is not taken for nodes.
		maxIDRatio = 2   // The greatest target is at most this many times the greatest source.
	)
	if !first.countsFromZero() || first.distinct() >= stepsLimit {
		return false
	}
	likeSize := third.greatest <= maxIDRatio*second.greatest
	return likeSize && third.distinct() >= minTargets && !equalInSomeRow(second, third)
}

// hasScaledTimes is for the benchmarks of temporal graph clustering, which scale their times to the range
// from 0 to 1. Weights do not start at 0, and a list of weighted edges would have each pair of nodes once.
func hasScaledTimes(u, v, third *profile) bool {
	// Pairs count as repeated if the distinct ones are fewer than this share of the rows.
	const maxDistinctShare = 0.9
	inUnitRange := third.numeric() && third.least == 0 && third.greatest <= 1
	return inUnitRange && float64(distinctPairs(u, v)) < maxDistinctShare*float64(third.rows())
}

// guessFourColumns decides what the two columns after the nodes u and v are.
func guessFourColumns(u, v, third, fourth *profile) []Roles {
	weightThenTime := Roles{Source, Target, Weight, Time}
	timeThenWeight := Roles{Source, Target, Time, Weight}
	interval := Roles{Source, Target, Start, End}
	undecided := []Roles{weightThenTime, timeThenWeight, interval, {Time, Source, Target, Weight}}
	switch {
	case third.words:
		return []Roles{{Source, Target, "", Time}, {Source, Target, "", Weight}}
	case nodesClearlyComeSecond(u, v, third):
		return []Roles{{"", Source, Target, Time}, weightThenTime}
	case isStartAndEnd(third, fourth):
		return []Roles{interval}
	case fourth.surelyTimes() && !third.surelyTimes():
		return []Roles{weightThenTime}
	case third.surelyTimes() && !fourth.surelyTimes():
		return []Roles{timeThenWeight}
	case nodesMayComeSecond(u, v, third):
		return undecided
	case fourth.countsFromZero() && !third.countsFromZero():
		return []Roles{weightThenTime}
	case third.allOnes() && !fourth.allOnes() && fourth.least <= 1: // Unit weights, then steps from the first.
		return []Roles{weightThenTime}
	case third.countsFromZero() && fourth.allOnes():
		return []Roles{timeThenWeight}
	}
	return undecided
}

// nodesClearlyComeSecond is for files that begin with the id of an edge: the second and third
// columns hold one set of nodes, which the first does not share.
func nodesClearlyComeSecond(first, second, third *profile) bool {
	needed := max(highOverlap, clearMargin*overlap(first, second))
	return overlap(second, third) > needed && third.distinct() >= minNodesForOverlap
}
