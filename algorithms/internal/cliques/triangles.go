package cliques

import (
	"context"
	"slices"
)

// byTriangles unites the three edges of every triangle, in time O(edges^1.5) and
// memory O(edges). A node may repeat in a community.
func byTriangles(ctx context.Context, rows Rows) ([][]int32, error) {
	// Each edge is numbered once, in the row of the end that precedes the other.
	var heads []int32
	offsets := make([]int32, len(rows)+1)
	for u := range int32(len(rows)) {
		for _, v := range rows[u] {
			if rows.precedes(u, v) {
				heads = append(heads, v)
			}
		}
		offsets[u+1] = int32(len(heads))
	}
	sets := edgeSets(slices.Repeat([]int32{-1}, len(heads)))
	edgeTo := slices.Repeat([]int32{-1}, len(rows))
	for u := range rows {
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
		for uv := offsets[u]; uv < offsets[u+1]; uv++ {
			edgeTo[heads[uv]] = uv
		}
		for uv := offsets[u]; uv < offsets[u+1]; uv++ {
			v := heads[uv]
			for vw := offsets[v]; vw < offsets[v+1]; vw++ {
				// The entries that earlier nodes left are below u's offset.
				uw := edgeTo[heads[vw]]
				if uw >= offsets[u] {
					sets.unite(uv, vw)
					sets.unite(uv, uw)
				}
			}
		}
	}

	var communities [][]int32
	communityOf := make([]int32, len(heads)) // by root edge, counted from 1
	lastListed := make([]int32, len(rows))   // by node: saves most of the repeats
	for u := range int32(len(rows)) {
		for uv := offsets[u]; uv < offsets[u+1]; uv++ {
			root := sets.find(uv)
			if sets[root] == -1 {
				continue // The edge is in no triangle.
			}
			if communityOf[root] == 0 {
				communities = append(communities, nil)
				communityOf[root] = int32(len(communities))
			}
			c := communityOf[root]
			for _, v := range [2]int32{u, heads[uv]} {
				if lastListed[v] != c {
					communities[c-1], lastListed[v] = append(communities[c-1], v), c
				}
			}
		}
	}
	return communities, nil
}

// edgeSets is a union-find forest. It holds an edge's parent, or for a root the negated size of its set.
type edgeSets []int32

func (s edgeSets) find(edge int32) int32 {
	for s[edge] >= 0 {
		edge = s[edge]
	}
	return edge
}

func (s edgeSets) unite(a, b int32) {
	larger, smaller := s.find(a), s.find(b)
	if larger == smaller {
		return
	}
	if s[larger] > s[smaller] {
		larger, smaller = smaller, larger
	}
	s[larger] += s[smaller]
	s[smaller] = larger
}
