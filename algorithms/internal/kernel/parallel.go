package kernel

import (
	"context"
	"sync/atomic"

	"github.com/theseus-bench/theseus/core/work"
)

// A large network is shared among cores in ways whose result does not depend on
// how many there are, so that one core computes the very same partition.

const (
	batchSize = 1 << 12
	// speculativeNetwork is the number of nodes from which few of a batch are neighbours.
	speculativeNetwork = 16 * batchSize
	// mostParts bounds the workspaces, each of which is as long as the network.
	mostParts = 8
)

// A part is the workspace of one core.
type part struct {
	tally
	nodes     []int32
	neighbors []int32
	weights   []float64
	_         [64]byte // keeps the next part off this one's cache line
}

// inParts cuts the range from 0 to count in consecutive parts and works on them
// at once. It returns those used, in order: one, unless the network is large.
func (s *Solver) inParts(ctx context.Context, n *Network, count int, do func(p *part, from, to int)) ([]part, error) {
	if len(n.Neighbors) <= 4*largeNetwork {
		s.parts[0].reserve(n.Len())
		do(&s.parts[0], 0, count)
		return s.parts[:1], nil
	}
	parts := s.parts[:min(work.Jobs(ctx), mostParts)]
	return parts, work.Each(ctx, len(parts), func(i int) error {
		parts[i].reserve(n.Len())
		do(&parts[i], count*i/len(parts), count*(i+1)/len(parts))
		return nil
	})
}

// A proposal is a node's best move as the partition stood before its batch.
type proposal struct {
	to         int32
	linkGained float64 // the weight to its new community, less that to its own
}

// propose finds the best move of each node of a batch, changing no community.
func (s *Solver) propose(ctx context.Context, n *Network, community, batch []int32) error {
	s.proposals = Resized(s.proposals, len(batch))
	// Cores take small pieces in turn, as one that had to be woken starts late.
	const piece = 128
	var taken atomic.Int64
	_, err := s.inParts(ctx, n, 0, func(p *part, _, _ int) {
		for end := int(taken.Add(piece)); end-piece < len(batch); end = int(taken.Add(piece)) {
			s.proposeRange(p, n, community, batch, end-piece, min(end, len(batch)))
		}
	})
	return err
}

func (s *Solver) proposeRange(p *part, n *Network, community, batch []int32, from, to int) {
	for i := from; i < to; i++ {
		v := batch[i]
		s.state[v] &^= stale
		own, degree := community[v], n.Degree[v]
		count, cost := p.add(n, community, v, 0), n.Penalty*degree
		inside := p.weight[own]
		score := inside - cost*(s.total[own]-degree)
		best, link := p.best(count, s.total, cost, own, max(score, 0)+tolerance*degree)
		if best == own && score < 0 {
			best = alone
		}
		s.proposals[i] = proposal{best, link - inside}
	}
}

// accept carries out a proposal if it still gains, and otherwise, or if a
// neighbour has moved since, decides afresh. It reports whether v moved.
func (s *Solver) accept(n *Network, community []int32, v int32, p proposal) bool {
	own, degree := community[v], n.Degree[v]
	if s.state[v]&stale != 0 || p.to == alone {
		return s.moveNode(n, community, v)
	}
	if p.to == own {
		return false
	}
	if p.linkGained-n.Penalty*degree*(s.total[p.to]-s.total[own]+degree) <= tolerance*degree {
		return s.moveNode(n, community, v)
	}
	s.total[own] -= degree
	s.total[p.to] += degree
	community[v] = s.transfer(own, p.to)
	return true
}
