package lfrmodel

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/theseus-bench/theseus/core/community"
)

// slots are the sets of communities that nodes will take, one each. The first
// are those of the overlapping nodes.
type slots struct {
	labels            []int32
	overlapping, each int
}

func (s slots) of(slot int) []int32 {
	if slot < s.overlapping {
		return s.labels[slot*s.each : (slot+1)*s.each]
	}
	at := slot + s.overlapping*(s.each-1)
	return s.labels[at : at+1]
}

func (o Options) drawSlots(ctx context.Context, random *rand.Rand, sizes []int) (slots, error) {
	s := slots{make([]int32, 0, o.memberships()), o.OverlapNodes, o.OverlapMemberships}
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
		if slot%1024 == 0 && ctx.Err() != nil {
			return s, ctx.Err()
		}
		if !s.makeDistinct(random, slot) {
			return s, unmetf("the %d communities were too few or too uneven for %d nodes to be in %d each; lower max_size or the overlap", len(sizes), s.overlapping, s.each)
		}
	}
	return s, nil
}

// makeDistinct trades away the repeats in a slot, and makes none in earlier slots.
func (s slots) makeDistinct(random *rand.Rand, slot int) bool {
	mine := s.of(slot)
	for i := range mine {
		for tries := 0; slices.Contains(mine[:i], mine[i]); tries++ {
			if tries == 1000 {
				return false
			}
			at := random.IntN(len(s.labels))
			if other := at / s.each; other > slot || other < slot && !slices.Contains(s.of(other), mine[i]) {
				mine[i], s.labels[at] = s.labels[at], mine[i]
			}
		}
	}
	return true
}

// assign gives each node, from the highest inside degree down, a random free
// slot with room for it. This fails only if no assignment has the room.
func (o Options) assign(ctx context.Context, random *rand.Rand, degrees Degrees, sizes []int) ([]community.Group, error) {
	s, err := o.drawSlots(ctx, random, sizes)
	if err != nil {
		return nil, err
	}
	room := make([]int32, o.Nodes)
	for slot := range room {
		sum := 0
		for _, label := range s.of(slot) {
			sum += sizes[label] - 1
		}
		room[slot] = int32(min(sum, o.MaxDegree))
	}
	slotOf := make([]int32, o.Nodes)
	waiting := descending(room, nil)
	var free []int32
	for _, node := range descending(degrees.Inside, nil) {
		for len(waiting) > 0 && room[waiting[0]] >= degrees.Inside[node] {
			free, waiting = append(free, waiting[0]), waiting[1:]
		}
		if len(free) == 0 {
			return nil, unmetf("no community was left with room for a node's %d inside edges; raise the sizes or mu, or lower the degrees", degrees.Inside[node])
		}
		i := random.IntN(len(free))
		slotOf[node] = free[i]
		free[i], free = free[len(free)-1], free[:len(free)-1]
	}
	groups, members := make([]community.Group, len(sizes)), make([]int32, len(s.labels))
	for label, size := range sizes {
		groups[label], members = community.Group{Label: int32(label), Nodes: members[:0:size]}, members[size:]
	}
	for node, slot := range slotOf {
		for _, label := range s.of(int(slot)) {
			if others := o.Nodes - sizes[label]; int(degrees.Outside[node]) > others {
				return nil, unmetf("a node needed %d edges outside its community of %d, and only %d nodes were outside; raise n, or lower mu or max_size",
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

func resized[T any](s []T, n int) []T { return slices.Grow(s[:0], n)[:n] }
