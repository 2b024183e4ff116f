// Package markov runs the benchmarks in which each node's label follows a Markov
// chain, and each step's edges are drawn afresh from that step's labels.
package markov

import (
	"cmp"
	"context"
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/work"
)

// A Model says how labels change and how they make edges.
type Model struct {
	Name                 string
	Nodes, Steps, Groups int
	// MeanDegree is only used to check the size before any work is done.
	MeanDegree float64
	Seed       uint64
	// Keep is the probability that a node keeps its label into a step after the first.
	Keep func(step int) float64
	// NewLabels returns the function that draws the fresh labels of one step.
	NewLabels func(random *rand.Rand) func() int32
	// Edges appends the edges of a step, given each node's label and each group's members.
	Edges func(edges []graph.Edge, random *rand.Rand, labels []int32, members [][]int32) []graph.Edge
}

// The random streams of a step.
const (
	labelStream = iota
	edgeStream
)

// edgesPerDegree times nodes times mean degree is the memory reserved for a step's edges:
// a half, since an edge has two ends, and a little more for chance.
const edgesPerDegree = 0.51

func (m Model) check(ctx context.Context) error {
	switch {
	case m.Nodes < 2 || m.Steps < 1:
		return fmt.Errorf("got %d nodes and %d steps, want at least 2 and 1", m.Nodes, m.Steps)
	case m.Groups < 1 || m.Groups > m.Nodes:
		return fmt.Errorf("k is %d, want from 1 to the %d nodes", m.Groups, m.Nodes)
	}
	nodes, steps := float64(m.Nodes), float64(m.Steps)
	// Every node has a label at every step, even in a graph with few edges.
	stored := nodes * steps * max(m.MeanDegree/2, 1)
	return cmp.Or(work.Nodes.Check(ctx, nodes), work.Steps.Check(ctx, steps), work.Edges.Check(ctx, stored))
}

// Generate returns the graph and its labels. Every node is present at every step.
func (m Model) Generate(ctx context.Context) (*graph.Graph, *community.Communities, error) {
	if err := m.check(ctx); err != nil {
		return nil, nil, err
	}
	names := graph.Numbered(m.Nodes)
	everyone := make([]int32, m.Nodes)
	for node := range everyone {
		everyone[node] = int32(node)
	}
	truth, err := m.plant(ctx, names, everyone)
	if err != nil {
		return nil, nil, err
	}
	builder := graph.NewBuilder(names)
	newWorker := func() func(int) ([]graph.Edge, error) {
		cursor, members := truth.Cursor(), make([][]int32, m.Groups)
		return func(t int) ([]graph.Edge, error) {
			labels := cursor.Step(t).Labels
			for group := range members {
				members[group] = members[group][:0]
			}
			for node, label := range labels {
				members[label] = append(members[label], int32(node))
			}
			edges := slices.Grow([]graph.Edge(nil), int(edgesPerDegree*m.MeanDegree*float64(m.Nodes)))
			return m.Edges(edges, work.Rand(m.Seed, edgeStream, uint64(t)), labels, members), nil
		}
	}
	err = work.Ordered(ctx, m.Steps, newWorker, func(t int, edges []graph.Edge) error {
		return cmp.Or(builder.Add(edges, everyone), work.Progress(ctx, m.Name, t+1, m.Steps))
	})
	if err != nil {
		return nil, nil, err
	}
	return builder.Graph(), truth, nil
}

// plant runs every node's chain of labels.
func (m Model) plant(ctx context.Context, names *graph.Names, everyone []int32) (*community.Communities, error) {
	builder := community.NewBuilder(names)
	step := community.Step{Nodes: everyone, Labels: make([]int32, m.Nodes)}
	for t := range m.Steps {
		random := work.Rand(m.Seed, labelStream, uint64(t))
		keep := 0.0 // at the first step every node draws a label
		if t > 0 {
			keep = m.Keep(t)
		}
		draw := m.NewLabels(random)
		for node := range step.Labels {
			if random.Float64() >= keep {
				step.Labels[node] = draw()
			}
		}
		builder.Add(&step)
		if err := ctx.Err(); err != nil {
			return nil, err
		}
	}
	return builder.Communities(graph.Numbered(m.Groups))
}
