package schema

import (
	"cmp"
	"slices"

	"github.com/theseus-bench/theseus/core/format/internal/delimited"
)

// What the ends of links can earn. Two columns that are both named for ends have no rivals.
const (
	scoreChoices   = 20 // several columns of one respondent's choices, or of the players of one game
	scorePaired    = 12 // two names that differ as from_address and to_address do
	scoreMembers   = 10 // lists in a column with a name such as Authors
	scoreNamed     = 8  // each column with a name such as source
	scoreSameNodes = 3  // the columns share names
	scoreNouns     = 3  // the names are those of people and things, or of a doer beside a named target
	scoreSameIDs   = 2  // they share most numbers, which may be chance
	scoreLeading   = 2  // they are the first that could be ends
	scoreFirstPair = 3  // no paired names come before them
)

// mostCompared bounds the columns that are compared with each other, in a very wide table.
const mostCompared = 60

// requiredRoles returns the two roles that every list of edges, or of memberships, needs.
func requiredRoles(communities bool) (first, second Role) {
	if communities {
		return Node, Community
	}
	return Source, Target
}

// chooseEnds returns the ways to say who is linked, the best first.
func (f *finder) chooseEnds(given assignment) []assignment {
	if given.roles.Has(Members) {
		return []assignment{given}
	}
	if f.Communities && (f.named(given.roles, SourceCommunity) != nil || given.roles.Has(SourceCommunity)) {
		// Communities may also come as a list of edges, with a class for each end.
		for _, role := range []Role{Source, Target, SourceCommunity, TargetCommunity} {
			if columns := f.named(given.roles, role); columns != nil {
				given = given.with(columns[0], role, scoreNamed)
			}
		}
		return []assignment{given}
	}
	pairs := f.namesBeforeCodes(ranked(f.pairs(given)))
	if f.Communities || f.settled.Has(Target, Gathering) {
		return pairs
	}
	var all []assignment
	if len(pairs) > 0 {
		if all = f.choices(given, pairs[0]); all != nil {
			pairs = pairs[:1]
		}
		// Who voted on what says little without how they voted.
		if votes := f.asGatherings(pairs[0].roles); len(votes.All(Gathering)) > 1 && f.Names == nil && !f.SidesSaid {
			all = append(all, assignment{roles: votes, score: scoreChoices, unsure: true})
		}
	}
	if f.Split != NoSplit && !given.roles.Has(Source) && (len(pairs) == 0 || pairs[0].score < scorePaired) {
		lists := f.memberLists(given)
		for i, pair := range pairs {
			if at := slices.IndexFunc(lists, func(a assignment) bool { return a.roles[pair.roles.Of(Target)] == Members }); at >= 0 {
				pairs[i].split = lists[at].split
			}
		}
		all = append(all, lists...)
	}
	return ranked(append(all, pairs...))
}

// namesBeforeCodes puts Reporter and Partner in the place of "Reporter Code" and "Partner Code",
// if they tell the same nodes apart. Ids that lead the table, or are named as from and to, stay.
func (f *finder) namesBeforeCodes(pairs []assignment) []assignment {
	if f.Communities || len(pairs) < 2 || pairs[0].roles.Has(Gathering) {
		return pairs
	}
	u, v := pairs[0].roles.Of(Source), pairs[0].roles.Of(Target)
	if u == 0 || v == u+1 || f.settled.Has(Source, Target) || delimited.Paired(f.table.Header[u], f.table.Header[v]) {
		return pairs
	}
	names := func(code, name int) bool {
		p, q := f.profile(code), f.profile(name)
		return p.numeric() && q.words && determines(p, q) && determines(q, p)
	}
	for i, a := range pairs {
		if a.score >= scorePaired && names(u, a.roles.Of(Source)) && names(v, a.roles.Of(Target)) {
			a.score = max(pairs[0].score, a.score+clearLead)
			return append([]assignment{a}, slices.Delete(pairs, i, i+1)[1:]...)
		}
	}
	return pairs
}

