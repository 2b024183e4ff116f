package blockmodel

import (
	"cmp"
	"slices"

	"github.com/theseus-bench/theseus/algorithms/internal/kernel"
)

// keptLabels is the number of labels that a marginal names.
const keptLabels = 3

// A marginal is a distribution over labels, cut down to the likeliest few, in falling order.
// The probability that is left belongs to no label in particular. An unused entry has probability 0.
type marginal struct {
	label       [keptLabels]int32
	probability [keptLabels]float32
}

func certainTo(label int32, probability float32) marginal {
	return marginal{label: [keptLabels]int32{label}, probability: [keptLabels]float32{probability}}
}

func (m *marginal) rest() float64 {
	return max(1-float64(m.probability[0])-float64(m.probability[1])-float64(m.probability[2]), 0)
}

// offer names a label if it is among the likeliest so far.
func (m *marginal) offer(label int32, probability float32) {
	at := keptLabels - 1
	if probability <= m.probability[at] {
		return
	}
	for ; at > 0 && probability > m.probability[at-1]; at-- {
		m.label[at], m.probability[at] = m.label[at-1], m.probability[at-1]
	}
	m.label[at], m.probability[at] = label, probability
}

// renamed gives each label a new name. Those that get the same one add up, and -1 drops a label.
func (m marginal) renamed(names []int32) marginal {
	var result marginal
	for i := range m.label {
		name, probability := names[m.label[i]], m.probability[i]
		for j := i + 1; j < keptLabels; j++ {
			if names[m.label[j]] == name {
				probability += m.probability[j]
				m.probability[j] = 0
			}
		}
		if name >= 0 {
			result.offer(name, probability)
		}
	}
	return result
}

// A labelling is a marginal for each slot of a network. Fits start from one, and end in one.
type labelling struct {
	net    *network
	labels int // all labels are below this
	slots  []marginal
}

func newLabelling(net *network, labels int) labelling {
	return labelling{net, labels, make([]marginal, net.slots())}
}

// renamed applies marginal.renamed to every slot.
func (l labelling) renamed(names []int32) labelling {
	result := newLabelling(l.net, int(slices.Max(names))+1)
	for slot, m := range l.slots {
		result.slots[slot] = m.renamed(names)
	}
	return result
}

// volumes returns the degree of the slots that each label leads.
func (l labelling) volumes() []float64 {
	volumes := make([]float64, l.labels)
	for slot, m := range l.slots {
		if m.probability[0] > 0 {
			volumes[m.label[0]] += l.net.degree(int32(slot))
		}
	}
	return volumes
}

// groups counts the labels that lead a slot.
func (l labelling) groups() int {
	count := 0
	for _, volume := range l.volumes() {
		if volume > 0 {
			count++
		}
	}
	return count
}

// compact drops the labels that lead no slot, and numbers the others from the largest down.
// It keeps no more than the network's maxLabels.
func (l labelling) compact() labelling {
	volumes := l.volumes()
	order, names := kernel.Identity(l.labels), make([]int32, l.labels)
	slices.SortStableFunc(order, func(a, b int32) int { return cmp.Compare(volumes[b], volumes[a]) })
	for rank, label := range order {
		names[label] = int32(rank)
		if rank > 0 && (volumes[label] == 0 || rank >= l.net.maxLabels()) {
			names[label] = -1
		}
	}
	return l.renamed(names)
}

// maxLabels keeps the tables with an entry for each period and label linear in the contacts.
func (n *network) maxLabels() int { return max(256, len(n.reverse)/n.periods()) }

// on carries a labelling to another thinning of the same history: each slot takes
// the marginal of its node's nearest slot in time.
func (l labelling) on(net *network) labelling {
	result := newLabelling(net, l.labels)
	distance := func(slot, step int32) int32 {
		middle := l.net.middleStep(l.net.period[slot])
		return max(middle-step, step-middle)
	}
	for node := range net.nodes() {
		from, last := l.net.firstSlot[node], l.net.firstSlot[node+1]-1
		for slot := net.firstSlot[node]; slot < net.firstSlot[node+1] && from <= last; slot++ {
			step := net.middleStep(net.period[slot])
			for from < last && distance(from+1, step) <= distance(from, step) {
				from++
			}
			result.slots[slot] = l.slots[from]
		}
	}
	return result
}
