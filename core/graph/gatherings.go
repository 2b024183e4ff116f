package graph

import (
	"fmt"
	"math"
	"slices"
)

// A Gathering is a set of nodes that met as one, such as the authors of a paper. It
// links each pair of its members, so those edges are not independent of each other.
type Gathering struct {
	Members []int32 // ascending, and numbered as in the graph's Names
	Weight  float64 // what it adds to each pair
}

// FromGatherings returns the plain graph that the gatherings of each step make, and
// which remembers them. The weights of a pair add up. present lists, for each step,
// further nodes that are there without an edge; it may be nil. The graph keeps the
// gatherings, so the caller must not change them afterwards.
func FromGatherings(names *Names, steps [][]Gathering, present [][]int32) (*Graph, error) {
	builder := NewBuilder(names)
	sums := pairSums{of: make([][]int32, names.Len()), weights: make([]float64, names.Len())}
	for t, gatherings := range steps {
		var nodes []int32
		if t < len(present) {
			nodes = slices.Clone(present[t])
		}
		for _, met := range gatherings {
			if err := met.check(names); err != nil {
				return nil, fmt.Errorf("a gathering of step %d %w", t, err)
			}
			nodes = append(nodes, met.Members...)
		}
		if err := builder.Add(sums.edges(gatherings), nodes); err != nil {
			return nil, fmt.Errorf("step %d: %w", t, err)
		}
	}
	return builder.Graph().WithGatherings(steps)
}

// pairSums adds up the pairs of gatherings one node at a time, so that memory follows the
// edges even where the same members meet thousands of times.
type pairSums struct {
	of      [][]int32 // by node: its gatherings
	weights []float64 // by node: its weight to the node in hand
	found   []Edge
}

func (s *pairSums) edges(gatherings []Gathering) []Edge {
	var nodes []int32
	for i, met := range gatherings {
		for _, u := range met.Members {
			if len(s.of[u]) == 0 {
				nodes = append(nodes, u)
			}
			s.of[u] = append(s.of[u], int32(i))
		}
	}
	s.found = s.found[:0]
	for _, u := range nodes {
		first := len(s.found)
		for _, i := range s.of[u] {
			met := gatherings[i]
			at, _ := slices.BinarySearch(met.Members, u)
			for _, v := range met.Members[at+1:] {
				if s.weights[v] == 0 {
					s.found = append(s.found, Edge{U: u, V: v})
				}
				s.weights[v] += met.Weight
			}
		}
		for k := first; k < len(s.found); k++ {
			v := s.found[k].V
			s.found[k].Weight, s.weights[v] = s.weights[v], 0
		}
		s.of[u] = s.of[u][:0]
	}
	return s.found
}

// WithGatherings returns the graph that remembers the given gatherings, one list for
// each step. It adds no edge: the caller vouches that the edges are those that the
// gatherings make, and must not change them afterwards.
func (g *Graph) WithGatherings(steps [][]Gathering) (*Graph, error) {
	if err := g.kind.Within(Plain); err != nil {
		return nil, fmt.Errorf("gatherings: %w", err)
	}
	if len(steps) != g.steps {
		return nil, fmt.Errorf("there are gatherings for %d steps, but the graph has %d", len(steps), g.steps)
	}
	for t, gatherings := range steps {
		for _, met := range gatherings {
			if err := met.check(g.names); err != nil {
				return nil, fmt.Errorf("a gathering of step %d %w", t, err)
			}
		}
	}
	remembering := *g
	remembering.gatherings = append([][]Gathering{}, steps...)
	return &remembering, nil
}

func (met Gathering) check(names *Names) error {
	if !(met.Weight > 0 && met.Weight <= math.MaxFloat64) {
		return fmt.Errorf("has weight %v, want a positive finite number", met.Weight)
	}
	for i, node := range met.Members {
		if node < 0 || int(node) >= names.Len() {
			return fmt.Errorf("has node number %d, which is not among the %d names", node, names.Len())
		}
		if i > 0 && node <= met.Members[i-1] {
			return fmt.Errorf("lists %s twice or out of order", names.Name(node))
		}
	}
	return nil
}

// HasGatherings reports whether the graph's edges came from gatherings that it
// remembers. Slice, Pick and Aggregate keep them. Filter and WithNoise, which change
// single edges, forget them.
func (g *Graph) HasGatherings() bool { return g.gatherings != nil }

// Gatherings returns the gatherings of step t, for reading only; nil if the graph
// remembers none.
func (g *Graph) Gatherings(t int) []Gathering {
	if g.gatherings == nil {
		return nil
	}
	return g.gatherings[t]
}
