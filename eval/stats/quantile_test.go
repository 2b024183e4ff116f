package stats_test

import (
	"math"
	"testing"

	"github.com/theseus-bench/theseus/eval/stats"
)

func TestQuantileInterpolatesLinearly(t *testing.T) {
	for q, want := range map[float64]float64{0: 1, 0.1: 1.3, 0.25: 1.75, 0.5: 3, 0.9: 6.8, 1: 8} {
		got := stats.Quantile([]float64{8, 1, 4, 2}, q)
		if !(math.Abs(got-want) < 1e-12) {
			t.Errorf("quantile %v is %v, want %v", q, got, want)
		}
	}
}

// The mean of a resample of 200 zeros and 200 ones is binomial, and all but normal with deviation 0.025.
func TestBootstrapIntervalOfAMeanIsNearTheNormalOne(t *testing.T) {
	sample := make([]float64, 400)
	for i := range 200 {
		sample[i] = 1
	}
	const halfWidth, tolerance = 1.96 * 0.025, 0.004
	low, high, err := stats.BootstrapCI(t.Context(), sample, stats.Mean, 0.95, 10_000, 1)
	if err != nil || !(math.Abs(0.5-halfWidth-low) < tolerance && math.Abs(0.5+halfWidth-high) < tolerance) {
		t.Errorf("got %v to %v, %v; want 0.5 ± %v", low, high, err, halfWidth)
	}
}
