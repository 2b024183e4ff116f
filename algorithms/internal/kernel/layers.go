package kernel

import "slices"

// layerTotals holds the mass of each community in each layer. Every layer has
// its own small open-addressing table, so memory follows the masses that exist
// and work on one layer stays in cache.
type layerTotals struct {
	layers []layerTable
	slots  []layerSlot
	// onlyRepel tells that no layer has a negative price.
	onlyRepel bool
}

// A layerTable is slots[start : start+mask+1], whose length is a power of two.
type layerTable struct {
	start, mask uint32
	leader      int32 // the community that last had the most mass
	leaderMass  float64
}

type layerSlot struct {
	community int32
	holders   int32 // nodes that contribute; 0 marks a free slot
	amount    float64
}

// reset computes the totals of a partition, in tables that can never be more than half full.
func (t *layerTotals) reset(n *Network, community []int32) {
	t.layers = Zeroed(t.layers, len(n.Prices))
	for _, m := range n.Masses {
		t.layers[m.Layer].mask++ // For now it counts the masses of the layer.
	}
	t.onlyRepel = slices.Min(n.Prices) >= 0
	start := uint32(0)
	for l := range t.layers {
		size := uint32(2)
		for size < 2*t.layers[l].mask {
			size *= 2
		}
		t.layers[l] = layerTable{start: start, mask: size - 1}
		start += size
	}
	t.slots = Zeroed(t.slots, int(start))
	for v, c := range community {
		t.add(n.massesOf(int32(v)), c)
	}
}

// hash is Fibonacci hashing: the factor is 2⁶⁴ over the golden ratio.
func hash(community int32) uint32 { return uint32(uint64(community) * 0x9e3779b97f4a7c15 >> 32) }

// find returns the slot of a community, or the free one where it would go.
func (t *layerTotals) find(table *layerTable, community int32) uint32 {
	for i := hash(community); ; i++ {
		at := table.start + i&table.mask
		slot := &t.slots[at]
		if slot.community == community || slot.holders == 0 {
			return at
		}
	}
}

// massOf returns the mass that a community has in a layer.
func (t *layerTotals) massOf(layer, community int32) float64 {
	return t.slots[t.find(&t.layers[layer], community)].amount
}

func (t *layerTotals) add(masses []Mass, community int32) {
	for _, m := range masses {
		table := &t.layers[m.Layer]
		slot := &t.slots[t.find(table, community)]
		*slot = layerSlot{community, slot.holders + 1, slot.amount + m.Amount}
		if slot.amount > table.leaderMass {
			table.leader, table.leaderMass = community, slot.amount
		}
	}
}

func (t *layerTotals) remove(masses []Mass, community int32) {
	for _, m := range masses {
		table := &t.layers[m.Layer]
		at := t.find(table, community)
		slot := &t.slots[at]
		slot.amount -= m.Amount
		if table.leader == community {
			table.leaderMass = slot.amount
		}
		slot.holders--
		if slot.holders == 0 {
			t.vacate(table, at-table.start)
		}
	}
}

// vacate closes the gap in a probe sequence by shifting later entries back.
func (t *layerTotals) vacate(table *layerTable, hole uint32) {
	slots, mask := t.slots[table.start:], table.mask
	for i := (hole + 1) & mask; slots[i].holders != 0; i = (i + 1) & mask {
		// An entry may move back if the hole lies between its first probe and its slot.
		if (i-hash(slots[i].community))&mask >= (i-hole)&mask {
			slots[hole], hole = slots[i], i
		}
	}
	slots[hole] = layerSlot{}
}

// charge subtracts from the tally of each candidate community what it would cost
// a node with the given masses to join it.
func (t *layerTotals) charge(prices []float64, masses []Mass, weight []float64, candidates []int32) {
	for _, m := range masses {
		table, price := &t.layers[m.Layer], prices[m.Layer]*m.Amount
		for _, c := range candidates {
			weight[c] -= price * t.slots[t.find(table, c)].amount
		}
	}
}

// costOfStaying returns what a node with the given masses pays for being in its own community.
func (t *layerTotals) costOfStaying(prices []float64, masses []Mass, own int32) (cost float64) {
	for _, m := range masses {
		slot := &t.slots[t.find(&t.layers[m.Layer], own)]
		if slot.holders > 1 {
			cost += prices[m.Layer] * m.Amount * (slot.amount - m.Amount)
		}
	}
	return cost
}
