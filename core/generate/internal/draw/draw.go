// Package draw has the random draws that generators share. They are written out because
// those of math/rand and gonum depend on the processor, and a seed must give the same
// graph everywhere. For the same reason, no draw here may ever change.
package draw

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/theseus-bench/theseus/core/internal/portable"
)

// Weighted draws indices in proportion to their weights, which it holds as running sums.
type Weighted []float64

// NewWeighted overwrites the weights with their running sums.
func NewWeighted(weights []float64) Weighted {
	for i := 1; i < len(weights); i++ {
		weights[i] += weights[i-1]
	}
	return weights
}

// Total returns the sum of the weights.
func (w Weighted) Total() float64 { return w[len(w)-1] }

// Index draws one index.
func (w Weighted) Index(random *rand.Rand) int {
	i, _ := slices.BinarySearch(w[:len(w)-1], random.Float64()*w.Total())
	return i
}

// Poisson counts the arrivals of a process of rate 1 up to the time mean.
func Poisson(random *rand.Rand, mean float64) int {
	count := 0
	for time := portable.Exponential(random); time < mean; time += portable.Exponential(random) {
		count++
	}
	return count
}

// LogGamma returns the logarithm of a draw from the gamma distribution. A whole
// shape would be a sum of exponential draws; any other needs rejection, here by
// Cheng's method (1977) for shape+1, scaled back by a uniform draw to the power 1/shape.
func LogGamma(random *rand.Rand, shape float64) float64 {
	raised := shape + 1
	spread := 1 / math.Sqrt(raised+raised-1)
	for {
		// The proposal is log-logistic: raised·e^v.
		u := float64(random.Float64())
		if u == 0 {
			continue
		}
		v := float64(spread * portable.Log(u/(1-u)))
		// Cheng's test is a − ln 4 + (a + 1/spread)·v − a·e^v ≥ ln(u²·u'), for the shape a.
		// The logarithm of the second uniform draw u' is minus an exponential draw.
		logAccept := raised - math.Ln2 - math.Ln2 + float64((raised+1/spread)*v) - float64(raised*portable.Exp(v))
		if logAccept >= portable.Log(u*u)-portable.Exponential(random) {
			return portable.Log(raised) + v - portable.Exponential(random)/shape
		}
	}
}

// Normal draws from the standard normal distribution, by Marsaglia's polar method.
func Normal(random *rand.Rand) float64 {
	for {
		x, y := float64(2*float64(random.Float64()))-1, float64(2*float64(random.Float64()))-1
		if square := float64(x*x) + float64(y*y); square > 0 && square < 1 {
			return float64(x * math.Sqrt(-2*portable.Log(square)/square))
		}
	}
}

// Geometric draws how many trials fail before one succeeds. A generator that skips that
// many pairs takes time in proportion to its edges (Batagelj and Brandes 2005).
type Geometric struct{ rate float64 }

// NewGeometric is for trials that succeed with probability p.
func NewGeometric(p float64) Geometric {
	if p >= 1 {
		return Geometric{math.Inf(1)}
	}
	return Geometric{-portable.Log1p(-p)}
}

// Failures is an exponential draw, rounded down. It is a float, since it may be huge.
func (g Geometric) Failures(random *rand.Rand) float64 {
	return math.Floor(portable.Exponential(random) / g.rate)
}
