package score

import (
	"math"
	"sort"
)

// An expectation computes the terms of the expected mutual information, and
// remembers recent ones, since class sizes recur from step to step.
type expectation struct{ recent []expectedTerm }

type expectedTerm struct {
	n, a, b int
	value   float64
}

// between returns the expected mutual information of two grouped lists of classes.
// Small classes of many items go through one series, and the others pair by pair.
func (e *expectation) between(n int, rows, cols classes) float64 {
	sum, small := 0.0, 0
	if len(rows.sizes) > 0 {
		largestRow := float64(rows.sizes[len(rows.sizes)-1])
		small = sort.Search(len(cols.sizes), func(i int) bool {
			return largestRow*float64(cols.sizes[i]) > largestSeriesOverlap*float64(n)
		})
	}
	if n > mostItemsRemembered && n < mostSeriesItems && small > 0 {
		sum = informationBySeries(n, rows, classes{sizes: cols.sizes[:small], times: cols.times[:small]})
	} else {
		small = 0
	}
	for i, a := range rows.sizes {
		for j := small; j < len(cols.sizes); j++ {
			sum += float64(rows.times[i]*cols.times[j]) * e.information(n, a, cols.sizes[j])
		}
	}
	return sum
}

const (
	// mostItemsRemembered is the number of items up to which terms recur often enough to keep.
	mostItemsRemembered = 1 << 14
	// The series alternates, and its terms grow as μ^r/r! for a mean overlap μ. Up to this
	// mean it loses under two digits, and what follows seriesTerms terms is below 1e-17.
	largestSeriesOverlap = 2
	seriesTerms          = 26
	// mostSeriesItems keeps the falling powers of the number of items within a float's range.
	mostSeriesItems = 1e11
)

// newtonCoefficients are the forward differences of k·log k at 0, each divided by r!.
var newtonCoefficients = func() (coefficients [seriesTerms]float64) {
	var differences [seriesTerms]float64
	for k := 1; k < seriesTerms; k++ {
		differences[k] = float64(k) * math.Log(float64(k))
	}
	for r := range coefficients {
		coefficients[r] = differences[0]
		for k := range seriesTerms - 1 - r {
			differences[k] = (differences[k+1] - differences[k]) / float64(r+1)
		}
	}
	return coefficients
}()

// informationBySeries sums information over all pairs of a row and a column, in time
// linear in their numbers. It expands k·log k in the falling powers (k)_r, whose means
// (a)_r·(b)_r/(n)_r are each a factor for the row times a factor for the column.
func informationBySeries(n int, rows, cols classes) float64 {
	moments := func(of classes) (falling [seriesTerms]float64, logs float64) {
		for i, size := range of.sizes {
			power := float64(of.times[i])
			logs += power * float64(size) * logInt(size)
			for r := range min(size+1, seriesTerms) {
				falling[r] += power
				power *= float64(size - r)
			}
		}
		return falling, logs
	}
	a, rowLogs := moments(rows)
	b, colLogs := moments(cols)
	total := float64(n)
	sum := (a[1]*b[1]*math.Log(total) - rowLogs*b[1] - a[1]*colLogs) / total
	inverse := 1 / total
	for r := 2; r < seriesTerms; r++ {
		inverse /= total - float64(r-1)
		sum += newtonCoefficients[r] * (a[r] * inverse) * b[r]
	}
	return sum / total
}

// information returns E[(k/n)·log(n·k/(a·b))], where k is the overlap of two
// random subsets, of sizes a and b, of n items.
func (e *expectation) information(n, a, b int) float64 {
	a, b = min(a, b), max(a, b)
	if n > mostItemsRemembered {
		return hypergeometricInformation(n, a, b)
	}
	if e.recent == nil {
		e.recent = make([]expectedTerm, 1<<11)
	}
	term := &e.recent[uint64(n<<40|a<<20|b)*0x9e3779b97f4a7c15>>53]
	if term.n != n || term.a != a || term.b != b {
		*term = expectedTerm{n, a, b, hypergeometricInformation(n, a, b)}
	}
	return term.value
}

// hypergeometricInformation walks out from the most likely overlap by the ratio
// of successive probabilities, until they no longer matter. Dividing by their sum
// spares the factorials, whose rounding would be the largest error.
func hypergeometricInformation(n, a, b int) float64 {
	const negligible = 1e-15
	total, sizeA, sizeB := float64(n), float64(a), float64(b)
	rest, shift := total-sizeA-sizeB, math.Log(total/(sizeA*sizeB))
	lowest := max(a+b-n, 0)
	mode := min(max(int((sizeA+1)*(sizeB+1)/(total+2)), lowest), a)
	var mass, sum float64
	add := func(k int, p float64) {
		if mass += p; k > 0 {
			sum += p * float64(k) * (logInt(k) + shift)
		}
	}
	add(mode, 1)
	for k, p := mode, 1.0; k < a && p > negligible*min(1, sizeA*sizeB/total); k++ {
		x := float64(k)
		p *= (sizeA - x) * (sizeB - x) / ((x + 1) * (rest + x + 1))
		add(k+1, p)
	}
	for k, p := mode, 1.0; k > lowest && p > negligible; k-- {
		x := float64(k)
		p *= x * (rest + x) / ((sizeA - x + 1) * (sizeB - x + 1))
		add(k-1, p)
	}
	return sum / mass / total
}
