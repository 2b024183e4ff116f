package schema

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/theseus-bench/theseus/core/format/internal/delimited"
	"github.com/theseus-bench/theseus/core/format/internal/text"
	"github.com/theseus-bench/theseus/core/internal/ask"
)

var idSuffix = regexp.MustCompile(`(id|ids|idx|index|no|nr|num|number|key|code|name|address)$`)

// nodeNoun returns what a header calls its nodes, in the singular, and whether it calls them ids.
// For "Author_ID" it returns "author" and true.
func nodeNoun(name string) (noun string, isID bool) {
	folded := Fold(name)
	noun = idSuffix.ReplaceAllString(folded, "")
	return strings.TrimSuffix(noun, "s"), noun != folded
}

// containsNoun also finds words such as "class", whose last letter nodeNoun took for a plural.
func containsNoun(words []string, noun string) bool {
	return slices.Contains(words, noun) || slices.Contains(words, noun+"s")
}

// A modeHint is what the names of the source and the target say about the kinds of node.
type modeHint int

const (
	oneMode      modeHint = iota
	maybeTwoMode          // two ids with unknown and unrelated names; the values must decide
	twoMode
)

func hintFromNames(source, target string) modeHint {
	a, aIsID := nodeNoun(source)
	b, bIsID := nodeNoun(target)
	if a == "u" && b == "i" { // user and item, as TGN and DyGLib write them
		return twoMode
	}
	usualNames := canMean(source, Source) || canMean(target, Target)
	oneNoun := strings.Contains(a, b) || strings.Contains(b, a) || paired(source, target)
	if usualNames || oneNoun {
		return oneMode
	}
	if containsNoun(thingWords, a) || containsNoun(thingWords, b) {
		return twoMode
	}
	// Words such as mentor and mentee, which start alike, are two parts that one kind of node plays.
	const stemLength = 4
	sameStem := len(a) > stemLength && strings.HasPrefix(b, a[:stemLength])
	bothPeople := containsNoun(personWords, a) && containsNoun(personWords, b)
	if aIsID && bIsID && !sameStem && !bothPeople {
		return maybeTwoMode
	}
	return oneMode
}

// numberedSeparately reports whether two columns seem to count two sets of nodes. Either some row would
// otherwise be a self-loop, or both count from the same 0 or 1 and yet share few numbers.
func numberedSeparately(u, v *profile) bool {
	if !u.numeric() || !v.numeric() {
		return false
	}
	sameStart := u.least == v.least && u.least <= 1
	return equalInSomeRow(u, v) || sameStart && overlap(u, v) < highOverlap
}

// SidesQuestion returns the question to ask of a table whose header names two kinds of node, such as
// authors and papers, that share an id. It returns nil if nothing suggests that.
func SidesQuestion(t *delimited.Table, roles Roles) error {
	source, target := roles.Of(Source), roles.Of(Target)
	if t.Header == nil || source < 0 || len(roles.All(Target)) != 1 {
		return nil
	}
	hint := hintFromNames(t.Header[source], t.Header[target])
	if hint == oneMode {
		return nil
	}
	u, v := newProfile(&t.Columns[source]), newProfile(&t.Columns[target])
	if hint == maybeTwoMode && !numberedSeparately(u, v) {
		return nil
	}
	id, found := sharedCell(u, v)
	if !found {
		return nil
	}
	question := fmt.Sprintf("both %s and %s have the id %s; are they two kinds of node?",
		text.Excerpt(t.Header[source]), text.Excerpt(t.Header[target]), text.Excerpt(id))
	return t.Ask(ask.Which(question,
		ask.Pass("if they are", ask.Set("two_mode", true)),
		ask.Pass("if an id is the same node in both", ask.Set("two_mode", false))))
}
