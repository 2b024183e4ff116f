package track

import (
	"slices"

	"github.com/theseus-bench/theseus/core/community"
)

// A frontIndex maps each node to the earlier sightings that hold it and that a
// new step is to be compared with.
type frontIndex struct {
	entries []entry // in order of node
	spare   []entry // the memory for the next entries
	runs    []run   // for each new sighting in turn: the entries of each of its nodes
	unread  []run   // the runs of the sightings that overlaps has not yet visited
	next    []int32 // by new sighting: where its next run goes
	shared  []int32 // by sighting; all zero between uses
	met     []int32 // the sightings where shared is not zero
}

// An entry says that a front holds a node.
type entry struct{ node, front int32 }

// A run is entries[from:to], which are those of one node.
type run struct{ from, to int32 }

// join looks up the nodes of the step just observed, whose sightings begin at first.
func (x *frontIndex) join(l *lineage, step *community.Step, first int32) {
	x.shared = append(x.shared, make([]int32, len(l.sightings)-len(x.shared))...)
	x.next = x.next[:0]
	total := int32(0)
	for _, s := range l.sightings[first:] {
		x.next = append(x.next, total)
		total += s.size
	}
	x.runs = slices.Grow(x.runs[:0], int(total))[:total]
	// The step and the entries are both in order of node, so one scan of each joins them.
	from := 0
	for i, node := range step.Nodes {
		for from < len(x.entries) && x.entries[from].node < node {
			from++
		}
		to := from
		for to < len(x.entries) && x.entries[to].node == node {
			to++
		}
		next := &x.next[l.latest[step.Labels[i]]-first]
		x.runs[*next] = run{int32(from), int32(to)}
		*next++
	}
	x.unread = x.runs
}

// overlaps visits the fronts that share nodes with the next sighting of the
// joined step, which has the given size.
func (x *frontIndex) overlaps(size int32, visit func(front, shared int32)) {
	for _, r := range x.unread[:size] {
		for _, s := range x.entries[r.from:r.to] {
			x.shared[s.front]++
			if x.shared[s.front] == 1 {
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
	old := slices.DeleteFunc(x.entries, func(s entry) bool { return !keep(s.front) })
	merged := slices.Grow(x.spare[:0], len(old)+len(step.Nodes))
	for i, node := range step.Nodes {
		for len(old) > 0 && old[0].node < node {
			merged = append(merged, old[0])
			old = old[1:]
		}
		id := l.latest[step.Labels[i]]
		if keep(id) {
			merged = append(merged, entry{node, id})
		}
	}
	x.entries, x.spare = append(merged, old...), x.entries
}
