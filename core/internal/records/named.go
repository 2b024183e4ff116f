package records

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

var (
	wordOrNumber = regexp.MustCompile(`\pL+|\d+`)
	// calendarWords are the English words that have an order of their own.
	calendarWords = [][]string{
		strings.Fields("january february march april may june july august september october november december"),
		strings.Fields("monday tuesday wednesday thursday friday saturday sunday"),
	}
)

// A parsedName is the name of a step, taken apart: "Q3 2020" has the pattern "q #",
// the year 2020 and the numbers [3].
type parsedName struct {
	pattern string
	year    int // 0 if there is none
	numbers []int
}

func parseName(name string) (parsed parsedName) {
	for _, token := range wordOrNumber.FindAllString(strings.ToLower(name), -1) {
		number, err := strconv.Atoi(token)
		switch {
		case err == nil && len(token) == 4 && token[0] != '0' && parsed.year == 0:
			parsed.year = number
			continue
		case err == nil:
			token, parsed.numbers = "#", append(parsed.numbers, number)
		}
		for kind, words := range calendarWords {
			at := slices.IndexFunc(words, func(word string) bool { return len(token) >= 3 && strings.HasPrefix(word, token) })
			if at >= 0 { // a month counts for more than the day beside it
				token, parsed.numbers = "#"+strconv.Itoa(kind), slices.Insert(parsed.numbers, 0, at)
			}
		}
		parsed.pattern += token + " "
	}
	return parsed
}

// OrderSteps returns the indices of the names of steps, in the order that the steps
// should have. Names that differ only in numbers, months or weekdays go by those, years
// first: S2 before S10, and Q4 2020 before Q1 2021. Others keep the order given, within
// their years if all have one.
func OrderSteps(names []string) []int {
	parsed, order := make([]parsedName, len(names)), make([]int, len(names))
	alike, allHaveYears := true, true
	for i, name := range names {
		parsed[i], order[i] = parseName(name), i
		allHaveYears = allHaveYears && parsed[i].year != 0
	}
	for i := range parsed {
		if !allHaveYears && parsed[i].year != 0 { // then it is a number like any other, as in T1000
			parsed[i].pattern, parsed[i].numbers = parsed[i].pattern+"# ", append(parsed[i].numbers, parsed[i].year)
			parsed[i].year = 0
		}
		alike = alike && parsed[i].pattern == parsed[0].pattern
	}
	slices.SortStableFunc(order, func(i, j int) int {
		byYear := cmp.Compare(parsed[i].year, parsed[j].year)
		if !alike {
			return byYear
		}
		return cmp.Or(byYear, slices.Compare(parsed[i].numbers, parsed[j].numbers))
	})
	return order
}
