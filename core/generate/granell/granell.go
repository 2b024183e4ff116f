// Package granell draws the periodic block models of Granell, Darst, Arenas,
// Fortunato and Gómez (2015), in which pairs of blocks trade nodes, or merge and
// split. All randomness is drawn once, so step t equals step t+Period.
package granell

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/work"
)

// A Kind is what the pairs of blocks do.
type Kind string

// The kinds of benchmark.
const (
	GrowShrink Kind = "grow_shrink"
	MergeSplit Kind = "merge_split"
	Mixed      Kind = "mixed" // of every four blocks, two merge and two trade nodes
)

// Kinds lists the kinds of benchmark.
func Kinds() []Kind { return []Kind{GrowShrink, MergeSplit, Mixed} }

// Options describes a benchmark. Start from Defaults.
type Options struct {
	Kind      Kind
	Size      int     // n, the nodes of a block
	Blocks    int     // q: a multiple of 2, or of 4 if Mixed
	PIn, POut float64 // edge densities inside and between communities
	Fraction  float64 // f, the share of a block that it loses at its smallest
	Period    int     // τ
	Steps     int     // 0 is Period+1
	Seed      uint64
}

// Defaults returns the paper's settings.
func Defaults(kind Kind) Options {
	return Options{
		Kind: kind, Size: 32, Blocks: kind.blocksInPhase(),
		PIn: 0.5, POut: 0.05, Fraction: 0.5, Period: 100,
	}
}

// blocksInPhase is how many successive blocks are at the same point of their period.
func (k Kind) blocksInPhase() int {
	if k == Mixed {
		return 4
	}
	return 2
}

// A process is what one pair of blocks does.
type process interface {
	// show appends the pair's edges at step t and sets the labels of its nodes.
	show(t int, edges []graph.Edge, labels []int32) []graph.Edge
	// events returns the pair's planted events in a run of so many steps.
	events(steps int) []community.Event
}

// Generate returns the graph and the planted communities, with their events.
//
// Block b holds the nodes from b·Size and has the label b. A pair counts as
// merged, under a label of its own from Blocks up, while the density between
// its blocks is at or above the detectability limit (equation 4).
func Generate(ctx context.Context, o Options) (*graph.Graph, *community.Communities, error) {
	if err := o.check(ctx); err != nil {
		return nil, nil, err
	}
	processes, err := o.drawPairs(ctx)
	if err != nil {
		return nil, nil, err
	}
	edges, err := o.drawBackground(ctx)
	if err != nil {
		return nil, nil, err
	}
	names, background := graph.Numbered(o.Size*o.Blocks), len(edges)
	graphs, members := graph.NewBuilder(names), community.NewBuilder(names)
	step := &community.Step{Nodes: make([]int32, names.Len()), Labels: make([]int32, names.Len())}
	for node := range step.Nodes {
		step.Nodes[node] = int32(node)
	}
	for t := range o.steps() {
		edges = edges[:background]
		for _, p := range processes {
			edges = p.show(t, edges, step.Labels)
		}
		members.Add(step)
		if err := cmp.Or(graphs.Add(edges, step.Nodes), work.Progress(ctx, "generate", t+1, o.steps())); err != nil {
			return nil, nil, err
		}
	}
	truth, err := members.Communities(nil)
	if err != nil {
		return nil, nil, err
	}
	var planted []community.Event
	for _, p := range processes {
		planted = append(planted, p.events(o.steps())...)
	}
	return graphs.Graph(), truth.WithPlanted(planted), nil
}

func (o Options) steps() int { return cmp.Or(o.Steps, o.Period+1) }

func (o Options) check(ctx context.Context) error {
	switch {
	case !slices.Contains(Kinds(), o.Kind):
		return fmt.Errorf("kind is %q, want one of %q", o.Kind, Kinds())
	case o.Size < 1:
		return fmt.Errorf("n is %d, want at least 1", o.Size)
	case o.Blocks < 1 || o.Blocks%o.Kind.blocksInPhase() != 0:
		return fmt.Errorf("q is %d, want a positive multiple of %d for %q", o.Blocks, o.Kind.blocksInPhase(), o.Kind)
	case !(0 <= o.POut && o.POut <= o.PIn && o.PIn <= 1):
		return fmt.Errorf("p_in is %v and p_out is %v, want 0 ≤ p_out ≤ p_in ≤ 1", o.PIn, o.POut)
	case !(o.Fraction >= 0 && o.Fraction <= 1) || o.Kind != MergeSplit && o.swing() >= o.Size:
		return fmt.Errorf("f is %v, want a number from 0 that leaves a block at least one of its %d nodes",
			o.Fraction, o.Size)
	case o.Period < 1 || o.Period > math.MaxInt32:
		return fmt.Errorf("period is %d, want a number from 1 to %d", o.Period, math.MaxInt32)
	case o.Steps < 0:
		return fmt.Errorf("steps is %d, want at least 1", o.Steps)
	}
	n, q, steps := float64(o.Size), float64(o.Blocks), float64(o.steps())
	inPairs, between := q*n*n*o.PIn, float64(q*(q-2)*n*n*o.POut/2)
	// The edges of a pair change a few times in each period, and changes are stored.
	return cmp.Or(work.Nodes.Check(ctx, n*q), work.Steps.Check(ctx, steps),
		work.Edges.Check(ctx, between+float64(inPairs*(2+2*steps/float64(o.Period)))))
}

const (
	// maxDraws bounds the search for a pair whose communities are always connected.
	maxDraws = 100
	// nodesPerPoll is how many nodes get their background edges between two looks at the context.
	nodesPerPoll = 1024
)

// The random streams of a seed.
const (
	pairStream = iota
	backgroundStream
)

func (o Options) drawPairs(ctx context.Context) ([]process, error) {
	processes := make([]process, o.Blocks/2)
	for index := range processes {
		perPhase := o.Kind.blocksInPhase() / 2
		p := pair{Options: o, block: int32(2 * index), phase: index / perPhase, phases: len(processes) / perPhase}
		draw, smallest := drawTrader, o.Size-o.swing()
		if o.Kind == MergeSplit || o.Kind == Mixed && index%2 == 0 {
			draw, smallest = drawMerger, o.Size
		}
		random := work.Rand(o.Seed, pairStream, uint64(index))
		for try := 0; processes[index] == nil; try++ {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			if try == maxDraws {
				return nil, fmt.Errorf("a community was disconnected in each of %d draws: "+
					"at its smallest (%d nodes) a node has %.3g edges in it; raise n or p_in, or lower f",
					maxDraws, smallest, float64(smallest-1)*o.PIn)
			}
			processes[index] = draw(p, random)
		}
	}
	return processes, nil
}

// drawBackground returns the edges between different pairs, which never change.
func (o Options) drawBackground(ctx context.Context) ([]graph.Edge, error) {
	var edges []graph.Edge
	random := work.Rand(o.Seed, backgroundStream)
	pairSize, nodes := int32(2*o.Size), int32(o.Size*o.Blocks)
	for u := range nodes {
		if u%nodesPerPoll == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		nextPair := (u/pairSize + 1) * pairSize // the first node after u's own pair
		edges = appendRow(edges, random, o.POut, u, nextPair, nodes)
	}
	return edges, nil
}
