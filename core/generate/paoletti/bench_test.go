//go:build unix

package paoletti_test

import (
	"runtime"
	"runtime/debug"
	"testing"

	"github.com/theseus-bench/theseus/core/generate/paoletti"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/work/worktest"
)

// cost returns the mean CPU seconds and bytes allocated of some graphs. It starts with no
// spare memory and keeps the graphs, so that small ones pay for fresh pages as large ones do.
func cost(b *testing.B, kind paoletti.Kind, nodes, count int) (seconds, bytes float64) {
	o := paoletti.Defaults(kind)
	o.Nodes = nodes
	graphs := make([]*graph.Graph, count)
	var before, after runtime.MemStats
	debug.FreeOSMemory()
	runtime.ReadMemStats(&before)
	start := worktest.CPUSeconds(b)
	for i := range graphs {
		g, _, err := paoletti.Generate(b.Context(), o)
		if err != nil {
			b.Fatal(err)
		}
		graphs[i] = g
	}
	seconds = worktest.CPUSeconds(b) - start
	runtime.ReadMemStats(&after)
	runtime.KeepAlive(graphs)
	return seconds / float64(count), float64(after.TotalAlloc-before.TotalAlloc) / float64(count)
}

// BenchmarkScalePaoletti reports what 10,000 nodes cost beside 1,000.
func BenchmarkScalePaoletti(b *testing.B) {
	for _, kind := range paoletti.Kinds() {
		b.Run(string(kind), func(b *testing.B) {
			smallSeconds, smallBytes := cost(b, kind, 1000, 10)
			largeSeconds, largeBytes := cost(b, kind, 10_000, 1)
			b.ReportMetric(0, "ns/op")
			b.ReportMetric(1000*smallSeconds, "small-cpu-ms")
			b.ReportMetric(1000*largeSeconds, "large-cpu-ms")
			b.ReportMetric(largeSeconds/smallSeconds, "times-longer")
			b.ReportMetric(largeBytes/smallBytes, "times-the-bytes")
		})
	}
}
