package twin

import (
	"context"
	"maps"
	"slices"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/disjoint"
	"github.com/theseus-bench/theseus/core/events"
	"github.com/theseus-bench/theseus/core/work"
)

// A teller follows the data step by step, and writes the statements that keep the story near it.
type teller struct {
	*history
	exact      bool // every difference is repaired, and not only those of size
	allowance  int  // how many more flows an exact story may have in repairs that look like churn; below 0 it gives up
	folded     map[int32]bool
	background []int // the sizes of the groups that stand for the folded
	statements []*statement

	nodes   []node // the data's, and then those that the story made up
	groups  []group
	differs map[int32]bool        // the nodes whose group in the story is not that in the data
	labels  map[string]*statement // the last that took or gave each
	live    map[string]bool       // the labels in use
}

type node struct {
	inStory, inData    int32
	memberships        []int32 // all its groups in the data, of which the story has the oldest
	rank, since, shown int     // of its latest move in the data
	mover              *statement
}

type group struct {
	members  map[int32]bool // in the story
	roster   []int32        // the same, once asked for
	label    string
	last     *statement
	inData   int // its size
	reserved int // until this step an event is under way in the data
}

// A change is a move in the story. Its Step is when the data shows it.
type change = events.Move

func newTeller(h *history) *teller {
	t := &teller{
		history: h, groups: make([]group, len(h.lives)), differs: map[int32]bool{}, labels: map[string]*statement{},
		live:  map[string]bool{},
		nodes: slices.Repeat([]node{{inStory: none, inData: none}}, h.found.Names().Len()),
	}
	for i := range t.groups {
		t.groups[i].members = map[int32]bool{}
	}
	return t
}

func (t *teller) tell(ctx context.Context) error {
	moves, ending := t.moves, t.events
	starting := slices.SortedFunc(slices.Values(t.events), func(a, b event) int { return a.Start - b.Start })
	stale := false
	for step := 0; step < t.found.Len() && !t.givesUp(); step++ {
		for ; len(moves) > 0 && moves[0].due == step; moves = moves[1:] {
			t.observe(moves[0])
			stale = true
		}
		for ; len(starting) > 0 && starting[0].Start <= step; starting = starting[1:] {
			if t.worthTelling(starting[0]) {
				t.reserve(starting[0])
			}
		}
		var changes []change
		starts, taken := map[int32]int{}, map[int32]bool{} // by node
		for ; len(ending) > 0 && ending[0].Step == step; ending = ending[1:] {
			if !t.worthTelling(ending[0]) {
				continue
			}
			for _, c := range t.changesOf(ending[0], taken) {
				changes, starts[c.Node] = append(changes, c), ending[0].Start
			}
		}
		for _, part := range t.connected(changes) {
			start := step
			for _, c := range part {
				start = min(start, starts[c.Node])
			}
			t.state(part, start, step, false)
		}
		if stale {
			stale = t.repair(step)
		}
		if err := work.Progress(ctx, "scenario", step+1, t.found.Len()); err != nil {
			return err
		}
	}
	if t.exact {
		t.allowance -= len(t.differs)
	}
	slices.SortStableFunc(t.statements, func(a, b *statement) int { return a.start - b.start })
	return nil
}

// givesUp reports whether an exact story has grown too long. A planted one may be as long as it was.
func (t *teller) givesUp() bool {
	return t.exact && (t.allowance < 0 || len(t.statements) > shortStory && !t.planted)
}

// shown returns a group as the story knows it: a folded one is none.
func (t *teller) shown(group int32) int32 {
	if t.folded[group] {
		return none
	}
	return group
}

// observe makes a move in the data.
func (t *teller) observe(m *move) {
	n := &t.nodes[m.Node]
	if m.rank < n.rank {
		return // a later move of the node was due sooner
	}
	if i := slices.Index(n.memberships, m.From); i >= 0 {
		n.memberships = slices.Delete(n.memberships, i, i+1)
	} else if m.From != none {
		n.memberships = nil // the move that leads there is due later
	}
	if m.To >= 0 {
		n.memberships = append(n.memberships, m.To)
	}
	n.rank, n.since, n.shown = m.rank, m.since, m.Step
	now := m.To
	if len(n.memberships) > 0 {
		now = t.shown(n.memberships[0])
	}
	t.believe(m.Node, now)
}

