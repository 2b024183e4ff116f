package events

import (
	"cmp"
	"context"
	"slices"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/work"
)

// Inside the package, a group is a community followed through any change of its label, and
// steps are counted without the empty ones.

// A span is the steps from first up to, but without, end.
type span struct{ first, end int32 }

// A trail is what was seen of one node.
type trail struct {
	labels, groups []int32 // its labels now, and its groups when it last had any
	present        bool
	unknown        bool
	changed        bool  // at the step being read
	first, since   int32 // the steps at which it was first seen, and last came or went
	left           int32 // the step after it was last seen
	away           span  // its longest absence since it last had a label
	sightings      int32
	moves          []sighting
	unknowns       []span
}

// A sighting is a move as it was seen, with the longest absence of its node on the way.
type sighting struct {
	move
	away span
}

// A course is what was seen of one group.
type course struct {
	namings          []naming
	visits           []visit
	members, present int32   // the nodes that were last seen in it and may come again; those at this step
	counted          int32   // the step up to which its last visit has the sightings
	defections       []int32 // the step of each move to another group
	recruitments     []int32 // the step of each move from another group
	absences         []span
	sizes            []sizeChange
}

// A naming is the label that a group has from some step on.
type naming struct{ since, label int32 }

// A visit is a run of steps at each of which a group has a member present.
type visit struct {
	span
	opening, closing int32 // the members at its first and last step
	labelled         int32 // its first step with a member that is not unknown, or 0
	sightings        float64
}

// A follower reads the changes of each step, and notes them by node and by group.
type follower struct {
	*Table
	cursor    *community.Cursor
	lastSteps []int   // by node: the step of the communities at which it last lost a membership
	groupOf   []int32 // by label
	sizes     []int32 // by label
	changed   []int32 // the nodes whose memberships change at this step
	gained    map[int32]int32
	present   int32
	ballot    ballot
	census    []headcount
}

// follow fills in the steps, the trails and the courses.
func (t *Table) follow(ctx context.Context) ([]headcount, error) {
	c := t.communities
	f := follower{
		Table: t, cursor: c.Cursor(), lastSteps: lastSteps(c), gained: map[int32]int32{},
		groupOf: slices.Repeat([]int32{None}, c.Labels().Len()), sizes: make([]int32, c.Labels().Len()),
	}
	t.trails = make([]trail, c.Names().Len())
	for step := range c.Len() + 1 { // all leave at the empty step after the last
		f.read(step)
		if err := work.Progress(ctx, "events", step, c.Len()); err != nil {
			return nil, err
		}
	}
	return f.census, nil
}

func lastSteps(c *community.Communities) []int {
	last, cursor := make([]int, c.Names().Len()), c.Cursor()
	for step := range c.Len() + 1 {
		_, left := cursor.Changes(step)
		for _, m := range left {
			last[m.Node] = step
		}
	}
	return last
}

func (f *follower) read(step int) {
	joined, left := f.cursor.Changes(step)
	for _, m := range left {
		f.note(m, -1)
	}
	for _, m := range joined {
		f.note(m, 1)
	}
	if f.present == 0 && step < f.communities.Len() {
		return // an empty step is no time at all, so its changes wait for the next
	}
	now := int32(len(f.steps))
	f.census = append(f.census, headcount{present: f.present})
	if f.match(now) {
		// A label now stands for another group, so even those who kept it have moved.
		for _, node := range f.cursor.Step(step).Nodes {
			f.touch(node)
		}
	}
	for _, node := range f.changed {
		f.settle(node, now, step)
	}
	for group, gain := range f.gained {
		f.courses[group].attend(now, gain)
	}
	for label := range f.ballot.changed {
		visits := f.courses[f.groupOf[label]].visits
		visits[len(visits)-1].labelled = cmp.Or(visits[len(visits)-1].labelled, now)
	}
	f.changed = f.changed[:0]
	f.gained = emptied(f.gained)
	if step < f.communities.Len() {
		f.steps = append(f.steps, step)
	}
}

// emptied clears a map for reuse. One that has grown large is replaced, since clearing and
// visiting it would cost its old size at every later step.
func emptied[K comparable, V any](m map[K]V) map[K]V {
	if m == nil || len(m) > 64 {
		return map[K]V{}
	}
	clear(m)
	return m
}

