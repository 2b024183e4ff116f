package scenario

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/theseus-bench/theseus/core/graph"
)

// twoGroups returns the steps of a still scenario whose communities are nodes 0-199 and 200-399.
func twoGroups(t *testing.T, o Options) (first, second []graph.Edge) {
	s := New(1)
	must(s.Initialize(t.Context(), []int{200, 200}, nil, When{}))
	g, _ := must2(s.RunWith(t.Context(), Model{Alpha: 0.5, Beta: 0.3, Steps: 2}, o))
	return g.Cursor().Edges(0), g.Cursor().Edges(1)
}

func shareKept(from, to []graph.Edge) float64 {
	has := map[[2]int32]bool{}
	for _, e := range to {
		has[[2]int32{e.U, e.V}] = true
	}
	kept := 0.0
	for _, e := range from {
		if has[[2]int32{e.U, e.V}] {
			kept++
		}
	}
	return kept / float64(len(from))
}

func expectNear(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s is %v, want %v", what, got, want)
	}
}

func TestRedrawKeepsDensitiesAndWeightsFollowCommunities(t *testing.T) {
	for _, redraw := range []float64{0, 0.3, 1} {
		first, second := twoGroups(t, Options{Redraw: redraw, Weights: true})
		// A redrawn edge returns by chance, at most as often as the density inside, 0.07.
		expectNear(t, "survival", shareKept(first, second), 1-redraw+0.06*redraw*redraw, 0.02)
		var edges, weight [2]float64
		for _, e := range second {
			between := e.V/200 - e.U/200
			edges[between]++
			weight[between] += e.Weight
		}
		expectNear(t, "edges inside", edges[0], 2*math.Ceil(100*math.Sqrt(199)), 0)
		expectNear(t, "edges between", edges[1], math.Ceil(0.3/math.Sqrt(399)*200*200), 0)
		expectNear(t, "weight inside", weight[0]/edges[0], 4, 0.25)
		expectNear(t, "weight between", weight[1]/edges[1], 1.5, 0.15)
	}
}

func TestReciprocityIsByChance(t *testing.T) {
	edges, _ := twoGroups(t, Options{Directed: true})
	var reversed []graph.Edge
	for _, e := range edges {
		reversed = append(reversed, graph.Edge{U: e.V, V: e.U})
	}
	expectNear(t, "edges", float64(len(edges)), 2*(2822+601), 0)
	expectNear(t, "reciprocity", shareKept(edges, reversed), (2822*0.071+601*0.015)/(2822+601), 0.015)
}

func TestDegreeTailHasTheExponent(t *testing.T) {
	const nodes, tail = 5000, 300
	for _, exponent := range []float64{2.5, 3.5} {
		s := New(1)
		must(s.Initialize(t.Context(), []int{nodes}, nil, When{}))
		g, _ := must2(s.RunWith(t.Context(), Model{Alpha: 0.4}, Options{DegreeExponent: exponent}))
		degrees := make([]float64, nodes)
		for _, e := range g.Cursor().Edges(0) {
			degrees[e.U]++
			degrees[e.V]++
		}
		slices.Sort(degrees)
		logs := 0.0
		for _, degree := range degrees[nodes-tail:] {
			logs += math.Log(degree / degrees[nodes-tail-1])
		}
		expectNear(t, "Hill's estimate", 1+tail/logs, exponent, 0.4)
	}
}

