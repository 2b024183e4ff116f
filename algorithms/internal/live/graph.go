// Package live holds a graph and a partition that change in place, for detectors whose
// steps must cost what changed in them. No sum in it drifts: each is within a few parts
// in 10⁹ of its recomputed value after any number of changes, and exact for whole weights.
package live

import (
	"slices"

	"github.com/theseus-bench/theseus/core/graph"
)

// maxScannedRow is the longest row that is searched from end to end. A longer one gets a
// hash index when it is first searched.
const maxScannedRow = 256

// A Graph is undirected, with positive weights and no loops. A change to an edge takes
// amortised constant time. The zero value is an empty graph.
type Graph struct {
	rows []row
	// All rows lie in these two arrays, which hold no pointer for the collector to
	// follow. A row that outgrows its place moves to the end.
	neighbors []int32
	weights   []float64 // nil while every weight has been 1
	// positions says, for each indexed row, where each neighbour is in it.
	positions map[int32]map[int32]int32
	edges     int
	total     runningSum
}

type row struct {
	start            int
	length, capacity int32
	degree           runningSum
}

// Len returns the number of nodes, with or without edges. They are numbered from 0.
func (g *Graph) Len() int { return len(g.rows) }

// NumEdges returns the number of edges.
func (g *Graph) NumEdges() int { return g.edges }

// TotalWeight returns the sum of the weights, counting each edge once.
func (g *Graph) TotalWeight() float64 { return g.total.value }

// Degree returns the sum of the weights of a node's edges.
func (g *Graph) Degree(v int32) float64 { return g.rows[v].degree.value }

// NumNeighbors returns the number of a node's edges.
func (g *Graph) NumNeighbors(v int32) int { return int(g.rows[v].length) }

// Row returns a node's neighbours and the weights of the edges to them; nil weights are
// all 1. The order depends only on the changes so far. Both slices are for reading, and
// valid until the next change.
func (g *Graph) Row(v int32) (neighbors []int32, weights []float64) {
	r := &g.rows[v]
	end := r.start + int(r.length)
	if g.weights != nil {
		weights = g.weights[r.start:end]
	}
	return g.neighbors[r.start:end], weights
}

// WeightAt reads weights that Row returned.
func WeightAt(weights []float64, i int) float64 {
	if weights == nil {
		return 1
	}
	return weights[i]
}

// Grow adds nodes without edges until there are at least n.
func (g *Graph) Grow(n int) {
	if n > len(g.rows) {
		g.rows = append(g.rows, make([]row, n-len(g.rows))...)
	}
}

// Weight returns the weight of the edge between two nodes, or 0.
func (g *Graph) Weight(u, v int32) float64 {
	if g.rows[u].length > g.rows[v].length {
		u, v = v, u
	}
	i := g.find(u, v)
	switch {
	case i < 0:
		return 0
	case g.weights == nil:
		return 1
	}
	return g.weights[g.rows[u].start+i]
}

// Apply makes the changes in order, adding the nodes that they name. As in
// graph.Builder.Update, each Before must be the pair's true weight.
func (g *Graph) Apply(changes []graph.Change) {
	g.Reserve(changes)
	for _, c := range changes {
		g.Change(c)
	}
}

// Reserve adds the nodes that a batch names and, if the batch is large, makes room for
// all its edges at once. Callers that make a batch one Change at a time call it first.
func (g *Graph) Reserve(changes []graph.Change) {
	last := int32(-1)
	for _, c := range changes {
		last = max(last, c.U, c.V)
	}
	g.Grow(int(last) + 1)
	// A repack copies the whole graph, which only a batch of about that size pays for.
	if 2*len(changes) < g.edges+len(g.rows) {
		return
	}
	added := make([]int32, len(g.rows))
	for _, c := range changes {
		if c.Before == 0 {
			added[c.U]++
			added[c.V]++
		}
	}
	g.repack(added)
}

// Change makes one change between two different nodes, which must be below Len.
func (g *Graph) Change(c graph.Change) { g.change(c) }

// change returns what it added to the stored degrees of the two ends. Sums of degrees
// follow these, and not the weights, so that a node takes its rounding error with it.
func (g *Graph) change(c graph.Change) (addedU, addedV float64) {
	if c.Before == c.After {
		return 0, 0
	}
	if g.weights == nil && c.After != 0 && c.After != 1 {
		g.weights = make([]float64, len(g.neighbors), max(1, cap(g.neighbors)))
		for i := range g.weights {
			g.weights[i] = 1
		}
	}
	oldU, oldV := g.Degree(c.U), g.Degree(c.V)
	g.changeRow(c.U, c.V, c.Before, c.After)
	g.changeRow(c.V, c.U, c.Before, c.After)
	addedU, addedV = g.Degree(c.U)-oldU, g.Degree(c.V)-oldV
	if c.Before == 0 {
		g.edges++
	} else if c.After == 0 {
		g.edges--
	}
	// A sum that can no longer be trusted is added up afresh.
	if !g.total.add((addedU + addedV) / 2) {
		g.total = runningSum{}
		for v := 0; v < len(g.rows) && g.edges > 0; v++ {
			g.total.value += g.rows[v].degree.value / 2
		}
	}
	return addedU, addedV
}

