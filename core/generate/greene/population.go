package greene

import (
	"math/rand/v2"
	"slices"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/work"
)

// A group is one living community.
type group struct {
	label       int32
	nodes       []int32
	hiddenSince int // 0 while it is visible
}

// A population is the communities as they stand at one step.
type population struct {
	groups  []*group
	labels  [][]int32 // by node, hidden groups included
	issued  int32     // labels so far
	step    int
	random  *rand.Rand
	planted []community.Event
}

// tries bounds every search by random draws.
const tries = 1000

func newPopulation(nodes int, first []community.Group) *population {
	p := &population{labels: make([][]int32, nodes)}
	for _, g := range first {
		added := p.newGroup()
		for _, node := range g.Nodes {
			p.join(added, node)
		}
	}
	return p
}

func (p *population) advance(o Options, t int) error {
	p.step, p.random = t, work.Rand(o.Seed, 1, uint64(t))
	// Events take their groups from the front, and so at random.
	shuffle(p.random, p.groups)
	if o.Kind == Intermittent && o.Hide > 0 {
		p.hide(max(1, share(o.Hide, len(p.groups))))
	}
	p.permute(o.Switch)
	var err error
	switch o.Kind {
	case ExpandContract:
		err = p.expandAndContract(o.events(), o.Rate)
	case BirthDeath:
		err = p.replace(o.events())
	case MergeSplit:
		err = p.splitAndMerge(o.events())
	case Switch, Intermittent:
	}
	p.groups = slices.DeleteFunc(p.groups, func(g *group) bool { return len(g.nodes) == 0 })
	return err
}

func (p *population) newGroup() *group {
	g := &group{label: p.issued}
	p.issued++
	p.groups = append(p.groups, g)
	return g
}

func (p *population) has(g *group, node int32) bool { return slices.Contains(p.labels[node], g.label) }

func (p *population) join(g *group, node int32) {
	g.nodes, p.labels[node] = append(g.nodes, node), append(p.labels[node], g.label)
}

// leave removes and returns the i-th member of a group.
func (p *population) leave(g *group, i int) int32 {
	node, last := g.nodes[i], len(g.nodes)-1
	g.nodes[i], g.nodes = g.nodes[last], g.nodes[:last]
	p.forget(node, g)
	return node
}

func (p *population) leaveAtRandom(g *group) int32 { return p.leave(g, p.random.IntN(len(g.nodes))) }

func (p *population) visibleStep() *community.Step {
	step := new(community.Step)
	for _, g := range p.groups {
		if g.hiddenSince == 0 {
			step.Nodes = append(step.Nodes, g.nodes...)
			for range g.nodes {
				step.Labels = append(step.Labels, g.label)
			}
		}
	}
	return step
}

// A seat is one membership, with the node that had it before the switching.
type seat struct {
	group *group
	index int
	was   int32
}

func (s seat) node() int32 { return s.group.nodes[s.index] }

// permute moves a share of the visible memberships to other communities, by
// trades among them, so that sizes stay the same. A node that finds no trade,
// as when there is one community, stays.
func (p *population) permute(fraction float64) {
	var seats []seat
	for _, g := range p.groups {
		if g.hiddenSince == 0 {
			for i, node := range g.nodes {
				seats = append(seats, seat{g, i, node})
			}
		}
	}
	count := share(fraction, len(seats))
	for i := range count {
		j := i + p.random.IntN(len(seats)-i)
		seats[i], seats[j] = seats[j], seats[i]
	}
	seats = seats[:count]
	// A node keeps its old labels until the end, so that it goes back to none.
	for _, s := range seats {
		for try := 0; try < tries && s.node() == s.was; try++ {
			if other := seats[p.random.IntN(count)]; !p.has(other.group, s.node()) && !p.has(s.group, other.node()) {
				p.trade(s, other)
			}
		}
	}
	for _, s := range seats {
		if s.node() != s.was {
			p.forget(s.was, s.group)
		}
	}
}

func (p *population) trade(a, b seat) {
	u, v := a.node(), b.node()
	if v != b.was {
		p.forget(v, b.group)
	}
	a.group.nodes[a.index], b.group.nodes[b.index] = v, u
	p.labels[u], p.labels[v] = append(p.labels[u], b.group.label), append(p.labels[v], a.group.label)
}

func (p *population) forget(node int32, g *group) {
	p.labels[node] = slices.DeleteFunc(p.labels[node], func(label int32) bool { return label == g.label })
}

func shuffle[T any](random *rand.Rand, values []T) {
	random.Shuffle(len(values), func(i, j int) { values[i], values[j] = values[j], values[i] })
}
