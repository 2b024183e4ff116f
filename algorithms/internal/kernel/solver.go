package kernel

import (
	"context"
	"math/rand/v2"

	"github.com/theseus-bench/theseus/core/work"
)

// A Solver holds the optimiser's workspace, so that repeated runs allocate
// nothing. The zero value is ready; each goroutine needs its own.
//
// Its methods take a partition to start from, with labels below the number of
// nodes, or nil for singletons. They return labels numbered from 0 in order of
// first appearance, valid until the next call and fit to be its start.
type Solver struct {
	// OneRound spares a small network its further rounds of moves, for callers
	// that iterate anyway.
	OneRound bool

	random  rand.PCG
	levels  []*level
	changed bool

	tally       tally
	layers      layerTotals
	total       []float64 // by community: the sum of its degrees
	size        []int32   // by community
	empty       []int32   // communities that may have no node
	queue, next []int32
	pending     []int32 // the queue of all windows together
	state       []uint8 // by node: the flags queued and stale
	proposals   []proposal
	parts       [maxParts]part
	crew        crew

	numbering Numbering
	members   Members
	massEnd   []int32
}

// A level is one stage of aggregation.
type level struct {
	network   Network // unused at level 0, which is the caller's
	community []int32
	group     []int32 // by node: its node at the next level
}

// Seed starts the random stream that orders the visits.
func (s *Solver) Seed(seed uint64) { s.random.Seed(work.Seed(seed), seed) }

// Louvain is the method of Blondel et al. (2008): move nodes, aggregate the
// communities, and repeat until nothing merges.
func (s *Solver) Louvain(ctx context.Context, n *Network, start []int32) ([]int32, error) {
	return s.optimise(ctx, n, start, false)
}

// Leiden is one iteration of the method of Traag, Waltman and van Eck (2019): it
// aggregates the refined parts of communities, so that parts can leave. Every
// community of its result is connected, unless the network is signed.
func (s *Solver) Leiden(ctx context.Context, n *Network, start []int32) ([]int32, error) {
	return s.optimise(ctx, n, start, true)
}

// Move only moves single nodes, and reports whether any did.
func (s *Solver) Move(ctx context.Context, n *Network, start []int32) (labels []int32, moved bool, err error) {
	labels = s.begin(n, start)
	moved, err = s.moveNodes(ctx, n, labels)
	s.numbering.Renumber(labels, n.Len())
	return labels, moved, err
}

// Changed reports whether the last Louvain or Leiden moved anything.
func (s *Solver) Changed() bool { return s.changed }

func (s *Solver) level(depth int) *level {
	if depth == len(s.levels) {
		s.levels = append(s.levels, new(level))
	}
	return s.levels[depth]
}

func (s *Solver) begin(n *Network, start []int32) []int32 {
	base := s.level(0)
	if start == nil {
		base.community = identity(base.community, n.Len())
	} else {
		base.community = append(base.community[:0], start...)
	}
	return base.community
}

// optimise moves nodes and aggregates, level by level, until no two nodes join. It then carries the
// communities of the top level down to the nodes. With refine it is Leiden, and otherwise Louvain.
func (s *Solver) optimise(ctx context.Context, n *Network, start []int32, refine bool) ([]int32, error) {
	s.begin(n, start)
	depth := 0
	for ; ; depth++ {
		fine, nodes := s.level(depth), n.Len()
		moved, err := s.moveNodes(ctx, n, fine.community)
		if err != nil {
			return nil, err
		}
		s.changed = moved || s.changed && depth > 0
		groups := s.numbering.Renumber(fine.community, nodes)
		fine.group = append(fine.group[:0], fine.community...)
		if refine && groups < nodes {
			fine.group, err = s.refine(ctx, n, fine.community, fine.group)
			if err != nil {
				return nil, err
			}
			groups = s.numbering.Renumber(fine.group, nodes)
			if n.Signed && groups == nodes {
				// Nodes with negative edges can gain by being together without being linked.
				copy(fine.group, fine.community)
				groups = s.numbering.Renumber(fine.group, nodes)
			}
		}
		if groups == nodes {
			// If refinement joined nothing, no two nodes gain by being together.
			copy(fine.community, fine.group)
			break
		}
		coarse := s.level(depth + 1)
		if err := s.aggregate(ctx, n, fine.group, groups, &coarse.network); err != nil {
			return nil, err
		}
		coarse.community = Resized(coarse.community, groups)
		for v, g := range fine.group {
			coarse.community[g] = fine.community[v]
		}
		n = &coarse.network
	}
	for ; depth > 0; depth-- {
		fine, coarse := s.levels[depth-1], s.levels[depth]
		for v, g := range fine.group {
			fine.community[v] = coarse.community[g]
		}
	}
	return s.levels[0].community, nil
}

// shuffle puts nodes in random order. A long list moves in blocks of successive
// nodes, whose rows are near each other in memory.
func (s *Solver) shuffle(nodes []int32) {
	const block = 64
	// pick draws a number from 0 to last, by scaling 32 random bits, which needs no division.
	pick := func(last int) int { return int((s.random.Uint64() >> 32) * uint64(last+1) >> 32) }
	if len(nodes) <= largeNetwork {
		for i := len(nodes) - 1; i > 0; i-- {
			j := pick(i)
			nodes[i], nodes[j] = nodes[j], nodes[i]
		}
		return
	}
	for i := len(nodes)/block - 1; i > 0; i-- {
		a, b := (*[block]int32)(nodes[i*block:]), (*[block]int32)(nodes[pick(i)*block:])
		*a, *b = *b, *a
	}
}