// changeRow makes the half of a change that is in the row of u.
func (g *Graph) changeRow(u, v int32, before, after float64) {
	r := &g.rows[u]
	switch {
	case before == 0:
		g.insert(u, v, after)
	case after == 0:
		g.remove(u, v)
	default:
		g.weights[r.start+g.find(u, v)] = after
	}
	if r.degree.add(after - before) {
		return
	}
	r.degree = runningSum{}
	neighbors, weights := g.Row(u)
	if weights == nil {
		r.degree.value = float64(len(neighbors))
	}
	for _, w := range weights {
		r.degree.value += w
	}
}

// find returns the position of v in the row of u, or -1.
func (g *Graph) find(u, v int32) int {
	neighbors, _ := g.Row(u)
	if len(neighbors) <= maxScannedRow {
		return slices.Index(neighbors, v)
	}
	index := g.positions[u]
	if index == nil {
		index = make(map[int32]int32, len(neighbors))
		for i, neighbor := range neighbors {
			index[neighbor] = int32(i)
		}
		if g.positions == nil {
			g.positions = map[int32]map[int32]int32{}
		}
		g.positions[u] = index
	}
	i, found := index[v]
	if !found {
		return -1
	}
	return int(i)
}

// indexOf returns the index of a row, or nil. A row keeps its index until it has shrunk
// to half the length that needs one, so that a row at the limit does not keep rebuilding it.
func (g *Graph) indexOf(u int32) map[int32]int32 {
	if g.rows[u].length < maxScannedRow/2 {
		return nil
	}
	return g.positions[u]
}

func (g *Graph) insert(u, v int32, weight float64) {
	r := &g.rows[u]
	if r.length == r.capacity {
		g.enlarge(r)
	}
	g.neighbors[r.start+int(r.length)] = v
	if g.weights != nil {
		g.weights[r.start+int(r.length)] = weight
	}
	if index := g.indexOf(u); index != nil {
		index[v] = r.length
	}
	r.length++
}

// remove puts the last neighbour of u in the place of v.
func (g *Graph) remove(u, v int32) {
	r := &g.rows[u]
	i := g.find(u, v)
	last := r.start + int(r.length) - 1
	g.neighbors[r.start+i] = g.neighbors[last]
	if g.weights != nil {
		g.weights[r.start+i] = g.weights[last]
	}
	if index := g.indexOf(u); index != nil {
		index[g.neighbors[last]] = int32(i)
		delete(index, v)
		if r.length == maxScannedRow/2 {
			delete(g.positions, u)
		}
	}
	r.length--
}

// enlarge gives a full row room for more.
func (g *Graph) enlarge(r *row) {
	capacity := 2*r.length + 2
	start := len(g.neighbors)
	end := start + int(capacity)
	if end > cap(g.neighbors) {
		g.repack(nil)
		return
	}
	g.neighbors = g.neighbors[:end]
	copy(g.neighbors[start:], g.neighbors[r.start:r.start+int(r.length)])
	if g.weights != nil {
		g.weights = g.weights[:end]
		copy(g.weights[start:], g.weights[r.start:r.start+int(r.length)])
	}
	r.start, r.capacity = start, capacity
}

// repack copies the rows, in order of node, to new arrays without the places that they
// have left. Each row gets room for its added neighbours, if any, and some to spare.
// Half as much again stays free at the end, so that many changes precede the next repack.
func (g *Graph) repack(added []int32) {
	size := 0
	for v := range g.rows {
		r := &g.rows[v]
		needed := r.length
		if added != nil {
			needed += added[v]
		}
		r.capacity = needed + needed/8 + 2
		size += int(r.capacity)
	}
	neighbors := make([]int32, size, size+size/2)
	var weights []float64
	if g.weights != nil {
		weights = make([]float64, size, cap(neighbors))
	}
	start := 0
	for v := range g.rows {
		oldNeighbors, oldWeights := g.Row(int32(v))
		copy(neighbors[start:], oldNeighbors)
		if weights != nil {
			copy(weights[start:], oldWeights)
		}
		g.rows[v].start = start
		start += int(g.rows[v].capacity)
	}
	g.neighbors, g.weights = neighbors, weights
}
