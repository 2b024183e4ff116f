package lfrmodel

import (
	"math"
	"math/bits"
	"slices"
	"testing"

	"github.com/theseus-bench/theseus/core/work"
)

// graphsWith lists by brute force the simple graphs that have the degrees, each
// as a bit for every pair.
func graphsWith(degrees []int32) (graphs []uint) {
	n := len(degrees)
	touching := make([]uint, n)
	for v := range n {
		for u := range v {
			touching[u] |= bitOf(int32(u), int32(v))
			touching[v] |= bitOf(int32(u), int32(v))
		}
	}
	for g := range uint(1) << (n * (n - 1) / 2) {
		if slices.EqualFunc(touching, degrees, func(mask uint, degree int32) bool { return bits.OnesCount(g&mask) == int(degree) }) {
			graphs = append(graphs, g)
		}
	}
	return graphs
}

func bitOf(u, v int32) uint { return 1 << (max(u, v)*(max(u, v)-1)/2 + min(u, v)) }

func drawBlock(t *testing.T, degrees []int32, seed uint64) (g uint) {
	t.Helper()
	var b block
	b.reset(len(degrees))
	copy(b.wanted, degrees)
	b.havelHakimi()
	if err := b.randomise(t.Context(), work.Seed(seed)); err != nil {
		t.Fatal(err)
	}
	for _, p := range b.pairs {
		g |= bitOf(p.u, p.v)
	}
	return g
}

func TestDegreesAreMetWheneverTheyCanBe(t *testing.T) {
	random := work.Rand(1)
	for seed := range uint64(300) {
		degrees := make([]int32, 6)
		for i := range degrees {
			degrees[i] = random.Int32N(6)
		}
		if graphs := graphsWith(degrees); graphs != nil && !slices.Contains(graphs, drawBlock(t, degrees, seed)) {
			t.Errorf("degrees %v were not met", degrees)
		}
	}
}

func TestGraphsAreUniform(t *testing.T) {
	const each = 300
	degrees := []int32{4, 3, 3, 2, 2, 2}
	graphs, counts := graphsWith(degrees), map[uint]float64{}
	for seed := range uint64(each * len(graphs)) {
		counts[drawBlock(t, degrees, seed)]++
	}
	for _, g := range graphs {
		if math.Abs(counts[g]-each) > 4*math.Sqrt(each) {
			t.Errorf("graph %b came %v times, want about %d", g, counts[g], each)
		}
	}
}
