// Package dynamic finds communities with persistent labels in a dynamic graph.
// Each file holds one detector. All take weighted graphs, give every present
// node a label unless their static method leaves some out, and return the same
// result for the same seed on any number of cores.
package dynamic

import (
	"context"
	"fmt"
	"math"

	"github.com/theseus-bench/theseus/algorithms/louvain"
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

// A Static method finds the communities of one snapshot, under any small labels.
// It is called for several steps at once. Its result may share the snapshot's
// Nodes, but it must not keep the snapshot.
type Static func(ctx context.Context, s *graph.Snapshot, seed uint64) (*community.Step, error)

// Louvain returns louvain.Louvain as a Static method.
func Louvain(resolution float64) Static { return modularityMethod(louvain.Louvain, resolution) }

// Leiden returns louvain.Leiden as a Static method.
func Leiden(resolution float64) Static { return modularityMethod(louvain.Leiden, resolution) }

func modularityMethod(method func(context.Context, *graph.Snapshot, louvain.Options) ([]int32, error), resolution float64) Static {
	return func(ctx context.Context, s *graph.Snapshot, seed uint64) (*community.Step, error) {
		labels, err := method(ctx, s, louvain.Options{Resolution: resolution, Seed: seed})
		return &community.Step{Nodes: s.Nodes, Labels: labels}, err
	}
}

// eachStep applies a static method (Louvain, if nil) to all steps in parallel,
// and hands the results to consume in order.
func eachStep(ctx context.Context, g *graph.Graph, static Static, o Options, task string, consume func(*community.Step)) error {
	if err := o.check(); err != nil {
		return err
	}
	if static == nil {
		static = Louvain(o.Resolution)
	}
	newWorker := func() func(int) (*community.Step, error) {
		cursor := g.Cursor()
		return func(t int) (*community.Step, error) {
			step, err := static(ctx, cursor.Snapshot(t), o.seedOf(t))
			if err != nil {
				return nil, err
			}
			return &community.Step{Nodes: append([]int32(nil), step.Nodes...), Labels: step.Labels}, nil
		}
	}
	return work.Ordered(ctx, g.Len(), newWorker, func(t int, step *community.Step) error {
		consume(step)
		return work.Progress(ctx, task, t+1, g.Len())
	})
}
