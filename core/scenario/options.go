package scenario

import (
	"fmt"
	"math"
)

// Options extends the paper's model. The zero value is the paper.
type Options struct {
	// Redraw, in [0, 1], is the share of edges drawn afresh at each step, by the
	// same densities. At 1 the steps are independent.
	Redraw float64
	// DegreeExponent, if not 0, must be above 1. Nodes then attract edges in
	// proportion to propensities that follow a power law with this exponent.
	DegreeExponent float64
	// Weights gives edges whole weights, heavier inside communities than between.
	Weights bool
	// Directed draws the two directions of a pair independently, each at the model's density.
	Directed bool
}

func (o Options) check() error {
	if !(o.Redraw >= 0 && o.Redraw <= 1) {
		return fmt.Errorf("redraw is %v, want a number from 0 to 1", o.Redraw)
	}
	if o.DegreeExponent != 0 && !(o.DegreeExponent > 1 && o.DegreeExponent <= math.MaxFloat64) {
		return fmt.Errorf("degree_exponent is %v, want a finite number above 1", o.DegreeExponent)
	}
	return nil
}

// NewOverlapping is like New, but Assign may put a node in several communities.
func NewOverlapping(seed uint64) *Scenario {
	s := New(seed)
	s.overlap = true
	return s
}

// Overlapping reports whether a node may be in several communities.
func (s *Scenario) Overlapping() bool { return s.overlap }
