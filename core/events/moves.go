package events

import "sort"

// A Move is one node's part in a Flow. It passes between groups, which are communities followed
// through any change of their labels, and numbered from 0.
type Move struct {
	Step           int
	Node, From, To int32 // groups, or None
	// Unsure marks an arrival or a departure of a node that may just have gone unseen.
	Unsure bool
	_      struct{}
}

// Moves returns the moves of all Flows, in order of step.
func (t *Table) Moves() []Move {
	moves := make([]Move, len(t.moves))
	for i, m := range t.moves {
		moves[i] = Move{Step: t.steps[m.step], Node: m.node, From: m.from, To: m.to, Unsure: m.unsure}
	}
	return moves
}

// Label returns the label that a group of Moves has at a step, or its first if it has none yet.
func (t *Table) Label(group int32, step int) int32 {
	return t.labelAt(group, int32(sort.SearchInts(t.steps, step+1)-1))
}
