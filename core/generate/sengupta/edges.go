package sengupta

import (
	"cmp"
	"context"
	"slices"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/generate/internal/draw"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/internal/portable"
	"github.com/theseus-bench/theseus/core/work"
)

// A pair is a graph.PairKey.
type pair = uint64

// A timedEdge is one group's edge at the steps in [from, until). Several groups may link the same pair.
type timedEdge struct {
	pair        pair
	from, until int
}

func (o Options) density(size int) float64 {
	return min(1, o.Alpha/portable.Pow(float64(max(size, 1)), o.Gamma))
}

// failures returns how many trials of probability p fail before one succeeds.
func (m *model) failures(p float64) int64 {
	const never = 1 << 61 // more than there are pairs of nodes
	switch {
	case p <= 0:
		return never
	case p >= 1:
		return 0
	}
	return int64(min(draw.NewGeometric(p).Failures(m.random), never))
}

func (m *model) binomial(trials int, p float64) (successes int) {
	for i := m.failures(p); i < int64(trials); i += 1 + m.failures(p) {
		successes++
	}
	return successes
}

// drawPairs visits, with probability p, each pair of nodes whose later one is at position first or beyond.
// It jumps from one success to the next, so its time follows the pairs visited.
func (m *model) drawPairs(nodes []int32, first int, p float64, visit func(pair)) {
	j := m.failures(p)
	for i := first; i < len(nodes); i++ {
		for ; j < int64(i); j += 1 + m.failures(p) {
			visit(graph.PairKey(nodes[i], nodes[j]))
		}
		j -= int64(i)
	}
}

// rewireAll brings all edges in line with the memberships, and records how those have changed.
func (m *model) rewireAll(ctx context.Context) error {
	var c change
	for _, g := range m.groups {
		density, size := m.density(len(g.nodes)), float64(len(g.nodes))
		expected := float64(len(m.edges)-len(g.edges)) + float64(density*size*size/2)
		if err := cmp.Or(ctx.Err(), work.Edges.Check(ctx, expected)); err != nil {
			return err
		}
		m.recordChanges(g, &c)
		m.rewire(g, density, m.Redraw, m.Sharpness)
	}
	m.changes = append(m.changes, c)
	m.groups = slices.DeleteFunc(m.groups, func(g *group) bool { return g.ended })
	m.labelsShown = m.labels
	m.rewire(&m.background, m.BackgroundDegree/float64(m.Nodes), 0, 1)
	return nil
}

// recordChanges adds to c the nodes that have joined or left g since its edges were last drawn.
func (m *model) recordChanges(g *group, c *change) {
	before := g.wired
	if g.label >= m.labelsShown {
		before = nil // a clone has edges from its original, but no members in the truth yet
	}
	appendMissing := func(list []community.Membership, nodes, from []int32) []community.Membership {
		m.mark(from)
		for _, v := range nodes {
			if !m.marked(v) {
				list = append(list, community.Membership{Node: v, Label: g.label})
			}
		}
		return list
	}
	c.joined, c.left = appendMissing(c.joined, g.nodes, before), appendMissing(c.left, before, g.nodes)
}

// rewire makes g a random graph of the given density on its members. It draws a share redraw of the old edges
// afresh, and otherwise changes as few as it can.
func (m *model) rewire(g *group, density, redraw, sharpness float64) {
	// blur draws the steps by which an edge comes before its node joins, or stays after it leaves.
	blur := func() int { return int(min(m.failures(sharpness), int64(m.Steps))) }
	add := func(p pair, from int) {
		g.edges = append(g.edges, len(m.edges))
		m.edges = append(m.edges, timedEdge{p, from, m.Steps})
	}
	// A pair of old members is still linked with probability surviving. Filling the others with probability
	// refill makes that up to the density.
	surviving := float64((1 - redraw) * min(density, g.density))
	refill := 0.0
	if surviving < density {
		refill = (density - surviving) / (1 - surviving)
	}
	var kept []pair
	m.mark(g.nodes)
	g.edges = slices.DeleteFunc(g.edges, func(i int) bool {
		e := &m.edges[i]
		u, v := graph.PairEnds(e.pair)
		switch {
		case !m.marked(u) || !m.marked(v):
			e.until = m.now + blur()
		case m.random.Float64()*g.density >= surviving:
			e.until = m.now
		default:
			kept = append(kept, e.pair)
			return false
		}
		return true
	})
	members := slices.DeleteFunc(g.wired, func(v int32) bool { return !m.marked(v) })
	if refill > 0 {
		slices.Sort(kept)
		m.drawPairs(members, 0, refill, func(p pair) {
			_, linked := slices.BinarySearch(kept, p)
			if !linked {
				add(p, m.now)
			}
		})
	}
	old := len(members)
	m.mark(members)
	for _, v := range g.nodes {
		if !m.marked(v) {
			members = append(members, v)
		}
	}
	m.drawPairs(members, old, density, func(p pair) { add(p, m.now-blur()) })
	g.wired, g.density = members, density
}

// buildGraph returns the union of the groups' edges at each step. It comes last because edges may precede a joining.
func (m *model) buildGraph(ctx context.Context, names *graph.Names) (*graph.Graph, error) {
	starting := make([][]timedEdge, m.Steps)
	for _, e := range m.edges {
		u, v := graph.PairEnds(e.pair)
		// An edge lasts only while both of its nodes are present.
		e.from = max(e.from, m.nodes[u].from, m.nodes[v].from)
		e.until = min(e.until, m.nodes[u].until, m.nodes[v].until)
		starting[e.from] = append(starting[e.from], e)
	}
	builder := graph.NewBuilder(names)
	var current []timedEdge
	var edges []graph.Edge
	var present []int32
	arrived := int32(0)
	for t := range m.Steps {
		m.now = t
		for ; int(arrived) < len(m.nodes) && m.nodes[arrived].from == t; arrived++ {
			present = append(present, arrived)
		}
		present = slices.DeleteFunc(present, m.gone)
		current = slices.DeleteFunc(append(current, starting[t]...), func(e timedEdge) bool { return e.until <= t })
		slices.SortFunc(current, func(a, b timedEdge) int { return cmp.Compare(a.pair, b.pair) })
		edges = edges[:0]
		for i, e := range current {
			if i == 0 || e.pair != current[i-1].pair {
				u, v := graph.PairEnds(e.pair)
				edges = append(edges, graph.Edge{U: u, V: v, Weight: 1})
			}
		}
		// Planting the communities was the first half of the progress.
		err := cmp.Or(builder.Add(edges, present), work.Progress(ctx, "generate", m.Steps+t+1, 2*m.Steps))
		if err != nil {
			return nil, err
		}
	}
	return builder.Graph(), nil
}
