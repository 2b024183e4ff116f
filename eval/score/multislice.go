package score

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/graph"
)

// MultisliceModularity is that of Mucha et al. (2010) with ordinal coupling:
//
//	Q = (Σ_t m_t·Q_t + ω·kept) / (Σ_t m_t + ω·ties)
//
// where ties counts the times that a node is present at two successive steps, and
// kept those at which it has the same label at both. Q_t follows the graph's kind,
// m_t adds up the sizes of the weights, and in a directed graph a tie counts twice.
func MultisliceModularity(ctx context.Context, g *graph.Graph, found *community.Communities, omega, resolution float64) (float64, error) {
	return Multislice(ctx, g, found, MultisliceOptions{Omega: omega, Resolution: resolution})
}

// MultisliceOptions choose the quality that Multislice returns.
type MultisliceOptions struct {
	Omega, Resolution float64
	// CPM selects the constant Potts model instead of modularity.
	CPM bool
	// AcrossGaps ties a node to its next appearance, however many steps later.
	AcrossGaps bool
}

// Multislice returns MultisliceModularity or MultisliceCPM, with a choice of ties.
func Multislice(ctx context.Context, g *graph.Graph, found *community.Communities, o MultisliceOptions) (float64, error) {
	if err := checkFactor("omega", o.Omega); err != nil {
		return 0, err
	}
	if o.CPM {
		return multislicePotts(ctx, g, found, o)
	}
	var terms []stepModularity
	err := eachQuality(ctx, g, found, o.Resolution, modularityMeasure, func(step stepModularity) {
		if step.nodes > 0 {
			terms = append(terms, step)
		}
	})
	if err != nil {
		return 0, err
	}
	ties, kept, err := countTies(ctx, g, found, o.AcrossGaps)
	if err != nil {
		return 0, err
	}
	if fraction, exponent := math.Frexp(o.Omega); o.Omega > 0 && ties > 0 {
		terms = append(terms, stepModularity{q: kept / ties, weight: fraction * ties, exponent: exponent})
	}
	top := math.MinInt32
	for _, term := range terms {
		top = max(top, term.exponent)
	}
	var mean Series
	for _, term := range terms {
		mean.add(term.q, math.Ldexp(term.weight, term.exponent-top))
	}
	return mean.Mean(), nil
}

// countTies counts the ties between a node's appearances, and those within a community.
func countTies(
	ctx context.Context, g *graph.Graph, found *community.Communities, acrossGaps bool,
) (ties, kept float64, err error) {
	cursor, labels := g.Cursor(), newFollower(found.On(g.Names()))
	lastSeen, lastLabel := slices.Repeat([]int{-2}, g.Names().Len()), slices.Clone(labels.label)
	for t := range g.Len() {
		if err := labels.advance(t, func(_, _ int32) {}); err != nil || ctx.Err() != nil {
			return 0, 0, cmp.Or(err, ctx.Err())
		}
		for _, node := range cursor.Nodes(t) {
			label := labels.label[node]
			if lastSeen[node] == t-1 || acrossGaps && lastSeen[node] >= 0 {
				if ties++; label != none && label == lastLabel[node] {
					kept++
				}
			}
			lastSeen[node], lastLabel[node] = t, label
		}
	}
	return ties * edgesPerPair(g), kept * edgesPerPair(g), nil
}
