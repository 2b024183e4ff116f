package moses

import (
	"math"
	"slices"

	"github.com/theseus-bench/theseus/core/graph"
)

// A model is a cover of the snapshot with the counts on which the objective
// depends. Nodes are rows of the snapshot, which may be renumbered, and logarithms are base 2.
type model struct {
	*graph.Snapshot
	reverse []int32 // by index in Neighbors: the same edge in the other row
	shared  []int32 // by index in Neighbors: the communities that hold both ends

	rowOf     []int32 // by position in Nodes: the node's row
	blockSize int     // how many successive indices in Neighbors are searched together

	communitiesOf [][]int32 // by node: its communities, ascending
	sizes         []int32   // by community; 0 once it is gone
	count         int       // communities not gone

	edgesSharing []int // by s: the edges whose ends share s communities
	pairs        int   // Σ n(n−1)/2 over communities
	odds         odds
	sizeCosts    []float64 // by size: the values of sizeCost computed so far
}

func newModel(s *graph.Snapshot) *model {
	m := &model{
		Snapshot: s, reverse: make([]int32, len(s.Neighbors)), shared: make([]int32, len(s.Neighbors)),
		communitiesOf: make([][]int32, s.NumNodes()), edgesSharing: []int{s.NumEdges()},
		rowOf: identity(s.NumNodes()), blockSize: len(s.Neighbors),
		sizeCosts: []float64{0, math.Log2(float64(s.NumNodes() + 1))},
	}
	// Rows are ascending, so the edges that lead to v are met in the order of the row of v.
	next := slices.Clone(s.Offsets)
	for i, v := range s.Neighbors {
		m.reverse[i] = next[v]
		next[v]++
	}
	// Most nodes are in few communities: keep their lists side by side.
	const reserved = 2
	lists := make([]int32, reserved*len(m.communitiesOf))
	for v := range m.communitiesOf {
		m.communitiesOf[v] = lists[reserved*v : reserved*v : reserved*(v+1)]
	}
	return m
}

func (m *model) row(v int32) []int32 { return m.Neighbors[m.Offsets[v]:m.Offsets[v+1]] }

// share records that the ends of the edge at index i share s communities.
func (m *model) share(i, s int32) {
	for int(s) >= len(m.edgesSharing) {
		m.edgesSharing = append(m.edgesSharing, 0)
	}
	m.edgesSharing[m.shared[i]]--
	m.edgesSharing[s]++
	m.shared[i], m.shared[m.reverse[i]] = s, s
}

func (m *model) resize(c, size int32) {
	m.pairs += pairsOf(size) - pairsOf(m.sizes[c])
	// A community counts as 1 unless it is empty.
	m.count += int(min(size, 1) - min(m.sizes[c], 1))
	m.sizes[c] = size
}

func pairsOf(n int32) int { return int(n) * int(n-1) / 2 }

// add makes a community of the given nodes.
func (m *model) add(nodes []int32) {
	c := int32(len(m.sizes))
	m.sizes = append(m.sizes, 0)
	m.resize(c, int32(len(nodes)))
	for _, v := range nodes {
		for i := m.Offsets[v]; i < m.Offsets[v+1]; i++ {
			// c is the highest community, so a neighbour that has joined lists it last.
			theirs := m.communitiesOf[m.Neighbors[i]]
			if len(theirs) > 0 && theirs[len(theirs)-1] == c {
				m.share(i, m.shared[i]+1)
			}
		}
		m.communitiesOf[v] = append(m.communitiesOf[v], c)
	}
}

// sizeCost is the prior's price for a community of n nodes. As in the authors'
// program it is log (N+1) + log C(N−1, n−1), which is kinder to small
// communities than C(N, n) would be.
func (m *model) sizeCost(n int32) float64 {
	for k := len(m.sizeCosts); k <= int(n); k++ {
		ratio := float64(len(m.communitiesOf)-k+1) / float64(k-1) // C(N−1, k−1) / C(N−1, k−2)
		m.sizeCosts = append(m.sizeCosts, m.sizeCosts[k-1]+math.Log2(ratio))
	}
	return m.sizeCosts[n]
}

// countPrior is what the prior gains from one more community. The order of Q communities does
// not matter, so the prior has the factor Q!, which then grows by Q + 1.
func (m *model) countPrior() float64 { return math.Log2(float64(m.count + 1)) }

// prune deletes, all at once, the communities that are not worth their price,
// and reports whether there were any.
func (m *model) prune() bool {
	rewards := make([]float64, len(m.sizes)) // by community: summed over the edges inside
	countPrior := m.countPrior()
	m.eachCovering(func(i, c int32) { rewards[c] += m.odds.reward(m.shared[i] - 1) })
	before := m.count
	for c, size := range m.sizes {
		if size == 0 {
			continue
		}
		gain := rewards[c] + float64(pairsOf(size))*m.odds.missIn - m.sizeCost(size) + countPrior
		if gain < 0 {
			m.resize(int32(c), 0)
		}
	}
	if m.count == before {
		return false
	}
	gone := func(c int32) bool { return m.sizes[c] == 0 }
	m.eachCovering(func(i, c int32) {
		if gone(c) {
			m.share(i, m.shared[i]-1)
		}
	})
	for v := range m.communitiesOf {
		m.communitiesOf[v] = slices.DeleteFunc(m.communitiesOf[v], gone)
	}
	return true
}

// eachCovering visits each edge once for each community that holds both its ends.
func (m *model) eachCovering(visit func(i, c int32)) {
	holder := slices.Repeat([]int32{-1}, len(m.sizes)) // by community: its latest node so far
	for v := range int32(len(m.communitiesOf)) {
		for _, c := range m.communitiesOf[v] {
			holder[c] = v
		}
		for i := m.Offsets[v]; i < m.Offsets[v+1] && m.Neighbors[i] < v; i++ {
			if m.shared[i] == 0 {
				continue
			}
			for _, c := range m.communitiesOf[m.Neighbors[i]] {
				if holder[c] == v {
					visit(i, c)
				}
			}
		}
	}
}
