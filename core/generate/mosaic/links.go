package mosaic

import (
	"context"
	"fmt"
	"math/rand/v2"

	"github.com/theseus-bench/theseus/core/disjoint"
	"github.com/theseus-bench/theseus/core/generate/internal/draw"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/internal/portable"
	"github.com/theseus-bench/theseus/core/work"
)

// maxDraws bounds the search for a connected mosaic. With alpha ≥ 0.5, more than half of the draws are connected.
const maxDraws = 100

// A stream collects links in their steps.
type stream struct {
	Options
	random *rand.Rand
	nodeAt []int // by position
	steps  [][]graph.Edge
}

// A block describes the edges inside one tile, if a and b are the same, or between two.
type block struct {
	a, b                      tile
	density, rate, start, end float64
}

// blocks yields every block that can have edges.
func (s *stream) blocks(tiles []tile) func(func(block) bool) {
	return func(yield func(block) bool) {
		for i, a := range tiles {
			for _, b := range tiles[i:] {
				k := block{a: a, b: b, start: max(a.start, b.start), end: min(a.end, b.end)}
				switch {
				case a == b:
					k.density = portable.Pow(float64(a.size-1), s.Alpha-1)
					k.rate = s.RateIn
				case k.start < k.end:
					k.density = s.Beta * portable.Pow(float64(a.size+b.size-1), s.Alpha-1)
					k.rate = s.RateOut
				}
				if k.density > 0 && !yield(k) {
					return
				}
			}
		}
	}
}

// draw makes all links, once it has checked that their expected number is within the limit.
func (s *stream) draw(ctx context.Context, tiles []tile) error {
	expected := 0.0
	for k := range s.blocks(tiles) {
		pairs := float64(k.a.size) * float64(k.b.size)
		if k.a == k.b {
			pairs /= 2
		}
		expected += float64(pairs * k.density * max(1, k.rate*(k.end-k.start)))
	}
	if err := work.Edges.Check(ctx, expected); err != nil {
		return err
	}
	for k := range s.blocks(tiles) {
		edges := s.drawEdges(k)
		for draws := 1; k.a == k.b && !isConnected(edges, k.a.size); draws++ {
			if draws == maxDraws {
				return fmt.Errorf("a mosaic of %d nodes was disconnected in each of %d draws; raise alpha",
					k.a.size, draws)
			}
			edges = s.drawEdges(k)
		}
		for _, e := range edges {
			if err := ctx.Err(); err != nil {
				return err
			}
			s.addLinks(k, s.nodeAt[k.a.first+e[0]], s.nodeAt[k.b.first+e[1]])
		}
	}
	return nil
}

// drawEdges returns pairs of offsets in the two tiles. It skips from edge to edge by geometric draws.
func (s *stream) drawEdges(k block) [][2]int {
	var edges [][2]int
	skipped, width := draw.NewGeometric(k.density), int64(k.b.size)
	cell := -1.0 // the index of a pair in the matrix of a's nodes by b's, row by row
	for {
		cell += 1 + skipped.Failures(s.random)
		if !(cell < float64(int64(k.a.size)*width)) {
			return edges
		}
		i, j := int(int64(cell)/width), int(int64(cell)%width)
		if k.a != k.b || i < j {
			edges = append(edges, [2]int{i, j})
		}
	}
}

func isConnected(edges [][2]int, nodes int) bool {
	sets := disjoint.New(nodes)
	for _, e := range edges {
		sets.Unite(int32(e[0]), int32(e[1]))
	}
	return len(edges) > 0 && sets.Size(0) == nodes
}

// addLinks adds the links of one edge: a Poisson process, or one link if that has none.
func (s *stream) addLinks(k block, u, v int) {
	length, links := k.end-k.start, 0
	for wait := portable.Exponential(s.random); wait < k.rate*length; wait += portable.Exponential(s.random) {
		s.link(u, v, k.start+wait/k.rate)
		links++
	}
	if links == 0 {
		s.link(u, v, k.start+float64(s.random.Float64()*length))
	}
}

// link puts one link in the step of its moment. With probability Noise it moves to a random pair and time.
func (s *stream) link(u, v int, moment float64) {
	if s.random.Float64() < s.Noise {
		u = s.random.IntN(s.Nodes)
		v = (u + 1 + s.random.IntN(s.Nodes-1)) % s.Nodes
		moment = s.random.Float64() * s.Duration
	}
	t := min(int(moment/s.Window), len(s.steps)-1)
	s.steps[t] = append(s.steps[t], graph.Edge{U: int32(u), V: int32(v), Weight: 1})
}
