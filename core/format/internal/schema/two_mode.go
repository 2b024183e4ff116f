package schema

import (
	"regexp"
	"slices"
	"strings"

	"github.com/theseus-bench/theseus/core/format/internal/delimited"
	"github.com/theseus-bench/theseus/core/format/internal/text"
)

var (
	// thingWords are what people and animals are tied to in two-mode data, and the sides of ecological
	// and biological webs.
	thingWords = strings.Fields(`item product paper article publication document doc book movie film song track
		artist album video game app page post thread topic tag hashtag word term keyword genre subreddit forum repo
		repository project patent venue journal conference group club team board committee company firm organization
		organisation institution event meeting course class school bill place location site business restaurant
		store shop merchant hotel token plant pollinator host parasite disease drug gene flock skill job question ad`)
	// personWords are the parts that nodes of one kind may play, such as manager and employee.
	personWords = strings.Fields(`user person member actor author customer student teacher employee manager boss
		supervisor advisor parent child friend follower leader buyer seller lender borrower winner loser donor giver
		partner contact peer owner player reviewer node neighbor neighbour account rater voter candidate nominee
		respondent focal citing cited reply other`)

	idSuffix = regexp.MustCompile(`(id|ids|idx|index|no|nr|num|number|key|code|name|address)$`)
)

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
	oneNoun := strings.Contains(a, b) || strings.Contains(b, a) || delimited.Paired(source, target)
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
	if t.Header == nil || source < 0 || target < 0 {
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
	return t.Unsettled("both %s and %s have the id %s; are they two kinds of node? Pass two_mode=True if they are, "+
		"or two_mode=False if an id is the same node in both",
		text.Excerpt(t.Header[source]), text.Excerpt(t.Header[target]), text.Excerpt(id))
}
