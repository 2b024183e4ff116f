package dynamic

import (
	"context"
	"slices"

	"github.com/theseus-bench/theseus/algorithms/internal/kernel"
	"github.com/theseus-bench/theseus/core/graph"
)

const (
	// manySteps is the number of steps from which it pays to solve them one by one first.
	manySteps = 32
	// stepsPerRestart is how often stepByStep also solves a step from singletons. A partition
	// that is only ever carried forward can stay in a poor optimum for hundreds of steps.
	stepsPerRestart = 8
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

// stepByStep partitions each step of a plain graph without regard to the ties, starting
// from the partition of the step before. It returns a label for each node of the
// multislice network, and no two steps share a label.
func stepByStep(ctx context.Context, g *graph.Graph, o Options) ([]int32, error) {
	var network kernel.Network
	var numbering kernel.Numbering
	var labels, start []int32
	solver, cursor := kernel.Solver{OneRound: true}, g.Cursor()
	lastLabel := slices.Repeat([]int32{-1}, g.Names().Len())
	previousFirst := int32(0) // the first copy, and so the lowest label, of the step before
	for t := range g.Len() {
		snapshot, first := cursor.Snapshot(t), int32(len(labels))
		network.Load(snapshot, o.Resolution)
		start = start[:0]
		bound := first - previousFirst
		for _, node := range snapshot.Nodes {
			label := lastLabel[node] - previousFirst
			if label < 0 { // absent from the step before, so it starts alone
				label = bound
				bound++
			}
			start = append(start, label)
		}
		numbering.Renumber(start, int(bound))

		solver.Seed(o.seedOf(t))
		found, err := solver.Leiden(ctx, &network, start)
		if err == nil && t%stepsPerRestart == 0 {
			start = append(start[:0], found...)
			found, err = betterOfRestart(ctx, &solver, &network, start)
		}
		if err != nil {
			return nil, err
		}
		for row, node := range snapshot.Nodes {
			lastLabel[node] = first + found[row]
			labels = append(labels, lastLabel[node])
		}
		previousFirst = first
	}
	return labels, ctx.Err()
}

// betterOfRestart returns Louvain's partition from singletons if that beats the given one.
func betterOfRestart(ctx context.Context, solver *kernel.Solver, n *kernel.Network, labels []int32) ([]int32, error) {
	restarted, err := solver.Louvain(ctx, n, nil)
	if err != nil || n.Quality(restarted) > n.Quality(labels) {
		return restarted, err
	}
	return labels, nil
}
