package bazzi

import (
	"math"
	"slices"
	"testing"

	"github.com/theseus-bench/theseus/core/generate/internal/draw"
	"github.com/theseus-bench/theseus/core/work"
	"gonum.org/v1/gonum/stat/distuv"
)

func TestGammaDrawsFollowGonumsLaw(t *testing.T) {
	const draws = 20000
	for _, shape := range []float64{0.05, 1, 7.5} {
		random, values := work.Rand(1), make([]float64, draws)
		for i := range values {
			values[i] = math.Exp(draw.LogGamma(random, shape))
		}
		slices.Sort(values)
		distance := 0.0
		for i, value := range values {
			distance = max(distance, math.Abs(distuv.Gamma{Alpha: shape, Beta: 1}.CDF(value)-float64(i)/draws))
		}
		if limit := 1.95 / math.Sqrt(draws); distance > limit { // Kolmogorov and Smirnov, at 0.1%
			t.Errorf("shape %v: distance %v, want at most %v", shape, distance, limit)
		}
	}
}
