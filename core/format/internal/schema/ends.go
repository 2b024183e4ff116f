package schema

import (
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
	scoreNouns     = 3  // the names are those of people and things
	scoreDoer      = 4  // a name such as actor, beside a named target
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
			listsTargets := func(a assignment) bool { return a.roles[pair.roles.Of(Target)] == Members }
			if at := slices.IndexFunc(lists, listsTargets); at >= 0 {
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

// namedEnds returns the columns that the caller or the header names for each of the two ends.
func (f *finder) namedEnds(given Roles, first, second Role) (firsts, seconds []int) {
	header := f.table.Header
	firsts, seconds = append(given.All(first), f.named(given, first)...), f.named(given, second)
	if given.Has(second) {
		seconds = []int{given.Of(second)} // One stands for all, which have their role already.
	}
	switch {
	case f.Communities || given.Has(first):
	case seconds == nil && len(firsts) == 2 && header[firsts[0]] == "u" && header[firsts[1]] == "i":
		return firsts[:1], firsts[1:] // TGN and DyGLib write these for user and item.
	case seconds == nil && len(firsts) == 1 && Fold(header[firsts[0]]) == "source" && f.isFixed(firsts[0]):
		return nil, nil // It says where the data came from.
	}
	return firsts, seconds
}

// pairs scores each two columns that could be the ends.
func (f *finder) pairs(given assignment) (all []assignment) {
	first, second := requiredRoles(f.Communities)
	if given.roles.Has(Gathering) {
		second = Gathering
	}
	pair := func(u, v, score int) assignment { return given.with(u, first, 0).with(v, second, score) }
	firsts, seconds := f.namedEnds(given.roles, first, second)
	for _, u := range firsts {
		for _, v := range seconds {
			score := 2 * scoreNamed
			if len(firsts)+len(seconds) > 2 && !f.Communities {
				score += f.scoreRivalNames(u, v)
			}
			all = append(all, pair(u, v, score))
		}
	}
	if all != nil {
		return all
	}
	named := slices.Concat(firsts, seconds)
	free := f.freeColumns(given.roles, named)
	for _, other := range free {
		for _, u := range firsts {
			all = append(all, pair(u, other, scoreNamed+f.scoreCells(u, other)))
		}
		for _, v := range seconds {
			isDoer := !f.Communities && mentions(f.table.Header[other], doerWords)
			score := scoreNamed + f.scoreCells(other, v) + scoreIf(other == 0, scoreLeading) + scoreIf(isDoer, scoreDoer)
			all = append(all, pair(other, v, score))
		}
	}
	// An id beside one column of nodes may be the source, though most ids count rows.
	id, partners := Lookup(f.table.Header, "id"), slices.Concat(seconds, free)
	if !f.Communities && firsts == nil && len(partners) == 1 && id >= 0 && id != partners[0] && given.roles[id] == "" {
		byID := pair(id, partners[0], 0)
		byID.unsure = true
		all = append(all, byID)
	}
	if given.roles.Has(first, second) || f.Communities && len(named) > 0 {
		return all
	}
	return append(all, f.unnamedPairs(free, len(named) == 0, pair)...)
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
				mayBeFlags := f.table.Rows >= minRowsForPattern &&
					max(f.profile(u).distinct(), f.profile(v).distinct()) <= fewValues
				score += scorePaired + scoreIf(firstPair && !mayBeFlags, scoreFirstPair) -
					scoreIf(mayBeFlags, scoreFirstPair)
				firstPair = firstPair && mayBeFlags
			case !alone:
				continue
			default:
				twoPeople := i+j == 0 && mentions(header[u], personWords) && mentions(header[v], personWords)
				score += scoreIf(i+j == 0, scoreLeading) +
					scoreIf(twoPeople || personAndThing(header[u], header[v]), scoreNouns)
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
