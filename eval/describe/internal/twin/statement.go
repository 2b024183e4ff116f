package twin

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"
	"strconv"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/scenario"
)

// The events of the scenario language.
const (
	initialize = "INITIALIZE"
	birth      = "BIRTH"
	death      = "DEATH"
	merge      = "MERGE"
	split      = "SPLIT"
	grow       = "GROW_ITERATIVE"
	shrink     = "SHRINK_ITERATIVE"
	migrate    = "MIGRATE_ITERATIVE"
	theseus    = "THESEUS"
	resurgence = "RESURGENCE"
	assign     = "ASSIGN"
)

// A statement is one event of the script. Each label is that of one live community, and its variable.
type statement struct {
	verb          string
	start, end    int
	before, after []string  // labels
	parts         [][]int32 // the members of each result
	changes       []change  // in order of step
	repairs       bool      // no event accounts for it
	replaces      bool      // it trades some members of one group for as many newcomers
	// The steps that follow a THESEUS's last replacement, or that part a RESURGENCE's death from its return.
	rebuild, deathPeriod int
}

// next returns the first step at which something else can use what a statement used.
func (s *statement) next() int {
	if s == nil {
		return 0
	}
	return s.end + 1
}

func (s *statement) duration() int { return s.end - s.start + 1 }

func (s *statement) nodes(holds func(change) bool) (nodes []int32) {
	for _, c := range s.changes {
		if holds(c) {
			nodes = append(nodes, c.Node)
		}
	}
	return nodes
}

func (s *statement) arriving() []int32 { return s.nodes(func(c change) bool { return c.From == none }) }
func (s *statement) leaving() []int32  { return s.nodes(func(c change) bool { return c.From != none }) }

// moments returns the steps at which the data shows its changes.
func (s *statement) moments() (steps []int) {
	for _, c := range s.changes {
		steps = append(steps, min(max(c.Step, s.start), s.end-s.rebuild))
	}
	return slices.Compact(steps)
}

// wait returns the wait_step at which each node of an iterative event takes as long as the first did.
func (s *statement) wait() int {
	moments := s.moments()
	if len(moments) < 2 {
		return 0
	}
	busy := len(moments) * (moments[0] - s.start + 1)
	return max(s.duration()-s.rebuild-busy, 0) / (len(moments) - 1)
}

func (t *teller) initialize(births [][]change) {
	s := &statement{verb: initialize, changes: slices.Concat(births...)}
	var groups []int32
	for _, part := range births {
		groups = append(groups, part[0].To)
	}
	if t.enact(s, nil, groups); len(groups) > 0 {
		t.statements = append(t.statements, s)
	}
}

// state makes changes that share groups, by the event of the language that fits them. It returns
// that statement, or nil if it needs none of its own.
func (t *teller) state(changes []change, start, end int, repairs bool) *statement {
	// Another statement of this step may have revived a node, or prolonged its leaving.
	changes = slices.DeleteFunc(changes, func(c change) bool { return c.From == none && !t.canArrive(c.Node, end) })
	if len(changes) == 0 {
		return nil
	}
	slices.SortStableFunc(changes, func(a, b change) int { return a.Step - b.Step })
	s := &statement{start: max(start, 1), end: end, changes: changes, repairs: repairs}
	gains := map[int32]int{}
	for _, c := range changes {
		gains[c.From]--
		gains[c.To]++
		if c.From == none {
			s.start = max(s.start, t.nodes[c.Node].mover.next())
		}
	}
	delete(gains, none)
	var before, after []int32
	for _, id := range slices.SortedFunc(maps.Keys(gains), func(a, b int32) int { return cmp.Or(gains[a]-gains[b], int(a-b)) }) {
		g := t.groups[id]
		if len(g.members) > 0 {
			before, s.start = append(before, id), max(s.start, g.last.next())
		}
		if len(g.members)+gains[id] > 0 {
			after = append(after, id)
		}
	}
	s.verb = verbOf(changes, before, after)
	s.replaces = len(before) == 1 && slices.Equal(before, after) && gains[before[0]] == 0
	if s.verb == birth && t.revive(s, after[0]) || t.prolong(s, before) {
		return nil
	}
	t.enact(s, before, after)
	t.statements = append(t.statements, s)
	return s
}

