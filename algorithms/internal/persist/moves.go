package persist

import (
	"context"

	"github.com/theseus-bench/theseus/algorithms/internal/kernel"
)

const (
	// minCommunityGain is the gain, in nats, that a merge or an adoption must exceed.
	minCommunityGain = 1.0
	// minMoveGain is far above rounding error, so that a node cannot swing between equal communities.
	minMoveGain = 1e-6
	// maxSearchRounds bounds a search, in which each new background can undo earlier moves.
	maxSearchRounds = 20
	// nodesPerPoll is the number of nodes visited between two looks at the context.
	nodesPerPoll = 4096
)

// These thresholds save time, by leaving unscored the changes that seldom gain.
const (
	// A node stays where it is if settledShare of its degree is inside its community.
	settledShare = 0.6
	// A node considers a community only if its weight there exceeds candidateShare of that to its own.
	candidateShare = 0.25
	// A merge is considered only if the edges between the two communities have mergeDensityShare of
	// the background density, and mergeWeightShare of the weight inside the lighter one.
	mergeDensityShare = 0.5
	mergeWeightShare  = 0.1
)

// localSearch moves nodes and merges communities while the score rises. If ctx is
// done it just stops, and leaves the error to the next report of progress.
func (s *searcher) localSearch(ctx context.Context, f *fit) {
	s.clearQueue(f)
	for v := range f.community {
		s.enqueue(int32(v))
	}
	s.searchFromQueue(ctx, f)
}

func (s *searcher) clearQueue(f *fit) {
	s.queue = s.queue[:0]
	s.queued = kernel.Zeroed(s.queued, len(f.community))
}

func (s *searcher) enqueue(v int32) {
	if !s.queued[v] {
		s.queue = append(s.queue, v)
		s.queued[v] = true
	}
}

// enqueueOutsideNeighbors queues the neighbours of v in other communities, which may now follow it.
func (s *searcher) enqueueOutsideNeighbors(f *fit, v int32) {
	e := f.epoch
	for _, u := range e.Neighbors[e.Offsets[v]:e.Offsets[v+1]] {
		if f.community[u] != f.community[v] {
			s.enqueue(u)
		}
	}
}

// searchFromQueue is localSearch, starting from the queued nodes only.
func (s *searcher) searchFromQueue(ctx context.Context, f *fit) {
	for round := 0; round < maxSearchRounds && len(s.queue) > 0 && ctx.Err() == nil; round++ {
		s.moveNodes(ctx, f)
		f.estimateBackground()
		s.mergeCommunities(f)
	}
	f.estimateBackground()
}

// moveNodes visits the queue, and then the neighbours that each move leaves outside.
func (s *searcher) moveNodes(ctx context.Context, f *fit) {
	for len(s.queue) > 0 {
		s.visiting, s.queue = s.queue, s.visiting[:0]
		for i, v := range s.visiting {
			s.queued[v] = false
			if i%nodesPerPoll == nodesPerPoll-1 && ctx.Err() != nil {
				return
			}
			if f.move(v) {
				s.enqueueOutsideNeighbors(f, v)
			}
		}
	}
}

// move puts v in the linked community that gains most, and reports if that is a change.
func (f *fit) move(v int32) bool {
	own := f.community[v]
	f.tally(v)
	best := own
	if f.weightTo[own] < settledShare*f.epoch.Degree[v] {
		bestGain := f.membershipGain(v, own) + minMoveGain
		for _, c := range f.touched {
			if c == own || !f.isCandidate(c, own) {
				continue
			}
			gain := f.membershipGain(v, c)
			if gain > bestGain {
				best, bestGain = c, gain
			}
		}
	}
	if best != own {
		f.setBlock(own, f.blocks[own].without(f.epoch.singleton(v), f.weightTo[own]))
		f.setBlock(best, f.blocks[best].with(f.epoch.singleton(v), f.weightTo[best]))
		f.community[v] = best
	}
	f.clearTally()
	return best != own
}

// isCandidate reports whether the tallied node, a member of own, has enough weight to c to consider it.
func (f *fit) isCandidate(c, own int32) bool { return f.weightTo[c] > candidateShare*f.weightTo[own] }

