package schema

import (
	"slices"
	"strings"
)

// fromValues finds the roles in a table without a telling header.
func (f *finder) fromValues() (Roles, error) {
	roles := make(Roles, len(f.profiles))
	if f.Usual != nil {
		copy(roles, f.Usual)
		return roles, nil
	}
	var columns []int
	var used []*profile
	for i := range roles {
		switch p := f.profile(i); {
		case p.signs && !f.Communities && !roles.Has(Sign):
			roles[i] = Sign
		case !p.blank || len(roles) <= 3 && i > 0:
			columns, used = append(columns, i), append(used, p)
		}
	}
	if len(used) < 2 {
		return nil, f.table.Unsettled("found %d column, and at least two are needed; if another mark separates the cells, pass separator=", len(used))
	}
	guess := f.guessGraph
	if f.Communities {
		guess = f.guessCommunities
	}
	candidates := guess(used, roles.Has(Sign))
	var arguments []string
	for _, candidate := range candidates {
		for i, column := range columns {
			if roles[column] = ""; i < len(candidate) {
				roles[column] = candidate[i]
			}
		}
		if len(candidates) > 1 && f.possible(roles) {
			arguments = append(arguments, roles.Argument())
		}
	}
	switch {
	case len(candidates) == 1:
		return roles, nil
	case len(candidates) == 0:
		return nil, f.table.Unsettled(`this looks like a list of edges, with no communities in it; if it has them, pass their roles, as in columns=["time", "node", "community"]`)
	case len(arguments) == 0:
		return nil, f.table.Unsettled("the file does not say what its %d columns are; list their roles in file order with columns=", len(roles))
	case len(used) == 3 && !f.Communities && candidates[0].Has(Weight):
		return nil, f.table.Unsettled("is column %d a weight or a time? Pass %s", columns[2]+1, strings.Join(arguments, " or "))
	case f.Communities:
		arguments = append(arguments, `format="comm" (one community a line)`, `format="memberships" (a node, then its communities)`)
	}
	return nil, f.table.Unsettled("the file does not say what its columns are; pass their roles, such as %s", strings.Join(arguments, " or "))
}

// timeFirst reports whether the first three columns can only be a time and two nodes.
func timeFirst(t, u, v *profile) bool {
	switch {
	case t.words || t.blank || u.dates || v.dates:
		return false
	case t.dates || u.words && v.words:
		return true
	}
	ends, others := overlap(u, v), max(overlap(t, u), overlap(t, v))
	if t.stamps() && !u.stamps() && !v.stamps() {
		return ends >= others
	}
	if ends <= 2*others || !u.numeric() || !v.numeric() {
		return false
	}
	outside, least, most := 0, min(u.least, v.least), max(u.most, v.most)
	for row := range t.column.Codes {
		if t.value(row) < least || t.value(row) > most {
			outside++
		}
	}
	return 2*outside > len(t.column.Codes) || ends >= 0.5 && u.distinct() >= 10
}

// guessGraph returns the layouts that the values allow.
func (f *finder) guessGraph(p []*profile, signed bool) []Roles {
	if len(p) == 2 {
		return []Roles{{Source, Target}}
	}
	if p[0].countsRows() && overlap(p[1], p[2]) > overlap(p[0], p[1]) {
		rest := []Role{Time, Weight}[:min(len(p)-3, 2)]
		return []Roles{append(Roles{"", Source, Target}, rest...), {Time, Source, Target}}
	}
	// In a series of files only a sure time stamp is anything but a weight.
	if (!f.OneStep || p[0].stamps()) && timeFirst(p[0], p[1], p[2]) {
		switch rest := p[3:]; {
		case len(rest) == 1 && rest[0].numeric() && !rest[0].stamps():
			return []Roles{{Time, Source, Target, Weight}}
		case len(rest) == 2 && classes(p) || !slices.ContainsFunc(rest, (*profile).numeric):
			return []Roles{{Time, Source, Target}}
		}
		return []Roles{{Time, Source, Target}, {Time, Source, Target, Weight}}
	}
	for len(p) > 2 && p[len(p)-1].words {
		p = p[:len(p)-1]
	}
	switch len(p) {
	case 2:
		return []Roles{{Source, Target}}
	case 3:
		return f.guessThird(p[0], p[1], p[2], signed)
	case 4:
		return f.guessTwoMore(p)
	}
	if len(p) == 5 && intervals(p[2], p[3]) {
		return []Roles{{Source, Target, Start, End, Weight}}
	}
	return []Roles{{Source, Target, Time}, {Source, Target, Weight, Time}, {Time, Source, Target}}
}

// classes reports the two class columns of SocioPatterns, which follow from the nodes.
func classes(p []*profile) bool {
	return p[3].words && p[4].words ||
		overlap(p[3], p[4]) > 0 && distinctPairs(p[1], p[3]) == distinctPairs(p[1], p[1]) && distinctPairs(p[2], p[4]) == distinctPairs(p[2], p[2])
}

