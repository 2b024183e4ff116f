package dynamic

import (
	"errors"
	"fmt"
	"math"

	"github.com/theseus-bench/theseus/algorithms/internal/kernel"
	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/graph"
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
	// CPM maximises the constant Potts model instead of modularity, as in
	// louvain.Options. A detector that is given a Static method follows that method.
	CPM bool
	// AcrossGaps makes Transversal tie a node to its next appearance, however many
	// steps later. Otherwise an absence of one step breaks the tie.
	AcrossGaps bool
}

func (o Options) objective(g *graph.Graph) kernel.Objective {
	return kernel.Objective{Kind: g.Kind(), Resolution: o.Resolution, CPM: o.CPM}
}

// errNoCPM is the answer to Options.CPM of a detector that has no such objective.
var errNoCPM = errors.New("this detector cannot maximise the constant Potts model")

// requirePlain is the check of a detector whose rules hold only for the modularity of
// a plain graph.
func (o Options) requirePlain(g *graph.Graph) error {
	if o.CPM {
		return errNoCPM
	}
	return g.Kind().Within(graph.Plain)
}

// communitiesOn returns what a builder holds, with the times and attributes of g.
func communitiesOn(g *graph.Graph, builder *community.Builder) (*community.Communities, error) {
	found, err := builder.Communities(nil)
	if err != nil {
		return nil, err
	}
	return found.FoundOn(g), nil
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

func checkOmega(omega float64) error {
	if !(omega >= 0 && omega <= math.MaxFloat64) {
		return fmt.Errorf("omega is %v, want a number, 0 or more", omega)
	}
	return nil
}

// A labelNumbers numbers labels from 0, in order of first appearance. Unlike
// kernel.Numbering it takes labels of any size and sign, one at a time.
type labelNumbers map[int32]int32

func (numbers labelNumbers) of(label int32) int32 {
	number, seen := numbers[label]
	if !seen {
		number = int32(len(numbers))
		numbers[label] = number
	}
	return number
}

// labelAlone returns a label that only this node has. It is negative, and so no community's.
func labelAlone(node int32) int32 { return -1 - node }

func checkShare(name string, value float64) error {
	if !(value >= 0 && value <= 1) {
		return fmt.Errorf("%s is %v, want a number from 0 to 1", name, value)
	}
	return nil
}
