package rdyn

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/internal/portable"
	"github.com/theseus-bench/theseus/core/work"
)

// minSize is the fewest nodes that a community has.
const minSize = 3

// The random streams of a seed.
const (
	modelStream = iota
	arrivalStream
)

type node struct {
	group   *group // nil once the node has left
	degree  int    // the target as drawn, before it is cut to fit the community
	links   []link
	visited int // the last iteration whose test of connectedness reached the node
}

// A group is a community.
type group struct {
	label     int32
	nodes     []int32
	changing  bool // it is in one of the last events
	unsettled bool // it has not passed the stability test since then
}

type model struct {
	Options
	random             *rand.Rand
	nodes              []node
	groups             []*group
	labels             int32 // how many have been given out
	iteration          int
	unstableIterations int // iterations since the last stable one
}

// newModel draws the target degrees and the communities, with no edges yet.
func newModel(o Options) *model {
	m := &model{Options: o, random: work.Rand(o.Seed, modelStream), nodes: make([]node, o.Nodes)}
	byDegree := make([]int32, o.Nodes)
	for v := range m.nodes {
		m.nodes[v].degree, byDegree[v] = m.drawDegree(), int32(v)
	}
	slices.SortStableFunc(byDegree, func(u, v int32) int { return cmp.Compare(m.nodes[u].degree, m.nodes[v].degree) })
	for _, size := range m.drawSizes(m.nodes[byDegree[0]].degree) {
		m.addGroup(slices.Clone(byDegree[:size]))
		byDegree = byDegree[size:]
	}
	return m
}

// drawPareto returns ⌊P⌋, where P has a density proportional to x^-α from 1 up, but no more than the nodes.
func (m *model) drawPareto() int {
	return int(min(portable.Exp(portable.Exponential(m.random)/(m.Exponent-1)), float64(m.Nodes)))
}

// drawDegree returns a target degree: a Pareto draw, plus AvgDegree divided by that law's median, 2^(1/(α−1)).
func (m *model) drawDegree() int {
	return m.drawPareto() + int(m.AvgDegree/portable.Pow(2, 1/(m.Exponent-1)))
}

// drawSizes returns ascending sizes that add up to the nodes. What each has above minSize is scaled to that end.
func (m *model) drawSizes(smallestDegree int) []int {
	sizes := make([]int, int(float64(m.Nodes)/m.AvgDegree))
	var total int64
	for i := range sizes {
		sizes[i] = max(1, m.drawPareto()+int(m.Sigma*float64(smallestDegree))-minSize)
		total += int64(sizes[i])
	}
	spare := int64(m.Nodes - minSize*len(sizes))
	// Rounding the running sum, and not each size, makes the total exact.
	var drawn, given int64
	for i := range sizes {
		drawn += int64(sizes[i])
		share := drawn*spare/total - given
		sizes[i] = minSize + int(share)
		given += share
	}
	slices.Sort(sizes)
	return sizes
}

func (m *model) addGroup(nodes []int32) *group {
	g := &group{label: m.labels, nodes: nodes, changing: true, unsettled: true}
	for _, v := range nodes {
		m.nodes[v].group = g
	}
	m.labels++
	m.groups = append(m.groups, g)
	return g
}

// wantsEdge reports whether v is below its target degree, cut so that a share σ of it fits in v's community.
func (m *model) wantsEdge(v int32) bool {
	n := &m.nodes[v]
	fitting := math.Floor(float64(len(n.group.nodes)-1) / m.Sigma)
	return len(n.links) < n.degree && float64(len(n.links)) < fitting
}

func (m *model) randomGroup() *group { return m.groups[m.random.IntN(len(m.groups))] }

// truth returns the communities as they are now, and the nodes present.
func (m *model) truth(stable bool) (step *community.Step, present []int32) {
	step = &community.Step{}
	for i, n := range m.nodes {
		if n.group == nil {
			continue
		}
		present = append(present, int32(i))
		if n.group.changing && !stable {
			step.Unknown = append(step.Unknown, int32(i))
		} else {
			step.Nodes = append(step.Nodes, int32(i))
			step.Labels = append(step.Labels, n.group.label)
		}
	}
	return step, present
}
