package blockmodel

import (
	"slices"
	"sort"

	"github.com/theseus-bench/theseus/algorithms/internal/record"
)

// Successive steps are pooled into a period until it has a mean degree of denseDegree, or
// else both minContacts and contactsPerNode. With fewer, the sizes of the groups in it, and
// the nodes' degrees, would be mostly noise.
const (
	denseDegree     = 3
	minContacts     = 100
	contactsPerNode = 0.25
)

// A network is the contacts that the model sees. A slot is a node in a period in which it has
// contacts; only slots have labels to infer, so absence costs nothing. Each contact has two ends.
type network struct {
	history   *history
	periodEnd []int32   // by period: the step after its last
	volume    []float64 // by period: the sum of its degrees
	firstSlot []int32   // node i has slots firstSlot[i] to firstSlot[i+1]-1, in order of period
	period    []int32   // by slot
	firstEnd  []int32   // slot s has ends firstEnd[s] to firstEnd[s+1]-1
	reverse   []int32   // by end: the other end of its contact
	// expected is the contacts that degrees alone predict. It falls short of those
	// seen by the ones that would join a node to itself.
	expected float64
}

// newNetwork takes the number of contacts kept of each edge.
func newNetwork(h *history, kept []int32) *network {
	n := &network{history: h, firstSlot: make([]int32, h.Nodes()+1)}
	n.poolSteps(kept)
	n.volume = make([]float64, n.periods())

	// The first pass counts slots, the second their ends, and the third links the ends.
	n.visitContacts(kept, func(node, _ int32) { n.firstSlot[node+1]++ }, func(_, _, _ int32) {})
	record.Accumulate(n.firstSlot)
	slots := n.firstSlot[h.Nodes()]
	n.period, n.firstEnd = make([]int32, slots), make([]int32, slots+1)
	slotOf, nextSlot := make([]int32, h.Nodes()), slices.Clone(n.firstSlot)
	openSlot := func(node, period int32) {
		slotOf[node] = nextSlot[node]
		nextSlot[node]++
		n.period[slotOf[node]] = period
	}
	n.visitContacts(kept, openSlot, func(u, v, count int32) {
		n.firstEnd[slotOf[u]+1] += count
		n.firstEnd[slotOf[v]+1] += count
	})
	record.Accumulate(n.firstEnd)
	n.reverse = make([]int32, n.firstEnd[slots])
	nextEnd := slices.Clone(n.firstEnd)
	copy(nextSlot, n.firstSlot)
	n.visitContacts(kept, openSlot, func(u, v, count int32) {
		a, b := slotOf[u], slotOf[v]
		for range count {
			n.reverse[nextEnd[a]], n.reverse[nextEnd[b]] = nextEnd[b], nextEnd[a]
			nextEnd[a]++
			nextEnd[b]++
		}
	})

	for slot, t := range n.period {
		n.volume[t] += n.degree(int32(slot))
	}
	n.expected = n.contacts()
	for slot, t := range n.period {
		degree := n.degree(int32(slot))
		n.expected -= degree * degree / n.volume[t] / 2
	}
	return n
}

// poolSteps cuts time into periods. Steps left at the end join the last one.
func (n *network) poolSteps(kept []int32) {
	h := n.history
	enough := max(minContacts, contactsPerNode*float64(h.Nodes()))
	seenIn := make([]int, h.Nodes()) // by node: its last period, counting from 1
	active, contacts := 0, 0
	for t := range h.Steps() {
		period := n.periods() + 1
		for i := h.StepStart[t]; i < h.StepStart[t+1]; i++ {
			if kept[i] == 0 {
				continue
			}
			contacts += int(kept[i])
			for _, node := range [...]int32{h.Edges[i].U, h.Edges[i].V} {
				if seenIn[node] != period {
					seenIn[node] = period
					active++
				}
			}
		}
		dense := active > 2*denseDegree && 2*contacts >= denseDegree*active
		if dense || float64(contacts) >= enough {
			n.periodEnd = append(n.periodEnd, int32(t+1))
			active, contacts = 0, 0
		}
	}
	n.periodEnd = append(n.periodEnd[:max(n.periods()-1, 0)], int32(h.Steps()))
}

// visitContacts goes through the kept contacts in order of time. Before a node's first
// contact in a period it calls arrive.
func (n *network) visitContacts(kept []int32, arrive func(node, period int32), meet func(u, v, count int32)) {
	h := n.history
	seenIn := make([]int32, h.Nodes()) // by node: its last period, counting from 1
	i := int32(0)
	for period, lastStep := range n.periodEnd {
		for ; i < h.StepStart[lastStep]; i++ {
			if kept[i] == 0 {
				continue
			}
			e := h.Edges[i]
			for _, node := range [...]int32{e.U, e.V} {
				if seenIn[node] != int32(period)+1 {
					seenIn[node] = int32(period) + 1
					arrive(node, int32(period))
				}
			}
			meet(e.U, e.V, kept[i])
		}
	}
}

func (n *network) nodes() int { return len(n.firstSlot) - 1 }

func (n *network) periods() int { return len(n.periodEnd) }

func (n *network) slots() int { return len(n.period) }

func (n *network) contacts() float64 { return float64(len(n.reverse) / 2) }

func (n *network) degree(slot int32) float64 { return float64(n.firstEnd[slot+1] - n.firstEnd[slot]) }

// slotOf finds the slot of an end by bisection.
func (n *network) slotOf(end int32) int32 { return rangeHolding(n.firstEnd, end) }

// nodeOf finds the node of a slot by bisection.
func (n *network) nodeOf(slot int32) int32 { return rangeHolding(n.firstSlot, slot) }

// rangeHolding returns the last index whose start is at most x, or -1.
func rangeHolding(starts []int32, x int32) int32 {
	return int32(sort.Search(len(starts), func(i int) bool { return starts[i] > x })) - 1
}

// middleStep returns a step halfway through a period.
func (n *network) middleStep(period int32) int32 {
	first := int32(0)
	if period > 0 {
		first = n.periodEnd[period-1]
	}
	return (first + n.periodEnd[period] - 1) / 2
}

// slotsOfEnds returns the slot of every end.
func (n *network) slotsOfEnds() []int32 {
	slots := make([]int32, len(n.reverse))
	for slot := range int32(n.slots()) {
		for end := n.firstEnd[slot]; end < n.firstEnd[slot+1]; end++ {
			slots[end] = slot
		}
	}
	return slots
}
