package compare

import (
	"context"
	"slices"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/generate/bazzi"
	"github.com/theseus-bench/theseus/core/generate/cazabet"
	"github.com/theseus-bench/theseus/core/generate/dsbm"
	"github.com/theseus-bench/theseus/core/generate/granell"
	"github.com/theseus-bench/theseus/core/generate/greene"
	"github.com/theseus-bench/theseus/core/generate/lfr"
	"github.com/theseus-bench/theseus/core/generate/mosaic"
	"github.com/theseus-bench/theseus/core/generate/paoletti"
	"github.com/theseus-bench/theseus/core/generate/rdyn"
	"github.com/theseus-bench/theseus/core/generate/resample"
	"github.com/theseus-bench/theseus/core/generate/sengupta"
	"github.com/theseus-bench/theseus/core/graph"
)

// A seededGenerator draws a graph and its truth. Those in this file start from their
// paper's settings, and each sets only what the suites change.
type seededGenerator = func(ctx context.Context, seed uint64) (*graph.Graph, *community.Communities, error)

// A cazabetSetting is a random scenario with as many merges and splits as communities. It
// changes one edge a step and lasts hundreds of steps, so only a few evenly spaced
// steps are kept.
type cazabetSetting struct {
	communities, steps int
	mu, redraw         float64
}

func (s cazabetSetting) generate(ctx context.Context, seed uint64) (*graph.Graph, *community.Communities, error) {
	o := cazabet.Defaults()
	o.Communities, o.Mu, o.Edges.Redraw, o.Seed = s.communities, s.mu, s.redraw, seed
	o.Operations = s.communities
	g, truth, err := cazabet.Generate(ctx, o)
	if err != nil {
		return nil, nil, err
	}
	kept := make([]int, s.steps)
	for i := range kept {
		kept[i] = i * (g.Len() - 1) / (s.steps - 1)
	}
	return pickSteps(g, truth, kept)
}

// pickSteps keeps the given steps and numbers them from 0, so that a detector which
// reads times sees no gaps between them.
func pickSteps(g *graph.Graph, truth *community.Communities, steps []int) (*graph.Graph, *community.Communities, error) {
	times := graph.NumberedTimes(len(steps))
	picked, err := g.Pick(steps).WithTimes(times)
	return picked, truth.Pick(steps).WithTimes(times), err
}

// sampled shows each edge of a benchmark at each step with probability p.
func sampled(p float64, generate seededGenerator) seededGenerator {
	return func(ctx context.Context, seed uint64) (*graph.Graph, *community.Communities, error) {
		g, truth, err := generate(ctx, seed)
		if err != nil {
			return nil, nil, err
		}
		g, err = resample.Sample(ctx, g, p, seed)
		return g, truth, err
	}
}

func granellCycle(kind granell.Kind, blockSize, period int) seededGenerator {
	return func(ctx context.Context, seed uint64) (*graph.Graph, *community.Communities, error) {
		o := granell.Defaults(kind)
		o.Size, o.Period, o.Seed = blockSize, period, seed
		return granell.Generate(ctx, o)
	}
}

// smallLFR halves the degrees and the community sizes of the usual LFR graph, so that
// a few hundred nodes still make a dozen communities of the usual density.
func smallLFR(nodes int, seed uint64) lfr.Options {
	o := lfr.Defaults()
	o.Nodes, o.AvgDegree, o.MaxDegree, o.MinSize, o.MaxSize, o.Seed = nodes, 10, 20, 10, 30, seed
	return o
}

// paolettiMerge changes weights by tau a step, from step 4 of 24. All four
// communities take part, since a change to a few of many barely moves a score.
func paolettiMerge(tau float64) seededGenerator {
	return func(ctx context.Context, seed uint64) (*graph.Graph, *community.Communities, error) {
		o := paoletti.Defaults(paoletti.Merge)
		o.Options = smallLFR(120, seed)
		o.MinSize, o.MaxSize, o.Communities = 25, 35, 4
		o.Steps, o.Start, o.End, o.Tau = 24, 4, 14, tau
		return paoletti.Generate(ctx, o)
	}
}