func verbOf(changes []change, before, after []int32) string {
	arrivals := slices.ContainsFunc(changes, func(c change) bool { return c.From == none })
	departures := slices.ContainsFunc(changes, func(c change) bool { return c.To == none })
	oneFlow := !slices.ContainsFunc(changes, func(c change) bool { return c.From != changes[0].From || c.To != changes[0].To })
	switch same := slices.Equal(before, after); {
	case len(before) == 0:
		return birth
	case len(after) == 0 && len(before) == 1:
		return death
	case same && oneFlow && arrivals:
		return grow
	case same && oneFlow && departures:
		return shrink
	case same && oneFlow:
		return migrate
	case !arrivals && !departures && len(after) == 1 && len(before) > 1:
		return merge
	case !arrivals && !departures && len(before) == 1 && len(after) > 1:
		return split
	}
	return assign
}

// enact makes a statement's changes in the story, and gives its groups their labels.
func (t *teller) enact(s *statement, before, after []int32) {
	t.move(s, s.changes)
	for _, id := range before {
		g := &t.groups[id]
		s.before, g.last = append(s.before, g.label), s
		t.labels[g.label], t.live[g.label] = s, false
	}
	for _, id := range after {
		g := &t.groups[id]
		if !s.isIterative() {
			g.label = t.freeLabel(s, id)
		}
		s.after, s.parts, g.last = append(s.after, g.label), append(s.parts, t.roster(id)), s
		t.labels[g.label], t.live[g.label] = s, true
	}
}

func (s *statement) isIterative() bool {
	return s.verb == grow || s.verb == shrink || s.verb == migrate
}

func (t *teller) move(s *statement, changes []change) {
	for _, c := range changes {
		if c.From != none {
			delete(t.groups[c.From].members, c.Node)
			t.groups[c.From].roster = nil
		}
		if c.To != none {
			t.groups[c.To].members[c.Node], t.groups[c.To].roster = true, nil
		}
		t.nodes[c.Node].inStory, t.nodes[c.Node].mover = c.To, s
		t.compare(c.Node)
	}
}

// freeLabel returns the label that the data gives a statement's result, with a number if the story
// has it in use.
func (t *teller) freeLabel(s *statement, group int32) string {
	wanted := t.found.Labels().Name(t.label(group, s.end))
	label := cmp.Or(wanted, "group")
	for n := 2; ; n++ {
		last := t.labels[label]
		if last == nil || !t.live[label] && (last == s || last.end < s.start) {
			return label
		}
		label = fmt.Sprintf("%s_%d", wanted, n)
	}
}

// revive tells a birth as the end of a RESURGENCE or a THESEUS, if it is mostly of the nodes that
// one death or one replacement sent away.
func (t *teller) revive(s *statement, group int32) bool {
	votes := map[*statement]int{}
	var earlier *statement
	for _, c := range s.changes {
		mover := t.nodes[c.Node].mover
		if votes[mover]++; 2*votes[mover] > len(s.changes) {
			earlier = mover
		}
	}
	if earlier == nil || len(earlier.before) != 1 {
		return false
	}
	var returning []change
	for _, id := range earlier.leaving() {
		if t.nodes[id].mover != earlier || t.nodes[id].inStory != none {
			return false
		}
		returning = append(returning, change{Node: id, From: none, To: group})
	}
	label, gap := earlier.before[0], s.start-earlier.next()
	switch {
	case 2*votes[earlier] <= len(returning):
		return false
	case earlier.verb == death && t.labels[label] == earlier:
		earlier.verb, earlier.deathPeriod = resurgence, gap
	case earlier.verb == assign && earlier.replaces && gap <= earlier.duration():
		earlier.verb, earlier.rebuild = theseus, s.end-earlier.end
		label = t.freeLabel(earlier, group)
		if ship := &t.groups[max(earlier.changes[0].From, earlier.changes[0].To)]; ship.last == earlier {
			ship.last = &statement{end: earlier.end} // it is free while the other is rebuilt
		}
	default:
		return false
	}
	earlier.end, earlier.after = s.end, append(earlier.after, label)
	t.groups[group].label, t.groups[group].last = label, earlier
	t.labels[label], t.live[label] = earlier, true
	t.move(earlier, returning)
	return true
}

