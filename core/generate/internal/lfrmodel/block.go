package lfrmodel

import (
	"context"
	"sort"
)

// A block is the graph inside one community, on the members' positions.
type block struct {
	wanted []int32 // by member: edges still to place
	pairs  []pair
	order  []int32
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
	largestMatrix = 4096
	// swapsPerEdge is how many swaps each edge proposes; it is asked into as many.
	swapsPerEdge = 10
)

func (b *block) reset(size int) {
	b.wanted, b.pairs = resized(b.wanted, size), b.pairs[:0]
	if b.sparse = nil; size > largestMatrix {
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

func (b *block) flip(u, v int32, bit uint8) {
	if b.sparse == nil {
		b.matrix[int(u)*len(b.wanted)+int(v)] ^= bit
		b.matrix[int(v)*len(b.wanted)+int(u)] ^= bit
		return
	}
	key := pair{min(u, v), max(u, v)}
	if b.sparse[key] ^= bit; b.sparse[key] == 0 {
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
		// Taking the last of the members that tie keeps the rest in order.
		tie := b.wanted[rest[count-1]]
		from, to := firstBelow(tie+1), firstBelow(tie)
		for _, partners := range [...][]int32{rest[:from], rest[to-(count-from) : to]} {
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
			if i&(1<<16-1) == 1<<16-1 && ctx.Err() != nil {
				return ctx.Err()
			}
			// Knuth's linear congruence, inline: this loop is most of the work.
			state = state*6364136223846793005 + 1442695040888963407
			end := state >> 32 * uint64(2*len(pairs)) >> 32
			other := pairs[end/2]
			turn := (other.u ^ other.v) & -int32(end&1)
			other = pair{other.u ^ turn, other.v ^ turn}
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
