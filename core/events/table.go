package events

import (
	"cmp"
	"context"
	"iter"
	"maps"
	"slices"
	"sort"

	"github.com/theseus-bench/theseus/core/community"
)

// None stands in a Flow for the place of nodes that arrive or leave.
const None int32 = -1

// A Flow is the nodes that pass from one community to another.
type Flow struct {
	Step     int   // the first step at which they are all in To
	From, To int32 // labels before and at that step, or None
	Nodes    []int32
	_        struct{}
}

// A Table holds the flows between the steps of some communities, and the events that they
// make up. It is immutable.
type Table struct {
	communities *community.Communities
	steps       []int // those of the communities that are not empty
	trails      []trail
	courses     []course
	moves       []move      // in order of step, source, destination and node
	totals      []stepTotal // by step
	sparse      bool        // nodes are often absent
	longestWait int32       // the most steps for which a move goes unseen
	events      []Event
}

// A move is one node's part in a flow. It was made between the steps earliest and latest, and
// counts at step.
type move struct {
	node, from, to         int32
	earliest, step, latest int32
	previous               int32 // the last earlier step at which its node moved, or 0
	unsure                 bool  // an arrival or a departure of a node that may just have gone unseen
	told                   bool  // an event accounts for it
	transfer               *transfer
}

func (m *move) switches() bool { return m.from != None && m.to != None }

// A sizeChange is the size of a group from some step on, with the sum of its sizes before.
type sizeChange struct {
	since, size int32
	before      float64
	// The nodes that have arrived in it and left the network from it, up to this step.
	arrivals, departures float64
}

// A stepTotal counts the members and groups of a step. Up to that step, it adds up the members, and
// the nodes that have arrived and left.
type stepTotal struct {
	members, groups                  int32
	allMembers, arrivals, departures float64
}

// NewTable finds the flows and the events that labels show, whatever was planted.
func NewTable(ctx context.Context, c *community.Communities) (*Table, error) {
	t := &Table{communities: c}
	census, err := t.follow(ctx)
	if err != nil {
		return nil, err
	}
	attendance := newAttendance(census)
	t.dateMoves(attendance)
	t.sparse = attendance.sparse
	// Nobody leaves after the last step.
	t.moves = slices.DeleteFunc(t.moves, func(m move) bool { return int(m.step) == len(t.steps) })
	for _, m := range t.moves {
		t.longestWait = max(t.longestWait, m.latest-m.earliest)
	}
	t.index()
	if t.joinExoduses() {
		t.index()
	}
	if err := t.findEvents(ctx); err != nil {
		return nil, err
	}
	return t, nil
}

// index orders the moves, and adds up the sizes that follow from them.
func (t *Table) index() {
	slices.SortFunc(t.moves, func(a, b move) int {
		if a.step != b.step {
			return int(a.step - b.step)
		}
		return int(cmp.Or(a.from-b.from, a.to-b.to, a.node-b.node))
	})
	for i := range t.courses {
		t.courses[i].sizes = t.courses[i].sizes[:0]
	}
	t.totals = make([]stepTotal, len(t.steps))
	resize := func(group, step, gain int32, switches bool) {
		if group == None {
			return
		}
		g := &t.courses[group]
		if n := len(g.sizes); n == 0 || g.sizes[n-1].since != step {
			change := t.lastChange(group, step)
			change.since, change.before = step, t.sizesBefore(group, step)
			g.sizes = append(g.sizes, change)
		}
		last := &g.sizes[len(g.sizes)-1]
		t.totals[step].members += gain
		t.totals[step].groups += min(last.size+gain, 1) - min(last.size, 1)
		if last.size += gain; !switches && gain > 0 {
			last.arrivals++
			t.totals[step].arrivals++
		} else if !switches {
			last.departures++
			t.totals[step].departures++
		}
	}
	last := make([][2]int32, len(t.trails)) // by node: the steps of its last two moves
	for i, m := range t.moves {
		if last[m.node][1] != m.step {
			last[m.node] = [2]int32{last[m.node][1], m.step}
		}
		t.moves[i].previous = last[m.node][0]
		resize(m.from, m.step, -1, m.switches())
		resize(m.to, m.step, 1, m.switches())
	}
	for step := 1; step < len(t.totals); step++ {
		now, before := &t.totals[step], t.totals[step-1]
		now.members, now.groups = now.members+before.members, now.groups+before.groups
		now.allMembers = before.allMembers + float64(before.members)
		now.arrivals, now.departures = now.arrivals+before.arrivals, now.departures+before.departures
	}
}

func (t *Table) lastChange(group, step int32) sizeChange {
	sizes := t.courses[group].sizes
	if i := sort.Search(len(sizes), func(i int) bool { return sizes[i].since > step }); i > 0 {
		return sizes[i-1]
	}
	return sizeChange{}
}

func (t *Table) size(group, step int32) int32 { return t.lastChange(group, step).size }

