package kernel

import (
	"context"
	"slices"
)

// refine is the refinement of Leiden (Traag, Waltman and van Eck 2019), in its
// greedy form. Every node starts as a part of its own; in random order, each that
// is still alone joins the linked part of its community that gains most. Parts
// are therefore connected.
func (s *Solver) refine(ctx context.Context, n *Network, community, parts []int32) ([]int32, error) {
	parts = identity(parts, n.Len())
	s.prepare(n, parts)
	s.queue = identity(s.queue, n.Len())
	if n.InTimeOrder {
		for nodes := range slices.Chunk(s.queue, window) {
			s.shuffle(nodes)
		}
	} else {
		s.shuffle(s.queue)
	}
	t := &s.tally
	for i, v := range s.queue {
		if i%batchSize == batchSize-1 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		if s.size[v] != 1 {
			continue
		}
		// A part is named after its first node, which tells its community.
		count := 0
		for _, part := range t.touched[:t.add(n, parts, v, 0)] {
			if community[part] == community[v] {
				t.touched[count] = part
				count++
			} else {
				t.weight[part] = 0
			}
		}
		degree := n.Degree[v]
		var best int32
		if s.layersOnlyRepel(n) {
			best = s.bestAmongRepelling(n, v, count, v, 0)
		} else {
			if len(n.Prices) > 0 {
				s.layers.charge(n.Prices, n.massesOf(v), t.weight, t.touched[:count])
			}
			best, _ = t.best(count, s.total, n.Penalty*degree, v, 0)
		}
		if best != v {
			parts[v], s.size[v] = best, 0
			s.size[best]++
			s.total[best] += degree
			if len(n.Prices) > 0 {
				s.layers.remove(n.massesOf(v), v)
				s.layers.add(n.massesOf(v), best)
			}
		}
	}
	return parts, nil
}
