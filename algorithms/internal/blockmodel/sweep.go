package blockmodel

import (
	"context"
	"math"

	"github.com/theseus-bench/theseus/algorithms/internal/kernel"
)

// nodesBetweenPolls is how often a sweep asks whether it should stop.
const nodesBetweenPolls = 256

// sweepTotals is what one sweep sums over the network.
type sweepTotals struct {
	contacts contactTally
	chains   product // the normalisers of the nodes' forward passes
	// crowding is the contacts expected inside groups, less those expected
	// if every slot's group had exactly its assumed share.
	crowding float64
	moved    float64 // the change in beliefs, weighted by degree
	// redraws is the expected number of new labels drawn, divided by the hazard, and exposure the
	// number of chances to draw one.
	redraws, exposure float64
}

// A chain is the workspace for one node. Its tables are by slot and place in the palette.
type chain struct {
	palette          []int32   // the labels that the node might have
	evidence         []float64 // the likelihood of the slot's own contacts
	forward          []float64 // the belief, given the evidence up to this slot
	lift             []float64 // as in messages
	prior            []float64 // as in group
	crowd            []float64 // the slot's term of sweepTotals.crowding, if it has this label
	keep             []float64 // by slot: the chance of no redraw since the slot before
	backward, belief []float64 // by place in the palette
}

// sweep updates every node once. They go one at a time, since updating all at once oscillates.
func (f *fit) sweep(ctx context.Context) {
	f.totals = sweepTotals{}
	for node := range f.net.nodes() {
		if node%nodesBetweenPolls == 0 && ctx.Err() != nil {
			return
		}
		first, end := f.net.firstSlot[node], f.net.firstSlot[node+1]
		if first < end {
			f.chain.resize(f.messages.open(node), int(end-first))
			f.passForward(first, end)
			f.passBackward(first, end)
		}
	}
}

func (c *chain) resize(palette []int32, slots int) {
	c.palette = palette
	for _, table := range [...]*[]float64{&c.evidence, &c.forward, &c.lift, &c.prior, &c.crowd} {
		*table = kernel.Resized(*table, slots*len(palette))
	}
	c.keep = kernel.Resized(c.keep, slots)
	c.backward, c.belief = kernel.Resized(c.backward, len(palette)), kernel.Resized(c.belief, len(palette))
}

// row returns the part of a table that belongs to the node's i-th slot.
func (c *chain) row(table []float64, i int32) []float64 {
	return table[int(i)*len(c.palette):][:len(c.palette)]
}

// weigh finds the evidence for each label that a slot's contacts give, and the lack of others.
func (f *fit) weigh(slot, i int32) {
	c := &f.chain
	evidence, lift, prior := c.row(c.evidence, i), c.row(c.lift, i), c.row(c.prior, i)
	crowd, before := c.row(c.crowd, i), c.belief
	period, degree := f.net.period[slot], f.net.degree(slot)
	groups, ownShare := f.groupsIn(period), degree/f.net.volume[period]
	unnamed := groups[f.labels].believed
	f.messages.belief(slot, before)
	priorLeft, leastCrowd := 1.0, math.Inf(1)
	for at, label := range c.palette {
		// This label stands for all the groups that the palette leaves out.
		if int(label) == f.labels {
			lift[at], prior[at], crowd[at] = 0, max(priorLeft, minBelief), 0
		} else {
			// A group that is believed larger than assumed predicts contacts that are not there.
			group := &groups[label]
			others := (group.believed-ownShare*before[at])*group.inverseShare + unnamed
			lift[at] = f.oddsInside * group.inverseShare
			prior[at] = group.prior
			crowd[at] = degree * f.inside * (others - 1)
			priorLeft -= group.prior
		}
		leastCrowd = min(leastCrowd, crowd[at])
	}
	for at := range evidence {
		evidence[at] = expOfNegative(crowd[at] - leastCrowd)
	}
	f.totals.chains.logs -= leastCrowd
	f.messages.absorb(slot, lift, evidence, &f.totals.chains)
}

// expOfNegative returns exp(-x) for x of 0 or more. Most arguments are small, and for those
// a Padé approximant is good to five digits and several times as fast.
func expOfNegative(x float64) float64 {
	// Capping the argument keeps the result, and products with it, above 0.
	const maxForPade, maxArgument = 0.5, 200
	if x > maxForPade {
		return math.Exp(-min(x, maxArgument))
	}
	even := 12 + x*x
	return (even - 6*x) / (even + 6*x)
}

// passForward finds each slot's label given the evidence up to it.
func (f *fit) passForward(first, end int32) {
	c := &f.chain
	for i := range end - first {
		f.weigh(first+i, i)
		forward, evidence, prior := c.row(c.forward, i), c.row(c.evidence, i), c.row(c.prior, i)
		keep, previous := 0.0, prior
		if i > 0 {
			keep, previous = f.keepBetween(f.net.period[first+i-1], f.net.period[first+i]), c.row(c.forward, i-1)
		}
		c.keep[i] = keep
		for at := range forward {
			forward[at] = (keep*previous[at] + (1-keep)*prior[at]) * evidence[at]
		}
		f.totals.chains.times(normalise(forward))
	}
}

// passBackward adds the evidence that comes after each slot, and publishes the beliefs.
func (f *fit) passBackward(first, end int32) {
	c := &f.chain
	backward, belief := c.backward, c.belief[:len(c.backward)]
	for at := range backward {
		backward[at] = 1
	}
	for i := end - first - 1; ; i-- {
		forward := c.row(c.forward, i)
		for at := range backward {
			belief[at] = forward[at] * backward[at]
		}
		normalise(belief)
		f.publish(first+i, i)
		if i == 0 {
			return
		}
		evidence, prior, previous := c.row(c.evidence, i), c.row(c.prior, i), c.row(c.forward, i-1)
		ifKept, ifRedrawn := 0.0, 0.0
		for at := range backward {
			backward[at] *= evidence[at]
			ifKept += previous[at] * backward[at]
			ifRedrawn += prior[at] * backward[at]
		}
		keep := c.keep[i]
		inverse := 1 / (keep*ifKept + (1-keep)*ifRedrawn)
		for at := range backward {
			backward[at] = (keep*backward[at] + (1-keep)*ifRedrawn) * inverse
		}
		periods := float64(f.net.period[first+i] - f.net.period[first+i-1])
		f.totals.redraws += periods * ifRedrawn * inverse
		f.totals.exposure += periods
	}
}

// publish replaces a slot's belief, its messages and its part in the sizes of the groups.
func (f *fit) publish(slot, i int32) {
	c := &f.chain
	belief, crowd := c.belief, c.row(c.crowd, i)
	crowding := 0.0
	for at, probability := range belief {
		crowding += probability * crowd[at]
	}
	f.totals.crowding += crowding / 2

	period, degree := f.net.period[slot], f.net.degree(slot)
	groups, ownShare := f.groupsIn(period), degree/f.net.volume[period]
	f.totals.moved += degree * f.messages.store(slot, belief, groups, ownShare)
	f.messages.emit(slot, c.row(c.lift, i), belief, &f.totals.contacts)
}
