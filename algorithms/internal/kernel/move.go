package kernel

import "context"

// tolerance is the gain, as a share of a node's degree, that a move must exceed.
// It is far above rounding error, so tied weights cannot make a node oscillate.
const tolerance = 1e-10

// pollEvery is how many nodes are visited between looks at the context.
const pollEvery = 1 << 12

// moveNodes moves nodes to their best communities until no node wants to move.
// All are visited in random order; a move queues again the neighbours that it
// leaves outside. Communities are numbered below n.Len().
func (s *Solver) moveNodes(ctx context.Context, n *Network, community []int32) (moved bool, err error) {
	nodes := n.Len()
	s.prepare(n, community)
	s.queue = s.shuffled(s.queue, nodes)
	s.queued = Resized(s.queued, nodes)
	for v := range s.queued {
		s.queued[v] = 1
	}
	for len(s.queue) > 0 {
		next, waiting := Resized(s.next, nodes+1), 0
		for i, v := range s.queue {
			if i%pollEvery == pollEvery-1 && ctx.Err() != nil {
				return false, ctx.Err()
			}
			s.queued[v] = 0
			if s.moveNode(n, community, v) {
				moved = true
				waiting = s.wake(n, community, v, next, waiting)
			}
		}
		s.queue, s.next = next[:waiting], s.queue
	}
	return moved, ctx.Err()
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

// wake appends to next the idle neighbours of v that are in other communities.
func (s *Solver) wake(n *Network, community []int32, v int32, next []int32, waiting int) int {
	own, queued := community[v], s.queued
	for _, u := range n.Neighbors[n.Offsets[v]:n.Offsets[v+1]] {
		var outside uint8
		if community[u] != own {
			outside = 1
		}
		next[waiting] = u
		waiting += int(outside &^ queued[u])
		queued[u] |= outside
	}
	return waiting
}

// alone stands for a community that is still empty.
const alone = -1

// moveNode puts v in the community that gains most, and reports if that is a change.
func (s *Solver) moveNode(n *Network, community []int32, v int32) bool {
	own, degree := community[v], n.Degree[v]
	count := s.tally.add(n, community, v, 0)
	if len(n.Prices) > 0 {
		count = s.chargeLayers(n, v, own, count)
	}
	s.total[own] -= degree
	cost := n.Penalty * degree
	stay, score := own, s.tally.weight[own]-cost*s.total[own]+tolerance*degree
	if score <= 0 {
		if score < 0 && s.size[own] > 1 {
			stay = alone
		}
		score = tolerance * degree
	}
	best := s.tally.best(count, s.total, cost, stay, score)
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
		if c := s.empty[last]; s.size[c] == 0 {
			to = c
		}
		s.empty = s.empty[:last]
	}
	s.size[to]++
	if s.size[from]--; s.size[from] == 0 {
		s.total[from] = 0
		s.empty = append(s.empty, from)
	}
	return to
}

// chargeLayers takes v out of the layers and folds their terms into the tally.
// A layer that attracts proposes its leading community, though no edge leads there.
func (s *Solver) chargeLayers(n *Network, v, own int32, count int) int {
	masses, t := n.massesOf(v), &s.tally
	propose := func(c int32) {
		if t.weight[c] == 0 {
			t.weight[c], t.touched[count] = SmallestWeight, c
			count++
		}
	}
	propose(own)
	for _, m := range masses {
		if n.Prices[m.Layer] < 0 {
			propose(s.layers.layers[m.Layer].leader)
		}
	}
	s.layers.remove(masses, own)
	s.layers.charge(n.Prices, masses, t.weight, t.touched[:count])
	return count
}
