package community

import (
	"slices"

	"github.com/theseus-bench/theseus/core/internal/history"
)

// A Step lists the memberships at one step, ordered by node and then by label.
type Step struct {
	Nodes   []int32 // a node repeats if it is in several communities
	Labels  []int32 // parallel to Nodes
	Unknown []int32 // ascending
}

// A Group is one community at one step.
type Group struct {
	Label int32
	Nodes []int32 // ascending
}

// Groups returns the step's communities in order of label, in new memory.
func (s *Step) Groups() []Group {
	byLabel := history.Set{Keys: make([]uint64, len(s.Nodes))}
	for i, node := range s.Nodes {
		byLabel.Keys[i] = history.Key(s.Labels[i], node)
	}
	byLabel.Sort()
	var groups []Group
	nodes, start := make([]int32, len(s.Nodes)), 0
	for i, key := range byLabel.Keys {
		var label int32
		label, nodes[i] = history.Split(key)
		if i+1 == len(nodes) || byLabel.Keys[i+1]>>32 != key>>32 {
			groups = append(groups, Group{label, nodes[start : i+1 : i+1]})
			start = i + 1
		}
	}
	return groups
}

// Overlap returns a node that is in several communities, if there is one.
func (s *Step) Overlap() (node int32, found bool) {
	for i := 1; i < len(s.Nodes); i++ {
		if s.Nodes[i] == s.Nodes[i-1] {
			return s.Nodes[i], true
		}
	}
	return 0, false
}

// Set makes s a copy of other, reusing the memory of s.
func (s *Step) Set(other *Step) {
	s.Nodes = append(s.Nodes[:0], other.Nodes...)
	s.Labels = append(s.Labels[:0], other.Labels...)
	s.Unknown = append(s.Unknown[:0], other.Unknown...)
}

// StepOf returns the step that has the given communities, whose nodes may be in
// any order and may repeat.
func StepOf(groups []Group) *Step {
	var members history.Set
	for _, group := range groups {
		for _, node := range group.Nodes {
			members.Keys = append(members.Keys, history.Key(node, group.Label))
		}
	}
	members.KeepLast()
	step := new(Step)
	step.decode(members.Keys, nil)
	return step
}

func (s *Step) decode(keys []uint64, renumber []int32) {
	nodes, labels := slices.Grow(s.Nodes[:0], len(keys))[:len(keys)], slices.Grow(s.Labels[:0], len(keys))[:len(keys)]
	s.Unknown = s.Unknown[:0]
	n := 0
	for _, key := range keys {
		node, label := history.Split(key)
		if renumber != nil {
			if node = renumber[node]; node < 0 {
				continue
			}
		}
		if label == Unknown {
			s.Unknown = append(s.Unknown, node)
			continue
		}
		nodes[n], labels[n] = node, label
		n++
	}
	s.Nodes, s.Labels = nodes[:n], labels[:n]
}
