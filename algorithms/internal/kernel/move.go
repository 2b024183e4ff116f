package kernel

import (
	"cmp"
	"context"
	"slices"
)

// tolerance is the gain, as a share of a node's degree, that a move must exceed.
// It is far above rounding error, so tied weights cannot make a node oscillate.
const tolerance = 1e-10

// A network outgrows the cache if it has more than largeNetwork nodes, or more than
// largeAdjacency entries in Neighbors.
const (
	largeNetwork   = 1 << 14
	largeAdjacency = 32 * largeNetwork
)

// moveNodes moves nodes to their best communities, which are numbered below
// n.Len(). A round visits, in random order, all nodes that may want to move, and
// then again the neighbours that each move leaves outside. That misses the nodes
// that a change of totals alone would move, so a small network gets further rounds
// until one moves nothing; in a large one a move barely changes the totals.
func (s *Solver) moveNodes(ctx context.Context, n *Network, community []int32) (moved bool, err error) {
	s.prepare(n, community)
	if s.OneRound || n.Len() > largeNetwork || len(n.Neighbors) > largeAdjacency {
		return s.round(ctx, n, community)
	}
	for {
		movedNow, err := s.round(ctx, n, community)
		moved = moved || movedNow
		if !movedNow || err != nil {
			return moved, cmp.Or(err, ctx.Err())
		}
	}
}

// The flags of a node's state.
const (
	queued = 1 << iota
	stale  // a neighbour has moved since its proposal
)

// round queues the nodes that may want to move, and drains the queue in the way that suits the network.
func (s *Solver) round(ctx context.Context, n *Network, community []int32) (moved bool, err error) {
	if err := s.queueUnsettled(ctx, n, community); err != nil {
		return false, err
	}
	if n.InTimeOrder && len(s.queue) > window {
		return s.drainByWindow(ctx, n, community)
	}
	s.shuffle(s.queue)
	if n.Len() < speculativeNetwork || len(n.Prices) > 0 {
		return s.drain(ctx, n, community, false)
	}
	return s.drainWithCrew(ctx, n, community)
}

func (s *Solver) drainWithCrew(ctx context.Context, n *Network, community []int32) (moved bool, err error) {
	err = s.withCrew(ctx, n, community, func() (err error) {
		moved, err = s.drain(ctx, n, community, true)
		return err
	})
	return moved, err
}

// Proposals save time only in a batch of more than minProposedBatch nodes, and only if few go stale.
// After a batch with more than one stale in staleOneIn, the next pausedBatches go without.
const (
	minProposedBatch = batchSize / 4
	staleOneIn       = 3
	pausedBatches    = 16
)

// drain visits the queue until it stays empty. With a crew, the moves of a batch are first
// proposed in parallel, and then checked and made one by one.
func (s *Solver) drain(ctx context.Context, n *Network, community []int32, hasCrew bool) (moved bool, err error) {
	for len(s.queue) > 0 {
		next, waiting := Resized(s.next, n.Len()+1), 0
		pause := 0 // the batches that are still to go without proposals
		for batch := range slices.Chunk(s.queue, batchSize) {
			if err := ctx.Err(); err != nil {
				return false, err
			}
			speculate := hasCrew && len(batch) > minProposedBatch && pause == 0
			if speculate {
				s.propose(n, community, batch)
			}
			wasted := 0
			for i, v := range batch {
				s.state[v] &^= queued
				wasted += int(s.state[v] / stale) // 1 if it is stale
				var movedNow bool
				if speculate {
					movedNow = s.accept(n, community, v, s.proposals[i])
				} else {
					movedNow = s.moveNode(n, community, v)
				}
				if movedNow {
					moved = true
					waiting = s.wake(n, community, v, next, waiting)
				}
			}
			pause = max(pause-1, 0)
			if speculate && wasted > len(batch)/staleOneIn {
				pause = pausedBatches
			}
		}
		s.queue, s.next = next[:waiting], s.queue
	}
	return moved, nil
}

// queueUnsettled queues all nodes but those that surely stay, in ascending order.
func (s *Solver) queueUnsettled(ctx context.Context, n *Network, community []int32) error {
	s.state, s.queue = Zeroed(s.state, n.Len()), s.queue[:0]
	movable := n.Len() - n.Pinned
	for v := movable; v < n.Len(); v++ {
		s.state[v] = queued // so that no neighbour's move queues it
	}
	mayAttract := len(n.Prices) > 0 && !s.layersOnlyRepel(n)
	parts, err := s.inParts(ctx, n, movable, func(p *part, from, to int) {
		p.nodes = p.nodes[:0]
		for v := int32(from); v < int32(to); v++ {
			if s.size[community[v]] == 1 || mayAttract || !s.settled(n, community, v) {
				p.nodes = append(p.nodes, v)
				s.state[v] = queued
			}
		}
	})
	for i := range parts {
		s.queue = append(s.queue, parts[i].nodes...)
	}
	return err
}

