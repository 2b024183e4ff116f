package story

import (
	"math"

	"github.com/theseus-bench/theseus/algorithms/internal/record"
	"github.com/theseus-bench/theseus/algorithms/internal/verdict"
)

// Where pairs have rates of their own, the weights discount their contacts heavily. But given a pair's
// total, the timing of its contacts is still evidence, for which its own rate does not matter. If a
// pair meets ρ times as often while it shares a group, a total weight n of which m falls in those
// periods earns
//
//	m ln ρ − n ln(1 + (ρ−1) x)
//
// where x is the part of what the two degrees predict that falls in them. That is 0 for a pair that is
// always together or always apart. The sum over the pairs that meet more than once, each times
// the strength that the verdict measured for it, is added to the fit.

// leastStrength is that below which timing is not worth its cost.
const leastStrength = 0.5

// ties are the pairs that meet more than once.
type ties struct {
	strength              float64 // the mean, by weight
	contrast, logContrast float64 // ρ
	ofNode                [][]tie
	count                 int
	repeats               []float32 // by end: its weight times the strength of its tie, if it has one
}

type tie struct {
	partner, index int32
	base           int32 // the partner's
	shared         span  // in which both have cells
	strength       float64
	total          float64 // the weight, times the strength
	rate           float64 // the total over what the degrees predict
}

func newTies(c *Contacts, w verdict.Weights) *ties {
	if w.Timing == nil || w.Contrast <= 1 || c.periods() < 2 {
		return nil
	}
	t := &ties{contrast: w.Contrast, ofNode: make([][]tie, c.nodes())}
	totals := make([]float64, c.record.Pairs())
	c.eachEdge(func(i, _ int32, e record.Edge) { totals[e.Pair] += c.rounded(w.OfEdges[i]) })
	all := 0.0
	for pair, total := range totals {
		t.strength, all = t.strength+total*float64(w.Timing[pair]), all+total
	}
	if t.strength /= all; t.strength < leastStrength {
		return nil
	}
	for pair, total := range totals {
		strength := float64(w.Timing[pair])
		if len(c.record.EdgesOfPair(pair)) < 2 || strength == 0 {
			continue
		}
		u, v := c.record.Ends(pair)
		shared, expected := c.within(u, c.within(v, c.always())), 0.0
		for period := shared.from; period < shared.to; period++ {
			expected += c.degree[c.base[u]+period] * c.degree[c.base[v]+period] * c.inverse[period]
		}
		t.ofNode[u] = append(t.ofNode[u], tie{v, int32(t.count), c.base[v], shared, strength, strength * total, strength * total / expected})
		t.ofNode[v] = append(t.ofNode[v], tie{u, int32(t.count), c.base[u], shared, strength, strength * total, strength * total / expected})
		t.count++
	}
	t.logContrast, t.repeats = math.Log(t.contrast), make([]float32, len(c.ends))
	var strengths tally // by partner
	for node, ties := range t.ofNode {
		strengths.reset(c.nodes())
		for _, tie := range ties {
			strengths.add(tie.partner, tie.strength)
		}
		for i := c.firstEnd[c.base[node]+c.first[node]]; i < c.firstEnd[c.base[node]+c.last[node]+1]; i++ {
			t.repeats[i] = c.ends[i].weight * float32(strengths.amount[c.nodeOf[c.ends[i].partner]])
		}
	}
	return t
}

// timing keeps the evidence of each tie up to date.
type timing struct {
	ofTie    []float64
	sum      float64
	stale    tally // of nodes
	together tally // by partner
}

func (t *timing) start(l *ledger) {
	if l.ties == nil {
		return
	}
	t.ofTie = make([]float64, l.ties.count)
	t.stale.reset(l.nodes())
	for node, changes := range l.changes {
		if changes > 0 {
			t.touch(int32(node))
		}
	}
}

func (t *timing) touch(node int32) {
	if t.ofTie != nil {
		t.stale.add(node, 0)
	}
}

func (t *timing) evidence(l *ledger) float64 {
	for _, node := range t.stale.keys {
		t.update(l, node)
	}
	t.stale.reset(0)
	return t.sum
}

func (t *timing) update(l *ledger, node int32) {
	t.together.reset(l.nodes())
	for cell := l.base[node] + l.first[node]; cell <= l.base[node]+l.last[node]; cell++ {
		for _, e := range l.endsOf(cell) {
			if l.label[e.partner] == l.label[cell] {
				t.together.add(l.nodeOf[e.partner], float64(e.weight))
			}
		}
	}
	for _, tie := range l.ties.ofNode[node] {
		if t.stale.seen[tie.partner] && tie.partner < node {
			continue // the partner's update covers it
		}
		evidence := 0.0
		if l.changes[node]+l.changes[tie.partner] > 0 {
			if due := l.expectedTogether(node, tie) * tie.rate; due > 0 {
				evidence = l.ties.logContrast*tie.strength*t.together.amount[tie.partner] -
					tie.total*math.Log1p((l.ties.contrast-1)*due/tie.total)
			}
		}
		t.sum += evidence - t.ofTie[tie.index]
		t.ofTie[tie.index] = evidence
	}
}

// expectedTogether is what the degrees predict of a tie in the periods in which it shares a label.
func (l *ledger) expectedTogether(node int32, tie tie) (expected float64) {
	inverse := l.inverse[tie.shared.from:tie.shared.to]
	own, other, n := l.base[node]+tie.shared.from, tie.base+tie.shared.from, len(inverse)
	ownLabels, otherLabels := l.label[own:][:n], l.label[other:][:n]
	ownDegrees, otherDegrees := l.degree[own:][:n], l.degree[other:][:n]
	for i, x := range inverse {
		if ownLabels[i] == otherLabels[i] {
			expected += ownDegrees[i] * otherDegrees[i] * x
		}
	}
	return expected
}

// pulls visits the cells to which a node's timing draws it in a period, with about what it would earn
// by sharing their label then: its contacts with them, less those that are due by their totals.
func (l *ledger) pulls(node, t int32, visit func(partner int32, gain float64)) {
	cell := l.base[node] + t
	if l.ties == nil || l.degree[cell] == 0 {
		return
	}
	worth := l.ties.logContrast
	scale := -worth * l.degree[cell] * l.inverse[t]
	for i := range l.ties.ofNode[node] {
		if tie := &l.ties.ofNode[node][i]; tie.shared.from <= t && t < tie.shared.to {
			if partner := tie.base + t; l.degree[partner] > 0 {
				visit(partner, scale*l.degree[partner]*tie.rate)
			}
		}
	}
	for i := l.firstEnd[cell]; i < l.firstEnd[cell+1]; i++ {
		if weight := l.ties.repeats[i]; weight > 0 {
			visit(l.ends[i].partner, worth*float64(weight))
		}
	}
}
