package paoletti

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/internal/history"
	"github.com/theseus-bench/theseus/core/work"
)

// A morph is the plan of a morphing. Edges between nodes that it parts loosen
// until they vanish; those between nodes that it unites tighten up to 1.
type morph struct {
	*network
	final     []int32 // by node, the label in GTᴺ
	concerned []int32 // the nodes that are unknown meanwhile
	// moving holds the starting weight of each edge that moves, which is 0 for a new one,
	// by pairOf. It is negated if the edge loosens.
	moving history.Set
	linked pairSet
	issued int32 // labels so far
	done   int   // the first step that shows GTᴺ
}

// tiny is what rounding may leave of a weight that should be 0.
const tiny = 1e-12

func (n *network) morphing(ctx context.Context) (func(t int), error) {
	steps := int(min(math.Ceil(1/n.Tau-tiny), float64(n.acting())))
	m := &morph{network: n, final: slices.Clone(n.label), linked: n.linkedPairs(), issued: int32(len(n.groups)), done: n.Start + steps - 1}
	if err := m.plan(); err != nil {
		return nil, err
	}
	loosening := 0
	for _, e := range n.edges {
		before, after := n.label[e.U] == n.label[e.V], m.final[e.U] == m.final[e.V]
		if before && (!after || n.Kind == Death && m.final[e.U] != n.label[e.U]) {
			m.moving.Append(pairOf(e.U, e.V), -e.Weight)
			loosening++
		} else if after && !before {
			m.moving.Append(pairOf(e.U, e.V), e.Weight)
		}
	}
	// Sorting once spares the graph's builder a sort at every step.
	m.moving.Sort()
	tightening := len(m.moving.Keys) - loosening
	// A weight that loosens lasts half of the steps, on average.
	changes := float64(steps) * float64(2*tightening+loosening) / 2
	return m.advance, work.Edges.Check(ctx, float64(len(n.edges))+float64(changes))
}

func (m *morph) advance(t int) {
	if t > m.done {
		return
	}
	m.move(t - m.Start)
	if t != m.Start && t != m.done {
		return
	}
	for _, node := range m.concerned {
		from, to := community.Unknown, community.Unknown
		if t == m.Start {
			from = m.label[node]
		}
		if t == m.done {
			to = m.final[node]
		}
		m.relabel(node, from, to)
	}
}

// move changes the weights once more, after the given number of moves.
func (m *morph) move(moves int) {
	weight := func(start, by float64, moves int) float64 {
		w := start + float64(float64(moves)*by)
		if moves == 0 || by > 0 || w > tiny {
			return min(w, 1)
		}
		return 0
	}
	for i, pair := range m.moving.Keys {
		start, by := m.moving.Weights[i], m.Tau
		if start < 0 {
			start, by = -start, -by
		}
		before, after := weight(start, by, moves), weight(start, by, moves+1)
		if before != after {
			u, v := history.Split(pair)
			m.change(u, v, before, after)
		}
	}
}

func (m *morph) plan() error {
	groups := slices.Clone(m.groups)
	m.random.Shuffle(len(groups), func(i, j int) { groups[i], groups[j] = groups[j], groups[i] })
	count, most := cmp.Or(m.Communities, max(len(groups)/2, 1)), len(groups)
	apply := m.merge
	switch m.Kind {
	case Split:
		groups = slices.DeleteFunc(groups, func(g community.Group) bool { return len(g.Nodes) < 2 })
		apply, most = m.split, len(groups)
	case Birth:
		apply, most = m.birth, (m.Nodes-len(groups))/2
	case Death:
		apply, most = m.death, len(groups)-1
	default:
		if m.Communities%2 == 1 {
			return fmt.Errorf("communities is %d, want an even number: they merge in pairs", count)
		}
		count = max(count&^1, 2)
	}
	if count > most {
		return fmt.Errorf("a %s of %d communities is asked for, but this graph allows at most %d; lower communities or raise n", m.Kind, count, most)
	}
	apply(groups, count)
	return nil
}

