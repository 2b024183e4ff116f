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

	of    [][]int32 // by node: its communities, ascending
	sizes []int32   // by community; 0 once it is gone
	count int       // communities not gone

	edgesSharing []int // by s: the edges whose ends share s communities
	pairs        int   // Σ n(n−1)/2 over communities
	odds         odds
	sizeCosts    []float64
}

func newModel(s *graph.Snapshot) *model {
	m := &model{
		Snapshot: s, reverse: make([]int32, len(s.Neighbors)), shared: make([]int32, len(s.Neighbors)),
		of: make([][]int32, s.NumNodes()), edgesSharing: []int{s.NumEdges()},
		rowOf: identity(s.NumNodes()), blockSize: len(s.Neighbors),
		sizeCosts: []float64{0, math.Log2(float64(s.NumNodes() + 1))},
	}
	next := slices.Clone(s.Offsets)
	for i, v := range s.Neighbors {
		m.reverse[i] = next[v]
		next[v]++
	}
	// Most nodes are in few communities: keep their lists side by side.
	const room = 2
	lists := make([]int32, room*len(m.of))
	for v := range m.of {
		m.of[v] = lists[room*v : room*v : room*(v+1)]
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
			if theirs := m.of[m.Neighbors[i]]; len(theirs) > 0 && theirs[len(theirs)-1] == c {
				m.share(i, m.shared[i]+1)
			}
		}
		m.of[v] = append(m.of[v], c)
	}
}

// sizeCost is the prior's price for a community of n nodes. As in the authors'
// program it is log (N+1) + log C(N−1, n−1), which is kinder to small
// communities than C(N, n) would be.
func (m *model) sizeCost(n int32) float64 {
	for k := len(m.sizeCosts); k <= int(n); k++ {
		m.sizeCosts = append(m.sizeCosts, m.sizeCosts[k-1]+math.Log2(float64(len(m.of)-k+1)/float64(k-1)))
	}
	return m.sizeCosts[n]
}

// prune deletes, all at once, the communities that are not worth their price,
// and reports whether there were any.
func (m *model) prune() bool {
	worth, order := make([]float64, len(m.sizes)), math.Log2(float64(m.count+1))
	m.eachCovering(func(i, c int32) { worth[c] += m.odds.reward(m.shared[i] - 1) })
	before := m.count
	for c, size := range m.sizes {
		if size > 0 && worth[c]+float64(pairsOf(size))*m.odds.missIn-m.sizeCost(size)+order < 0 {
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
	for v := range m.of {
		m.of[v] = slices.DeleteFunc(m.of[v], gone)
	}
	return true
}

// eachCovering visits each edge once for each community that holds both its ends.
func (m *model) eachCovering(visit func(i, c int32)) {
	holder := slices.Repeat([]int32{-1}, len(m.sizes))
	for v := range int32(len(m.of)) {
		for _, c := range m.of[v] {
			holder[c] = v
		}
		for i := m.Offsets[v]; i < m.Offsets[v+1] && m.Neighbors[i] < v; i++ {
			if m.shared[i] == 0 {
				continue
			}
			for _, c := range m.of[m.Neighbors[i]] {
				if holder[c] == v {
					visit(i, c)
				}
			}
		}
	}
}
