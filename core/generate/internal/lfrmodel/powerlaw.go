package lfrmodel

import (
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/theseus-bench/theseus/core/internal/portable"
)

// A powerLaw is a distribution on the integers from low up.
type powerLaw struct {
	low        int
	cumulative []float64 // at i, the total weight of low to low+i
}

// newPowerLaw gives each k from low to high the weight k^-exponent. That of low is multiplied by lowShare.
func newPowerLaw(low, high int, exponent, lowShare float64) powerLaw {
	law := powerLaw{low, make([]float64, high-low+1)}
	law.cumulative[0] = float64(lowShare * portable.Pow(float64(low), -exponent))
	for i := 1; i < len(law.cumulative); i++ {
		law.cumulative[i] = law.cumulative[i-1] + portable.Pow(float64(low+i), -exponent)
	}
	return law
}

func (p powerLaw) draw(random *rand.Rand) int {
	last := len(p.cumulative) - 1
	i, _ := slices.BinarySearch(p.cumulative[:last], random.Float64()*p.cumulative[last])
	return p.low + i
}

// degreeLaw returns the power law up to high that has exactly the given mean:
// its lowest degree gets just the weight that this takes.
func degreeLaw(mean float64, high int, exponent float64) (powerLaw, error) {
	if mean == float64(high) {
		return newPowerLaw(high, high, exponent, 1), nil
	}
	// Degrees are added from the top down, until the mean of those added falls to the wanted one.
	var mass, moment float64 // the sums of weight and of k·weight, over the degrees above low
	for low := high; low >= 1; low-- {
		k := float64(low)
		weight := portable.Pow(k, -exponent)
		if k < mean && moment+float64(k*weight) <= mean*(mass+weight) {
			// This solves (moment + lowShare·k·weight) / (mass + lowShare·weight) = mean.
			lowShare := (moment - float64(mean*mass)) / ((mean - k) * weight)
			return newPowerLaw(low, high, exponent, lowShare), nil
		}
		mass += weight
		moment += float64(k * weight)
	}
	return powerLaw{}, fmt.Errorf("avg_degree is %v, but degrees from 1 to %d with tau1=%v average %.3g; "+
		"raise avg_degree or tau1, or lower max_degree",
		mean, high, exponent, moment/mass)
}

// drawSizes returns community sizes, all in range, that add up to the
// memberships. checkFeasible has made sure that some do.
func (o Options) drawSizes(random *rand.Rand, law powerLaw) []int {
	var sizes []int
	left := o.memberships()
	for left >= o.MinSize {
		size := min(law.draw(random), left)
		sizes = append(sizes, size)
		left -= size
	}
	// The memberships left are too few for a community, so random communities grow by one each.
	change, bound := 1, o.largest()
	if len(sizes)*o.largest() < o.memberships() {
		// They cannot grow so much. Add a community of the least size, and shrink them by what it lacks.
		sizes = append(sizes, o.MinSize)
		left = o.MinSize - left
		change, bound = -1, o.MinSize
	}
	open := random.Perm(len(sizes)) // the communities not yet found to be at the bound
	for left > 0 {
		i := random.IntN(len(open))
		if sizes[open[i]] == bound {
			open[i] = open[len(open)-1]
			open = open[:len(open)-1]
		} else {
			sizes[open[i]] += change
			left--
		}
	}
	return sizes
}