// believe sets a node's group in the data.
func (t *teller) believe(id, group int32) {
	n := &t.nodes[id]
	if n.inData >= 0 {
		t.groups[n.inData].inData--
	}
	if n.inData = group; group >= 0 {
		t.groups[group].inData++
	}
	t.compare(id)
}

func (t *teller) compare(id int32) {
	if n := t.nodes[id]; n.inStory != n.inData && n.inData != anywhere {
		t.differs[id] = true
	} else {
		delete(t.differs, id)
	}
}

// worthTelling reports whether an event stands out from the churn that the story leaves to rates.
// One that only changes a size, by several ways at once, is shorter as a repair.
func (t *teller) worthTelling(e event) bool {
	resizes := e.Kind == community.Expansion || e.Kind == community.Contraction
	return t.exact || len(e.moves) >= fewestNodes && (!resizes || len(e.Flows) == 1)
}

func (t *teller) reserve(e event) {
	for _, m := range e.moves {
		for _, id := range []int32{m.From, m.To} {
			if id != none {
				t.groups[id].reserved = max(t.groups[id].reserved, e.Step)
			}
		}
	}
}

// roster returns, for reading only, a group's members in the story, ascending.
func (t *teller) roster(id int32) []int32 {
	g := &t.groups[id]
	if g.roster == nil {
		g.roster = slices.Sorted(maps.Keys(g.members))
	}
	return g.roster
}

// canArrive reports whether a node is out of the story before a step.
func (t *teller) canArrive(id int32, step int) bool {
	return t.nodes[id].inStory == none && t.nodes[id].mover.next() <= step
}

// standIns finds nodes to leave a group in place of those that the data moves, where churn has
// made the story's members others. They are the members that the data no longer has there. For
// none they are new. Each is marked as taken.
func (t *teller) standIns(group int32, count int, taken map[int32]bool) (nodes []int32) {
	for group == none && len(nodes) < count {
		nodes, t.nodes = append(nodes, int32(len(t.nodes))), append(t.nodes, node{inStory: none, inData: none})
	}
	if len(nodes) >= count {
		return nodes
	}
	for _, id := range t.roster(group) {
		if !taken[id] && t.differs[id] {
			if nodes, taken[id] = append(nodes, id), true; len(nodes) == count {
				break
			}
		}
	}
	return nodes
}

// changesOf returns the changes that make an event in the story, of nodes that are not yet taken.
func (t *teller) changesOf(e event, taken map[int32]bool) (changes []change) {
	lacking, flows := map[[2]int32][]change{}, map[[2]int32]int{} // by source and destination
	for _, m := range e.moves {
		c := change{Step: m.Step, Node: m.Node, From: t.shown(m.From), To: t.shown(m.To)}
		key := [2]int32{c.From, c.To}
		if c.From == c.To {
			continue
		}
		if flows[key]++; !taken[c.Node] && t.nodes[c.Node].inStory == c.From && (c.From != none || t.canArrive(c.Node, e.Step)) {
			changes, taken[c.Node] = append(changes, c), true
		} else if !t.exact {
			lacking[key] = append(lacking[key], c)
		}
	}
	largestFirst := slices.SortedFunc(maps.Keys(flows), func(a, b [2]int32) int {
		return slices.Compare([]int32{int32(flows[b]), a[0], a[1]}, []int32{int32(flows[a]), b[0], b[1]})
	})
	for _, key := range largestFirst {
		for i, id := range t.standIns(key[0], len(lacking[key]), taken) {
			lacking[key][i].Node = id
			changes = append(changes, lacking[key][i])
		}
	}
	// A group that ends sends its remaining members the way that most went.
	emptied := map[int32]bool{none: true}
	for _, key := range largestFirst {
		from := key[0]
		if emptied[from] || t.groups[from].inData > 0 && (t.planted || e.Kind != community.Merge && e.Kind != community.Death) {
			continue
		}
		emptied[from] = true
		for _, id := range t.roster(from) {
			if taken[id] {
				continue
			}
			changes, taken[id] = append(changes, change{Step: e.Step, Node: id, From: from, To: key[1]}), true
			if t.nodes[id].inData == from && e.Kind == community.Merge {
				t.believe(id, anywhere) // it lags behind
			}
		}
	}
	return changes
}

