package contacts

import (
	"context"
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/work"
)

const nodes, groups, steps = 150, 5, 200

func truthOf(t *testing.T, stepAt func(t int) *community.Step) *community.Communities {
	t.Helper()
	builder := community.NewBuilder(graph.Numbered(nodes))
	for step := range steps {
		builder.Add(stepAt(step))
	}
	truth, err := builder.Communities(nil)
	if err != nil {
		t.Fatal(err)
	}
	return truth
}

// firstNodes puts each of the first n nodes in the group that is its number modulo groups.
func firstNodes(n int32) *community.Step {
	step := new(community.Step)
	for node := range n {
		step.Nodes, step.Labels = append(step.Nodes, node), append(step.Labels, node%groups)
	}
	return step
}

func still(int) *community.Step { return firstNodes(nodes) }

func generate(t *testing.T, stepAt func(int) *community.Step, change func(*Options)) *graph.Graph {
	t.Helper()
	o := Defaults()
	change(&o)
	g, err := Generate(t.Context(), truthOf(t, stepAt), o)
	if err != nil {
		t.Fatal(err)
	}
	return g
}

// count adds up the contacts that pass a test.
func count(g *graph.Graph, passes func(t int, e graph.Edge) bool) float64 {
	total, cursor := 0.0, g.Cursor()
	for t := range g.Len() {
		for _, e := range cursor.Edges(t) {
			if passes(t, e) {
				total += e.Weight
			}
		}
	}
	return total
}

func all(int, graph.Edge) bool { return true }

func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s is %.4g, want %.4g ± %g", what, got, want, tolerance)
	}
}

func TestFlawsKeepTheDegreeAndTheShareInside(t *testing.T) {
	for name, flaw := range map[string]func(*Options){
		"none":     func(*Options) {},
		"bursts":   func(o *Options) { o.Bursts = 0.7 },
		"ties":     func(o *Options) { o.Ties = 0.8 },
		"meetings": func(o *Options) { o.Meetings = 1 },
		"all":      func(o *Options) { o.Bursts, o.Ties, o.Meetings, o.Uneven = 0.5, 0.5, 0.5, 0.5 },
	} {
		for _, inside := range []float64{0, 0.6, 1} {
			g := generate(t, still, func(o *Options) { flaw(o); o.Inside = inside })
			total := count(g, all)
			near(t, name+": the degree", 2*total/nodes/steps, 2, 0.15)
			within := count(g, func(_ int, e graph.Edge) bool { return e.U%groups == e.V%groups })
			near(t, name+": the share inside", within/total, inside+(1-inside)/groups, 0.04)
		}
	}
}

// A cascade of branching ratio b has a size whose second moment is 1/(1 − b)² times its mean.
func TestBurstsOverdisperseTheCountsOfPairs(t *testing.T) {
	for _, bursts := range []float64{0, 0.5} {
		g := generate(t, still, func(o *Options) { o.Inside, o.Bursts, o.BurstDelay = 0, bursts, 0 })
		squares := 0.0
		total := count(g, func(_ int, e graph.Edge) bool { squares += e.Weight * e.Weight; return true })
		want := 1 / (1 - bursts) / (1 - bursts)
		near(t, "variance over mean", squares/total, want, 0.1*want)
	}
}

func TestRepeatsReachLaterStepsButNotSilentOnesOrAbsentNodes(t *testing.T) {
	activity := slices.Repeat([]float64{2, 1e-9, 0, 2}, steps/4)
	halfAtLast := func(t int) *community.Step { return firstNodes(nodes / int32(1+t%4/3)) }
	g := generate(t, halfAtLast, func(o *Options) { o.Bursts, o.BurstDelay, o.Activity = 0.8, 2, activity })
	if count(g, func(t int, _ graph.Edge) bool { return t%4 == 1 }) < 100 {
		t.Error("repeats do not reach the next step")
	}
	near(t, "silent steps", count(g, func(t int, _ graph.Edge) bool { return t%4 == 2 }), 0, 0)
	near(t, "absent nodes", count(g, func(t int, e graph.Edge) bool { return t%4 == 3 && e.V >= nodes/2 }), 0, 0)
}

