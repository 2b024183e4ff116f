package blockmodel

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/theseus-bench/theseus/algorithms/internal/kernel"
	"github.com/theseus-bench/theseus/core/graph"
)

const (
	// trustInModularity is the probability first given to a label that modularity found.
	trustInModularity = 0.7
	// coldSignal is how far above the threshold of detectability a fit from random
	// beliefs first assumes the groups to be. At 1 or less, beliefs would stay flat.
	coldSignal = 1.5
	// maxColdInside keeps the first guess from ruling out contacts between groups.
	maxColdInside = 0.8
)

// coldStart divides the nodes in two at random, and assumes groups that are just detectable
// if labels last for the given number of periods.
func coldStart(net *network, memory float64, random *rand.Rand) (labelling, parameters) {
	whole := newLabelling(net, 1)
	branching := 0.0 // the mean number of further contacts at the end of a contact
	for slot := range int32(net.slots()) {
		whole.slots[slot] = certainTo(0, 1)
		branching += net.degree(slot) * (net.degree(slot) - 1) / float64(len(net.reverse))
	}
	branching = max(branching, float64(len(net.reverse))/float64(net.nodes()*net.periods()))
	// Ghasemian et al. (2016): groups are detectable if branching·λ² > (1-η²)/(1+η²), which is tanh(hazard).
	threshold := max(math.Tanh(1/memory), 1/float64(net.periods()))
	inside := min(math.Sqrt(coldSignal*threshold/branching), maxColdInside)
	return whole.split(random), newParameters(inside, 1/memory)
}

// split divides each group in two. A node leans at random to one half, the same at all times.
func (l labelling) split(random *rand.Rand) labelling {
	result := newLabelling(l.net, 2*l.labels)
	for node := range l.net.nodes() {
		// The lean is from a quarter to three quarters: enough to break the tie, and easy to undo.
		lean := 0.25 + 0.5*random.Float32()
		for slot := l.net.firstSlot[node]; slot < l.net.firstSlot[node+1]; slot++ {
			// A marginal has no room for both halves of every label. Those of the
			// likeliest share its lead, and the rest is spread over all.
			label, lead := l.slots[slot].label[0], l.slots[slot].lead()
			result.slots[slot].offer(2*label, lead*lean)
			result.slots[slot].offer(2*label+1, lead*(1-lean))
		}
	}
	return result
}

// givenStart labels the slots as another method has.
func givenStart(net *network, labelOf Start) labelling {
	start := newLabelling(net, 0)
	for node := range int32(net.nodes()) {
		for slot := net.firstSlot[node]; slot < net.firstSlot[node+1]; slot++ {
			label := labelOf(node, net.middleStep(net.period[slot]))
			start.slots[slot], start.labels = certainTo(label, trustInModularity), max(start.labels, int(label)+1)
		}
	}
	return start.compact()
}

// summedStart labels the nodes by Leiden on the contacts of all periods together.
func summedStart(ctx context.Context, net *network, seed uint64) (labelling, error) {
	nodeOfEnd := net.slotsOfEnds()
	for node := range net.nodes() {
		for end := net.firstEnd[net.firstSlot[node]]; end < net.firstEnd[net.firstSlot[node+1]]; end++ {
			nodeOfEnd[end] = int32(node)
		}
	}
	var edges []graph.Edge
	contacts := make([]float64, net.nodes()) // by neighbour of the present node
	for node := range int32(net.nodes()) {
		first := len(edges)
		for _, other := range net.reverse[net.firstEnd[net.firstSlot[node]]:net.firstEnd[net.firstSlot[node+1]]] {
			neighbour := nodeOfEnd[other]
			if neighbour > node {
				if contacts[neighbour] == 0 {
					edges = append(edges, graph.Edge{U: node, V: neighbour})
				}
				contacts[neighbour]++
			}
		}
		for i := first; i < len(edges); i++ {
			edges[i].Weight, contacts[edges[i].V] = contacts[edges[i].V], 0
		}
	}
	var summed kernel.Network
	summed.Link(net.nodes(), edges, 1)
	labels, err := leiden(ctx, &summed, seed)
	if err != nil {
		return labelling{}, err
	}
	start := newLabelling(net, int(slices.Max(labels))+1)
	for node, label := range labels {
		for slot := net.firstSlot[node]; slot < net.firstSlot[node+1]; slot++ {
			start.slots[slot] = certainTo(label, trustInModularity)
		}
	}
	return start.compact(), nil
}

