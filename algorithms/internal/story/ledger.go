package story

import "slices"

// none stands for no label and no period.
const none = -1

// A ledger is a label for every cell, with the length of that story kept up to date. Changes mark
// what they touch, and length prices only that again.
type ledger struct {
	*Contacts
	label      []int32 // by cell
	changes    []int32 // by node: how often its label changes
	groups     []group // by label
	boundaries []boundary
	referrers  [][]int32 // by period: the boundaries that return to it
	prices     prices
	counts     counts
	fit        float64
	timing     timing
	// baseline is the length of the story of one group, which is reported as 0.
	baseline float64

	staleSpots                   []place
	staleGroups, staleBoundaries []int32
	journal                      []change
}

// A group is the history of a label.
type group struct {
	first            int32
	spots            []spot // from the period first on
	share            share
	fit              float64 // less the price of its share
	stale, hasSlopes bool
}

// A spot is a group in one period.
type spot struct {
	volumes
	// A node that joins adds about lift for each contact inside, and crowd for each contact at all.
	lift, crowd     float32
	size, newcomers int32
	row             row
	told            telling
	stale           bool
}

type place struct{ label, period int32 }

// A change holds what a cell's label was. If node is none, it holds the period to which a boundary returned.
type change struct{ node, period, was int32 }

// newLedger takes over the labels, which must be numbered from 0 without large gaps.
func newLedger(c *Contacts, labels []int32) *ledger {
	l := &ledger{
		Contacts: c, label: labels, changes: make([]int32, c.nodes()),
		boundaries: make([]boundary, c.periods()), referrers: make([][]int32, c.periods()),
	}
	if len(labels) > 0 {
		l.groups = make([]group, slices.Max(labels)+1)
	}
	l.reserveSpots()
	for t := range l.boundaries {
		l.boundaries[t].returnsTo = none
	}
	for node := range int32(c.nodes()) {
		for t := c.first[node]; t <= c.last[node]; t++ {
			l.enter(node, t, 1, 0.5) // each contact is entered from both ends
			if t > c.first[node] {
				l.cross(node, t, 1)
			}
		}
	}
	l.timing.start(l)
	l.learnPrices()
	return l
}

// reserveSpots saves growing the groups a period at a time.
func (l *ledger) reserveSpots() {
	lives := slices.Repeat([]span{{l.periods(), 0}}, len(l.groups))
	for cell, label := range l.label {
		t := int32(cell) - l.base[l.nodeOf[cell]]
		lives[label] = span{min(lives[label].from, t), max(lives[label].to, t+1)}
	}
	for label, life := range lives {
		l.groups[label] = group{first: life.from, spots: make([]spot, life.length())}
	}
}

func (g *group) life() span { return span{g.first, g.first + int32(len(g.spots))} }

// at returns a group's spot in a period, or nil.
func (g *group) at(period int32) *spot {
	if i := int(period - g.first); i >= 0 && i < len(g.spots) {
		return &g.spots[i]
	}
	return nil
}

// labelNear returns a node's label in the period, or the nearest one that it has.
func (l *ledger) labelNear(node, t int32) int32 {
	return l.label[l.base[node]+min(max(t, l.first[node]), l.last[node])]
}

func (l *ledger) sizeOf(label, period int32) int32 {
	if s := l.groups[label].at(period); s != nil {
		return s.size
	}
	return 0
}

// open returns a spot that is about to change. It is valid until the next call.
func (l *ledger) open(label, period int32) *spot {
	g := &l.groups[label]
	switch life := g.life(); {
	case len(g.spots) == 0:
		g.first, g.spots = period, append(g.spots, spot{})
	case period < life.from:
		g.first, g.spots = period, append(make([]spot, life.from-period, life.to-period), g.spots...)
	case period >= life.to:
		g.spots = append(g.spots, make([]spot, period+1-life.to)...)
	}
	s := g.at(period)
	if !s.stale {
		s.stale, l.staleSpots = true, append(l.staleSpots, place{label, period})
	}
	return s
}

