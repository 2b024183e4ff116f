package moses

import (
	"context"
	"math"
	"slices"
)

// merge offers each community its most closely linked partner, and unites the two if
// that raises the objective. Moves of single nodes cannot do this for a community that
// has grown as two pieces. It reports whether any were united.
func (m *model) merge(ctx context.Context) (merged bool, err error) {
	members := m.members()
	links := make([]int32, 2*len(members)) // Each merger makes one new community.
	for a := range int32(len(members)) {
		if ctx.Err() != nil {
			return false, ctx.Err()
		}
		if m.sizes[a] == 0 {
			continue
		}
		b, found := m.partner(a, members[a], links)
		if !found {
			continue
		}
		union := slices.Concat(members[a], members[b])
		slices.Sort(union)
		union = slices.Compact(union)
		if m.mergeGain(a, b, union) > 0 {
			m.remove(a, members[a])
			m.remove(b, members[b])
			m.add(union)
			members = append(members, union)
			merged = true
		}
	}
	return merged, nil
}

// members returns the nodes of each community.
func (m *model) members() [][]int32 {
	members := make([][]int32, len(m.sizes))
	for v, communities := range m.communitiesOf {
		for _, c := range communities {
			members[c] = append(members[c], int32(v))
		}
	}
	return members
}

// partner returns the other community that has the most edges to a for its size.
// links is a workspace by community, all zero between calls.
func (m *model) partner(a int32, members, links []int32) (best int32, found bool) {
	var linked []int32
	for _, v := range members {
		for _, u := range m.row(v) {
			for _, c := range m.communitiesOf[u] {
				if links[c] == 0 {
					linked = append(linked, c)
				}
				links[c]++
			}
		}
	}
	highest := 0.0
	for _, c := range linked {
		perMember := float64(links[c]) / float64(m.sizes[c])
		if c != a && perMember > highest {
			best, highest = c, perMember
		}
		links[c] = 0
	}
	return best, highest > 0
}

// mergeGain is the change of the objective if their union replaces a and b.
func (m *model) mergeGain(a, b int32, union []int32) float64 {
	size := int32(len(union))
	// Every covered pair is charged as if it had no edge, and the prior counts one community fewer.
	gain := float64(pairsOf(size)-pairsOf(m.sizes[a])-pairsOf(m.sizes[b])) * m.odds.missIn
	gain += m.sizeCost(m.sizes[a]) + m.sizeCost(m.sizes[b]) - m.sizeCost(size) - math.Log2(float64(m.count))
	for _, v := range union {
		vInA, vInB := slices.Contains(m.communitiesOf[v], a), slices.Contains(m.communitiesOf[v], b)
		for i := m.Offsets[v]; i < m.Offsets[v+1] && m.Neighbors[i] < v; i++ {
			theirs := m.communitiesOf[m.Neighbors[i]]
			uInA, uInB := slices.Contains(theirs, a), slices.Contains(theirs, b)
			coveredByA, coveredByB := uInA && vInA, uInB && vInB
			switch {
			case coveredByA && coveredByB: // The union covers it once where the two did twice.
				gain -= m.odds.reward(m.shared[i] - 1)
			case !coveredByA && !coveredByB && (uInA || uInB): // Only the union covers it.
				gain += m.odds.reward(m.shared[i])
			}
		}
	}
	return gain
}

// remove deletes the community c, whose members are given.
func (m *model) remove(c int32, members []int32) {
	for _, v := range members {
		m.communitiesOf[v] = slices.DeleteFunc(m.communitiesOf[v], func(other int32) bool { return other == c })
		for i := m.Offsets[v]; i < m.Offsets[v+1]; i++ {
			if slices.Contains(m.communitiesOf[m.Neighbors[i]], c) {
				m.share(i, m.shared[i]-1)
			}
		}
	}
	m.resize(c, 0)
}
