package rdyn_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/generate/rdyn"
	"github.com/theseus-bench/theseus/core/graph"
)

func generate(t testing.TB, o rdyn.Options) (*graph.Graph, *community.Communities) {
	t.Helper()
	g, truth, err := rdyn.Generate(t.Context(), o)
	if err != nil {
		t.Fatal(err)
	}
	return g, truth
}

func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s is %.4g, want %.4g ± %g", what, got, want, tolerance)
	}
}

// checkConsistent checks that the graph is simple, and that the truth shows each event.
func checkConsistent(t *testing.T, g *graph.Graph, truth *community.Communities) {
	t.Helper()
	events, _ := truth.Planted()
	for step := range g.Len() {
		snapshot := g.Snapshot(step)
		for e := range snapshot.Edges() {
			if e.U == e.V || e.Weight != 1 {
				t.Fatalf("step %d has the edge %v", step, e)
			}
		}
		for _, v := range truth.Step(step).Nodes {
			if _, ok := snapshot.Position(v); !ok {
				t.Fatalf("step %d: node %d is a member but absent", step, v)
			}
		}
	}
	for _, e := range events {
		before, after := truth.Step(e.Start-1).Labels, truth.Step(e.Step).Labels
		for _, label := range slices.Concat(e.Before, e.After) {
			if slices.Contains(before, label) != slices.Contains(e.Before, label) ||
				slices.Contains(after, label) != slices.Contains(e.After, label) {
				t.Fatalf("the truth does not show what %+v does to label %d", e, label)
			}
		}
	}
}

// BenchmarkScaleRDyn reports what ten times the nodes cost.
func BenchmarkScaleRDyn(b *testing.B) {
	seconds := func(nodes int) float64 {
		o := rdyn.Defaults()
		o.Nodes, o.Steps = nodes, 20
		start := time.Now()
		generate(b, o)
		return time.Since(start).Seconds()
	}
	for b.Loop() {
		b.ReportMetric(seconds(50_000)/seconds(5_000), "times-for-10x")
	}
}

func TestStatistics(t *testing.T) {
	o := rdyn.Defaults()
	o.Nodes, o.Steps, o.MaxEvents = 3000, 40, 0
	g, truth := generate(t, o)
	step := truth.Step(39)
	if len(step.Nodes) != 3000 || len(step.Groups()) != 200 || !slices.Equal(step.Labels, truth.Step(0).Labels) {
		t.Fatalf("got %d nodes in %d communities, want 3000 in 200 that never change", len(step.Nodes), len(step.Groups()))
	}
	// Index 1 counts internal edges, and 0 external ones.
	var count, kept [2]float64
	next := g.Cursor().Edges(39)
	for _, e := range g.Cursor().Edges(38) {
		side := 0
		if step.Labels[e.U] == step.Labels[e.V] {
			side = 1
		}
		count[side]++
		if slices.Contains(next, e) {
			kept[side]++
		}
	}
	// Lifetimes are geometric, so each edge is reviewed with the same probability. A few are drawn again at once.
	reviewed := 1 - math.Exp(-o.Decay)
	near(t, "the share of external edges kept", kept[0]/count[0], 1-reviewed*o.Renewal, 0.03)
	near(t, "the share of internal edges kept", kept[1]/count[1], 1-reviewed*(1-o.Renewal)+0.02, 0.025)
	// Targets start at 10 and average 11.6, and nodes are a little short of them.
	near(t, "the mean degree", 2*(count[0]+count[1])/3000, 10, 1)
	// Tries are 0.4 to 0.6, and external edges last a quarter as long: 1/7, and more when tries inside fail.
	near(t, "the mixing", count[0]/(count[0]+count[1]), 0.17, 0.04)
}

func TestDefaultsChange(t *testing.T) {
	for seed := range uint64(8) {
		o := rdyn.Defaults()
		o.Seed = seed
		g, truth := generate(t, o)
		checkConsistent(t, g, truth)
		events, _ := truth.Planted()
		kinds := map[community.EventKind]int{}
		for _, e := range events {
			kinds[e.Kind]++
		}
		if kinds[community.Merge] < 3 || kinds[community.Split] < 3 {
			t.Errorf("seed %d has the events %v, want several merges and splits", seed, kinds)
		}
		last := truth.Step(events[len(events)-1].Step)
		if len(last.Groups()) != 20+kinds[community.Split]-kinds[community.Merge] || len(last.Unknown) > 0 {
			t.Errorf("seed %d: %v leave %d communities of 20", seed, kinds, len(last.Groups()))
		}
	}
}

func TestImpossibleOptions(t *testing.T) {
	for want, change := range map[string]func(*rdyn.Options){
		"avg_degree is 200":    func(o *rdyn.Options) { o.AvgDegree = 200 },
		"sigma is NaN":         func(o *rdyn.Options) { o.Sigma = math.NaN() },
		"exponent is 1":        func(o *rdyn.Options) { o.Exponent = 1 },
		"scored above quality": func(o *rdyn.Options) { o.Sigma = 1e-9 },
	} {
		o := rdyn.Defaults()
		change(&o)
		_, _, err := rdyn.Generate(t.Context(), o)
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}

func TestRandomOptions(t *testing.T) {
	random, made := rand.New(rand.NewPCG(1, 2)), 0
	share := func() float64 { return min(1, max(0, 1.2*random.Float64()-0.1)) }
	for seed := range uint64(300) {
		o := rdyn.Options{
			Nodes: random.IntN(80), Steps: random.IntN(20), AvgDegree: 20 * share(), Sigma: share(), Decay: 3 * share(),
			Exponent: 2 + 8*share(), Action: share(), Renewal: share(), Quality: share(), Arrival: share(),
			Departure: share(), MaxEvents: random.IntN(9), Simplified: seed%2 == 0, Seed: seed,
		}
		g, truth, err := rdyn.Generate(t.Context(), o)
		if err == nil {
			made++
			checkConsistent(t, g, truth)
		}
	}
	if made < 50 {
		t.Errorf("only %d of the options gave a graph", made)
	}
}
