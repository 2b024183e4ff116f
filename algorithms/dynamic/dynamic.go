// Package dynamic finds communities with persistent labels in a dynamic graph.
// Each file holds one detector. All take weighted graphs, give every present
// node a label unless their static method leaves some out, and return the same
// result for the same seed on any number of cores.
package dynamic

import (
	"fmt"
	"math"

	"github.com/theseus-bench/theseus/core/work"
)

// Options holds what the detectors share. Start from Defaults.
type Options struct {
	// Resolution is γ in modularity: higher values give smaller communities.
	Resolution float64
	// Threshold is the Jaccard similarity that a match must exceed.
	Threshold float64
	Seed      uint64
	// Reseed gives each step a random stream of its own. Otherwise all start from
	// Seed, as in tnetwork, and equal steps cannot differ by chance alone.
	Reseed bool
}

func (o Options) seedOf(step int) uint64 {
	if o.Reseed {
		return work.Seed(o.Seed, uint64(step))
	}
	return o.Seed
}

// Defaults returns the papers' settings.
func Defaults() Options { return Options{Resolution: 1, Threshold: 0.3} }

func (o Options) check() error {
	if !(o.Resolution > 0 && o.Resolution <= math.MaxFloat64) {
		return fmt.Errorf("resolution is %v, want a positive number", o.Resolution)
	}
	return checkShare("threshold", o.Threshold)
}

func checkShare(name string, value float64) error {
	if !(value >= 0 && value <= 1) {
		return fmt.Errorf("%s is %v, want a number from 0 to 1", name, value)
	}
	return nil
}
