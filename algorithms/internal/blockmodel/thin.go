package blockmodel

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/theseus-bench/theseus/algorithms/internal/record"
)

// The model takes contacts to be independent, but in most data a pair that has met once meets
// again for reasons of its own. Counting each of those meetings as fresh evidence would make a
// community of every friendship. So a pair with n contacts keeps only n^β of them, where β is the
// highest exponent at which pairs recur no more often than the model explains.
//
// Where edges last, n measures how long the pair was linked, and that is worth keeping. All
// pairs then lose the same share: what a pair that is linked at every step would lose.

const (
	// nearlyAll is the share of the contacts above which thinning is not worth its loss. The
	// recurrence that a fit explains is understated wherever its labels are uncertain.
	nearlyAll = 0.85
	// maxContactsPerEdge bounds the kept contacts by the size of the graph, and so the time.
	maxContactsPerEdge = 4
	// bisections finds β to three decimals.
	bisections = 10
	// classesPerFactorE is how finely pairs are classed by their contacts, in choosing β.
	classesPerFactorE = 50
)

// keepRate returns the share that is kept of a pair's contacts, at an exponent β.
func (h *history) keepRate(contacts, exponent float64) float64 {
	if h.Lasting() {
		perEdge := h.contacts / float64(len(h.Edges))
		contacts = max(contacts, perEdge*float64(h.Steps()))
	}
	return math.Pow(contacts, exponent-1)
}

// A pairClass is the pairs that have about the same number of contacts.
type pairClass struct{ pairs, contacts float64 }

func (h *history) pairClasses() []pairClass {
	var classes []pairClass
	for pair := range h.Pairs() {
		contacts := h.contactsOfPair(pair)
		class := int(classesPerFactorE * math.Log(contacts))
		classes = append(classes, make([]pairClass, max(class+1-len(classes), 0))...)
		classes[class].pairs++
		classes[class].contacts += contacts
	}
	return slices.DeleteFunc(classes, func(c pairClass) bool { return c.pairs == 0 })
}

// thinned returns how many contacts of each edge are kept at an exponent β. A pair's kept
// contacts are spread evenly over all of its own, from a random start.
func (h *history) thinned(exponent float64, random *rand.Rand) []int32 {
	kept := make([]int32, len(h.Edges))
	for pair := range h.Pairs() {
		keepRate := h.keepRate(h.contactsOfPair(pair), exponent)
		due := random.Float64()
		for _, i := range h.EdgesOfPair(pair) {
			due += keepRate * h.contactsOfEdge(i)
			kept[i] = int32(due)
			due -= float64(kept[i])
		}
	}
	if slices.Max(kept) == 0 {
		return h.onceAnEdge() // a handful of brief edges, which chance has all dropped
	}
	return kept
}

// onceAnEdge keeps one contact of each edge at each step, whatever its weight.
func (h *history) onceAnEdge() []int32 {
	kept := make([]int32, len(h.Edges))
	for i := range kept {
		kept[i] = 1
	}
	return kept
}

// highestExponent returns the highest β from 0 to 1 that is allowed, by bisection.
func highestExponent(allowed func(exponent float64) bool) float64 {
	low, high := 0.0, 1.0
	for range bisections {
		middle := (low + high) / 2
		if allowed(middle) {
			low = middle
		} else {
			high = middle
		}
	}
	return low
}

// exponentFor returns the β at which pairs recur as often as a model explains. The model's
// recurrence is the mean, over contacts, of the share of all contacts that it expects of the pair.
func (h *history) exponentFor(recurrence float64) float64 {
	classes := h.pairClasses()
	// keptAt returns the contacts kept in all, and the ordered couples of them that share a pair.
	keptAt := func(exponent float64) (contacts, couples float64) {
		for _, class := range classes {
			n := class.contacts / class.pairs
			mean := n * h.keepRate(n, exponent)
			fraction := mean - math.Floor(mean) // it is rounded at random, which adds variance
			contacts += class.pairs * mean
			couples += class.pairs * (mean*(mean-1) + fraction*(1-fraction))
		}
		return contacts, couples
	}
	budget := maxContactsPerEdge * float64(len(h.Edges))
	exponent := highestExponent(func(exponent float64) bool {
		contacts, couples := keptAt(exponent)
		return contacts <= budget && couples <= recurrence*contacts*contacts
	})
	kept, _ := keptAt(exponent)
	if kept >= nearlyAll*h.contacts {
		return 1
	}
	return exponent
}

// recurrence returns the mean, over contacts, of the share of all contacts that a model expects
// of the pair. boost tells how many times likelier than by degrees alone two slots are to meet.
func (n *network) recurrence(boost func(a, b int32) float64) float64 {
	sum, samples := 0.0, 0
	for end := 0; end < len(n.reverse); end += len(n.reverse)/record.SampleSize + 1 {
		u, v := n.nodeOf(n.slotOf(int32(end))), n.nodeOf(n.slotOf(n.reverse[end]))
		a, b := n.firstSlot[u], n.firstSlot[v]
		for a < n.firstSlot[u+1] && b < n.firstSlot[v+1] {
			switch {
			case n.period[a] < n.period[b]:
				a++
			case n.period[a] > n.period[b]:
				b++
			default:
				sum += n.degree(a) * n.degree(b) / n.volume[n.period[a]] * boost(a, b)
				a, b = a+1, b+1
			}
		}
		samples++
	}
	return sum / float64(samples) / n.contacts()
}
