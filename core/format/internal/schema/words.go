package schema

import (
	"regexp"
	"slices"
	"strings"

	"github.com/theseus-bench/theseus/core/format/internal/delimited"
)

// Headers such as "Trade Value (US$)" are not among the synonyms, but their words say much.
var (
	// counterparts tell the two ends apart, in names that are otherwise the same.
	counterparts = strings.Fields(`1/2 a/b i/j u/v x/y o/d source/target src/dst src/dest src/tgt source/destination
		from/to tail/head origin/destination origin/dest orig/dest start/end pickup/dropoff pu/do departure/arrival
		dep/arr sender/receiver sender/recipient sending/receiving caller/callee ego/alter reporter/partner
		exporter/importer home/away home/visitor home/visiting home/guest white/black winner/loser winning/losing
		buyer/seller lender/borrower creditor/debtor payer/payee donor/recipient supplier/customer citing/cited
		parent/child predator/prey consumer/resource bait/prey pre/post presynaptic/postsynaptic actor/recipient
		actor/receiver actor/target initiator/recipient initiator/receiver aggressor/victim attacker/defender
		focal/partner follower/followee follower/followed mentor/mentee speaker/listener speaker/addressee
		plaintiff/defendant left/right first/second team/opponent player/opponent origin/asylum`)

	amountWords = strings.Fields(`weight value count amount points pts score votes rating quantity qty total flow
		passengers trips migrants calls messages contacts strength frequency freq intensity usd tonnes
		goals passes bouts visits interactions exports imports shipments likes replies retweets emails citations`)
	// massWords show that a weight is that of goods or of a body, which need not be that of the link.
	massWords = strings.Fields("net netweight gross grossweight body kg g lb tonnes")
	// measureWords are what a table may say of each end, as in score1 and score2.
	measureWords = strings.Fields(`score goals points pts age sex gender rank rating elo prob odds seed time date year
		weight count size height page`)
	timeWords       = strings.Fields("time timestamp date datetime year yr day month week when")
	layerWords      = strings.Fields("layer")
	coordinateWords = strings.Fields(`lat latitude lon lng long longitude easting northing utm coord xpos ypos
		posx posy positionx positiony px py cx cy centroid centerx centery`)
	// otherDateWords are parts of the names of dates that do not say when an edge happens.
	otherDateWords    = strings.Fields("birth born dob death died expir due deadline")
	bibliographyWords = strings.Fields("title journal issue page pages doi issn")

	memberWords = strings.Fields(`author member participant attendee player actor cast character inventor sponsor
		cosponsor signatory signatories people person name individual coauthor artist party parties recipient present`)
	copyWords       = strings.Fields("cc bcc")
	ordinals        = strings.Fields("first second third fourth fifth st nd rd th")
	respondentWords = strings.Fields("respondent respondentid ego egoid nominator")
	// doerWords are the words for the source in records of behaviour.
	doerWords = strings.Fields("actor initiator aggressor donor giver groomer winner focal subject signaller author user")
	// personWords are nodes that act, and the parts that they may play, such as manager and employee.
	personWords = strings.Fields(`user person member actor author customer student teacher employee manager boss
		supervisor advisor parent child friend follower leader buyer seller lender borrower winner loser donor giver
		partner contact peer owner player reviewer node neighbor neighbour account rater voter candidate nominee
		respondent focal citing cited reply other legislator senator deputy mp mep judge justice director inventor
		participant attendee individual animal bird character speaker country icpsr`)
	// thingWords are what people and animals are tied to in two-mode data, and the sides of ecological
	// and biological webs.
	thingWords = strings.Fields(`item product paper article publication document doc book movie film song track
		artist album video game app page post thread topic tag hashtag word term keyword genre subreddit forum repo
		repository project patent venue journal conference group club team board committee company firm organization
		organisation institution event meeting course class school bill place location site business restaurant
		store shop merchant hotel token plant pollinator host parasite disease drug gene flock skill job question ad
		title vote rollcall rollnumber rcid division resolution case scene sighting`)
	// sideWords name the column that says how each member voted.
	sideWords = strings.Fields("vote side position choice cast option")

	wordInName = regexp.MustCompile(`\p{Lu}?\p{Ll}+|\p{Lu}+|\pL+|\d+`)
	// acronymEnd finds the place to cut PULocation.
	acronymEnd = regexp.MustCompile(`(\p{Lu})(\p{Lu}\p{Ll}{2})`)
)

