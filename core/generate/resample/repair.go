package resample

import (
	"context"
	"slices"
)

const (
	// maxMisplacedShare is the largest share of all edge ends that may move to make the degrees exact.
	maxMisplacedShare = 0.2
	// repairAttempts bounds the search for a swap that removes a loop or a repeated edge.
	repairAttempts = 200
	// swapsPerEdge is the number of swaps tried for each edge of a step that is shuffled on its own.
	swapsPerEdge = 30
	// reunionAttempts bounds the search for a node that has met the other end of an edge before.
	reunionAttempts = 8
	// maxPairsPerTimeline bounds the memory of the pairs that have met.
	maxPairsPerTimeline = 2
	// unplaced marks an end that has no node yet.
	unplaced = -1
)

// spareOf returns the count of the ends that a node lacks on one side.
func (s *shuffler) spareOf(node int32, side int) *int {
	if !s.ordered {
		side = 0
	}
	return &s.spare[node][side]
}

// openStep sets the spare ends of each node to its degree at step t.
func (s *shuffler) openStep(t int) {
	for _, id := range s.active[t] {
		for side, node := range s.timelines[id].original {
			*s.spareOf(node, side)++
		}
	}
}

// closeStep returns, by side, the ends that nodes still lack at step t, and clears their counts.
func (s *shuffler) closeStep(t int) (lacking [2][]int32) {
	for _, id := range s.active[t] {
		for side, node := range s.timelines[id].original {
			spare := s.spareOf(node, side)
			if *spare > 0 {
				*spare--
				lacking[side] = append(lacking[side], node)
			}
		}
	}
	return lacking
}

// claim uses up one of a node's spare ends, if it has any.
func (s *shuffler) claim(node int32, side int) bool {
	spare := s.spareOf(node, side)
	if *spare == 0 {
		return false
	}
	*spare--
	return true
}

// misplacedShare returns the share of all ends that rewiring has put on a node beyond its degree at that step.
func (s *shuffler) misplacedShare() float64 {
	misplaced, ends := 0, 0
	for t, active := range s.active {
		s.openStep(t)
		for _, id := range active {
			for side, node := range s.homes[id] {
				s.claim(node, side)
			}
		}
		lacking := s.closeStep(t)
		misplaced += len(lacking[0]) + len(lacking[1])
		ends += 2 * len(active)
	}
	return float64(misplaced) / float64(max(ends, 1))
}

func (s *shuffler) isStaying(node int32, t int) bool {
	return slices.ContainsFunc(s.stays[node], func(r stay) bool { return r.first <= t && t <= r.last })
}

// A choice gives the nodes that the ends of a timeline ask for at step t.
type choice func(id int32, t int) pair

// choices returns the choices in the order in which they are served.
func (s *shuffler) choices(exact bool) []choice {
	home := func(id int32, _ int) pair { return s.homes[id] }
	last := func(id int32, _ int) pair { return s.timelines[id].last }
	if !exact {
		return []choice{home, last}
	}
	// Ends stay where they last were, so that a repair lasts and edges do not flicker. But edges that appear or
	// return come first. Otherwise they would get only the nodes that gain degree, and a newborn community would be
	// put together again.
	homeIfNew := func(id int32, t int) pair {
		_, continues := slices.BinarySearch(s.timelines[id].steps, int32(t-1))
		if !continues {
			return s.homes[id]
		}
		return pair{unplaced, unplaced}
	}
	return []choice{homeIfNew, last, home}
}

// place returns the ends of the edges of step t. An end that gets none of its choices goes to a random node that
// lacks one. With exact, no node takes more than its degree.
func (s *shuffler) place(t int, exact bool) []pair {
	active := s.active[t]
	// Ends choose in a random order that is the same at all steps. So the same ends give way each time, which keeps
	// edges alive, and the two ends of an edge give way independently, which keeps the nodes that lack ends from
	// being joined to each other.
	ends, order := make([]pair, len(active)), make([]uint64, 0, 2*len(active))
	for i, id := range active {
		ends[i] = pair{unplaced, unplaced}
		for side, priority := range s.timelines[id].priority {
			// The priority is in the upper half, to sort by, and the end's place in the lower.
			order = append(order, uint64(priority)<<32|uint64(2*i+side))
		}
	}
	order = sortedByPriority(order)
	s.openStep(t)
	wanted := make([]pair, len(active))
	for _, choose := range s.choices(exact) {
		// Timelines are large, so they are read in the order of memory and not in the random order of the ends.
		for i, id := range active {
			wanted[i] = choose(id, t)
		}
		for _, entry := range order {
			i, side := uint32(entry)/2, int(entry%2)
			node := wanted[i][side]
			if ends[i][side] != unplaced || node == unplaced {
				continue
			}
			if s.claim(node, side) || !exact && s.isStaying(node, t) {
				ends[i][side] = node
			}
		}
	}
	lacking := s.closeStep(t)
	if !s.ordered {
		lacking[0] = append(lacking[0], lacking[1]...)
	}
	for i := range ends {
		for side, node := range ends[i] {
			if node != unplaced {
				continue
			}
			pool := &lacking[0]
			if s.ordered {
				pool = &lacking[side]
			}
			hasTooManyPairs := s.metCount > s.pairsBefore
			drawn, last := s.drawNode(*pool, ends[i], side, hasTooManyPairs), len(*pool)-1
			ends[i][side] = (*pool)[drawn]
			(*pool)[drawn] = (*pool)[last]
			*pool = (*pool)[:last]
		}
	}
	return ends
}

