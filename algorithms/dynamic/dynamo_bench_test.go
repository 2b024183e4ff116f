//go:build unix

package dynamic_test

import (
	"context"
	"fmt"
	"testing"

	"github.com/theseus-bench/theseus/algorithms/dynamic"
	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/generate/cazabet"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/work"
	"github.com/theseus-bench/theseus/core/work/worktest"
)

// BenchmarkScaleDynaMo gives the cost of a step after the first, beside that of solving the
// step afresh. Ten merges and splits are under way, and noise also moves 1% of the edges.
func BenchmarkScaleDynaMo(b *testing.B) {
	noSmoothing := func(ctx context.Context, g *graph.Graph, o dynamic.Options) (*community.Communities, error) {
		return dynamic.NoSmoothing(work.WithJobs(ctx, 1), g, nil, o)
	}
	const steps, staticSteps = 30, 3
	for _, test := range []struct {
		communities int
		noise       float64
	}{{5000, 0}, {50_000, 0}, {5000, 0.01}} {
		b.Run(fmt.Sprintf("nodes=%d/noise=%v", 10*test.communities, test.noise), func(b *testing.B) {
			o := cazabet.Defaults()
			o.Communities, o.Steps, o.Noise = test.communities, steps, test.noise
			o.Operations, o.Mu, o.Delay, o.ExternalDegree = 10, 0.2, 0, new(2.0)
			g, _, err := cazabet.Generate(b.Context(), o)
			if err != nil {
				b.Fatal(err)
			}
			static := secondsToDetect(b, g.Slice(0, staticSteps), noSmoothing) / staticSteps
			var afterFirstStep float64
			ctx := work.WithProgress(work.WithJobs(b.Context(), 1), func(_ string, done, _ int) {
				if done == 1 {
					afterFirstStep = worktest.CPUSeconds(b)
				}
			})
			if _, err := dynamic.DynaMo(ctx, g, false, dynamic.Defaults()); err != nil {
				b.Fatal(err)
			}
			laterStep := (worktest.CPUSeconds(b) - afterFirstStep) / (steps - 1)
			b.ReportMetric(0, "ns/op")
			b.ReportMetric(1000*laterStep, "ms/step")
			b.ReportMetric(static/laterStep, "x-no_smoothing")
		})
	}
}
