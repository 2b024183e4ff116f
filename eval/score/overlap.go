package score

import (
	"context"
	"errors"
	"math"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/graph"
)

// ErrOverlap is wrapped by the error of a score for partitions that meets a node in several communities.
var ErrOverlap = errors.New("this score is for partitions; onmi takes overlap")

// OverlapScores are the scores that apply whether or not communities overlap.
// Each is an overlapping NMI of the variant ONMILFK. Higher is better.
type OverlapScores struct {
	ONMI  float64 // with the truth, as a mean over steps
	SMP   float64 // of successive steps
	LONMI float64 // with the truth, over all (node, step) pairs
}

// EvaluateOverlap is the counterpart of Evaluate for communities that may
// overlap. If truth is nil, the two scores that need it are NaN.
func EvaluateOverlap(ctx context.Context, g *graph.Graph, truth, found *community.Communities) (OverlapScores, error) {
	// No score here reads the edges, but communities of another graph are still a mistake.
	if _, err := aligned(found, g.Names(), g.Len(), "the graph"); err != nil {
		return OverlapScores{}, err
	}
	smoothness, err := OverlapSmoothness(ctx, found)
	scores := OverlapScores{ONMI: math.NaN(), SMP: smoothness.Mean(), LONMI: math.NaN()}
	if err != nil || truth == nil {
		return scores, err
	}
	perStep, err := ONMI(ctx, truth, found, ONMILFK)
	if err != nil {
		return scores, err
	}
	scores.ONMI = perStep.Mean()
	scores.LONMI, err = LONMI(ctx, truth, found, ONMILFK)
	return scores, err
}
