package infomap

import (
	"slices"

	"github.com/theseus-bench/theseus/algorithms/internal/kernel"
	"github.com/theseus-bench/theseus/core/flow"
)

// A traffic is the flow into, out of and within a set of states.
type traffic struct{ enter, exit, flow float64 }

// with returns the traffic of a union of two sets, given the flow between them.
func (t traffic) with(other traffic, between float64) traffic {
	return traffic{t.enter + other.enter - between, t.exit + other.exit - between, t.flow + other.flow}
}

// without undoes with.
func (t traffic) without(part traffic, between float64) traffic {
	return traffic{t.enter - part.enter + between, t.exit - part.exit + between, t.flow - part.flow}
}

// A level is a network of groups of states, each of which moves as a whole.
type level struct {
	groups             []traffic
	offsets, neighbors []int32
	between            []float64
	// Group g holds members[memberOffsets[g]:memberOffsets[g+1]]. Nodes with a single
	// state are left out, since their term of the codelength is constant.
	memberOffsets []int32
	members       []member
	nodes         int // a bound on the nodes of the members
}

// A member is the flow of one node's states in a group.
type member struct {
	node int32
	flow float64
}

func (l *level) membersOf(group int32) []member {
	return l.members[l.memberOffsets[group]:l.memberOffsets[group+1]]
}

// levelOfStates has a group for each state.
func levelOfStates(n *flow.Network) *level {
	l := &level{offsets: n.Offsets, neighbors: n.Neighbors, between: n.Between, memberOffsets: []int32{0}}
	states := map[int32]int{}
	for _, node := range n.Nodes {
		states[node]++
	}
	for state, node := range n.Nodes {
		l.groups = append(l.groups, traffic{n.Enter[state], n.Exit[state], n.Flow[state]})
		if states[node] > 1 && n.Flow[state] > 0 {
			l.members = append(l.members, member{node, n.Flow[state]})
			l.nodes = max(l.nodes, int(node)+1)
		}
		l.memberOffsets = append(l.memberOffsets, int32(len(l.members)))
	}
	return l
}

// collapse returns the level whose groups are the modules, numbered from 0 to count-1.
func (l *level) collapse(modules []int32, count int) *level {
	// The groups of each module form a linked list.
	head, next := slices.Repeat([]int32{none}, count), make([]int32, len(modules))
	for group, module := range slices.Backward(modules) {
		next[group], head[module] = head[module], int32(group)
	}
	up := &level{groups: make([]traffic, count), offsets: []int32{0}, memberOffsets: []int32{0}, nodes: l.nodes}
	mostLinks := min(len(l.neighbors), count*count)
	up.neighbors, up.between = make([]int32, 0, mostLinks/2), make([]float64, 0, mostLinks/2)
	up.offsets, up.memberOffsets = slices.Grow(up.offsets, count), slices.Grow(up.memberOffsets, count)
	// These say where each neighbouring module, and each node, was last written. A position
	// before the present module's offset is left from an earlier module, so they need no clearing.
	linkAt, memberAt := slices.Repeat([]int32{none}, count), slices.Repeat([]int32{none}, l.nodes)
	for module := range int32(count) {
		for group := head[module]; group != none; group = next[group] {
			inside := 0.0
			for i := l.offsets[group]; i < l.offsets[group+1]; i++ {
				other := modules[l.neighbors[i]]
				switch {
				case other == module:
					inside += l.between[i] / 2 // the link's other end adds the other half
				case linkAt[other] >= up.offsets[module]:
					up.between[linkAt[other]] += l.between[i]
				default:
					linkAt[other] = int32(len(up.neighbors))
					up.neighbors, up.between = append(up.neighbors, other), append(up.between, l.between[i])
				}
			}
			up.groups[module] = up.groups[module].with(l.groups[group], inside)
			for _, m := range l.membersOf(group) {
				if memberAt[m.node] >= up.memberOffsets[module] {
					up.members[memberAt[m.node]].flow += m.flow
					continue
				}
				memberAt[m.node], up.members = int32(len(up.members)), append(up.members, m)
			}
		}
		up.offsets = append(up.offsets, int32(len(up.neighbors)))
		up.memberOffsets = append(up.memberOffsets, int32(len(up.members)))
	}
	return up
}

// none stands for a group, module or position that does not exist.
const none = -1

// renumber numbers the modules from 0 in order of appearance, and returns their count.
func renumber(modules []int32) int {
	return new(kernel.Numbering).Renumber(modules, len(modules))
}
