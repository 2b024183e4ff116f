package paoletti_test

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/theseus-bench/theseus/algorithms/dynamic"
	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/generate/paoletti"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/work"
	"github.com/theseus-bench/theseus/eval/score"
)

func Example() {
	options := paoletti.Defaults(paoletti.Split)
	options.Steps, options.Start, options.Tau, options.Communities = 20, 10, 1, 3
	_, truth, err := paoletti.Generate(context.Background(), options)
	if err != nil {
		panic(err)
	}
	fmt.Println(len(truth.Step(10).Groups())-len(truth.Step(9).Groups()), "more communities")
	// Output: 3 more communities
}

var morphings = []paoletti.Kind{paoletti.Merge, paoletti.Split, paoletti.Birth, paoletti.Death}

func generate(t *testing.T, o paoletti.Options) (*graph.Graph, *community.Communities) {
	t.Helper()
	g, truth, err := paoletti.Generate(t.Context(), o)
	if err != nil {
		t.Fatal(err)
	}
	return g, truth
}

// describe returns each node's degree and weighted degree, and the mixing.
func describe(g *graph.Graph, truth *community.Communities, t int) (degrees []int, strengths []float64, mixing float64) {
	degrees, strengths = make([]int, g.Names().Len()), make([]float64, g.Names().Len())
	label, step, edges := make([]int32, len(degrees)), truth.Step(t), g.Cursor().Edges(t)
	for i, node := range step.Nodes {
		label[node] = step.Labels[i]
	}
	for _, e := range edges {
		for _, node := range []int32{e.U, e.V} {
			degrees[node]++
			strengths[node] += e.Weight
		}
		if label[e.U] != label[e.V] {
			mixing += 1 / float64(len(edges))
		}
	}
	return degrees, strengths, mixing
}

// checkSteps checks what holds for every kind.
func checkSteps(t *testing.T, o paoletti.Options, g *graph.Graph, truth *community.Communities) {
	t.Helper()
	graphs, members := g.Cursor(), truth.Cursor()
	for step := range o.Steps {
		changes := graphs.Changes(step)
		for _, c := range changes {
			if c.After < 0 || c.After > 1 {
				t.Fatalf("%s, step %d: %+v", o.Kind, step, c)
			}
		}
		if len(changes) > 0 && (0 < step && step < o.Start || step > o.End && o.Kind != paoletti.Switch) {
			t.Fatalf("%s: step %d changes", o.Kind, step)
		}
		s := members.Step(step)
		if listed := slices.Sorted(slices.Values(slices.Concat(s.Nodes, s.Unknown))); !slices.Equal(listed, graphs.Nodes(step)) {
			t.Fatalf("%s, step %d: the truth lists %d nodes of %d", o.Kind, step, len(listed), len(graphs.Nodes(step)))
		}
	}
	if len(truth.Step(0).Nodes) != o.Nodes || len(truth.Step(o.Steps-1).Unknown) > 0 {
		t.Errorf("%s: the first or the last truth is incomplete", o.Kind)
	}
}

func TestEveryKind(t *testing.T) {
	for _, kind := range paoletti.Kinds() {
		for _, steps := range []int{26, 150} {
			o := paoletti.Defaults(kind)
			o.Nodes, o.Steps = 300, steps
			g, truth := generate(t, o)
			checkSteps(t, o, g, truth)
			if g.Slice(24, 25).Equal(g.Slice(25, 26)) {
				t.Errorf("%s does not begin at step 25", kind)
			}
			if again, sameTruth := generate(t, o); !g.Equal(again) || !truth.Equal(sameTruth) {
				t.Errorf("%s differs for the same seed", kind)
			}
		}
	}
}

func TestCrampedOptions(t *testing.T) {
	random, met := work.Rand(1), 0
	for seed := range uint64(900) {
		o := paoletti.Defaults(paoletti.Kinds()[seed%9])
		o.Nodes, o.AvgDegree, o.MaxDegree, o.MinSize, o.MaxSize = 3+random.IntN(20), 1.5, 2, 1+random.IntN(3), 3+random.IntN(10)
		o.Steps, o.Start, o.End, o.Tau, o.Seed = 8, 1, 6, 1/float64(1+random.IntN(9)), seed
		o.Phi, o.Communities, o.Mu = new(float64(random.IntN(3))/2), random.IntN(5), float64(random.IntN(3))/2
		if g, truth, err := paoletti.Generate(t.Context(), o); err == nil {
			checkSteps(t, o, g, truth)
			met++
		}
	}
	if met < 450 {
		t.Errorf("only %d of 900 were met", met)
	}
}

