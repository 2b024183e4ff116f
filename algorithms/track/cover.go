package track

import (
	"context"
	"fmt"
	"hash/maphash"
	"slices"
)

// Cover returns the static grouping at a step (Greene et al., section 3.3.1): for each timeline
// that is alive then and is observed more than once in all, the union of its step
// communities so far. Groups are distinct, ascending, and in order of timeline.
func (ts *Timelines) Cover(ctx context.Context, step int) ([][]int32, error) {
	l := ts.lineage
	if step < 0 || step >= l.steps.Len() {
		return nil, fmt.Errorf("step %d is not among the %d steps", step, l.steps.Len())
	}
	end := l.starts[step+1]
	nodesOf := make([][]int32, end)
	if err := l.eachGroup(ctx, step+1, func(id int32, nodes []int32) { nodesOf[id] = nodes }); err != nil {
		return nil, err
	}
	var groups distinctGroups
	var path, union []int32
	takenBy := make([]int32, l.steps.Names().Len()) // by node: the last timeline whose union has it, plus one
	for i := range ts.Len() {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if ts.listed == nil && ts.branches[i].first >= end {
			break // it and the rest are not yet born, or still equal their parents
		}
		path = ts.path(i, path)
		seen, _ := slices.BinarySearch(path, end) // how many of its sightings are at or before the step
		if len(path) < 2 || seen == 0 || l.dead(path[seen-1], step) {
			continue
		}
		union = union[:0]
		for _, id := range path[:seen] {
			for _, node := range nodesOf[id] {
				if takenBy[node] != int32(i+1) {
					union = append(union, node)
					takenBy[node] = int32(i + 1)
				}
			}
		}
		slices.Sort(union)
		groups.add(union)
		if groups.memberships > maxRecords {
			return nil, fmt.Errorf("the cover of %d timelines has more than %d memberships, the limit; "+
				"a higher threshold gives fewer timelines", ts.Len(), maxRecords)
		}
	}
	return groups.list, nil
}

// distinctGroups is a set of groups of nodes, in order of insertion.
type distinctGroups struct {
	list        [][]int32
	byHash      map[uint64][]int
	memberships int
}

var hashSeed = maphash.MakeSeed()

// add copies a group, unless an equal one is there.
func (d *distinctGroups) add(group []int32) {
	var hash uint64
	for _, node := range group {
		hash += maphash.Comparable(hashSeed, node)
	}
	if slices.ContainsFunc(d.byHash[hash], func(i int) bool { return slices.Equal(d.list[i], group) }) {
		return
	}
	if d.byHash == nil {
		d.byHash = map[uint64][]int{}
	}
	d.byHash[hash] = append(d.byHash[hash], len(d.list))
	d.list = append(d.list, slices.Clone(group))
	d.memberships += len(group)
}
