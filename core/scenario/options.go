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
	// UnknownMovers leaves known the nodes that keep their label through an event. It
	// changes the truth, and no edge.
	UnknownMovers bool
}

// sampled reports whether edges are drawn at random, and not ranked by affinity.
func (o Options) sampled() bool { return o != Options{UnknownMovers: o.UnknownMovers} }

// EventOptions say more about one event than its method does. The zero value is the paper.
type EventOptions struct {
	// Duration, if above 0, is the number of steps from the event's start to its result, over
	// which its changes are spread evenly. It counts all the parts of an iterative event or a
	// resurgence. The communities of Initialize and Continue are whole for that long.
	Duration int
	// Arriving, if not nil, names each node that the event brings, in order. The name of a
	// node that has left brings it back, and "" is a new node with a number for its name.
	Arriving []string
	// Leaving, if not nil, names each node that Split, Shrink, Migrate or Theseus takes, in
	// order. "" is a random one of the others.
	Leaving []string
	// RebuiltLabel is the label of the ship that Theseus rebuilds, and RebuildSteps how much
	// of the Duration that takes: by default a fifth, as it does with one edge change a step.
	RebuiltLabel string
	RebuildSteps int
}

// With returns a view of the same scenario, whose events have the given options.
func (s *Scenario) With(o EventOptions) *Scenario { return &Scenario{s.story, o} }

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
