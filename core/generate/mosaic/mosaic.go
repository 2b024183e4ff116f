// Package mosaic draws the link streams of Asgari, Cazabet and Borgnat (2023), "Mosaic benchmark networks", and cuts
// them into steps. A mosaic is a community with a fixed set of nodes and an interval of time.
package mosaic

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/work"
)

// Options are the parameters of the benchmark.
type Options struct {
	Nodes           int
	Duration        float64 // the stream runs from time 0 to this
	Window          float64 // the time that one step covers
	Snapshots       bool    // whether all communities change together, at equal intervals
	Cuts            int     // how often a mosaic is cut in four; with Snapshots, the number of intervals
	Alpha           float64 // a mosaic of n nodes has the edge density (n-1)^(Alpha-1)
	Beta            float64 // scales the density between mosaics
	RateIn, RateOut float64 // the links of an edge in a unit of time, inside and between mosaics
	Empty           float64 // the probability that a mosaic is deleted
	Noise           float64 // the probability that a link moves to a random pair and time
	Seed            uint64
}

// Defaults returns our settings; the authors' program has none.
func Defaults() Options {
	return Options{Nodes: 100, Duration: 100, Window: 2, Cuts: 5, Alpha: 0.9, Beta: 0.1, RateIn: 0.4, RateOut: 0.1}
}

// maxCuts bounds the mosaics, of which every two are compared.
const maxCuts = 2000

func (o Options) check(ctx context.Context) error {
	isShare := func(x float64) bool { return x >= 0 && x <= 1 }
	isFinite := func(x float64) bool { return x >= 0 && x <= math.MaxFloat64 }
	switch {
	case o.Nodes < 2:
		return fmt.Errorf("n is %d, want at least 2", o.Nodes)
	case !isFinite(o.Duration) || !(o.Window > 0 && o.Window <= o.Duration):
		return fmt.Errorf("window is %v and duration is %v, want finite numbers with 0 < window ≤ duration",
			o.Window, o.Duration)
	case o.Cuts < 1 || o.Cuts > maxCuts:
		return fmt.Errorf("cuts is %d, want a number from 1 to %d", o.Cuts, maxCuts)
	case !(o.Alpha >= 0.5 && o.Alpha <= 1):
		return fmt.Errorf("alpha is %v, want a number from 0.5 to 1", o.Alpha)
	case !isShare(o.Beta) || !isShare(o.Empty) || !isShare(o.Noise):
		return fmt.Errorf("beta, empty and noise are %v, %v and %v, want numbers from 0 to 1", o.Beta, o.Empty, o.Noise)
	case !isFinite(o.RateIn) || !isFinite(o.RateOut):
		return fmt.Errorf("rate_in and rate_out are %v and %v, want finite numbers from 0", o.RateIn, o.RateOut)
	}
	return cmp.Or(work.Nodes.Check(ctx, float64(o.Nodes)), work.Steps.Check(ctx, o.Duration/o.Window))
}

// Generate returns the graph and the planted communities. An edge's weight is the number of its links in the step.
// A step has the communities of its middle moment, and nodes in no mosaic are unknown.
func Generate(ctx context.Context, o Options) (*graph.Graph, *community.Communities, error) {
	if err := o.check(ctx); err != nil {
		return nil, nil, err
	}
	random := work.Rand(o.Seed, 0)
	tiles := o.drawTiles(random)
	spans := make([]graph.Span, int(math.Ceil(o.Duration/o.Window)))
	for t := range spans {
		spans[t] = graph.Span{Start: float64(t) * o.Window, End: float64(t+1) * o.Window}
	}
	// Tiles are ranges of positions. Nodes get random ones, so that their names give nothing away.
	s := &stream{Options: o, random: random, nodeAt: random.Perm(o.Nodes), steps: make([][]graph.Edge, len(spans))}
	if err := s.draw(ctx, tiles); err != nil {
		return nil, nil, err
	}
	names, all := graph.Numbered(o.Nodes), make([]int32, o.Nodes)
	for node := range all {
		all[node] = int32(node)
	}
	graphs, members := graph.NewBuilder(names), community.NewBuilder(names)
	for t, span := range spans {
		members.Add(s.truthAt(tiles, (span.Start+min(span.End, o.Duration))/2))
		if err := cmp.Or(graphs.Add(s.steps[t], all), work.Progress(ctx, "generate", t+1, len(spans))); err != nil {
			return nil, nil, err
		}
	}
	g, err := graphs.Graph().WithSpans(spans)
	if err != nil {
		return nil, nil, err
	}
	truth, err := members.Communities(nil)
	if err != nil {
		return nil, nil, err
	}
	return g, truth.FoundOn(g), nil
}