// multisliceStart labels the slots by Leiden on multislice modularity, which ties each
// slot to its node's next with weight omega.
func multisliceStart(ctx context.Context, net *network, resolution, omega float64, seed uint64) (labelling, error) {
	slots, slotOfEnd := net.slots(), net.slotsOfEnds()
	size := len(net.reverse) + 2*slots
	layered := kernel.Network{
		Offsets: make([]int32, 1, slots+1), Neighbors: make([]int32, 0, size), Weights: make([]float64, 0, size),
		Degree: make([]float64, slots), MassOffsets: kernel.Identity(slots + 1), Masses: make([]kernel.Mass, slots),
	}
	link := func(slot, neighbour int32, weight float64) {
		layered.Neighbors, layered.Weights = append(layered.Neighbors, neighbour), append(layered.Weights, weight)
		layered.Degree[slot] += weight
	}
	for node := range net.nodes() {
		first, last := net.firstSlot[node], net.firstSlot[node+1]-1
		for slot := first; slot <= last; slot++ {
			for _, other := range net.reverse[net.firstEnd[slot]:net.firstEnd[slot+1]] {
				link(slot, slotOfEnd[other], 1)
			}
			if slot > first {
				link(slot, slot-1, omega)
			}
			if slot < last {
				link(slot, slot+1, omega)
			}
			layered.Offsets = append(layered.Offsets, int32(len(layered.Neighbors)))
			layered.Masses[slot] = kernel.Mass{Layer: net.period[slot], Amount: net.degree(slot)}
		}
	}
	for _, volume := range net.volume {
		layered.Prices = append(layered.Prices, resolution/volume)
	}
	labels, err := leiden(ctx, &layered, seed)
	if err != nil {
		return labelling{}, err
	}
	start := newLabelling(net, int(slices.Max(labels))+1)
	for slot, label := range labels {
		start.slots[slot] = certainTo(label, trustInModularity)
	}
	return start.compact(), nil
}

func leiden(ctx context.Context, n *kernel.Network, seed uint64) ([]int32, error) {
	var solver kernel.Solver
	solver.Seed(seed)
	return solver.Leiden(ctx, n, nil)
}

// impliedParameters returns those that a labelling's likeliest labels suggest.
func (l labelling) impliedParameters() parameters {
	net := l.net
	slotOfEnd := net.slotsOfEnds()
	agreeing := 0.0
	for end, other := range net.reverse {
		if l.slots[slotOfEnd[end]].label[0] == l.slots[slotOfEnd[other]].label[0] {
			agreeing++
		}
	}
	chance, ends := 0.0, float64(len(net.reverse))
	for _, volume := range l.volumes() {
		chance += volume / ends * volume / ends
	}
	// This is Cohen's kappa: the share of contacts inside groups, beyond that expected by chance.
	inside := (agreeing/ends - chance) / max(1-chance, minBelief)
	changes := 0.0
	for node := range net.nodes() {
		for slot := net.firstSlot[node] + 1; slot < net.firstSlot[node+1]; slot++ {
			if l.slots[slot].label[0] != l.slots[slot-1].label[0] {
				changes++
			}
		}
	}
	// A start without changes must still leave room to discover them.
	hazard := max(changes/float64(net.slots()), 1/float64(net.periods()+10))
	// Nor may it rule out contacts inside groups, or between them.
	const minShare, maxShare = 0.05, 0.95
	return newParameters(min(max(inside, minShare), maxShare), hazard)
}
