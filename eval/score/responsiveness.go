package score

import (
	"cmp"
	"context"
	"fmt"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/work"
)

// Stability is the AMI of each step and the next on their common nodes, all with
// the same weight (Paoletti et al. 2023, section 2.3).
func Stability(ctx context.Context, found *community.Communities) (Series, error) {
	series, err := compareSuccessive(ctx, found, (*contingency).ami)
	for i, weight := range series.Weights {
		series.Weights[i] = min(weight, 1)
	}
	return series, err
}

// NoiseCorrectness is the AMI of each step with the first step of the truth, GT⁰,
// on those of its nodes that the truth has at that step. All steps weigh the same.
func NoiseCorrectness(ctx context.Context, truth, found *community.Communities) (Series, error) {
	return correctness(ctx, truth, found, 0)
}

// MorphingCorrectness is like NoiseCorrectness for the last step of the truth,
// GTᴺ. Only the last step has any weight in the mean.
func MorphingCorrectness(ctx context.Context, truth, found *community.Communities) (Series, error) {
	series, err := correctness(ctx, truth, found, truth.Len()-1)
	clear(series.Weights[:max(len(series.Weights)-1, 0)])
	return series, err
}

func correctness(ctx context.Context, truth, found *community.Communities, reference int) (Series, error) {
	y, err := newYardstick(truth, found, reference)
	if err != nil {
		return Series{}, err
	}
	var series Series
	for t := range truth.Len() {
		value, err := y.ami(t)
		if err = cmp.Or(err, work.Progress(ctx, "correctness", t+1, truth.Len())); err != nil {
			return Series{}, err
		}
		series.add(value, float64(min(y.table.total, 1)))
	}
	return series, nil
}

// CrossingPoint returns the first step, from start on, whose AMI with the last
// step of the truth is above that with the first, and whether there is one.
func CrossingPoint(ctx context.Context, truth, found *community.Communities, start int) (step int, crossed bool, err error) {
	if start < 0 || start >= max(truth.Len(), 1) {
		return 0, false, fmt.Errorf("start is %d, want one of the %d steps, counted from 0", start, truth.Len())
	}
	first, err := newYardstick(truth, found, 0)
	if err != nil {
		return 0, false, err
	}
	last, err := newYardstick(truth, found, truth.Len()-1)
	if err != nil {
		return 0, false, err
	}
	for t := start; t < truth.Len(); t++ {
		before, err1 := first.ami(t)
		after, err2 := last.ami(t)
		if err := cmp.Or(err1, err2, ctx.Err()); err != nil {
			return 0, false, err
		}
		// Equal scores may differ by rounding.
		if after > before+1e-12 {
			return t, true, nil
		}
	}
	return 0, false, nil
}

// Delay is the number of steps from start to the CrossingPoint or, if there is
// none, to the end: one more than any crossing gives.
func Delay(ctx context.Context, truth, found *community.Communities, start int) (int, error) {
	step, crossed, err := CrossingPoint(ctx, truth, found, start)
	if err != nil {
		return 0, err
	}
	if !crossed {
		step = truth.Len()
	}
	return step - start, nil
}

// A yardstick compares the steps of found with one step of the truth.
type yardstick struct {
	found                 *community.Communities
	trueSteps, foundSteps *community.Cursor
	reference             *community.Step
	present               []bool         // by node, in the truth at the step compared
	scored                community.Step // the reference, on the nodes present
	crosstab              community.Crosstab
	table                 contingency
}

func newYardstick(truth, found *community.Communities, reference int) (*yardstick, error) {
	found, err := aligned(found, truth.Names(), truth.Len(), "the truth")
	if err != nil {
		return nil, err
	}
	step, err := partition(truth.Cursor(), truth, reference)
	if err != nil {
		return nil, err
	}
	return &yardstick{
		found: found, trueSteps: truth.Cursor(), foundSteps: found.Cursor(),
		reference: step, present: make([]bool, truth.Names().Len()),
	}, nil
}

func (y *yardstick) ami(t int) (float64, error) {
	step, err := partition(y.foundSteps, y.found, t)
	if err != nil {
		return 0, err
	}
	now := y.trueSteps.Step(t)
	clear(y.present)
	for _, nodes := range [...][]int32{now.Nodes, now.Unknown} {
		for _, node := range nodes {
			y.present[node] = true
		}
	}
	y.scored.Nodes, y.scored.Labels = y.scored.Nodes[:0], y.scored.Labels[:0]
	for i, node := range y.reference.Nodes {
		if y.present[node] {
			y.scored.Nodes, y.scored.Labels = append(y.scored.Nodes, node), append(y.scored.Labels, y.reference.Labels[i])
		}
	}
	y.crosstab.Count(&y.scored, step)
	y.table.fill(&y.crosstab, true)
	return y.table.ami(), nil
}
