package lfrmodel

import (
	"context"
	"sort"
)

// A block is the graph inside one community, whose members are numbered from 0.
type block struct {
	wanted []int32 // by member: edges still to place
	pairs  []pair  // the edges placed
	order  []int32 // scratch space for havelHakimi
	// The states of the pairs, in a matrix unless the community is too large.
	matrix []uint8
	sparse map[pair]uint8
}

type pair struct{ u, v int32 }

// The states of a pair are bits.
const (
	here      = 1 // an edge of this community
	elsewhere = 2 // an edge already, through another community
)

const (
	// maxMatrixNodes keeps the matrix, at a byte a pair, within 16 MiB.
	maxMatrixNodes = 4096
	// swapsPerEdge is how many swaps each edge proposes. On average it is the partner in as many more.
	swapsPerEdge = 10
	// swapPollMask makes randomise look at the context once in 65,536 swaps.
	swapPollMask = 1<<16 - 1
	// These are the constants of Knuth's linear congruential generator for MMIX.
	lcgMultiplier = 6364136223846793005
	lcgIncrement  = 1442695040888963407
)

// reset empties the block for a community of the given size. The caller fills in wanted.
func (b *block) reset(size int) {
	b.wanted, b.pairs = resized(b.wanted, size), b.pairs[:0]
	b.sparse = nil
	if size > maxMatrixNodes {
		b.sparse = map[pair]uint8{}
		return
	}
	b.matrix = resized(b.matrix, size*size)
	clear(b.matrix)
	for i := range size {
		b.matrix[i*size+i] = elsewhere // which rules out loops
	}
}

func (b *block) state(u, v int32) uint8 {
	switch {
	case b.sparse == nil:
		return b.matrix[int(u)*len(b.wanted)+int(v)]
	case u == v:
		return elsewhere
	}
	return b.sparse[pair{min(u, v), max(u, v)}]
}

// flip toggles one bit of a pair's state.
func (b *block) flip(u, v int32, bit uint8) {
	if b.sparse == nil {
		b.matrix[int(u)*len(b.wanted)+int(v)] ^= bit
		b.matrix[int(v)*len(b.wanted)+int(u)] ^= bit
		return
	}
	key := pair{min(u, v), max(u, v)}
	b.sparse[key] ^= bit
	if b.sparse[key] == 0 {
		delete(b.sparse, key)
	}
}

// havelHakimi links the member that wants most edges to those that want most
// after it, and so on. It places them all if any simple graph does.
func (b *block) havelHakimi() {
	b.order = descending(b.wanted, b.order)
	for rest := b.order; len(rest) > 1; {
		u := rest[0]
		rest = rest[1:]
		firstBelow := func(degree int32) int {
			return sort.Search(len(rest), func(i int) bool { return b.wanted[rest[i]] < degree })
		}
		count := min(int(b.wanted[u]), firstBelow(1))
		if count == 0 {
			return
		}
		// The partners are the first count members, but for those that tie with the last of them,
		// rest[tieStart:tieEnd]. Taking from the end of the tie keeps rest sorted as they lose a stub.
		tie := b.wanted[rest[count-1]]
		tieStart, tieEnd := firstBelow(tie+1), firstBelow(tie)
		fromTie := count - tieStart
		for _, partners := range [...][]int32{rest[:tieStart], rest[tieEnd-fromTie : tieEnd]} {
			for _, v := range partners {
				b.wanted[v]--
				b.pairs = append(b.pairs, pair{u, v})
				b.flip(u, v, here)
			}
		}
	}
}

// randomise swaps the ends of random pairs of edges, which keeps all degrees. A
// swap only makes edges that exist nowhere, so it also clears away repeats.
func (b *block) randomise(ctx context.Context, state uint64) error {
	pairs := b.pairs
	for range swapsPerEdge {
		for i, mine := range pairs {
			if i&swapPollMask == swapPollMask && ctx.Err() != nil {
				return ctx.Err()
			}
			// The generator is written out here, because this loop is most of the work.
			state = state*lcgMultiplier + lcgIncrement
			// Its high 32 bits are scaled to one of the 2m ends of the m edges.
			end := ((state >> 32) * uint64(2*len(pairs))) >> 32
			other := pairs[end/2]
			// An odd end reverses the edge, without a branch: reversal is u^v then, and 0 otherwise.
			reversal := (other.u ^ other.v) & -int32(end&1)
			other = pair{other.u ^ reversal, other.v ^ reversal}
			if b.state(mine.u, other.v)|b.state(other.u, mine.v) != 0 {
				continue
			}
			b.flip(mine.u, mine.v, here)
			b.flip(other.u, other.v, here)
			b.flip(mine.u, other.v, here)
			b.flip(other.u, mine.v, here)
			pairs[i], pairs[end/2] = pair{mine.u, other.v}, pair{other.u, mine.v}
		}
	}
	return nil
}
