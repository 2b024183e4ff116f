package cliques

import (
	"context"
	"slices"

	"github.com/theseus-bench/theseus/core/disjoint"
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
	sets := disjoint.New(len(heads))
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
					sets.Unite(uv, vw)
					sets.Unite(uv, uw)
				}
			}
		}
	}

	var communities [][]int32
	communityOf := make([]int32, len(heads)) // by root edge, counted from 1
	lastListed := make([]int32, len(rows))   // by node: saves most of the repeats
	for u := range int32(len(rows)) {
		for uv := offsets[u]; uv < offsets[u+1]; uv++ {
			root := sets.Find(uv)
			if sets.Size(root) == 1 {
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
