//go:build unix

package lfr_test

import (
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/theseus-bench/theseus/core/generate/lfr"
	"github.com/theseus-bench/theseus/core/work/worktest"
)

// timeSet1 returns the CPU seconds of one graph.
func timeSet1(b *testing.B, nodes int) float64 {
	o := lfr.Defaults()
	o.Nodes = nodes
	start := worktest.CPUSeconds(b)
	for b.Loop() {
		if _, _, err := lfr.Generate(b.Context(), o); err != nil {
			b.Fatal(err)
		}
		o.Seed++
	}
	return (worktest.CPUSeconds(b) - start) / float64(b.N)
}

// BenchmarkScaleLFR reports what ten times the nodes cost.
func BenchmarkScaleLFR(b *testing.B) {
	var tenth float64
	for _, nodes := range []int{10_000, 100_000, 1_000_000} {
		b.Run(strconv.Itoa(nodes), func(b *testing.B) {
			seconds := timeSet1(b, nodes)
			if b.ReportMetric(seconds, "cpu-s"); tenth > 0 {
				b.ReportMetric(seconds/tenth, "times-longer")
			}
			tenth = seconds
		})
	}
}

func BenchmarkPeerNetworkx(b *testing.B) {
	if err := exec.CommandContext(b.Context(), "/usr/bin/python3", "-c", "import networkx").Run(); err != nil {
		b.Skip("needs networkx for /usr/bin/python3")
	}
	out, err := exec.CommandContext(b.Context(), "/usr/bin/python3", "testdata/networkx_lfr.py", "15000").CombinedOutput()
	if err != nil {
		b.Fatalf("%v: %s", err, out)
	}
	theirs, err := strconv.ParseFloat(strings.TrimSpace(string(out)), 64)
	if err != nil {
		b.Fatal(err)
	}
	o, ours := lfr.Defaults(), make([]float64, 15)
	for i := range ours { // the median, as for networkx
		o.Nodes, o.Seed = 15000, uint64(i)
		start := worktest.CPUSeconds(b)
		if _, _, err := lfr.Generate(b.Context(), o); err != nil {
			b.Fatal(err)
		}
		ours[i] = worktest.CPUSeconds(b) - start
	}
	slices.Sort(ours)
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(theirs/ours[len(ours)/2], "x-networkx")
	b.ReportMetric(theirs, "networkx-s")
}