func TestActivityScalesEachStep(t *testing.T) {
	g := generate(t, still, func(o *Options) { o.Activity = slices.Repeat([]float64{3, 0.5}, steps/2) })
	for parity, want := range []float64{6, 1} {
		total := count(g, func(t int, _ graph.Edge) bool { return t%2 == parity })
		near(t, "the degree", 2*total/nodes/(steps/2), want, 0.05*want)
	}
}

func TestTiesOutlastTheComingAndGoingOfOthers(t *testing.T) {
	flickering := func(t int) *community.Step { return firstNodes(nodes - int32(t%2)) }
	g := generate(t, flickering, func(o *Options) { o.Inside, o.Ties = 0, 1 })
	whole, err := g.Aggregate(t.Context(), steps)
	if err != nil {
		t.Fatal(err)
	}
	// Two rings have an edge for each node, and one more that closes the gap. A few coincide.
	near(t, "the number of pairs", float64(whole.Snapshot(0).NumEdges()), 2*nodes-2, 4)
}

func TestMeetingsAreRemembered(t *testing.T) {
	if generate(t, still, func(*Options) {}).HasGatherings() {
		t.Error("independent contacts are remembered as gatherings")
	}
	g := generate(t, still, func(o *Options) { o.Meetings, o.Bursts, o.MaxMeeting = 0.5, 0.3, 6 })
	remembered, present, largest := make([][]graph.Gathering, steps), make([][]int32, steps), 0
	for step := range steps {
		remembered[step], present[step] = g.Gatherings(step), still(step).Nodes
		for _, met := range remembered[step] {
			largest = max(largest, len(met.Members))
		}
	}
	if rebuilt, err := graph.FromGatherings(g.Names(), remembered, present); err != nil || !rebuilt.Equal(g) {
		t.Errorf("the gatherings do not make the graph: %v", err)
	}
	near(t, "the largest meeting", float64(largest), 6, 0)
}

func TestEveryKindOfNodeHasTheSameDegree(t *testing.T) {
	const inTwo, alone, unknown = 0, 148, 149
	mixed := func(int) *community.Step {
		step := firstNodes(alone)
		step.Nodes, step.Labels = append(step.Nodes, inTwo, alone), append(step.Labels, 1, groups)
		step.Unknown = []int32{unknown}
		return step
	}
	for _, meetings := range []float64{0, 1} {
		g := generate(t, mixed, func(o *Options) { o.Degree, o.Meetings, o.MaxMeeting = 10, meetings, 3 })
		for _, node := range []int32{inTwo, 7, alone, unknown} {
			near(t, "the degree", count(g, func(_ int, e graph.Edge) bool { return e.U == node || e.V == node })/steps, 10, 1)
		}
		for group, want := range []float64{0.38, 0.38, 0.08} {
			met := count(g, func(_ int, e graph.Edge) bool { return e.U == inTwo && int(e.V%groups) == group })
			near(t, "the share of a group in the contacts of a node in two", met/steps/10, want, 0.05)
		}
	}
}

func TestTinyStepsAndExtremeSettings(t *testing.T) {
	tiny := func(t int) *community.Step { return firstNodes(int32(t % 13)) }
	for _, inside := range []float64{0, 1} {
		g := generate(t, tiny, func(o *Options) {
			o.Inside, o.Uneven, o.Ties, o.Meetings, o.MaxMeeting, o.Bursts = inside, 3, 1, 0.5, 1000, 0.5
		})
		for step := range steps {
			if got := g.Cursor().Nodes(step); !slices.Equal(got, tiny(step).Nodes) {
				t.Fatalf("step %d has the nodes %v", step, got)
			}
		}
	}
}

func TestRefusals(t *testing.T) {
	truth := truthOf(t, still)
	for want, change := range map[string]func(*Options){
		"bursts is 1, want from 0 to 0.99": func(o *Options) { o.Bursts = 1 },
		"inside is NaN":                    func(o *Options) { o.Inside = math.NaN() },
		"activity has length 1, want 200":  func(o *Options) { o.Activity = []float64{1} },
		"activity is -1 at step 0":         func(o *Options) { o.Activity = slices.Repeat([]float64{-1}, steps) },
		work.Edges.String():                func(o *Options) { o.Degree = 1e9 },
	} {
		o := Defaults()
		change(&o)
		if _, err := Generate(t.Context(), truth, o); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Generate(ctx, truth, Defaults()); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v after cancelling", err)
	}
}
