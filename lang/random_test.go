package lang

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"go.starlark.net/starlark"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

func TestDrawsFollowTheirDistributions(t *testing.T) {
	const n = 20000
	type distribution interface {
		CDF(float64) float64
		Mean() float64
		Variance() float64
	}
	for call, want := range map[string]distribution{
		"gauss()":                                distuv.UnitNormal,
		"normalvariate(1e9, 0.01)":               distuv.Normal{Mu: 1e9, Sigma: 0.01},
		"lognormvariate(1, 0.4)":                 distuv.LogNormal{Mu: 1, Sigma: 0.4},
		"expovariate(0.2)":                       distuv.Exponential{Rate: 0.2},
		"paretovariate(9)":                       distuv.Pareto{Xm: 1, Alpha: 9},
		"betavariate(2, 5)":                      distuv.Beta{Alpha: 2, Beta: 5},
		"betavariate(0.3, 0.6)":                  distuv.Beta{Alpha: 0.3, Beta: 0.6},
		"gammavariate(3, 5)":                     distuv.Gamma{Alpha: 3, Beta: 0.2},
		"gammavariate(0.15, 2)":                  distuv.Gamma{Alpha: 0.15, Beta: 0.5},
		"weibullvariate(3, 1.5)":                 distuv.Weibull{Lambda: 3, K: 1.5},
		"triangular(10, 1, 2)":                   distuv.NewTriangle(1, 10, 2, nil),
		"triangular()":                           distuv.NewTriangle(0, 1, 0.5, nil),
		"binomialvariate(12, 0.7)":               distuv.Binomial{N: 12, P: 0.7},
		"binomialvariate(30, 0.03)":              distuv.Binomial{N: 30, P: 0.03},
		"binomialvariate(900, 0.4)":              distuv.Binomial{N: 900, P: 0.4},
		"poisson(0.7)":                           distuv.Poisson{Lambda: 0.7},
		"poisson(11)":                            distuv.Poisson{Lambda: 11},
		"poisson(500)":                           distuv.Poisson{Lambda: 500},
		"choices(range(4), [1, 2, 1, 0])[0]":     distuv.Binomial{N: 2, P: 0.5},
		"choices([0, 1], cum_weights=[3, 4])[0]": distuv.Bernoulli{P: 0.25},
		"choices([0, 1])[0]":                     distuv.Bernoulli{P: 0.5},
	} {
		script := fmt.Sprintf("[random.%s for _ in range(%d)]", call, n)
		var draws []float64
		for v := range starlark.Elements(evaluate(t, newInterpreter(t, Config{}), "random.seed(1)", script).(*starlark.List)) {
			x, _ := starlark.AsFloat(v)
			draws = append(draws, x)
		}
		mean, variance := stat.MeanVariance(draws, nil)
		if math.Abs(mean-want.Mean()) > 4*math.Sqrt(want.Variance()/n) || math.Abs(variance/want.Variance()-1) > 0.15 {
			t.Errorf("%s has mean %v and variance %v, want %v and %v", call, mean, variance, want.Mean(), want.Variance())
		}
		slices.Sort(draws)
		distance := 0.0
		for i, x := range draws {
			if i == n-1 || draws[i+1] != x {
				distance = max(distance, math.Abs(float64(i+1)/n-want.CDF(x)))
			}
		}
		// The critical value of the Kolmogorov-Smirnov test at the level 0.001.
		if distance > 1.95/math.Sqrt(n) {
			t.Errorf("%s is at a Kolmogorov-Smirnov distance of %v", call, distance)
		}
	}
}

func TestDrawsAtTheEndsOfTheirParameters(t *testing.T) {
	for _, claim := range []string{
		"gauss(3, 0) == 3", "triangular(2, 2, 2) == 2", "triangular(0, 1, 1) <= 1", "poisson(0) == 0",
		"poisson(1e9) > 9e8", "binomialvariate(0) == 0", "binomialvariate(99, 0) == 0", "binomialvariate(99, 1) == 99",
		"binomialvariate(1000000000) > 4e8", "betavariate(1e-9, 1e-9) in [0, 1]", "gammavariate(1e-9, 1) < 1",
		"gammavariate(1e9, 1) > 9e8", "expovariate(-1) < 0", "choices([], k=0) == []",
		"choices([1, 2, 3], [0, 5e-324, 0]) == [2]",
	} {
		script := "all([random." + claim + " for _ in range(200)])"
		if evaluate(t, newInterpreter(t, Config{}), script) != starlark.True {
			t.Errorf("%s does not always hold", claim)
		}
	}
}

func TestDrawsRefuseBadParameters(t *testing.T) {
	for call, want := range map[string]string{
		"gauss(0, -1)": "sigma", "expovariate(0)": "lambd", "paretovariate(0)": "alpha", "betavariate(1, 0)": "beta",
		"gammavariate(1e300, 1)": "alpha", "poisson(float('nan'))": "lam", "binomialvariate(5, 2)": "p",
		"lognormvariate(1e4, 1)": "too large", "triangular(0, 1, 2)": "mode", "triangular(-1e308, 1e308)": "too large",
		"choices([])": "no items", "choices([1], [1, 2])": "2 weights", "choices([1], [0])": "add up",
		"choices([1], [-1])": "weights", "choices([1, 2], cum_weights=[2, 1])": "decrease",
		"choices([1], [1], cum_weights=[1])": "not both", "choices([1, 2], [1e308, 1e308])": "add up",
	} {
		if got := strings.Join(errorsOf(t, "random."+call), "\n"); !strings.Contains(got, want) {
			t.Errorf("%s gives %q, want an error with %q", call, got, want)
		}
	}
}
