package schema

import (
	"slices"
	"strings"
)

// respondentWords are the folded names of the column that says who answered a survey.
var respondentWords = strings.Fields("respondent respondentid ego egoid nominator")

// checkNominations refuses a survey with a row for each respondent and a column for each choice, such as
// friend1 and friend2. As a list of edges it would link the choices to each other, or lose all but one.
func (f *finder) checkNominations(roles Roles) error {
	header := f.table.Header
	if f.Communities || f.callerNamed(Target) || !roles.Has(Source) || !roles.Has(Target) {
		return nil
	}
	source, target := roles.Of(Source), roles.Of(Target)
	choices := numberedAlike(header, target)
	if len(choices) < 2 {
		return nil
	}
	respondent := source
	if slices.Contains(choices, source) {
		respondent = f.findRespondent(roles, choices)
	} else if !slices.ContainsFunc(choices, func(c int) bool { return roles[c] == "" && f.nameSameNodes(c, source) }) {
		return nil
	}
	if respondent < 0 {
		return nil
	}
	first, second := header[choices[0]], header[choices[1]]
	return f.table.Unsettled(`are %q and %q people whom %q chose? Then give each choice a row of its own `+
		`(see "Surveys" in docs/reading.md), or read the first choices alone with columns={"source": %[3]q, "target": %[1]q}. `+
		`If each row links the two to each other, pass columns={"source": %[1]q, "target": %[2]q}`,
		first, second, header[respondent])
}

// numberedAlike returns the columns whose names differ from that of the given one only in a final number.
func numberedAlike(header []string, column int) []int {
	stem := func(name string) string { return strings.TrimRight(Fold(name), "0123456789") }
	wanted := stem(header[column])
	var columns []int
	for i, name := range header {
		if wanted != "" && stem(name) == wanted && Fold(name) != wanted {
			columns = append(columns, i)
		}
	}
	if !slices.Contains(columns, column) {
		return nil
	}
	return columns
}

// findRespondent returns the unused column that says who made the choices, or -1. Under an unknown name it
// must come before them and never equal the first two, which rules out the winner of player1 and player2.
func (f *finder) findRespondent(roles Roles, choices []int) int {
	for column, role := range roles {
		if role != "" {
			continue
		}
		if slices.Contains(respondentWords, Fold(f.table.Header[column])) {
			return column
		}
		if column >= choices[0] || canMean(f.table.Header[choices[0]], Source) || !f.nameSameNodes(column, choices[0]) {
			continue
		}
		p := f.profile(column)
		if !equalInSomeRow(p, f.profile(choices[0])) && !equalInSomeRow(p, f.profile(choices[1])) {
			return column
		}
	}
	return -1
}

// nameSameNodes reports two columns that share a word, or most of their numbers.
func (f *finder) nameSameNodes(one, other int) bool {
	p, q := f.profile(one), f.profile(other)
	if p.words && q.words {
		_, shares := sharedCell(p, q)
		return shares
	}
	return overlap(p, q) > highOverlap
}
