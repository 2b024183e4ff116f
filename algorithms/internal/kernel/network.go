// Package kernel is the one Louvain and Leiden optimiser behind every
// modularity detector. It maximises, over partitions,
//
//	Σ_c [ W_c − Penalty·K_c²/2 − Σ_l Price_l·M_cl²/2 ]
//
// where W_c is the weight of the edges inside community c, K_c the sum of its
// degrees, and M_cl the mass that its nodes have in layer l. Plain modularity
// has no layers. Multislice modularity has one layer a step; a layer with a
// negative price stands for a clique that is never built.
package kernel

import (
	"math"
	"slices"

	"github.com/theseus-bench/theseus/core/graph"
)

// A Network is the input of the optimiser, in compressed sparse rows.
type Network struct {
	Offsets, Neighbors []int32
	Weights            []float64 // positive; nil means all 1
	Degree             []float64
	Penalty            float64
	// Node v has Masses[MassOffsets[v]:MassOffsets[v+1]]. Prices is by layer, and
	// empty if there are none.
	MassOffsets []int32
	Masses      []Mass
	Prices      []float64

	ownWeights []float64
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
	if scale = SafeScale(s.Weights); scale != 1 {
		n.Scale(scale)
	}
	n.Degree = Resized(n.Degree, s.NumNodes())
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
	if n.Penalty = 0; total > 0 {
		n.Penalty = resolution / total
	}
}

// Scale multiplies the edge weights, but not the degrees, by a factor.
func (n *Network) Scale(factor float64) {
	scaled := Resized(n.ownWeights, len(n.Neighbors))
	for i := range scaled {
		w := 1.0
		if n.Weights != nil {
			w = n.Weights[i]
		}
		scaled[i] = max(w*factor, SmallestWeight)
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
		if w > largest {
			largest = w
		}
	}
	if largest == 0 || largest > 1e-100 && largest < 1e100 {
		return 1
	}
	return math.Ldexp(1, min(-math.Ilogb(largest), 1023))
}

// Resized returns s with length n and unspecified contents, reusing its memory.
func Resized[T any](s []T, n int) []T { return slices.Grow(s[:0], n)[:n] }

func zeroed[T any](s []T, n int) []T {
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
