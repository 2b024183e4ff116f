package kernel

import (
	"context"
	"runtime"
	"sync/atomic"

	"github.com/theseus-bench/theseus/core/work"
)

// A large network is shared among cores in ways whose result does not depend on
// how many there are, so that one core computes the very same partition.

const (
	// batchSize is the number of nodes whose moves are proposed together.
	batchSize = 1 << 12
	// speculativeNetwork is the number of nodes from which few of a batch are neighbours.
	speculativeNetwork = 16 * batchSize
	// maxParts bounds the workspaces, each of which is as long as the network.
	maxParts = 8
	// sharedAdjacency is the length of Neighbors above which it pays to share a scan among cores.
	sharedAdjacency = 4 * largeNetwork
	// maxSpins is how often the leader looks for a helper's last piece before it takes the helper
	// to have lost its core, and yields.
	maxSpins = 1 << 16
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
	if len(n.Neighbors) <= sharedAdjacency {
		s.parts[0].reserve(n.Len())
		do(&s.parts[0], 0, count)
		return s.parts[:1], nil
	}
	parts := s.parts[:min(work.Jobs(ctx), maxParts)]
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

// A crew shares out the nodes of one batch after another. Its helpers stay awake
// in between: waking a core takes longer than a batch does.
type crew struct {
	batch               []int32
	untaken, unfinished atomic.Int32 // counts of pieces
	dismissed           atomic.Bool
}

// pieceSize is the number of nodes of a batch that a core takes at a time.
const pieceSize = 128

// withCrew runs lead, while the cores that are free help with its calls of propose.
func (s *Solver) withCrew(ctx context.Context, n *Network, community []int32, lead func() error) error {
	c := &s.crew
	c.dismissed.Store(false)
	return work.Each(ctx, min(work.Jobs(ctx), runtime.GOMAXPROCS(0), maxParts), func(i int) error {
		if i == 0 {
			defer c.dismissed.Store(true)
			s.parts[0].reserve(n.Len())
			return lead()
		}
		for !c.dismissed.Load() && ctx.Err() == nil {
			s.parts[i].reserve(n.Len())
			s.takePieces(&s.parts[i], n, community)
			runtime.Gosched()
		}
		return nil
	})
}

// propose finds the best move of each node of a batch, changing no community.
func (s *Solver) propose(n *Network, community, batch []int32) {
	c, pieces := &s.crew, int32((len(batch)+pieceSize-1)/pieceSize)
	c.batch, s.proposals = batch, Resized(s.proposals, len(batch))
	c.unfinished.Store(pieces)
	c.untaken.Store(pieces)
	s.takePieces(&s.parts[0], n, community)
	for spins := 0; c.unfinished.Load() > 0; spins++ {
		if spins > maxSpins {
			runtime.Gosched()
		}
	}
}

// takePieces makes the proposals of one piece after another, until none is left to take.
func (s *Solver) takePieces(p *part, n *Network, community []int32) {
	c := &s.crew
	for left := c.untaken.Load(); left > 0; left = c.untaken.Load() {
		if c.untaken.CompareAndSwap(left, left-1) {
			s.proposeRange(p, n, community, c.batch, int(left-1)*pieceSize, min(int(left)*pieceSize, len(c.batch)))
			c.unfinished.Add(-1)
		}
	}
}

func (s *Solver) proposeRange(p *part, n *Network, community, batch []int32, from, to int) {
	for i := from; i < to; i++ {
		v := batch[i]
		s.state[v] &^= stale
		own, degree := community[v], n.Degree[v]
		count := p.add(n, community, v, 0)
		cost := n.Penalty * degree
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
	// The weights to both communities still hold, but their totals may have changed.
	gain := p.linkGained - n.Penalty*degree*(s.total[p.to]-s.total[own]+degree)
	if gain <= tolerance*degree {
		return s.moveNode(n, community, v)
	}
	s.total[own] -= degree
	s.total[p.to] += degree
	community[v] = s.transfer(own, p.to)
	return true
}
