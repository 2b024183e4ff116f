package scenario

import (
	"slices"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/internal/history"
)

// A holder is a live community or, with the label Unknown, a running event.
type holder struct {
	nodes   []int32
	label   int32
	stayers map[int32][]int32 // of an event
}

// holders follows which holders each node has, when it may have several.
type holders struct {
	was, is [][]*holder     // by node: at the last step and at this one
	byOwner map[any]*holder // by *Community or *plannedEvent
	touched []int32         // the nodes whose holders changed in this step
}

func newHolders(nodes int) *holders {
	return &holders{was: make([][]*holder, nodes), is: make([][]*holder, nodes), byOwner: map[any]*holder{}}
}

func (h *holders) add(owner any, added *holder) {
	h.byOwner[owner] = added
	h.touched = append(h.touched, added.nodes...)
	for _, node := range added.nodes {
		h.is[node] = append(h.is[node], added)
	}
}

func (h *holders) remove(owner any) {
	removed := h.byOwner[owner]
	delete(h.byOwner, owner)
	h.touched = append(h.touched, removed.nodes...)
	for _, node := range removed.nodes {
		h.is[node] = slices.DeleteFunc(h.is[node], func(other *holder) bool { return other == removed })
	}
}

// apart reports whether both nodes of a pair are present and share no holder.
func apart(byNode [][]*holder, pair uint64) bool {
	u, v := history.Split(pair)
	for _, own := range byNode[u] {
		if slices.Contains(byNode[v], own) {
			return false
		}
	}
	return len(byNode[u]) > 0 && len(byNode[v]) > 0
}

func (h *holders) isFree(u, v int32) bool { return apart(h.is, history.Key(u, v)) }

// census returns the nodes present, and how many of their pairs share no holder.
func (h *holders) census() (present []int32, freePairs float64) {
	var heldPairEnds int64 // twice the number of pairs that share a holder
	var mates int64        // the other nodes that share one with this node; reused while the holders repeat
	var previous []*holder
	for node, own := range h.is {
		if len(own) == 0 {
			continue
		}
		if !slices.Equal(own, previous) {
			previous, mates = own, int64(unionSize(own)-1)
		}
		present = append(present, int32(node))
		heldPairEnds += mates
	}
	return present, pairsOf(len(present)) - float64(heldPairEnds/2)
}

// outsideLargest returns the nodes present that the largest holder lacks.
func (h *holders) outsideLargest(present []int32) []int32 {
	largest := &holder{}
	for _, node := range present {
		for _, own := range h.is[node] {
			if len(own.nodes) > len(largest.nodes) {
				largest = own
			}
		}
	}
	inLargest := func(node int32) bool { return slices.Contains(h.is[node], largest) }
	return slices.DeleteFunc(slices.Clone(present), inLargest)
}

func unionSize(list []*holder) int {
	if len(list) == 1 {
		return len(list[0].nodes)
	}
	var nodes []int32
	for _, h := range list {
		nodes = append(nodes, h.nodes...)
	}
	slices.Sort(nodes)
	return len(slices.Compact(nodes))
}

// settle ends a step, and returns how the truth and the nodes present have changed.
func (h *holders) settle() (joined, left []community.Membership, arrived, departed []int32) {
	slices.Sort(h.touched)
	for _, node := range slices.Compact(h.touched) {
		was, is := h.was[node], h.is[node]
		left, joined = appendLabels(left, node, was), appendLabels(joined, node, is)
		if len(was) == 0 && len(is) > 0 {
			arrived = append(arrived, node)
		} else if len(was) > 0 && len(is) == 0 {
			departed = append(departed, node)
		}
		h.was[node] = append(was[:0], is...)
	}
	h.touched = h.touched[:0]
	return joined, left, arrived, departed
}

// appendLabels adds a node's memberships. A node that is unknown in a running event is only unknown,
// because its other communities would pass for a complete list.
func appendLabels(to []community.Membership, node int32, own []*holder) []community.Membership {
	if slices.ContainsFunc(own, func(h *holder) bool { return h.label == community.Unknown && h.stayers[node] == nil }) {
		return append(to, community.Membership{Node: node, Label: community.Unknown})
	}
	for _, h := range own {
		if h.label != community.Unknown {
			to = append(to, community.Membership{Node: node, Label: h.label})
		}
		for _, label := range h.stayers[node] {
			to = append(to, community.Membership{Node: node, Label: label})
		}
	}
	return to
}
