package persist

import (
	"context"

	"github.com/theseus-bench/theseus/algorithms/internal/kernel"
	"github.com/theseus-bench/theseus/core/work"
)

const (
	// An epoch gets one run of Louvain, and another for every stepsPerRun of its steps.
	stepsPerRun = 3
	// The first epoch has no partition to start from, and gets extraFirstRuns more.
	extraFirstRuns = 2
)

// resolutionFactors multiply the estimated resolution in successive runs of Louvain, so that finer
// and coarser communities are proposed too.
var resolutionFactors = [...]float64{1, 1.5, 0.7}

// A searcher improves the fit of one epoch after another.
type searcher struct {
	solver     kernel.Solver
	best       fit     // its epoch is nil until there is a first partition
	proposal   fit     // another partition of the same epoch, from which best may adopt
	resolution float64 // for Louvain, as estimated from the latest best fit

	// Workspaces.
	start           []int32 // by row: the partition carried over from a neighbouring epoch
	firstRow        []int32 // by community of that epoch: its first row in this one, plus one
	queue, visiting []int32
	queued          []bool // by row
	members         kernel.Members
	remainders      []block // see adoptCommunity
}

// partition gives every epoch its communities. Each starts from those of the epoch before, and
// adopts what is better in fresh runs of Louvain. A backward pass then brings what was learnt late
// to earlier epochs. An unrelated neighbour is no good start, and is not used.
func partition(ctx context.Context, epochs []*epoch, seed uint64) error {
	s := &searcher{resolution: 1}
	last := len(epochs) - 1
	visits := len(epochs) + last
	for k, e := range epochs {
		s.solver.Seed(work.Seed(seed, uint64(k)))
		runs := 1 + min(e.steps, maxEpochSteps)/stepsPerRun
		if k == 0 {
			runs += extraFirstRuns
		}
		s.best.epoch = nil
		if k > 0 && e.novelty < unrelatedDistance {
			s.best.set(e, s.carryForward(epochs[k-1], e))
			s.localSearch(ctx, &s.best)
			if e.steps == 1 && k%2 == 1 && k < last {
				runs = 0 // This saves time: the backward pass brings what the next epoch finds.
			}
		}
		if err := s.tryProposals(ctx, e, runs); err != nil {
			return err
		}
		s.best.save()
		if err := progress(ctx, "search", k+1, visits); err != nil {
			return err
		}
	}
	for k := last - 1; k >= 0; k-- {
		e, next := epochs[k], epochs[k+1]
		if next.novelty < unrelatedDistance {
			s.best.set(e, s.carryBackward(next, e))
			s.localSearch(ctx, &s.best)
			s.proposal.set(e, e.community)
			s.adopt(ctx, &s.best, &s.proposal)
			s.best.save()
		}
		if err := progress(ctx, "search", visits-k, visits); err != nil {
			return err
		}
	}
	return nil
}

// tryProposals lets the best fit adopt from some runs of Louvain, and then from the cohorts.
func (s *searcher) tryProposals(ctx context.Context, e *epoch, runs int) error {
	for run := range runs {
		e.SetResolution(s.resolution * resolutionFactors[run%len(resolutionFactors)])
		fresh, err := s.solver.Louvain(ctx, &e.Network, nil)
		if err != nil {
			return err
		}
		s.proposal.set(e, fresh)
		s.localSearch(ctx, &s.proposal)
		if s.best.epoch == nil {
			s.best, s.proposal = s.proposal, s.best
		} else {
			s.adopt(ctx, &s.best, &s.proposal)
		}
		s.resolution = s.best.resolution()
	}
	if e.cohort != nil {
		s.proposal.set(e, e.cohort)
		s.adopt(ctx, &s.best, &s.proposal)
	}
	return nil
}

// carryForward returns the communities of the previous epoch as a partition of e.
// Each is numbered by its first row in e, and new nodes are alone.
func (s *searcher) carryForward(previous, e *epoch) []int32 {
	s.start = kernel.Resized(s.start, len(e.nodes))
	s.firstRow = kernel.Zeroed(s.firstRow, previous.count)
	for row, previousRow := range e.previousRow {
		if previousRow == absent {
			s.start[row] = int32(row)
			continue
		}
		c := previous.community[previousRow]
		if s.firstRow[c] == 0 {
			s.firstRow[c] = int32(row) + 1
		}
		s.start[row] = s.firstRow[c] - 1
	}
	return s.start
}

// carryBackward returns the communities of the next epoch as a partition of e. Nodes that are about
// to leave keep their communities in e, and the carried ones are numbered above those.
func (s *searcher) carryBackward(next, e *epoch) []int32 {
	s.start = append(s.start[:0], e.community...)
	s.firstRow = kernel.Zeroed(s.firstRow, next.count)
	for nextRow, row := range next.previousRow {
		if row == absent {
			continue
		}
		c := next.community[nextRow]
		if s.firstRow[c] == 0 {
			s.firstRow[c] = row + 1
		}
		s.start[row] = int32(e.count) + s.firstRow[c] - 1
	}
	return s.start
}
