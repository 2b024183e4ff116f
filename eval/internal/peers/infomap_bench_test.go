//go:build unix

package peers

import (
	"fmt"
	"testing"

	"github.com/theseus-bench/theseus/algorithms/dynamic"
	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/flow"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/work/worktest"
)

// BenchmarkPeerInfomap partitions every tenth step of the reference graph. Both sides are
// timed in CPU seconds and scored by our map equation. igraph makes its default ten trials.
// We make four, as static="infomap" does, and then ten.
func BenchmarkPeerInfomap(b *testing.B) {
	whole := referenceGraph()
	var steps []int
	for t := 0; t < whole.Len(); t += 10 {
		steps = append(steps, t)
	}
	g := whole.Pick(steps)
	theirs := ask(b, "infomap", g)
	for _, trials := range []int{4, 10} {
		b.Run(fmt.Sprint(trials, "-trials"), func(b *testing.B) { besideInfomap(b, g, trials, theirs) })
	}
}

func besideInfomap(b *testing.B, g *graph.Graph, trials int, theirs answer) {
	snapshots, found := make([]*graph.Snapshot, g.Len()), make([]*community.Step, g.Len())
	for t := range snapshots {
		snapshots[t] = g.Snapshot(t)
	}
	start := worktest.CPUSeconds(b)
	for t, s := range snapshots {
		found[t] = must(dynamic.StaticInfomap(trials)(oneCore, s, uint64(t)))
	}
	ours := worktest.CPUSeconds(b) - start
	var bits, theirBits float64
	for t, s := range snapshots {
		// igraph's labels cover the nodes that have an edge, in order. The others carry no flow.
		theirLabels := make([]int32, len(s.Nodes))
		for row := range theirLabels {
			if s.Offsets[row] < s.Offsets[row+1] {
				theirLabels[row], theirs.Values = int32(theirs.Values[0]), theirs.Values[1:]
			}
		}
		network := must(flow.OfSnapshot(oneCore, s))
		bits += network.Codelength(found[t].Labels) / float64(g.Len())
		theirBits += network.Codelength(theirLabels) / float64(g.Len())
	}
	report(b, ours)
	b.ReportMetric(theirs.Seconds/ours, "x-igraph")
	b.ReportMetric(1000*bits, "millibits")
	b.ReportMetric(1000*(bits-theirBits), "millibits-above-igraph")
	if bits > theirBits+1e-9 {
		b.Errorf("the mean codelength is %v, and igraph's is %v", bits, theirBits)
	}
}
