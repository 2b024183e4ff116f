package events

import (
	"cmp"
	"context"
	"maps"
	"slices"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/disjoint"
)

// A form is the members that a group had just before an event, or just after.
type form struct {
	draft int
	group int32
	step  int32
	after bool
	nodes []int32
}

// remembered is how many of its earlier forms a node can return to. It keeps the time linear.
const remembered = 12

// findReturns recognises, by their members, the groups that an event brings back. The events
// that a group goes through on its way back for the second time or more are a recurring series.
func (n *namer) findReturns(ctx context.Context) error {
	forms := n.forms()
	past := make([][]*form, len(n.trails)) // by node: the latest forms that events ended
	sets, recurs := disjoint.New(len(n.drafts)), make([]bool, len(n.drafts))
	for i, d := range n.drafts {
		if err := ctx.Err(); err != nil {
			return err
		}
		for _, f := range forms[i] {
			if !f.after {
				for _, node := range f.nodes {
					past[node] = append(past[node][max(len(past[node])-remembered+1, 0):], f)
				}
			}
		}
		var all, restored int
		for _, f := range forms[i] {
			if !f.after {
				continue
			}
			same, path := n.recognise(f, past)
			if all += len(f.nodes); len(same) == 0 {
				continue
			}
			restored += len(f.nodes)
			left := n.drafts[same[len(same)-1]]
			if left.undone = true; d.regroups() && d.core.last-left.core.first <= 1 {
				d.brief, left.brief = true, true
			}
			if len(same) > 1 && d.regroups() {
				for _, j := range path {
					if j >= same[0] && n.drafts[j].regroups() {
						sets.Unite(int32(i), int32(j))
						recurs[i], recurs[j] = true, true
					}
				}
			}
		}
		if d.returns = 2*restored > all; d.returns && d.kind == community.Birth {
			d.kind = community.Resurgence
		}
	}
	n.numberSeries(sets, recurs)
	return nil
}

// regroups reports whether an event's nodes mostly go from group to group, and do not come or go.
func (d *draft) regroups() bool {
	switch d.kind {
	case community.Merge, community.Split, community.Migration:
		return true
	case community.Birth, community.Death, community.Resurgence:
		return 2*int(count(d.moves, (*move).switches)) > len(d.moves)
	}
	return false
}

// forms returns, by draft, the groups before and after it.
func (n *namer) forms() [][]*form {
	byDraft := make([][]*form, len(n.drafts))
	for i, d := range n.drafts {
		if d.kind == community.Continuation || d.kind == community.Expansion || d.kind == community.Contraction {
			continue
		}
		for _, group := range d.before {
			byDraft[i] = append(byDraft[i], &form{draft: i, group: group, step: d.first - 1})
		}
		for _, group := range d.after {
			byDraft[i] = append(byDraft[i], &form{draft: i, group: group, step: d.last, after: true})
		}
	}
	all, r := slices.Concat(byDraft...), n.replay()
	slices.SortFunc(all, func(a, b *form) int { return cmp.Compare(a.step, b.step) })
	for _, f := range all {
		r.advance(f.step)
		f.nodes = r.roster(f.group)
	}
	return byDraft
}

// recognise returns, in order, the earlier drafts that ended a form like this one, and all the
// drafts that most of its nodes went through. Forms are alike if they have most of their nodes in
// common, and differ by less than half as much as this one does from those that it is made of.
func (n *namer) recognise(f *form, past [][]*form) (same, path []int) {
	shared, passed := map[*form]int{}, map[int]int{}
	for _, node := range f.nodes {
		for _, earlier := range past[node] {
			shared[earlier]++
		}
	}
	distance := func(other *form) float64 { // Jaccard's
		return 1 - float64(shared[other])/float64(len(f.nodes)+len(other.nodes)-shared[other])
	}
	change := 1.0
	for earlier, nodes := range shared {
		if passed[earlier.draft] += nodes; earlier.draft == f.draft {
			change = min(change, distance(earlier))
		}
	}
	for earlier := range shared {
		// Only a group that came to an end can be born again: the ship's old planks make a new one.
		stillThere := len(n.drafts[f.draft].before) == 0 && slices.Contains(n.drafts[earlier.draft].after, earlier.group)
		if n.drafts[earlier.draft].core.last < n.drafts[f.draft].core.last && distance(earlier) < change/2 && !stillThere {
			same = append(same, earlier.draft)
		}
	}
	maps.DeleteFunc(passed, func(_, nodes int) bool { return 2*nodes <= len(f.nodes) })
	slices.Sort(same)
	return slices.Compact(same), slices.Sorted(maps.Keys(passed))
}

// numberSeries makes one series of those that mostly happen at the same steps, and numbers them from 1.
func (n *namer) numberSeries(sets disjoint.Sets, recurs []bool) {
	indices := make([]int, len(n.drafts))
	for i := range indices {
		indices[i] = i
	}
	seriesAt, last := map[int32]int{}, 0
	for _, set := range partition(sets, indices) {
		if !recurs[set[0]] {
			continue
		}
		votes, number := map[int]int{}, 0
		for _, i := range set {
			other := seriesAt[n.drafts[i].core.last]
			if votes[other]++; 2*votes[other] > len(set) {
				number = other
			}
		}
		if number == 0 {
			last++
			number = last
		}
		for _, i := range set {
			n.drafts[i].series, seriesAt[n.drafts[i].core.last] = number, number
		}
	}
	// A group that leaves and comes back at those steps goes with the others, if only once.
	for _, d := range n.drafts {
		if d.series == 0 && (d.undone || d.returns) {
			d.series = seriesAt[d.core.last]
		}
	}
}
