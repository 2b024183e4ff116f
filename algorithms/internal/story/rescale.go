package story

import (
	"math"

	"github.com/theseus-bench/theseus/algorithms/internal/record"
)

// Rescaled returns the story on contacts that weigh more, if it explains much of the dispersion that
// their weights were divided by. That was measured against fixed groups, and so counted each real change
// of groups as noise.
func (st Story) Rescaled() (rescaled Story, worthwhile bool) {
	const leastFactor, mostFactor = 2.5, 4
	factor := 1 / max(newLedger(st.contacts, st.labels).dispersion()/st.contacts.weights.Dispersion, 1.0/mostFactor)
	if !(factor >= leastFactor) {
		return st, false
	}
	return Story{New(st.contacts.record, st.contacts.weights.Times(factor)), st.labels}, true
}

// dispersion estimates Σ(seen − fitted)² / Σ fitted over all pairs from those that meet, as
// Σ seen·(seen − fitted) / Σ seen.
func (l *ledger) dispersion() float64 {
	r, excess, total := l.record, 0.0, 0.0
	for pair := 0; pair < r.Pairs(); pair += r.Pairs()/record.SampleSize + 1 {
		seen, fitted := 0.0, 0.0
		for _, i := range r.EdgesOfPair(pair) {
			seen += float64(l.weights.OfEdges[i])
		}
		u, v := r.Ends(pair)
		for s := l.within(u, l.within(v, l.always())); s.from < s.to; s.from++ {
			a, b := l.base[u]+s.from, l.base[v]+s.from
			expected := l.degree[a] * l.degree[b] * l.inverse[s.from]
			if g, h := &l.groups[l.label[a]], &l.groups[l.label[b]]; g == h {
				fitted += expected * g.share.insideRatio(g.at(s.from).reach(l.inverse[s.from]))
			} else {
				fitted += expected * math.Sqrt((1-g.share.aimed)*(1-h.share.aimed))
			}
		}
		excess, total = excess+seen*(seen-fitted), total+seen
	}
	return excess / total
}
