package sengupta

import (
	"slices"

	"github.com/theseus-bench/theseus/core/community"
)

// An event is a change of communities that is under way.
type event struct {
	community.Event
	groups []*group
	target int        // the size at the end of a birth, death, expansion or contraction
	moving [2][]int32 // the nodes that have yet to leave (split) or join (merge) each of the two communities
}

// startEvents draws this step's new events. Births and splits are likelier when nodes want more memberships
// than communities offer, which holds the overlap steady.
func (m *model) startEvents() {
	var wanted, offered int
	for _, v := range m.background.nodes {
		wanted += m.nodes[v].wanted
	}
	var free []*group
	for _, g := range m.groups {
		offered += g.size
		if !g.busy {
			free = append(free, g)
		}
	}
	take := func() *group {
		i, last := m.random.IntN(len(free)), len(free)-1
		g := free[i]
		free[i] = free[last]
		free = free[:last]
		return g
	}
	for range m.binomial(len(m.groups), m.EventRate) {
		// Births stop too when all are busy, or they alone would go on and upset the balance.
		if len(free) == 0 {
			return
		}
		adds := m.random.IntN(wanted+offered) < wanted // a birth or a split, and not a death or a merge
		single := m.random.IntN(2) == 0                // a birth or a death, which concern one community
		switch {
		case adds && single:
			m.start(community.Birth, m.addGroup(m.MinSize)).target = m.drawSize(m.random)
			offered += m.MinSize
		case adds:
			m.startSplit(take())
		case len(free) < 2: // the last free community neither dies nor has a partner
		case single:
			m.start(community.Death, take()).target = m.MinSize
		default:
			m.startMerge(take(), take())
		}
	}
}

// start begins an event, and marks its groups as busy. The first group is the one that splits, or survives a merge.
func (m *model) start(kind community.EventKind, groups ...*group) *event {
	e := &event{Event: community.Event{Kind: kind, Start: m.now}, groups: groups}
	for _, g := range groups {
		g.busy = true
		e.Before, e.After = append(e.Before, g.label), append(e.After, g.label)
	}
	switch kind {
	case community.Birth:
		e.Before = nil
	case community.Death:
		e.After = nil
	case community.Split:
		e.Before = e.Before[:1]
	case community.Merge:
		e.After = e.After[:1]
	}
	m.running = append(m.running, e)
	return e
}

// startSplit clones g, edges and all. Each copy is to lose the half that the other keeps.
func (m *model) startSplit(g *group) {
	if len(g.nodes) < 2 {
		return
	}
	clone := m.addGroup(g.size)
	m.shuffle(g.nodes)
	clone.nodes, clone.wired, clone.density = slices.Clone(g.nodes), slices.Clone(g.wired), g.density
	for _, i := range g.edges {
		clone.edges = append(clone.edges, len(m.edges))
		m.edges = append(m.edges, timedEdge{m.edges[i].pair, m.now, m.Steps})
	}
	half := len(g.nodes) / 2
	m.start(community.Split, g, clone).moving = [2][]int32{slices.Clone(g.nodes[:half]), slices.Clone(g.nodes[half:])}
}

func (m *model) startMerge(a, b *group) {
	m.start(community.Merge, a, b).moving = [2][]int32{slices.Clone(b.nodes), slices.Clone(a.nodes)}
}

// advanceEvents does one step's share of each running event.
func (m *model) advanceEvents() {
	running := m.running
	m.running = nil
	for _, e := range running {
		stepsLeft := m.Duration - (m.now - e.Start)
		if e.Kind == community.Split || e.Kind == community.Merge {
			m.exchange(e, stepsLeft)
		} else {
			m.resize(e.groups[0], e.target, stepsLeft)
		}
		if stepsLeft > 1 {
			m.running = append(m.running, e)
		} else {
			m.finish(e)
		}
	}
}

// resize takes one of the equal steps towards a size. Extra members leave now; fillVacancies finds new ones.
func (m *model) resize(g *group, target, stepsLeft int) {
	g.size += (target - g.size) / stepsLeft
	if len(g.nodes) > g.size {
		m.shuffle(g.nodes)
		g.nodes = g.nodes[:g.size]
	}
}

// exchange moves the next nodes out of the two sides of a split, or into those of a merge.
func (m *model) exchange(e *event, stepsLeft int) {
	for side, g := range e.groups {
		count := len(e.moving[side]) / stepsLeft
		moving := e.moving[side][:count]
		e.moving[side] = e.moving[side][count:]
		m.mark(moving)
		g.nodes = slices.DeleteFunc(g.nodes, m.marked)
		if e.Kind == community.Merge {
			g.nodes = append(g.nodes, moving...)
		}
		g.size = max(1, len(g.nodes))
	}
}

// finish records e. What comes out of a split or merge then expands or contracts to a size drawn afresh.
func (m *model) finish(e *event) {
	e.Step = m.now
	m.planted = append(m.planted, e.Event)
	for _, g := range e.groups {
		g.busy = false
		if !slices.Contains(e.After, g.label) {
			g.nodes, g.size, g.ended = nil, 0, true
			continue
		}
		if len(e.groups) == 1 {
			continue
		}
		target, kind := m.drawSize(m.random), community.Expansion
		if target < g.size {
			kind = community.Contraction
		}
		if target != g.size {
			next := m.start(kind, g)
			next.Start, next.target = m.now+1, target
		}
	}
}
