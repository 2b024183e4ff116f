package paoletti

import (
	"math/rand/v2"
	"slices"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/generate/internal/lfrmodel"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/work"
)

// A network holds the first step's graph and communities (the paper's GT⁰), which the
// transformations start from, and the changes of the step that is being made.
type network struct {
	Options
	delta
	random    *rand.Rand
	edges     []graph.Edge
	groups    []community.Group // GT⁰, by label
	label     []int32           // by node, in GT⁰
	incident  [][]int32         // by node: indices in edges
	absent    []bool
	newcomers int // nodes still to come
	planted   []community.Event
}

// A delta is how one step's graph and truth differ from those of the step before.
type delta struct {
	changes           []graph.Change
	arrived, departed []int32
	joined, left      []community.Membership
}

func (d *delta) reset() {
	*d = delta{d.changes[:0], d.arrived[:0], d.departed[:0], d.joined[:0], d.left[:0]}
}

func (d *delta) change(u, v int32, before, after float64) {
	d.changes = append(d.changes, graph.Change{U: u, V: v, Before: before, After: after})
}

func (d *delta) arrive(node, label int32) {
	d.arrived = append(d.arrived, node)
	d.joined = append(d.joined, community.Membership{Node: node, Label: label})
}

func (d *delta) relabel(node, from, to int32) {
	d.left = append(d.left, community.Membership{Node: node, Label: from})
	d.joined = append(d.joined, community.Membership{Node: node, Label: to})
}

// maxTries bounds every search by random draws, so that one with no answer ends.
const maxTries = 100

// transformationStream is the random stream of a seed that is used here. Stream 0 is lfrmodel.Draw's.
const transformationStream = 1

func newNetwork(o Options, first *lfrmodel.Network) *network {
	n := &network{
		Options: o, random: work.Rand(o.Seed, transformationStream), edges: first.Edges, groups: first.Groups,
		label: make([]int32, o.Nodes), incident: make([][]int32, o.Nodes), absent: make([]bool, o.Nodes),
	}
	for _, group := range n.groups {
		for _, node := range group.Nodes {
			n.label[node] = group.Label
		}
	}
	n.reserveIncident()
	for i, e := range n.edges {
		n.edges[i].Weight = n.drawWeight()
		n.incident[e.U] = append(n.incident[e.U], int32(i))
		n.incident[e.V] = append(n.incident[e.V], int32(i))
	}
	return n
}

// reserveIncident gives each node's list its exact capacity, all in one allocation.
func (n *network) reserveIncident() {
	degrees := make([]int32, n.Nodes)
	for _, e := range n.edges {
		degrees[e.U]++
		degrees[e.V]++
	}
	free := make([]int32, 2*len(n.edges))
	for node, degree := range degrees {
		n.incident[node], free = free[:0:degree], free[degree:]
	}
}

// begin makes step 0, in which every node and edge arrives.
func (n *network) begin() {
	n.changes = slices.Grow(n.changes, len(n.edges))
	for node, label := range n.label {
		n.arrive(int32(node), label)
	}
	for _, e := range n.edges {
		n.change(e.U, e.V, 0, e.Weight)
	}
}

// drawWeight is uniform on (0, 1]. It leaves out 0, which would mean no edge.
func (n *network) drawWeight() float64 { return 1 - float64(n.random.Float64()) }

// roundAtRandom rounds up or down without bias, so that small rates are right on average.
func (n *network) roundAtRandom(x float64) int { return int(float64(x) + float64(n.random.Float64())) }

func (n *network) pick(from []int32) int32 { return from[n.random.IntN(len(from))] }

func (n *network) allNodes() []int32 {
	nodes := make([]int32, n.Nodes)
	for i := range nodes {
		nodes[i] = int32(i)
	}
	return nodes
}

// degree is that of the first step, but at least 1, so that any node can be drawn.
func (n *network) degree(node int32) int { return max(len(n.incident[node]), 1) }

// byDegree repeats each node by its degree: a pick is preferential attachment.
func (n *network) byDegree(nodes []int32) []int32 {
	total := 0
	for _, node := range nodes {
		total += n.degree(node)
	}
	stubs := make([]int32, 0, total)
	for _, node := range nodes {
		for range n.degree(node) {
			stubs = append(stubs, node)
		}
	}
	return stubs
}

// setAbsent takes a node away with its edges, or brings them back as they were.
func (n *network) setAbsent(node int32, absent bool) {
	n.absent[node] = false // for now, so that the loop skips only edges whose other end is absent
	for _, i := range n.incident[node] {
		e := n.edges[i]
		if n.absent[e.U] || n.absent[e.V] {
			continue
		}
		if absent {
			n.change(e.U, e.V, e.Weight, 0)
		} else {
			n.change(e.U, e.V, 0, e.Weight)
		}
	}
	n.absent[node] = absent
	if absent {
		n.departed = append(n.departed, node)
		n.left = append(n.left, community.Membership{Node: node, Label: n.label[node]})
	} else {
		n.arrive(node, n.label[node])
	}
}

// A pairSet holds the pairs of nodes that are linked.
type pairSet map[uint64]bool

func (n *network) linkedPairs() pairSet {
	pairs := make(pairSet, len(n.edges))
	for _, e := range n.edges {
		pairs[graph.PairKey(e.U, e.V)] = true
	}
	return pairs
}

// free reports whether an edge u-v would be neither a loop nor a repeat.
func (s pairSet) free(u, v int32) bool { return u != v && !s[graph.PairKey(u, v)] }

// takeOut removes and returns the i-th node, and moves the last one to its place.
func takeOut(nodes *[]int32, i int) int32 {
	list := *nodes
	node := list[i]
	list[i] = list[len(list)-1]
	*nodes = list[:len(list)-1]
	return node
}
