package paoletti

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/internal/history"
	"github.com/theseus-bench/theseus/core/work"
)

// A morph is the plan of a morphing. Edges between nodes that it parts loosen
// until they vanish; those between nodes that it unites tighten up to 1.
type morph struct {
	*network
	final     []int32 // by node: its label when the morphing is over (the paper's GTᴺ)
	concerned []int32 // the nodes that are unknown meanwhile
	// moving holds the starting weight of each edge that moves, which is 0 for a new one,
	// by pairOf. It is negated if the edge loosens.
	moving    history.Set
	linked    pairSet
	nextLabel int32 // the first that is not in use
	done      int   // the first step that shows the final labels
}

// roundingError is what rounding may leave of a weight that should be 0.
const roundingError = 1e-12

// The shares of a node's inside weight that attach gives it in new edges. When both ends
// of the new edges attach to each other, each makes half.
const (
	mutualShare   = 0.5
	oneSidedShare = 1
)

// morphing plans a merge, split, birth or death, and returns the function that makes each step of it.
func (n *network) morphing(ctx context.Context) (func(t int), error) {
	// A weight needs 1/τ steps to cross from 0 to 1, unless End comes first.
	steps := int(min(math.Ceil(1/n.Tau-roundingError), float64(n.activeSteps())))
	m := &morph{
		network:   n,
		final:     slices.Clone(n.label),
		linked:    n.linkedPairs(),
		nextLabel: int32(len(n.groups)),
		done:      n.Start + steps - 1,
	}
	if err := m.plan(); err != nil {
		return nil, err
	}
	loosening := 0
	for _, e := range n.edges {
		wasInside := n.label[e.U] == n.label[e.V]
		endsInside := m.final[e.U] == m.final[e.V]
		// A dying community loses all its edges, even between nodes that move to the same host.
		dies := n.Kind == Death && m.final[e.U] != n.label[e.U]
		if wasInside && (!endsInside || dies) {
			m.moving.Append(graph.PairKey(e.U, e.V), -e.Weight)
			loosening++
		} else if endsInside && !wasInside {
			m.moving.Append(graph.PairKey(e.U, e.V), e.Weight)
		}
	}
	// Sorting once spares the graph's builder a sort at every step.
	m.moving.Sort()
	tightening := len(m.moving.Keys) - loosening
	// A weight that loosens lasts half of the steps, on average.
	changes := float64(steps) * float64(2*tightening+loosening) / 2
	return m.advance, work.Edges.Check(ctx, float64(len(n.edges))+float64(changes))
}

// advance makes step t. The nodes concerned turn unknown at the first step, and take their final labels at the last.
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
		if moves == 0 || by > 0 || w > roundingError {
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
			u, v := graph.PairEnds(pair)
			m.change(u, v, before, after)
		}
	}
}

// plan chooses the communities at random, and sets the final labels and the new edges.
func (m *morph) plan() error {
	groups := slices.Clone(m.groups)
	m.random.Shuffle(len(groups), func(i, j int) { groups[i], groups[j] = groups[j], groups[i] })
	count := cmp.Or(m.Communities, max(len(groups)/2, 1))
	most := len(groups)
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
		count = max(count-count%2, 2)
	}
	if count > most {
		return fmt.Errorf("a %s of %d communities is asked for, but this graph allows at most %d; "+
			"lower communities or raise n", m.Kind, count, most)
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
		m.attach(larger.Nodes, m.byDegree(smaller.Nodes), mutualShare)
		m.attach(smaller.Nodes, m.byDegree(larger.Nodes), mutualShare)
		m.record(community.Merge, []int32{larger.Label, smaller.Label}, []int32{larger.Label})
	}
}

func (m *morph) split(groups []community.Group, count int) {
	for _, group := range groups[:count] {
		nodes := m.shuffled(group.Nodes)
		half := len(nodes) / 2
		label := m.newLabel()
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
		m.attach(nodes, m.byDegree(nodes), mutualShare)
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
			m.attach([]int32{node}, members[host], oneSidedShare)
		}
		m.record(community.Death, []int32{group.Label}, nil)
	}
}

// attach gives each node new edges to nodes drawn from stubs. Each ends at weight 1, and
// together they weigh the given share of what the node has inside its first community.
func (m *morph) attach(nodes, stubs []int32, share float64) {
	for _, node := range nodes {
		inside := 0.0
		for _, i := range m.incident[node] {
			e := m.edges[i]
			if m.label[e.U] == m.label[e.V] {
				inside += e.Weight
			}
		}
		missing := max(m.roundAtRandom(share*inside), 1)
		for try := 0; missing > 0 && try < maxTries; try++ {
			other := m.pick(stubs)
			if m.linked.free(node, other) {
				m.linked[graph.PairKey(node, other)] = true
				m.moving.Append(graph.PairKey(node, other), 0)
				missing--
				try = 0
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
	m.nextLabel++
	return m.nextLabel - 1
}

func (m *morph) shuffled(nodes []int32) []int32 {
	nodes = slices.Clone(nodes)
	m.random.Shuffle(len(nodes), func(i, j int) { nodes[i], nodes[j] = nodes[j], nodes[i] })
	return nodes
}

func (m *morph) record(kind community.EventKind, before, after []int32) {
	event := community.Event{Start: m.Start, Step: m.done, Kind: kind, Before: before, After: after}
	m.planted = append(m.planted, event)
}
