//go:build unix

package dynamic_test

import (
	"context"
	"testing"

	"github.com/theseus-bench/theseus/algorithms/dynamic"
	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/generate/dsbm"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/work/worktest"
)

// blockModelGraph has 80 edges for each node over all its steps, and a signal, degree·λ², of 2.
func blockModelGraph(b *testing.B, nodes int) *graph.Graph {
	o := dsbm.Options{Nodes: nodes, Steps: 20, Groups: 4, Degree: 8, Eta: 0.9, Epsilon: 0.2, Seed: 1}
	g, _, err := dsbm.Generate(b.Context(), o)
	if err != nil {
		b.Fatal(err)
	}
	return g
}

// secondsToDetect returns the CPU time of one run, which does not depend on the number of cores.
func secondsToDetect(
	b *testing.B, g *graph.Graph,
	detect func(context.Context, *graph.Graph, dynamic.Options) (*community.Communities, error),
) float64 {
	start := worktest.CPUSeconds(b)
	if _, err := detect(b.Context(), g, dynamic.Defaults()); err != nil {
		b.Fatal(err)
	}
	return worktest.CPUSeconds(b) - start
}

// BenchmarkPeerAuto gives the cost of Auto and Bayes in runs of NoSmoothing.
func BenchmarkPeerAuto(b *testing.B) {
	g := blockModelGraph(b, 2000)
	noSmoothing := func(ctx context.Context, g *graph.Graph, o dynamic.Options) (*community.Communities, error) {
		return dynamic.NoSmoothing(ctx, g, nil, o)
	}
	var plain, bayes, auto float64
	for b.Loop() {
		plain += secondsToDetect(b, g, noSmoothing)
		bayes += secondsToDetect(b, g, dynamic.Bayes)
		auto += secondsToDetect(b, g, dynamic.Auto)
	}
	b.ReportMetric(bayes/plain, "bayes/no_smoothing")
	b.ReportMetric(auto/plain, "auto/no_smoothing")
}

// BenchmarkScaleBayes gives the cost of ten times the nodes and edges.
func BenchmarkScaleBayes(b *testing.B) {
	smallGraph, largeGraph := blockModelGraph(b, 1000), blockModelGraph(b, 10_000)
	var small, large float64
	for b.Loop() {
		small += secondsToDetect(b, smallGraph, dynamic.Bayes)
		large += secondsToDetect(b, largeGraph, dynamic.Bayes)
	}
	b.ReportMetric(large/small, "times-longer")
}
