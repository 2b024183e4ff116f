package sengupta

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/generate/internal/lfrmodel"
	"github.com/theseus-bench/theseus/core/internal/portable"
	"github.com/theseus-bench/theseus/core/work"
)

type node struct {
	wanted, held int // how many communities it wants to be in, and is in
	from, until  int // the node is present at the steps in [from, until)
}

// A group is a community, or the background.
type group struct {
	label   int32
	nodes   []int32
	size    int  // the members that it wants now
	busy    bool // it is in an event
	ended   bool
	wired   []int32 // the members when its edges were last drawn
	density float64 // at that time
	edges   []int   // positions in model.edges
}

// A change is what one step does to the truth.
type change struct{ joined, left []community.Membership }

type model struct {
	Options
	random                    *rand.Rand
	drawSize, drawMemberships func(*rand.Rand) int
	now                       int
	nodes                     []node
	groups                    []*group
	background                group // its nodes are all that are present
	labels                    int32 // how many have been given out
	labelsShown               int32 // how many had been given out by the end of the last step
	running                   []*event
	planted                   []community.Event
	changes                   []change
	edges                     []timedEdge
	marks                     []int // see mark
	marking                   int
}

func newModel(o Options) *model {
	m := &model{
		Options: o, random: work.Rand(o.Seed, 0),
		drawSize:        lfrmodel.PowerLawSampler(o.MinSize, o.MaxSize, o.SizeExponent),
		drawMemberships: lfrmodel.PowerLawSampler(1, o.MaxMemberships, o.MembershipExponent),
	}
	memberships := 0
	for range o.Nodes {
		memberships += m.addNode()
	}
	for memberships > 0 {
		memberships -= m.addGroup(m.drawSize(m.random)).size
	}
	return m
}

// powerLawMean returns the mean of f(k), where k from low to high has the weight k^-exponent.
func powerLawMean(low, high int, exponent float64, f func(int) float64) float64 {
	var mass, sum float64
	for k := low; k <= high; k++ {
		weight := portable.Pow(float64(k), -exponent)
		mass += weight
		sum += float64(weight * f(k))
	}
	return sum / mass
}

// addNode adds a node and returns the number of memberships that it wants.
func (m *model) addNode() int {
	wanted := m.drawMemberships(m.random)
	m.background.nodes = append(m.background.nodes, int32(len(m.nodes)))
	m.nodes = append(m.nodes, node{wanted: wanted, from: m.now, until: m.Steps})
	m.marks = append(m.marks, 0)
	return wanted
}

func (m *model) addGroup(size int) *group {
	g := &group{label: m.labels, size: size}
	m.labels++
	m.groups = append(m.groups, g)
	return g
}

// mark makes these nodes the only marked ones. Each call uses a new number, so the old marks need no clearing.
func (m *model) mark(nodes []int32) {
	m.marking++
	for _, v := range nodes {
		m.marks[v] = m.marking
	}
}

func (m *model) marked(v int32) bool { return m.marks[v] == m.marking }

func (m *model) gone(v int32) bool { return m.nodes[v].until <= m.now }

func (m *model) shuffle(nodes []int32) {
	m.random.Shuffle(len(nodes), func(i, j int) { nodes[i], nodes[j] = nodes[j], nodes[i] })
}

// turnOver adds and removes nodes, with odds that pull their number back to what it was at the start.
func (m *model) turnOver() {
	for range m.binomial(len(m.background.nodes), m.NodeRate) {
		present := m.background.nodes
		if m.random.IntN(m.Nodes+len(present)) < m.Nodes {
			m.addNode()
			continue
		}
		i, last := m.random.IntN(len(present)), len(present)-1
		if last >= m.MinSize {
			m.nodes[present[i]].until = m.now
			present[i] = present[last]
			m.background.nodes = present[:last]
		}
	}
}

// vacancies returns each node once for each membership that it lacks, in the order in which they are served.
func (m *model) vacancies() []int32 {
	for v := range m.nodes {
		m.nodes[v].held = 0
	}
	for _, g := range m.groups {
		g.nodes = slices.DeleteFunc(g.nodes, m.gone)
		for _, v := range g.nodes {
			m.nodes[v].held++
		}
	}
	var first, rest []int32
	for _, v := range m.background.nodes {
		for held := m.nodes[v].held; held < m.nodes[v].wanted; held++ {
			// A node in no community goes first, except at the start, when that is true of all.
			if held == 0 && m.now > 0 {
				first = append(first, v)
			} else {
				rest = append(rest, v)
			}
		}
	}
	m.shuffle(first)
	m.shuffle(rest)
	return append(first, rest...)
}

// drawsPerVacancy bounds a community's search among random nodes, so that it ends when none can join.
const drawsPerVacancy = 20

// fillVacancies brings each community up to its size: with nodes that lack a membership while there are any,
// and then with random nodes that have fewer than MaxMemberships. Below MinSize it takes any, so that none is empty.
func (m *model) fillVacancies(ctx context.Context) error {
	queue, present := m.vacancies(), m.background.nodes
	for _, g := range m.groups {
		if err := ctx.Err(); err != nil {
			return err
		}
		m.mark(g.nodes)
		draws := drawsPerVacancy * (g.size - len(g.nodes))
		for len(g.nodes) < g.size && draws > 0 {
			var v int32
			if len(queue) > 0 {
				v, queue = queue[0], queue[1:]
			} else {
				v = present[m.random.IntN(len(present))]
				draws--
			}
			if !m.marked(v) && (m.nodes[v].held < m.MaxMemberships || len(g.nodes) < m.MinSize) {
				g.nodes = append(g.nodes, v)
				m.marks[v] = m.marking
				m.nodes[v].held++
			}
		}
	}
	return nil
}
