package blockmodel

import (
	"cmp"
	"context"
	"slices"

	"github.com/theseus-bench/theseus/algorithms/internal/kernel"
)

// A merger finds groups that predict the contacts as well together as apart. It judges each
// contact by the messages at its ends, which have not seen it, so that a split cannot take
// credit for the noise that it was fitted to.
type merger struct {
	fit     *fit
	names   []int32   // by label of the fit: the label that it has been merged into
	share   []float64 // by period and name
	partner []int32   // by name: the one that it might merge with next, or -1
	first   []float64 // by name: the message at one end of a contact
	second  []float64 // the same at the other end
	named   []int32   // the names that those two have
}

// merges returns a new name for each label, and whether any two are the same. A merge may
// lose as much likelihood as the price of the group that it saves.
func (f *fit) merges(ctx context.Context) (names []int32, found bool) {
	m := merger{
		fit: f, names: kernel.Identity(f.labels), share: make([]float64, f.net.periods()*f.labels),
		first: make([]float64, f.labels), second: make([]float64, f.labels),
	}
	for t := range int32(f.net.periods()) {
		for r, g := range f.groupsIn(t)[:f.labels] {
			m.sharesIn(t)[r] = 1 / g.inverseShare
		}
	}
	links := m.linksBetweenLabels()
	for ctx.Err() == nil && m.pairUp(links) && m.mergeThoseThatPay() {
		found = true
	}
	return m.names, found
}

func (m *merger) sharesIn(period int32) []float64 {
	return m.share[int(period)*m.fit.labels:][:m.fit.labels]
}

// eachContact visits the two ends of every contact.
func (m *merger) eachContact(visit func(period, end, other int32)) {
	net := m.fit.net
	for slot, period := range net.period {
		for end := net.firstEnd[slot]; end < net.firstEnd[slot+1]; end++ {
			other := net.reverse[end]
			if end < other {
				visit(period, end, other)
			}
		}
	}
}

type labelPair struct{ a, b int32 }

// linksBetweenLabels counts the contacts by the likeliest labels of their ends.
func (m *merger) linksBetweenLabels() map[labelPair]float64 {
	likeliest := func(end int32) int32 {
		labels, probabilities := m.fit.messages.arriving(end)
		best := 0
		for i, probability := range probabilities {
			if probability > probabilities[best] {
				best = i
			}
		}
		return labels[best]
	}
	links := map[labelPair]float64{}
	m.eachContact(func(_, end, other int32) {
		a, b := likeliest(end), likeliest(other)
		links[labelPair{min(a, b), max(a, b)}]++
	})
	return links
}

// pairUp gives each group at most one partner, taking first the pairs that are most densely
// linked for their size. It reports whether there is any pair.
func (m *merger) pairUp(links map[labelPair]float64) bool {
	density, volume := map[labelPair]float64{}, make([]float64, len(m.names))
	for pair, count := range links {
		a, b := m.names[pair.a], m.names[pair.b]
		volume[a] += count
		volume[b] += count
		if a != b {
			density[labelPair{min(a, b), max(a, b)}] += count
		}
	}
	type candidate struct {
		labelPair
		density float64
	}
	candidates := make([]candidate, 0, len(density))
	for pair, count := range density {
		candidates = append(candidates, candidate{pair, count / (volume[pair.a] * volume[pair.b])})
	}
	slices.SortFunc(candidates, func(x, y candidate) int {
		return cmp.Or(cmp.Compare(y.density, x.density), int(x.a-y.a), int(x.b-y.b))
	})
	m.partner = slices.Repeat([]int32{-1}, len(m.names))
	for _, c := range candidates {
		if m.partner[c.a] < 0 && m.partner[c.b] < 0 {
			m.partner[c.a], m.partner[c.b] = c.b, c.a
		}
	}
	return len(candidates) > 0
}

// mergeThoseThatPay merges the partners that pass the test, and reports whether any did.
func (m *merger) mergeThoseThatPay() bool {
	ratios := make([]product, len(m.names)) // by the lower name of a pair: the likelihood merged over apart
	m.eachContact(func(period, end, other int32) { m.compareMerges(m.sharesIn(period), end, other, ratios) })
	into, merged := kernel.Identity(len(m.names)), false
	for a, b := range m.partner {
		if int32(a) > b || ratios[a].log()+m.fit.net.groupPenalty() <= 0 {
			continue
		}
		into[b], merged = int32(a), true
		for t := range int32(m.fit.net.periods()) {
			m.sharesIn(t)[a] += m.sharesIn(t)[b]
		}
	}
	for label, name := range m.names {
		m.names[label] = into[name]
	}
	return merged
}

// compareMerges multiplies into ratios how each possible merge would change one contact's likelihood.
func (m *merger) compareMerges(share []float64, end, other int32, ratios []product) {
	m.named = m.named[:0]
	bothNamed := m.spread(end, m.first) * m.spread(other, m.second)
	first, second := m.first, m.second
	// The likelihood is in units of a.
	likelihood := 1/m.fit.oddsInside + max(1-bothNamed, 0)
	for _, r := range m.named {
		likelihood += first[r] * second[r] / share[r]
	}
	for _, r := range m.named {
		s := m.partner[r]
		if s < 0 || s < r && first[s]+second[s] > 0 {
			continue // it has no partner, or its partner speaks for both
		}
		apart := first[r]*second[r]/share[r] + first[s]*second[s]/share[s]
		together := (first[r] + first[s]) * (second[r] + second[s]) / (share[r] + share[s])
		ratios[min(r, s)].times(1 + (together-apart)/likelihood)
	}
	for _, r := range m.named {
		first[r], second[r] = 0, 0
	}
}

// spread adds the message at an end to a table by name, and returns the probability that it names.
func (m *merger) spread(end int32, table []float64) (total float64) {
	// Dense messages name every label. Skipping the unlikely ones keeps the list of names short.
	const negligible = 1e-6
	labels, probabilities := m.fit.messages.arriving(end)
	for i, probability := range probabilities {
		if probability < negligible {
			continue
		}
		name := m.names[labels[i]]
		if m.first[name]+m.second[name] == 0 {
			m.named = append(m.named, name)
		}
		table[name] += float64(probability)
		total += float64(probability)
	}
	return total
}
