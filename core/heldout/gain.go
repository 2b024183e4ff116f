package heldout

import (
	"errors"
	"math"
	"slices"
)

const (
	// leastW stands in for 0, which w approaches when no hidden edge joins two communities.
	leastW = 1e-9
	// wTolerance is the step at which the search for w ends. The gain is flat at its
	// maximum, so its own error is far smaller.
	wTolerance = 1e-10
	// maxSearchSteps is more than bisection alone would need to reach wTolerance.
	maxSearchSteps = 60
)

// An Estimate is a mean over hidden edges, in nats.
type Estimate struct {
	Mean float64
	// StdErr treats pairs as independent, but not the edges of one pair. It is infinite
	// if a single pair gives a mean other than 0.
	StdErr float64
	Pairs  int
}

// Margin returns the half-width of the mean's 95% interval.
func (e Estimate) Margin() float64 {
	const normal95 = 1.96 // the 97.5th percentile of the standard normal distribution
	return normal95 * e.StdErr
}

// Gain returns the mean of ln(w + (1-w)·ratio) over the edges of the given folds, at the w in
// (0, 1] that makes it highest, and that w: the share of edges best put down to degrees alone.
// The gain is never negative. It is exactly 0, with w = 1, if the communities do not help.
func Gain(folds ...[]Ratio) (gain Estimate, w float64) {
	w = bestW(folds)
	return meanOverPairs(folds, func(fold, i int) float64 {
		return logGain(w, folds[fold][i].value)
	}), w
}

// Difference returns the gain of a less that of b, each at its own best w. Both must hold the
// same folds of one Split. The standard error is that of the differences pair by pair.
func Difference(a, b [][]Ratio) (Estimate, error) {
	samePair := func(x, y Ratio) bool { return x.pair == y.pair }
	sameFold := func(x, y []Ratio) bool { return slices.EqualFunc(x, y, samePair) }
	if !slices.EqualFunc(a, b, sameFold) {
		return Estimate{}, errors.New("the two methods were not scored on the same hidden edges")
	}
	wa, wb := bestW(a), bestW(b)
	return meanOverPairs(a, func(fold, i int) float64 {
		return logGain(wa, a[fold][i].value) - logGain(wb, b[fold][i].value)
	}), nil
}

func logGain(w float64, ratio float32) float64 { return math.Log1p((1 - w) * (float64(ratio) - 1)) }

// bestW maximises the gain, which is concave in w, by Newton's method within a shrinking bracket.
func bestW(folds [][]Ratio) float64 {
	slope, _ := derivatives(folds, 1)
	if slope >= 0 {
		return 1
	}
	low, high, w := leastW, 1.0, 0.5
	for range maxSearchSteps {
		slope, curvature := derivatives(folds, w)
		if slope > 0 {
			low = w
		} else {
			high = w
		}
		next := w - slope/curvature
		if !(low <= next && next <= high) {
			next = (low + high) / 2
		}
		if math.Abs(next-w) < wTolerance {
			return next
		}
		w = next
	}
	return w
}

// derivatives returns the first and second derivative in w of the summed gain.
func derivatives(folds [][]Ratio, w float64) (slope, curvature float64) {
	for _, ratios := range folds {
		for _, r := range ratios {
			excess := float64(r.value) - 1
			term := -excess / (1 + (1-w)*excess)
			slope += float64(r.amount) * term
			curvature -= float64(r.amount) * term * term
		}
	}
	return slope, curvature
}

// meanOverPairs averages a value of each edge, with the standard error of a sample whose
// clusters are the pairs.
func meanOverPairs(folds [][]Ratio, value func(fold, i int) float64) Estimate {
	type cluster struct{ sum, amount float64 }
	var pairs []cluster
	var all cluster
	for fold, ratios := range folds {
		for i, r := range ratios {
			if i == 0 || r.pair != ratios[i-1].pair {
				pairs = append(pairs, cluster{})
			}
			amount, pair := float64(r.amount), &pairs[len(pairs)-1]
			term := amount * value(fold, i)
			pair.sum, pair.amount = pair.sum+term, pair.amount+amount
			all.sum, all.amount = all.sum+term, all.amount+amount
		}
	}
	estimate := Estimate{Pairs: len(pairs)}
	if all.sum != 0 {
		estimate.Mean = all.sum / all.amount
	}
	if len(pairs) < 2 {
		if estimate.Mean != 0 {
			estimate.StdErr = math.Inf(1)
		}
		return estimate
	}
	squares, n := 0.0, float64(len(pairs))
	for _, pair := range pairs {
		residual := pair.sum - estimate.Mean*pair.amount
		squares += residual * residual
	}
	estimate.StdErr = math.Sqrt(squares*n/(n-1)) / all.amount
	return estimate
}

// Contrast returns how many times as often, for their degrees, hidden pairs meet inside a community as
// across, at the best w of Gain. It is 1 if the communities do not help.
func Contrast(folds ...[]Ratio) float64 {
	// An edge inside has the ratio 1/f. Taking the mean of f over them weighs communities by their edges.
	var inside, shares float64
	for _, ratios := range folds {
		for _, r := range ratios {
			if r.value > 1 {
				inside, shares = inside+float64(r.amount), shares+float64(r.amount)/float64(r.value)
			}
		}
	}
	if inside == 0 {
		return 1
	}
	// With no edge across, w has no lower bound but this: less than one of the hidden edges.
	edges := 0
	for _, ratios := range folds {
		edges += len(ratios)
	}
	w := max(bestW(folds), 1/float64(2*edges))
	return 1 + (1-w)/w*inside/shares
}
