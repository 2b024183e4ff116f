package dynamic

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/theseus-bench/theseus/algorithms/internal/cliques"
	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/work"
)

// maxCliques bounds the maximal cliques of one graph, which take about 200 bytes each.
const maxCliques = 1_000_000

// Cliques is rolling clique percolation (Palla, Barabási and Vicsek, 2007). A step's
// communities are the unions of cliques of k nodes that are chained by sharing k − 1.
// The communities of two successive steps that lie in one community of their joint
// graph are matched one to one, by falling Jaccard similarity.
//
// It ignores weights. A node may be in several communities, or in none. For k = 3 a
// step takes time O(edges^1.5). Any other k lists maximal cliques, and a step or a
// joint graph with more than a million is refused.
func Cliques(ctx context.Context, g *graph.Graph, k int) (*community.Communities, error) {
	if k < 2 {
		return nil, fmt.Errorf("k is %d, want 2 or more", k)
	}
	err := g.Kind().Within(graph.Plain)
	if err != nil {
		return nil, err
	}
	newWorker := func() func(int) ([]community.Group, error) {
		cursor, rowOf := g.Cursor(), make([]int32, g.Names().Len())
		return func(t int) ([]community.Group, error) {
			groups, err := percolateUnion(ctx, k, rowOf, cursor.Snapshot(t))
			if err != nil {
				return nil, fmt.Errorf("step %d: %w", t, err)
			}
			return groups, nil
		}
	}
	builder, m := community.NewBuilder(g.Names()), jointMatcher{previous: new(community.Step)}
	before, now, rowOf := g.Cursor(), g.Cursor(), make([]int32, g.Names().Len())
	err = work.Ordered(ctx, g.Len(), newWorker, func(t int, groups []community.Group) error {
		step, err := m.label(groups, func() ([]community.Group, error) {
			return percolateUnion(ctx, k, rowOf, before.Snapshot(t-1), now.Snapshot(t))
		})
		if err != nil {
			return fmt.Errorf("steps %d and %d together: %w", t-1, t, err)
		}
		builder.Add(step)
		return work.Progress(ctx, "cliques", t+1, g.Len())
	})
	if err != nil {
		return nil, err
	}
	return communitiesOn(g, builder)
}

// percolateUnion returns the k-clique communities of the union of some snapshots,
// labelled from 0. rowOf is a workspace with an entry for every node.
func percolateUnion(ctx context.Context, k int, rowOf []int32, parts ...*graph.Snapshot) ([]community.Group, error) {
	var nodes []int32
	ends := 0
	for _, s := range parts {
		nodes = append(nodes, s.Nodes...)
		ends += len(s.Neighbors)
	}
	slices.Sort(nodes)
	nodes = slices.Compact(nodes)
	for row, node := range nodes {
		rowOf[node] = int32(row)
	}
	rows, free := make(cliques.Rows, len(nodes)), make([]int32, 0, ends)
	for _, s := range parts {
		for i, node := range s.Nodes {
			row := free
			for _, neighbor := range s.Neighbors[s.Offsets[i]:s.Offsets[i+1]] {
				row = append(row, rowOf[s.Nodes[neighbor]])
			}
			free = row[len(row):]
			rows[rowOf[node]] = unionOfRows(rows[rowOf[node]], row)
		}
	}
	found, err := cliques.Percolate(ctx, rows, k, maxCliques)
	groups := make([]community.Group, len(found))
	for label, members := range found {
		for i, row := range members {
			members[i] = nodes[row]
		}
		groups[label] = community.Group{Label: int32(label), Nodes: members}
	}
	return groups, err
}

// unionOfRows returns the union of two ascending lists, which may be b itself.
func unionOfRows(a, b []int32) []int32 {
	if len(a) == 0 || slices.Equal(a, b) {
		return b
	}
	union := slices.Concat(a, b)
	slices.Sort(union)
	return slices.Compact(union)
}

// A jointMatcher passes labels on within the communities of a joint graph.
type jointMatcher struct {
	previous *community.Step
	labels   int32 // the number given out so far
	table    community.Crosstab
}

// label returns the next step with persistent labels. The groups are labelled by position.
// findJoint gives the communities of the joint graph, and is called only if they matter.
func (m *jointMatcher) label(
	groups []community.Group, findJoint func() ([]community.Group, error),
) (*community.Step, error) {
	step := community.StepOf(groups)
	var aroundOld, aroundNew map[int32][]int32
	x := &m.table
	x.Count(m.previous, step)
	pairs := slices.Clone(x.Cells)
	slices.SortStableFunc(pairs, func(a, b community.Cell) int { return cmp.Compare(x.Jaccard(b), x.Jaccard(a)) })

	inherited := map[int32]int32{}
	passedOn := make([]bool, len(x.Rows))
	for _, pair := range pairs {
		old, current := x.Rows[pair.Row].Label, x.Cols[pair.Col].Label
		_, matched := inherited[current]
		if matched || passedOn[pair.Row] {
			continue
		}
		// If one holds the other, the joint community around the larger holds both.
		nested := pair.Count == min(x.Rows[pair.Row].Size, x.Cols[pair.Col].Size)
		if !nested && aroundOld == nil {
			found, err := findJoint()
			if err != nil {
				return nil, err
			}
			joint := community.StepOf(found)
			aroundOld, aroundNew = containingLabels(m.previous, joint), containingLabels(step, joint)
		}
		holdsNew := func(c int32) bool { return slices.Contains(aroundNew[current], c) }
		if nested || slices.ContainsFunc(aroundOld[old], holdsNew) {
			inherited[current], passedOn[pair.Row] = old, true
		}
	}
	for i := range groups {
		label, matched := inherited[int32(i)]
		if !matched {
			label = m.labels
			m.labels++
		}
		groups[i].Label = label
	}
	m.previous = community.StepOf(groups)
	return m.previous, nil
}

// containingLabels returns, for each label of a step, the joint communities that hold all its nodes.
func containingLabels(step, joint *community.Step) map[int32][]int32 {
	x, around := new(community.Crosstab), map[int32][]int32{}
	x.Count(step, joint)
	for _, cell := range x.Cells {
		if inner := x.Rows[cell.Row]; cell.Count == inner.Size {
			around[inner.Label] = append(around[inner.Label], x.Cols[cell.Col].Label)
		}
	}
	return around
}
