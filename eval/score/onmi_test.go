package score_test

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/work"
	"github.com/theseus-bench/theseus/eval/score"
)

func nodeRange(first, last int) []int {
	var nodes []int
	for node := first; node <= last; node++ {
		nodes = append(nodes, node)
	}
	return nodes
}

// coverOf returns one step, with a table of only the nodes that it names.
func coverOf(t testing.TB, sets [][]int, unknown ...int) *community.Communities {
	var texts []string
	var step community.Step
	for label, set := range sets {
		for _, node := range set {
			texts, step.Labels = append(texts, strconv.Itoa(node)), append(step.Labels, int32(label))
		}
	}
	for _, node := range unknown {
		texts = append(texts, strconv.Itoa(node))
	}
	names, ids := graph.NewNames(texts)
	step.Nodes, step.Unknown = ids[:len(step.Labels)], ids[len(step.Labels):]
	builder := community.NewBuilder(names)
	builder.Add(&step)
	c, err := builder.Communities(nil)
	if err != nil {
		t.Fatal(err)
	}
	return c
}

func checkONMI(t *testing.T, x, y *community.Communities, lfk, byMax, tolerance float64) {
	t.Helper()
	for variant, want := range map[score.ONMIVariant]float64{score.ONMILFK: lfk, score.ONMIMax: byMax} {
		series, err := score.ONMI(t.Context(), x, y, variant)
		if got := series.Mean(); err != nil || math.IsNaN(got) != math.IsNaN(want) || math.Abs(got-want) > tolerance {
			t.Errorf("%s of %v and %v = %v, %v; want %v", variant, x.Step(0).Groups(), y.Step(0).Groups(), got, err, want)
		}
		// Over a single step, the longitudinal score is the same.
		got, err := score.LONMI(t.Context(), x, y, variant)
		if err != nil || math.IsNaN(got) != math.IsNaN(want) || math.Abs(got-want) > tolerance {
			t.Errorf("longitudinal %s of %v and %v = %v, %v; want %v", variant, x.Step(0).Groups(), y.Step(0).Groups(), got, err, want)
		}
	}
}

func TestONMIKnownValues(t *testing.T) {
	r := nodeRange
	for _, c := range []struct {
		x, y       [][]int
		lfk, byMax float64
	}{
		{[][]int{r(1, 5), r(6, 10)}, [][]int{r(1, 4), r(5, 10)}, 0.619111, 0.609987},
		{[][]int{r(1, 5), r(4, 8), r(9, 12)}, [][]int{r(1, 4), r(5, 9), r(9, 12)}, 0.664030, 0.649649},
		{[][]int{r(1, 4), r(5, 8), r(9, 12), r(13, 16)}, [][]int{r(1, 4)}, 0.625, 0.25},
		{[][]int{r(1, 4), r(5, 8)}, [][]int{r(1, 4), r(5, 10)}, 0.716269, 0.716269},
		{[][]int{r(1, 60), r(61, 100)}, [][]int{{61}, append(r(1, 60), r(62, 100)...)}, 0.089351, 0.013728},
		{[][]int{r(1, 4)}, [][]int{r(1, 4)}, 1, 1},
	} {
		checkONMI(t, coverOf(t, c.x), coverOf(t, c.y), c.lfk, c.byMax, 1e-6)
		checkONMI(t, coverOf(t, c.y), coverOf(t, c.x), c.lfk, c.byMax, 1e-6)
	}
}

func TestONMIEdgeCases(t *testing.T) {
	some, none := coverOf(t, [][]int{{1, 2, 3}, {4, 5, 6}}), coverOf(t, nil)
	checkONMI(t, some, none, 0, 0, 0)
	checkONMI(t, none, some, math.NaN(), math.NaN(), 0)
	checkONMI(t, coverOf(t, [][]int{{1, 2}, {4, 5}}, 3, 6), some, 1, 1, 0)
	if _, err := score.ONMI(t.Context(), some, some, "sum"); err == nil {
		t.Error("an unknown variant was accepted")
	}
	if _, err := score.ONMI(t.Context(), some, some.Slice(0, 0), score.ONMILFK); err == nil {
		t.Error("different lengths were accepted")
	}
}

// allPairsONMI follows the definition.
func allPairsONMI(x, y [][]int) (lfk, byMax float64) {
	n := len(slices.Compact(slices.Sorted(slices.Values(slices.Concat(slices.Concat(x, y)...)))))
	h := func(k int) float64 {
		if k == 0 {
			return 0
		}
		return -float64(k) / float64(n) * math.Log2(float64(k)/float64(n))
	}
	side := func(x, y [][]int) (ratio, entropy, conditional float64) {
		for _, a := range x {
			own := h(len(a)) + h(n-len(a))
			best := own
			for _, b := range y {
				both := len(slices.DeleteFunc(slices.Clone(a), func(v int) bool { return !slices.Contains(b, v) }))
				if agree, differ := h(n-len(a)-len(b)+both)+h(both), h(len(a)-both)+h(len(b)-both); agree > differ {
					best = min(best, agree+differ-h(len(b))-h(n-len(b)))
				}
			}
			if entropy, conditional = entropy+own, conditional+best; own == 0 {
				best, own = 1, 1
			}
			ratio += best / own / float64(len(x))
		}
		return ratio, entropy, conditional
	}
	rx, hx, cx := side(x, y)
	ry, hy, cy := side(y, x)
	return 1 - (rx+ry)/2, (hx - cx + hy - cy) / 2 / max(hx, hy)
}

func TestONMIEqualsAllPairs(t *testing.T) {
	draw := func(r *rand.Rand) (sets [][]int) {
		for range 2 + r.IntN(5) {
			// Tiny beside huge communities make disjoint pairs count.
			sets = append(sets, r.Perm(100)[:1+r.IntN([]int{2, 20, 100}[r.IntN(3)])])
		}
		return sets
	}
	for seed := range uint64(500) {
		r := work.Rand(seed)
		x, y := draw(r), draw(r)
		y = append(y, x[0][:1]) // covers that share no node are refused
		lfk, byMax := allPairsONMI(x, y)
		checkONMI(t, coverOf(t, x), coverOf(t, y), lfk, byMax, 1e-12)
	}
}

// BenchmarkScaleONMI reports what ten times the nodes and communities cost.
func BenchmarkScaleONMI(b *testing.B) {
	var seconds []float64
	for _, n := range []int{100_000, 1_000_000} {
		var x, y [][]int
		for first := 0; first < n; first += 40 {
			x, y = append(x, nodeRange(first, first+49)), append(y, nodeRange(first+5, first+59))
		}
		truth, found := coverOf(b, x), coverOf(b, y)
		b.Run(strconv.Itoa(n), func(b *testing.B) {
			for b.Loop() {
				if _, err := score.ONMI(context.Background(), truth, found, score.ONMILFK); err != nil {
					b.Fatal(err)
				}
			}
			if seconds = append(seconds, b.Elapsed().Seconds()/float64(b.N)); len(seconds) == 2 {
				b.ReportMetric(seconds[1]/seconds[0], "times-longer")
			}
		})
	}
}
