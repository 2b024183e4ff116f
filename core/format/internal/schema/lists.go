package schema

import (
	"fmt"
	"slices"
	"strings"

	"github.com/theseus-bench/theseus/core/format/internal/cells"
	"github.com/theseus-bench/theseus/core/format/internal/text"
	"github.com/theseus-bench/theseus/core/internal/ask"
	"github.com/theseus-bench/theseus/core/reading"
)

// NoSplit is the value of Request.Split which says that no cell is a list.
const NoSplit = "none"

// separators may stand between the items of a list. Those that names seldom hold come first,
// so that "Roe, Ann; Poe, Bo" is two names.
var separators = []string{
	";", "|", "\n", "；", "、", "\t", " and ", ",", "，", " & ",
	"/", "+", "&", "·", "•", "~", "^", "\\", "::", ":", "#", "*", " - ", "_", "-", " ",
}

// rareInNames is the number of separators, from the first, that names seldom hold.
const rareInNames = 6

const longestName = 150

// sampledCells bounds the cells in which lists are looked for. They are spread over the whole column.
const sampledCells = 4000

// sample returns the distinct texts among some cells of a column.
func sample(c *cells.Column) map[string]bool {
	texts := map[string]bool{}
	for row := 0; c != nil && row < len(c.Codes); row += len(c.Codes)/sampledCells + 1 {
		if !c.Blank(row) {
			texts[c.Text(row)] = true
		}
	}
	return texts
}

// listSeparator returns the separator of the lists that a column seems to hold, or "". Partner is
// the other end, or nil; plural says that the header announces lists. Sure is false for mere hints.
func listSeparator(column, partner *cells.Column, plural bool) (separator string, sure bool) {
	if column.Texts() == 0 {
		return "", false
	}
	own, partners := sample(column), sample(partner)
	for rank, candidate := range separators {
		e := weighLists(own, partners, candidate)
		switch {
		case e.lists == 0:
		case e.proves(candidate) || e.suggests(candidate, rank < rareInNames, plural):
			// In "Ann, Bo and Cy" the commas do most of the work.
			if candidate == " and " && !plural && weighLists(own, partners, ",").longest > 2 {
				continue
			}
			return candidate, true
		case candidate == ";" || rank < rareInNames && separator == "" && len(e.lengths) > 1:
			separator = candidate
		}
	}
	return separator, false
}

// insideNames reports the separators that stand between the words of a name, or the parts of a code.
func insideNames(separator string) bool {
	return separator == " " || separator == "_" || separator == "-"
}

// proves reports whether the items of most lists are plainly names.
func (e listEvidence) proves(separator string) bool {
	most := func(count int) bool { return 2*count > e.lists }
	return most(e.bracketed) && separator == "," || most(e.ofAddresses) ||
		most(e.ofKnownNames) && (!insideNames(separator) || e.ofKnownNames > 2) ||
		separator == " " && e.ofNumbers == e.lists && len(e.lengths) > 1
}

// suggests reports whether the cells have the look of lists. Rare says that names seldom hold the separator.
func (e listEvidence) suggests(separator string, rare, plural bool) bool {
	varies, common := len(e.lengths) > 1, 10*e.lists >= e.cells
	switch {
	case insideNames(separator): // Words also recur in any order, so this takes a header and more.
		return plural && varies && 2*e.shuffled > e.lists
	case rare && plural:
		return true
	case !common:
		return false
	case 5*e.shuffled > e.lists:
		return true
	case rare:
		return e.lists > 1 && (varies || separator == ";")
	}
	return plural && varies && (separator != "," || e.longest > 2)
}

// listEvidence counts the cells that a separator would cut, and what speaks for cutting them.
type listEvidence struct {
	cells, lists int
	bracketed    int // written as ["a", "b"]
	ofAddresses  int // each item is an e-mail address
	ofNumbers    int
	ofKnownNames int // each item is also a whole cell somewhere
	shuffled     int // some item leads one list and follows in another, as no family name does
	longest      int
	lengths      map[int]bool
}

func weighLists(own, partners map[string]bool, separator string) listEvidence {
	e := listEvidence{cells: len(own), lengths: map[int]bool{}}
	var lists [][]string
	leads, follows := map[string]bool{}, map[string]bool{}
	for cell := range own {
		items := []string{cell}
		// What stands whole at the other end too is a name, such as "Serbia and Montenegro".
		if strings.Contains(cell, separator) && !partners[cell] {
			items = cells.Split(cell, separator)
		}
		if slices.ContainsFunc(items, func(item string) bool { return len(item) > longestName }) {
			continue // This is prose.
		}
		e.lengths[len(items)], e.longest = true, max(e.longest, len(items))
		if len(items) < 2 {
			continue
		}
		all := func(is func(string) bool) int {
			return scoreIf(!slices.ContainsFunc(items, func(item string) bool { return !is(item) }), 1)
		}
		e.lists++
		e.bracketed += scoreIf(cell[0] == '[' || cell[0] == '{', 1)
		e.ofAddresses += all(func(item string) bool { return strings.Contains(item, "@") })
		e.ofNumbers += all(cells.IsNumber)
		e.ofKnownNames += all(func(item string) bool { return own[item] || partners[item] })
		lists, leads[items[0]] = append(lists, items), true
		for _, item := range items[1:] {
			follows[item] = follows[item] || item != items[0]
		}
	}
	for _, items := range lists {
		e.shuffled += scoreIf(slices.ContainsFunc(items,
			func(item string) bool { return leads[item] && follows[item] }), 1)
	}
	return e
}