// enter adds a cell to its group, or with a sign of -1 takes it out. It counts the given part of its
// contacts inside.
func (l *ledger) enter(node, t, sign int32, part float64) {
	cell := l.base[node] + t
	label, inside := l.label[cell], 0.0
	for _, e := range l.endsOf(cell) {
		if l.label[e.partner] == label {
			inside += float64(e.weight)
		}
	}
	s := l.open(label, t)
	s.volumes = s.with(l.degree[cell], part*inside, float64(sign))
	if t == l.first[node] {
		s.newcomers += sign
	}
	s.size += sign
	if s.size <= 1 && l.sizeOf(label, t+1) > 0 {
		l.open(label, t+1) // whether it is born there may have changed
	}
	if g := &l.groups[label]; !g.stale {
		g.stale, l.staleGroups = true, append(l.staleGroups, label)
	}
}

// cross counts a node's passage into period t, or with a sign of -1 takes it out.
func (l *ledger) cross(node, t, sign int32) {
	from, to := l.label[l.base[node]+t-1], l.label[l.base[node]+t]
	r := &l.open(from, t-1).row
	r.members += sign
	if from != to {
		r.addFlow(to, sign)
		l.changes[node] += sign
	}
	if to != l.labelOnReturn(node, t) {
		r.strays += sign
	}
}

// labelOnReturn is the label that a node takes in period t if its group returns to an earlier state.
func (l *ledger) labelOnReturn(node, t int32) int32 {
	if earlier := l.boundaries[t].returnsTo; earlier >= l.first[node] {
		return l.label[l.base[node]+earlier]
	}
	return l.label[l.base[node]+t-1]
}

// involve enters all that depends on a cell's label, or with a sign of -1 takes it out.
func (l *ledger) involve(node, t, sign int32) {
	l.enter(node, t, sign, 1)
	if t > l.first[node] {
		l.cross(node, t, sign)
	}
	if t < l.last[node] {
		l.cross(node, t+1, sign)
	}
	for _, later := range l.referrers[t] {
		if later <= l.last[node] {
			l.cross(node, later, sign)
		}
	}
}

// set gives a node a label in a period in which it is alive.
func (l *ledger) set(node, t, label int32) {
	cell := l.base[node] + t
	if was := l.label[cell]; was != label {
		l.journal = append(l.journal, change{node, t, was})
		l.involve(node, t, -1)
		l.label[cell] = label
		l.involve(node, t, 1)
		l.timing.touch(node)
	}
}

// setReturn names the period, before t-1, to which groups may return on entering period t.
func (l *ledger) setReturn(t, earlier int32) {
	was := l.boundaries[t].returnsTo
	l.journal = append(l.journal, change{none, t, was})
	crossAll := func(sign int32) {
		for _, node := range l.alive[t] {
			if l.first[node] < t {
				l.cross(node, t, sign)
			}
		}
	}
	crossAll(-1)
	if was != none {
		l.referrers[was] = slices.DeleteFunc(l.referrers[was], func(later int32) bool { return later == t })
	}
	if earlier != none {
		l.referrers[earlier] = append(l.referrers[earlier], t)
	}
	l.boundaries[t].returnsTo = earlier
	crossAll(1)
}

// undo takes back all changes since the journal had the given length.
func (l *ledger) undo(mark int) {
	for i := len(l.journal) - 1; i >= mark; i-- {
		if c := l.journal[i]; c.node == none {
			l.setReturn(c.period, c.was)
		} else {
			l.set(c.node, c.period, c.was)
		}
		l.journal = l.journal[:i]
	}
}

// length returns that of the story in nats, less that of a single group.
func (l *ledger) length() float64 {
	for _, p := range l.staleSpots {
		l.retell(p)
	}
	for _, t := range l.staleBoundaries {
		l.reprice(t)
	}
	for _, label := range l.staleGroups {
		l.refit(&l.groups[label])
	}
	l.staleSpots, l.staleBoundaries, l.staleGroups = l.staleSpots[:0], l.staleBoundaries[:0], l.staleGroups[:0]
	return l.counts.length(l.periods()) - l.baseline - l.fit - l.timing.evidence(l)
}
