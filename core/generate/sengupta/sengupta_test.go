package sengupta_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/generate/sengupta"
	"github.com/theseus-bench/theseus/core/graph"
)

func generate(t testing.TB, o sengupta.Options) (*graph.Graph, *community.Communities) {
	t.Helper()
	g, truth, err := sengupta.Generate(t.Context(), o)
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

// BenchmarkScaleSengupta reports what ten times the nodes cost.
func BenchmarkScaleSengupta(b *testing.B) {
	seconds := func(nodes int) float64 {
		o := sengupta.Defaults()
		o.Nodes, o.Steps = nodes, 20
		start := time.Now()
		generate(b, o)
		return time.Since(start).Seconds()
	}
	for b.Loop() {
		b.ReportMetric(seconds(50_000)/seconds(5_000), "times-for-10x")
	}
}

func TestStartFollowsThePowerLaws(t *testing.T) {
	o := sengupta.Defaults()
	o.Nodes, o.Steps = 20_000, 1
	_, truth := generate(t, o)
	step := truth.Step(0)
	held, nodesWith := make([]int, o.Nodes), make([]float64, o.MaxMemberships+1)
	for _, v := range step.Nodes {
		held[v]++
	}
	for _, k := range held {
		nodesWith[k]++
	}
	near(t, "the nodes in no community", nodesWith[0], 0, 0)
	for k := 2; k <= o.MaxMemberships; k++ {
		near(t, "a ratio of membership counts", nodesWith[k]/nodesWith[1], math.Pow(float64(k), -2.5), 0.01)
	}
	var mass, moment float64
	for s := 10.0; s <= 50; s++ {
		mass, moment = mass+math.Pow(s, -2.5), moment+math.Pow(s, -1.5)
	}
	near(t, "the mean size", float64(len(step.Nodes))/float64(len(step.Groups())), moment/mass, 0.7)
}

func TestDensitiesAndOverlapHoldOverTime(t *testing.T) {
	o := sengupta.Defaults()
	o.Nodes, o.Steps, o.EventRate, o.BackgroundDegree = 3000, 120, 0.02, 0
	g, truth := generate(t, o)
	last := truth.Step(119)
	// Communities link a pair independently, so it is unlinked with the product of their probabilities.
	unlinked := map[[2]int32]float64{}
	for _, group := range last.Groups() {
		density := min(1, 2/math.Sqrt(float64(len(group.Nodes))))
		for i, u := range group.Nodes {
			for _, v := range group.Nodes[:i] {
				p, ok := unlinked[[2]int32{v, u}]
				if !ok {
					p = 1
				}
				unlinked[[2]int32{v, u}] = p * (1 - density)
			}
		}
	}
	var expected float64
	for _, p := range unlinked {
		expected += 1 - p
	}
	edges := g.Cursor().Edges(119)
	for _, e := range edges {
		if _, ok := unlinked[[2]int32{e.U, e.V}]; !ok {
			t.Fatalf("%v is in no community", e)
		}
	}
	// The two sides of a split share edges for a while, which makes slightly fewer.
	near(t, "edges over their expectation", float64(len(edges))/expected, 1, 0.04)
	near(t, "the memberships of a node", float64(len(last.Nodes))/float64(g.Snapshot(119).NumNodes()), 1.31, 0.25)
	near(t, "the nodes", float64(g.Snapshot(119).NumNodes()), 3000, 60)
}

func TestRedrawAndBackground(t *testing.T) {
	o := sengupta.Defaults()
	o.Nodes, o.Steps, o.MinSize, o.MaxSize, o.MaxMemberships = 1600, 2, 16, 16, 1
	o.EventRate, o.NodeRate, o.Redraw = 0, 0, 0.4
	g, truth := generate(t, o)
	labels, next := truth.Step(1).Labels, g.Cursor().Edges(1)
	var inside, kept, outside float64
	for _, e := range g.Cursor().Edges(0) {
		if labels[e.U] != labels[e.V] {
			outside++
			continue
		}
		inside++
		if slices.Contains(next, e) {
			kept++
		}
	}
	near(t, "the degree outside", 2*outside/1600, 2, 0.15)
	near(t, "the degree inside", 2*inside/1600, 7.5, 0.2)
	// The density is 0.5, so a free pair is filled with probability (0.5 - 0.3) / (1 - 0.3).
	near(t, "the share kept", kept/inside, 0.6+0.4*2/7, 0.02)
}

func TestLowSharpnessLinksNodesThatShareNoCommunity(t *testing.T) {
	o := sengupta.Defaults()
	o.BackgroundDegree, o.Sharpness, o.MaxMemberships, o.EventRate = 0, 0.2, 1, 0.05
	g, truth := generate(t, o)
	for _, e := range g.Cursor().Edges(50) {
		shared := slices.ContainsFunc(truth.Step(50).Groups(), func(c community.Group) bool {
			return slices.Contains(c.Nodes, e.U) && slices.Contains(c.Nodes, e.V)
		})
		if !shared {
			return
		}
	}
	t.Error("no edge precedes or outlasts a membership")
}

func TestDefaultsHaveEveryEvent(t *testing.T) {
	g, truth := generate(t, sengupta.Defaults())
	checkConsistent(t, g, truth)
	events, _ := truth.Planted()
	for _, kind := range []community.EventKind{community.Birth, community.Death, community.Merge, community.Split} {
		if !slices.ContainsFunc(events, func(e community.Event) bool { return e.Kind == kind && e.Step-e.Start == 9 }) {
			t.Errorf("no %s of ten steps", kind)
		}
	}
}

func TestImpossibleOptions(t *testing.T) {
	for want, change := range map[string]func(*sengupta.Options){
		"max_size is 501": func(o *sengupta.Options) { o.MaxSize = 501 },
		"gamma is NaN":    func(o *sengupta.Options) { o.Gamma = math.NaN() },
		"sharpness is 0":  func(o *sengupta.Options) { o.Sharpness = 0 },
	} {
		o := sengupta.Defaults()
		change(&o)
		_, _, err := sengupta.Generate(t.Context(), o)
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}

func TestRandomOptions(t *testing.T) {
	random, made := rand.New(rand.NewPCG(1, 2)), 0
	share := func() float64 { return min(1, max(0, 1.2*random.Float64()-0.1)) }
	for seed := range uint64(400) {
		o := sengupta.Options{
			Nodes: random.IntN(60), Steps: random.IntN(20), MaxMemberships: random.IntN(6), MembershipExponent: 10 * share(),
			MinSize: 2 + random.IntN(8), MaxSize: random.IntN(30), SizeExponent: 10 * share(), Alpha: 3 * share(),
			Gamma: share(), BackgroundDegree: 5 * share(), EventRate: share(), Duration: random.IntN(6),
			NodeRate: share() * share(), Redraw: share(), Sharpness: share(), Seed: seed,
		}
		g, truth, err := sengupta.Generate(t.Context(), o)
		if err == nil {
			made++
			checkConsistent(t, g, truth)
		}
	}
	if made < 50 {
		t.Errorf("only %d of the options gave a graph", made)
	}
}
