package live

import "math"

// A runningSum is a sum of positive terms that come and go. It bounds its own rounding
// error, so that its owner can add the terms up afresh before the error matters.
type runningSum struct {
	value float64
	// magnitude adds up every value that was rounded. The error is at most 2⁻⁵³ of it.
	magnitude float64
}

// maxMagnitude, as a multiple of a sum, keeps its relative error near 10⁻⁹ at worst. A
// sum of steady size reaches it after millions of changes, which pay for the recount.
const maxMagnitude = 1 << 22

// add changes the sum, and reports whether it can still be trusted.
func (s *runningSum) add(change float64) bool {
	s.value += change
	s.magnitude += math.Abs(s.value) + math.Abs(change)
	return s.magnitude <= maxMagnitude*s.value
}
