package story

import (
	"github.com/theseus-bench/theseus/algorithms/internal/record"
)

// A label is sure if its contacts of one period earn sureLabel nats. An event is clear if it ends
// an era, and telling it as one saves clearEvent nats.
const sureLabel, clearEvent = 1.5, 10

// From this share of the nodes moving alone in a period, events are the lesser part of the change.
const steadyDrift = 0.025

// Groups returns the number of labels of a named story.
func (st Story) Groups() int {
	highest := int32(none)
	for _, label := range st.labels {
		highest = max(highest, label)
	}
	return int(highest) + 1
}

// Drifts reports whether many nodes move one by one, while a single period leaves a label in doubt.
// The shortest story is then a worse guess at each label than the mean over all stories.
func (st Story) Drifts() bool { return newLedger(st.contacts, st.labels).drifts() }

// Diffuse is Drifts, but also holds if few nodes move and there is no clear event to tell.
func (st Story) Diffuse() bool {
	l := newLedger(st.contacts, st.labels)
	return l.drifts() || l.doubtful() && (!l.hasClearEvent() || record.Even(st.changes()))
}

// Faint reports whether it takes many periods to tell a node's label.
func (st Story) Faint() bool {
	const periodsToTell = 4
	return periodsToTell*newLedger(st.contacts, st.labels).fit < sureLabel*float64(len(st.labels))
}

func (l *ledger) doubtful() bool { return l.fit < sureLabel*float64(len(l.label)) }

func (l *ledger) drifts() bool {
	return l.doubtful() && float64(l.counts.lone) > steadyDrift*float64(l.counts.lone+l.counts.steady)
}

func (l *ledger) hasClearEvent() bool {
	for _, g := range l.groups {
		for i, spot := range g.spots {
			t, movers := g.first+int32(i)+1, spot.row.movers()
			quiet := passage{lone: movers, steady: spot.row.members - movers}
			if endsEra(float64(movers), float64(spot.row.members)) &&
				l.prices.of(quiet, t)-l.prices.of(spot.told.passage, t) > clearEvent {
				return true
			}
		}
	}
	return false
}

// changes returns, for each period, how many nodes have a new label, and how many had an old one.
func (st Story) changes() (changes, passing []float64) {
	c := st.contacts
	changes, passing = make([]float64, c.periods()), make([]float64, c.periods())
	for cell, node := range c.nodeOf {
		if t := int32(cell) - c.base[node]; t > c.first[node] {
			if passing[t]++; st.labels[cell] != st.labels[cell-1] {
				changes[t]++
			}
		}
	}
	return changes, passing
}