func TestExpansionAttachesPreferentially(t *testing.T) {
	g, truth := generate(t, paoletti.Defaults(paoletti.Expansion))
	before, _, _ := describe(g, truth, 0)
	after, _, mixing := describe(g, truth, 149)
	if len(truth.Step(25).Nodes) != 1005 || len(truth.Step(149).Nodes) != 1500 || math.Abs(mixing-0.2) > 0.01 ||
		!slices.Equal(truth.Step(149).Labels[:1000], truth.Step(0).Labels) {
		t.Errorf("%d nodes at the end, mixing %v", len(truth.Step(149).Nodes), mixing)
	}
	if ratio := hubsOverLeaves(before[:1000], func(node int) int { return after[node] - before[node] }); ratio < 1.8 {
		t.Errorf("hubs gain %v times the edges of small nodes", ratio)
	}
}

// hubsOverLeaves compares a mean over nodes of degree 30 or more with that over
// those of 15 or less, whose degrees are about 2.6 times lower.
func hubsOverLeaves(degrees []int, value func(node int) int) float64 {
	var sum, count [2]float64
	for node, degree := range degrees {
		if class := degree / 30; degree <= 15 || class == 1 {
			sum[class] += float64(value(node))
			count[class]++
		}
	}
	return sum[1] / count[1] / (sum[0] / count[0])
}

// absences returns, by node, the lengths of its absences.
func absences(g *graph.Graph) [][]int {
	lengths, last, cursor := make([][]int, g.Names().Len()), make([]int, g.Names().Len()), g.Cursor()
	for step := range g.Len() {
		for _, node := range cursor.Nodes(step) {
			if away := step - last[node] - 1; away > 0 {
				lengths[node] = append(lengths[node], away)
			}
			last[node] = step
		}
	}
	return lengths
}

func TestIntermittentNodesAreBackAStepLater(t *testing.T) {
	g, truth := generate(t, paoletti.Defaults(paoletti.Intermittence))
	lengths := absences(g)
	if all := slices.Concat(lengths...); len(all) != 200*100 || slices.Max(all) != 1 || !g.Slice(0, 1).Equal(g.Slice(125, 126)) {
		t.Errorf("%d absences of up to %d steps", len(all), slices.Max(all))
	}
	degrees, _, _ := describe(g, truth, 0)
	if ratio := hubsOverLeaves(degrees, func(node int) int { return len(lengths[node]) }); ratio > 0.55 {
		t.Errorf("hubs leave %v times as often as small nodes", ratio)
	}
}

func TestSwitchedNodesReturnByGamma(t *testing.T) {
	g, _ := generate(t, paoletti.Defaults(paoletti.Switch))
	all, mean := slices.Concat(absences(g)...), 0.0
	for _, length := range all {
		mean += float64(length) / float64(len(all))
	}
	want, stillAway := 0.0, 1.0
	for away := 1.0; away <= 10; away++ {
		want, stillAway = want+stillAway, stillAway*(1-math.Exp(away-10))
	}
	if len(all) != 5*100 || slices.Max(all) != 10 || math.Abs(mean-want) > 0.2 || !g.Slice(0, 1).Equal(g.Slice(149, 150)) {
		t.Errorf("%d absences of up to %d steps, %v on average; want %v", len(all), slices.Max(all), mean, want)
	}
}

func TestMixingKeepsWeightedDegrees(t *testing.T) {
	g, truth := generate(t, paoletti.Defaults(paoletti.Mixing))
	degrees, strengths, _ := describe(g, truth, 0)
	lastDegrees, lastStrengths, mixing := describe(g, truth, 149)
	if !slices.Equal(degrees, lastDegrees) || !slices.Equal(strengths, lastStrengths) {
		t.Error("degrees changed")
	}
	// An edge escapes 100 steps with chance 1/e; a moved one is nearly always outside.
	if want := 0.2/math.E + 0.96*(1-1/math.E); math.Abs(mixing-want) > 0.03 {
		t.Errorf("mixing is %v, want %v", mixing, want)
	}
}

