package lfrmodel

import "math/rand/v2"

// PowerLawSampler returns a function that draws an integer k from low to high with weight k^-exponent.
func PowerLawSampler(low, high int, exponent float64) func(*rand.Rand) int {
	return newPowerLaw(low, high, exponent, 1).draw
}
