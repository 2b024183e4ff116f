package dynamic

import (
	"context"
	"fmt"
	"math"

	"github.com/theseus-bench/theseus/algorithms/internal/kernel"
	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/graph"
)

// NeGMA is ImplicitGlobal with two changes to the start (Paoletti et al. 2023,
// section 3.3). A new node joins the community of most of its old neighbours. Then
// each community whose term of modularity has changed by less than theta since the
// previous step is broken into single nodes. The paper has theta = 0.
func NeGMA(ctx context.Context, g *graph.Graph, theta float64, o Options) (*community.Communities, error) {
	if math.IsNaN(theta) {
		return nil, fmt.Errorf("theta is %v, want a number", theta)
	}
	if err := o.requirePlain(g); err != nil {
		return nil, err
	}
	const rounding = 1e-12
	var before, now []float64
	return inSequence(ctx, g, o, "negma", func(s *sequence) ([]int32, error) {
		s.load()
		s.voteForNewNodes()
		now = localModularity(&s.network, s.start, len(before), now)
		for row, c := range s.start {
			if c != fresh && now[c]-before[c] < theta-rounding {
				s.start[row] = fresh
			}
		}
		s.numberStart()
		labels, err := s.Louvain(ctx, &s.network, s.start)
		before = localModularity(&s.network, labels, len(labels), before)
		return labels, err
	})
}

// voteForNewNodes counts only old neighbours, so the order of nodes does not
// matter. The heavier edges settle a tie.
func (s *sequence) voteForNewNodes() {
	type ballot struct {
		votes  int
		weight float64
	}
	var ballots []ballot
	var elected []community.Membership
	n := &s.network
	for row, label := range s.start {
		if label != fresh || len(s.previous.Nodes) == 0 {
			continue
		}
		if ballots == nil {
			ballots = make([]ballot, len(s.previous.Nodes))
		}
		winner, most := int32(fresh), ballot{}
		for i := n.Offsets[row]; i < n.Offsets[row+1]; i++ {
			if c := s.start[n.Neighbors[i]]; c != fresh {
				b := ballot{ballots[c].votes + 1, ballots[c].weight + n.Weight(i)}
				if ballots[c] = b; b.votes > most.votes || b.votes == most.votes && b.weight > most.weight {
					winner, most = c, b
				}
			}
		}
		for _, neighbor := range n.Neighbors[n.Offsets[row]:n.Offsets[row+1]] {
			if c := s.start[neighbor]; c != fresh {
				ballots[c] = ballot{}
			}
		}
		elected = append(elected, community.Membership{Node: int32(row), Label: winner})
	}
	for _, m := range elected {
		s.start[m.Node] = m.Label
	}
}

// localModularity returns Q_c = W_c/m − γ(K_c/2m)² for each label, in the memory
// of reuse. Fresh nodes are in no community.
func localModularity(n *kernel.Network, labels []int32, communities int, reuse []float64) []float64 {
	both := kernel.Zeroed(reuse, 2*communities)
	inside, degree := both[:communities], both[communities:]
	total := 0.0
	for row, c := range labels {
		if total += n.Degree[row]; c == fresh {
			continue
		}
		sum := 0.0
		for i := n.Offsets[row]; i < n.Offsets[row+1]; i++ {
			var same int
			if labels[n.Neighbors[i]] == c {
				same = 1
			}
			sum += float64(same) * n.Weight(i)
		}
		inside[c] += sum
		degree[c] += n.Degree[row]
	}
	for c := 0; c < communities && total > 0; c++ {
		inside[c] = (inside[c] - n.Penalty*degree[c]*degree[c]) / total
	}
	return inside
}
