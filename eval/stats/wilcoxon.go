package stats

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
)

// A Test is the outcome of a test of significance.
type Test struct {
	Statistic float64
	// P is the chance of a statistic at least as extreme if nothing differs.
	P float64
}

const (
	// These are the most pairs for which Wilcoxon's p is exact, without and with
	// ties or zeros. They are the limits of SciPy 1.15.
	maxExactPairs     = 50
	maxExactTiedPairs = 13
	// tieDigits is how many significant digits two values must share to tie, so
	// that the rounding of floats decides no rank.
	tieDigits = 12
)

// Wilcoxon returns the two-sided signed-rank test of paired samples (Wilcoxon,
// 1945). Equal pairs are left out, and the statistic is the smaller of the two rank
// sums. P is exact for small samples, and otherwise comes from the normal
// approximation with a correction for ties. It is 1 if all pairs are equal.
func Wilcoxon(xs, ys []float64) (Test, error) {
	if len(xs) != len(ys) {
		return Test{}, fmt.Errorf("the samples must be paired, but have %d and %d values", len(xs), len(ys))
	}
	if len(xs) == 0 {
		return Test{}, errors.New("there are no pairs")
	}
	for i := range xs {
		if math.IsNaN(xs[i]) || math.IsNaN(ys[i]) {
			return Test{}, fmt.Errorf("pair %d holds nan", i)
		}
	}
	return signedRankTest(xs, ys), nil
}

func signedRankTest(xs, ys []float64) Test {
	var sizes []float64
	var positive []bool
	for i := range xs {
		difference := roundedDifference(xs[i], ys[i])
		if difference != 0 {
			sizes = append(sizes, math.Abs(difference))
			positive = append(positive, difference > 0)
		}
	}
	if len(sizes) == 0 {
		return Test{P: 1}
	}
	ranks, ties := midranks(sizes)
	positiveSum := 0.0
	for i, rank := range ranks {
		if positive[i] {
			positiveSum += rank
		}
	}
	n := float64(len(ranks))
	total := n * (n + 1) / 2
	statistic := min(positiveSum, total-positiveSum)

	untied := ties == 0 && len(sizes) == len(xs)
	if len(xs) <= maxExactTiedPairs || untied && len(xs) <= maxExactPairs {
		return Test{statistic, min(1, 2*signFlipTail(ranks, statistic))}
	}
	variance := (n*(n+1)*(2*n+1) - ties/2) / 24
	return Test{statistic, math.Erfc((total/2 - statistic) / math.Sqrt(2*variance))}
}

// signFlipTail returns the chance that a random subset of the ranks sums to at most
// the limit. Ranks are multiples of a half, so sums are indexed by their doubles.
func signFlipTail(ranks []float64, limit float64) float64 {
	subsets := make([]float64, int(2*limit)+1)
	subsets[0] = 1
	for _, rank := range ranks {
		doubled := int(2 * rank)
		for sum := len(subsets) - 1; sum >= doubled; sum-- {
			subsets[sum] += subsets[sum-doubled]
		}
	}
	total := 0.0
	for _, count := range subsets {
		total += count
	}
	return math.Ldexp(total, -len(ranks))
}

// midranks ranks the values upwards from 1, giving equal values the mean of their
// ranks. It also returns Σ(t³ − t) over the sizes t of the groups of equal values.
func midranks(values []float64) (ranks []float64, ties float64) {
	sorted := slices.Sorted(slices.Values(values))
	rankOf := make(map[float64]float64, len(values))
	for start := 0; start < len(sorted); {
		end := start + 1
		for end < len(sorted) && sorted[end] == sorted[start] {
			end++
		}
		rankOf[sorted[start]] = float64(start+1+end) / 2
		size := float64(end - start)
		ties += size*size*size - size
		start = end
	}
	for _, value := range values {
		ranks = append(ranks, rankOf[value])
	}
	return ranks, ties
}

// roundedDifference returns x − y without the digits that lie beyond the first
// tieDigits of the larger operand. Equal infinities differ by 0.
func roundedDifference(x, y float64) float64 {
	if x == y {
		return 0
	}
	return roundedAtScale(x-y, max(math.Abs(x), math.Abs(y)))
}

// roundedAtScale rounds x at the place of the last of scale's tieDigits digits.
func roundedAtScale(x, scale float64) float64 {
	if x == 0 || math.IsInf(x, 0) {
		return x
	}
	const smallestExponent = -300 // Smaller powers of ten lose precision.
	exponent := max(int(math.Floor(math.Log10(scale)))+1-tieDigits, smallestExponent)
	// Going through text gives the same float for the same decimal at any scale.
	rounded, _ := strconv.ParseFloat(fmt.Sprintf("%.0fe%d", x/math.Pow10(exponent), exponent), 64)
	return rounded
}