// A tile is a mosaic: the positions from first to first+size-1, during [start, end).
type tile struct {
	first, size int
	start, end  float64
}

// drawTiles returns the mosaics, without those that are too small for an edge or are deleted by chance.
func (o Options) drawTiles(random *rand.Rand) []tile {
	draw := o.cutAtRandom
	if o.Snapshots {
		draw = o.cutSnapshots
	}
	var kept []tile
	for _, m := range draw(random) {
		if m.size >= 2 && m.start < m.end && random.Float64() >= o.Empty {
			kept = append(kept, m)
		}
	}
	return kept
}

// cutSnapshots cuts time into equal intervals, and the nodes of each into random ranges of at least two.
func (o Options) cutSnapshots(random *rand.Rand) []tile {
	var tiles []tile
	for k := range o.Cuts {
		start, end := o.Duration*float64(k)/float64(o.Cuts), o.Duration*float64(k+1)/float64(o.Cuts)
		for first := 0; first < o.Nodes; {
			next := first + 2 + random.IntN(o.Nodes-first-1)
			if next > o.Nodes-2 {
				next = o.Nodes
			}
			tiles = append(tiles, tile{first, next - first, start, end})
			first = next
		}
	}
	return tiles
}

// cutAtRandom returns the leaves of a tree. Each cut walks down from the root at random, and divides the leaf in four.
func (o Options) cutAtRandom(random *rand.Rand) []tile {
	tree := []tile{{first: 0, size: o.Nodes, start: 0, end: o.Duration}}
	children := map[int][]int{} // by index in tree
	for range o.Cuts {
		leaf := 0
		for len(children[leaf]) > 0 {
			leaf = children[leaf][random.IntN(len(children[leaf]))]
		}
		m := tree[leaf]
		moment := m.start + float64(random.Float64()*(m.end-m.start))
		below := random.IntN(m.size) // how many nodes come before the cut
		for _, part := range []tile{
			{m.first, below, m.start, moment}, {m.first + below, m.size - below, m.start, moment},
			{m.first, below, moment, m.end}, {m.first + below, m.size - below, moment, m.end},
		} {
			if part.size > 0 {
				children[leaf] = append(children[leaf], len(tree))
				tree = append(tree, part)
			}
		}
	}
	var leaves []tile
	for i, m := range tree {
		if len(children[i]) == 0 {
			leaves = append(leaves, m)
		}
	}
	return leaves
}

func (s *stream) truthAt(tiles []tile, moment float64) *community.Step {
	labels := make([]int32, s.Nodes)
	for node := range labels {
		labels[node] = community.Unknown
	}
	for label, m := range tiles {
		if m.start <= moment && moment < m.end {
			for _, node := range s.nodeAt[m.first : m.first+m.size] {
				labels[node] = int32(label)
			}
		}
	}
	step := &community.Step{}
	for node, label := range labels {
		if label == community.Unknown {
			step.Unknown = append(step.Unknown, int32(node))
		} else {
			step.Nodes = append(step.Nodes, int32(node))
			step.Labels = append(step.Labels, label)
		}
	}
	return step
}
