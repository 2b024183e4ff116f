package kernel

// A Numbering is the workspace of Renumber.
type Numbering struct{ number []int32 }

// Renumber numbers the labels from 0 in order of first appearance, and returns
// how many there are. Labels are below bound.
func (n *Numbering) Renumber(labels []int32, bound int) int {
	n.number = Zeroed(n.number, bound)
	number, count := n.number, int32(0)
	for i, label := range labels {
		if number[label] == 0 {
			count++
			number[label] = count
		}
		labels[i] = number[label] - 1
	}
	return int(count)
}

// Identity returns 0, 1, … n-1: all nodes in order, or the labels that leave each alone.
func Identity(n int) []int32 { return identity(nil, n) }

// Members holds the nodes of each community, and reuses its memory.
type Members struct{ starts, nodes []int32 }

// List sorts the nodes by their labels, which are below count.
func (m *Members) List(labels []int32, count int) {
	// Community c is counted at c+2 and filled through c+1, which leaves its end there.
	starts, nodes := Zeroed(m.starts, count+2), Resized(m.nodes, len(labels))
	for _, c := range labels {
		starts[c+2]++
	}
	for c := 2; c < len(starts); c++ {
		starts[c] += starts[c-1]
	}
	for v, c := range labels {
		nodes[starts[c+1]] = int32(v)
		starts[c+1]++
	}
	m.starts, m.nodes = starts, nodes
}

// Of returns the nodes of community c, ascending.
func (m *Members) Of(c int) []int32 { return m.nodes[m.starts[c]:m.starts[c+1]] }
