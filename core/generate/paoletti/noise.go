package paoletti

import (
	"math"
	"slices"

	"github.com/theseus-bench/theseus/core/internal/portable"
)

// expansion adds phi·Nodes nodes a step. Each takes the degree and the community
// of random nodes of the first step, and keeps the mixing μ.
func (n *network) expansion(phi float64) func(t int) {
	arrivedAfter := func(steps int) int { return int(math.Round(phi * float64(n.Nodes) * float64(steps))) }
	n.newcomers = arrivedAfter(n.activeSteps())
	everyone, members := n.byDegree(n.allNodes()), make([][]int32, len(n.groups))
	for label, group := range n.groups {
		members[label] = n.byDegree(group.Nodes)
	}
	var neighbors []int32
	attach := func(count int, stubs []int32, fits func(node int32) bool) {
		for try := 0; count > 0 && try < maxTries; try++ {
			node := n.pick(stubs)
			if fits(node) && !slices.Contains(neighbors, node) {
				neighbors = append(neighbors, node)
				count--
				try = 0
			}
		}
	}
	return func(t int) {
		for len(n.label) < n.Nodes+min(arrivedAfter(t-n.Start+1), n.newcomers) {
			node, label := int32(len(n.label)), n.label[n.random.IntN(n.Nodes)]
			degree := n.degree(n.random.Int32N(int32(n.Nodes)))
			inside := n.roundAtRandom((1 - n.Mu) * float64(degree))
			neighbors = neighbors[:0]
			attach(inside, members[label], func(int32) bool { return true })
			attach(degree-inside, everyone, func(other int32) bool { return n.label[other] != label })
			n.label = append(n.label, label)
			n.arrive(node, label)
			for _, other := range neighbors {
				n.change(node, other, 0, n.drawWeight())
				// Both ends gain a stub, so later newcomers prefer them more.
				everyone = append(everyone, node, other)
				members[label] = append(members[label], node)
				members[n.label[other]] = append(members[n.label[other]], other)
			}
		}
	}
}

// absences sends away phi·Nodes nodes a step, each with a chance inverse to its
// degree. A node is present for a step at least before it leaves again.
func (n *network) absences(phi float64, returns func(stepsAway int) bool) func(t int) {
	present, lowest := n.allNodes(), n.MaxDegree
	for _, node := range present {
		lowest = min(lowest, n.degree(node))
	}
	var away []int32
	since := make([]int, n.Nodes)
	return func(t int) {
		earlier := len(away)
		if t < n.End {
			count := n.roundAtRandom(phi * float64(n.Nodes))
			for count > 0 && len(present) > 0 {
				// Rejection sampling: a uniform candidate is accepted with probability lowest/degree.
				i := n.random.IntN(len(present))
				if n.random.IntN(n.degree(present[i])) < lowest {
					node := takeOut(&present, i)
					n.setAbsent(node, true)
					away = append(away, node)
					since[node] = t
					count--
				}
			}
		}
		// Only those that left at an earlier step may return. Going backwards lets takeOut reorder the rest.
		for i := earlier - 1; i >= 0; i-- {
			node := away[i]
			if returns(t - since[node]) {
				n.setAbsent(node, false)
				present = append(present, takeOut(&away, i))
			}
		}
	}
}

// intermittence brings every absent node back after one step.
func (n *network) intermittence(phi float64) func(t int) {
	return n.absences(phi, func(int) bool { return true })
}

// switching brings a node back with probability exp(stepsAway − γ).
func (n *network) switching(phi float64) func(t int) {
	return n.absences(phi, func(stepsAway int) bool {
		return n.random.Float64() < portable.Exp(float64(stepsAway-n.Gamma))
	})
}
