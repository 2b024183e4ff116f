package score

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/work"
)

// Modularity returns Q = Σ_c [W_c/m − γ·(K_c/2m)²] at each step, weighted by the
// step's nodes. Steps without edges are skipped. The null model follows the graph's
// kind: Leicht and Newman's (2008) if it is directed, Barber's (2007) if two-mode, and
// that of Gómez, Jensen and Arenas (2009) if signed.
func Modularity(ctx context.Context, g *graph.Graph, found *community.Communities, resolution float64) (Series, error) {
	if g.Kind() == graph.Plain && g.Turnover()+found.Turnover() < mostTurnover {
		return modularityByChanges(ctx, g, found, resolution)
	}
	return modularityOfWholeSteps(ctx, g, found, resolution)
}

func modularityOfWholeSteps(ctx context.Context, g *graph.Graph, found *community.Communities, resolution float64) (Series, error) {
	var series Series
	err := eachQuality(ctx, g, found, resolution, modularityMeasure, func(step stepModularity) {
		series.add(step.q, float64(step.nodes))
	})
	return series, err
}

type stepModularity struct {
	q     float64
	nodes int // 0 if there is no edge
	// The total weight is weight × 2^exponent, which may exceed a float.
	weight   float64
	exponent int
}

func eachQuality(
	ctx context.Context, g *graph.Graph, found *community.Communities,
	resolution float64, of stepQuality, consume func(stepModularity),
) error {
	if err := checkFactor("resolution", resolution); err != nil {
		return err
	}
	found, err := aligned(found, g.Names(), g.Len(), "the graph")
	if err != nil {
		return err
	}
	newWorker := func() func(int) (stepModularity, error) {
		labels, scoreAt := newFollower(found), of(g, found.Labels().Len(), resolution)
		return func(t int) (stepModularity, error) {
			if err := labels.advance(t, func(_, _ int32) {}); err != nil {
				return stepModularity{}, err
			}
			return scoreAt(t, labels.label), nil
		}
	}
	return work.Ordered(ctx, g.Len(), newWorker, func(t int, step stepModularity) error {
		consume(step)
		return work.Progress(ctx, "modularity", t+1, g.Len())
	})
}

func checkFactor(name string, value float64) error {
	if !(value >= 0 && value <= math.MaxFloat64) {
		return fmt.Errorf("%s is %v, want a number, 0 or more", name, value)
	}
	return nil
}

// modularityAt takes and leaves degrees and totals zeroed.
func modularityAt(cursor *graph.Cursor, t int, label []int32, resolution float64, degrees, totals []float64) stepModularity {
	edges := cursor.Edges(t)
	if len(edges) == 0 {
		return stepModularity{}
	}
	// Scaling by a power of two keeps sums of extreme weights in range, exactly.
	heaviest := slices.MaxFunc(edges, func(a, b graph.Edge) int { return int(math.Float64bits(a.Weight) - math.Float64bits(b.Weight)) })
	step := stepModularity{exponent: max(math.Ilogb(heaviest.Weight), -1023)}
	scale, inside := math.Ldexp(1, -step.exponent), 0.0
	for _, e := range edges {
		w := e.Weight * scale
		step.weight += w
		degrees[e.U] += w
		degrees[e.V] += w
		if label[e.U] == label[e.V] && label[e.U] != none {
			inside += w
		}
	}
	nodes, squares := cursor.Nodes(t), 0.0
	for _, node := range nodes {
		if label[node] == none {
			squares += degrees[node] * degrees[node]
		} else {
			totals[label[node]] += degrees[node]
		}
		degrees[node] = 0
	}
	for _, node := range nodes {
		if c := label[node]; c != none {
			squares += totals[c] * totals[c]
			totals[c] = 0
		}
	}
	step.q, step.nodes = inside/step.weight-resolution*squares/(4*step.weight*step.weight), len(nodes)
	return step
}
