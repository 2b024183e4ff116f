package scenario

import (
	"context"
	"math"
	"math/bits"
	"slices"

	"github.com/theseus-bench/theseus/core/internal/history"
	"github.com/theseus-bench/theseus/core/work"
)

// An affinity ranks all pairs of nodes in a random order, rank 0 being the
// highest affinity, and stores nothing: it is a keyed permutation of the pairs'
// indices. A Feistel network permutes the cells of a square that is slightly
// larger, and is applied again whenever it lands outside.
type affinity struct {
	pairs, side uint64
	keys        []uint64
}

// pollEvery is how many pairs are ranked between looks at the context.
const pollEvery = 1 << 16

// Four rounds make a Feistel network look random, but a small square mixes slowly and gets more.
const (
	feistelRounds      = 4
	smallSide          = 64
	smallFeistelRounds = 12
)

// rankBoundDeviations is the margin, in standard deviations, above the expected rank of
// a community's last edge, below which topPairs keeps ranks. A second pass is then rare.
const rankBoundDeviations = 5

func newAffinity(nodes int, seed uint64) *affinity {
	a := &affinity{pairs: uint64(nodes) * uint64(max(nodes-1, 0)) / 2}
	a.side = uint64(math.Sqrt(float64(a.pairs))) + 1
	rounds := feistelRounds
	if a.side < smallSide {
		rounds = smallFeistelRounds
	}
	for round := range rounds {
		a.keys = append(a.keys, work.Seed(seed, uint64(round)))
	}
	return a
}

// shift is the network's round function. It hashes one half with the multipliers of
// SplitMix64, and scales the hash to a number below side.
func (a *affinity) shift(half, key uint64) uint64 {
	x := (half ^ key) * 0xbf58476d1ce4e5b9
	shift, _ := bits.Mul64((x^x>>32)*0x94d049bb133111eb, a.side)
	return shift
}

// wrap reduces modulo side a number below 2·side. If x < side, then x − side
// wraps around to a huge unsigned number, and min picks x.
func (a *affinity) wrap(x uint64) uint64 { return min(x, x-a.side) }

// rank returns the rank of a pair of distinct nodes.
func (a *affinity) rank(u, v int32) uint64 {
	low, high := uint64(min(u, v)), uint64(max(u, v))
	index := high*(high-1)/2 + low // the pair's place in the lower triangle, row by row
	left, right := index/a.side, index%a.side
	for {
		for _, key := range a.keys {
			left, right = right, a.wrap(left+a.shift(right, key))
		}
		rank := left*a.side + right
		if rank < a.pairs {
			return rank
		}
	}
}

// pair is the inverse of rank, with u < v.
func (a *affinity) pair(rank uint64) (u, v int32) {
	index := a.pairs
	left, right := rank/a.side, rank%a.side
	for index >= a.pairs {
		for i := len(a.keys) - 1; i >= 0; i-- {
			left, right = a.wrap(right+a.side-a.shift(left, a.keys[i])), left
		}
		index = left*a.side + right
	}
	// The row is the largest high with high(high−1)/2 ≤ index. The search starts safely above it.
	high := uint64(math.Sqrt(float64(2*index))) + 2
	for high*(high-1)/2 > index {
		high--
	}
	return int32(index - high*(high-1)/2), int32(high)
}

// topPairs returns, in key order, the count pairs of highest affinity among the
// ascending nodes. It ranks their pairs or, if they are a large part of all
// nodes, walks down the ranks.
func (a *affinity) topPairs(ctx context.Context, nodes []int32, count int) (history.Set, error) {
	top := history.Set{Keys: make([]uint64, 0, count)}
	if count == 0 {
		return top, nil
	}
	ownPairs := pairsOf(len(nodes))
	expectedRank := float64(count) / ownPairs * float64(a.pairs) // of the last pair wanted
	if expectedRank < ownPairs {
		for rank := uint64(0); len(top.Keys) < count; rank++ {
			if rank%pollEvery == 0 && ctx.Err() != nil {
				return top, ctx.Err()
			}
			u, v := a.pair(rank)
			if has(nodes, u) && has(nodes, v) {
				top.Keys = append(top.Keys, history.Key(u, v))
			}
		}
		top.Sort()
		return top, nil
	}
	// Only ranks below a generous bound are kept, so memory follows the edges.
	var keys, ranks []uint64
	firstBound := expectedRank * (1 + rankBoundDeviations/math.Sqrt(float64(count)))
	for bound := firstBound; len(keys) < count; bound *= 2 {
		keys, ranks = keys[:0], ranks[:0]
		err := eachPair(ctx, nodes, func(u, v int32) {
			rank := a.rank(u, v)
			if float64(rank) < bound {
				keys = append(keys, history.Key(u, v))
				ranks = append(ranks, rank)
			}
		})
		if err != nil {
			return top, err
		}
	}
	sorted := slices.Clone(ranks)
	slices.Sort(sorted)
	for i, key := range keys {
		if ranks[i] <= sorted[count-1] {
			top.Keys = append(top.Keys, key)
		}
	}
	return top, nil
}

func has(ascending []int32, node int32) bool {
	if node < ascending[0] || node > ascending[len(ascending)-1] {
		return false
	}
	_, found := slices.BinarySearch(ascending, node)
	return found
}

func eachPair(ctx context.Context, nodes []int32, visit func(u, v int32)) error {
	for i, u := range nodes {
		if err := ctx.Err(); err != nil {
			return err
		}
		for _, v := range nodes[i+1:] {
			visit(u, v)
		}
	}
	return nil
}
