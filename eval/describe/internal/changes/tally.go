package changes

import (
	"cmp"
	"math"
	"slices"
)

// A tally holds, for each step, how many nodes could be seen to do something on the way
// to it, and how many did. It tells the unusual steps from the usual churn.
type tally struct {
	// Until finish is called, these hold differences from the step before.
	observed, counted []int
	// usual is the share of the nodes counted at an ordinary step, and spread its
	// standard deviation.
	usual, spread float64
}

func newTally(steps int) *tally {
	return &tally{observed: make([]int, steps), counted: make([]int, steps)}
}

func (y *tally) observe(first, last int) { addToRange(y.observed, first, last) }
func (y *tally) count(first, last int)   { addToRange(y.counted, first, last) }

// addToRange leaves out step 0, to which nothing leads.
func addToRange(differences []int, first, last int) {
	first = max(first, 1)
	if first > last || first >= len(differences) {
		return
	}
	differences[first]++
	if last+1 < len(differences) {
		differences[last+1]--
	}
}

// finish adds up the counts, and estimates the usual churn.
func (y *tally) finish() {
	// With fewer than minShares steps to compare, none can be called usual.
	const minShares = 3
	// deviationsPerMAD turns a median absolute deviation into a normal standard deviation.
	const deviationsPerMAD = 1.4826
	var shares []float64
	for t := 1; t < len(y.counted); t++ {
		y.observed[t] += y.observed[t-1]
		y.counted[t] += y.counted[t-1]
		if y.observed[t] > 0 {
			shares = append(shares, float64(y.counted[t])/float64(y.observed[t]))
		}
	}
	if len(shares) < minShares {
		return
	}
	slices.Sort(shares)
	median := shares[(len(shares)-1)/2]
	// Events lie above the median, so the spread is measured below it.
	y.spread = deviationsPerMAD * (median - shares[(len(shares)-1)/4])
	// The median of rare moves is 0. A mean with the events clipped off is not.
	var counted, observed float64
	for t, nodes := range y.observed {
		counted += min(float64(y.counted[t]), (median+2*y.spread)*float64(nodes)+1)
		observed += float64(nodes)
	}
	y.usual = counted / observed
}

// excess returns the share of the nodes at step t by which a count exceeds the usual.
func (y *tally) excess(count, t int) float64 {
	return float64(count)/float64(max(y.observed[t], 1)) - y.usual
}

// unusual reports whether ordinary churn is unlikely to reach a count at any step. It
// must be so both for independent nodes (by Chernoff's bound on a Poisson count) and
// for the spread that the steps really have.
func (y *tally) unusual(count, t int) bool {
	const falseAlarmRate = 0.05
	excess := y.excess(count, t)
	if count < 2 || excess <= 0 {
		return false
	}
	// The chance of the count is at most exp(-surprise), and each step has an equal part of the
	// false alarms. A normal deviate is as surprising at √(2·needed) standard deviations.
	needed := math.Log(float64(len(y.counted)) / falseAlarmRate)
	seen, expected := float64(count), y.usual*float64(y.observed[t])
	surprise := seen*math.Log(seen/expected) - seen + expected
	return surprise > needed && excess > math.Sqrt(2*needed)*y.spread
}

// peaks returns the unusual steps, highest first. Each suppresses those within the
// radius, and the slopes that fall away from it.
func (y *tally) peaks(radius int) []int {
	var steps, peaks []int
	for t, count := range y.counted {
		if y.unusual(count, t) {
			steps = append(steps, t)
		}
	}
	slices.SortStableFunc(steps, func(a, b int) int { return cmp.Compare(y.counted[b], y.counted[a]) })
	suppressed := make([]bool, len(y.counted))
	for _, peak := range steps {
		if suppressed[peak] {
			continue
		}
		peaks = append(peaks, peak)
		for _, direction := range []int{-1, 1} {
			lowest := y.counted[peak]
			for t := peak + direction; t > 0 && t < len(y.counted) && !suppressed[t]; t += direction {
				// A slope ends where the count is usual again, or has doubled from its lowest.
				onSlope := y.unusual(y.counted[t], t) && y.counted[t] < 2*lowest
				if (t-peak)*direction > radius && !onSlope {
					break
				}
				suppressed[t], lowest = true, min(lowest, y.counted[t])
			}
		}
		suppressed[peak] = true
	}
	return peaks
}
