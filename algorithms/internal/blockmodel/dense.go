package blockmodel

import (
	"math"

	"github.com/theseus-bench/theseus/algorithms/internal/kernel"
)

// denseMessages gives every label a probability, which is exact belief propagation.
// Near the limit of detectability beliefs are nearly flat, and none can be left out.
type denseMessages struct {
	net      *network
	labels   []int32   // the palette of every node
	beliefs  []float32 // by slot and label
	incoming []float32 // by end and label
}

func newDenseMessages(start labelling) *denseMessages {
	net, k := start.net, start.labels
	d := &denseMessages{
		net: net, labels: kernel.Identity(k),
		beliefs: make([]float32, k*net.slots()), incoming: make([]float32, k*len(net.reverse)),
	}
	for slot, m := range start.slots {
		belief, spread := d.row(d.beliefs, int32(slot)), float32(m.rest()/float64(k))
		for r := range belief {
			belief[r] = spread
		}
		for i, label := range m.label {
			belief[label] += m.probability[i]
		}
		for _, end := range net.reverse[net.firstEnd[slot]:net.firstEnd[slot+1]] {
			copy(d.row(d.incoming, end), belief)
		}
	}
	return d
}

func (d *denseMessages) row(table []float32, index int32) []float32 {
	k := len(d.labels)
	return table[int(index)*k:][:k]
}

func (d *denseMessages) open(int) []int32 { return d.labels }

func (d *denseMessages) belief(slot int32, belief []float64) {
	for r, probability := range d.row(d.beliefs, slot) {
		belief[r] = float64(probability)
	}
}

func (d *denseMessages) absorb(slot int32, lift, evidence []float64, scale *product) {
	k := len(lift)
	incoming := d.incoming[int(d.net.firstEnd[slot])*k : int(d.net.firstEnd[slot+1])*k]
	for {
		batch := incoming[:min(len(incoming), rescaleEvery*k)]
		for r, x := range lift {
			factor := evidence[r]
			for at := r; at < len(batch); at += k {
				factor *= 1 + x*float64(batch[at])
			}
			evidence[r] = factor
		}
		incoming = incoming[len(batch):]
		if len(incoming) == 0 {
			return
		}
		rescale(evidence, scale)
	}
}

func (d *denseMessages) addShare(slot int32, groups []group, ownShare float64) {
	for r, probability := range d.row(d.beliefs, slot) {
		groups[r].believed += ownShare * float64(probability)
	}
}

func (d *denseMessages) store(slot int32, belief []float64, groups []group, ownShare float64) float64 {
	stored, moved := d.row(d.beliefs, slot), 0.0
	for r := range stored {
		change := belief[r] - float64(stored[r])
		stored[r] = float32(belief[r]) + minBelief
		groups[r].believed += ownShare * change
		moved += math.Abs(change)
	}
	return moved
}

func (d *denseMessages) emit(slot int32, lift, _ []float64, tally *contactTally) {
	var liftStore, cavityStore [maxDenseLabels]float32
	stored := d.row(d.beliefs, slot)
	k := len(stored)
	lift32, cavity := liftStore[:k], cavityStore[:k]
	for r := range lift32 {
		lift32[r] = float32(lift[r])
	}
	for end := d.net.firstEnd[slot]; end < d.net.firstEnd[slot+1]; end++ {
		other := d.net.reverse[end]
		in, out := d.incoming[int(end)*k:][:k], d.incoming[int(other)*k:][:k]
		// Dividing the belief by a contact's own factor removes that contact's evidence.
		var sum float32
		for r := range in {
			cavity[r] = stored[r] / (1 + lift32[r]*in[r])
			sum += cavity[r]
		}
		inverse := 1 / sum
		for r := range out {
			out[r] = cavity[r] * inverse
		}
		if end < other {
			tally.add(float64(sum))
		}
	}
}

func (d *denseMessages) marginal(slot int32) marginal {
	var m marginal
	for r, probability := range d.row(d.beliefs, slot) {
		m.offer(int32(r), probability)
	}
	return m
}

func (d *denseMessages) arriving(end int32) ([]int32, []float32) {
	return d.labels, d.row(d.incoming, end)
}
