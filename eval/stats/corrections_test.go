package stats

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
)

func TestHolmNeverFallsAsPRises(t *testing.T) {
	got, want := holm([]float64{0.7, 0.01, 0.011, 0.6}), []float64{1, 0.04, 0.04, 1}
	if !floats.EqualApprox(got, want, 1e-12) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestTiesNarrowTheNormalApproximation(t *testing.T) {
	var differences []float64
	for value, count := range map[float64]int{1: 9, -1: 4, 2: 5, -2: 2} {
		differences = append(differences, slices.Repeat([]float64{value}, count)...)
	}
	want := Test{Statistic: 62, P: 0.09542128715002933} // from scipy.stats.wilcoxon, with method="approx"
	got, err := Wilcoxon(differences, make([]float64, len(differences)))
	if err != nil || got.Statistic != want.Statistic || math.Abs(got.P-want.P) > 1e-12 {
		t.Errorf("got %v and %v, want %v", got, err, want)
	}
}
