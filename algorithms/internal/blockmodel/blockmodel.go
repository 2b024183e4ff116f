// Package blockmodel fits a degree-corrected dynamic planted partition by belief propagation
// (after Ghasemian, Zhang, Clauset, Moore and Peel, 2016), and learns all of its parameters.
//
// In period t, nodes i and j with degrees d_i and d_j out of 2m meet at the rate
//
//	d_i·d_j/2m × (w + a/f_r if both are in group r)
//
// where f_r is the group's share of that period's degree. From one period to the next, a node
// keeps its label or else draws a new one. docs/auto.md describes the method in full.
//
// The code uses these words throughout:
//
//   - A contact is one meeting of two nodes. A heavy edge stands for several.
//   - A period is a run of steps, pooled until it holds enough contacts.
//   - A slot is a node in a period in which it has contacts. It has one label to infer.
//   - An end is one side of a contact. The messages of belief propagation arrive at ends.
//   - A hazard is the rate at which a node draws a new label, so that it keeps its label with
//     probability exp(-hazard).
//
// Read the files in this order: history.go and thin.go choose the contacts, network.go lays them
// out, sweep.go and fit.go fit a given number of groups, and search.go chooses that number.
//
// A sweep takes time linear in the contacts, and the number of sweeps is bounded.
package blockmodel

import (
	"context"
	"math"

	"github.com/theseus-bench/theseus/algorithms/internal/record"
	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/work"
)

// mostlyIndependent is the share of the contacts that thinning must keep for the
// model to count as a fair description of the graph.
const mostlyIndependent = 0.7

// A Start gives the label of a node at a step at which it has an edge, or the nearest one to that.
type Start func(node, step int32) int32

// A Model is a fitted block model. It is immutable.
type Model struct {
	history  *history
	seen     float64 // the contacts that it was fitted to
	solution         // with no labels if there is no evidence of groups
}

// Fit returns the model with the most evidence, counting only as many of each pair's contacts as are
// independent of one another. Unless weighted, each edge is one contact. If start is not nil, the
// groups are taken from it, and only refined.
func Fit(ctx context.Context, r *record.Record, weighted bool, start Start, seed uint64) (*Model, error) {
	h := newHistory(r, weighted)
	if len(h.Edges) == 0 {
		return &Model{history: h}, ctx.Err()
	}
	s := &search{ctx: ctx, random: work.Rand(seed)}
	byDegrees := func(_, _ int32) float64 { return 1 }
	s.net = newNetwork(h, h.onceAnEdge())
	exponent := h.exponentFor(s.net.recurrence(byDegrees))
	if exponent < 1 {
		// The degrees were those of the busiest pairs, so take them again from what is kept.
		exponent = h.exponentFor(newNetwork(h, h.thinned(exponent, s.random)).recurrence(byDegrees))
	}
	if exponent < 1 || h.weighted {
		s.net = newNetwork(h, h.thinned(exponent, s.random))
	}
	var best solution
	var err error
	if start != nil {
		best = s.from(givenStart(s.net, start))
	} else if best, err = s.start(); err == nil {
		best, err = s.refine(best)
	}
	if err != nil || best.score <= 0 {
		return &Model{history: h, seen: s.net.contacts()}, err
	}
	if exponent < 1 {
		// The groups explain some of the recurrence, so more contacts can be kept.
		explained := h.exponentFor(s.net.recurrence(best.boost()))
		if explained > exponent {
			s.net = newNetwork(h, h.thinned(explained, s.random))
			best = best.on(s.net)
		}
	}
	return s.finish(best)
}

// HasGroups reports whether there is evidence of more than one group.
func (m *Model) HasGroups() bool { return m.labels > 0 }

// Independent reports whether the graph's contacts are about as independent as the model assumes.
// Edges that last never are, even where the groups are so dense that they explain the recurrence.
func (m *Model) Independent() bool {
	return !m.history.Lasting() && m.seen >= mostlyIndependent*m.history.contacts
}

// Evidence returns how much better than by degrees alone the model predicts a contact from all the
// others, in nats, and in standard errors once the groups' price is paid.
func (m *Model) Evidence() (gain, z float64) {
	if !m.HasGroups() {
		return 0, 0
	}
	// Near 0, twice a log-likelihood ratio is the square of a z.
	return max(m.leaveOneOut, 0) / m.seen, math.Sqrt(2 * m.score)
}

// Contrast returns how many times as often two nodes meet inside a group as across, if groups are equal.
func (m *Model) Contrast() float64 { return 1 + float64(m.groups())*m.inside/m.background }

// Changes returns, for each period, how many nodes have a new likeliest label, and how many had an old one.
func (m *Model) Changes() (changes, chances []float64) {
	net := m.net
	changes, chances = make([]float64, net.periods()), make([]float64, net.periods())
	for node := range net.nodes() {
		for slot := net.firstSlot[node] + 1; slot < net.firstSlot[node+1]; slot++ {
			if chances[net.period[slot]]++; m.slots[slot].label[0] != m.slots[slot-1].label[0] {
				changes[net.period[slot]]++
			}
		}
	}
	return changes, chances
}

// facts returns what the model has learnt.
func (m *Model) facts() []community.Fact {
	if !m.HasGroups() {
		return []community.Fact{{Name: "groups", Value: 1}, {Name: "log_evidence", Value: 0.0}}
	}
	steps := max(m.history.Graph.Len()-1, 1)
	return []community.Fact{
		{Name: "groups", Value: m.groups()},
		{Name: "log_evidence", Value: m.score},
		{Name: "inside", Value: m.insideShare()},
		{Name: "persistence", Value: math.Exp(-m.hazard * float64(m.net.periods()-1) / float64(steps))},
		{Name: "periods", Value: m.net.periods()},
		{Name: "contacts_used", Value: min(m.seen/m.history.contacts, 1)},
	}
}
