package lfr_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/generate/lfr"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/work"
)

func Example() {
	options := lfr.Defaults()
	options.OverlapNodes = 100
	g, truth, err := lfr.Generate(context.Background(), options)
	if err != nil {
		panic(err)
	}
	fmt.Println(g.Snapshot(0).NumNodes(), "nodes,", len(truth.Step(0).Nodes), "memberships")
	// Output: 1000 nodes, 1100 memberships
}

// greeneSets are those of table 1 in Greene, Doyle and Cunningham (2010).
var greeneSets = []lfr.Options{
	{Nodes: 15000, AvgDegree: 20, MaxDegree: 40, Mu: 0.2, MinSize: 20, MaxSize: 60, Tau1: 2, Tau2: 1, OverlapMemberships: 1},
	{Nodes: 15000, AvgDegree: 10, MaxDegree: 40, Mu: 0.4, MinSize: 10, MaxSize: 50, Tau1: 2, Tau2: 1, OverlapNodes: 7500, OverlapMemberships: 2},
	{Nodes: 15000, AvgDegree: 50, MaxDegree: 120, Mu: 0.2, MinSize: 60, MaxSize: 100, Tau1: 2, Tau2: 2, OverlapNodes: 15000, OverlapMemberships: 3},
}

type measured struct {
	degrees, sizes []int
	degree, mixing float64
}

// measure also checks what holds of every output.
func measure(t *testing.T, o lfr.Options, g *graph.Graph, truth *community.Communities) measured {
	t.Helper()
	m := measured{degrees: make([]int, o.Nodes)}
	labels := make([][]int32, o.Nodes)
	for _, group := range truth.Step(0).Groups() {
		m.sizes = append(m.sizes, len(group.Nodes))
		for _, node := range group.Nodes {
			labels[node] = append(labels[node], group.Label)
		}
	}
	overlapping := 0
	for node, mine := range labels {
		if len(mine) > 1 && len(mine) == o.OverlapMemberships {
			overlapping++
		} else if len(mine) != 1 {
			t.Fatalf("%+v: node %d is in %d communities", o, node, len(mine))
		}
	}
	snapshot := g.Snapshot(0)
	for e := range snapshot.Edges() {
		if e.Weight != 1 { // the builder refuses loops and adds up repeats
			t.Fatalf("%+v: edge %v is repeated", o, e)
		}
		m.degrees[e.U]++
		m.degrees[e.V]++
		if !slices.ContainsFunc(labels[e.U], func(l int32) bool { return slices.Contains(labels[e.V], l) }) {
			m.mixing++
		}
	}
	m.degree, m.mixing = 2*float64(snapshot.NumEdges())/float64(o.Nodes), m.mixing/float64(snapshot.NumEdges())
	if overlapping != o.OverlapNodes || snapshot.NumNodes() != o.Nodes || slices.Max(m.degrees) > o.MaxDegree ||
		slices.Min(m.sizes) < o.MinSize || slices.Max(m.sizes) > o.MaxSize {
		t.Fatalf("%+v: %d nodes, %d overlapping, degrees to %d, sizes %v", o, snapshot.NumNodes(), overlapping, slices.Max(m.degrees), m.sizes)
	}
	return m
}

func generate(t *testing.T, o lfr.Options) measured {
	t.Helper()
	g, truth, err := lfr.Generate(t.Context(), o)
	if err != nil {
		t.Fatalf("%+v: %v", o, err)
	}
	return measure(t, o, g, truth)
}

// exponent is the maximum-likelihood fit of a power law to the values in [low, high].
func exponent(values []int, low, high int) float64 {
	var logs, count float64
	for _, value := range values {
		if low <= value && value <= high {
			logs, count = logs+math.Log(float64(value)), count+1
		}
	}
	best, bestLikelihood := 0.0, math.Inf(-1)
	for tau := 0.0; tau < 5; tau += 0.01 {
		norm := 0.0
		for k := low; k <= high; k++ {
			norm += math.Pow(float64(k), -tau)
		}
		if likelihood := -tau*logs - count*math.Log(norm); likelihood > bestLikelihood {
			best, bestLikelihood = tau, likelihood
		}
	}
	return best
}

func TestGreeneSets(t *testing.T) {
	if testing.Short() {
		t.Skip("takes seconds")
	}
	for i, o := range greeneSets {
		var degrees, sizes []int
		for o.Seed = range 8 { // one graph has too few communities to fit their exponent
			m := generate(t, o)
			if math.Abs(m.degree/o.AvgDegree-1) > 0.02 || math.Abs(m.mixing-o.Mu) > 0.005 {
				t.Errorf("set %d: mean degree %v, mixing %v", i+1, m.degree, m.mixing)
			}
			if o.Seed == 0 {
				t.Logf("set %d: mean degree %.2f, mixing %.4f, sizes %d to %d", i+1, m.degree, m.mixing, slices.Min(m.sizes), slices.Max(m.sizes))
			}
			degrees, sizes = append(degrees, m.degrees...), append(sizes, m.sizes...)
		}
		slices.Sort(degrees)
		tau1, tau2 := exponent(degrees, degrees[len(degrees)/50]+1, o.MaxDegree), exponent(sizes, o.MinSize, o.MaxSize)
		t.Logf("set %d: tau1 %.2f, tau2 %.2f", i+1, tau1, tau2)
		if math.Abs(tau1-o.Tau1) > 0.1 || math.Abs(tau2-o.Tau2) > 0.25 {
			t.Errorf("set %d: exponents %v and %v, want %v and %v", i+1, tau1, tau2, o.Tau1, o.Tau2)
		}
	}
}

