package schema

import (
	"fmt"

	"github.com/theseus-bench/theseus/core/internal/ask"
	"github.com/theseus-bench/theseus/core/reading"
)

// Thresholds for guesses from values. A guess that is not sure becomes a question to the user.
const (
	// highOverlap is the Jaccard index from which two columns seem to hold the same set of nodes.
	highOverlap = 0.5
	// clearMargin is how many times one overlap must exceed another for the difference to count.
	clearMargin = 2
	// minNodesForOverlap is the number of distinct values below which a high overlap may be chance.
	minNodesForOverlap = 10
	// minRowsForPattern is the number of rows below which a pattern in the values may be chance.
	minRowsForPattern = 8
)

// fromValues finds the roles in a table that has no header, or one that says nothing.
//
// The guess functions return candidates, each a list of roles in file order. A single candidate is
// taken. Several candidates make an error that lists them, because a wrong guess would go unnoticed.
func (f *finder) fromValues() (Roles, error) {
	roles := make(Roles, len(f.profiles))
	if f.Usual != nil {
		copy(roles, f.Usual)
		return roles, nil
	}
	// Set aside a column of signs, and blank columns. In a narrow table a blank column keeps its place,
	// as the weight does in rows such as "a,b,".
	narrow := len(roles) <= 3
	var columns []int
	var profiles []*profile
	for column := range roles {
		p := f.profile(column)
		switch {
		case p.signs && !f.Communities && !roles.Has(Sign):
			roles[column] = Sign
		case !p.blank || narrow && column > 0:
			columns = append(columns, column)
			profiles = append(profiles, p)
		}
	}
	if len(columns) < 2 {
		return nil, f.table.Refuse("found %d column, and at least two are needed; "+
			"if another mark separates the cells, pass separator=", len(columns))
	}

	var candidates []Roles
	if f.Communities {
		candidates = f.guessCommunities(profiles)
	} else {
		candidates = f.guessGraph(profiles, roles.Has(Sign))
	}
	switch len(candidates) {
	case 0:
		return nil, f.table.Refuse(`this looks like a list of edges, with no communities in it; ` +
			`if it has them, pass their roles, as in columns=["time", "node", "community"]`)
	case 1:
		roles.assign(columns, candidates[0])
		return roles, nil
	}
	return nil, f.askToChoose(roles, columns, candidates)
}

// askToChoose is the error for several candidates for the given columns. It lists those that the cells allow.
func (f *finder) askToChoose(roles Roles, columns []int, candidates []Roles) error {
	question := ask.Which("the file does not say what its columns are")
	for _, candidate := range candidates {
		roles.assign(columns, candidate)
		if f.cellsAllow(roles) {
			question.Answers = append(question.Answers, ask.Pass("", roles.Argument()))
		}
	}
	switch {
	case question.Answers == nil:
		return f.table.Refuse("the file does not say what its %d columns are; "+
			"list their roles in file order with columns=", len(roles))
	case f.Communities:
		question.Answers = append(question.Answers, ListAnswers()...)
	case len(columns) == 3 && candidates[0].Has(Weight):
		question.Text = fmt.Sprintf("is column %d a weight or a time?", columns[2]+1)
	}
	return f.table.Ask(question)
}

// ListAnswers returns the ways to read communities from lines of any length.
func ListAnswers() []reading.Answer {
	return []reading.Answer{
		ask.Pass("for one community a line", ask.Set("format", "comm")),
		ask.Pass("for a node and then its communities", ask.Set("format", "memberships")),
	}
}

// cellsAllow reports whether the table could be read with these roles, so that they are worth suggesting.
func (f *finder) cellsAllow(roles Roles) bool {
	for column, role := range roles {
		p := f.profile(column)
		switch role {
		case Weight:
			if !p.numeric() {
				return false
			}
		case Time, Start:
			if p.words || p.blank {
				return false
			}
		case End:
			if p.words || !endsFollow(f.profile(roles.Of(Start)), p) {
				return false
			}
		}
	}
	return true
}

// isTimeThenNodes reports whether three columns can only be a time and two nodes, as in the
// "t i j" contact lists of SocioPatterns.
func isTimeThenNodes(time, u, v *profile) bool {
	if time.words || time.blank || u.dates || v.dates {
		return false
	}
	if time.dates || u.words && v.words {
		return true
	}
	// The two ends of edges share more values with each other than with a time.
	nodeOverlap := overlap(u, v)
	timeOverlap := max(overlap(time, u), overlap(time, v))
	if time.timestamps() && !u.timestamps() && !v.timestamps() {
		return nodeOverlap >= timeOverlap
	}
	if nodeOverlap <= clearMargin*timeOverlap || !u.numeric() || !v.numeric() {
		return false
	}
	// Small numbers need more evidence: most lie outside the range of the ids, or the ids clearly form one set.
	leastID, greatestID := min(u.least, v.least), max(u.greatest, v.greatest)
	outside := 0
	for row := range time.rows() {
		if time.value(row) < leastID || time.value(row) > greatestID {
			outside++
		}
	}
	return 2*outside > time.rows() || nodeOverlap >= highOverlap && u.distinct() >= minNodesForOverlap
}

// hasClassColumns reports whether five columns end as SocioPatterns' "t i j Ci Cj" do, with the classes
// of the two nodes. Classes are words, or numbers that both columns share and that never change for a node.
func hasClassColumns(p []*profile) bool {
	u, v, classOfU, classOfV := p[1], p[2], p[3], p[4]
	if classOfU.words && classOfV.words {
		return true
	}
	return overlap(classOfU, classOfV) > 0 && determines(u, classOfU) && determines(v, classOfV)
}

// isStartAndEnd reports whether two columns can only be the starts and ends of intervals,
// and not a weight and a time.
func isStartAndEnd(start, end *profile) bool {
	if start.dates || end.dates {
		return start.dates && end.dates
	}
	if !start.numeric() || !end.numeric() {
		return false
	}
	// An interval of no length is believed only of timestamps.
	for row := range start.rows() {
		from, to := start.value(row), end.value(row)
		if to < from || to == from && !start.timestamps() {
			return false
		}
	}
	if start.surelyTimes() {
		return true
	}
	if end.surelyTimes() {
		return false // Small numbers before real times are weights.
	}
	rangesMeet := start.rows() >= minRowsForPattern && start.greatest >= end.least
	return start.countsFromZero() || rangesMeet
}

// endsFollow reports whether no row ends before it starts.
func endsFollow(start, end *profile) bool {
	for row := range start.rows() {
		if end.value(row) < start.value(row) {
			return false
		}
	}
	return true
}