// pairs scores each two columns that could be the ends.
func (f *finder) pairs(given assignment) (all []assignment) {
	first, second := requiredRoles(f.Communities)
	if given.roles.Has(Gathering) {
		second = Gathering
	}
	firsts := append(given.roles.All(first), f.named(given.roles, first)...)
	seconds := append(given.roles.All(second), f.named(given.roles, second)...)
	// TGN and DyGLib write u and i for user and item. Elsewhere either name is a source.
	if header := f.table.Header; !f.Communities && seconds == nil && len(firsts) == 2 && header[firsts[0]] == "u" && header[firsts[1]] == "i" {
		firsts, seconds = firsts[:1], firsts[1:]
	}
	if given.roles.Has(second) {
		seconds = seconds[:1] // one stands for all, which have their role already
	}
	pair := func(u, v, score int) assignment { return given.with(u, first, 0).with(v, second, score) }
	if firsts != nil && seconds != nil {
		for _, u := range firsts {
			for _, v := range seconds {
				score := 2 * scoreNamed
				if len(firsts)+len(seconds) > 2 && !f.Communities {
					score += f.scoreRivalNames(u, v)
				}
				all = append(all, pair(u, v, score))
			}
		}
		return all
	}
	if len(firsts) == 1 && given.roles[firsts[0]] == "" && f.isFixed(firsts[0]) && mentions(f.table.Header[firsts[0]], []string{"source"}) {
		firsts = nil // It says where the data came from.
	}
	free := f.freeColumns(given.roles, slices.Concat(firsts, seconds))
	add := func(u, v, score int) {
		a := pair(u, v, score)
		a.unsure = len(f.profiles) > 2 && slices.ContainsFunc([]int{u, v}, func(column int) bool {
			return !slices.Contains(firsts, column) && !slices.Contains(seconds, column) && !slices.Contains(free, column)
		})
		all = append(all, a)
	}
	for _, u := range firsts {
		for _, v := range free {
			add(u, v, scoreNamed+f.scoreCells(u, v))
		}
	}
	for _, v := range seconds {
		for _, u := range free {
			add(u, v, scoreNamed+f.scoreCells(u, v)+scoreIf(u == 0, scoreLeading)+
				scoreIf(!f.Communities && mentions(f.table.Header[u], doerWords), scoreNouns+1))
		}
	}
	// An id beside one column of the same nodes may be the source, though most ids count rows.
	if id := Lookup(f.table.Header, "id"); id >= 0 && given.roles[id] == "" && firsts == nil && !f.Communities && len(free)+len(seconds) == 1 {
		add(id, slices.Concat(seconds, free)[0], 0)
	}
	if given.roles.Has(first, second) || f.Communities && firsts != nil || f.Communities && seconds != nil {
		return all
	}
	return append(all, f.unnamedPairs(free, firsts == nil && seconds == nil, pair)...)
}

// unnamedPairs scores two columns of which neither is named for an end. With alone, no other column is.
func (f *finder) unnamedPairs(free []int, alone bool, pair func(u, v, score int) assignment) (all []assignment) {
	const fewColumns = 4 // Among more, coming first is no reason to be taken unasked.
	const fewValues = 4
	header, firstPair := f.table.Header, true
	for i, u := range free {
		for j, v := range free[i+1:] {
			score, source, target := f.scoreCells(u, v), u, v
			if paired(header[v], header[u]) {
				source, target = v, u
			}
			switch {
			case !f.Communities && f.namesTwoEnds(source, target):
				mayBeFlags := f.table.Rows >= minRowsForPattern && max(f.profile(u).distinct(), f.profile(v).distinct()) <= fewValues
				score += scorePaired + scoreIf(firstPair && !mayBeFlags, scoreFirstPair) - scoreIf(mayBeFlags, scoreFirstPair)
				firstPair = firstPair && mayBeFlags
			case !alone:
				continue
			default:
				twoPeople := i+j == 0 && mentions(header[u], personWords) && mentions(header[v], personWords)
				score += scoreIf(i+j == 0, scoreLeading) + scoreIf(twoPeople || personAndThing(header[u], header[v]), scoreNouns)
			}
			a := pair(source, target, score)
			a.unsure = f.Communities && len(free) > 2 || score <= scoreLeading && len(free) > fewColumns
			if score > scoreLeading || !f.hasCoordinates() {
				all = append(all, a)
			}
		}
	}
	return all
}

