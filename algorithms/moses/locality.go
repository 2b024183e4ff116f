package moses

import (
	"cmp"
	"context"
	"slices"

	"github.com/theseus-bench/theseus/algorithms/louvain"
	"github.com/theseus-bench/theseus/core/graph"
)

// The search does the same number of operations for each edge at any size, but on a
// large graph each expansion of a random edge waits for memory. So a large graph is
// renumbered to put linked nodes side by side, and searched one block after another.
const (
	// maxNodesSearchedWhole is the size up to which a graph stays in the processor's
	// cache well enough to be searched as it is.
	maxNodesSearchedWhole = 20_000
	// edgeEndsPerBlock makes a block take about 100 kB. It is a multiple of
	// 2·edgesPerAttempt, so that blocks do not change the number of attempts.
	edgeEndsPerBlock = 10_000
)

// newBlockedModel returns a model whose rows are grouped by Louvain community. Those
// communities decide only the order of the search: the model starts with none.
func newBlockedModel(ctx context.Context, s *graph.Snapshot) (*model, error) {
	unweighted := &graph.Snapshot{Nodes: s.Nodes, Offsets: s.Offsets, Neighbors: s.Neighbors}
	// At this resolution Louvain sees the graph as if it had the size of one block, so
	// it does not lump small communities together as the graph grows.
	resolution := max(float64(len(s.Neighbors))/edgeEndsPerBlock, 1)
	labels, err := louvain.Louvain(ctx, unweighted, louvain.Options{Resolution: resolution})
	if err != nil {
		return nil, err
	}
	order := identity(s.NumNodes())
	slices.SortFunc(order, func(a, b int32) int { return cmp.Or(cmp.Compare(labels[a], labels[b]), cmp.Compare(a, b)) })
	renumbered, rowOf := renumber(s, order)
	m := newModel(renumbered)
	m.rowOf, m.blockSize = rowOf, edgeEndsPerBlock
	return m, nil
}

// renumber returns the edges of s with the row order[i] moved to i, and the new place
// of each row. Nodes stays in its old order, so that Position still works.
func renumber(s *graph.Snapshot, order []int32) (renumbered *graph.Snapshot, rowOf []int32) {
	rowOf = make([]int32, len(order))
	offsets := make([]int32, len(order)+1)
	for row, old := range order {
		rowOf[old] = int32(row)
		offsets[row+1] = offsets[row] + s.Offsets[old+1] - s.Offsets[old]
	}
	// Writing each node into its neighbours' rows, in order, leaves every row sorted.
	neighbors, next := make([]int32, len(s.Neighbors)), slices.Clone(offsets)
	for row, old := range order {
		for _, neighbor := range s.Neighbors[s.Offsets[old]:s.Offsets[old+1]] {
			other := rowOf[neighbor]
			neighbors[next[other]] = int32(row)
			next[other]++
		}
	}
	return &graph.Snapshot{Nodes: s.Nodes, Offsets: offsets, Neighbors: neighbors}, rowOf
}

func identity(n int) []int32 {
	rows := make([]int32, n)
	for i := range rows {
		rows[i] = int32(i)
	}
	return rows
}
