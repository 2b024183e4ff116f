package score

import (
	"context"
	"math"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/graph"
)

// CPM returns, at each step, the quality of the constant Potts model (Traag, Van Dooren
// and Nesterov 2011): the weight inside communities, less the resolution for each edge
// that they could hold. That is n(n−1)/2 edges for n nodes, n(n−1) in a directed graph,
// and sources × targets in a two-mode one. Steps are weighted by their nodes.
func CPM(ctx context.Context, g *graph.Graph, found *community.Communities, resolution float64) (Series, error) {
	var series Series
	err := eachQuality(ctx, g, found, resolution, pottsMeasure, func(step stepModularity) {
		series.add(step.q, float64(step.nodes))
	})
	return series, err
}

// MultisliceCPM returns the sum of CPM over the steps, plus omega each time that a node
// keeps its label from one step to the next (twice omega, in a directed graph).
func MultisliceCPM(ctx context.Context, g *graph.Graph, found *community.Communities, omega, resolution float64) (float64, error) {
	return Multislice(ctx, g, found, MultisliceOptions{Omega: omega, Resolution: resolution, CPM: true})
}

func multislicePotts(ctx context.Context, g *graph.Graph, found *community.Communities, o MultisliceOptions) (float64, error) {
	sum := 0.0
	err := eachQuality(ctx, g, found, o.Resolution, pottsMeasure, func(step stepModularity) { sum += step.q })
	if err != nil {
		return 0, err
	}
	_, kept, err := countTies(ctx, g, found, o.AcrossGaps)
	return sum + o.Omega*kept, err
}

// A stepQuality makes, for one worker, the function that scores a step from the label of
// each node. Labels are below the given count.
type stepQuality func(g *graph.Graph, labels int, resolution float64) func(t int, label []int32) stepModularity

func modularityMeasure(g *graph.Graph, labels int, resolution float64) func(int, []int32) stepModularity {
	cursor := g.Cursor()
	if g.Kind() != graph.Plain {
		return func(t int, label []int32) stepModularity {
			return modularityOfKind(g.Kind(), cursor.Edges(t), len(cursor.Nodes(t)), label, resolution)
		}
	}
	degrees, totals := make([]float64, g.Names().Len()), make([]float64, labels)
	return func(t int, label []int32) stepModularity {
		return modularityAt(cursor, t, label, resolution, degrees, totals)
	}
}

// communityOf returns a node's label or, if it has none, a negative number of its own.
func communityOf(label []int32, node int32) int32 {
	if label[node] == none {
		return -1 - node
	}
	return label[node]
}

// modularityOfKind scores the positive and the negative edges, each against its own
// null model, and takes the one from the other.
func modularityOfKind(kind graph.Kind, edges []graph.Edge, nodes int, label []int32, resolution float64) stepModularity {
	if len(edges) == 0 {
		return stepModularity{}
	}
	heaviest := 0.0
	for _, e := range edges {
		heaviest = max(heaviest, math.Abs(e.Weight))
	}
	step := stepModularity{nodes: nodes, exponent: max(math.Ilogb(heaviest), -1023)}
	for _, sign := range []float64{1, -1} {
		scale := math.Ldexp(sign, -step.exponent)
		out, in := map[int32]float64{}, map[int32]float64{}
		var total, inside float64
		for _, e := range edges {
			weight, from, to := max(e.Weight*scale, 0), communityOf(label, e.U), communityOf(label, e.V)
			total += weight
			if from == to {
				inside += weight
			}
			if !kind.Has(graph.Directed | graph.TwoMode) {
				// An undirected edge is half an edge in each direction.
				weight /= 2
				out[to] += weight
				in[from] += weight
			}
			out[from] += weight
			in[to] += weight
		}
		if total == 0 {
			continue
		}
		// The sum of out·in follows the edges, since the order of a map would vary the rounding.
		expected := 0.0
		for _, e := range edges {
			for _, c := range [...]int32{communityOf(label, e.U), communityOf(label, e.V)} {
				expected += out[c] / total * in[c]
				delete(out, c)
			}
		}
		step.q += sign * (inside - resolution*expected)
		step.weight += total
	}
	step.q /= step.weight
	return step
}

func pottsMeasure(g *graph.Graph, labels int, resolution float64) func(int, []int32) stepModularity {
	cursor := g.Cursor()
	sources, targets := make([]float64, labels), make([]float64, labels) // zero between steps
	return func(t int, label []int32) stepModularity {
		var inside, possible float64
		for _, e := range cursor.Edges(t) {
			if communityOf(label, e.U) == communityOf(label, e.V) {
				inside += e.Weight
			}
		}
		// Each node adds the edges that it could have with the members before it.
		nodes := cursor.Nodes(t)
		for _, node := range nodes {
			switch c := label[node]; {
			case c == none:
			case g.IsTarget(node):
				possible += sources[c]
				targets[c]++
			case g.Kind().Has(graph.TwoMode):
				possible += targets[c]
				sources[c]++
			default:
				possible += sources[c] * edgesPerPair(g)
				sources[c]++
			}
		}
		for _, node := range nodes {
			if c := label[node]; c != none {
				sources[c], targets[c] = 0, 0
			}
		}
		return stepModularity{q: inside - resolution*possible, nodes: len(nodes)}
	}
}

// edgesPerPair returns how many edges can link two nodes.
func edgesPerPair(g *graph.Graph) float64 {
	if g.Kind().Has(graph.Directed) {
		return 2
	}
	return 1
}
