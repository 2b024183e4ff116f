package peers

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"sync"
	"testing"
	"time"

	"github.com/theseus-bench/theseus/algorithms/dynamic"
	"github.com/theseus-bench/theseus/algorithms/louvain"
	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/format"
	"github.com/theseus-bench/theseus/core/generate/cazabet"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/work"
	"github.com/theseus-bench/theseus/eval/score"
	gonumcommunity "gonum.org/v1/gonum/graph/community"
)

const reference = "../../testdata/reference/random-0.2-1/"

func referenceGraph() *graph.Graph {
	return must(format.ReadGraph(oneCore, reference+"edges.csv.gz", format.Options{}))
}

// largeGraph has 300,000 nodes in groups of 20 to 60, numbered at random, and 2.5
// million edges of which a fifth are between groups.
var largeGraph = sync.OnceValue(func() *graph.Graph {
	const nodes = 300_000
	random := rand.New(rand.NewPCG(1, 1))
	name := random.Perm(nodes)
	linked := map[[2]int32]bool{}
	var edges []graph.Edge
	link := func(u, v int) bool {
		pair := [2]int32{int32(min(name[u], name[v])), int32(max(name[u], name[v]))}
		if u == v || linked[pair] {
			return false
		}
		linked[pair], edges = true, append(edges, graph.Edge{U: pair[0], V: pair[1], Weight: 1})
		return true
	}
	for first, size := 0, 0; first+20 <= nodes; first += size {
		size = min(20+random.IntN(41), nodes-first)
		for len(edges) < (first+size)*20/3 {
			link(first+random.IntN(size), first+random.IntN(size))
		}
	}
	for len(edges) < 2_500_000 {
		link(random.IntN(nodes), random.IntN(nodes))
	}
	builder := graph.NewBuilder(graph.Numbered(nodes))
	must(0, builder.Add(edges, nil))
	return builder.Graph()
})

// seconds is the shortest of three runs, which other load disturbs least.
func seconds(run func()) float64 {
	best := math.Inf(1)
	for range 3 {
		start := time.Now()
		run()
		best = min(best, time.Since(start).Seconds())
	}
	return best
}

func report(b *testing.B, ours float64) {
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(ours*1000, "ms")
}

type method = func(context.Context, *graph.Snapshot, louvain.Options) ([]int32, error)

// partitionSteps times a method on snapshots that are in memory, as the peers' are.
func partitionSteps(ctx context.Context, g *graph.Graph, partition method) (elapsed, modularity float64) {
	snapshots, labels := make([]*graph.Snapshot, g.Len()), make([][]int32, g.Len())
	for t := range snapshots {
		snapshots[t] = g.Snapshot(t)
	}
	elapsed = seconds(func() {
		for t, s := range snapshots {
			labels[t] = must(partition(ctx, s, louvain.Options{Seed: uint64(t)}))
		}
	})
	found := community.NewBuilder(g.Names())
	for t, s := range snapshots {
		found.Add(&community.Step{Nodes: s.Nodes, Labels: labels[t]})
	}
	return elapsed, must(score.Modularity(ctx, g, must(found.Communities(nil)), 1)).Mean()
}

func besideIgraph(b *testing.B, task string, partition method) {
	for _, size := range []string{"small", "large"} {
		b.Run(size, func(b *testing.B) {
			var g *graph.Graph
			if size == "small" {
				g = referenceGraph()
			} else {
				g = largeGraph()
			}
			ours, q := partitionSteps(oneCore, g, partition)
			report(b, ours)
			b.ReportMetric(q, "Q")
			if size == "large" {
				onTwo, _ := partitionSteps(work.WithJobs(b.Context(), 2), g, partition)
				b.ReportMetric(ours/onTwo, "x-on-two-cores")
			}
			theirs := ask(b, task, g)
			b.ReportMetric(theirs.Seconds/ours, "x-igraph")
			b.ReportMetric(theirs.Values[0], "Q-igraph")
		})
	}
}

func BenchmarkPeerLouvain(b *testing.B) { besideIgraph(b, "louvain", louvain.Louvain) }
func BenchmarkPeerLeiden(b *testing.B)  { besideIgraph(b, "leiden", louvain.Leiden) }

func BenchmarkPeerGonum(b *testing.B) {
	g, theirs := referenceGraph(), 0.0
	for t := range g.Len() {
		snapshot := asGonum(g.Snapshot(t))
		start := time.Now()
		gonumcommunity.Modularize(snapshot, 1, rand.NewPCG(1, 1))
		theirs += time.Since(start).Seconds()
	}
	ours, _ := partitionSteps(oneCore, g, louvain.Louvain)
	report(b, ours)
	b.ReportMetric(theirs/ours, "x-gonum")
}

