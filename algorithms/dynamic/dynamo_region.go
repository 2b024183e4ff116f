package dynamic

// This file builds the part of the graph on which a step of DynaMo runs Louvain.

import (
	"math/bits"
	"slices"

	"github.com/theseus-bench/theseus/algorithms/internal/kernel"
	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/graph"
)

// A region is a network with a row for each node of the open communities and each new
// node, and then a row for each collapsed community that these have an edge to.
//
// It lacks the edges between two collapsed communities. Those can only add to the gain
// of a merge, so a partition that improves the region improves the graph no less.
type region struct {
	nodes     []int32 // ascending
	collapsed []int32
	rowOf     []int32 // by node; none outside the region
	rows      graph.Snapshot
	weights   []float64
	network   kernel.Network
	start     []int32
	marks     []uint64 // a bit for each node; all zero between uses

	// These are the workspace of record.
	before, after community.Step
	joined, left  []community.Membership
	affected      []int32
	results       []regionCommunity
}

// loadWhole makes the region the whole graph at step t.
func (d *dynamo) loadWhole(t int) {
	for c := range d.communities {
		d.communities[c].row = none
		if len(d.communities[c].members) > 0 {
			d.open(int32(c))
		}
	}
	r := &d.region
	r.nodes = append(r.nodes[:0], d.cursor.Nodes(t)...)
	d.numberRows()
	d.scale = d.linkRows()
	d.weight, d.changedWeight, d.openedNodes = 0, 0, 0
	for _, degree := range r.network.Degree {
		d.weight += degree / 2
	}
}

// loadOpened makes the region what the step has opened. It fails if the weights there
// need scaling, since the totals of the collapsed communities would not match them.
func (d *dynamo) loadOpened() (ok bool) {
	r := &d.region
	r.nodes = append(r.nodes[:0], d.arrived...)
	for _, c := range d.opened {
		r.nodes = append(r.nodes, d.communities[c].members...)
	}
	r.nodes = slices.DeleteFunc(r.nodes, d.hasDeparted)
	r.sortNodes(r.nodes)
	d.numberRows()
	d.addCollapsedRows()
	if d.linkRows() != 1 {
		return false
	}
	for i, c := range r.collapsed {
		r.network.Degree[len(r.nodes)+i] = d.communities[c].total
	}
	r.network.Penalty = d.options.Resolution / (2 * d.weight)
	return true
}

// wordsPerSortedNode is about how many words can be scanned in the time that a comparison
// sort spends on one node.
const wordsPerSortedNode = 32

// sortNodes sorts distinct nodes, through a bit set unless they are very few.
func (r *region) sortNodes(nodes []int32) {
	if len(nodes)*wordsPerSortedNode < len(r.marks) {
		slices.Sort(nodes)
		return
	}
	for _, node := range nodes {
		r.marks[node/64] |= 1 << (node % 64)
	}
	nodes = nodes[:0]
	for i, word := range r.marks {
		for ; word != 0; word &= word - 1 {
			nodes = append(nodes, int32(64*i+bits.TrailingZeros64(word)))
		}
		r.marks[i] = 0
	}
}

func (d *dynamo) hasDeparted(node int32) bool {
	_, found := slices.BinarySearch(d.departed, node)
	return found
}

// numberRows gives a row to each of the region's nodes. It leaves the length of row i at
// Offsets[i+2], for linkRows.
func (d *dynamo) numberRows() {
	r := &d.region
	r.collapsed = r.collapsed[:0]
	offsets := kernel.Resized(r.rows.Offsets, len(r.nodes)+2)
	offsets[0], offsets[1] = 0, 0
	for row, node := range r.nodes {
		r.rowOf[node] = int32(row)
		offsets[row+2] = int32(d.graph.NumNeighbors(node))
	}
	r.rows.Offsets = offsets
}

// addCollapsedRows gives a row to each community that the region's nodes have an edge to.
func (d *dynamo) addCollapsedRows() {
	r := &d.region
	for _, node := range r.nodes {
		neighbors, _ := d.graph.Row(node)
		for _, neighbor := range neighbors {
			if r.rowOf[neighbor] != none {
				continue
			}
			c := &d.communities[d.communityOf[neighbor]]
			if c.row == none {
				c.row = int32(len(r.nodes) + len(r.collapsed))
				r.collapsed = append(r.collapsed, d.communityOf[neighbor])
				r.rows.Offsets = append(r.rows.Offsets, 0)
			}
			r.rows.Offsets[c.row+2]++
		}
	}
}

// linkRows fills the rows, loads them into the network and returns the factor that scaled
// their weights. Each node is written into the rows of its neighbours. That leaves the nodes
// of a row in order, so that Louvain breaks ties alike whatever changes led to the graph.
func (d *dynamo) linkRows() (scale float64) {
	r := &d.region
	offsets := r.rows.Offsets
	for i := 2; i < len(offsets); i++ {
		offsets[i] += offsets[i-1]
	}
	// Row i is filled through offsets[i+1], which leaves its end there.
	next, rowOf := offsets[1:], r.rowOf
	targets := kernel.Resized(r.rows.Neighbors, int(offsets[len(offsets)-1]))
	r.rows.Weights = nil
	for row, node := range r.nodes {
		neighbors, weights := d.graph.Row(node)
		if weights != nil && r.rows.Weights == nil {
			r.weights = kernel.Resized(r.weights, len(targets))
			r.rows.Weights = r.weights
		}
		for i, neighbor := range neighbors {
			other := rowOf[neighbor]
			if other == none {
				// A collapsed community does not write itself into this row.
				other = d.communities[d.communityOf[neighbor]].row
				targets[next[row]] = other
				if weights != nil {
					r.weights[next[row]] = weights[i]
				}
				next[row]++
			}
			at := next[other]
			targets[at], next[other] = int32(row), at+1
			if weights != nil {
				r.weights[at] = weights[i]
			}
		}
	}
	r.rows.Offsets, r.rows.Neighbors = offsets[:len(offsets)-1], targets
	r.network.Pinned = len(r.collapsed)
	return r.network.Load(&r.rows, d.options.Resolution)
}
