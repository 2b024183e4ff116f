package dynamic

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/theseus-bench/theseus/algorithms/internal/kernel"
	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/work"
)

// Transversal maximises the multislice modularity of Mucha et al. (2010) over all
// steps at once. Each step has its own null model, and a node is tied with weight
// omega to itself at the next step, if it is present at both, or with
// o.AcrossGaps at its next appearance. Labels come from the optimisation, so the
// threshold is not used. Memory is linear in the edges of all steps together.
func Transversal(ctx context.Context, g *graph.Graph, omega float64, o Options) (*community.Communities, error) {
	if err := o.check(); err != nil {
		return nil, err
	}
	if !(omega >= 0 && omega <= math.MaxFloat64) {
		return nil, fmt.Errorf("omega is %v, want a number, 0 or more", omega)
	}
	network, err := multislice(ctx, g, omega, o)
	if err != nil {
		return nil, err
	}
	labels, err := newMultisliceSearch(network, stepsOfCopies(g), o).best(ctx)
	if err != nil {
		return nil, err
	}
	return communitiesOfCopies(g, labels)
}

// communitiesOfCopies takes a label for each node of a multislice network.
func communitiesOfCopies(g *graph.Graph, labels []int32) (*community.Communities, error) {
	builder, cursor := community.NewBuilder(g.Names()), g.Cursor()
	for t := range g.Len() {
		nodes := cursor.Nodes(t)
		builder.Add(&community.Step{Nodes: nodes, Labels: labels[:len(nodes)]})
		labels = labels[len(nodes):]
	}
	return communitiesOn(g, builder)
}

// multislice has a node for each (node, step), in order of step, and a layer for
// each step.
func multislice(ctx context.Context, g *graph.Graph, omega float64, o Options) (*kernel.Network, error) {
	nodes, edges, cursor := 0, 0, g.Cursor()
	for t := range g.Len() {
		n, m := cursor.Size(t)
		nodes, edges = nodes+n, edges+m
		if err := work.Edges.Check(ctx, float64(edges+nodes)); err != nil {
			return nil, fmt.Errorf("the first %d steps together: %w", t+1, err)
		}
	}
	objective := o.objective(g)
	earlier, later := tiedCopies(g, o.AcrossGaps)
	if !objective.IsPlain() {
		return multisliceFor(ctx, g, omega, earlier, objective)
	}
	n := &kernel.Network{
		Offsets: make([]int32, 1, nodes+1), Neighbors: make([]int32, 0, 2*(edges+nodes)), Weights: make([]float64, 0, 2*(edges+nodes)),
		Degree: make([]float64, nodes), MassOffsets: make([]int32, nodes+1), Masses: make([]kernel.Mass, nodes), Prices: make([]float64, g.Len()),
	}
	for t := range g.Len() {
		s, first := cursor.Snapshot(t), int32(len(n.Offsets)-1)
		for row := range s.Nodes {
			for i := s.Offsets[row]; i < s.Offsets[row+1]; i++ {
				n.Neighbors, n.Weights = append(n.Neighbors, first+s.Neighbors[i]), append(n.Weights, s.Weight(i))
			}
			v := first + int32(row)
			n.Masses[v].Layer, n.MassOffsets[v+1] = int32(t), v+1
			for _, twin := range [...]int32{earlier[v], later[v]} {
				if twin != untied && omega > 0 {
					n.Neighbors, n.Weights = append(n.Neighbors, twin), append(n.Weights, omega)
				}
			}
			n.Offsets = append(n.Offsets, int32(len(n.Neighbors)))
		}
		if err := work.Progress(ctx, "transversal", t+1, g.Len()); err != nil {
			return nil, err
		}
	}
	addNullModels(n, objective.Resolution)
	return n, nil
}

// untied stands for the copy at the other end of a tie that does not exist.
const untied = -1

// tiedCopies returns, for each node of a multislice network, the earlier and the later
// copy of the same node to which it is tied.
func tiedCopies(g *graph.Graph, acrossGaps bool) (earlier, later []int32) {
	lastCopy, cursor := slices.Repeat([]int32{untied}, g.Names().Len()), g.Cursor()
	previousStart := int32(0) // the first copy of the step before
	for t := range g.Len() {
		start := int32(len(earlier))
		for _, node := range cursor.Nodes(t) {
			v, twin := int32(len(earlier)), lastCopy[node]
			if !acrossGaps && twin < previousStart {
				twin = untied
			}
			earlier, later = append(earlier, twin), append(later, untied)
			if twin != untied {
				later[twin] = v
			}
			lastCopy[node] = v
		}
		previousStart = start
	}
	return earlier, later
}

// addNullModels gives each node its degree within its step as its mass.
func addNullModels(n *kernel.Network, resolution float64) {
	if scale := kernel.SafeScale(n.Weights); scale != 1 {
		n.Scale(scale)
	}
	for v := range n.Masses {
		mass := &n.Masses[v]
		for i := n.Offsets[v]; i < n.Offsets[v+1]; i++ {
			if n.Degree[v] += n.Weights[i]; n.Masses[n.Neighbors[i]].Layer == mass.Layer {
				mass.Amount += n.Weights[i]
			}
		}
		n.Prices[mass.Layer] += mass.Amount
	}
	for t, total := range n.Prices {
		if total > 0 {
			n.Prices[t] = min(resolution/total, math.MaxFloat64)
		}
	}
}
