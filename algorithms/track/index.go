package track

import (
	"slices"

	"github.com/theseus-bench/theseus/core/community"
)

// A frontIndex maps each node to the earlier sightings that hold it and that a
// new step is to be compared with.
type frontIndex struct {
	seats, spare []seat // in order of node
	runs, unread []run  // for each new sighting in turn: the seats of each of its nodes
	next         []int32
	shared       []int32 // by sighting; all zero between uses
	met          []int32
}

type seat struct{ node, front int32 }

type run struct{ from, to int32 }

// join looks up the nodes of the step just observed, whose sightings begin at first.
func (x *frontIndex) join(l *lineage, step *community.Step, first int32) {
	x.shared = append(x.shared, make([]int32, len(l.sightings)-len(x.shared))...)
	x.next = x.next[:0]
	total := int32(0)
	for _, s := range l.sightings[first:] {
		x.next, total = append(x.next, total), total+s.size
	}
	x.runs = slices.Grow(x.runs[:0], int(total))[:total]
	from := 0
	for i, node := range step.Nodes {
		for from < len(x.seats) && x.seats[from].node < node {
			from++
		}
		to := from
		for to < len(x.seats) && x.seats[to].node == node {
			to++
		}
		next := &x.next[l.slot[step.Labels[i]]-first]
		x.runs[*next] = run{int32(from), int32(to)}
		*next++
	}
	x.unread = x.runs
}

// overlaps visits the fronts that share nodes with the next sighting of the
// joined step, which has the given size.
func (x *frontIndex) overlaps(size int32, visit func(front, shared int32)) {
	for _, r := range x.unread[:size] {
		for _, s := range x.seats[r.from:r.to] {
			if x.shared[s.front]++; x.shared[s.front] == 1 {
				x.met = append(x.met, s.front)
			}
		}
	}
	for _, front := range x.met {
		visit(front, x.shared[front])
		x.shared[front] = 0
	}
	x.unread, x.met = x.unread[size:], x.met[:0]
}

// advance adds the sightings of the joined step, and keeps only those accepted.
func (x *frontIndex) advance(l *lineage, step *community.Step, keep func(id int32) bool) {
	old := slices.DeleteFunc(x.seats, func(s seat) bool { return !keep(s.front) })
	merged := slices.Grow(x.spare[:0], len(old)+len(step.Nodes))
	for i, node := range step.Nodes {
		for len(old) > 0 && old[0].node < node {
			merged, old = append(merged, old[0]), old[1:]
		}
		if id := l.slot[step.Labels[i]]; keep(id) {
			merged = append(merged, seat{node, id})
		}
	}
	x.seats, x.spare = append(merged, old...), x.seats
}