// checkLists asks about ends that hold lists, unless the caller has said how to split them.
func (f *finder) checkLists(roles Roles) (doubts []reading.Doubt, err error) {
	if f.Communities || f.Split != "" || f.Ours {
		return nil, nil
	}
	for _, column := range slices.Concat(roles.All(Target, Members), roles.All(Source)) {
		role, c := roles[column], &f.table.Columns[column]
		var partner *cells.Column
		if other := roles.Of(map[Role]Role{Source: Target, Target: Source}[role]); role != Members && other >= 0 {
			partner = &f.table.Columns[other]
		}
		aloneInRole := role == Members && len(roles.All(Members)) == 1
		plural := aloneInRole || f.table.Header != nil && canMean(f.table.Header[column], Members)
		separator, sure := listSeparator(c, partner, plural)
		if aloneInRole && separator == "" {
			separator = firstSeparator(c)
		}
		if separator == "" {
			continue
		}
		split, example := ask.Set("split", separator), text.Excerpt(exampleWith(c, separator))
		if !sure && !aloneInRole {
			doubts = append(doubts, reading.Doubt{
				Text:   "what looks like a list, such as " + example + ", is read as one node",
				Remedy: "pass " + split.String() + " if the targets are lists",
			})
			continue
		}
		question := ask.Which(fmt.Sprintf("does %s hold lists, such as %s?", f.name(column), example),
			f.waysToSplit(roles, column, separator)...)
		if !aloneInRole {
			question.Answers = append(question.Answers, ask.Pass("if each cell is one name", ask.Set("split", NoSplit)))
		}
		return nil, f.table.Ask(question)
	}
	return doubts, nil
}

// waysToSplit returns the answers that read a column as lists.
func (f *finder) waysToSplit(roles Roles, column int, separator string) (answers []reading.Answer) {
	if roles[column] != Source {
		answers = append(answers, ask.Pass("for a node of each name in the list", ask.Set("split", separator)))
	}
	if roles[column] == Target && f.table.Header != nil && !f.settled.Has(Target) {
		if more := f.withFurtherTargets(roles); more != nil {
			answers = append(answers, f.answer(assignment{roles: more, split: separator}))
		}
	}
	if roles[column] == Members || roles.Has(Gathering) || len(roles.All(Target)) > 1 {
		return answers
	}
	other := roles.Of(Source) + roles.Of(Target) - column
	members := f.answer(assignment{roles: roles.with(other, "").with(column, Members), split: separator})
	switch {
	case roles[column] == Source:
		return []reading.Answer{members,
			f.answer(assignment{roles: roles.with(other, Source).with(column, Target), split: separator})}
	case f.table.Header == nil || !canMean(f.table.Header[column], Target):
		return append(answers, members)
	}
	return answers
}

// firstSeparator returns the likeliest separator that occurs in a column at all.
func firstSeparator(c *cells.Column) string {
	for _, separator := range separators {
		if exampleWith(c, separator) != "" {
			return separator
		}
	}
	return ""
}

func exampleWith(c *cells.Column, separator string) string {
	for row := range c.Codes {
		if cell := c.Text(row); strings.Contains(cell, separator) {
			return cell
		}
	}
	return ""
}

// isAmongLists reports a column of single names, most of which the lists of another column have too.
func isAmongLists(names, lists *cells.Column, separator string) bool {
	listed, own, found := map[string]bool{}, sample(names), 0
	for list := range sample(lists) {
		for _, item := range cells.Split(list, separator) {
			listed[item] = true
		}
	}
	for name := range own {
		found += scoreIf(listed[name], 1)
	}
	return 2*found > len(own)
}

// holdsListsOfTimes reports a column that has a list such as [1, 2, 5] or 2001;2004 among its first texts.
func holdsListsOfTimes(c *cells.Column) bool {
	const examined = 20
	for i := range int32(min(c.Texts(), examined)) {
		cell := string(c.Bytes(^i))
		if times := cells.SplitTimes(cell); len(times) > 1 || len(times) == 1 && cell[0] == '[' {
			return true
		}
	}
	return false
}