// Complete communities leave no room for chance: outside events, two nodes are linked
// exactly if they share a community.
func TestEveryEventUnderEveryCombination(t *testing.T) {
	ctx, when := t.Context(), When{Delay: 1}
	for bits := range 32 {
		o := Options{Redraw: 0.5 * float64(bits&1), DegreeExponent: 0.6 * float64(bits&2), Weights: bits&4 > 0, Directed: bits&8 > 0}
		s := New(3)
		s.overlap = bits&16 > 0
		c := must(s.Initialize(ctx, []int{6, 7, 5}, nil, When{}))
		if s.overlap {
			nodes := [][]int32{c[0].nodes, slices.Concat(c[1].nodes, c[0].nodes[:4]), slices.Concat(c[2].nodes, c[0].nodes[2:])}
			c = must(s.Assign(ctx, c, nodes, nil, when))
		}
		a, b := must2(s.Migrate(ctx, c[0], c[1], 3, 1, when))
		merged := must(s.Merge(ctx, []*Community{a, b}, "", when))
		parts := must(s.Split(ctx, merged, nil, []int{5, 8}, when))
		ship, _ := must2(s.Theseus(ctx, parts[0], 3, 1, when))
		must(s.Shrink(ctx, must(s.Grow(ctx, must(s.Continue(ctx, ship, when)), 2, 1, when)), 2, 1, when))
		must(s.Resurgence(ctx, c[2], 2, when))
		must(s.Death(ctx, must(s.Birth(ctx, 4, "", when)), when))
		model := Model{Alpha: 1, EdgesPerStep: 4}
		g, truth := must2(s.RunWith(ctx, model, o))
		if _, plain := must2(s.Run(ctx, model)); !truth.Equal(plain) {
			t.Errorf("%+v changes the truth", o)
		}
		last := truth.Step(truth.Len() - 1)
		if _, found := last.Overlap(); found != s.overlap {
			t.Errorf("overlap is %v, want %v", found, s.overlap)
		}
		var want []graph.Edge
		for _, group := range last.Groups() {
			for _, u := range group.Nodes {
				for _, v := range group.Nodes {
					if u < v || o.Directed && u != v {
						want = append(want, graph.Edge{U: u, V: v})
					}
				}
			}
		}
		got := g.Cursor().Edges(g.Len() - 1)
		expectNear(t, fmt.Sprint("agreement under ", bits), shareKept(want, got)*shareKept(got, want), 1, 0)

		model.Alpha, model.Beta = 0.7, 1
		g, _ = must2(s.RunWith(ctx, model, o))
		noisy := must(g.WithNoise(0.3, 1)).Cursor()
		for step, cursor := 0, g.Cursor(); step < g.Len(); step++ {
			expectNear(t, "edges under noise", float64(len(noisy.Edges(step))), float64(len(cursor.Edges(step))), 0)
		}
	}
}

func TestRedrawGoesOnDuringAnEvent(t *testing.T) {
	s := New(1)
	must(s.Merge(t.Context(), must(s.Initialize(t.Context(), []int{200, 200}, nil, When{})), "", When{}))
	g, _ := must2(s.RunWith(t.Context(), Model{Alpha: 0.5, EdgesPerStep: 100}, Options{Redraw: 0.5}))
	middle := g.Cursor().Edges(g.Len() / 2)
	expectNear(t, "survival", shareKept(middle, g.Cursor().Edges(g.Len()/2+1)), 0.51, 0.03)
	across := slices.DeleteFunc(middle, func(e graph.Edge) bool { return e.U/200 == e.V/200 })
	expectNear(t, "edges across, half way", float64(len(across)), 100*math.Sqrt(399)/2, 120)
}

func TestExternalEdgesAreEvenOverPairsAndDirections(t *testing.T) {
	s := New(1)
	must(s.Initialize(t.Context(), []int{200, 200, 200}, nil, When{}))
	g, _ := must2(s.RunWith(t.Context(), Model{Alpha: 0.1, External: ExternalByDegree, ExternalDegree: 20}, Options{Directed: true}))
	var edges [3][3]float64
	for _, e := range g.Cursor().Edges(0) {
		edges[e.U/200][e.V/200]++
	}
	for from := range 3 {
		expectNear(t, "edges to the next community", edges[from][(from+1)%3], 2000, 150)
		expectNear(t, "edges to the one before", edges[from][(from+2)%3], 2000, 150)
	}
}

func TestImpossibleOptionsAreRefused(t *testing.T) {
	for _, o := range []Options{{Redraw: -1}, {Redraw: math.NaN()}, {DegreeExponent: 1}, {DegreeExponent: math.Inf(1)}} {
		if _, _, err := New(1).RunWith(t.Context(), Model{Alpha: 1}, o); err == nil {
			t.Errorf("%+v is accepted", o)
		}
	}
}

func BenchmarkScaleOptions(b *testing.B) {
	for _, communities := range []int{100, 1000} {
		b.Run(fmt.Sprint("nodes=", 20*communities), func(b *testing.B) {
			s := New(1)
			c := must(s.Initialize(b.Context(), slices.Repeat([]int{20}, communities), nil, When{}))
			must(s.Merge(b.Context(), c[:2], "", When{}))
			model := Model{Alpha: 0.7, External: ExternalByDegree, ExternalDegree: 2, Steps: 10}
			for b.Loop() {
				must2(s.RunWith(b.Context(), model, Options{Redraw: 0.5, DegreeExponent: 2.5, Weights: true, Directed: true}))
			}
		})
	}
}
