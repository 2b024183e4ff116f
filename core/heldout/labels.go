package heldout

import (
	"context"
	"slices"

	"github.com/theseus-bench/theseus/core/community"
)

// A relabelling gives a node new labels from a step on.
type relabelling struct {
	step, node int32
	labels     []int32
}

// readLabels returns each node's first labels, and all later changes in order of step.
//
// A label is read only at the steps where the node has an edge that is not hidden. A node
// may be present only because of a hidden edge, and in a sparse step a method could guess
// that edge by putting together whoever is present.
func (s *Split) readLabels(ctx context.Context, fold int, found *community.Communities) ([][]int32, []relabelling, error) {
	nodes, cursor := s.graph.Names().Len(), found.Cursor()
	first, lastRead := make([][]int32, nodes), make([][]int32, nodes)
	current, changed := make([][]int32, nodes), make([]bool, nodes)
	var changes []relabelling
	var store []int32 // holds the copies, which would otherwise be an allocation each
	for t := range s.graph.Len() {
		if err := ctx.Err(); err != nil {
			return nil, nil, err
		}
		joined, left := cursor.Changes(t)
		for _, m := range left {
			current[m.Node] = slices.DeleteFunc(current[m.Node], func(label int32) bool { return label == m.Label })
			changed[m.Node] = true
		}
		for _, m := range joined {
			if m.Label != community.Unknown {
				current[m.Node], changed[m.Node] = append(current[m.Node], m.Label), true
			}
		}
		for _, e := range s.edgesOf(t, t+1) {
			if s.hides(fold, e) {
				continue
			}
			for _, node := range e.ends {
				if !changed[node] {
					continue
				}
				changed[node] = false
				labels := current[node]
				if len(labels) == 0 || slices.Equal(labels, lastRead[node]) {
					continue
				}
				store = append(store, labels...)
				lastRead[node] = store[len(store)-len(labels):]
				if first[node] == nil {
					first[node] = lastRead[node]
				} else {
					changes = append(changes, relabelling{int32(t), node, lastRead[node]})
				}
			}
		}
	}
	return first, changes, nil
}
