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
	steps := newStepSolver(g, o)
	network, err := multisliceAndSteps(ctx, g, omega, o, steps)
	if err != nil {
		return nil, err
	}
	search := newMultisliceSearch(network, stepsOfCopies(g), o)
	search.stepLabels = steps.labels
	labels, err := search.best(ctx)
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
	return multisliceAndSteps(ctx, g, omega, o, nil)
}

// multisliceAndSteps is multislice. If the objective is plain and the steps are many, it also
// hands each snapshot to steps, unless that is nil, which saves building them twice.
func multisliceAndSteps(
	ctx context.Context, g *graph.Graph, omega float64, o Options, steps *stepSolver,
) (*kernel.Network, error) {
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
	largest := 0.0
	for t := range g.Len() {
		s, first := cursor.Snapshot(t), int32(len(n.Offsets)-1)
		for row := range s.Nodes {
			v, degree := first+int32(row), appendRow(n, s, row, first)
			n.Masses[v], n.MassOffsets[v+1] = kernel.Mass{Layer: int32(t), Amount: degree}, v+1
			n.Degree[v] = degree
			for _, twin := range [...]int32{earlier[v], later[v]} {
				if twin != untied && omega > 0 {
					n.Neighbors, n.Weights = append(n.Neighbors, twin), append(n.Weights, omega)
					n.Degree[v] += omega
				}
			}
			n.Offsets = append(n.Offsets, int32(len(n.Neighbors)))
		}
		// Without ties the steps must be independent, so none may start from the one before.
		if steps != nil && omega > 0 && g.Len() >= manySteps {
			if err := steps.add(ctx, t, s); err != nil {
				return nil, err
			}
		}
		largest = max(largest, largestWeight(s))
		if err := work.Progress(ctx, "transversal", t+1, g.Len()); err != nil {
			return nil, err
		}
	}
	// Only extreme weights call for a pass over all the edges.
	if kernel.SafeScale([]float64{largest}) != 1 || kernel.SafeScale([]float64{omega}) != 1 {
		rescale(n)
	}
	setPrices(n, objective.Resolution)
	return n, nil
}

// appendRow appends the edges of a snapshot's row to n, which has room for them, and returns
// their weight. The snapshot's rows are numbered from first in n.
func appendRow(n *kernel.Network, s *graph.Snapshot, row int, first int32) (degree float64) {
	from, to := s.Offsets[row], s.Offsets[row+1]
	start, end := len(n.Neighbors), len(n.Neighbors)+int(to-from)
	n.Neighbors, n.Weights = n.Neighbors[:end], n.Weights[:end]
	neighbors, weights := n.Neighbors[start:], n.Weights[start:]
	for i, u := range s.Neighbors[from:to] {
		neighbors[i], weights[i] = first+u, 1
	}
	if s.Weights == nil {
		return float64(to - from)
	}
	copy(weights, s.Weights[from:to])
	for _, weight := range weights {
		degree += weight
	}
	return degree
}

func largestWeight(s *graph.Snapshot) float64 {
	if len(s.Weights) == 0 {
		return float64(min(len(s.Neighbors), 1))
	}
	return slices.Max(s.Weights)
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

// rescale brings extreme weights into a safe range, and sums the degrees and masses again.
func rescale(n *kernel.Network) {
	n.Scale(kernel.SafeScale(n.Weights))
	for v := range n.Masses {
		mass := &n.Masses[v]
		n.Degree[v], mass.Amount = 0, 0
		for i := n.Offsets[v]; i < n.Offsets[v+1]; i++ {
			n.Degree[v] += n.Weights[i]
			if n.Masses[n.Neighbors[i]].Layer == mass.Layer {
				mass.Amount += n.Weights[i]
			}
		}
	}
}

// setPrices gives each step the null model of modularity. A node's mass is its degree
// within its step.
func setPrices(n *kernel.Network, resolution float64) {
	for _, mass := range n.Masses {
		n.Prices[mass.Layer] += mass.Amount
	}
	for t, total := range n.Prices {
		if total > 0 {
			n.Prices[t] = min(resolution/total, math.MaxFloat64)
		}
	}
}
