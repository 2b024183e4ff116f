package score

import (
	"context"
	"fmt"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/graph"
)

// Coverage returns the share of the truth's (node, step) pairs that have a label.
// The others are unknown, and no comparison with the truth scores them. A node in
// several communities counts once. The time is linear in the changes.
func Coverage(ctx context.Context, truth *community.Communities) (float64, error) {
	memberships := make([]int, truth.Names().Len()) // by node, at the current step
	var labelled, unknown int                       // nodes, at the current step
	count := func(changes []community.Membership, sign int) {
		for _, m := range changes {
			if m.Label == community.Unknown {
				unknown += sign
				continue
			}
			labelled -= min(memberships[m.Node], 1)
			memberships[m.Node] += sign
			labelled += min(memberships[m.Node], 1)
		}
	}
	var scored, present float64
	cursor := truth.Cursor()
	for t := range truth.Len() {
		if err := ctx.Err(); err != nil {
			return 0, err
		}
		joined, left := cursor.Changes(t)
		count(left, -1)
		count(joined, 1)
		scored += float64(labelled)
		present += float64(labelled + unknown)
	}
	return scored / present, nil
}

// checkSharedNode refuses communities that have nodes, none of which is in names.
// Such a pair nearly always spells its nodes in two ways, and its score would pass
// for that of a bad detector. An empty answer is a bad answer, and is scored.
func checkSharedNode(found *community.Communities, names *graph.Names, other string) error {
	if names.Len() == 0 || found.Names() == names {
		return nil
	}
	example, hasNode := firstNode(found)
	if !hasNode {
		return nil
	}
	if _, shared := firstNode(found.On(names)); shared {
		return nil
	}
	return fmt.Errorf("%s and the communities share no node: one has names such as %q, the other such as %q",
		other, names.Name(0), found.Names().Name(example))
}

// firstNode returns a node of the first step that has one.
func firstNode(c *community.Communities) (node int32, exists bool) {
	cursor := c.Cursor()
	for t := range c.Len() {
		if joined, _ := cursor.Changes(t); len(joined) > 0 {
			return joined[0].Node, true
		}
	}
	return 0, false
}