// sizesBefore adds up the sizes of a group at the steps before the given one.
func (t *Table) sizesBefore(group, step int32) float64 {
	last := t.lastChange(group, step)
	return last.before + float64(last.size)*float64(step-last.since)
}

// sizesWithin adds up the sizes of a group from one step up to, but without, another.
func (t *Table) sizesWithin(group, first, end int32) float64 {
	return t.sizesBefore(group, end) - t.sizesBefore(group, first)
}

// turnover returns how many of a group's members leave the network in a window, or arrive in it, and
// the share of the members of all other groups that do so in a step of that window.
func (t *Table) turnover(way direction, group int32, w window) (own, others float64) {
	before, after := t.totals[w.first-1], t.totals[w.last]
	first, last := t.lastChange(group, w.first-1), t.lastChange(group, w.last)
	members := after.allMembers - before.allMembers - t.sizesWithin(group, w.first-1, w.last)
	if way == outward {
		own = last.departures - first.departures
		return own, (after.departures - before.departures - own) / max(members, 1)
	}
	own = last.arrivals - first.arrivals
	others = after.arrivals - before.arrivals - own
	return own, others / max(members+others, 1)
}

// runsOf yields the longest runs of items in which all are alike.
func runsOf[T any](items []T, alike func(a, b T) bool) iter.Seq[[]T] {
	return func(yield func([]T) bool) {
		for from, to := 0, 0; from < len(items); from = to {
			for to = from + 1; to < len(items) && alike(items[from], items[to]); {
				to++
			}
			if !yield(items[from:to:to]) {
				return
			}
		}
	}
}

// Flows returns, in order of step, every flow but those by which a community keeps its
// members. The nodes of the first step flow from None.
func (t *Table) Flows() []Flow {
	var flows []Flow
	for moves := range runsOf(t.moves, func(a, b move) bool { return a.step == b.step && a.from == b.from && a.to == b.to }) {
		m := moves[0]
		flow := Flow{Step: t.steps[m.step], From: t.labelAt(m.from, m.step-1), To: t.labelAt(m.to, m.step)}
		for _, m := range moves {
			flow.Nodes = append(flow.Nodes, m.node)
		}
		flows = append(flows, flow)
	}
	return flows
}

// Events returns, for reading only, the events in order of step, kind and labels.
func (t *Table) Events() []Event { return t.events }

// A replay knows the members of each group at a step that only moves forward.
type replay struct {
	moves   []move
	members map[int32]map[int32]bool
}

func (t *Table) replay() *replay { return &replay{t.moves, map[int32]map[int32]bool{}} }

func (r *replay) advance(step int32) {
	for len(r.moves) > 0 && r.moves[0].step <= step {
		count := sort.Search(len(r.moves), func(i int) bool { return r.moves[i].step > r.moves[0].step })
		for _, m := range r.moves[:count] {
			if delete(r.members[m.from], m.node); len(r.members[m.from]) == 0 {
				delete(r.members, m.from)
			}
		}
		for _, m := range r.moves[:count] {
			if m.to == None {
				continue
			}
			if r.members[m.to] == nil {
				r.members[m.to] = map[int32]bool{}
			}
			r.members[m.to][m.node] = true
		}
		r.moves = r.moves[count:]
	}
}

func (r *replay) roster(group int32) []int32 { return slices.Sorted(maps.Keys(r.members[group])) }

// Steps returns some steps of the communities as the flows have them: a node that is merely
// absent is still in its community. Unknown nodes stay unknown, and empty steps empty.
func (t *Table) Steps(steps []int) []*community.Step {
	filled := map[int]*community.Step{}
	r, cursor := t.replay(), t.communities.Cursor()
	for _, step := range slices.Sorted(slices.Values(steps)) {
		at, shown := slices.BinarySearch(t.steps, step)
		if !shown {
			filled[step] = new(community.Step)
			continue
		}
		r.advance(int32(at))
		unknown := cursor.Step(step).Unknown
		var groups []community.Group
		for group := range r.members {
			nodes := slices.DeleteFunc(r.roster(group), func(node int32) bool {
				_, found := slices.BinarySearch(unknown, node)
				return found
			})
			groups = append(groups, community.Group{Label: t.labelAt(group, int32(at)), Nodes: nodes})
		}
		filled[step] = community.StepOf(withoutUnseenNamesakes(groups, cursor.Step(step)))
		filled[step].Unknown = slices.Clone(unknown)
	}
	result := make([]*community.Step, len(steps))
	for i, step := range steps {
		result[i] = filled[step]
	}
	return result
}

// withoutUnseenNamesakes leaves out a group that is wholly unseen while another has its label.
func withoutUnseenNamesakes(groups []community.Group, seen *community.Step) []community.Group {
	holders := map[int32]int{}
	for _, g := range groups {
		holders[g.Label]++
	}
	return slices.DeleteFunc(groups, func(g community.Group) bool {
		return holders[g.Label] > 1 && !slices.ContainsFunc(g.Nodes, func(node int32) bool {
			_, found := slices.BinarySearch(seen.Nodes, node)
			return found
		})
	})
}
