package paoletti

import (
	"math"

	"github.com/theseus-bench/theseus/core/graph"
)

// removal takes away a share phi of the nodes that are left, at each step.
func (n *network) removal(phi float64) func(t int) {
	present := n.allNodes()
	return func(t int) {
		if t >= n.End {
			return
		}
		for range min(n.roundAtRandom(phi*float64(len(present))), len(present)) {
			n.setAbsent(takeOut(&present, n.random.IntN(len(present))), true)
		}
	}
}

// weightLevels is how many weights there are under mixing. A power of two keeps
// their sums exact.
const weightLevels = 128

// mixing rewires a share phi of the edges a step. Two edges of the same weight
// trade ends, so that every node keeps both its degree and its weighted degree;
// weights are rounded up to a few levels for there to be such edges.
func (n *network) mixing(phi float64) func(t int) {
	edgesByWeight := map[float64][]int32{}
	for i := range n.edges {
		weight := &n.edges[i].Weight
		*weight = math.Ceil(*weight*weightLevels) / weightLevels
		edgesByWeight[*weight] = append(edgesByWeight[*weight], int32(i))
	}
	linked := n.linkedPairs()
	// trade turns two random edges u-v and x-y into u-y and x-v, unless that makes a loop or a repeat.
	trade := func() bool {
		a := &n.edges[n.random.IntN(len(n.edges))]
		b := &n.edges[n.pick(edgesByWeight[a.Weight])]
		if n.random.IntN(2) == 0 {
			b.U, b.V = b.V, b.U
		}
		if !linked.free(a.U, b.V) || !linked.free(b.U, a.V) {
			return false
		}
		for _, ends := range [...][3]int32{{a.U, a.V, b.V}, {b.U, b.V, a.V}} {
			node, from, to := ends[0], ends[1], ends[2]
			delete(linked, graph.PairKey(node, from))
			linked[graph.PairKey(node, to)] = true
			n.change(node, from, a.Weight, 0)
			n.change(node, to, 0, a.Weight)
		}
		a.V, b.V = b.V, a.V
		return true
	}
	return func(t int) {
		if t >= n.End {
			return
		}
		// Each trade rewires two edges.
		trades := n.roundAtRandom(phi * float64(len(n.edges)) / 2)
		failures := 0 // in a row
		for trades > 0 && failures < maxTries {
			if trade() {
				trades--
				failures = 0
			} else {
				failures++
			}
		}
	}
}
