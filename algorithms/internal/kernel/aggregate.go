package kernel

import (
	"context"
	"slices"
)

// aggregate makes coarse the network that has a node for each of the groups of
// fine. Edges inside a group are dropped: they count the same in every partition.
func (s *Solver) aggregate(ctx context.Context, fine *Network, group []int32, groups int, coarse *Network) error {
	s.members.List(group, groups)
	starts, members := s.members.starts, s.members.nodes
	coarse.Penalty, coarse.Prices, coarse.Signed = fine.Penalty, fine.Prices, fine.Signed
	coarse.InTimeOrder = fine.InTimeOrder
	coarse.Degree, coarse.Offsets = Zeroed(coarse.Degree, groups), Zeroed(coarse.Offsets, groups+1)
	parts, err := s.inParts(ctx, fine, len(members), func(p *part, from, to int) {
		p.neighbors, p.weights = p.neighbors[:0], p.weights[:0]
		// A part takes the groups whose first member is in its range.
		g, _ := slices.BinarySearch(starts[:groups], int32(from))
		for ; g < groups && starts[g] < int32(to); g++ {
			for _, v := range members[starts[g]:starts[g+1]] {
				coarse.Degree[g] += fine.Degree[v]
			}
			count := p.addOutside(fine, group, members[starts[g]:starts[g+1]])
			if len(p.weights)+count > cap(p.weights) { // append grows large slices too timidly
				extra := 2*cap(p.weights) + count
				p.neighbors = slices.Grow(p.neighbors, extra)
				p.weights = slices.Grow(p.weights, extra)
			}
			coarse.Offsets[g+1] = int32(count) // The counts are summed into offsets below.
			p.neighbors = append(p.neighbors, p.touched[:count]...)
			for _, c := range p.touched[:count] {
				p.weights = append(p.weights, p.weight[c])
				p.weight[c] = 0
			}
		}
	})
	for g := range groups {
		coarse.Offsets[g+1] += coarse.Offsets[g]
	}
	edges := int(coarse.Offsets[groups])
	coarse.Neighbors = slices.Grow(coarse.Neighbors[:0], edges)
	coarse.Weights = slices.Grow(coarse.Weights[:0], edges)
	for i := range parts {
		coarse.Neighbors = append(coarse.Neighbors, parts[i].neighbors...)
		coarse.Weights = append(coarse.Weights, parts[i].weights...)
	}
	if len(fine.Prices) > 0 {
		s.aggregateMasses(fine, coarse)
	}
	return err
}

// aggregateMasses gives each coarse node one mass for each layer of its members, which is their sum.
func (s *Solver) aggregateMasses(fine, coarse *Network) {
	if cap(coarse.Masses) < len(fine.Masses) { // Growing by append would copy them many times.
		coarse.Masses = make([]Mass, 0, len(fine.Masses))
	}
	coarse.MassOffsets, coarse.Masses = append(coarse.MassOffsets[:0], 0), coarse.Masses[:0]
	end := Zeroed(s.massEnd, len(fine.Prices)) // by layer: one past its latest mass
	for g := range coarse.Len() {
		for _, v := range s.members.Of(g) {
			for _, m := range fine.massesOf(v) {
				if end[m.Layer] > coarse.MassOffsets[g] {
					coarse.Masses[end[m.Layer]-1].Amount += m.Amount
				} else {
					coarse.Masses = append(coarse.Masses, m)
					end[m.Layer] = int32(len(coarse.Masses))
				}
			}
		}
		coarse.MassOffsets = append(coarse.MassOffsets, int32(len(coarse.Masses)))
	}
	s.massEnd = end
}
