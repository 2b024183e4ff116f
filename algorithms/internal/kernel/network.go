// Package kernel is the one Louvain and Leiden optimiser behind every
// modularity detector. It maximises, over partitions,
//
//	Σ_c [ W_c − Penalty·K_c²/2 − Σ_l Price_l·M_cl²/2 ]
//
// where W_c is the weight of the edges inside community c, K_c the sum of its
// degrees, and M_cl the mass that its nodes have in layer l. Plain modularity
// has no layers. Multislice modularity has one layer a step; a layer with a
// negative price stands for a clique that is never built. Objective tells how
// layers also give directed, signed and two-mode modularity, and the Potts model.
package kernel

import (
	"math"
	"slices"

	"github.com/theseus-bench/theseus/core/graph"
)

// A Network is the input of the optimiser, in compressed sparse rows.
type Network struct {
	Offsets, Neighbors []int32
	Weights            []float64 // positive unless Signed; nil means all 1
	Signed             bool
	Degree             []float64
	Penalty            float64
	// Node v has Masses[MassOffsets[v]:MassOffsets[v+1]]. Prices is by layer, and
	// empty if there are none.
	MassOffsets []int32
	Masses      []Mass
	Prices      []float64
	// The last Pinned nodes stand for whole communities. Other nodes may join them, but
	// they themselves move only after aggregation, among their equals.
	Pinned int
	// InTimeOrder tells that the nodes are numbered step by step, so that most edges
	// join nodes with near numbers. The optimiser then works on a window at a time.
	InTimeOrder bool

	own        graph.Snapshot
	ownWeights []float64
	rowEdges   []graph.Edge
	layered    bool // whether LinkSlices made it
}

// A Mass is a node's share of a layer.
type Mass struct {
	Layer  int32
	Amount float64
}

// Len returns the number of nodes.
func (n *Network) Len() int { return len(n.Degree) }

func (n *Network) massesOf(v int32) []Mass { return n.Masses[n.MassOffsets[v]:n.MassOffsets[v+1]] }

// Load makes n the modularity of a snapshot, whose arrays it borrows. It returns
// the factor by which it scaled the weights: 1, unless they are so large or so
// small that their products would leave the range of a float.
func (n *Network) Load(s *graph.Snapshot, resolution float64) (scale float64) {
	n.Offsets, n.Neighbors, n.Weights, n.Prices = s.Offsets, s.Neighbors, s.Weights, n.Prices[:0]
	n.Signed, n.layered = false, false
	scale = SafeScale(s.Weights)
	if scale != 1 {
		n.Scale(scale)
	}
	n.Degree = Resized(n.Degree, max(len(s.Offsets)-1, 0))
	for v := range n.Degree {
		from, to := n.Offsets[v], n.Offsets[v+1]
		degree := float64(to - from)
		if n.Weights != nil {
			degree = 0
			for _, w := range n.Weights[from:to] {
				degree += w
			}
		}
		n.Degree[v] = degree
	}
	n.SetResolution(resolution)
	return scale
}

// SetResolution sets Penalty to that of modularity for the present degrees.
func (n *Network) SetResolution(resolution float64) {
	total := 0.0
	for _, degree := range n.Degree {
		total += degree
	}
	n.Penalty = 0
	if total > 0 {
		n.Penalty = resolution / total
	}
}

// Scale multiplies the edge weights, but not the degrees, by a factor.
func (n *Network) Scale(factor float64) {
	scaled := Resized(n.ownWeights, len(n.Neighbors))
	for i := range scaled {
		weight := n.Weight(int32(i))
		scaled[i] = math.Copysign(max(math.Abs(weight)*factor, SmallestWeight), weight)
	}
	n.Weights, n.ownWeights = scaled, scaled
}

// SmallestWeight replaces a weight that scaling would turn into 0.
const SmallestWeight = 1e-300

// SafeScale returns 1 for ordinary weights, and otherwise a power of two that
// brings the largest near 1.
func SafeScale(weights []float64) float64 {
	largest := 0.0
	for _, w := range weights {
		size := math.Abs(w)
		if size > largest {
			largest = size
		}
	}
	// Between these bounds a product of two sums of weights neither overflows nor vanishes.
	const minOrdinary, maxOrdinary = 1e-100, 1e100
	if largest == 0 || largest > minOrdinary && largest < maxOrdinary {
		return 1
	}
	const maxExponent = 1023 // of a float64
	return math.Ldexp(1, min(-math.Ilogb(largest), maxExponent))
}

// Resized returns s with length n and unspecified contents, reusing its memory.
func Resized[T any](s []T, n int) []T { return slices.Grow(s[:0], n)[:n] }

// Zeroed is Resized, with zeros.
func Zeroed[T any](s []T, n int) []T {
	s = Resized(s, n)
	clear(s)
	return s
}

func identity(s []int32, n int) []int32 {
	s = Resized(s, n)
	for i := range s {
		s[i] = int32(i)
	}
	return s
}

// Link makes n the modularity of a list of edges between nodes numbered from 0,
// in arrays of its own. It returns what Load does.
func (n *Network) Link(nodes int, edges []graph.Edge, resolution float64) (scale float64) {
	// Row i is counted at i+2 and filled through i+1, which leaves its end there.
	offsets := Zeroed(n.own.Offsets, nodes+2)
	for _, e := range edges {
		offsets[e.U+2]++
		offsets[e.V+2]++
	}
	for i := 2; i < len(offsets); i++ {
		offsets[i] += offsets[i-1]
	}
	neighbors := Resized(n.own.Neighbors, 2*len(edges))
	weights := Resized(n.own.Weights, 2*len(edges))
	next := offsets[1:]
	for _, e := range edges {
		atU, atV := next[e.U], next[e.V]
		neighbors[atU], neighbors[atV] = e.V, e.U
		weights[atU], weights[atV] = e.Weight, e.Weight
		next[e.U], next[e.V] = atU+1, atV+1
	}
	n.own = graph.Snapshot{Offsets: offsets[:nodes+1], Neighbors: neighbors, Weights: weights}
	return n.Load(&n.own, resolution)
}

// Quality returns the objective of a partition, whose labels are below the number
// of nodes.
func (n *Network) Quality(labels []int32) float64 {
	var s Solver
	s.prepare(n, labels)
	quality := 0.0
	for v, c := range labels {
		for i := n.Offsets[v]; i < n.Offsets[v+1]; i++ {
			if labels[n.Neighbors[i]] == c {
				quality += n.Weight(i) / 2
			}
		}
		quality -= n.Penalty * n.Degree[v] * s.total[c] / 2
		if len(n.Prices) > 0 {
			for _, m := range n.massesOf(int32(v)) {
				quality -= n.Prices[m.Layer] * m.Amount * s.layers.massOf(m.Layer, c) / 2
			}
		}
	}
	return quality
}

// Weight returns the weight of the edge at index i of Neighbors.
func (n *Network) Weight(i int32) float64 {
	if n.Weights == nil {
		return 1
	}
	return n.Weights[i]
}