// mergeCommunities joins each community to the neighbour that gains most, if one
// does, and queues the nodes concerned.
func (s *searcher) mergeCommunities(f *fit) {
	s.members.List(f.community, len(f.blocks))
	for c, b := range f.blocks {
		members := s.members.Of(c)
		if b.size == 0 || int(b.size) != len(members) { // It is gone, or has grown in this round.
			continue
		}
		for _, v := range members {
			f.tally(v)
		}
		partner := f.bestMergePartner(int32(c))
		if partner != absent {
			f.betweenWeight -= f.weightTo[partner]
			f.betweenPossible -= b.activity * f.blocks[partner].activity
			f.setBlock(partner, b.with(f.blocks[partner], f.weightTo[partner]))
			f.setBlock(int32(c), block{})
			for _, v := range members {
				f.community[v] = partner
				s.enqueue(v)
			}
		}
		f.clearTally()
	}
}

// bestMergePartner returns the community whose merge with c gains most, or absent if none gains
// enough. The edges of all members of c must be tallied.
func (f *fit) bestMergePartner(c int32) int32 {
	b := f.blocks[c]
	best, bestGain := int32(absent), minCommunityGain
	for _, d := range f.touched {
		other, link := &f.blocks[d], f.weightTo[d]
		possible := b.activity * other.activity
		if d == c || link < f.density*possible*mergeDensityShare || link < mergeWeightShare*min(b.weight, other.weight) {
			continue
		}
		gain := f.score(b.with(*other, link)) - f.scores[c] - f.scores[d]
		gain += f.backgroundGain(link, possible)
		if gain > bestGain {
			best, bestGain = d, gain
		}
	}
	return best
}

// adopt copies into f each community of a proposed partition that raises the score of f, and then
// searches around the changes. That one move is a split, a merge, a birth or an exchange of nodes,
// as the case may be.
func (s *searcher) adopt(ctx context.Context, f, proposal *fit) {
	s.members.List(proposal.community, len(proposal.blocks))
	s.clearQueue(f)
	for c, candidate := range proposal.blocks {
		members := s.members.Of(c)
		if len(members) < 2 || f.hasCommunity(members) {
			continue
		}
		if s.adoptCommunity(f, proposal, members, candidate) {
			for _, v := range members {
				s.enqueue(v)
				s.enqueueOutsideNeighbors(f, v)
			}
		}
	}
	s.searchFromQueue(ctx, f)
}

// hasCommunity reports whether one community of f has exactly these members.
func (f *fit) hasCommunity(members []int32) bool {
	own := f.community[members[0]]
	for _, v := range members {
		if f.community[v] != own {
			return false
		}
	}
	return int(f.blocks[own].size) == len(members)
}

// adoptCommunity takes the members of a proposed community, whose block is candidate, out of their
// communities in f and puts them in a new one, if that gains enough. It reports whether it did.
func (s *searcher) adoptCommunity(f, proposal *fit, members []int32, candidate block) bool {
	// Find what would remain of each community that loses members. The tally is borrowed as an
	// index: touched lists these communities, and weightTo holds their place in that list, plus one.
	e := f.epoch
	remainders := s.remainders[:0]
	for _, v := range members {
		c, lostWeight := f.community[v], 0.0
		for i := e.Offsets[v]; i < e.Offsets[v+1]; i++ {
			u := e.Neighbors[i]
			// An edge between two members is met from both ends, so each end counts half.
			share := 1 - delta(proposal.community[u], proposal.community[v])/2
			lostWeight += e.Weights[i] * delta(f.community[u], c) * share
		}
		if f.weightTo[c] == 0 {
			f.touched = append(f.touched, c)
			remainders = append(remainders, f.blocks[c])
			f.weightTo[c] = float64(len(remainders))
		}
		at := int(f.weightTo[c]) - 1
		remainders[at] = remainders[at].without(e.singleton(v), lostWeight)
	}
	s.remainders = remainders

	// Sum the changes in score, and in the weight and possible weight inside communities.
	gain, weight, possible := f.score(candidate), candidate.weight, candidate.possibleWeight()
	for i, c := range f.touched {
		gain += f.score(remainders[i]) - f.scores[c]
		weight = weight + remainders[i].weight - f.blocks[c].weight
		possible = possible + remainders[i].possibleWeight() - f.blocks[c].possibleWeight()
	}
	gain += f.backgroundGain(weight, possible)

	adopted := gain > minCommunityGain
	if adopted {
		for i, c := range f.touched {
			f.setBlock(c, remainders[i])
		}
		born := f.newCommunity()
		f.setBlock(born, candidate)
		for _, v := range members {
			f.community[v] = born
		}
		f.betweenWeight -= weight
		f.betweenPossible -= possible
	}
	f.clearTally()
	return adopted
}