func (f *finder) guessThird(u, v, x *profile, signed bool) []Roles {
	timed, weighted := Roles{Source, Target, Time}, Roles{Source, Target, Weight}
	switch {
	case x.dates || x.stamps() && !v.stamps() || signed:
		return []Roles{timed}
	case f.OneStep || x.blank || x.ones() && !f.Windowed:
		return []Roles{weighted}
	case x.years() && !v.years():
		return []Roles{timed}
	case u.numeric() && overlap(u, v) < overlap(v, x) || u.fromZero() && x.most <= 2*v.most && x.distinct() >= 8 && u.distinct() < 100 && !meet(v, x):
		return []Roles{weighted, timed, {Time, Source, Target}}
	case x.fromZero() || f.Windowed || scaledTimes(u, v, x):
		return []Roles{timed}
	}
	return []Roles{weighted, timed}
}

// scaledTimes reports fractions that start at 0, which no weight is, beside pairs that come again and
// again. Benchmarks of temporal graph clustering scale their times to the range from 0 to 1.
func scaledTimes(u, v, x *profile) bool {
	const mostDistinct = 0.9 // of the rows; a list of weighted edges has each pair once
	return x.numeric() && x.least == 0 && x.most <= 1 && float64(distinctPairs(u, v)) < mostDistinct*float64(len(x.column.Codes))
}

func (f *finder) guessTwoMore(p []*profile) []Roles {
	x, y := p[2], p[3]
	weightFirst, timeFirst, lasting := Roles{Source, Target, Weight, Time}, Roles{Source, Target, Time, Weight}, Roles{Source, Target, Start, End}
	sure := func(p *profile) bool { return p.stamps() || p.years() }
	switch {
	case x.words:
		return []Roles{{Source, Target, "", Time}, {Source, Target, "", Weight}}
	case overlap(p[1], x) > max(0.5, 2*overlap(p[0], p[1])) && x.distinct() >= 10:
		return []Roles{{"", Source, Target, Time}, weightFirst}
	case intervals(x, y):
		return []Roles{lasting}
	case sure(y) && !sure(x):
		return []Roles{weightFirst}
	case sure(x) && !sure(y):
		return []Roles{timeFirst}
	case p[0].numeric() && overlap(p[0], p[1]) < overlap(p[1], x):
	case !x.fromZero() && y.fromZero() || x.ones() && y.least <= 1 && !y.ones():
		return []Roles{weightFirst}
	case x.fromZero() && y.ones():
		return []Roles{timeFirst}
	}
	return []Roles{weightFirst, timeFirst, lasting, {Time, Source, Target, Weight}}
}

// guessCommunities returns the layouts that the values allow, and none for a plain edge list.
func (f *finder) guessCommunities(p []*profile, _ bool) []Roles {
	fixed, timed, lasting := Roles{Node, Community}, Roles{Time, Node, Community}, Roles{Node, Community, Start, End}
	answer := f.Aligned && f.table.Separator == ',' // our own layouts, as another program writes them
	switch {
	case len(p) == 2:
		return []Roles{fixed}
	case len(p) == 5 && timeFirst(p[0], p[1], p[2]) && classes(p):
		return []Roles{{Time, Source, Target, SourceCommunity, TargetCommunity}}
	case len(p) == 4 && (intervals(p[2], p[3]) || answer && p[2].numeric() && p[3].numeric()):
		return []Roles{lasting}
	case len(p) > 3:
		return []Roles{fixed, timed, lasting}
	case p[2].stamps() && !p[0].stamps():
		return []Roles{{Node, Community, Time}, {Node, Time, Community}}
	case p[0].words:
	case answer && (p[0].fromZero() || p[0].distinct() < f.table.Rows):
		return []Roles{timed}
	case p[1].numeric() && p[2].numeric() && p[2].least > 100 && overlap(p[1], p[2]) >= 0.5:
		return nil
	case !p[1].words && timeSecond(p[0], p[1], p[2]):
		return []Roles{{Node, Time, Community}, timed}
	case p[0].dates || (p[0].distinct() < f.table.Rows || f.table.Rows == 1) && distinctPairs(p[0], p[1]) >= distinctPairs(p[0], p[2]):
		return []Roles{timed}
	}
	return []Roles{timed, fixed, {Node, Community, Time}}
}

// timeSecond reports columns that look more like a node and a time than the reverse:
// the first has more values, each with fewer labels.
func timeSecond(a, b, label *profile) bool {
	if a.stamps() || b.stamps() {
		return !a.stamps()
	}
	return a.distinct() > b.distinct() && distinctPairs(a, label)*b.distinct() < distinctPairs(b, label)*a.distinct()
}