// greeneEvents has one event of each sort at each step.
func greeneEvents(kind greene.Kind, nodes, steps, overlapNodes int) seededGenerator {
	return func(ctx context.Context, seed uint64) (*graph.Graph, *community.Communities, error) {
		o := greene.Defaults(kind)
		o.Options = smallLFR(nodes, seed)
		o.Steps, o.OverlapNodes, o.Events = steps, overlapNodes, new(1)
		return greene.Generate(ctx, o)
	}
}

// A blockModel is a dynamic stochastic block model in which a tenth of the nodes
// draw a new label at each step.
type blockModel struct {
	nodes, steps, groups int
	degree, epsilon      float64
}

func (m blockModel) generate(ctx context.Context, seed uint64) (*graph.Graph, *community.Communities, error) {
	o := dsbm.Defaults()
	o.Nodes, o.Steps, o.Groups, o.Degree, o.Epsilon, o.Seed = m.nodes, m.steps, m.groups, m.degree, m.epsilon, seed
	return dsbm.Generate(ctx, o)
}

func bazziLayers(steps int, mu float64) seededGenerator {
	return func(ctx context.Context, seed uint64) (*graph.Graph, *community.Communities, error) {
		o := bazzi.Defaults()
		o.Steps, o.Mu, o.Seed = steps, mu, seed
		return bazzi.Generate(ctx, o)
	}
}

func rdynEvents(ctx context.Context, seed uint64) (*graph.Graph, *community.Communities, error) {
	o := rdyn.Defaults()
	o.Nodes, o.Steps, o.MaxEvents, o.Seed = 120, 40, 3, seed
	return rdyn.Generate(ctx, o)
}

// mosaicStream multiplies the rates of links by the given factor.
func mosaicStream(rateFactor float64) seededGenerator {
	return func(ctx context.Context, seed uint64) (*graph.Graph, *community.Communities, error) {
		o := mosaic.Defaults()
		o.Duration, o.Seed = 60, seed
		o.RateIn *= rateFactor
		o.RateOut *= rateFactor
		return mosaic.Generate(ctx, o)
	}
}

func senguptaEvents(ctx context.Context, seed uint64) (*graph.Graph, *community.Communities, error) {
	o := sengupta.Defaults()
	o.Nodes, o.Steps, o.EventRate, o.Duration, o.Seed = 150, 20, 0.1, 3, seed
	return sengupta.Generate(ctx, o)
}

// randomGraphs draws an Erdős–Rényi graph of mean degree 8 at each step.
func randomGraphs(nodes, steps int) seededGenerator {
	return blockModel{nodes: nodes, steps: steps, groups: 1, degree: 8, epsilon: 1}.generate
}

// frozenRandomGraph repeats one random graph, with the noise of Cazabet's benchmark.
func frozenRandomGraph(nodes, steps int) seededGenerator {
	return func(ctx context.Context, seed uint64) (*graph.Graph, *community.Communities, error) {
		g, truth, err := randomGraphs(nodes, 1)(ctx, seed)
		if err != nil {
			return nil, nil, err
		}
		g, truth, err = pickSteps(g, truth, slices.Repeat([]int{0}, steps))
		if err != nil {
			return nil, nil, err
		}
		g, err = g.WithNoise(cazabet.Defaults().Noise, seed)
		return g, truth, err
	}
}

// withoutCommunities replaces the truth of a generator whose edges ignore its labels
// by one group of all nodes.
func withoutCommunities(generate seededGenerator) seededGenerator {
	return func(ctx context.Context, seed uint64) (*graph.Graph, *community.Communities, error) {
		g, _, err := generate(ctx, seed)
		if err != nil {
			return nil, nil, err
		}
		everyone := community.StepOf([]community.Group{{Nodes: g.Nodes()}})
		builder := community.NewBuilder(g.Names())
		for range g.Len() {
			builder.Add(everyone)
		}
		truth, err := builder.Communities(graph.Numbered(1))
		return g, truth, err
	}
}