func BenchmarkPeerTransversal(b *testing.B) {
	g := referenceGraph().Slice(0, 200)
	var found *community.Communities
	ours := seconds(func() { found = must(dynamic.Transversal(oneCore, g, 0.5, dynamic.Defaults())) })
	theirs, quality := temporalLeiden(b, g)
	report(b, ours)
	b.ReportMetric(theirs/ours, "x-leidenalg")
	b.ReportMetric(100*multislice(g, found)/quality, "%-of-its-objective")
}

func BenchmarkPeerScores(b *testing.B) {
	read := func(name string) *community.Communities {
		return must(format.ReadCommunities(oneCore, reference+name+".csv.gz", format.Options{}))
	}
	for _, test := range []struct {
		name, task   string
		truth, found *community.Communities
		scores       func(truth, found *community.Communities) []float64
	}{
		{"AMI+ARI", "per_step", read("truth"), read("no_smoothing"), perStep},
		{"LAMI+LARI", "longitudinal", read("truth"), read("no_smoothing"), longitudinal},
		{"120000-pairs-3000-labels", "longitudinal", randomLabels(1, 3000, 40, 100, 0), randomLabels(2, 3000, 40, 3000, 0), longitudinal},
	} {
		b.Run(test.name, func(b *testing.B) {
			ours, theirs := seconds(func() { test.scores(test.truth, test.found) }), ask(b, test.task, test.truth, test.found)
			agree(b, test.scores(test.truth, test.found), theirs.Values)
			report(b, ours)
			b.ReportMetric(theirs.Seconds/ours, "x-sklearn")
		})
	}
}

type detector struct {
	name   string
	detect func(*graph.Graph) (*community.Communities, error)
}

var (
	defaults  = dynamic.Defaults()
	detectors = []detector{
		{"no_smoothing", func(g *graph.Graph) (*community.Communities, error) {
			return dynamic.NoSmoothing(oneCore, g, nil, defaults)
		}},
		{"implicit_global", func(g *graph.Graph) (*community.Communities, error) {
			return dynamic.ImplicitGlobal(oneCore, g, defaults)
		}},
		{"smoothed_graph", func(g *graph.Graph) (*community.Communities, error) {
			return dynamic.SmoothedGraph(oneCore, g, 0.9, defaults)
		}},
		{"dynamo", func(g *graph.Graph) (*community.Communities, error) {
			return dynamic.DynaMo(oneCore, g, false, defaults)
		}},
		{"label_smoothing", func(g *graph.Graph) (*community.Communities, error) {
			return dynamic.LabelSmoothing(oneCore, g, nil, defaults)
		}},
		{"transversal", func(g *graph.Graph) (*community.Communities, error) {
			return dynamic.Transversal(oneCore, g, 0.5, defaults)
		}},
		{"alpha_gma", func(g *graph.Graph) (*community.Communities, error) {
			return dynamic.AlphaGMA(oneCore, g, 0.8, defaults)
		}},
		{"negma", func(g *graph.Graph) (*community.Communities, error) { return dynamic.NeGMA(oneCore, g, 0, defaults) }},
		{"persistent", func(g *graph.Graph) (*community.Communities, error) { return dynamic.Persistent(oneCore, g, defaults) }},
	}
)

func (d detector) seconds(g *graph.Graph) float64 { return seconds(func() { must(d.detect(g)) }) }

// BenchmarkPeerWholeTrial generates a scenario, runs tnetwork's three detectors
// and computes all scores, beside igraph's Louvain alone on the same snapshots.
func BenchmarkPeerWholeTrial(b *testing.B) {
	var g *graph.Graph
	ours := seconds(func() {
		var truth *community.Communities
		g, truth = randomScenario(0.2, 0)
		for _, d := range detectors[:3] {
			must(score.Evaluate(oneCore, g, truth, must(d.detect(g))))
		}
	})
	report(b, ours)
	b.ReportMetric(ask(b, "louvain", g).Seconds/ours, "x-igraph-louvain-alone")
}

func BenchmarkPeerDetectors(b *testing.B) {
	g := referenceGraph()
	for _, d := range detectors {
		b.Run(d.name, func(b *testing.B) {
			ours := d.seconds(g)
			report(b, ours)
			b.ReportMetric(ours/detectors[0].seconds(g), "of-no_smoothing")
			b.ReportMetric(d.seconds(g.Slice(0, 1250))/d.seconds(g.Slice(0, 125)), "x-for-10x-steps")
		})
	}
}

// BenchmarkPeerFewChanges has 50,000 nodes and about ten edge changes a step.
func BenchmarkPeerFewChanges(b *testing.B) {
	o := cazabet.Defaults()
	o.Communities, o.Operations, o.Mu, o.Noise, o.Delay, o.Steps, o.ExternalDegree = 5000, 10, 0.2, 0, 0, 30, new(2.0)
	g, _, err := cazabet.Generate(oneCore, o)
	ours := detectors[slices.IndexFunc(detectors, func(d detector) bool { return d.name == "dynamo" })].seconds(must(g, err))
	report(b, ours)
	b.ReportMetric(detectors[0].seconds(g)/ours, "x-no_smoothing")
}
