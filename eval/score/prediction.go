package score

import (
	"context"
	"fmt"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/heldout"
	"github.com/theseus-bench/theseus/core/work"
)

// A PredictionGain is a gain in nats an edge, with its 95% interval.
type PredictionGain struct{ Gain, Low, High float64 }

// Prediction tells how much better than degrees alone a method predicts the edges of pairs
// that are hidden from it; package heldout has the definition. The method runs once for each
// fold, each time with another seed, and on as many folds at once as ctx allows.
func Prediction(ctx context.Context, g *graph.Graph,
	method func(ctx context.Context, g *graph.Graph, seed uint64) (*community.Communities, error),
	folds int, seed uint64,
) (PredictionGain, error) {
	split, err := heldout.New(ctx, g, folds, work.Seed(seed, 0))
	if err != nil {
		return PredictionGain{}, err
	}
	ratiosOf := func(fold int) ([]heldout.Ratio, error) {
		train, err := split.Train(ctx, fold)
		if err != nil {
			return nil, err
		}
		found, err := method(ctx, train, work.Seed(seed, 1, uint64(fold)))
		if err != nil {
			return nil, err
		}
		return split.Ratios(ctx, fold, found)
	}
	ratios := make([][]heldout.Ratio, folds)
	err = work.Each(ctx, folds, func(fold int) (err error) {
		ratios[fold], err = ratiosOf(fold)
		if err != nil {
			return fmt.Errorf("fold %d: %w", fold, err)
		}
		return nil
	})
	if err != nil {
		return PredictionGain{}, err
	}
	gain, _ := heldout.Gain(ratios...)
	margin := gain.Margin()
	return PredictionGain{Gain: gain.Mean, Low: gain.Mean - margin, High: gain.Mean + margin}, nil
}