// drawNode returns the position in pool of a node for one side of an edge. With reuse, it prefers a node that has
// met the other end before, because repairs otherwise make ever more new pairs.
func (s *shuffler) drawNode(pool []int32, ends pair, side int, reuse bool) int {
	if reuse && ends[1-side] != unplaced {
		for range reunionAttempts {
			drawn := s.random.IntN(len(pool))
			ends[side] = pool[drawn]
			if s.met.of(s.key(ends)) > 0 {
				return drawn
			}
		}
	}
	return s.random.IntN(len(pool))
}

// makeSimple removes the loops and repeated edges of step t by swaps, and records where the ends are.
func (s *shuffler) makeSimple(ctx context.Context, t int, ends []pair) error {
	used := s.count(ends)
	for i := range ends {
		if i%pollEvery == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		isFaulty := func() bool { return ends[i][0] == ends[i][1] || used.of(s.key(ends[i])) > 1 }
		for attempt := 0; attempt < repairAttempts && isFaulty(); attempt++ {
			s.trySwap(ends, i, used)
		}
		if isFaulty() {
			return s.shuffleAlone(ctx, t, ends)
		}
	}
	for i, id := range s.active[t] {
		line := &s.timelines[id]
		isNew := line.last != ends[i] && s.met.of(s.key(ends[i])) == 0
		if isNew && s.metCount < maxPairsPerTimeline*len(s.timelines) {
			s.met.add(s.key(ends[i]))
			s.metCount++
		}
		line.last = ends[i]
		s.pairsBefore = max(s.pairsBefore, int(id)+1)
	}
	return nil
}

// shuffleAlone replaces ends by a shuffle of the original step t. It serves steps too dense or too small to repair,
// and cannot fail because it passes through simple graphs only.
func (s *shuffler) shuffleAlone(ctx context.Context, t int, ends []pair) error {
	for i, id := range s.active[t] {
		ends[i] = s.timelines[id].original
	}
	used := s.count(ends)
	for swap := range swapsPerEdge * len(ends) {
		if swap%pollEvery == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		s.trySwap(ends, swap%len(ends), used)
	}
	// No swap can move the edges of a complete graph, whose communities are in its weights. Those go by position.
	s.random.Shuffle(len(ends), func(i, j int) { ends[i], ends[j] = ends[j], ends[i] })
	return nil
}

func (s *shuffler) count(ends []pair) pairCounts {
	used := newPairCounts(len(ends))
	for _, p := range ends {
		used.add(s.key(p))
	}
	return used
}

// trySwap swaps an end of edge i with one of a random edge, if that gives two unused pairs.
func (s *shuffler) trySwap(ends []pair, i int, used pairCounts) {
	j := s.random.IntN(len(ends))
	p, q, valid := s.crossed(ends[i], ends[j])
	if i != j && valid && s.areUnused(p, q, used) {
		s.replace(ends, i, j, p, q, used)
	}
}

// sortedByPriority sorts entries by their upper 32 bits, and may overwrite its argument. It is a radix sort, whose
// time is linear.
func sortedByPriority(entries []uint64) []uint64 {
	const digits = 256
	if len(entries) < digits {
		slices.Sort(entries)
		return entries
	}
	sorted := make([]uint64, len(entries))
	for shift := 32; shift < 64; shift += 8 {
		var starts [digits + 1]int
		for _, entry := range entries {
			starts[entry>>shift%digits+1]++
		}
		for digit := range digits {
			starts[digit+1] += starts[digit]
		}
		for _, entry := range entries {
			digit := entry >> shift % digits
			sorted[starts[digit]] = entry
			starts[digit]++
		}
		entries, sorted = sorted, entries
	}
	return entries
}
