package rdyn

import (
	"cmp"
	"slices"

	"github.com/theseus-bench/theseus/core/community"
)

// eventDraws bounds the search for communities that are free, and large enough, for an event.
const eventDraws = 20

// plantEvents starts merges and splits at step t, each on communities of its own.
func (m *model) plantEvents(t int) []community.Event {
	for _, g := range m.groups {
		g.changing = false
	}
	if m.MaxEvents == 0 {
		return nil
	}
	var events []community.Event
	// Two communities always remain, so that an external edge has somewhere to go.
	mergesLeft := len(m.groups) - 2
	for range 1 + m.random.IntN(min(m.MaxEvents, len(m.groups))) {
		merging := m.random.IntN(2) == 0 && mergesLeft > 0
		try := m.trySplit
		if merging {
			try = m.tryMerge
			mergesLeft--
		}
		for range eventDraws {
			event, ok := try()
			if ok {
				event.Start = t
				events = append(events, event)
				break
			}
		}
	}
	m.groups = slices.DeleteFunc(m.groups, func(g *group) bool { return len(g.nodes) == 0 })
	return events
}

// drawForMerge returns a community with weight 1 - size/total, or nil if the draw is rejected.
func (m *model) drawForMerge() *group {
	g := m.randomGroup()
	if g.changing || m.random.IntN(len(m.nodes)) < len(g.nodes) {
		return nil
	}
	return g
}

func (m *model) tryMerge() (community.Event, bool) {
	kept, absorbed := m.drawForMerge(), m.drawForMerge()
	if kept == nil || absorbed == nil || kept == absorbed {
		return community.Event{}, false
	}
	for _, v := range absorbed.nodes {
		m.nodes[v].group = kept
	}
	kept.nodes = append(kept.nodes, absorbed.nodes...)
	kept.changing, kept.unsettled = true, true
	absorbed.nodes = nil
	absorbed.changing = true // so that no other event of this step draws it
	return community.Event{
		Kind: community.Merge, Before: []int32{kept.label, absorbed.label}, After: []int32{kept.label},
	}, true
}

func (m *model) trySplit() (community.Event, bool) {
	// The community of a random node is drawn in proportion to its size.
	g := m.nodes[m.random.IntN(len(m.nodes))].group
	if g == nil || g.changing || len(g.nodes) <= 2*minSize {
		return community.Event{}, false
	}
	m.random.Shuffle(len(g.nodes), func(i, j int) { g.nodes[i], g.nodes[j] = g.nodes[j], g.nodes[i] })
	moved := minSize + m.random.IntN(len(g.nodes)-2*minSize)
	part := m.addGroup(slices.Clone(g.nodes[:moved]))
	g.nodes = g.nodes[moved:]
	g.changing, g.unsettled = true, true
	return community.Event{Kind: community.Split, Before: []int32{g.label}, After: []int32{g.label, part.label}}, true
}

// turnOver may remove the least attached node of a random community, and adds a node if one arrives.
func (m *model) turnOver(arrives bool) {
	g := m.randomGroup()
	if m.random.Float64() < m.Departure && len(g.nodes) > minSize {
		v := slices.MinFunc(g.nodes, func(a, b int32) int {
			return cmp.Compare(m.internalDegree(a), m.internalDegree(b))
		})
		m.removeEdges(v, func(int32) bool { return true })
		g.nodes = slices.DeleteFunc(g.nodes, func(u int32) bool { return u == v })
		m.nodes[v].group = nil
	}
	if arrives {
		g = m.randomGroup()
		g.nodes = append(g.nodes, int32(len(m.nodes)))
		m.nodes = append(m.nodes, node{group: g, degree: m.drawDegree()})
	}
}

func (m *model) internalDegree(v int32) (degree int) {
	for _, l := range m.nodes[v].links {
		if m.nodes[l.to].group == m.nodes[v].group {
			degree++
		}
	}
	return degree
}
