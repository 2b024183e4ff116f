package lfrmodel

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/theseus-bench/theseus/core/community"
)

const (
	// maxRepeatTrades bounds the search for a label to trade for a repeated one.
	maxRepeatTrades = 1000
	// slotsPerPoll is how many slots are mended between two looks at the context.
	slotsPerPoll = 1024
)

// slots are the sets of communities that nodes will take, one set for each node.
// The first slots are for the overlapping nodes, and the rest hold one label each.
type slots struct {
	labels         []int32 // of all slots, end to end
	overlapping    int     // the number of slots with several labels
	perOverlapping int     // the labels in each of those
}

// of returns the labels of a slot.
func (s slots) of(slot int) []int32 {
	if slot < s.overlapping {
		return s.labels[slot*s.perOverlapping : (slot+1)*s.perOverlapping]
	}
	at := slot + s.overlapping*(s.perOverlapping-1)
	return s.labels[at : at+1]
}

// drawSlots puts each label in as many slots as its community has members, and twice in none.
func (o Options) drawSlots(ctx context.Context, random *rand.Rand, sizes []int) (slots, error) {
	s := slots{
		labels:         make([]int32, 0, o.memberships()),
		overlapping:    o.OverlapNodes,
		perOverlapping: o.OverlapMemberships,
	}
	for label, size := range sizes {
		for range size {
			s.labels = append(s.labels, int32(label))
		}
	}
	if s.overlapping == 0 {
		return s, nil
	}
	shuffle(random, s.labels)
	for slot := range s.overlapping {
		if slot%slotsPerPoll == 0 && ctx.Err() != nil {
			return s, ctx.Err()
		}
		if !s.makeDistinct(random, slot) {
			return s, unmetf("the %d communities were too few or too uneven for %d nodes to be in %d each; "+
				"lower max_size or the overlap", len(sizes), s.overlapping, s.perOverlapping)
		}
	}
	return s, nil
}

// makeDistinct trades away the repeats in a slot, and makes none in earlier slots.
func (s slots) makeDistinct(random *rand.Rand, slot int) bool {
	mine := s.of(slot)
	for i := range mine {
		for tries := 0; slices.Contains(mine[:i], mine[i]); tries++ {
			if tries == maxRepeatTrades {
				return false
			}
			at := random.IntN(len(s.labels))
			// A later slot is mended in its turn, or has one label and so no repeat.
			other := at / s.perOverlapping
			if other > slot || other < slot && !slices.Contains(s.of(other), mine[i]) {
				mine[i], s.labels[at] = s.labels[at], mine[i]
			}
		}
	}
	return true
}

// assign gives each node, from the highest inside degree down, a random free
// slot whose communities have enough other members for its inside edges. A slot that fits
// one node fits all later ones, so this fails only if no assignment fits.
func (o Options) assign(
	ctx context.Context, random *rand.Rand, degrees Degrees, sizes []int,
) ([]community.Group, error) {
	s, err := o.drawSlots(ctx, random, sizes)
	if err != nil {
		return nil, err
	}
	capacity := make([]int32, o.Nodes) // by slot: the highest inside degree that it allows
	for slot := range capacity {
		sum := 0
		for _, label := range s.of(slot) {
			sum += sizes[label] - 1
		}
		capacity[slot] = int32(min(sum, o.MaxDegree))
	}
	slotOf := make([]int32, o.Nodes)
	tooSmall := descending(capacity, nil) // the slots that have fitted no node yet
	var free []int32                      // the slots that fit the present node and are not taken
	for _, node := range descending(degrees.Inside, nil) {
		for len(tooSmall) > 0 && capacity[tooSmall[0]] >= degrees.Inside[node] {
			free = append(free, tooSmall[0])
			tooSmall = tooSmall[1:]
		}
		if len(free) == 0 {
			return nil, unmetf("no community was left with room for a node's %d inside edges; "+
				"raise the sizes or mu, or lower the degrees", degrees.Inside[node])
		}
		i := random.IntN(len(free))
		slotOf[node] = free[i]
		free[i] = free[len(free)-1]
		free = free[:len(free)-1]
	}
	groups := make([]community.Group, len(sizes))
	members := make([]int32, len(s.labels)) // one array, of which each group gets a part
	for label, size := range sizes {
		groups[label] = community.Group{Label: int32(label), Nodes: members[:0:size]}
		members = members[size:]
	}
	for node, slot := range slotOf {
		for _, label := range s.of(int(slot)) {
			others := o.Nodes - sizes[label]
			if int(degrees.Outside[node]) > others {
				return nil, unmetf("a node needed %d edges outside its community of %d, and only %d nodes were outside; "+
					"raise n, or lower mu or max_size",
					degrees.Outside[node], sizes[label], others)
			}
			groups[label].Nodes = append(groups[label].Nodes, int32(node))
		}
	}
	return groups, nil
}

// descending returns, in the memory of order, the indices of the values from
// the highest value down. It is a counting sort: the values are degrees.
func descending(values, order []int32) []int32 {
	top := slices.Max(values)
	starts := make([]int32, top+2)
	for _, value := range values {
		starts[top-value+1]++
	}
	for i := 1; i < len(starts); i++ {
		starts[i] += starts[i-1]
	}
	order = resized(order, len(values))
	for i, value := range values {
		order[starts[top-value]] = int32(i)
		starts[top-value]++
	}
	return order
}

func shuffle(random *rand.Rand, values []int32) {
	for i := len(values) - 1; i > 0; i-- {
		j := random.IntN(i + 1)
		values[i], values[j] = values[j], values[i]
	}
}

// resized returns a slice of length n, in the memory of s if it fits. Its contents are arbitrary.
func resized[T any](s []T, n int) []T { return slices.Grow(s[:0], n)[:n] }
