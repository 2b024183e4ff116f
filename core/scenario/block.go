package scenario

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/internal/history"
	"github.com/theseus-bench/theseus/core/internal/portable"
	"github.com/theseus-bench/theseus/core/work"
)

const (
	// Weights are geometric on 1, 2, 3, …, with these means. The two laws overlap,
	// so a weight is evidence about the communities without giving them away.
	meanWeightInside, meanWeightBetween = 4, 1.5
	// maxWeightedTries is how often a draw by propensity may hit a taken pair before it
	// turns uniform. Hubs that are linked to everyone would otherwise stall it.
	maxWeightedTries = 64
)

// A pool is a set of nodes from which to draw the end of an edge.
type pool struct {
	nodes      []int32
	cumulative []float64 // of the propensities; nil if all are equal
}

func (p *pool) draw(random *rand.Rand, uniform bool) int32 {
	if uniform || p.cumulative == nil {
		return p.nodes[random.IntN(len(p.nodes))]
	}
	i, _ := slices.BinarySearch(p.cumulative, random.Float64()*p.cumulative[len(p.nodes)-1])
	return p.nodes[i]
}

// A block is a random set of distinct edges between two pools, which may be the same.
type block struct {
	from, to *pool
	free     func(u, v int32) bool // set only for the external edges: the pairs that they may take
	edges    []uint64
	has      map[uint64]bool
}

func newBlock(from, to *pool) *block { return &block{from: from, to: to, has: map[uint64]bool{}} }

func (b *block) add(key uint64) {
	b.edges = append(b.edges, key)
	b.has[key] = true
}

// A link is an edge of the graph. Where communities overlap, several blocks may hold it.
type link struct {
	blocks int32
	weight float64
}

// A sampler draws the edges of blocks, and keeps their union.
type sampler struct {
	Options
	random     *rand.Rand
	propensity []float64 // by node; nil if all are equal
	links      map[uint64]link
	changes    []graph.Change // of the current step
}

func newSampler(o Options, nodes int, seed uint64) *sampler {
	s := &sampler{Options: o, random: work.Rand(seed, blockStream), links: map[uint64]link{}}
	if o.DegreeExponent == 0 {
		return s
	}
	random := work.Rand(seed, propensityStream)
	s.propensity = make([]float64, nodes)
	// A Pareto law, capped because no node can have more neighbours than there are nodes.
	logCap := portable.Log(float64(max(nodes, 1)))
	for node := range s.propensity {
		s.propensity[node] = portable.Exp(min(portable.Exponential(random)/(o.DegreeExponent-1), logCap))
	}
	return s
}

func (s *sampler) newPool(nodes []int32) *pool {
	p := &pool{nodes: nodes}
	if s.propensity != nil {
		sum := 0.0
		for _, node := range nodes {
			sum += s.propensity[node]
			p.cumulative = append(p.cumulative, sum)
		}
	}
	return p
}

// key numbers an edge, with its ends in order unless edges are directed.
func (s *sampler) key(u, v int32) uint64 {
	if !s.Directed && u > v {
		u, v = v, u
	}
	return history.Key(u, v)
}

// count converts the model's number of linked pairs to a number of edges.
func (s *sampler) count(pairs float64) int {
	if s.Directed {
		return 2 * int(pairs)
	}
	return int(pairs)
}

// sample adds edges to a block, but not to the graph, until it has count. They must fit.
func (s *sampler) sample(ctx context.Context, b *block, count int) error {
	for draws, failures := 1, 0; len(b.edges) < count; draws++ {
		if draws%pollEvery == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		uniform := failures >= maxWeightedTries
		u, v := b.from.draw(s.random, uniform), b.to.draw(s.random, uniform)
		if b.free != nil {
			// A pair with both ends in from can be drawn from either end, so half such draws are dropped.
			drop := s.random.IntN(2) == 0
			if drop && has(b.from.nodes, v) {
				continue
			}
			if s.random.IntN(2) == 0 {
				u, v = v, u
			}
		}
		if u == v || b.has[s.key(u, v)] || b.free != nil && !b.free(u, v) {
			failures++
			continue
		}
		b.add(s.key(u, v))
		failures = 0
	}
	return ctx.Err()
}

// resize drops random edges of a block, or draws new ones, until it has count.
func (s *sampler) resize(ctx context.Context, b *block, count int) error {
	for len(b.edges) > count {
		i, last := s.random.IntN(len(b.edges)), len(b.edges)-1
		s.release(b.edges[i])
		delete(b.has, b.edges[i])
		b.edges[i] = b.edges[last]
		b.edges = b.edges[:last]
	}
	kept := len(b.edges)
	if err := s.sample(ctx, b, count); err != nil {
		return err
	}
	for _, key := range b.edges[kept:] {
		s.hold(key, b.free == nil)
	}
	return nil
}

// redraw draws the share Redraw of a block's edges afresh, and leaves it with count.
func (s *sampler) redraw(ctx context.Context, b *block, count int) error {
	// Rounding at random keeps the share right on average in small blocks.
	dropped := int(float64(s.Redraw*float64(len(b.edges))) + float64(s.random.Float64()))
	if err := s.resize(ctx, b, max(len(b.edges)-dropped, 0)); err != nil {
		return err
	}
	return s.resize(ctx, b, count)
}

// hold puts an edge in the graph for one more block. An edge that is there keeps its weight.
func (s *sampler) hold(key uint64, inside bool) {
	l := s.links[key]
	if l.blocks == 0 {
		l.weight = s.drawWeight(inside)
		u, v := history.Split(key)
		s.changes = append(s.changes, graph.Change{U: u, V: v, After: l.weight})
	}
	l.blocks++
	s.links[key] = l
}

// release undoes hold. An edge leaves the graph when no block holds it.
func (s *sampler) release(keys ...uint64) {
	for _, key := range keys {
		l := s.links[key]
		l.blocks--
		if l.blocks > 0 {
			s.links[key] = l
			continue
		}
		delete(s.links, key)
		u, v := history.Split(key)
		s.changes = append(s.changes, graph.Change{U: u, V: v, Before: l.weight})
	}
}

// drawWeight returns 1 or, with Weights, the number of trials up to a first success of probability 1/mean.
func (s *sampler) drawWeight(inside bool) float64 {
	weight, mean := 1.0, meanWeightBetween
	if inside {
		mean = meanWeightInside
	}
	for s.Weights && s.random.Float64()*mean >= 1 {
		weight++
	}
	return weight
}
