package peers

import (
	"context"
	"encoding/json"
	"errors"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"testing"

	"github.com/theseus-bench/theseus/algorithms/dynamic"
	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/eval/score"
)

// linkStream has one step for each of the given moments.
func linkStream(nodes int, moments []float64, steps [][]graph.Edge) *graph.Graph {
	builder := graph.NewBuilder(graph.Numbered(nodes))
	var spans []graph.Span
	for t, moment := range moments {
		must(0, builder.Add(steps[t], nil))
		spans = append(spans, graph.Span{Start: moment, End: moment})
	}
	return must(builder.Graph().WithSpans(spans))
}

func TestLModularityEqualsTheAuthors(t *testing.T) {
	var file struct {
		Streams []struct {
			Links      [][3]int32
			Partitions []struct {
				Name     string
				Segments [][4]int32
				Values   []struct {
					Expectation string
					Omega       float64
					Authors     float64 `json:"authors_unrounded"`
					ActiveRule  float64 `json:"derived_active_rule"`
				}
			}
		}
	}
	must(0, json.Unmarshal(must(os.ReadFile("testdata/l-modularity.json")), &file))
	checked := 0
	for _, stream := range file.Streams {
		// Instants without links get no step, and the unit of time is a tenth.
		var moments []float64
		var instants []int32
		var steps [][]graph.Edge
		for instant := range int32(20) {
			var edges []graph.Edge
			for _, link := range stream.Links {
				if link[2] == instant {
					edges = append(edges, graph.Edge{U: link[0], V: link[1], Weight: 1})
				}
			}
			if edges != nil {
				moments, instants, steps = append(moments, float64(instant)/10), append(instants, instant), append(steps, edges)
			}
		}
		g := linkStream(6, moments, steps)
		for _, partition := range stream.Partitions {
			builder := community.NewBuilder(g.Names())
			for _, instant := range instants {
				var step community.Step
				for _, s := range partition.Segments {
					if s[2] <= instant && instant <= s[3] {
						step.Nodes, step.Labels = append(step.Nodes, s[1]), append(step.Labels, s[0])
					}
				}
				builder.Add(&step)
			}
			found := must(builder.Communities(nil))
			for _, v := range partition.Values {
				want := map[bool]float64{false: v.Authors, true: v.Authors}
				if partition.Name == "return" { // The authors' program of 2024 charges for its pauses.
					want = map[bool]float64{false: v.ActiveRule}
				}
				for fill, want := range want {
					o := score.LModularityOptions{Expectation: v.Expectation, Omega: v.Omega, Resolution: 1, Fill: fill}
					if got := must(score.LModularity(oneCore, g, found, o)); !(math.Abs(got-want) < 1e-12) {
						t.Errorf("%s, %+v: got %v, want %v", partition.Name, o, got, want)
					}
				}
				checked++
			}
		}
	}
	if checked != 72 {
		t.Errorf("checked %d values, want 72", checked)
	}
}

// randomLinkStream has weighted links at uneven moments, and no communities.
func randomLinkStream(seed uint64, nodes, moments, linksEach int) *graph.Graph {
	random := rand.New(rand.NewPCG(seed, 1))
	times, steps := make([]float64, moments), make([][]graph.Edge, moments)
	for t := range steps {
		times[t] = float64(3*t + random.IntN(3))
		for range linksEach {
			pair := random.Perm(nodes)
			steps[t] = append(steps[t], graph.Edge{U: int32(pair[0]), V: int32(pair[1]), Weight: float64(1 + random.IntN(3))})
		}
	}
	return linkStream(nodes, times, steps)
}

// atomLabels returns 0, 1, 2… with one number for each (node, step).
func atomLabels(g *graph.Graph) (labels []int32) {
	for t := range g.Len() {
		for range g.Cursor().Nodes(t) {
			labels = append(labels, int32(len(labels)))
		}
	}
	return labels
}

func communitiesOfAtoms(g *graph.Graph, labels []int32) *community.Communities {
	builder, cursor := community.NewBuilder(g.Names()), g.Cursor()
	for t := range g.Len() {
		nodes := cursor.Nodes(t)
		builder.Add(&community.Step{Nodes: nodes, Labels: labels[:len(nodes)]})
		labels = labels[len(nodes):]
	}
	return must(builder.Communities(nil))
}

func lagoObjective(g *graph.Graph, found *community.Communities, omega, resolution float64) float64 {
	o := score.LModularityOptions{Expectation: "mm", Omega: omega, Resolution: resolution, Fill: true}
	return must(score.LModularity(oneCore, g, found, o))
}

func TestLAGOGainsAddUpToTheScore(t *testing.T) {
	for seed := range uint64(24) {
		g := randomLinkStream(seed, 20, 40, 1+int(seed))
		omega, resolution := float64(seed%4), 0.5+float64(seed%3)
		found := must(dynamic.LAGO(oneCore, g, omega, dynamic.Options{Resolution: resolution, Seed: seed}))
		start := lagoObjective(g, communitiesOfAtoms(g, atomLabels(g)), omega, resolution)
		rise, gain := lagoObjective(g, found, omega, resolution)-start, found.About()[0].Value.(float64)
		if !(math.Abs(rise-gain) < 1e-9) {
			t.Errorf("seed %d: the gains add up to %v, but the score rose by %v", seed, gain, rise)
		}
	}
}

func TestLAGOReachesTheOptimaOfTinyStreams(t *testing.T) {
	const streams, runs = 10, 10
	atFirstRun := 0
	for seed := range uint64(streams) {
		g, omega := randomLinkStream(seed, 4, 4, 1), []float64{0.5, 2}[seed%2]
		optimum := math.Inf(-1)
		eachPartition(nil, 0, len(atomLabels(g)), func(labels []int32) {
			optimum = max(optimum, lagoObjective(g, communitiesOfAtoms(g, labels), omega, 1))
		})
		var reached []float64
		for run := range uint64(runs) {
			found := must(dynamic.LAGO(oneCore, g, omega, dynamic.Options{Resolution: 1, Seed: run}))
			reached = append(reached, lagoObjective(g, found, omega, 1))
		}
		if best := slices.Max(reached); !(math.Abs(best-optimum) < 1e-9) {
			t.Errorf("stream %d: reached %v, but the optimum is %v", seed, best, optimum)
		}
		if reached[0] > optimum-1e-9 {
			atFirstRun++
		}
	}
	t.Logf("one run reached the optimum of %d of %d streams", atFirstRun, streams)
}

func TestLAGOStopsWhenCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(oneCore)
	cancel()
	_, err := dynamic.LAGO(ctx, randomLinkStream(1, 20, 40, 5), 2, dynamic.Defaults())
	if !errors.Is(err, context.Canceled) {
		t.Errorf("got %v, want the context's error", err)
	}
}

func BenchmarkPeerLAGO(b *testing.B) {
	g, o := referenceGraph(), dynamic.Defaults()
	baseline := seconds(func() { must(dynamic.NoSmoothing(oneCore, g, nil, o)) })
	ours := seconds(func() { must(dynamic.LAGO(oneCore, g, 2, o)) })
	report(b, ours)
	b.ReportMetric(ours/baseline, "×no_smoothing")
}