func TestRemovalIsForGood(t *testing.T) {
	for _, phi := range []*float64{nil, new(0.01)} {
		o := paoletti.Defaults(paoletti.Removal)
		o.Phi = phi
		g, _ := generate(t, o)
		rate := 1 - math.Pow(float64(g.Snapshot(149).NumNodes())/1000, 0.01)
		if len(slices.Concat(absences(g)...)) > 0 || rate < 0.005 || rate > 0.02 || phi != nil && math.Abs(rate-*phi) > 0.0005 {
			t.Errorf("nodes came back, or left at the rate %v", rate)
		}
	}
}

func TestWeightsMoveByTau(t *testing.T) {
	for _, kind := range morphings {
		o := paoletti.Defaults(kind)
		o.Nodes = 400
		g, _ := generate(t, o)
		cursor := g.Cursor()
		cursor.Changes(0)
		for step := 1; step < o.Steps; step++ {
			for _, c := range cursor.Changes(step) {
				if moved := math.Abs(c.After - c.Before); moved > o.Tau+1e-9 || moved < o.Tau-1e-9 && c.After != 0 && c.After != 1 {
					t.Fatalf("%s, step %d: %+v", kind, step, c)
				}
			}
		}
	}
}

func TestMorphingReachesTheLastTruth(t *testing.T) {
	for i, kind := range morphings {
		gradual, sudden := paoletti.Defaults(kind), paoletti.Defaults(kind)
		sudden.Steps, sudden.Start, sudden.Tau = 20, 10, 1
		for done, o := range map[int]paoletti.Options{124: gradual, 10: sudden} {
			o.Communities = 12
			g, truth := generate(t, o)
			found, err := dynamic.NoSmoothing(t.Context(), g.Slice(o.Steps-1, o.Steps), dynamic.Louvain(1), dynamic.Defaults())
			if err != nil {
				t.Fatal(err)
			}
			first, _ := score.AMI(t.Context(), truth.Slice(0, 1), found)
			last, _ := score.AMI(t.Context(), truth.Slice(o.Steps-1, o.Steps), found)
			if !(last.Mean() > first.Mean()) {
				t.Errorf("%s: Louvain has AMI %v with the first truth and %v with the last", kind, first.Mean(), last.Mean())
			}
			events, _ := truth.Planted()
			more := len(truth.Step(done).Groups()) - len(truth.Step(0).Groups())
			if want := []int{-6, 12, 12, -12}[i]; more != want || len(events) != max(want, -want) || len(truth.Step(done).Unknown) > 0 {
				t.Errorf("%s: %d more communities and %d events, want %d", kind, more, len(events), want)
			}
			for _, e := range events {
				if string(e.Kind) != string(kind) || e.Start != o.Start || e.Step != done {
					t.Errorf("%s: %+v", kind, e)
				}
			}
		}
	}
}

func TestRefusals(t *testing.T) {
	for want, change := range map[string]func(*paoletti.Options){
		`kind is "grow"`:       func(o *paoletti.Options) { o.Kind = "grow" },
		"less than steps (20)": func(o *paoletti.Options) { o.Steps = 20 },
		"end is 25":            func(o *paoletti.Options) { o.End = 25 },
		"tau is 0":             func(o *paoletti.Options) { o.Tau = 0 },
		"at most 0.5":          func(o *paoletti.Options) { o.Kind, o.Phi = paoletti.Intermittence, new(0.6) },
		"on partitions":        func(o *paoletti.Options) { o.OverlapNodes = 5 },
		"an even number":       func(o *paoletti.Options) { o.Communities = 3 },
		"a merge of 100":       func(o *paoletti.Options) { o.Communities = 100 },
		"nodes asked for":      func(o *paoletti.Options) { o.Kind, o.Steps, o.End = paoletti.Expansion, 9e6, 9e6 },
		"edges asked for":      func(o *paoletti.Options) { o.Tau, o.Steps, o.End = 1e-9, 9e6, 9e6 },
	} {
		o := paoletti.Defaults(paoletti.Merge)
		change(&o)
		if _, _, err := paoletti.Generate(t.Context(), o); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func BenchmarkGenerate(b *testing.B) {
	for _, kind := range paoletti.Kinds() {
		b.Run(string(kind), func(b *testing.B) {
			for b.Loop() {
				if _, _, err := paoletti.Generate(b.Context(), paoletti.Defaults(kind)); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