func TestUsualSettings(t *testing.T) {
	for name, change := range map[string]func(*lfr.Options){
		"no mixing":         func(o *lfr.Options) { o.Mu = 0 },
		"only mixing":       func(o *lfr.Options) { o.Mu = 1 },
		"100 nodes":         func(o *lfr.Options) { o.Nodes = 100 },
		"small communities": func(o *lfr.Options) { o.MaxDegree, o.MinSize, o.MaxSize, o.Mu = 50, 10, 50, 0.1 },
		"hubs":              func(o *lfr.Options) { o.Nodes, o.MaxDegree, o.MaxSize = 5000, 200, 500 },
		"dense overlap":     func(o *lfr.Options) { o.Nodes, o.OverlapNodes, o.OverlapMemberships = 300, 300, 3 },
		"Girvan and Newman": func(o *lfr.Options) {
			o.Nodes, o.AvgDegree, o.MaxDegree, o.MinSize, o.MaxSize, o.Mu = 128, 16, 16, 32, 32, 0.5
		},
		"huge communities": func(o *lfr.Options) { o.Nodes, o.AvgDegree, o.MinSize, o.MaxSize = 10000, 6, 5000, 5000 },
	} {
		o := lfr.Defaults()
		change(&o)
		m := generate(t, o)
		if math.Abs(m.degree/o.AvgDegree-1) > 0.08 || math.Abs(m.mixing-o.Mu) > 0.1*min(o.Mu, 1-o.Mu) {
			t.Errorf("%s: mean degree %v, mixing %v", name, m.degree, m.mixing)
		}
	}
}

func TestAnySmallOptionsAreMetOrRefused(t *testing.T) {
	random, met := work.Rand(1), 0
	for seed := range uint64(300) {
		n := 2 + random.IntN(60)
		o := lfr.Options{Nodes: n, MaxDegree: 1 + random.IntN(n/2), Mu: float64(random.IntN(6)) / 5, MinSize: 1 + random.IntN(n/2),
			Tau1: 3 * random.Float64(), Tau2: 3 * random.Float64(), OverlapNodes: random.IntN(2) * random.IntN(n+1), OverlapMemberships: 2 + random.IntN(2), Seed: seed}
		o.AvgDegree, o.MaxSize = max(1, float64(o.MaxDegree)*(0.4+0.6*random.Float64())), o.MinSize+random.IntN(n)
		if g, truth, err := lfr.Generate(t.Context(), o); err == nil {
			measure(t, o, g, truth)
			met++
		}
	}
	if met < 100 {
		t.Errorf("only %d of 300 were met", met)
	}
}

func TestRefusals(t *testing.T) {
	for want, change := range map[string]func(*lfr.Options){
		"n is 1,":                         func(o *lfr.Options) { o.Nodes = 1 },
		"less than n (40)":                func(o *lfr.Options) { o.Nodes = 40 },
		"avg_degree is NaN":               func(o *lfr.Options) { o.AvgDegree = math.NaN() },
		"tau1=2 average 2.64":             func(o *lfr.Options) { o.AvgDegree = 2 },
		"is given as 2":                   func(o *lfr.Options) { o.Tau1 = -2 },
		"add up to 1000":                  func(o *lfr.Options) { o.MinSize = 60 },
		"32 edges inside":                 func(o *lfr.Options) { o.MaxSize = 30 },
		"above the limit":                 func(o *lfr.Options) { o.Nodes = 1 << 40 },
		"no community was left with room": func(o *lfr.Options) { o.AvgDegree, o.MinSize, o.MaxSize = 40, 5, 33 },
		"between communities had no place": func(o *lfr.Options) {
			o.OverlapNodes, o.MinSize, o.MaxSize, o.Nodes, o.MaxDegree, o.AvgDegree = 20, 30, 30, 40, 5, 5
		},
		"15 edges outside its community of": func(o *lfr.Options) {
			o.Nodes, o.AvgDegree, o.MaxDegree, o.MinSize, o.MaxSize, o.Mu = 25, 20, 20, 10, 15, 0.75
		},
	} {
		o := lfr.Defaults()
		change(&o)
		if _, _, err := lfr.Generate(t.Context(), o); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestSeedDecides(t *testing.T) {
	draw := func(seed uint64) *graph.Graph {
		o := lfr.Defaults()
		o.Seed = seed
		g, _, err := lfr.Generate(t.Context(), o)
		if err != nil {
			t.Fatal(err)
		}
		return g
	}
	if !draw(1).Equal(draw(1)) || draw(1).Equal(draw(2)) {
		t.Error("graphs are not equal exactly when their seeds are")
	}
}

func TestCancel(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, _, err := lfr.Generate(ctx, lfr.Defaults()); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
