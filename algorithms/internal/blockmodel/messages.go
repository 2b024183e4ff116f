package blockmodel

import "math"

const (
	// maxDenseLabels is the number of groups up to which a message has a probability for each.
	maxDenseLabels = 20
	// maxDenseEntries bounds dense messages to a gigabyte.
	maxDenseEntries = 1 << 28
	// rescaleEvery is how many factors may be multiplied before the product could overflow.
	rescaleEvery = 16
	// minBelief keeps products of probabilities out of the slow subnormal range.
	minBelief = 1e-12
)

// messages holds the belief of each slot, and the message that arrives at each end: the belief of
// the slot at the other end, had this contact not been seen.
//
// A sweep works on one node at a time, and on a palette of the labels that this node might have.
// All slices below are parallel to the palette. lift is a/(w·f_r) for each label r: how much likelier a
// contact is inside that group than between groups, less 1.
type messages interface {
	// open returns the palette of a node. It may end with the label numbered like the
	// count of groups, which stands for all that it leaves out.
	open(node int) []int32
	// belief writes the belief of a slot as last stored.
	belief(slot int32, belief []float64)
	// absorb multiplies the evidence of a slot by its incoming messages. What it leaves out, to
	// keep the numbers in range, goes into scale.
	absorb(slot int32, lift, evidence []float64, scale *product)
	// store replaces the belief of a slot, and its part in the believed sizes of the groups of
	// its period. It returns how far the belief has moved.
	store(slot int32, belief []float64, groups []group, ownShare float64) float64
	// emit sends the messages of the slot just stored, and tallies its contacts.
	emit(slot int32, lift, belief []float64, tally *contactTally)
	// addShare adds a slot's part to the believed sizes of the groups of its period.
	addShare(slot int32, groups []group, ownShare float64)
	// marginal returns the belief of a slot.
	marginal(slot int32) marginal
	// arriving returns the message at an end as parallel slices, valid until the next sweep.
	// Probability that they lack belongs to no label in particular.
	arriving(end int32) (labels []int32, probabilities []float32)
}

// newMessages starts each slot's belief and outgoing messages from its marginal.
// oddsInside is a/w, which the caller keeps up to date.
func newMessages(start labelling, oddsInside *float64) messages {
	if start.labels <= maxDenseLabels && start.labels*len(start.net.reverse) <= maxDenseEntries {
		return newDenseMessages(start)
	}
	return newSparseMessages(start, oddsInside)
}

// A contactTally sums over contacts what learning needs. Each contact is added once, with the
// probability that it belongs to the background and not to a group.
type contactTally struct {
	background  float64
	backgrounds product
}

func (t *contactTally) add(background float64) {
	t.background += background
	t.backgrounds.times(background)
}

// A product multiplies many positive numbers with few logarithms. Its zero value is 1.
type product struct{ factor, logs float64 }

func (p *product) times(x float64) {
	// Within these bounds, one more factor can neither overflow nor underflow.
	const minFactor, maxFactor = 1e-60, 1e60
	if p.factor < minFactor || p.factor > maxFactor {
		p.factor, p.logs = 1, p.log()
	}
	p.factor *= x
}

func (p *product) log() float64 {
	if p.factor == 0 {
		return p.logs
	}
	return p.logs + math.Log(p.factor)
}

// normalise scales values to a sum of 1, and returns the sum that they had.
func normalise(values []float64) float64 {
	sum := 0.0
	for _, value := range values {
		sum += value
	}
	inverse := 1 / sum
	for i := range values {
		values[i] *= inverse
	}
	return sum
}

// rescale normalises evidence, but lets no label vanish beyond recovery.
func rescale(evidence []float64, scale *product) {
	const minEvidence = 1e-100
	scale.times(normalise(evidence))
	for i := range evidence {
		evidence[i] += minEvidence
	}
}
