package peers

import (
	"os/exec"
	"testing"

	"github.com/theseus-bench/theseus/algorithms/dynamic"
	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/generate/contacts"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/work/worktest"
	"github.com/theseus-bench/theseus/eval/score"
)

// groupsOf30 plants fixed groups, or lets a fifth of them merge after a quarter of the steps, and another
// fifth split after three quarters. Each node has two contacts a step.
func groupsOf30(nodes, steps int, changing bool) (*graph.Graph, *community.Communities) {
	builder := community.NewBuilder(graph.Numbered(nodes))
	for t := range steps {
		var step community.Step
		for node := range nodes {
			label := node / 30
			if changing && label%5 == 1 && 4*t >= steps {
				label--
			} else if changing && label%5 == 4 && 4*t >= 3*steps && node%30 < 12 {
				label += nodes / 30
			}
			step.Nodes, step.Labels = append(step.Nodes, int32(node)), append(step.Labels, int32(label))
		}
		builder.Add(&step)
	}
	truth, o := must(builder.Communities(nil)), contacts.Defaults()
	o.Seed = 1
	return must(contacts.Generate(oneCore, truth, o)), truth
}

func timedAuto(b *testing.B, g *graph.Graph) (found *community.Communities, seconds float64) {
	start := worktest.CPUSeconds(b)
	found = must(dynamic.Auto(oneCore, g, dynamic.Options{Seed: 1}))
	return found, worktest.CPUSeconds(b) - start
}

// BenchmarkPeerGraphTool sets Auto beside the block model that a user would pick instead. That gives each
// node one label for all time, so the fixed groups are its home ground.
func BenchmarkPeerGraphTool(b *testing.B) {
	if python() == "" || exec.Command(python(), "-c", "import graph_tool").Run() != nil {
		b.Skip("no Python with graph-tool")
	}
	for _, name := range []string{"fixed", "changing"} {
		b.Run(name, func(b *testing.B) {
			g, truth := groupsOf30(900, 40, name == "changing")
			found, ours := timedAuto(b, g)
			theirs, blocks := ask(b, "block_model", g), community.NewBuilder(g.Names())
			var step community.Step
			for node, block := range theirs.Values {
				step.Nodes, step.Labels = append(step.Nodes, int32(node)), append(step.Labels, int32(block))
			}
			for range g.Len() {
				blocks.Add(&step)
			}
			report(b, ours)
			b.ReportMetric(theirs.Seconds/ours, "x-graph-tool")
			b.ReportMetric(must(score.LAMI(oneCore, truth, found)), "LAMI")
			b.ReportMetric(must(score.LAMI(oneCore, truth, must(blocks.Communities(nil)))), "LAMI-graph-tool")
		})
	}
}

// BenchmarkScaleAuto gives the cost of ten times the nodes, and of ten times the steps.
func BenchmarkScaleAuto(b *testing.B) {
	secondsOf := func(nodes, steps int) float64 {
		g, _ := groupsOf30(nodes, steps, true)
		_, seconds := timedAuto(b, g)
		return seconds
	}
	base := min(secondsOf(990, 100), secondsOf(990, 100))
	report(b, base)
	b.ReportMetric(secondsOf(9900, 100)/base, "x-for-nodes")
	b.ReportMetric(secondsOf(990, 1000)/base, "x-for-steps")
}
