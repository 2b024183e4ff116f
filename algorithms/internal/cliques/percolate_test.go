package cliques

import (
	"math/bits"
	"reflect"
	"slices"
	"testing"

	"github.com/theseus-bench/theseus/core/work"
)

// byDefinition joins the cliques of k nodes that share k − 1. A set of nodes is a word of bits.
func byDefinition(neighbors []uint, k int) (communities [][]int32) {
	nodesOf := func(set uint) (nodes []int32) {
		for ; set != 0; set &= set - 1 {
			nodes = append(nodes, int32(bits.TrailingZeros(set)))
		}
		return nodes
	}
	var left []uint
	for set := range uint(1) << len(neighbors) {
		missesOne := func(v int32) bool { return set&^neighbors[v] != 1<<v }
		if bits.OnesCount(set) == k && !slices.ContainsFunc(nodesOf(set), missesOne) {
			left = append(left, set)
		}
	}
	for len(left) > 0 {
		queue, union := []uint{left[0]}, uint(0)
		for ; len(queue) > 0; queue = queue[1:] {
			union |= queue[0]
			left = slices.DeleteFunc(left, func(other uint) bool {
				adjacent := bits.OnesCount(other&queue[0]) >= k-1
				if adjacent {
					queue = append(queue, other)
				}
				return adjacent
			})
		}
		communities = append(communities, nodesOf(union))
	}
	slices.SortFunc(communities, slices.Compare)
	return communities
}

func TestPercolationEqualsItsDefinition(t *testing.T) {
	const nodes = 13
	for seed := range uint64(90) {
		random, k := work.Rand(seed), 3+int(seed%3)
		rows, neighbors := make(Rows, nodes), make([]uint, nodes)
		for u := range int32(nodes) {
			for v := range u {
				if random.Float64() < 0.16*float64(k-1) {
					rows[u], rows[v] = append(rows[u], v), append(rows[v], u)
					neighbors[u], neighbors[v] = neighbors[u]|1<<v, neighbors[v]|1<<u
				}
			}
		}
		got, err := Percolate(t.Context(), rows, k, 1000)
		if want := byDefinition(neighbors, k); err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("seed %d, k = %d: got %v and %v, want %v", seed, k, got, err, want)
		}
	}
}
