// Package cliques finds the k-clique communities of a static graph (Palla, Derényi,
// Farkas and Vicsek, 2005). Two cliques of k nodes are adjacent if they share k − 1,
// and a community is the union of a connected set of them.
package cliques

import (
	"cmp"
	"context"
	"slices"
)

// Rows is an undirected graph: the ascending neighbours of each node.
type Rows [][]int32

// Percolate returns the communities, each ascending, in lexicographic order. For
// k = 3 it lists triangles. Any other k needs the maximal cliques, whose number can
// be exponential, and more than limit of them is an error.
func Percolate(ctx context.Context, rows Rows, k, limit int) (communities [][]int32, err error) {
	if k == 3 {
		communities, err = byTriangles(ctx, rows)
	} else {
		communities, err = byMaximalCliques(ctx, rows, k, limit)
	}
	if err != nil {
		return nil, err
	}
	for i, nodes := range communities {
		slices.Sort(nodes)
		communities[i] = slices.Compact(nodes)
	}
	slices.SortFunc(communities, slices.Compare)
	return communities, nil
}

// byMaximalCliques searches outwards from each maximal clique through those that
// share k − 1 nodes. A node may repeat in a community.
func byMaximalCliques(ctx context.Context, rows Rows, k, limit int) ([][]int32, error) {
	cliques, err := listMaximal(ctx, rows, k, limit)
	if err != nil {
		return nil, err
	}
	cliquesOf := make([][]int32, len(rows))
	for c, nodes := range cliques {
		for _, v := range nodes {
			cliquesOf[v] = append(cliquesOf[v], int32(c))
		}
	}
	var communities [][]int32
	var queue, byRarity, shared []int32
	reached := make([]bool, len(cliques))
	for first := range cliques {
		if reached[first] {
			continue
		}
		var members []int32
		queue, reached[first] = append(queue[:0], int32(first)), true
		for next := 0; next < len(queue); next++ {
			if ctx.Err() != nil {
				return nil, ctx.Err()
			}
			clique := cliques[queue[next]]
			members = append(members, clique...)

			// An adjacent clique shares a node outside any k − 2 of this one, so the
			// nodes that are in the most cliques need no search.
			byRarity = append(byRarity[:0], clique...)
			slices.SortFunc(byRarity, func(u, v int32) int { return cmp.Compare(len(cliquesOf[u]), len(cliquesOf[v])) })
			for _, v := range byRarity[:len(clique)-(k-2)] {
				for _, other := range cliquesOf[v] {
					if reached[other] {
						continue
					}
					shared = AppendCommon(shared[:0], clique, cliques[other])
					if len(shared) >= k-1 {
						queue, reached[other] = append(queue, other), true
					}
				}
				cliquesOf[v] = slices.DeleteFunc(cliquesOf[v], func(c int32) bool { return reached[c] })
			}
		}
		communities = append(communities, members)
	}
	return communities, nil
}

// precedes orders nodes by degree. No node has more than √(2·edges) neighbours after it.
func (rows Rows) precedes(u, v int32) bool {
	return len(rows[u]) < len(rows[v]) || len(rows[u]) == len(rows[v]) && u < v
}

// lopsidedRatio is how many times longer one list must be for bisection to beat a merge.
const lopsidedRatio = 16

// AppendCommon appends to common the elements that two ascending lists share.
func AppendCommon(common, a, b []int32) []int32 {
	if len(a) > len(b) {
		a, b = b, a
	}
	lopsided := len(b) > lopsidedRatio*len(a)
	j := 0
	for _, v := range a {
		if lopsided {
			j, _ = slices.BinarySearch(b, v)
		}
		for j < len(b) && b[j] < v {
			j++
		}
		if j < len(b) && b[j] == v {
			common = append(common, v)
		}
	}
	return common
}