// settled reports that v gains more from its community than it could from any
// other, even one that had all its other edges. This costs far less than a tally.
// It holds only if no layer attracts.
func (s *Solver) settled(n *Network, community []int32, v int32) bool {
	own, from, to := community[v], n.Offsets[v], n.Offsets[v+1]
	var all, outside float64
	if n.Weights == nil {
		count := 0
		for _, u := range n.Neighbors[from:to] {
			count += differ(community[u], own)
		}
		all, outside = float64(to-from), float64(count)
	} else {
		weights := n.Weights[from:to]
		for i, u := range n.Neighbors[from:to] {
			all += weights[i]
			outside += weights[i] * float64(differ(community[u], own))
		}
	}
	gain := all - outside - n.Penalty*n.Degree[v]*(s.total[own]-n.Degree[v])
	if len(n.Prices) > 0 && gain >= outside {
		gain -= s.layers.costOfStaying(n.Prices, n.massesOf(v), own)
	}
	return gain >= outside
}

// prepare computes the totals of a partition.
func (s *Solver) prepare(n *Network, community []int32) {
	nodes := n.Len()
	s.tally.reserve(nodes)
	s.total, s.size, s.empty = Zeroed(s.total, nodes), Zeroed(s.size, nodes), s.empty[:0]
	for v, c := range community {
		s.total[c] += n.Degree[v]
		s.size[c]++
	}
	for c, size := range s.size {
		if size == 0 {
			s.empty = append(s.empty, int32(c))
		}
	}
	if len(n.Prices) > 0 {
		s.layers.reset(n, community)
	}
}

// wake adds to next[:waiting] the neighbours of v that are in other communities and not yet queued,
// and returns the new length. It marks all neighbours stale. To spare a branch, every neighbour is
// written, and kept only if it counts; this relies on queued being 1.
func (s *Solver) wake(n *Network, community []int32, v int32, next []int32, waiting int) int {
	own, state := community[v], s.state
	for _, u := range n.Neighbors[n.Offsets[v]:n.Offsets[v+1]] {
		outside := uint8(differ(community[u], own))
		next[waiting] = u
		waiting += int(outside &^ state[u])
		state[u] |= outside | stale
	}
	return waiting
}

// alone stands for a community that is still empty.
const alone = -1

// moveNode puts v in the community that gains most, and reports if that is a change.
func (s *Solver) moveNode(n *Network, community []int32, v int32) bool {
	if s.layersOnlyRepel(n) {
		return s.moveAmongRepelling(n, community, v)
	}
	own, degree := community[v], n.Degree[v]
	count := s.tally.add(n, community, v, 0)
	if len(n.Prices) > 0 {
		count = s.chargeLayers(n, v, own, count)
	}
	s.total[own] -= degree
	cost := n.Penalty * degree
	// Joining c gains weight[c] − cost·total[c], and being alone gains 0. A move must beat the
	// better of staying and being alone.
	stay, score := own, s.tally.weight[own]-cost*s.total[own]+tolerance*degree
	if score <= 0 {
		if score < 0 && s.size[own] > 1 {
			stay = alone
		}
		score = tolerance * degree
	}
	best, _ := s.tally.best(count, s.total, cost, stay, score)
	if best != own {
		best = s.transfer(own, best)
		community[v] = best
	}
	s.total[best] += degree
	if len(n.Prices) > 0 {
		s.layers.add(n.massesOf(v), best)
	}
	return best != own
}

// transfer counts a node out of one community and into another, which it returns.
func (s *Solver) transfer(from, to int32) int32 {
	for to == alone {
		last := len(s.empty) - 1
		c := s.empty[last]
		if s.size[c] == 0 {
			to = c
		}
		s.empty = s.empty[:last]
	}
	s.size[to]++
	s.size[from]--
	if s.size[from] == 0 {
		s.total[from] = 0 // This drops the rounding errors.
		s.empty = append(s.empty, from)
	}
	return to
}

// exhaustiveNetwork is the number of nodes up to which a node of a signed network
// tries every community. Its best one may hold none of its neighbours.
const exhaustiveNetwork = 128

// chargeLayers takes v out of the layers and folds their terms into the tally.
// A layer that attracts adds its leading community to the tally, though no edge leads there.
func (s *Solver) chargeLayers(n *Network, v, own int32, count int) int {
	masses, t := n.massesOf(v), &s.tally
	consider := func(c int32) {
		if t.weight[c] == 0 {
			t.weight[c], t.touched[count] = SmallestWeight, c
			count++
		}
	}
	consider(own)
	if n.Signed && n.Len() <= exhaustiveNetwork {
		for c, size := range s.size {
			if size > 0 {
				consider(int32(c))
			}
		}
	}
	for _, m := range masses {
		if n.Prices[m.Layer] < 0 {
			consider(s.layers.layers[m.Layer].leader)
		}
	}
	s.layers.remove(masses, own)
	s.layers.charge(n.Prices, masses, t.weight, t.touched[:count])
	return count
}
