package schema

import (
	"bytes"
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/theseus-bench/theseus/core/format/internal/delimited"
)

// A header is read by scoring whole assignments of roles. An assignment has three parts: the
// ends of the links (ends.go), their time (time_columns.go) and their weight (weights.go).
// Its score is the sum of theirs, in which names count for more than cells. The best one is
// taken if it leads by clearLead. Otherwise the best few are the answers to a question.

const (
	clearLead   = 2
	mostAnswers = 6
)

// An assignment gives roles to some columns.
type assignment struct {
	roles Roles
	score int
	// ends is the part of the score that the ends have earned.
	ends int
	// unsure marks what is only offered, and never taken unasked.
	unsure bool
	split  string // the separator of the lists in a column of members
}

// with returns the assignment with one more role, which earns a score.
func (a assignment) with(column int, role Role, score int) assignment {
	a.roles, a.score = a.roles.with(column, role), a.score+score
	return a
}

// ranked sorts assignments, the best first. Those that tie keep their order.
func ranked(all []assignment) []assignment {
	slices.SortStableFunc(all, func(a, b assignment) int { return cmp.Compare(b.score, a.score) })
	return all
}

// fromHeader starts from the roles that the caller named, and finds the rest.
func (f *finder) fromHeader() (Roles, error) {
	given, err := f.requested()
	if err != nil {
		return nil, err
	}
	if f.Names == nil && f.isHeaderOfOtherKind() {
		return nil, f.refuseOtherKind()
	}
	ends := f.chooseEnds(assignment{roles: given})
	if guess := f.guessUnderUnknownNames(ends); guess != nil {
		return guess, nil
	}
	if len(ends) == 0 {
		return nil, f.refuseWithoutEnds()
	}
	var all []assignment
	for _, a := range ends[:min(len(ends), mostAnswers)] {
		a.ends = a.score
		for _, timed := range f.chooseTime(a) {
			all = append(all, f.chooseWeight(f.withSigns(timed))...)
		}
	}
	all = f.withoutEquivalents(ranked(all))
	best := all[0]
	if best.unsure || len(all) > 1 && best.score-all[1].score < clearLead {
		return nil, f.askAmong(all)
	}
	if f.Communities {
		return best.roles, f.checkMemberships(best.roles)
	}
	return best.roles, nil
}

// requested returns the roles that the caller named, and notes all that the caller spoke of.
func (f *finder) requested() (Roles, error) {
	roles, names := make(Roles, len(f.profiles)), slices.Clone(f.table.Header)
	for _, key := range slices.Sorted(maps.Keys(f.Names)) {
		role, err := f.Kind().Parse(key)
		if err != nil {
			return nil, err
		}
		f.settled = append(f.settled, role)
		for _, name := range f.Names[key] {
			if role == Gathering && len(f.Names[key]) > 1 && slices.Contains(f.Names[string(Time)], name) {
				continue // The time tells gatherings apart anyway.
			}
			column := Lookup(names, name)
			if column < 0 {
				return nil, f.table.Refuse("the header has no column %q for the role %q", name, role)
			}
			roles[column], names[column] = role, ""
		}
	}
	return roles, nil
}

// mayGuess reports whether columns may get roles that their names do not give them. A caller
// who named the columns of a list of pairs has chosen, and is told of the rest as doubts.
func (f *finder) mayGuess() bool { return f.Names == nil || f.settled.Has(Members, Gathering) }

// unused returns the columns that have no role yet.
func (r Roles) unused() (columns []int) {
	for column, role := range r {
		if role == "" {
			columns = append(columns, column)
		}
	}
	return columns
}

// named returns the unused columns with the best names for a role, among those whose cells suit it.
func (f *finder) named(roles Roles, role Role) []int {
	if f.settled.Has(role) || roles.Has(role) {
		return nil
	}
	names := slices.Clone(f.table.Header)
	for column := range names {
		if roles[column] != "" || canMean(names[column], role) && !f.cellsSuit(column, role) {
			names[column] = ""
		}
	}
	return Named(names, role)
}

