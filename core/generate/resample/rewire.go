package resample

import (
	"context"
	"slices"
)

const (
	// swapRounds is how many swaps each pair starts. It takes part in about twice as many.
	swapRounds = 6
	// candidates is how many partners are drawn for a swap, of which the most similar is taken. It is small so that
	// pairs which change together, as in a planted merge, often have to swap with others.
	candidates = 3
	// swapAttempts bounds the search for a swap that leads to two unused pairs.
	swapAttempts = 8
	// batchSize is the number of timelines whose partners are drawn together.
	batchSize = 64
	// settleAttempts bounds the search for nodes that are present throughout a timeline.
	settleAttempts = 100
)

// rewire gives the timelines new homes by double-edge swaps.
func (s *shuffler) rewire(ctx context.Context) error {
	used := s.count(s.homes)
	var batch [batchSize]int32
	for range swapRounds {
		for first := 0; first < len(s.homes); first += batchSize {
			if first%pollEvery == 0 && ctx.Err() != nil {
				return ctx.Err()
			}
			partners := batch[:min(batchSize, len(s.homes)-first)]
			s.drawPartners(int32(first), partners)
			for i := range partners {
				s.swapHome(int32(first+i), partners[i:i+1], used)
			}
		}
	}
	return nil
}

// swapHome swaps an end of timeline a with one of the only timeline in partner, which it draws again if that fails.
func (s *shuffler) swapHome(a int32, partner []int32, used pairCounts) {
	for attempt := 1; attempt <= swapAttempts; attempt++ {
		b := partner[0]
		p, q, valid := s.crossed(s.homes[a], s.homes[b])
		// Where nearly all pairs meet at some time, none is unused. Two timelines may then share a pair,
		// or the communities would stay.
		mayShare := attempt == swapAttempts && s.signatures[a] != s.signatures[b]
		if valid && a != b && (mayShare || s.areUnused(p, q, used)) {
			s.replace(s.homes, int(a), int(b), p, q, used)
			return
		}
		s.drawPartners(a, partner)
	}
	// No swap can move the edges of a complete graph, whose communities are in its weights or signs.
	// Timelines with the same steps can still trade places, which changes no degree.
	b := partner[0]
	if slices.Equal(s.timelines[a].steps, s.timelines[b].steps) {
		s.homes[a], s.homes[b] = s.homes[b], s.homes[a]
	}
}

// drawPartners finds a partner for each timeline from first on: one that shares a step with it, and preferably a
// similar one. Each stage is a loop of its own, so that the processor can wait for many reads of memory at once.
func (s *shuffler) drawPartners(first int32, partners []int32) {
	var space [batchSize * candidates]*int32
	drawn := space[:len(partners)*candidates]
	for i := range drawn {
		drawn[i] = s.drawConcurrent(first + int32(i/candidates))
	}
	var similarities [batchSize * candidates]float64
	for i, b := range drawn {
		similarities[i] = s.signatures[int(first)+i/candidates].similarity(&s.signatures[*b])
	}
	for i := range partners {
		a, highest := first+int32(i), 0.0
		partners[i] = a
		for j := i * candidates; j < (i+1)*candidates; j++ {
			if *drawn[j] != a && similarities[j] > highest {
				partners[i], highest = *drawn[j], similarities[j]
			}
		}
	}
}

// drawConcurrent points to a random timeline at a random step of timeline a.
func (s *shuffler) drawConcurrent(a int32) *int32 {
	steps := s.timelines[a].steps
	active := s.active[steps[s.random.IntN(len(steps))]]
	return &active[s.random.IntN(len(active))]
}

// settle moves the ends of timelines off nodes that are away at some of their steps, where the repair would break
// them up. It makes the swaps that lessen such periods. It looks only at who is present, not at the original pairs.
func (s *shuffler) settle(ctx context.Context) error {
	presence := make([]signature, len(s.stays))
	for node, stays := range s.stays {
		for _, r := range stays {
			for t := r.first; t <= r.last; t++ {
				presence[node].mark(t, len(s.active))
			}
		}
	}
	missed := func(id int32, p pair) int {
		return s.signatures[id].outside(&presence[p[0]]) + s.signatures[id].outside(&presence[p[1]])
	}
	used := s.count(s.homes)
	for a := range int32(len(s.homes)) {
		if a%pollEvery == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		// An edge of one step has no recurrence to lose.
		if len(s.timelines[a].steps) == 1 {
			continue
		}
		for attempt := 0; attempt < settleAttempts && missed(a, s.homes[a]) > 0; attempt++ {
			b := *s.drawConcurrent(a)
			// A partner always offers the same end. If it could give up both, the edges of a newborn community
			// would all be pushed back onto its nodes.
			offered := int(s.timelines[b].priority[0] % 2)
			side := offered
			if !s.ordered {
				side = s.random.IntN(2)
			}
			p, q, valid := s.exchanged(s.homes[a], s.homes[b], side, offered)
			before, after := missed(a, s.homes[a]), missed(a, p)
			if len(s.timelines[b].steps) > 1 {
				before, after = before+missed(b, s.homes[b]), after+missed(b, q)
			}
			if valid && a != b && after < before && s.areUnused(p, q, used) {
				s.replace(s.homes, int(a), int(b), p, q, used)
			}
		}
	}
	return nil
}

func (s *shuffler) areUnused(p, q pair, used pairCounts) bool {
	return used.of(s.key(p)) == 0 && used.of(s.key(q)) == 0
}

// replace puts p and q in the places i and j of ends.
func (s *shuffler) replace(ends []pair, i, j int, p, q pair, used pairCounts) {
	used.move(s.key(ends[i]), s.key(p))
	used.move(s.key(ends[j]), s.key(q))
	ends[i], ends[j] = p, q
}
