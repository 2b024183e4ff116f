package events

import (
	"cmp"
	"maps"
	"slices"
)

// A tie is the nodes of a label that were last seen in a group.
type tie struct{ group, label, nodes int32 }

// A ballot holds the ties of the labels that a step's changes touch.
type ballot struct {
	counts      map[[2]int32]int32 // by group and label
	ties        []tie              // largest first
	changed     map[int32]int32    // by label: its members whose memberships changed
	known, seen map[int32]int32    // the nodes that vote, by label and by group
	chosen      map[int32]tie      // by label
	taken       map[int32]tie      // by group
}

// match says which group each label of a step stands for, whatever it stood for before.
// It reports whether that changed for nodes which kept their label.
func (f *follower) match(now int32) (reassigned bool) {
	// Fewer nodes than this may be lone movers, at a step that shows little of their group.
	const enoughToTell = 10
	b := &f.ballot
	labels := f.vote()
	// A label is taken at its word if that is plausible, unless most nodes have another label
	// than before. The others go by their members.
	relabelled := int32(0)
	for _, t := range b.ties {
		if t.group != f.groupOf[t.label] {
			relabelled += t.nodes
		}
	}
	for _, t := range b.ties {
		if 2*relabelled <= f.present && t.group == f.groupOf[t.label] && (b.mostOfGroup(t) || b.mostOfLabel(t)) {
			b.choose(t)
		}
	}
	telling := func(t tie) bool {
		wellSeen := 2*b.seen[t.group] > f.courses[t.group].members
		return t.nodes >= enoughToTell || wellSeen && !negligible(t.nodes, b.seen[t.group])
	}
	for _, t := range b.ties {
		if b.strong(t) && telling(t) {
			b.choose(t)
		}
	}
	f.preferMoves(telling)
	for _, label := range labels {
		if own := f.groupOf[label]; own != None {
			b.choose(tie{group: own, label: label})
		}
		t, matched := b.chosen[label]
		if !matched {
			t.group, f.courses = int32(len(f.courses)), append(f.courses, course{})
		}
		reassigned = reassigned || t.group != f.groupOf[label] && f.sizes[label] > b.changed[label]
		f.groupOf[label] = t.group
		if g := &f.courses[t.group]; !matched || g.label() != label {
			g.namings = append(g.namings, naming{now, label})
		}
	}
	return reassigned
}

func (g *course) label() int32 { return g.namings[len(g.namings)-1].label }

// vote fills the ballot, and returns its labels in order.
func (f *follower) vote() []int32 {
	b := &f.ballot
	*b = ballot{
		counts: emptied(b.counts), ties: b.ties[:0], changed: emptied(b.changed),
		known: emptied(b.known), seen: emptied(b.seen), chosen: emptied(b.chosen), taken: emptied(b.taken),
	}
	for _, node := range f.changed {
		n := &f.trails[node]
		for _, label := range n.labels {
			b.changed[label]++
			for _, group := range n.groups {
				// A node in several groups speaks only for the one that its label already stands for.
				if group == f.groupOf[label] || !slices.Contains(n.groups, f.groupOf[label]) {
					b.counts[[2]int32{group, label}]++
				}
			}
		}
	}
	// A group that another label may claim is defended by the label that has it.
	defend := func(group int32) {
		if group == None {
			return
		}
		if holder := f.courses[group].label(); f.sizes[holder] > 0 {
			b.changed[holder] += 0
		}
	}
	for key := range b.counts {
		defend(key[0])
	}
	for _, label := range slices.Collect(maps.Keys(b.changed)) {
		defend(f.groupOf[label])
	}
	for label, changed := range b.changed {
		if stayed := f.sizes[label] - changed; stayed > 0 {
			b.counts[[2]int32{f.groupOf[label], label}] += stayed
		}
	}
	for key, nodes := range b.counts {
		b.ties = append(b.ties, tie{key[0], key[1], nodes})
		b.seen[key[0]] += nodes
		b.known[key[1]] += nodes
	}
	slices.SortFunc(b.ties, func(x, y tie) int {
		return cmp.Or(cmp.Compare(y.nodes, x.nodes), cmp.Compare(x.group, y.group), cmp.Compare(x.label, y.label))
	})
	return slices.Sorted(maps.Keys(b.changed))
}

func (b *ballot) mostOfGroup(t tie) bool { return 2*t.nodes > b.seen[t.group] }
func (b *ballot) mostOfLabel(t tie) bool { return 2*t.nodes > b.known[t.label] }

// strong reports whether a tie is most of both its sides, or three quarters of either.
func (b *ballot) strong(t tie) bool {
	return b.mostOfGroup(t) && b.mostOfLabel(t) || 4*t.nodes >= 3*min(b.seen[t.group], b.known[t.label])
}

// choose gives a label its group, unless either is spoken for.
func (b *ballot) choose(t tie) {
	_, chosen := b.chosen[t.label]
	if _, taken := b.taken[t.group]; !chosen && !taken {
		b.chosen[t.label], b.taken[t.group] = t, t
	}
}

// preferMoves rereads "B merges into A, while a part splits from A" as the shorter story with
// the same result: the other part of A moves to B. It does not if over twice as many nodes would move.
func (f *follower) preferMoves(telling func(tie) bool) {
	b := &f.ballot
	var remainders map[int32]tie // by group: its largest part under a label that has no group
	for _, t := range slices.Backward(b.ties) {
		if _, chosen := b.chosen[t.label]; !chosen && b.mostOfLabel(t) {
			if remainders == nil {
				remainders = map[int32]tie{}
			}
			remainders[t.group] = t
		}
	}
	for _, host := range b.ties {
		movers, chosen := b.chosen[host.label]
		if _, taken := b.taken[host.group]; taken || !chosen || !b.mostOfGroup(host) || !telling(host) {
			continue
		}
		rest, divided := remainders[movers.group]
		if _, spoken := b.chosen[rest.label]; !divided || spoken || movers.nodes > 2*(rest.nodes+host.nodes) {
			continue
		}
		b.chosen[host.label], b.taken[host.group] = host, host
		b.chosen[rest.label], b.taken[rest.group] = rest, rest
	}
}
