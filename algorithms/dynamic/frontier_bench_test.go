//go:build unix

package dynamic_test

import (
	"fmt"
	"math"
	"runtime"
	"slices"
	"testing"

	"github.com/theseus-bench/theseus/algorithms/dynamic"
	"github.com/theseus-bench/theseus/algorithms/internal/kernel"
	"github.com/theseus-bench/theseus/algorithms/louvain"
	"github.com/theseus-bench/theseus/core/generate/lfr"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/work"
	"github.com/theseus-bench/theseus/core/work/worktest"
)

// frontierLFR returns the edges of an LFR graph with 7.7 edges for each node.
func frontierLFR(b *testing.B, nodes int) []graph.Edge {
	o := lfr.Defaults()
	o.Nodes, o.AvgDegree, o.MaxDegree, o.Mu, o.Seed = nodes, 15.4, 50, 0.2, 1
	o.MinSize, o.MaxSize, o.OverlapNodes = 20, 100, 0
	g, _, err := lfr.Generate(b.Context(), o)
	if err != nil {
		b.Fatal(err)
	}
	return g.Cursor().Edges(0)
}

// A nodePair has its lower node first.
type nodePair [2]int32

// withHubs adds a million edges from uniform nodes to nodes whose chance falls as 1/rank.
// The largest hubs get tens of thousands of neighbours.
func withHubs(edges []graph.Edge, nodes int) []graph.Edge {
	random := work.Rand(2)
	exists := make(map[nodePair]bool, len(edges))
	for _, e := range edges {
		exists[nodePair{e.U, e.V}] = true
	}
	for wanted := len(edges) + 1_000_000; len(edges) < wanted; {
		u, v := int32(math.Pow(float64(nodes), random.Float64()))-1, random.Int32N(int32(nodes))
		if pair := (nodePair{min(u, v), max(u, v)}); u != v && !exists[pair] {
			exists[pair] = true
			edges = append(edges, graph.Edge{U: pair[0], V: pair[1], Weight: 1})
		}
	}
	return edges
}

// A changeLoad says how a graph changes after its first step.
type changeLoad struct {
	steps, batch int
	deletions    float64 // the share of a batch that deletes edges of the first step
}

// on returns the changing graph. A new edge joins the ends of two random edges, so that
// hubs get their share of the changes.
func (l changeLoad) on(b *testing.B, nodes int, edges []graph.Edge) *graph.Graph {
	changes := make([]graph.Change, len(edges))
	for i, e := range edges {
		changes[i] = graph.Change{U: e.U, V: e.V, After: 1}
	}
	builder := graph.NewBuilder(graph.Numbered(nodes))
	if err := builder.Update(changes, nil, nil); err != nil {
		b.Fatal(err)
	}
	first := builder.Graph().Snapshot(0)
	isInFirst := func(pair nodePair) bool {
		row, _ := first.Position(pair[0])
		other, _ := first.Position(pair[1])
		_, found := slices.BinarySearch(first.Neighbors[first.Offsets[row]:first.Offsets[row+1]], other)
		return found
	}
	random, used := work.Rand(3), map[nodePair]bool{}
	for range l.steps {
		for changes = changes[:0]; len(changes) < l.batch; {
			e := edges[random.IntN(len(edges))]
			change := graph.Change{U: e.U, V: e.V, Before: 1}
			if float64(len(changes)) >= l.deletions*float64(l.batch) {
				v := edges[random.IntN(len(edges))].V
				change = graph.Change{U: min(e.U, v), V: max(e.U, v), After: 1}
			}
			pair := nodePair{change.U, change.V}
			if change.U != change.V && !used[pair] && (change.After == 0 || !isInFirst(pair)) {
				used[pair] = true
				changes = append(changes, change)
			}
		}
		if err := builder.Update(changes, nil, nil); err != nil {
			b.Fatal(err)
		}
	}
	return builder.Graph()
}

// measureFrontier reports the CPU time of a step after the first, with the reading of the
// changes and the recording of the labels, beside static Louvain on the first or the last
// step, whichever is faster. Modularity is compared on the last.
func measureFrontier(b *testing.B, g *graph.Graph) (stepSeconds float64) {
	oneCore := work.WithJobs(b.Context(), 1)
	var began float64
	ctx := work.WithProgress(oneCore, func(_ string, step, _ int) {
		if step == 2 {
			runtime.GC() // of what the first step left
			began = worktest.CPUSeconds(b)
		}
	})
	found, err := dynamic.Frontier(ctx, g, nil, dynamic.Defaults())
	if err != nil {
		b.Fatal(err)
	}
	stepSeconds = (worktest.CPUSeconds(b) - began) / float64(g.Len()-1)

	var last *graph.Snapshot
	var static []int32
	staticSeconds := math.Inf(1)
	for _, step := range []int{0, g.Len() - 1} {
		last = g.Snapshot(step)
		runtime.GC()
		began = worktest.CPUSeconds(b)
		static, err = louvain.Louvain(oneCore, last, louvain.Options{})
		if err != nil {
			b.Fatal(err)
		}
		staticSeconds = min(staticSeconds, worktest.CPUSeconds(b)-began)
	}

	var network kernel.Network
	network.Load(last, 1)
	labels := found.Step(g.Len() - 1).Labels
	new(kernel.Numbering).Renumber(labels, found.Labels().Len())
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(1e3*stepSeconds, "ms/step")
	b.ReportMetric(staticSeconds/stepSeconds, "static/step")
	b.ReportMetric((network.Quality(labels)-network.Quality(static))/float64(last.NumEdges()), "Q-static")
	return stepSeconds
}

func BenchmarkScaleFrontier(b *testing.B) {
	const nodes = 300_000
	edges := frontierLFR(b, nodes)
	insertions, mixed := changeLoad{steps: 1000, batch: 254}, changeLoad{steps: 1000, batch: 254, deletions: 0.5}
	var stepSeconds float64
	b.Run("insertions", func(b *testing.B) { stepSeconds = measureFrontier(b, insertions.on(b, nodes, edges)) })
	b.Run("deletions", func(b *testing.B) {
		measureFrontier(b, changeLoad{steps: 1000, batch: 254, deletions: 1}.on(b, nodes, edges))
	})
	for _, share := range []float64{1e-6, 1e-5, 1e-4, 1e-3, 1e-2, 1e-1} {
		b.Run(fmt.Sprintf("batch=%.0e", share), func(b *testing.B) {
			load := changeLoad{steps: int(min(10_000, 0.5/share)), batch: int(share * float64(len(edges))), deletions: 0.5}
			measureFrontier(b, load.on(b, nodes, edges))
		})
	}
	b.Run("hubs", func(b *testing.B) { measureFrontier(b, mixed.on(b, nodes, withHubs(edges, nodes))) })
	b.Run("tenfold", func(b *testing.B) {
		seconds := measureFrontier(b, insertions.on(b, 10*nodes, frontierLFR(b, 10*nodes)))
		if stepSeconds > 0 {
			b.ReportMetric(seconds/stepSeconds, "large/small")
		}
	})
}