// cellsSuit reports whether a column's cells fit the role that its name suggests.
func (f *finder) cellsSuit(column int, role Role) bool {
	const firstText = ^int32(0) // the code of the first cell that is not a plain number
	c := &f.table.Columns[column]
	switch role {
	case Sign:
		// A column of 1 and -1 may as well hold the polarities of a signed network.
		return f.allSigns(column, !f.profile(column).numeric())
	case Time:
		// Gephi writes lists of spells, such as "<[1, 2]>", under the header "timestamp".
		return c.Texts() == 0 || !bytes.HasPrefix(c.Bytes(firstText), []byte("<[")) && !holdsListsOfTimes(c)
	case Spells:
		return c.Texts() > 0 && strings.ContainsAny(string(c.Bytes(firstText)), "[<")
	}
	return true
}

// guessUnderUnknownNames reads a table as if it had no header, if that names no role and the
// values leave no doubt. It returns nil if they do, or if the header speaks against the guess.
func (f *finder) guessUnderUnknownNames(ends []assignment) Roles {
	header := f.table.Header
	known := func(column int) bool { return f.spokenFor(column) || len(header) > 2 && isBookkeeping(header[column]) }
	first, second := requiredRoles(f.Communities)
	unassigned := make(Roles, len(header))
	if f.Names != nil || slices.ContainsFunc(unassigned.unused(), known) || len(ends) == 0 || ends[0].unsure ||
		f.named(unassigned, first) != nil || f.named(unassigned, second) != nil || f.Communities && len(header) > 2 {
		return nil
	}
	guess, err := f.fromValues()
	if err != nil {
		return nil
	}
	if time := guess.Of(Time, Start); time >= 0 && mentions(header[time], amountWords) {
		return nil
	}
	agrees := func(a assignment) bool { return ends[0].score-a.score < clearLead && sameEnds(a.roles, guess) }
	if !slices.ContainsFunc(ends, agrees) {
		return nil
	}
	return guess
}

func sameEnds(a, b Roles) bool {
	return slices.EqualFunc(a, b, func(x, y Role) bool { return x == y || !x.isEnd() && !y.isEnd() })
}

// withoutEquivalents leaves out each assignment that gives the same graph as a better one,
// as the ids of stations and their names do, or a year and a period that repeats it.
func (f *finder) withoutEquivalents(all []assignment) (kept []assignment) {
	equivalent := func(a, b Roles) bool {
		for column, role := range a {
			if role == b[column] || role == "" {
				continue
			}
			other := b.Of(role)
			if other < 0 || a[other] == role {
				return false
			}
			p, q := f.profile(column), f.profile(other)
			renamed := role.isEnd() && p.repeats() && p.distinct() >= minNodesForOverlap && determines(p, q) &&
				determines(q, p)
			if equalRows(p, q) < p.rows() && !renamed {
				return false
			}
		}
		return len(a.unused()) == len(b.unused())
	}
	for _, a := range all {
		if !slices.ContainsFunc(kept, func(better assignment) bool { return equivalent(better.roles, a.roles) }) {
			kept = append(kept, a)
		}
		// Nothing more is needed of a long list, unless there will be a question.
		if len(kept) == 2 && !kept[0].unsure && kept[0].score-kept[1].score >= clearLead {
			break
		}
	}
	return kept
}

// hasDefaultHeader reports a header that a tool made up: 0, 1, 2 from pandas, V1, V2, V3 from R, and the like.
// With indexed, a first column without a name holds the tool's row index.
func (f *finder) hasDefaultHeader() (isDefault, indexed bool) {
	names := f.table.Header
	indexed = len(names) > 2 && names[0] == ""
	if indexed {
		names = names[1:]
	}
	countsFromOne := func(stem string) bool { return delimited.Counted(names, stem, 1) }
	stems := []string{"V", "X", "Column", "column", "col"}
	return delimited.Counted(names, "", 0) || slices.ContainsFunc(stems, countsFromOne), indexed
}

// looksLikeMatrix reports a square table whose rows have the names of its columns.
func (f *finder) looksLikeMatrix() bool {
	t := f.table
	if t.Rows < 2 || len(t.Header) != t.Rows+1 {
		return false
	}
	for row, name := range t.Header[1:] {
		if t.Columns[0].Text(row) != name {
			return false
		}
	}
	return true
}
