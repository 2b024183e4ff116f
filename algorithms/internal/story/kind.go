package story

import "github.com/theseus-bench/theseus/algorithms/internal/record"

// A label is sure if its contacts of one period earn sureLabel nats. An event is clear if it ends
// an era, and telling it as one saves clearEvent nats.
const sureLabel, clearEvent = 1.5, 10

// Groups returns the number of labels of a named story.
func (st Story) Groups() int {
	highest := int32(none)
	for _, label := range st.labels {
		highest = max(highest, label)
	}
	return int(highest) + 1
}

// Diffuse reports whether nodes move one by one, while a single period leaves a label in doubt.
// The shortest story is then a worse guess at each label than the mean over all stories.
func (st Story) Diffuse() bool {
	l := newLedger(st.contacts, st.labels)
	return l.fit < sureLabel*float64(len(l.label)) && (!l.hasClearEvent() || st.Even())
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

// Even reports whether labels change at much the same rate at all times.
func (st Story) Even() bool {
	c := st.contacts
	changes, passing := make([]float64, c.periods()), make([]float64, c.periods())
	for cell, node := range c.nodeOf {
		if t := int32(cell) - c.base[node]; t > c.first[node] {
			if passing[t]++; st.labels[cell] != st.labels[cell-1] {
				changes[t]++
			}
		}
	}
	return record.Even(changes, passing)
}
