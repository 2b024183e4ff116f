// Package stats summarises samples. A statistic of too few values is NaN.
package stats

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/theseus-bench/theseus/core/work"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

// Mean returns the arithmetic mean.
func Mean(xs []float64) float64 { return stat.Mean(xs, nil) }

// Std returns the sample standard deviation, which divides by n−1.
func Std(xs []float64) float64 {
	if len(xs) < 2 {
		return math.NaN()
	}
	return stat.StdDev(xs, nil)
}

// Median returns the middle value, or the mean of the middle two.
func Median(xs []float64) float64 { return Quantile(xs, 0.5) }

// Quantile interpolates at position q·(n−1) of the sorted values, as NumPy and R
// do by default; gonum's rules differ from theirs.
func Quantile(xs []float64, q float64) float64 {
	sorted := slices.Clone(xs)
	slices.Sort(sorted)
	if len(xs) == 0 || math.IsNaN(sorted[0]) || !(q >= 0 && q <= 1) {
		return math.NaN()
	}
	whole, part := math.Modf(q * float64(len(xs)-1))
	i := int(whole)
	if part == 0 || sorted[i] == sorted[i+1] {
		return sorted[i]
	}
	return (1-part)*sorted[i] + part*sorted[i+1]
}

// MeanCI returns Student's confidence interval of the mean, at a level such as 0.95.
func MeanCI(xs []float64, level float64) (low, high float64) {
	if len(xs) < 2 || !(level > 0 && level < 1) {
		return math.NaN(), math.NaN()
	}
	n := float64(len(xs))
	half := distuv.StudentsT{Sigma: 1, Nu: n - 1}.Quantile((1+level)/2) * Std(xs) / math.Sqrt(n)
	return Mean(xs) - half, Mean(xs) + half
}

// BootstrapCI returns the percentile bootstrap interval of a statistic.
func BootstrapCI(ctx context.Context, xs []float64, statistic func([]float64) float64, level float64, resamples int, seed uint64) (low, high float64, err error) {
	if !(level > 0 && level < 1) || resamples < 1 {
		return 0, 0, fmt.Errorf("got level %v and %d resamples, want a level between 0 and 1 and at least one resample", level, resamples)
	}
	random := work.Rand(seed)
	estimates, resample := make([]float64, resamples), make([]float64, len(xs))
	for r := range estimates {
		if err := ctx.Err(); err != nil {
			return 0, 0, err
		}
		for i := range resample {
			resample[i] = xs[random.IntN(len(xs))]
		}
		estimates[r] = statistic(resample)
	}
	return Quantile(estimates, (1-level)/2), Quantile(estimates, (1+level)/2), nil
}
