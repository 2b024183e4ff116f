package dynamic

import (
	"context"

	"github.com/theseus-bench/theseus/algorithms/internal/kernel"
	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/work"
)

// A sequence is the state of a detector that solves each step from the one before.
type sequence struct {
	kernel.Solver
	objective kernel.Objective
	network   kernel.Network
	cursor    *graph.Cursor
	t         int
	// previous is the last step's partition, with labels below its number of nodes.
	previous community.Step
	start    []int32
	number   []int32
}

// fresh marks a node that has no community to start from.
const fresh = -1

// inSequence calls solve for each step in turn, and matches the results. solve
// returns the label of each node present.
func inSequence(
	ctx context.Context, g *graph.Graph, o Options, task string, solve func(*sequence) ([]int32, error),
) (*community.Communities, error) {
	if err := o.check(); err != nil {
		return nil, err
	}
	s, m := &sequence{objective: o.objective(g), cursor: g.Cursor()}, newMatcher(g.Names(), o.Threshold)
	for ; s.t < g.Len(); s.t++ {
		s.Seed(o.seedOf(s.t))
		labels, err := solve(s)
		if err != nil {
			return nil, err
		}
		s.previous.Set(&community.Step{Nodes: s.cursor.Nodes(s.t), Labels: labels})
		m.add(&s.previous)
		if err := work.Progress(ctx, task, s.t+1, g.Len()); err != nil {
			return nil, err
		}
	}
	return communitiesOn(g, m.builder)
}

// load makes the network the step's snapshot, and start each node's previous
// label, or fresh. It returns the factor that scaled the weights.
func (s *sequence) load() (scale float64) {
	snapshot := s.cursor.Snapshot(s.t)
	s.start = kernel.Resized(s.start, snapshot.NumNodes())
	old, at := s.previous.Nodes, 0
	for row, node := range snapshot.Nodes {
		for at < len(old) && old[at] < node {
			at++
		}
		if s.start[row] = fresh; at < len(old) && old[at] == node {
			s.start[row] = s.previous.Labels[at]
		}
	}
	return s.network.LoadFor(snapshot, s.objective)
}

// numberStart renumbers start from 0, gives each fresh node a community of its
// own, and returns the number of communities.
func (s *sequence) numberStart() int {
	s.number = kernel.Zeroed(s.number, len(s.previous.Nodes)+len(s.start))
	count := int32(0)
	for row, label := range s.start {
		if label == fresh {
			s.start[row] = count
			count++
			continue
		}
		if s.number[label] == 0 {
			count++
			s.number[label] = count
		}
		s.start[row] = s.number[label] - 1
	}
	return int(count)
}
