package dynamic

import (
	"context"
	"slices"

	"github.com/theseus-bench/theseus/algorithms/internal/kernel"
	"github.com/theseus-bench/theseus/core/graph"
)

const (
	// manySteps is the number of steps from which it pays to solve them one by one first.
	// With fewer, the search from single copies is quick enough, and ends slightly higher.
	manySteps = 128
	// stepsPerRestart is how often a stepSolver also solves a step from singletons. A partition
	// that is only ever carried forward can stay in a poor optimum for hundreds of steps.
	stepsPerRestart = 8
	// stepsPerLeiden is how often it looks for parts to move, even though no single node moves.
	stepsPerLeiden = 4
	// longStay is the mean number of steps for which nodes must keep their labels for fromSteps
	// to omit its last run of Leiden. That run would then take as long as all the rest, to gain
	// less than a thousandth of the objective.
	longStay = 20
)

// fromSteps joins the communities of single steps through time. It then moves single copies,
// which shifts the moment at which a node changes its label, and then whole stays.
func (s *multisliceSearch) fromSteps(ctx context.Context) ([]int32, error) {
	labels, err := s.solver.MoveGroups(ctx, s.network, nil, s.stepLabels)
	if err != nil {
		return nil, err
	}
	labels, _, err = s.solver.Move(ctx, s.network, labels)
	if err != nil {
		return nil, err
	}
	stays, count := s.stays(labels), 0
	for v, first := range stays {
		if int(first) == v {
			count++
		}
	}
	labels, err = s.solver.MoveGroups(ctx, s.network, labels, stays)
	if err != nil || len(labels) >= longStay*count {
		return labels, err
	}
	return s.solver.Leiden(ctx, s.network, labels)
}

// A stepSolver partitions each step of a plain graph without regard to the ties, starting
// from the partition of the step before.
type stepSolver struct {
	// labels has a label for each copy so far. A step's labels count up from the number of
	// its first copy, so no two steps share one.
	labels []int32

	options       Options
	solver        kernel.Solver
	network       kernel.Network
	numbering     kernel.Numbering
	start         []int32
	lastLabel     []int32 // by node, or -1 before it appears
	previousFirst int32   // the first copy of the step before
}

func newStepSolver(g *graph.Graph, o Options) *stepSolver {
	s := &stepSolver{options: o, lastLabel: slices.Repeat([]int32{-1}, g.Names().Len())}
	s.solver.OneRound = true
	return s
}

// add partitions step t, which must follow the last one added.
func (s *stepSolver) add(ctx context.Context, t int, snapshot *graph.Snapshot) error {
	first := int32(len(s.labels))
	s.start = s.start[:0]
	bound := first - s.previousFirst
	for _, node := range snapshot.Nodes {
		label := s.lastLabel[node] - s.previousFirst
		if label < 0 { // It was absent from the step before, so it starts alone.
			label = bound
			bound++
		}
		s.start = append(s.start, label)
	}
	s.numbering.Renumber(s.start, int(bound))

	s.network.Load(snapshot, s.options.Resolution)
	s.solver.Seed(s.options.seedOf(t))
	found, err := s.solve(ctx, t)
	if err != nil {
		return err
	}
	for row, node := range snapshot.Nodes {
		s.lastLabel[node] = first + found[row]
		s.labels = append(s.labels, s.lastLabel[node])
	}
	s.previousFirst = first
	return nil
}

// solve improves the start on the loaded network, with more effort at some steps.
func (s *stepSolver) solve(ctx context.Context, t int) ([]int32, error) {
	labels, moved, err := s.solver.Move(ctx, &s.network, s.start)
	if err == nil && (moved || t%stepsPerLeiden == 0) {
		labels, err = s.solver.Leiden(ctx, &s.network, labels)
	}
	if err != nil || t%stepsPerRestart != 0 {
		return labels, err
	}
	carried := append(s.start[:0], labels...) // The next run overwrites labels.
	restarted, err := s.solver.Louvain(ctx, &s.network, nil)
	if err != nil || s.network.Quality(restarted) > s.network.Quality(carried) {
		return restarted, err
	}
	return carried, nil
}
