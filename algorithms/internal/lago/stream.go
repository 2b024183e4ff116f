// Package lago maximises longitudinal modularity with the mean-membership expectation,
// by the moves of Brabant, Bonifati and Cazabet (2025).
package lago

import (
	"context"
	"fmt"
	"slices"

	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/work"
)

// none stands for an atom or a community that does not exist.
const none = -1

// An Atom is a node at a step at which it has links.
type Atom struct {
	Node, Step int32
	// ties are the same node's previous and next atoms, or none.
	ties [2]int32
	// idle is the number of instants between this atom and each of those.
	idle [2]int64
}

// A Stream is a graph as atoms and the links between them. Weights are shares of the
// heaviest, so that no sum overflows.
type Stream struct {
	Atoms []Atom // in order of step, then of node

	// The links of atom a are those from offsets[a] to offsets[a+1]-1.
	offsets, partners []int32
	weights           []float64

	degree           []float64 // by node, over all time
	weight, duration float64
}

// NewStream lists the atoms of a plain graph.
func NewStream(ctx context.Context, g *graph.Graph) (*Stream, error) {
	nodes, edges, cursor := 0, 0, g.Cursor()
	for t := 0; t < g.Len() && ctx.Err() == nil; t++ {
		n, m := cursor.Size(t)
		nodes, edges = nodes+n, edges+m
		if err := work.Edges.Check(ctx, float64(edges+nodes)); err != nil {
			return nil, fmt.Errorf("the first %d steps together: %w", t+1, err)
		}
	}
	s := &Stream{
		Atoms: make([]Atom, 0, nodes), offsets: make([]int32, 1, nodes+1), degree: make([]float64, g.Names().Len()),
		partners: make([]int32, 0, 2*edges), weights: make([]float64, 0, 2*edges),
	}
	latest, instants := slices.Repeat([]int32{none}, g.Names().Len()), g.Times().Instants()
	for t := range g.Len() {
		s.addStep(cursor.Snapshot(t), t, latest, instants)
		if err := work.Progress(ctx, "lago", t+1, g.Len()); err != nil {
			return nil, err
		}
	}
	if len(s.Atoms) == 0 {
		return s, nil
	}
	heaviest := slices.Max(s.weights)
	for a, atom := range s.Atoms {
		for i := s.offsets[a]; i < s.offsets[a+1]; i++ {
			s.weights[i] /= heaviest
			s.degree[atom.Node] += s.weights[i]
			s.weight += s.weights[i] / 2
		}
	}
	s.duration = float64(instants[g.Len()-1] + 1)
	return s, nil
}

// addStep appends the atoms and links of step t, and updates each node's latest atom.
func (s *Stream) addStep(step *graph.Snapshot, t int, latest []int32, instants []int64) {
	first := int32(len(s.partners))
	for row, node := range step.Nodes {
		if step.Offsets[row] == step.Offsets[row+1] {
			continue
		}
		a, previous := int32(len(s.Atoms)), latest[node]
		atom := Atom{Node: node, Step: int32(t), ties: [2]int32{previous, none}}
		if previous != none {
			before := &s.Atoms[previous]
			atom.idle[0] = instants[t] - instants[before.Step] - 1
			before.ties[1], before.idle[1] = a, atom.idle[0]
		}
		latest[node] = a
		s.Atoms, s.offsets = append(s.Atoms, atom), append(s.offsets, first+step.Offsets[row+1])
	}
	for i := range int32(len(step.Neighbors)) {
		s.partners = append(s.partners, latest[step.Nodes[step.Neighbors[i]]])
		s.weights = append(s.weights, step.Weight(i))
	}
}

// eachNeighbor visits an atom's link partners, and its node's previous and next atoms.
func (s *Stream) eachNeighbor(a int32, visit func(b int32)) {
	for _, b := range s.partners[s.offsets[a]:s.offsets[a+1]] {
		visit(b)
	}
	for _, b := range s.Atoms[a].ties {
		if b != none {
			visit(b)
		}
	}
}
