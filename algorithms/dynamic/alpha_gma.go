package dynamic

import (
	"context"
	"math"

	"github.com/theseus-bench/theseus/algorithms/internal/kernel"
	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/work"
)

// forgotten is the share of its last real weight at which a vanished edge is
// dropped. The paper never drops one, and its graph grows with every step.
const forgotten = 1e-6

// AlphaGMA runs Louvain at each step on a graph with memory (Paoletti et al. 2023,
// section 3.1, after Elgazzar, Spurlock and Bogart 2021). An edge that the memory
// holds gets the weight (1−α)·now + α·remembered, so vanished edges and their nodes
// fade; a new edge gets its own weight. Alpha is in [0, 1]; the paper has 0.8.
func AlphaGMA(ctx context.Context, g *graph.Graph, alpha float64, o Options) (*community.Communities, error) {
	if err := checkShare("alpha", alpha); err != nil {
		return nil, err
	}
	var memory, spare []rememberedEdge
	var edges []graph.Edge
	var nodes []int32
	row := make([]int32, g.Names().Len()) // plus one; zero between steps
	rowOf := func(node int32) int32 {
		if row[node] == 0 {
			nodes = append(nodes, node)
			row[node] = int32(len(nodes))
		}
		return row[node] - 1
	}
	return inSequence(ctx, g, o, "alpha_gma", func(s *sequence) ([]int32, error) {
		memory, spare = remember(spare[:0], memory, s.cursor.Edges(s.t), alpha), memory
		if err := work.Edges.Check(ctx, float64(len(memory))); err != nil {
			return nil, err
		}
		nodes, edges = nodes[:0], edges[:0]
		for _, node := range s.cursor.Nodes(s.t) {
			rowOf(node)
		}
		present := len(nodes)
		for _, e := range memory {
			edges = append(edges, graph.Edge{U: rowOf(e.U), V: rowOf(e.V), Weight: e.Weight})
		}
		for _, node := range nodes {
			row[node] = 0
		}
		s.network.LinkFor(len(nodes), edges, s.objective)
		labels, err := s.Louvain(ctx, &s.network, nil)
		return labels[:min(present, len(labels))], err
	})
}

type rememberedEdge struct {
	graph.Edge
	floor float64 // the weight below which it is forgotten
}

// remember appends to result the merge of two ordered lists of edges.
func remember(result, memory []rememberedEdge, now []graph.Edge, alpha float64) []rememberedEdge {
	fade := func(e rememberedEdge) {
		e.Weight *= alpha
		if math.Abs(e.Weight) > e.floor {
			result = append(result, e)
		}
	}
	for _, e := range now {
		for ; len(memory) > 0 && (memory[0].U < e.U || memory[0].U == e.U && memory[0].V < e.V); memory = memory[1:] {
			fade(memory[0])
		}
		if len(memory) > 0 && memory[0].U == e.U && memory[0].V == e.V {
			e.Weight = max((1-alpha)*e.Weight+alpha*memory[0].Weight, min(e.Weight, memory[0].Weight))
			memory = memory[1:]
		}
		if e.Weight == 0 {
			continue // opposite signs have cancelled
		}
		result = append(result, rememberedEdge{e, max(math.Abs(e.Weight)*forgotten, kernel.SmallestWeight)})
	}
	for _, e := range memory {
		fade(e)
	}
	return result
}