// connected parts changes into the sets that share groups.
func (t *teller) connected(changes []change) (parts [][]change) {
	if len(changes) == 0 {
		return nil
	}
	sets := disjoint.New(len(t.groups))
	for _, c := range changes {
		if c.From != none && c.To != none {
			sets.Unite(c.From, c.To)
		}
	}
	bySet := map[int32][]change{}
	for _, c := range changes {
		set := sets.Find(max(c.From, c.To))
		bySet[set] = append(bySet[set], c)
	}
	for _, set := range slices.Sorted(maps.Keys(bySet)) {
		parts = append(parts, bySet[set])
	}
	return parts
}

// repair brings the story back to the data, and reports whether some of that has to wait. A group
// can be in only one statement at a time.
func (t *teller) repair(step int) (waiting bool) {
	free := func(id int32) bool {
		return id == none || t.groups[id].reserved < step && t.groups[id].last.next() <= step
	}
	var changes []change
	for _, id := range slices.Sorted(maps.Keys(t.differs)) {
		n := t.nodes[id]
		changes = append(changes, change{Step: step, Node: id, From: n.inStory, To: n.inData})
	}
	if step == 0 {
		t.initialize(t.connected(changes))
		return false
	}
	if !t.exact {
		changes = t.resizings(changes, step)
	}
	changes = slices.DeleteFunc(changes, func(c change) bool {
		waits := !free(c.From) || !free(c.To) || c.From == none && !t.canArrive(c.Node, step)
		waiting = waiting || waits
		return waits
	})
	for _, part := range t.connected(changes) {
		start, flows := step, map[[2]int32]bool{}
		for _, c := range part {
			if flows[[2]int32{c.From, c.To}] = true; t.nodes[c.Node].shown == step {
				start = min(start, t.nodes[c.Node].since)
			}
		}
		s := t.state(part, start, step, true)
		if t.exact && s != nil && (s.verb == assign || s.isIterative() || len(part) < fewestNodes) {
			t.allowance -= len(flows)
		}
	}
	return waiting
}

// resizings turns the differences into the changes that repair the groups which only one side has,
// or whose sizes differ by over a quarter and by fewestNodes or more.
func (t *teller) resizings(differences []change, step int) (changes []change) {
	excess := map[int32]int{}
	for _, c := range differences {
		excess[c.From]++
		excess[c.To]--
	}
	maps.DeleteFunc(excess, func(id int32, nodes int) bool {
		if id == none {
			return true
		}
		size, gap := len(t.groups[id].members), max(nodes, -nodes)
		return size > 0 && nodes < size && (gap < fewestNodes || 4*gap <= size)
	})
	taken := map[int32]bool{}
	for _, c := range differences {
		if (c.From == none || excess[c.From] > 0) && (c.To == none || excess[c.To] < 0) {
			changes, taken[c.Node] = append(changes, c), true
			excess[c.From]--
			excess[c.To]++
		}
	}
	delete(excess, none)
	for _, group := range slices.Sorted(maps.Keys(excess)) {
		from, to := group, none
		if excess[group] < 0 {
			from, to = to, from
		}
		for _, id := range t.standIns(from, max(excess[group], -excess[group]), taken) {
			changes = append(changes, change{Step: step, Node: id, From: from, To: to})
		}
	}
	return changes
}
