package main

import (
	"os/exec"
	"runtime"
	"testing"
	"time"
)

// BenchmarkSweepCores runs one sweep with --jobs 1 and --jobs 2 in turn, each on
// as many cores, so that the first gets no help from the collector.
func BenchmarkSweepCores(b *testing.B) {
	const script = `
def trial(mu, seed):
    graph, truth = generate.random_scenario(mu=mu, seed=seed)
    return [evaluate(graph, truth, method(graph)) for method in [detect.no_smoothing, detect.implicit_global]]

sweep(trial, {"mu": [0.1, 0.3], "seed": range(16)})
`
	if runtime.NumCPU() < 2 {
		b.Skip("needs two cores")
	}
	took := map[string]float64{}
	for b.Loop() {
		for _, jobs := range []string{"1", "2"} {
			command := exec.Command("theseus", "run", "-e", script, "--jobs", jobs)
			command.Env = append(command.Environ(), "GOMAXPROCS="+jobs)
			start := time.Now()
			if printed, err := command.CombinedOutput(); err != nil {
				b.Fatalf("%v\n%s", err, printed)
			}
			took[jobs] += time.Since(start).Seconds()
		}
	}
	b.ReportMetric(took["1"]/took["2"], "x-one-core")
}
