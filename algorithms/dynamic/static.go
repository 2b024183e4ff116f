package dynamic

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/theseus-bench/theseus/algorithms/louvain"
	"github.com/theseus-bench/theseus/algorithms/moses"
	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/work"
)

// A Static method finds the communities of one snapshot, under any small labels
// from 0 up, and may list the memberships in any order. It is called for several
// steps at once. Its result is copied, so it may share the snapshot's memory, but
// the method must not keep the snapshot.
type Static func(ctx context.Context, s *graph.Snapshot, seed uint64) (*community.Step, error)

// Louvain returns louvain.Louvain as a Static method.
func Louvain(resolution float64) Static { return kernelMethod(louvain.Louvain, resolution, false) }

// Leiden returns louvain.Leiden as a Static method.
func Leiden(resolution float64) Static { return kernelMethod(louvain.Leiden, resolution, false) }

// LouvainCPM is Louvain for the constant Potts model.
func LouvainCPM(resolution float64) Static { return kernelMethod(louvain.Louvain, resolution, true) }

// LeidenCPM is Leiden for the constant Potts model.
func LeidenCPM(resolution float64) Static { return kernelMethod(louvain.Leiden, resolution, true) }

// MOSES returns moses.Find as a Static method. Its communities may overlap and
// may leave nodes out.
func MOSES() Static { return moses.Find }

// defaultMOSES is the method of the detectors that overlap unless told otherwise.
func (o Options) defaultMOSES() Static {
	if !o.CPM {
		return MOSES()
	}
	return func(context.Context, *graph.Snapshot, uint64) (*community.Step, error) {
		return nil, errors.New("MOSES cannot maximise the constant Potts model; pass LouvainCPM or LeidenCPM")
	}
}

type optimiser func(context.Context, *graph.Snapshot, louvain.Options) ([]int32, error)

func kernelMethod(method optimiser, resolution float64, cpm bool) Static {
	return func(ctx context.Context, s *graph.Snapshot, seed uint64) (*community.Step, error) {
		labels, err := method(ctx, s, louvain.Options{Resolution: resolution, Seed: seed, CPM: cpm})
		return &community.Step{Nodes: s.Nodes, Labels: labels}, err
	}
}

// eachStep applies a static method (Louvain, if nil) to all steps in parallel,
// and hands the results to consume in order.
func eachStep(
	ctx context.Context, g *graph.Graph, static Static, o Options, task string, consume func(*community.Step),
) error {
	if err := o.check(); err != nil {
		return err
	}
	if static == nil {
		static = kernelMethod(louvain.Louvain, o.Resolution, o.CPM)
	}
	newWorker := func() func(int) (*community.Step, error) {
		cursor := g.Cursor()
		return func(t int) (*community.Step, error) {
			step, err := static(ctx, cursor.Snapshot(t), o.seedOf(t))
			if err != nil {
				return nil, err
			}
			if step, err = checkedCopy(step, cursor.Snapshot(t)); err != nil {
				return nil, fmt.Errorf("step %d: the static method gave %w", t, err)
			}
			return step, nil
		}
	}
	return work.Ordered(ctx, g.Len(), newWorker, func(t int, step *community.Step) error {
		consume(step)
		return work.Progress(ctx, task, t+1, g.Len())
	})
}

// checkedCopy returns a static method's result in order and in memory of its own.
func checkedCopy(step *community.Step, s *graph.Snapshot) (*community.Step, error) {
	if step == nil {
		return nil, errors.New("no result")
	}
	if len(step.Nodes) != len(step.Labels) {
		return nil, fmt.Errorf("%d nodes and %d labels", len(step.Nodes), len(step.Labels))
	}
	// Labels index slices, so a huge one would take gigabytes.
	bound, ordered := max(s.Names.Len(), len(step.Nodes), 1<<24), true
	for i, node := range step.Nodes {
		label := step.Labels[i]
		if label < 0 || int(label) >= bound {
			return nil, fmt.Errorf("label %d, want one from 0 to %d", label, bound-1)
		}
		if i >= len(s.Nodes) || s.Nodes[i] != node {
			if _, present := s.Position(node); !present {
				return nil, fmt.Errorf("node number %d, which the snapshot lacks", node)
			}
		}
		ordered = ordered && (i == 0 || step.Nodes[i-1] < node || step.Nodes[i-1] == node && step.Labels[i-1] < label)
	}
	if !ordered {
		return community.StepOf(step.Groups()), nil
	}
	return &community.Step{Nodes: slices.Clone(step.Nodes), Labels: slices.Clone(step.Labels)}, nil
}
