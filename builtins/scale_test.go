package builtins

import (
	"fmt"
	"math"
	"runtime"
	"testing"
	"time"

	"github.com/theseus-bench/theseus/builtins/bind"
	"github.com/theseus-bench/theseus/core/work"
	"github.com/theseus-bench/theseus/lang"
)

// In a call, n and steps are 1 or 10 times their usual values.
const scaleSetup = `
n, steps = 1000 * %d, 50 * %d
def scenario():
    return generate.random_scenario(communities=n // 10, operations=n * steps // 2500, mu=0.2, external_degree=2, steps=steps, seed=1)
graph, truth = scenario()
found = detect.no_smoothing(graph, resolution=n / 1000)  # alike in community size, and so in changes a node
files = [write(graph, "graph.csv"), write(found, "found.csv")]
`

var scaleCalls = [][2]string{
	{"random_scenario", "scenario()"},
	{"granell", `generate.granell("mixed", q=4 * n // 1000, p_out=50 / n, steps=steps, period=steps)`},
	{"greene", `generate.greene("merge_split", n=n, steps=steps // 5)`},
	{"paoletti", `generate.paoletti("merge", n=n, steps=steps, start=1, end=steps, tau=1 / steps)`},
	{"no_smoothing", "detect.no_smoothing(graph)"},
	{"implicit_global", "detect.implicit_global(graph)"},
	{"dynamo", "detect.dynamo(graph)"},
	{"smoothed_graph", "detect.smoothed_graph(graph)"},
	{"transversal", "detect.transversal(graph)"},
	{"label_smoothing", "detect.label_smoothing(graph)"},
	{"alpha_gma", "detect.alpha_gma(graph)"},
	{"negma", "detect.negma(graph)"},
	{"persistent", "detect.persistent(graph)"},
	{"detect.greene", "detect.greene(graph[:steps // 10])"},
	{"aggregated", "detect.aggregated(graph[:steps // 10])"},
	{"evaluate", "evaluate(graph, truth, found)"},
	{"windowed", "score.windowed(truth, found, window=5)"},
	{"stability", "score.stability(found), score.correctness(truth, found)"},
	{"multislice_modularity", "score.multislice_modularity(graph, found)"},
	{"onmi", "score.onmi(truth, found)"},
	{"diagnose", "score.diagnose(truth, found)"},
	{"events", "score.events(truth, found)"},
	{"read", "read_graph(files[0]), read_communities(files[1])"},
	{"write", `write(graph, "g.csv"), write(found, "c.csv")`},
	{"tam", `write(plot.tam({"a": truth, "b": found}), "f.png")`},
	{"network", `write(plot.network(graph, 0, found), "f.png")`},
	{"alluvial", `write(plot.alluvial(found), "f.png")`},
	{"report", `write(report("r", (graph, found)), "r.html")`},
}

// BenchmarkScaleBuiltins gives, on one core, how time and allocated memory grow
// with ten times the nodes and with ten times the steps.
func BenchmarkScaleBuiltins(b *testing.B) {
	ctx := work.WithJobs(b.Context(), 1)
	var sessions []*lang.Interpreter
	for _, size := range [][2]int{{1, 1}, {10, 1}, {1, 10}} {
		session, err := lang.New(lang.Config{Registry: bind.Registry, Host: &bind.Host{Out: b.TempDir()}})
		if err == nil {
			_, err = session.Eval(ctx, "setup", fmt.Appendf(nil, scaleSetup, size[0], size[1]))
		}
		if sessions = append(sessions, session); err != nil {
			b.Fatal(err)
		}
	}
	for _, call := range scaleCalls {
		b.Run(call[0], func(b *testing.B) {
			seconds, bytes := [3]float64{math.Inf(1), math.Inf(1), math.Inf(1)}, [3]float64{}
			for i := range 2 * len(sessions) {
				var before, after runtime.MemStats
				runtime.GC()
				runtime.ReadMemStats(&before)
				start := time.Now()
				if _, err := sessions[i/2].Eval(ctx, call[0], []byte("result = "+call[1])); err != nil {
					b.Fatal(err)
				}
				seconds[i/2] = min(seconds[i/2], time.Since(start).Seconds())
				runtime.ReadMemStats(&after)
				bytes[i/2] = float64(after.TotalAlloc - before.TotalAlloc)
			}
			b.ReportMetric(0, "ns/op")
			b.ReportMetric(1000*seconds[0], "ms")
			for i, of := range []string{"nodes", "steps"} {
				b.ReportMetric(seconds[i+1]/seconds[0], "x-time-for-10x-"+of)
				b.ReportMetric(bytes[i+1]/bytes[0], "x-bytes-for-10x-"+of)
			}
		})
	}
}