// prolong joins a repair of a few nodes to a like statement next to it, whose pace it keeps.
func (t *teller) prolong(s *statement, groups []int32) bool {
	if !s.isIterative() {
		return false
	}
	earlier := t.groups[groups[0]].last
	if earlier.verb != s.verb || t.groups[groups[len(groups)-1]].last != earlier ||
		s.verb == migrate && earlier.changes[0].From != s.changes[0].From || !s.isSmallRepair() && !earlier.isSmallRepair() {
		return false
	}
	longer, gap := s, s.moments()[0]-earlier.end
	if s.isSmallRepair() {
		longer = earlier
	}
	m := longer.moments()
	if span, gaps := m[len(m)-1]-m[0], len(m)-1; 3*gap*gaps < span || gap*gaps > 3*span {
		return false
	}
	if len(m) == 1 && !longer.isSmallRepair() {
		return false
	}
	if slices.ContainsFunc(earlier.changes, func(c change) bool { return t.nodes[c.Node].mover != earlier }) ||
		slices.ContainsFunc(s.arriving(), func(id int32) bool { return !t.canArrive(id, earlier.start) }) {
		return false
	}
	earlier.end, earlier.changes = s.end, slices.Concat(earlier.changes, s.changes)
	t.move(earlier, s.changes)
	return true
}

func (s *statement) isSmallRepair() bool {
	return s.repairs && len(s.changes) <= 4 && len(s.moments()) == 1
}

// run returns the truth of the story, as the script will.
func (t *teller) run(ctx context.Context) (*community.Communities, error) {
	sc, live := scenario.New(0), map[string]*scenario.Community{}
	for _, s := range t.statements {
		var before []*scenario.Community
		for _, label := range s.before {
			before = append(before, live[label])
		}
		after, err := s.declare(ctx, sc, before)
		if err != nil {
			return nil, fmt.Errorf("%s at step %d: %w", s.verb, s.start, err)
		}
		for i, label := range s.after {
			live[label] = after[i]
		}
	}
	if _, err := sc.Initialize(ctx, t.background, nil, scenario.When{}); err != nil {
		return nil, err
	}
	model := scenario.Model{Alpha: leastAlpha, Steps: t.found.Len()}
	_, truth, err := sc.RunWith(ctx, model, scenario.Options{UnknownMovers: !t.unknownStayers})
	return truth, err
}

// leastAlpha gives a run next to no edges, where only its truth is wanted.
const leastAlpha = 0.01

// declare adds a statement to a scenario, in which nodes are named by their numbers here.
func (s *statement) declare(ctx context.Context, sc *scenario.Scenario, before []*scenario.Community) ([]*scenario.Community, error) {
	names := func(nodes []int32) (names []string) {
		for _, id := range nodes {
			names = append(names, strconv.Itoa(int(id)))
		}
		return names
	}
	o := scenario.EventOptions{Duration: s.duration(), Arriving: names(s.arriving()), Leaving: names(s.leaving())}
	when, count, after := scenario.When{Earliest: s.start}, len(s.changes), make([]*scenario.Community, 2)
	var err error
	switch s.verb {
	case grow:
		after[0], err = sc.With(o).Grow(ctx, before[0], count, s.wait(), when)
	case shrink:
		after[0], err = sc.With(o).Shrink(ctx, before[0], count, s.wait(), when)
	case migrate:
		after[0], after[1], err = sc.With(o).Migrate(ctx, before[0], before[1], count, s.wait(), when)
	case theseus:
		o.RebuiltLabel, o.RebuildSteps = s.after[1], s.rebuild
		after[0], after[1], err = sc.With(o).Theseus(ctx, before[0], count/2, s.wait(), when)
	case resurgence:
		after[0], err = sc.With(o).Resurgence(ctx, before[0], s.deathPeriod, when)
	case initialize:
		sizes := make([]int, len(s.parts))
		for i, part := range s.parts {
			sizes[i] = len(part)
		}
		return sc.With(o).Initialize(ctx, sizes, s.after, when)
	default: // the others are short for an assignment
		parts := make([][]int32, len(s.parts))
		for i, part := range s.parts {
			for _, name := range names(part) {
				parts[i] = append(parts[i], sc.With(scenario.EventOptions{Arriving: []string{name}}).CreateNode())
			}
		}
		return sc.With(o).Assign(ctx, before, parts, s.after, when)
	}
	return after, err
}