func (m *morph) merge(groups []community.Group, count int) {
	for pair := range slices.Chunk(groups[:count], 2) {
		larger, smaller := pair[0], pair[1]
		if len(smaller.Nodes) > len(larger.Nodes) {
			larger, smaller = smaller, larger
		}
		m.assign(larger.Label, slices.Concat(larger.Nodes, smaller.Nodes)...)
		m.attach(larger.Nodes, m.byDegree(smaller.Nodes), 0.5)
		m.attach(smaller.Nodes, m.byDegree(larger.Nodes), 0.5)
		m.record(community.Merge, []int32{larger.Label, smaller.Label}, []int32{larger.Label})
	}
}

func (m *morph) split(groups []community.Group, count int) {
	for _, group := range groups[:count] {
		nodes, half, label := m.shuffled(group.Nodes), len(group.Nodes)/2, m.newLabel()
		m.assign(label, nodes[:half]...)
		m.assign(group.Label, nodes[half:]...)
		m.record(community.Split, []int32{group.Label}, []int32{group.Label, label})
	}
}

// birth takes random nodes from all communities, so many that the new ones are
// as large as the old ones then are on average. Each old one keeps a node.
func (m *morph) birth(groups []community.Group, count int) {
	var spare []int32
	for _, group := range groups {
		spare = append(spare, m.shuffled(group.Nodes)[1:]...)
	}
	size := min(max(m.Nodes/(len(groups)+count), 2), len(spare)/count)
	for nodes := range slices.Chunk(m.shuffled(spare)[:count*size], size) {
		label := m.newLabel()
		m.assign(label, nodes...)
		m.attach(nodes, m.byDegree(nodes), 0.5)
		m.record(community.Birth, nil, []int32{label})
	}
}

// death sends each member to the community of a preferentially chosen survivor.
func (m *morph) death(groups []community.Group, count int) {
	var survivors []int32
	members := make([][]int32, len(groups))
	for _, group := range groups[count:] {
		members[group.Label] = m.byDegree(group.Nodes)
		survivors = append(survivors, members[group.Label]...)
	}
	for _, group := range groups[:count] {
		for _, node := range group.Nodes {
			host := m.label[m.pick(survivors)]
			m.assign(host, node)
			m.attach([]int32{node}, members[host], 1)
		}
		m.record(community.Death, []int32{group.Label}, nil)
	}
}

// attach gives each node new edges to stubs, that in the end weigh a share of
// what it has inside its first community: half if it also receives some.
func (m *morph) attach(nodes, stubs []int32, share float64) {
	for _, node := range nodes {
		inside := 0.0
		for _, i := range m.incident[node] {
			if e := m.edges[i]; m.label[e.U] == m.label[e.V] {
				inside += e.Weight
			}
		}
		for count, try := max(m.round(share*inside), 1), 0; count > 0 && try < tries; try++ {
			if other := m.pick(stubs); m.linked.free(node, other) {
				m.linked[pairOf(node, other)] = true
				m.moving.Append(pairOf(node, other), 0)
				count, try = count-1, 0
			}
		}
	}
}

func (m *morph) assign(label int32, nodes ...int32) {
	for _, node := range nodes {
		m.final[node] = label
	}
	m.concerned = append(m.concerned, nodes...)
}

func (m *morph) newLabel() int32 {
	m.issued++
	return m.issued - 1
}

func (m *morph) shuffled(nodes []int32) []int32 {
	nodes = slices.Clone(nodes)
	m.random.Shuffle(len(nodes), func(i, j int) { nodes[i], nodes[j] = nodes[j], nodes[i] })
	return nodes
}

func (m *morph) record(kind community.EventKind, before, after []int32) {
	m.planted = append(m.planted, community.Event{Start: m.Start, Step: m.done, Kind: kind, Before: before, After: after})
}