func (f *follower) touch(node int32) {
	if n := &f.trails[node]; !n.changed {
		n.changed, f.changed = true, append(f.changed, node)
	}
}

// note adds a membership to the step being read, or with a sign of -1 takes it away.
func (f *follower) note(m community.Membership, sign int32) {
	f.touch(m.Node)
	n := &f.trails[m.Node]
	if n.shown() {
		f.present--
	}
	switch {
	case m.Label == community.Unknown:
		n.unknown = sign > 0
	case sign > 0:
		n.labels = append(n.labels, m.Label)
		f.sizes[m.Label]++
	default:
		n.labels = slices.DeleteFunc(n.labels, func(label int32) bool { return label == m.Label })
		f.sizes[m.Label]--
	}
	if n.shown() {
		f.present++
	}
}

func (n *trail) shown() bool { return n.unknown || len(n.labels) > 0 }

// settle records what became of a node whose memberships changed.
func (f *follower) settle(node, now int32, step int) {
	n := &f.trails[node]
	n.changed = false
	if n.present {
		n.left = now
		for _, group := range n.groups {
			f.gained[group]--
		}
	}
	f.countPresence(n, now)
	if last := len(n.unknowns) - 1; last >= 0 && n.unknowns[last].end == None && !n.unknown {
		n.unknowns[last].end = now
	} else if n.unknown && (last < 0 || n.unknowns[last].end != None) {
		n.unknowns = append(n.unknowns, span{now, None})
	}
	// A node that is unknown, or will be back, is where it was until more is known.
	if len(n.labels) > 0 || !n.present && step >= f.lastSteps[node] {
		var room [4]int32
		groups := room[:0]
		for _, label := range n.labels {
			groups = append(groups, f.groupOf[label])
		}
		f.regroup(node, groups, now)
		n.away = span{}
	}
	if n.present {
		for _, group := range n.groups {
			f.gained[group]++
		}
	}
}

func (f *follower) countPresence(n *trail, now int32) {
	if n.shown() == n.present {
		return
	}
	switch n.present = !n.present; {
	case !n.present:
		n.sightings += now - n.since
	case n.sightings == 0:
		n.first = now
		f.census[now].appeared++
	default:
		if now-n.since > n.away.end-n.away.first {
			n.away = span{n.since, now}
		}
		f.census[n.since].missed++
		f.census[now].appeared++
	}
	n.since = now
}

// regroup pairs the groups that a node has left with those that it has joined.
func (f *follower) regroup(node int32, groups []int32, now int32) {
	n := &f.trails[node]
	if slices.Equal(n.groups, groups) {
		return
	}
	lost, won := without(n.groups, groups), without(groups, n.groups)
	for i := range max(len(lost), len(won)) {
		m := move{node: node, from: None, to: None, earliest: n.left, step: now}
		if i < len(lost) {
			m.from = lost[i]
			f.courses[m.from].members--
		}
		if i < len(won) {
			m.to = won[i]
			f.courses[m.to].members++
		}
		if m.switches() {
			f.courses[m.from].defections = append(f.courses[m.from].defections, now)
			f.courses[m.to].recruitments = append(f.courses[m.to].recruitments, now)
		}
		n.moves = append(n.moves, sighting{m, n.away})
	}
	n.groups = append(n.groups[:0], groups...)
}

func without(all, some []int32) (rest []int32) {
	for _, x := range all {
		if !slices.Contains(some, x) {
			rest = append(rest, x)
		}
	}
	return rest
}

// attend changes the number of a group's members that are present.
func (g *course) attend(now, gain int32) {
	if gain == 0 {
		return
	}
	if g.present == 0 {
		g.visits = append(g.visits, visit{span: span{first: now}, opening: gain})
	}
	v := &g.visits[len(g.visits)-1]
	v.sightings += float64(g.present) * float64(now-g.counted)
	v.end, v.closing = now, g.present
	g.present, g.counted = g.present+gain, now
}

// labelAt returns the label of a group at a step, or its first if it has none yet.
func (t *Table) labelAt(group, step int32) int32 {
	if group == None {
		return None
	}
	namings := t.courses[group].namings
	i, _ := slices.BinarySearchFunc(namings, step+1, func(n naming, step int32) int { return cmp.Compare(n.since, step) })
	return namings[max(i-1, 0)].label
}
