package record

import (
	"math"
	"slices"
	"testing"

	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/work"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// meetings seats 240 nodes at random, at each step, in meetings of 2, 3, 5 and 10.
func meetings(steps int) *graph.Graph {
	all := make([][]graph.Gathering, steps)
	for t := range all {
		seats := work.Rand(uint64(t)).Perm(240)
		for i := 0; len(seats) > 0; i++ {
			var members []int32
			for _, node := range seats[:[...]int{2, 3, 5, 10}[i%4]] {
				members = append(members, int32(node))
			}
			slices.Sort(members)
			all[t], seats = append(all[t], graph.Gathering{Members: members, Weight: 1}), seats[len(members):]
		}
	}
	return must(graph.FromGatherings(graph.Numbered(240), all, nil))
}

func TestAnEdgeOfAMeetingOfNCountsTwoOverN(t *testing.T) {
	remembered := meetings(6)
	forgotten := must(remembered.Filter(t.Context(), graph.Plain, func(int, graph.Edge) bool { return true }))
	for g, tolerance := range map[*graph.Graph]float64{remembered: 1e-6, forgotten: 0.02} {
		r := must(Read(t.Context(), g))
		shares := must(r.MeetingShares(t.Context()))
		if len(shares) != len(r.Edges) {
			t.Fatalf("%d shares for %d edges", len(shares), len(r.Edges))
		}
		for step := range r.Steps() {
			for _, gathering := range remembered.Gatherings(step) {
				edge, _ := r.find(step, gathering.Members[1], gathering.Members[0])
				if n := len(gathering.Members); math.Abs(float64(shares[edge])-2/float64(n)) > tolerance {
					t.Fatalf("an edge of a meeting of %d counts %v", n, shares[edge])
				}
			}
		}
	}
}

// withHub has random edges, and a last node that is linked to all.
func withHub(nodes int32, steps int) *graph.Graph {
	random, builder := work.Rand(1), graph.NewBuilder(graph.Numbered(int(nodes)))
	for range steps {
		var edges []graph.Edge
		for u := range nodes - 1 {
			edges = append(edges, graph.Edge{U: u, V: nodes - 1, Weight: 1})
			if v := random.Int32N(nodes - 1); v != u {
				edges = append(edges, graph.Edge{U: u, V: v, Weight: 1})
			}
		}
		must(0, builder.Add(edges, nil))
	}
	return builder.Graph()
}

func TestCommonPartnersAgreeWithAPlainCount(t *testing.T) {
	const nodes = 70
	r := must(Read(t.Context(), withHub(nodes, 1)))
	for i, got := range commonPartners(r.Graph.Cursor().Snapshot(0)) {
		e, want := r.Edges[i], int32(0)
		for w := range int32(nodes) {
			_, withU := r.find(0, e.U, w)
			if _, withV := r.find(0, e.V, w); withU && withV {
				want++
			}
		}
		if got != want {
			t.Errorf("%d and %d: %d common partners, want %d", e.U, e.V, got, want)
		}
	}
}

func TestEachPairListsItsEdgesInOrder(t *testing.T) {
	whole := must(Read(t.Context(), withHub(12, 9)))
	for _, r := range []*Record{whole, whole.Keep(func(edge int32) bool { return edge%3 > 0 })} {
		want := map[[2]int32][]int32{}
		for i, e := range r.Edges {
			want[[2]int32{e.U, e.V}] = append(want[[2]int32{e.U, e.V}], int32(i))
		}
		if r.Pairs() != len(want) {
			t.Fatalf("%d pairs, want %d", r.Pairs(), len(want))
		}
		for pair := range r.Pairs() {
			u, v := r.Ends(pair)
			if got := r.EdgesOfPair(pair); !slices.Equal(got, want[[2]int32{u, v}]) || int(r.Edges[got[0]].Pair) != pair {
				t.Errorf("%d and %d have the edges %v, want %v", u, v, got, want[[2]int32{u, v}])
			}
		}
	}
}

func TestOneBurstOfChangesIsNotEven(t *testing.T) {
	chances := []float64{0, 100, 100, 200, 100}
	if !Even([]float64{0, 4, 7, 13, 3}, chances) || Even([]float64{0, 4, 30, 13, 3}, chances) {
		t.Error("want steady changes even, and a burst not")
	}
}
