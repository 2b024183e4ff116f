package markov_test

import (
	"fmt"
	"math"
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/generate/bazzi"
	"github.com/theseus-bench/theseus/core/generate/dsbm"
	"github.com/theseus-bench/theseus/core/generate/lfr"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/work"
	"gonum.org/v1/gonum/stat"
)

const replicates = 40

var statisticNames = []string{"mean degree", "deviation of degrees", "share of edges inside", "share of labels kept", "share of the largest group"}

func statistics(g *graph.Graph, truth *community.Communities) []float64 {
	var degrees, inside, kept, largest []float64
	indicator := map[bool]float64{true: 1}
	for t := range g.Len() {
		s, labels := g.Snapshot(t), truth.Step(t).Labels
		sizes, before := make([]float64, truth.Labels().Len()), truth.Step(t-1).Labels
		for node, label := range labels {
			degrees = append(degrees, float64(s.Offsets[node+1]-s.Offsets[node]))
			sizes[label] += 1 / float64(len(labels))
			if t > 0 {
				kept = append(kept, indicator[label == before[node]])
			}
		}
		for e := range s.Edges() {
			inside = append(inside, indicator[labels[e.U] == labels[e.V]])
		}
		largest = append(largest, slices.Max(sizes))
	}
	mean, deviation := stat.PopMeanStdDev(degrees, nil)
	return []float64{mean, deviation, stat.Mean(inside, nil), stat.Mean(kept, nil), stat.Mean(largest, nil)}
}

// samples returns, for each statistic, its value in each replicate.
func samples(t *testing.T, model string) [][]float64 {
	columns := make([][]float64, len(statisticNames))
	for seed := range uint64(replicates) {
		g, truth, err := dsbm.Generate(t.Context(), dsbm.Options{Nodes: 200, Steps: 10, Groups: 4, Degree: 8, Eta: 0.8, Epsilon: 0.3, Seed: seed})
		if model == "bazzi" {
			o := bazzi.Defaults()
			o.Steps, o.Keep, o.Seed = 10, []float64{0.9}, seed
			g, truth, err = bazzi.Generate(t.Context(), o)
		}
		if err != nil {
			t.Fatal(err)
		}
		for i, value := range statistics(g, truth) {
			columns[i] = append(columns[i], value)
		}
	}
	return columns
}

func TestStatisticsFollowTheDefinitions(t *testing.T) {
	// Bazzi's degrees average ln(30/3) / (1/3 − 1/30), less about 3% for edges drawn twice.
	for model, want := range map[string]map[int][2]float64{
		"dsbm":  {0: {8 * 199.0 / 200, 0.05}, 2: {1 / (1 + 3*0.3), 0.005}, 3: {0.8 + 0.2/4, 0.005}},
		"bazzi": {0: {0.97 * math.Log(10) / 0.3, 0.15}, 2: {0.6 + 0.4/3.6, 0.03}, 3: {0.9 + 0.1/5, 0.005}},
	} {
		columns := samples(t, model)
		for i, target := range want {
			if got := stat.Mean(columns[i], nil); math.Abs(got-target[0]) > target[1] {
				t.Errorf("%s: the %s is %.4f, want %.4f", model, statisticNames[i], got, target[0])
			}
		}
	}
}

func TestStatisticsAgreeWithAnIndependentGenerator(t *testing.T) {
	if testing.Short() {
		t.Skip("runs Python")
	}
	const folder = "../../../../../shared/limit"
	if _, err := os.Stat(folder); err != nil {
		t.Skip("the shared material is not beside the repository")
	}
	if exec.Command("/usr/bin/python3", "-c", "import numpy").Run() != nil {
		t.Skip("needs numpy for /usr/bin/python3")
	}
	for _, model := range []string{"dsbm", "bazzi"} {
		out, err := exec.Command("/usr/bin/python3", "testdata/peer_statistics.py", folder, model, fmt.Sprint(replicates)).CombinedOutput()
		if err != nil {
			t.Fatalf("%v: %s", err, out)
		}
		theirs := make([][]float64, len(statisticNames))
		for i, field := range strings.Fields(string(out)) {
			var value float64
			if _, err := fmt.Sscan(field, &value); err != nil {
				t.Fatal(err)
			}
			theirs[i%len(theirs)] = append(theirs[i%len(theirs)], value)
		}
		for i, ours := range samples(t, model) {
			standardError := math.Sqrt((stat.Variance(ours, nil) + stat.Variance(theirs[i], nil)) / replicates)
			if a, b := stat.Mean(ours, nil), stat.Mean(theirs[i], nil); !(math.Abs(a-b) <= 4*standardError) {
				t.Errorf("%s: the %s is %.4f, and theirs %.4f ± %.4f", model, statisticNames[i], a, b, standardError)
			}
		}
	}
}

func TestExtremesAndRefusals(t *testing.T) {
	complete, _, err := dsbm.Generate(t.Context(), dsbm.Options{Nodes: 7, Steps: 1, Groups: 1, Degree: 7})
	if err != nil || complete.Snapshot(0).NumEdges() != 21 {
		t.Errorf("a probability of 1 does not link every pair: %v", err)
	}
	for want, o := range map[string]dsbm.Options{
		"at most 5":   {Nodes: 10, Steps: 1, Groups: 2, Degree: 6},
		"k is 11":     {Nodes: 10, Steps: 1, Groups: 11, Degree: 6},
		"--max-edges": {Nodes: 1e7, Steps: 1e6, Groups: 2},
		"eta is NaN":  {Nodes: 10, Steps: 1, Groups: 2, Eta: math.NaN()},
	} {
		if _, _, err := dsbm.Generate(t.Context(), o); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	o := bazzi.Defaults()
	o.Steps, o.Keep = 3, []float64{1, 0}
	_, truth, err := bazzi.Generate(t.Context(), o)
	if err != nil || !slices.Equal(truth.Step(0).Labels, truth.Step(1).Labels) || slices.Equal(truth.Step(1).Labels, truth.Step(2).Labels) {
		t.Errorf("p of each step is not followed: %v", err)
	}
}

// secondsAnEdge times a generator on one core.
func secondsAnEdge(b *testing.B, generate func() (*graph.Graph, *community.Communities, error)) float64 {
	start := time.Now()
	g, _, err := generate()
	if err != nil {
		b.Fatal(err)
	}
	seconds, edges, cursor := time.Since(start).Seconds(), 0, g.Cursor()
	for t := range g.Len() {
		_, count := cursor.Size(t)
		edges += count
	}
	return seconds / float64(edges)
}

func BenchmarkScaleBlockModels(b *testing.B) {
	ctx := work.WithJobs(b.Context(), 1)
	blocks := func(nodes int) float64 {
		o := dsbm.Defaults()
		o.Nodes, o.Steps = nodes, 10
		return secondsAnEdge(b, func() (*graph.Graph, *community.Communities, error) { return dsbm.Generate(ctx, o) })
	}
	copied := func(nodes int) float64 {
		o := bazzi.Defaults()
		o.Nodes, o.Steps = nodes, 10
		return secondsAnEdge(b, func() (*graph.Graph, *community.Communities, error) { return bazzi.Generate(ctx, o) })
	}
	static := lfr.Defaults()
	static.Nodes = 1_000_000
	million := blocks(1_000_000)
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(million/secondsAnEdge(b, func() (*graph.Graph, *community.Communities, error) { return lfr.Generate(ctx, static) }), "dsbm-x-lfr-an-edge")
	b.ReportMetric(10*million/blocks(100_000), "dsbm-times-longer")
	b.ReportMetric(10*copied(100_000)/copied(10_000), "bazzi-times-longer")
}
