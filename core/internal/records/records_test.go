package records

import (
	"maps"
	"math"
	"slices"
	"strconv"
	"testing"

	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/work"
)

const nodes = 6

func timedSource(r *Records) *Source {
	return &Source{Timing: Timing{Timed: true}, Names: graph.Numbered(nodes), Parts: []*Records{r}}
}

func edgesAt(g *graph.Graph, step int) map[[2]int32]float64 {
	weights := map[[2]int32]float64{}
	for _, e := range g.Cursor().Edges(step) {
		weights[[2]int32{e.U, e.V}] = e.Weight
	}
	return weights
}

// A window holds an instant that falls in it once, and an interval of steps by the length that it has there.
func TestWindowsAgainstAPlainCount(t *testing.T) {
	for seed := range uint64(60) {
		random, r := work.Rand(seed), new(Records)
		lasting, directed := random.IntN(2), random.IntN(2) == 0
		for range 25 {
			start := float64(random.IntN(20))
			r.Add(random.Int32N(nodes), random.Int32N(nodes), start, start+float64(lasting*(1+random.IntN(6))), float64(random.IntN(4)))
		}
		width := 1 + random.IntN(5)
		o := Options{Window: strconv.Itoa(width), Step: strconv.Itoa(1 + random.IntN(width)), Directed: &directed, KeepEmpty: true}
		g, err := timedSource(r).Clone().Graph(t.Context(), o, new(Notes))
		if err != nil {
			t.Fatal(err)
		}
		if g.Span(0).Start != slices.Min(r.Start) || g.Span(g.Len()-1).End < slices.Max(r.End) {
			t.Errorf("seed %d: the windows do not cover the times", seed)
		}
		for step := range g.Len() {
			want, window := map[[2]int32]float64{}, g.Span(step)
			for i, u := range r.A {
				v, length := r.B[i], min(max(r.End[i], r.Start[i]+1), window.End)-max(r.Start[i], window.Start)
				if !directed && v < u {
					u, v = v, u
				}
				if u != v && length > 0 && r.Weight[i] > 0 {
					want[[2]int32{u, v}] += length * r.Weight[i]
				}
			}
			if got := edgesAt(g, step); !maps.Equal(got, want) {
				t.Fatalf("seed %d, step %d: got %v, want %v", seed, step, got, want)
			}
		}
	}
}

func TestReplayEndsAnEdgeAtItsNextRemoval(t *testing.T) {
	for ordered, want := range map[bool]float64{false: 3, true: math.Inf(1)} {
		r := &Records{A: []int32{0, 1, 2}, B: []int32{1, 0, 3}, Start: []float64{1, 3, 4}, Removes: []bool{false, true, true}}
		absent, _, err := r.Replay(t.Context(), ordered)
		if err != nil || r.End[0] != want || absent != 1+bit(ordered) {
			t.Errorf("ordered %v: the edge ends at %v, with %d stray removals and the error %v", ordered, r.End[0], absent, err)
		}
	}
}

func TestHalveNeedsEveryEdgeOnceEachWay(t *testing.T) {
	for name, c := range map[string]struct {
		r    Records
		want bool
	}{
		"mirrored":      {Records{A: []int32{0, 1, 1, 2}, B: []int32{1, 0, 2, 1}}, true},
		"a cycle":       {Records{A: []int32{0, 1, 2}, B: []int32{1, 2, 0}}, false},
		"twice":         {Records{A: []int32{0, 1, 0, 1}, B: []int32{1, 0, 1, 0}}, false},
		"other weights": {Records{A: []int32{0, 1}, B: []int32{1, 0}, Weight: []float64{1, 2}}, false},
	} {
		if got := Halve([]*Records{&c.r}); got != c.want {
			t.Errorf("%s: halved is %v", name, got)
		}
	}
}

func TestRankOnEachOfItsPaths(t *testing.T) {
	for _, values := range [][]float64{{1, 1, 5}, {3, 1, 2, 1, 3}, {0.5, -7, math.Inf(1), math.Copysign(0, -1), 0, -7}} {
		distinct, index := rank(values)
		if want := slices.Compact(slices.Sorted(slices.Values(values))); !slices.Equal(distinct, want) {
			t.Fatalf("the distinct values of %v are %v", values, distinct)
		}
		for i, value := range values {
			if distinct[index[i]] != value {
				t.Errorf("%v has the rank %d among %v", value, index[i], distinct)
			}
		}
	}
}

func TestOrderSteps(t *testing.T) {
	for _, names := range [][]string{{"S10", "S2"}, {"Q1 2021", "Q4 2020"}, {"Apr", "January"}} {
		if got := OrderSteps(names); !slices.Equal(got, []int{1, 0}) {
			t.Errorf("%q are not turned round", names)
		}
	}
	if got := OrderSteps([]string{"work", "home"}); !slices.Equal(got, []int{0, 1}) {
		t.Error("names without an order do not keep that of the file")
	}
}

func TestGatheringsCountAgainstTheLimitByTheirDistinctPairs(t *testing.T) {
	const meetings = 10
	s := timedSource(&Records{A: make([]int32, meetings), B: slices.Repeat([]int32{None}, meetings), Start: make([]float64, meetings)})
	s.Gatherings = [][]int32{{0, 1, 2, 3, 4, 5}}
	g, err := s.Clone().Graph(work.WithLimit(t.Context(), work.Edges, 15), Options{}, new(Notes))
	if err != nil || len(g.Gatherings(0)) != meetings || edgesAt(g, 0)[[2]int32{2, 5}] != meetings {
		t.Fatalf("15 pairs that meet ten times give the error %v, or other weights", err)
	}
	if _, err := s.Clone().Graph(work.WithLimit(t.Context(), work.Edges, 14), Options{}, new(Notes)); err == nil {
		t.Error("15 pairs pass a limit of 14 edges")
	}
}
