package frontier

import (
	"github.com/theseus-bench/theseus/algorithms/internal/kernel"
	"github.com/theseus-bench/theseus/algorithms/internal/live"
)

// A subgraph copies part of the graph for the solver, and reuses its memory.
type subgraph struct {
	network  kernel.Network
	position []int32 // by node; meaningful only for the nodes of the network
	weights  []float64
}

// induce returns the network of the members of community c, or of all nodes with edges
// if c is live.None. Nodes keep the degrees that they have in the whole graph.
func (s *subgraph) induce(p *live.Partition, nodes []int32, c int32, penalty float64) *kernel.Network {
	n := &s.network
	s.position = kernel.Resized(s.position, p.Len())
	n.Degree, n.Offsets = kernel.Resized(n.Degree, len(nodes)), kernel.Zeroed(n.Offsets, len(nodes)+1)
	ends := 0
	for i, v := range nodes {
		s.position[v], n.Degree[i] = int32(i), p.Degree(v)
		ends += p.NumNeighbors(v)
	}
	neighbors, weights := kernel.Resized(n.Neighbors, ends)[:0], s.weights[:0]
	labels := p.Labels()
	for i, v := range nodes {
		row, rowWeights := p.Row(v)
		for j, u := range row {
			if c != live.None && labels[u] != c {
				continue
			}
			neighbors = append(neighbors, s.position[u])
			if rowWeights != nil {
				weights = append(weights, rowWeights[j])
			}
		}
		n.Offsets[i+1] = int32(len(neighbors))
	}
	n.Neighbors, n.Weights, n.Penalty, s.weights = neighbors, nil, penalty, weights
	if len(weights) > 0 {
		n.Weights = weights
	}
	return n
}
