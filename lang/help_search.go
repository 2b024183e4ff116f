package lang

import (
	"fmt"
	"slices"
	"strings"
	"unicode"
)

// search lists the builtins whose entries have every word of a query, or returns
// "" if there is none. Matches in the name come first, then those in the summary.
func (r *Registry) search(query string) string {
	wanted := wordsOf(query)
	if len(wanted) == 0 {
		return ""
	}
	var byName, bySummary, byRest []*Builtin
	for _, b := range r.Builtins() {
		names := b.Name + " " + strings.Join(b.Aliases, " ")
		whole := names + " " + b.Doc + " " + b.Source
		for _, p := range b.Params {
			whole += " " + p.Name + " " + p.description()
		}
		switch {
		case mentions(names, wanted):
			byName = append(byName, b)
		case mentions(names+" "+summary(b.Doc), wanted):
			bySummary = append(bySummary, b)
		case mentions(whole, wanted):
			byRest = append(byRest, b)
		}
	}
	found := slices.Concat(byName, bySummary, byRest)
	if len(found) == 0 {
		return ""
	}
	return fmt.Sprintf("Entries that mention %q\n", query) + listing(found)
}

// mentions reports whether each wanted word begins some word of a text, so that
// "overlap" finds "overlapping" but "ami" does not find "dynamic".
func mentions(text string, wanted []string) bool {
	spaced := " " + strings.Join(wordsOf(text), " ")
	for _, word := range wanted {
		if !strings.Contains(spaced, " "+word) {
			return false
		}
	}
	return true
}

func wordsOf(text string) []string {
	return strings.FieldsFunc(strings.ToLower(text), func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
}
