package mosaic

import (
	"fmt"
	"math"
	"testing"
)

func TestLinksFollowDensitiesAndRates(t *testing.T) {
	checkLinks(t, Defaults())
	// At these rates most edges would have no link, but each gets one.
	quiet := Defaults()
	quiet.Alpha, quiet.Beta, quiet.RateIn, quiet.RateOut = 0.75, 0.3, 0.01, 0.005
	checkLinks(t, quiet)
}

func checkLinks(t *testing.T, o Options) {
	o.Nodes, o.Snapshots, o.Window = 200, true, 20 // a step for each interval
	linksOfEdge := func(rate float64) float64 { return rate*o.Window + math.Exp(-rate*o.Window) }
	g, truth, err := Generate(t.Context(), o)
	if err != nil {
		t.Fatal(err)
	}
	got, want := map[bool]float64{}, map[bool]float64{} // by whether links are inside a community
	for step := range g.Len() {
		members := truth.Cursor().Step(step)
		for _, e := range g.Cursor().Edges(step) {
			got[members.Labels[e.U] == members.Labels[e.V]] += e.Weight
		}
		groups := members.Groups()
		for i, a := range groups {
			n := float64(len(a.Nodes))
			want[true] += n / 2 * math.Pow(n-1, o.Alpha) * linksOfEdge(o.RateIn)
			for _, b := range groups[:i] {
				m := float64(len(b.Nodes))
				want[false] += n * m * o.Beta * math.Pow(n+m-1, o.Alpha-1) * linksOfEdge(o.RateOut)
			}
		}
	}
	for inside, links := range want {
		if math.Abs(got[inside]/links-1) > 0.08 {
			t.Errorf("alpha %v, inside = %v: %v links, want about %v", o.Alpha, inside, got[inside], links)
		}
	}
}

func TestImpossibleOptionsAreRefused(t *testing.T) {
	for name, change := range map[string]func(*Options){
		"one node":    func(o *Options) { o.Nodes = 1 },
		"tiny window": func(o *Options) { o.Window = 1e-300 },
		"huge rate":   func(o *Options) { o.RateIn = 1e300 },
		"no alpha":    func(o *Options) { o.Alpha = math.NaN() },
	} {
		o := Defaults()
		change(&o)
		if _, _, err := Generate(t.Context(), o); err == nil {
			t.Errorf("%s is accepted", name)
		}
	}
}

func BenchmarkScaleMosaic(b *testing.B) {
	for _, duration := range []float64{100, 1000} {
		b.Run(fmt.Sprint(duration), func(b *testing.B) {
			o := Defaults()
			o.Duration = duration
			for b.Loop() {
				if _, _, err := Generate(b.Context(), o); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
