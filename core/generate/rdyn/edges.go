package rdyn

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/internal/portable"
)

// A link is one end's record of an edge.
type link struct {
	to     int32
	expiry int // the iteration from which the edge is due for review
}

// nodesPerPoll is how many nodes act between two looks at the context.
const nodesPerPoll = 1024

// iterate reviews and adds edges once, and reports whether all communities have now settled.
func (m *model) iterate(ctx context.Context) (stable bool, err error) {
	m.iteration++
	var active []int32
	for v, n := range m.nodes {
		if n.group != nil && (n.group.changing || !m.Simplified) {
			active = append(active, int32(v))
		}
	}
	m.random.Shuffle(len(active), func(i, j int) { active[i], active[j] = active[j], active[i] })
	for _, act := range []func(int32){m.reviewEdges, m.tryEdge} {
		for i, v := range active {
			if i%nodesPerPoll == 0 && ctx.Err() != nil {
				return false, ctx.Err()
			}
			act(v)
		}
	}
	stable = true
	for _, g := range m.groups {
		if g.unsettled && m.settle(g) {
			g.unsettled = false
		}
		stable = stable && !g.unsettled
	}
	m.unstableIterations++
	if stable {
		m.unstableIterations = 0
	}
	if m.unstableIterations == maxSettlingIterations {
		return false, fmt.Errorf("a community was disconnected or scored above quality=%v for %d iterations; "+
			"raise quality, sigma, action or avg_degree, or bring renewal nearer to 0.8", m.Quality, m.unstableIterations)
	}
	return stable, ctx.Err()
}

// drawExpiry returns the iteration at which a new or renewed edge is next reviewed. The cap prevents overflow.
func (m *model) drawExpiry() int {
	return m.iteration + 1 + int(min(portable.Exponential(m.random)/m.Decay, math.MaxInt32/2))
}

// find returns the position of v among u's links, or -1.
func (m *model) find(u, v int32) int {
	return slices.IndexFunc(m.nodes[u].links, func(l link) bool { return l.to == v })
}

// removeEdges removes the edges of v to the neighbours that pass the test.
func (m *model) removeEdges(v int32, remove func(neighbor int32) bool) {
	m.nodes[v].links = slices.DeleteFunc(m.nodes[v].links, func(l link) bool {
		if !remove(l.to) {
			return false
		}
		back := m.find(l.to, v)
		m.nodes[l.to].links = slices.Delete(m.nodes[l.to].links, back, back+1)
		return true
	})
}

// reviewEdges renews or removes each expired edge of v.
func (m *model) reviewEdges(v int32) {
	n := &m.nodes[v]
	var lapsed []int32
	for i, l := range n.links {
		if l.expiry > m.iteration {
			continue
		}
		internal := m.nodes[l.to].group == n.group
		// An internal edge is renewed with probability Renewal, and an external one with 1 − Renewal.
		renewed := (m.random.Float64() < m.Renewal) == internal
		if !renewed {
			lapsed = append(lapsed, l.to)
			continue
		}
		expiry := m.drawExpiry()
		n.links[i].expiry = expiry
		m.nodes[l.to].links[m.find(l.to, v)].expiry = expiry
	}
	m.removeEdges(v, func(u int32) bool { return slices.Contains(lapsed, u) })
}

// partnerDraws is how many members of a community a node asks for an edge. Listing all that are free would take
// time in proportion to the square of the community's size.
const partnerDraws = 8

// tryEdge gives v at most one new edge.
func (m *model) tryEdge(v int32) {
	if !m.wantsEdge(v) || m.random.Float64() >= m.Action {
		return
	}
	own := m.nodes[v].group
	g := own
	if m.random.Float64() >= m.Sigma {
		for g == own {
			g = m.randomGroup()
		}
	}
	// Settled communities leave an unsettled one alone, much as in the simplified mode. Their edges would keep
	// a small one from ever passing the stability test.
	if g.unsettled && !own.unsettled {
		return
	}
	for range partnerDraws {
		u := g.nodes[m.random.IntN(len(g.nodes))]
		if u != v && m.wantsEdge(u) && m.find(v, u) < 0 {
			expiry := m.drawExpiry()
			m.nodes[v].links = append(m.nodes[v].links, link{u, expiry})
			m.nodes[u].links = append(m.nodes[u].links, link{v, expiry})
			return
		}
	}
}

// settle reports whether g is connected and scores well enough. If it fails on its score it loses its external edges.
func (m *model) settle(g *group) bool {
	// A breadth-first search inside g, which also counts its internal and external edges.
	reached := []int32{g.nodes[0]}
	m.nodes[g.nodes[0]].visited = m.iteration
	var internalEnds, cut int
	for i := 0; i < len(reached); i++ {
		for _, l := range m.nodes[reached[i]].links {
			neighbor := &m.nodes[l.to]
			if neighbor.group != g {
				cut++
				continue
			}
			internalEnds++
			if neighbor.visited != m.iteration {
				neighbor.visited = m.iteration
				reached = append(reached, l.to)
			}
		}
	}
	if len(reached) < len(g.nodes) {
		return false
	}
	score := float64(2*cut) / float64(internalEnds/2+4*cut) // as Options.Quality defines it; lower is better
	if score <= m.Quality {
		return true
	}
	for _, v := range g.nodes {
		m.removeEdges(v, func(u int32) bool { return m.nodes[u].group != g })
	}
	return false
}

func (m *model) appendEdges(edges []graph.Edge) []graph.Edge {
	for v, n := range m.nodes {
		for _, l := range n.links {
			if int32(v) < l.to {
				edges = append(edges, graph.Edge{U: int32(v), V: l.to, Weight: 1})
			}
		}
	}
	return edges
}
