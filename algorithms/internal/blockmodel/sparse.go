package blockmodel

import (
	"cmp"
	"math"
	"slices"
)

// maxPaletteLabels is how many labels one node may choose among in a sweep.
const maxPaletteLabels = 32

// sparseMessages keeps only the likeliest labels, so that a sweep costs the same for any number
// of groups. Little is lost: among many groups, a few shared neighbours already settle a label.
type sparseMessages struct {
	net        *network
	oddsInside *float64
	beliefs    []marginal // by slot
	incoming   []marginal // by end

	palette  []int32
	position []int32   // by label: its place in the palette, or absent
	support  []float32 // by label: the sum over a node's slots of the square of inSlot
	inSlot   []float32 // by label: the probability that one slot's messages give it
}

// absent is the position of a label that is not in the palette.
const absent = -1

func newSparseMessages(start labelling, oddsInside *float64) *sparseMessages {
	net := start.net
	s := &sparseMessages{
		net: net, oddsInside: oddsInside, beliefs: slices.Clone(start.slots), incoming: make([]marginal, len(net.reverse)),
		position: slices.Repeat([]int32{absent}, start.labels+1),
		support:  make([]float32, start.labels), inSlot: make([]float32, start.labels),
	}
	for slot, m := range start.slots {
		for _, end := range net.reverse[net.firstEnd[slot]:net.firstEnd[slot+1]] {
			s.incoming[end] = m
		}
	}
	return s
}

// open picks the labels that the node's neighbours name most. Squaring within each slot
// favours a label that many name at once over one that a stranger names now and then.
func (s *sparseMessages) open(node int) []int32 {
	for _, label := range s.palette {
		s.position[label] = absent
	}
	s.palette = s.palette[:0]
	for slot := s.net.firstSlot[node]; slot < s.net.firstSlot[node+1]; slot++ {
		s.addSupport(slot)
	}
	all := s.palette
	if len(all) > maxPaletteLabels {
		slices.SortFunc(all, func(a, b int32) int { return cmp.Or(cmp.Compare(s.support[b], s.support[a]), int(a-b)) })
	}
	for _, label := range all {
		s.support[label] = 0
	}
	s.palette = append(all[:min(len(all), maxPaletteLabels)], int32(len(s.support)))
	for at, label := range s.palette {
		s.position[label] = int32(at)
	}
	return s.palette
}

// faintProbability is that below which a message does not bring its label into a palette.
const faintProbability = 0.02

func (s *sparseMessages) addSupport(slot int32) {
	messages := s.incoming[s.net.firstEnd[slot]:s.net.firstEnd[slot+1]]
	for i := range messages {
		m := &messages[i]
		for j, probability := range &m.probability {
			if probability < faintProbability {
				continue
			}
			label := m.label[j]
			if s.support[label] == 0 {
				s.palette = append(s.palette, label)
			}
			// The square of a sum grows by this much with a new term.
			s.support[label] += probability * (2*s.inSlot[label] + probability)
			s.inSlot[label] += probability
		}
	}
	for i := range messages {
		for _, label := range &messages[i].label {
			s.inSlot[label] = 0
		}
	}
}

func (s *sparseMessages) belief(slot int32, belief []float64) {
	clear(belief)
	m := &s.beliefs[slot]
	for j, label := range &m.label {
		if at := s.position[label]; at != absent {
			belief[at] += float64(m.probability[j])
		}
	}
}

// shared returns the factor that a message gives every label alike. The probability that it
// does not name is spread over the groups by their sizes, which cancels the sizes in their lifts.
func (s *sparseMessages) shared(m *marginal) float64 { return 1 + *s.oddsInside*m.rest() }

func (s *sparseMessages) absorb(slot int32, lift, evidence []float64, scale *product) {
	messages := s.incoming[s.net.firstEnd[slot]:s.net.firstEnd[slot+1]]
	for i := range messages {
		m := &messages[i]
		shared := s.shared(m)
		scale.times(shared)
		inverse := 1 / shared
		for j, label := range &m.label {
			if at := s.position[label]; at != absent {
				evidence[at] *= 1 + lift[at]*float64(m.probability[j])*inverse
			}
		}
		if i%rescaleEvery == rescaleEvery-1 {
			rescale(evidence, scale)
		}
	}
}

// addShare counts the probability that the belief does not name under the last group.
func (s *sparseMessages) addShare(slot int32, groups []group, ownShare float64) {
	m := &s.beliefs[slot]
	for j, label := range &m.label {
		groups[label].believed += ownShare * float64(m.probability[j])
	}
	groups[len(groups)-1].believed += ownShare * m.rest()
}

func (s *sparseMessages) store(slot int32, belief []float64, groups []group, ownShare float64) float64 {
	// What the likeliest label has lost or gained, the others have gained or lost.
	old, moved := &s.beliefs[slot], 2.0
	if at := s.position[old.label[0]]; at != absent {
		moved = 2 * math.Abs(belief[at]-float64(old.probability[0]))
	}
	var top marginal
	for at, label := range s.palette[:len(s.palette)-1] {
		if belief[at] > minBelief {
			top.offer(label, float32(belief[at]))
		}
	}
	s.addShare(slot, groups, -ownShare)
	s.beliefs[slot] = top
	s.addShare(slot, groups, ownShare)
	return moved
}

func (s *sparseMessages) emit(slot int32, lift, belief []float64, tally *contactTally) {
	top := s.beliefs[slot]
	for end := s.net.firstEnd[slot]; end < s.net.firstEnd[slot+1]; end++ {
		in, other := &s.incoming[end], s.net.reverse[end]
		shared := s.shared(in)
		// Dividing the belief by a contact's own factor removes that contact's evidence.
		// Only the labels that the incoming message names have a factor other than 1.
		cavity, sum := top.probability, 1.0
		for j, label := range &in.label {
			at := s.position[label]
			if at == absent || in.probability[j] == 0 {
				continue
			}
			without := belief[at] * shared / (shared + lift[at]*float64(in.probability[j]))
			sum += without - belief[at]
			for i := range cavity {
				if top.label[i] == label && cavity[i] > 0 {
					cavity[i] = float32(without)
				}
			}
		}
		sum = max(sum, minBelief)
		inverse := float32(1 / sum)
		s.incoming[other] = marginal{
			label:       top.label,
			probability: [keptLabels]float32{cavity[0] * inverse, cavity[1] * inverse, cavity[2] * inverse},
		}
		if end < other {
			tally.add(sum / shared)
		}
	}
}

func (s *sparseMessages) marginal(slot int32) marginal { return s.beliefs[slot] }

func (s *sparseMessages) arriving(end int32) ([]int32, []float32) {
	m := &s.incoming[end]
	return m.label[:], m.probability[:]
}
