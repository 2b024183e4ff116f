package dynamic

import (
	"context"

	"github.com/theseus-bench/theseus/algorithms/internal/kernel"
	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/graph"
)

// SmoothedGraph runs Louvain at each step on α·A + (1−α)·C, where C links the
// pairs that were together at the previous step (Cazabet et al. 2020, after Guo,
// Wang and Zhang 2014). Alpha is in [0, 1]; the paper has 0.9. C is never built,
// so time stays near-linear in the edges.
func SmoothedGraph(ctx context.Context, g *graph.Graph, alpha float64, o Options) (*community.Communities, error) {
	if err := checkShare("alpha", alpha); err != nil {
		return nil, err
	}
	if err := g.Kind().Within(graph.Plain); err != nil {
		return nil, err
	}
	return inSequence(ctx, g, o, "smoothed_graph", func(s *sequence) ([]int32, error) {
		if o.CPM {
			s.loadSmoothedPotts(alpha)
		} else {
			s.loadSmoothed(alpha)
		}
		return s.Louvain(ctx, &s.network, nil)
	})
}

// loadSmoothed makes each previous community a layer that attracts. It divides
// the matrix by α, which keeps an unweighted graph on the kernel's fast path.
func (s *sequence) loadSmoothed(alpha float64) {
	n := &s.network
	bond := s.load() * ((1 - alpha) / alpha)
	layers := s.numberStart()
	if bond == 0 || layers == n.Len() {
		return
	}
	if bond > 1e100 { // the edges count for nothing beside C
		n.Scale(0)
		clear(n.Degree)
		bond = 1
	}
	sizes := kernel.Zeroed(s.number, layers)
	n.MassOffsets, n.Masses = append(n.MassOffsets[:0], 0), n.Masses[:0]
	for row, layer := range s.start {
		sizes[layer]++
		n.Masses = append(n.Masses, kernel.Mass{Layer: layer, Amount: 1})
		n.MassOffsets = append(n.MassOffsets, int32(row+1))
	}
	for range layers {
		n.Prices = append(n.Prices, -bond)
	}
	for row, layer := range s.start {
		n.Degree[row] += bond * float64(sizes[layer]-1)
	}
	n.SetResolution(s.objective.Resolution)
}

// loadSmoothedPotts is loadSmoothed for the constant Potts model. That depends on the
// scale of the weights, so the price of a pair is divided by α with them.
func (s *sequence) loadSmoothedPotts(alpha float64) {
	n := &s.network
	scale := s.load()
	if s.t == 0 {
		return
	}
	bond, price := scale*((1-alpha)/alpha), n.Prices[0]/alpha
	if bond > 1e100 { // the edges count for nothing beside C
		n.Scale(0)
		bond, price = 1, s.objective.Resolution
	}
	// Layer 0 counts the nodes, and each previous community has a layer after it.
	n.Prices = append(n.Prices[:0], price)
	for range s.numberStart() {
		n.Prices = append(n.Prices, -bond)
	}
	n.MassOffsets, n.Masses = append(n.MassOffsets[:0], 0), n.Masses[:0]
	for row, previous := range s.start {
		n.Masses = append(n.Masses, kernel.Mass{Amount: 1}, kernel.Mass{Layer: previous + 1, Amount: 1})
		n.MassOffsets = append(n.MassOffsets, int32(len(n.Masses)))
		n.ResetDegree(int32(row))
	}
}
