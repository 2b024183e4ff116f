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
	hiddenSince int // the step at which it was hidden, or 0 while it is visible
}

// A population is the communities as they stand at one step.
type population struct {
	groups    []*group
	labels    [][]int32 // by node, hidden groups included
	nextLabel int32     // a label is never used again
	step      int
	random    *rand.Rand        // this step's stream
	planted   []community.Event // the events so far
}

// maxTries bounds every search by random draws, so that one with no answer ends.
const maxTries = 1000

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

// advance moves to step t: it hides communities, switches members, and then applies the events.
func (p *population) advance(o Options, t int) error {
	p.step = t
	p.random = work.Rand(o.Seed, eventStream, uint64(t))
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
		err = p.birthAndDeath(o.events())
	case MergeSplit:
		err = p.splitAndMerge(o.events())
	case Switch, Intermittent:
	}
	// The groups that died or were merged away are empty now.
	p.groups = slices.DeleteFunc(p.groups, func(g *group) bool { return len(g.nodes) == 0 })
	return err
}

func (p *population) newGroup() *group {
	g := &group{label: p.nextLabel}
	p.nextLabel++
	p.groups = append(p.groups, g)
	return g
}

func (p *population) has(g *group, node int32) bool { return slices.Contains(p.labels[node], g.label) }

func (p *population) join(g *group, node int32) {
	g.nodes = append(g.nodes, node)
	p.labels[node] = append(p.labels[node], g.label)
}

// leave removes and returns the i-th member of a group.
func (p *population) leave(g *group, i int) int32 {
	node, last := g.nodes[i], len(g.nodes)-1
	g.nodes[i] = g.nodes[last]
	g.nodes = g.nodes[:last]
	p.forget(node, g)
	return node
}

func (p *population) leaveAtRandom(g *group) int32 { return p.leave(g, p.random.IntN(len(g.nodes))) }

// visibleStep returns the memberships of the groups that are not hidden.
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

// A membership is one place in a group's list of nodes. Switching changes which node holds it.
type membership struct {
	group    *group
	index    int
	original int32 // the node that held it before the switching
}

func (s membership) node() int32 { return s.group.nodes[s.index] }

// permute moves a share of the visible memberships to other communities, by
// trades among them, so that sizes stay the same. A node that finds no trade,
// as when there is one community, stays.
func (p *population) permute(fraction float64) {
	var memberships []membership
	for _, g := range p.groups {
		if g.hiddenSince == 0 {
			for i, node := range g.nodes {
				memberships = append(memberships, membership{g, i, node})
			}
		}
	}
	// A partial Fisher–Yates shuffle chooses the memberships that switch.
	count := share(fraction, len(memberships))
	for i := range count {
		j := i + p.random.IntN(len(memberships)-i)
		memberships[i], memberships[j] = memberships[j], memberships[i]
	}
	memberships = memberships[:count]
	// A node keeps its old labels until all trades are done, so that no trade can
	// return it to a community that it has left.
	for _, s := range memberships {
		for try := 0; try < maxTries && s.node() == s.original; try++ {
			other := memberships[p.random.IntN(count)]
			if !p.has(other.group, s.node()) && !p.has(s.group, other.node()) {
				p.trade(s, other)
			}
		}
	}
	for _, s := range memberships {
		if s.node() != s.original {
			p.forget(s.original, s.group)
		}
	}
}

// trade exchanges the nodes of two memberships. The node of a must be its original one.
func (p *population) trade(a, b membership) {
	u, v := a.node(), b.node()
	if v != b.original {
		// v came by an earlier trade, so this is not one of the old labels that it must keep.
		p.forget(v, b.group)
	}
	a.group.nodes[a.index], b.group.nodes[b.index] = v, u
	p.labels[u] = append(p.labels[u], b.group.label)
	p.labels[v] = append(p.labels[v], a.group.label)
}

// forget removes a group's label from a node, and leaves the group's list of nodes alone.
func (p *population) forget(node int32, g *group) {
	p.labels[node] = slices.DeleteFunc(p.labels[node], func(label int32) bool { return label == g.label })
}

func shuffle[T any](random *rand.Rand, values []T) {
	random.Shuffle(len(values), func(i, j int) { values[i], values[j] = values[j], values[i] })
}