// wordsOf cuts a name into words in lower case, at marks, capitals and digits.
func wordsOf(name string) []string {
	words := wordInName.FindAllString(acronymEnd.ReplaceAllString(name, "$1 $2"), -1)
	for i, word := range words {
		words[i] = strings.ToLower(word)
	}
	return words
}

// mentions reports whether a name has one of the words, in the singular or the plural.
func mentions(name string, words []string) bool {
	return slices.ContainsFunc(append(wordsOf(name), Fold(name)), func(word string) bool {
		return slices.Contains(words, word) || slices.Contains(words, strings.TrimSuffix(word, "s"))
	})
}

// paired reports the names of a source and its target: the same but for counterparts, as in
// from_address and to_address, Reporter and Partner, or sidea and sideb.
func paired(source, target string) bool {
	return endInAAndB(source, target) || differInCounterparts(wordsOf(source), wordsOf(target)) ||
		delimited.Paired(source, target)
}

// surelyPaired is paired for a row that may be data, in which n1 and n2 or "team A" and "team B" would be nodes.
func surelyPaired(source, target string) bool {
	words := wordsOf(source)
	mayBeName := slices.ContainsFunc(words, func(word string) bool { return len(word) == 1 || word[0] <= '9' })
	return !mayBeName && (endInAAndB(source, target) || differInCounterparts(words, wordsOf(target)))
}

func endInAAndB(source, target string) bool {
	const shortestStem = 4
	stem, found := strings.CutSuffix(Fold(source), "a")
	return found && len(stem) >= shortestStem && Fold(target) == stem+"b"
}

func differInCounterparts(a, b []string) bool {
	differences := 0
	for i := range min(len(a), len(b)) {
		if a[i] == b[i] {
			continue
		}
		// A letter or a number alone is no name, and x and y alone are coordinates.
		if !slices.Contains(counterparts, a[i]+"/"+b[i]) || len(a) == 1 && len(a[i]) == 1 {
			return false
		}
		differences++
	}
	return len(a) == len(b) && differences == 1
}

// numberedAlike reports names that have a number and differ in nothing else, as friend1 and friend2
// do, or "First choice" and "2nd choice".
func numberedAlike(a, b string) bool {
	stem := func(name string) (stem string, numbered bool) {
		words := wordsOf(name)
		kept := slices.DeleteFunc(slices.Clone(words), func(word string) bool {
			return word[0] <= '9' || slices.Contains(ordinals, word)
		})
		return strings.Join(kept, ""), len(kept) > 0 && len(kept) < len(words)
	}
	stemA, numberedA := stem(a)
	stemB, numberedB := stem(b)
	return numberedA && numberedB && stemA == stemB
}

func namesRespondent(name string) bool { return slices.Contains(respondentWords, Fold(name)) }

// personAndThing reports two names such as author and paper, in either order.
func personAndThing(a, b string) bool {
	is := func(person, thing string) bool {
		return mentions(person, personWords) && mentions(thing, thingWords) && !mentions(thing, personWords)
	}
	return is(a, b) || is(b, a)
}

// isBookkeeping reports the name of a column that tools add, and that is never a time or a weight.
func isBookkeeping(name string) bool {
	return slices.Contains([]string{"", "id", "edgeid", "index", "key", "row", "label", "type", "kind", "unnamed0"},
		Fold(name))
}
