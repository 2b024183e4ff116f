package persist

import (
	"context"

	"github.com/theseus-bench/theseus/algorithms/internal/kernel"
)

// inertia is the gain, in nats, below which communities are left as they are.
const inertia = 1.0

// A rival community is weighed for a node only if it has rivalShare of the node's
// weight to its own, and none is if its own has loyalShare of its degree.
const rivalShare, loyalShare = 0.25, 0.6

// polish moves nodes and merges communities while the score rises. If ctx is
// done it just stops, and leaves the error to the next report of progress.
func (s *searcher) polish(ctx context.Context, f *fit) {
	s.queue, s.queued = s.queue[:0], kernel.Zeroed(s.queued, len(f.community))
	for v := range f.community {
		s.enqueue(int32(v))
	}
	s.settle(ctx, f)
}

func (s *searcher) enqueue(v int32) {
	if !s.queued[v] {
		s.queue, s.queued[v] = append(s.queue, v), true
	}
}

func (s *searcher) settle(ctx context.Context, f *fit) {
	for round := 0; round < 20 && len(s.queue) > 0 && ctx.Err() == nil; round++ {
		s.moveNodes(ctx, f)
		f.estimate()
		s.mergeCommunities(f)
	}
	f.estimate()
}

// moveNodes visits the queue, and then the neighbours that each move leaves outside.
func (s *searcher) moveNodes(ctx context.Context, f *fit) {
	for len(s.queue) > 0 {
		s.queue, s.next = s.next[:0], s.queue
		for i, v := range s.next {
			if s.queued[v] = false; i%4096 == 4095 && ctx.Err() != nil {
				return
			}
			if f.move(v) {
				s.wakeAround(f, v)
			}
		}
	}
}

func (s *searcher) wakeAround(f *fit, v int32) {
	for _, u := range f.e.Neighbors[f.e.Offsets[v]:f.e.Offsets[v+1]] {
		if f.community[u] != f.community[v] {
			s.enqueue(u)
		}
	}
}

// move puts v in the linked community that gains most, and reports if that is a change.
func (f *fit) move(v int32) bool {
	own := f.community[v]
	f.tally(v)
	best := own
	if f.link[own] < loyalShare*f.e.Degree[v] {
		most := f.pull(v, own) + 1e-6
		for _, c := range f.touched {
			if c != own && f.link[c] > rivalShare*f.link[own] {
				if pull := f.pull(v, c); pull > most {
					best, most = c, pull
				}
			}
		}
	}
	if best != own {
		f.put(own, f.blocks[own].without(f.e.alone(v), f.link[own]))
		f.put(best, f.blocks[best].with(f.e.alone(v), f.link[best]))
		f.community[v] = best
	}
	f.clearTally()
	return best != own
}

// mergeCommunities joins each community to the neighbour that gains most, if one
// does, and queues the nodes concerned.
func (s *searcher) mergeCommunities(f *fit) {
	s.members.List(f.community, len(f.blocks))
	for c, b := range f.blocks {
		members := s.members.Of(c)
		if b.size == 0 || int(b.size) != len(members) { // gone, or grown in this round
			continue
		}
		for _, v := range members {
			f.tally(v)
		}
		best, most := int32(c), inertia
		for _, d := range f.touched {
			room := b.activity * f.blocks[d].activity
			if int(d) == c || f.link[d] < f.density*room/2 || f.link[d] < 0.1*min(b.weight, f.blocks[d].weight) {
				continue
			}
			if gain := f.score(b.with(f.blocks[d], f.link[d])) - f.scores[c] - f.scores[d] + f.restGain(f.link[d], room); gain > most {
				best, most = d, gain
			}
		}
		if int(best) != c {
			f.restWeight, f.restRoom = f.restWeight-f.link[best], f.restRoom-b.activity*f.blocks[best].activity
			f.put(best, b.with(f.blocks[best], f.link[best]))
			f.put(int32(c), block{})
			for _, v := range members {
				f.community[v] = best
				s.enqueue(v)
			}
		}
		f.clearTally()
	}
}

// adopt carves out of f each community of a rival that raises its score. That one
// move is a split, a merge, a birth or a trade, as the case may be.
func (s *searcher) adopt(ctx context.Context, f, rival *fit) {
	s.members.List(rival.community, len(rival.blocks))
	s.queue, s.queued = s.queue[:0], kernel.Zeroed(s.queued, len(f.community))
	for c, candidate := range rival.blocks {
		members := s.members.Of(c)
		if len(members) < 2 || f.holdsExactly(members) {
			continue
		}
		if s.carve(f, rival, members, candidate) {
			for _, v := range members {
				s.enqueue(v)
				s.wakeAround(f, v)
			}
		}
	}
	s.settle(ctx, f)
}

func (f *fit) holdsExactly(members []int32) bool {
	own := f.community[members[0]]
	for _, v := range members {
		if f.community[v] != own {
			return false
		}
	}
	return int(f.blocks[own].size) == len(members)
}

func (s *searcher) carve(f, rival *fit, members []int32, candidate block) bool {
	e, left := f.e, s.taken[:0] // parallel to f.touched: what is left of each
	for _, v := range members {
		c, lost := f.community[v], 0.0
		for i := e.Offsets[v]; i < e.Offsets[v+1]; i++ {
			u := e.Neighbors[i] // an edge between two members is met twice
			lost += e.Weights[i] * equal(f.community[u], c) * (1 - equal(rival.community[u], rival.community[v])/2)
		}
		if f.link[c] == 0 {
			f.touched, left = append(f.touched, c), append(left, f.blocks[c])
			f.link[c] = float64(len(left))
		}
		at := int(f.link[c]) - 1
		left[at] = left[at].without(e.alone(v), lost)
	}
	gain, weight, room := f.score(candidate), candidate.weight, candidate.room()
	for i, c := range f.touched {
		gain += f.score(left[i]) - f.scores[c]
		weight, room = weight+left[i].weight-f.blocks[c].weight, room+left[i].room()-f.blocks[c].room()
	}
	better := gain+f.restGain(weight, room) > inertia
	if s.taken = left; better {
		for i, c := range f.touched {
			f.put(c, left[i])
		}
		born := f.newCommunity()
		f.put(born, candidate)
		for _, v := range members {
			f.community[v] = born
		}
		f.restWeight, f.restRoom = f.restWeight-weight, f.restRoom-room
	}
	f.clearTally()
	return better
}
