package score

import (
	"context"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/work"
)

// AMI returns the adjusted mutual information at each step, with the arithmetic
// mean as its norm, weighted by the nodes scored.
func AMI(ctx context.Context, truth, found *community.Communities) (Series, error) {
	return compareBy(ctx, truth, found, (*contingency).ami)
}

// ARI returns the adjusted Rand index at each step, weighted by the nodes scored.
func ARI(ctx context.Context, truth, found *community.Communities) (Series, error) {
	return compareBy(ctx, truth, found, (*contingency).ari)
}

// NMI returns the normalised mutual information at each step, with the
// arithmetic mean as its norm, weighted by the nodes scored.
func NMI(ctx context.Context, truth, found *community.Communities) (Series, error) {
	return compareBy(ctx, truth, found, (*contingency).nmi)
}

type measure func(*contingency) float64

func compareBy(ctx context.Context, truth, found *community.Communities, m measure) (Series, error) {
	series, err := compareSteps(ctx, truth, found, m)
	if err != nil {
		return Series{}, err
	}
	return series[0], nil
}

func compareSteps(ctx context.Context, truth, found *community.Communities, measures ...measure) ([]Series, error) {
	found, err := aligned(found, truth.Names(), truth.Len(), "the truth")
	if err != nil {
		return nil, err
	}
	if truth.Turnover()+found.Turnover() < mostTurnover {
		return compareByChanges(ctx, truth, found, measures)
	}
	return compareWholeSteps(ctx, truth, found, measures)
}

func compareWholeSteps(ctx context.Context, truth, found *community.Communities, measures []measure) ([]Series, error) {
	series := make([]Series, len(measures))
	trueSteps, foundSteps := truth.Cursor(), found.Cursor()
	var crosstab community.Crosstab
	var table contingency
	for t := range truth.Len() {
		if trueSteps.Same(t) && foundSteps.Same(t) && t > 0 {
			for i := range series {
				series[i].repeat()
			}
			continue
		}
		a, err := partition(trueSteps, truth, t)
		if err != nil {
			return nil, err
		}
		b, err := partition(foundSteps, found, t)
		if err != nil {
			return nil, err
		}
		crosstab.Count(a, b)
		table.fill(&crosstab, true)
		for i, m := range measures {
			series[i].add(m(&table), float64(table.total))
		}
		if err := work.Progress(ctx, "compare steps", t+1, truth.Len()); err != nil {
			return nil, err
		}
	}
	return series, nil
}
