package graph

import (
	"iter"
	"slices"
)

// A Snapshot is the graph at one step, in compressed sparse rows over the nodes
// present. Rows and neighbours are positions in Nodes, so that work on a step
// costs what the step holds, however many nodes the whole graph has. Its fields
// are for reading only.
//
// The rows show which pairs are linked, whatever the graph's kind: they have no
// direction, and a pair's weight is the sum of the sizes of its edges' weights.
// Edges gives the edges themselves.
type Snapshot struct {
	Names     *Names
	Nodes     []int32   // the nodes present, ascending
	Offsets   []int32   // row i is Neighbors[Offsets[i]:Offsets[i+1]]
	Neighbors []int32   // ascending in each row; every edge is in two rows
	Weights   []float64 // parallel to Neighbors; nil means all 1

	kind  Kind
	edges []Edge // if the kind is not Plain
}

// NumNodes returns the number of nodes present.
func (s *Snapshot) NumNodes() int { return len(s.Nodes) }

// NumEdges returns the number of edges.
func (s *Snapshot) NumEdges() int {
	if s.kind != Plain {
		return len(s.edges)
	}
	return len(s.Neighbors) / 2
}

// Weight returns the weight of the edge at index i of Neighbors.
func (s *Snapshot) Weight(i int32) float64 {
	if s.Weights == nil {
		return 1
	}
	return s.Weights[i]
}

// Position returns the row of a node, if it is present.
func (s *Snapshot) Position(node int32) (int32, bool) {
	i, found := slices.BinarySearch(s.Nodes, node)
	return int32(i), found
}

// Edges yields each edge once, in order, with its ends numbered as in Names. They
// have U < V unless the graph is directed or two-mode.
func (s *Snapshot) Edges() iter.Seq[Edge] {
	if s.kind != Plain {
		return slices.Values(s.edges)
	}
	return func(yield func(Edge) bool) {
		for row, u := range s.Nodes {
			for i := s.Offsets[row]; i < s.Offsets[row+1]; i++ {
				if v := s.Nodes[s.Neighbors[i]]; u < v && !yield(Edge{u, v, s.Weight(i)}) {
					return
				}
			}
		}
	}
}

// Clone returns a copy that outlives the cursor's next move.
func (s *Snapshot) Clone() *Snapshot {
	clone := new(Snapshot)
	clone.Set(s)
	return clone
}

// Set makes s a copy of other, reusing the memory of s.
func (s *Snapshot) Set(other *Snapshot) {
	s.Names, s.Nodes = other.Names, append(s.Nodes[:0], other.Nodes...)
	s.kind, s.edges = other.kind, append(s.edges[:0], other.edges...)
	s.Offsets, s.Neighbors = append(s.Offsets[:0], other.Offsets...), append(s.Neighbors[:0], other.Neighbors...)
	if s.Weights = append(s.Weights[:0], other.Weights...); other.Weights == nil {
		s.Weights = nil
	}
}

// Equal reports whether two snapshots have the same named nodes and weighted edges.
func (s *Snapshot) Equal(other *Snapshot) bool {
	sameNode := func(u, v int32) bool { return s.Names.Name(u) == other.Names.Name(v) }
	if !slices.Equal(s.Offsets, other.Offsets) || !slices.Equal(s.Neighbors, other.Neighbors) || !slices.EqualFunc(s.Nodes, other.Nodes, sameNode) {
		return false
	}
	if s.kind != Plain || other.kind != Plain {
		sameEdge := func(a, b Edge) bool { return sameNode(a.U, b.U) && sameNode(a.V, b.V) && a.Weight == b.Weight }
		return s.kind&^Signed == other.kind&^Signed && slices.EqualFunc(slices.Collect(s.Edges()), slices.Collect(other.Edges()), sameEdge)
	}
	for i := range int32(len(s.Neighbors)) {
		if s.Weight(i) != other.Weight(i) {
			return false
		}
	}
	return true
}
