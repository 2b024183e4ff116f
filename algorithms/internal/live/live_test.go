package live

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/theseus-bench/theseus/core/graph"
)

// Random changes and moves leave every quantity at its recomputed value. Node 0 is a hub
// that gains and loses its index, and the last weights span sixty orders of magnitude.
func TestEverythingEqualsItsRecomputedValue(t *testing.T) {
	const nodes = 600
	for _, orders := range []float64{0, 1, 60} {
		random := rand.New(rand.NewPCG(1, uint64(orders)))
		var p Partition
		want := map[[2]int32]float64{}
		for step := range 60 {
			var batch []graph.Change
			for range random.IntN(1000) {
				u, v := random.Int32N(3)*random.Int32N(2), 3+random.Int32N(nodes-3)
				after := math.Pow(10, orders*random.Float64())
				if shrinking := step/10%2 == 1; shrinking || random.IntN(5) == 0 {
					after = 0
				}
				batch = append(batch, graph.Change{U: u, V: v, Before: want[[2]int32{u, v}], After: after})
				want[[2]int32{u, v}] = after
			}
			p.Apply(batch)
			p.Grow(nodes)
			for range 100 {
				p.Move(random.Int32N(nodes), random.Int32N(8)-1)
			}
			unused := p.Unused()
			if p.Size(unused) != 0 {
				t.Fatalf("the unused community has %d nodes", p.Size(unused))
			}
			p.Move(random.Int32N(nodes), unused)
			checkPartition(t, &p, want)
		}
	}
}

func checkPartition(t *testing.T, p *Partition, weights map[[2]int32]float64) {
	t.Helper()
	check := func(what string, got, want float64) {
		if math.Abs(got-want) > 1e-8*want {
			t.Fatalf("%s is %g, want %g", what, got, want)
		}
	}
	degrees, counts := make([]float64, p.Len()), make([]float64, p.Len())
	var total, edges float64
	for pair, w := range weights {
		check("a weight", p.Weight(pair[0], pair[1]), w)
		if w == 0 {
			continue
		}
		total += w
		edges++
		for _, v := range pair {
			degrees[v] += w
			counts[v]++
		}
	}
	check("the total weight", p.TotalWeight(), total)
	check("the number of edges", float64(p.NumEdges()), edges)
	volumes, sizes := map[int32]float64{}, map[int32]float64{}
	for v := range int32(p.Len()) {
		check("a degree", p.Degree(v), degrees[v])
		check("a row's length", float64(p.NumNeighbors(v)), counts[v])
		neighbors, rowWeights := p.Row(v)
		for i, u := range neighbors {
			got := 1.0
			if rowWeights != nil {
				got = rowWeights[i]
			}
			check("a weight in a row", got, weights[[2]int32{min(u, v), max(u, v)}])
		}
		volumes[p.Label(v)] += degrees[v]
		sizes[p.Label(v)]++
	}
	for c := range int32(p.Bound()) {
		check("a volume", p.Volume(c), volumes[c])
		check("a size", float64(p.Size(c)), sizes[c])
		members := p.AppendMembers(nil, c)
		check("a list's length", float64(len(members)), sizes[c])
		for _, v := range members {
			check("a member's label", float64(p.Label(v)), float64(c))
		}
	}
}
