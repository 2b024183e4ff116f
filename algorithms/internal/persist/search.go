package persist

import (
	"context"

	"github.com/theseus-bench/theseus/algorithms/internal/kernel"
	"github.com/theseus-bench/theseus/core/work"
)

// unrelated is the novelty from which a neighbour's communities are no good start.
const unrelated = 0.5

// A searcher improves the fit of one epoch after another.
type searcher struct {
	solver      kernel.Solver
	best, rival fit
	resolution  float64
	start       []int32
	queue, next []int32
	queued      []bool
	members     kernel.Members
	taken       []block // by community: what a candidate would take from it
}

// partition gives every epoch its communities. Each starts from its neighbour's,
// and takes over what is better in fresh runs of Louvain. The backward pass brings
// what was learnt late to the epochs before.
func partition(ctx context.Context, epochs []*epoch, seed uint64) error {
	s := &searcher{resolution: 1}
	for k, e := range epochs {
		s.solver.Seed(work.Seed(seed, uint64(k)))
		tries := 1 + min(e.steps, longestEpoch)/3
		if k == 0 {
			tries += 2
		}
		s.best.e = nil
		if k > 0 && e.novelty < unrelated {
			s.best.set(e, s.forward(epochs[k-1], e))
			s.polish(ctx, &s.best)
			if e.steps == 1 && k%2 == 1 && k < len(epochs)-1 {
				tries = 0 // the backward pass brings what the next epoch finds
			}
		}
		if err := s.explore(ctx, e, tries); err != nil {
			return err
		}
		s.best.save()
		if err := progress(ctx, "search", k+1, 2*len(epochs)-1); err != nil {
			return err
		}
	}
	for k := len(epochs) - 2; k >= 0; k-- {
		e := epochs[k]
		if epochs[k+1].novelty < unrelated {
			s.best.set(e, s.backward(e, epochs[k+1]))
			s.polish(ctx, &s.best)
			s.rival.set(e, e.community)
			s.adopt(ctx, &s.best, &s.rival)
			s.best.save()
		}
		if err := progress(ctx, "search", 2*len(epochs)-1-k, 2*len(epochs)-1); err != nil {
			return err
		}
	}
	return nil
}

func (s *searcher) explore(ctx context.Context, e *epoch, tries int) error {
	for try := range tries {
		e.SetResolution(s.resolution * [...]float64{1, 1.5, 0.7}[try%3])
		fresh, err := s.solver.Louvain(ctx, &e.Network, nil)
		if err != nil {
			return err
		}
		s.rival.set(e, fresh)
		s.polish(ctx, &s.rival)
		if s.best.e == nil {
			s.best, s.rival = s.rival, s.best
		} else {
			s.adopt(ctx, &s.best, &s.rival)
		}
		s.resolution = s.best.resolution()
	}
	if e.cohort != nil {
		s.rival.set(e, e.cohort)
		s.adopt(ctx, &s.best, &s.rival)
	}
	return nil
}

// forward carries the communities of an epoch to the next. New nodes are alone.
func (s *searcher) forward(from, to *epoch) []int32 {
	s.start = kernel.Resized(s.start, len(to.nodes))
	name := kernel.Zeroed(s.next, from.count) // a community goes by its first row, plus one
	for row, old := range to.before {
		if s.start[row] = int32(row); old != absent {
			c := from.community[old]
			if name[c] == 0 {
				name[c] = int32(row) + 1
			}
			s.start[row] = name[c] - 1
		}
	}
	s.next = name
	return s.start
}

// backward carries the communities of an epoch to the one before. Nodes that are
// about to leave stay with each other.
func (s *searcher) backward(to, from *epoch) []int32 {
	s.start = append(s.start[:0], to.community...)
	name := kernel.Zeroed(s.next, from.count)
	for row, old := range from.before {
		if c := from.community[row]; old != absent {
			if name[c] == 0 {
				name[c] = old + 1
			}
			s.start[old] = int32(to.count) + name[c] - 1
		}
	}
	s.next = name
	return s.start
}
