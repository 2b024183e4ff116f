package dynamic

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/theseus-bench/theseus/algorithms/internal/kernel"
	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/graph"
)

// arcsOf lists a step's edges as the papers' matrices have them: an undirected edge is
// half an arc in each direction.
func arcsOf(s *graph.Snapshot) (arcs [6][6]float64) {
	for e := range s.Edges() {
		if s.Kind().Has(graph.Directed | graph.TwoMode) {
			arcs[e.U][e.V] = e.Weight
		} else {
			arcs[e.U][e.V], arcs[e.V][e.U] = e.Weight/2, e.Weight/2
		}
	}
	return arcs
}

// expectedArc is the null model's weight from u to v, at a resolution of 1.
func expectedArc(g *graph.Graph, arcs [6][6]float64, u, v int32, cpm bool) (expected float64) {
	switch {
	case !cpm:
	case g.Kind().Has(graph.TwoMode) && (g.IsTarget(u) || !g.IsTarget(v)):
		return 0
	case g.Kind().Has(graph.Directed | graph.TwoMode):
		return 1
	default:
		return 0.5
	}
	for _, sign := range []float64{1, -1} {
		var out, in, total float64
		for i := range arcs {
			out += max(sign*arcs[u][i], 0)
			in += max(sign*arcs[i][v], 0)
			for _, weight := range arcs[i] {
				total += max(sign*weight, 0)
			}
		}
		if total > 0 {
			expected += sign * out * in / total
		}
	}
	return expected
}

func twoStepsOfKind(t *testing.T, random *rand.Rand, kind graph.Kind) *graph.Graph {
	t.Helper()
	builder := graph.NewBuilderOf(graph.Numbered(6), kind)
	for range 2 {
		var edges []graph.Edge
		for pair := range int32(36) {
			e := graph.Edge{U: pair / 6, V: pair % 6, Weight: 0.1 + random.Float64()}
			if kind.Has(graph.Signed) && random.IntN(3) == 0 {
				e.Weight = -e.Weight
			}
			possible := e.U < e.V || e.U > e.V && kind.Has(graph.Directed)
			if kind.Has(graph.TwoMode) {
				possible = e.U < 3 && e.V >= 3
			}
			if possible && random.IntN(4) > 0 {
				edges = append(edges, e)
			}
		}
		if err := builder.Add(edges, []int32{0, 1, 2, 3, 4, 5}); err != nil {
			t.Fatal(err)
		}
	}
	return builder.Graph()
}

func TestLayersGiveTheObjectiveOfEachKind(t *testing.T) {
	const omega, resolution = 0.3, 0.9
	random := rand.New(rand.NewPCG(1, 2))
	kinds := []graph.Kind{
		graph.Plain, graph.Directed, graph.Signed, graph.TwoMode, graph.Directed | graph.Signed, graph.TwoMode | graph.Signed,
	}
	for trial := range 120 {
		g, cpm := twoStepsOfKind(t, random, kinds[trial/2%len(kinds)]), trial%2 == 0
		network, err := multislice(t.Context(), g, omega, Options{Resolution: resolution, CPM: cpm})
		if err != nil {
			t.Fatal(err)
		}
		// Both sides are gains over leaving every node alone.
		labels, alone, want := make([]int32, 12), make([]int32, 12), 0.0
		for v := range labels {
			labels[v], alone[v] = random.Int32N(3), int32(v)
		}
		for step := range int32(2) {
			arcs := arcsOf(g.Snapshot(int(step)))
			for pair := range int32(36) {
				u, v := pair/6, pair%6
				if u != v && labels[6*step+u] == labels[6*step+v] {
					want += arcs[u][v] - resolution*expectedArc(g, arcs, u, v, cpm)
				}
			}
		}
		tie := omega
		if g.Kind().Has(graph.Directed) {
			tie *= 2
		}
		for v := range 6 {
			if labels[v] == labels[6+v] {
				want += tie
			}
		}
		got := network.Quality(labels) - network.Quality(alone)
		if !(math.Abs(got-want) < 1e-9) {
			t.Errorf("%v, cpm %v: got %v, want %v", g.Kind(), cpm, got, want)
		}
	}
}

func TestSmoothedPottsIsThatOfTheDenseMatrix(t *testing.T) {
	const alpha, resolution = 0.7, 0.4
	g := twoStepsOfKind(t, rand.New(rand.NewPCG(3, 4)), graph.Plain)
	before, labels := []int32{0, 0, 0, 1, 1, 2}, []int32{0, 0, 1, 1, 1, 0}
	s := &sequence{
		objective: kernel.Objective{Resolution: resolution, CPM: true}, cursor: g.Cursor(), t: 1,
		previous: community.Step{Nodes: slices.Clone(g.Snapshot(0).Nodes), Labels: before},
	}
	s.loadSmoothedPotts(alpha)
	arcs, want := arcsOf(g.Snapshot(1)), 0.0
	for u := range 6 {
		for v := range u {
			if labels[u] != labels[v] {
				continue
			}
			want += alpha*2*arcs[u][v] - resolution
			if before[u] == before[v] {
				want += 1 - alpha
			}
		}
	}
	got := alpha * (s.network.Quality(labels) - s.network.Quality([]int32{0, 1, 2, 3, 4, 5}))
	if !(math.Abs(got-want) < 1e-9) {
		t.Errorf("got %v, want %v", got, want)
	}
}
