package granell_test

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/graph/simple"
	"gonum.org/v1/gonum/graph/topo"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/generate/granell"
	"github.com/theseus-bench/theseus/core/graph"
)

func Example() {
	_, truth, err := granell.Generate(context.Background(), granell.Defaults(granell.Mixed))
	if err != nil {
		panic(err)
	}
	events, _ := truth.Planted()
	for _, e := range events {
		fmt.Println(e.Start, e.Step, e.Kind, e.Before, e.After)
	}
	// Output:
	// 1 25 expansion [3] [3]
	// 1 25 contraction [2] [2]
	// 33 33 merge [0 1] [4]
	// 68 68 split [4] [0 1]
	// 26 75 expansion [2] [2]
	// 26 75 contraction [3] [3]
	// 76 100 expansion [3] [3]
	// 76 100 contraction [2] [2]
}

func generate(t *testing.T, o granell.Options) (*graph.Graph, *community.Communities) {
	t.Helper()
	g, truth, err := granell.Generate(t.Context(), o)
	if err != nil {
		t.Fatal(err)
	}
	return g, truth
}

func sizes(truth *community.Communities, t int) (sizes []int) {
	for _, group := range truth.Step(t).Groups() {
		sizes = append(sizes, len(group.Nodes))
	}
	return sizes
}

func TestPeriodic(t *testing.T) {
	for _, kind := range granell.Kinds() {
		for _, period := range []int{1, 7, 100} {
			o := granell.Defaults(kind)
			o.Blocks, o.Size, o.Period, o.Steps = 12, 17, period, 2*period
			g, truth := generate(t, o)
			if !g.Slice(0, period).Equal(g.Slice(period, 2*period)) || !truth.Slice(0, period).Equal(truth.Slice(period, 2*period)) {
				t.Errorf("%s does not repeat after %d steps", kind, period)
			}
			if period > 1 && g.Slice(0, 1).Equal(g.Slice(1, 2)) {
				t.Errorf("%s stands still", kind)
			}
		}
	}
}

func TestSizes(t *testing.T) {
	_, truth := generate(t, granell.Defaults(granell.GrowShrink))
	for step, want := range map[int]int{0: 32, 1: 31, 2: 31, 3: 30, 25: 16, 50: 32, 75: 48, 100: 32} {
		if got := sizes(truth, step); !slices.Equal(got, []int{want, 64 - want}) {
			t.Errorf("step %d: sizes %v, want %d first", step, got, want)
		}
	}
}

func TestMergedAtTheDetectabilityLimit(t *testing.T) {
	_, truth := generate(t, granell.Defaults(granell.MergeSplit))
	for step := range 101 {
		if got := sizes(truth, step); (len(got) == 1) != (33 <= step && step <= 67) {
			t.Errorf("step %d: sizes %v", step, got)
		}
	}
}

func TestPhases(t *testing.T) {
	for _, c := range []struct {
		kind         granell.Kind
		blocks, step int
		want         []int
	}{
		{granell.MergeSplit, 4, 0, []int{32, 32, 64}},
		{granell.GrowShrink, 8, 0, []int{32, 32, 16, 48, 32, 32, 48, 16}},
		{granell.Mixed, 8, 25, []int{32, 32, 16, 48, 32, 32, 48, 16}},
		{granell.Mixed, 8, 50, []int{32, 32, 32, 32, 32, 32, 64}},
	} {
		o := granell.Defaults(c.kind)
		o.Blocks = c.blocks
		if _, truth := generate(t, o); !slices.Equal(sizes(truth, c.step), c.want) {
			t.Errorf("%+v: got %v", c, sizes(truth, c.step))
		}
	}
}

func TestDensities(t *testing.T) {
	o := granell.Defaults(granell.Mixed)
	o.Size, o.Period = 200, 8
	g, _ := generate(t, o)
	for step, x := range []float64{0, 0.25, 0.5, 0.75, 1, 0.75, 0.5, 0.25} {
		shift := []int{0, 50, 100, 50, 0, -50, -100, -50}[step]
		ends, counts := []int{200, 400, 600 - shift, 800}, map[[2]int]float64{}
		blockOf := func(node int32) int { i, _ := slices.BinarySearch(ends, int(node)+1); return i }
		for e := range g.Snapshot(step).Edges() {
			counts[[2]int{blockOf(e.U), blockOf(e.V)}] += e.Weight
		}
		size := []float64{200, 200, float64(200 - shift), float64(200 + shift)}
		for b := range 4 {
			for a := range b + 1 {
				pairs, p := size[a]*size[b], o.POut
				if a == b {
					pairs, p = size[a]*(size[a]-1)/2, o.PIn
				} else if b == 1 {
					p += x * (o.PIn - o.POut)
				}
				if got := counts[[2]int{a, b}] / pairs; math.Abs(got-p) > 4*math.Sqrt(p*(1-p)/pairs) {
					t.Errorf("step %d, blocks %d and %d: density %v, want %v", step, a, b, got, p)
				}
			}
		}
	}
}

func TestSparseCommunitiesAreConnected(t *testing.T) {
	o := granell.Defaults(granell.Mixed)
	o.Size, o.PIn, o.POut, o.Period = 16, 0.35, 0, 32 // most draws fail
	for o.Seed = range 10 {
		g, truth := generate(t, o)
		for step := range g.Len() {
			whole := simple.NewUndirectedGraph()
			for node := range 64 {
				whole.AddNode(simple.Node(node))
			}
			for e := range g.Snapshot(step).Edges() {
				if e.U/16 == e.V/16 || e.U >= 32 {
					whole.SetEdge(simple.Edge{F: simple.Node(e.U), T: simple.Node(e.V)})
				}
			}
			if pieces := len(topo.ConnectedComponents(whole)); pieces != 4 {
				t.Fatalf("seed %d, step %d: sizes %v in %d pieces", o.Seed, step, sizes(truth, step), pieces)
			}
		}
	}
}

func TestCliques(t *testing.T) {
	o := granell.Defaults(granell.GrowShrink)
	o.PIn, o.POut = 1, 0
	if g, _ := generate(t, o); g.Snapshot(25).NumEdges() != 16*15/2+48*47/2 {
		t.Errorf("%d edges", g.Snapshot(25).NumEdges())
	}
}

func TestRefusals(t *testing.T) {
	for want, change := range map[string]func(*granell.Options){
		`kind is "grow"`:           func(o *granell.Options) { o.Kind = "grow" },
		"multiple of 4":            func(o *granell.Options) { o.Blocks = 6 },
		"p_out ≤ p_in":             func(o *granell.Options) { o.POut = 0.6 },
		"f is 0.99":                func(o *granell.Options) { o.Fraction = 0.99 },
		"period is 0":              func(o *granell.Options) { o.Period = 0 },
		"edges asked for":          func(o *granell.Options) { o.Size = 100_000 },
		"disconnected in each of ": func(o *granell.Options) { o.PIn, o.POut = 0.01, 0 },
	} {
		o := granell.Defaults(granell.Mixed)
		change(&o)
		if _, _, err := granell.Generate(t.Context(), o); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