// namesTwoEnds reports paired names, unless they are those of something that is said of each
// end, of a range such as a paper's pages, or of columns that many rows leave empty.
func (f *finder) namesTwoEnds(source, target int) bool {
	name := f.table.Header[source]
	if !paired(name, f.table.Header[target]) || mentions(name, measureWords) {
		return false
	}
	u, v := f.profile(source), f.profile(target)
	isRange := mentions(name, []string{"start", "first"}) && u.numeric() && v.numeric() && endsFollow(u, v)
	return len(f.profiles) <= 3 || !isRange && 3*u.blanks <= u.rows()
}

func scoreIf(holds bool, score int) int {
	if holds {
		return score
	}
	return 0
}

// scoreRivalNames tells which two go together, where several columns are named for one end.
func (f *finder) scoreRivalNames(u, v int) int {
	if !f.mayHoldNodes(u) || !f.mayHoldNodes(v) {
		return -scoreNamed
	}
	return f.scoreCells(u, v) + scoreIf(paired(f.table.Header[u], f.table.Header[v]), scoreSameNodes+scoreLeading)
}

// scoreCells says how much the cells of two columns look like one set of nodes.
func (f *finder) scoreCells(u, v int) int {
	const leastNodes = 3 // Columns of two values, such as yes and no, overlap without being nodes.
	p, q := f.profile(u), f.profile(v)
	switch {
	case f.Communities || p.rows() >= minRowsForPattern && max(p.distinct(), q.distinct()) < leastNodes:
		return 0
	case 2*equalRows(p, q) > p.rows(): // One repeats the other, as a venue does the home team.
		return 0
	case p.words && q.words:
		return scoreIf(sharesNames(p, q), scoreSameNodes)
	}
	return scoreIf(overlap(p, q) > highOverlap, scoreSameIDs)
}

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

// furtherEnds returns the unused columns that name other nodes of the same kind as the ends do,
// such as the copies of an e-mail. The winner of a game only repeats an end, and is not among them.
func (f *finder) furtherEnds(roles Roles) (columns []int) {
	header, source, target := f.table.Header, roles.Of(Source), roles.Of(Target)
	for _, column := range roles.unused() {
		if f.spokenFor(column) || len(columns) == mostCompared {
			continue
		}
		alike := numberedAlike(header[column], header[target]) || slices.Contains(copyWords, Fold(header[column]))
		choosesNumbers := column < source && numberedAlike(header[source], header[target]) && !canMean(header[source], Source)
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
	family := slices.DeleteFunc(slices.Clone(columns), func(column int) bool { return !numberedAlike(header[column], header[target]) })
	respondent := slices.Min(columns)
	if !slices.Contains(family, source) {
		respondent = source
	} else if at := slices.IndexFunc(header, func(name string) bool { return slices.Contains(respondentWords, Fold(name)) }); at >= 0 {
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
			if mentions(f.table.Header[other], memberWords) && isAmongLists(&f.table.Columns[other], &f.table.Columns[column], separator) {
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

func (f *finder) refuseWithoutEnds() error {
	first, second := requiredRoles(f.Communities)
	if f.hasCoordinates() {
		return f.table.Refuse("these are positions, and no column names a partner; " +
			"work out who was near whom, and give each such pair a row")
	}
	return f.table.Refuse("no two columns look like the %s and the %s; name them with columns={%[1]q: NAME, %[2]q: NAME}",
		first, second)
}

// isHeaderOfOtherKind reports a header of edges where communities are wanted, or the reverse.
func (f *finder) isHeaderOfOtherKind() bool {
	header := f.table.Header
	first, second := requiredRoles(f.Communities)
	otherFirst, otherSecond := requiredRoles(!f.Communities)
	own := Named(header, first) != nil || Named(header, second) != nil || f.Communities && Named(header, SourceCommunity) != nil
	return !own && Lookup(header, string(otherFirst)) >= 0 && Lookup(header, string(otherSecond)) >= 0
}

func (f *finder) refuseOtherKind() error {
	reader := "read_communities"
	if f.Communities {
		reader = "read_graph"
	}
	first, second := requiredRoles(f.Communities)
	return f.table.Refuse(`this looks like a file for %s; if it is not, pass the roles, as in %s`,
		reader, Roles{first, second}.Argument())
}
