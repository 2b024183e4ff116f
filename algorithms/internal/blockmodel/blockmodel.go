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

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/work"
)

const (
	// mostlyIndependent is the share of the contacts that thinning must keep for the
	// model to count as a fair description of the graph.
	mostlyIndependent = 0.7
	// Sharpened sees sharpening times the contacts that thinning kept, or else minSharpContacts,
	// which take under a second. It may split each group sharpRounds times.
	sharpening, minSharpContacts, sharpRounds = 3, 60000, 2
	// steadySweeps is enough for labels to give up their brief changes.
	steadySweeps = 15
)

// A Model is a fitted block model. It is immutable.
type Model struct {
	history  *History
	seen     float64 // the contacts that it was fitted to
	solution         // with no labels if there is no evidence of groups
}

// Fit returns the model with the most evidence, counting only as many of each
// pair's contacts as are independent of one another.
func (h *History) Fit(ctx context.Context, seed uint64) (*Model, error) {
	if len(h.edges) == 0 {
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
	best, err := s.start()
	if err == nil {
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

// Sharpened fits again to many more of the edges than are independent, whatever their weights.
// That times changes more exactly and finds groups that are brief, but it may also take chance
// patterns in lasting edges for groups. Only hidden pairs can tell which it has done.
func (m *Model) Sharpened(ctx context.Context, seed uint64) (*Model, error) {
	h := m.history
	if len(h.edges) == 0 {
		return m, ctx.Err()
	}
	s := &search{ctx: ctx, random: work.Rand(seed)}
	s.net = newNetwork(h, h.someEdges(max(sharpening*m.seen, minSharpContacts), s.random))
	var best solution
	if m.HasGroups() {
		start := m.on(s.net)
		best = s.mend(s.run(start.labelling, start.parameters, 1), 0)
	} else {
		start, err := summedStart(ctx, s.net, s.random.Uint64())
		if err != nil {
			return nil, err
		}
		best = s.from(start)
	}
	if best.insideShare() >= sharpInside {
		sliced, err := s.fromMultislice(best)
		if err != nil {
			return nil, err
		}
		best = better(best, sliced)
	}
	for round, grew := 0, true; round < sharpRounds && grew; round++ {
		best, grew = s.split(best)
	}
	return s.finish(best)
}

// Steady fits the same groups again on the assumption that labels all but never change.
// A node then stays in its group through a brief visit to another, and moves only for good.
func (m *Model) Steady(ctx context.Context) (*Model, error) {
	if !m.HasGroups() {
		return m, ctx.Err()
	}
	f := newFit(m.labelling, steadyParameters(m.net, m.insideShare(), minHazard))
	for range steadySweeps {
		f.settle(ctx, 1)
		f.learnDensities()
	}
	return &Model{history: m.history, seen: m.seen, solution: f.solution()}, ctx.Err()
}

// HasGroups reports whether there is evidence of more than one group.
func (m *Model) HasGroups() bool { return m.labels > 0 }

// Independent reports whether the graph's contacts are about as independent as the model assumes.
// Edges that last never are, even where the groups are so dense that they explain the recurrence.
func (m *Model) Independent() bool {
	return !m.history.lasting && m.seen >= mostlyIndependent*m.history.contacts
}

// Gain returns how much better than by degrees alone the model predicts a contact from all
// the others, in nats, with the standard error that this has when it is small.
func (m *Model) Gain() (gain, stdErr float64) {
	if !m.HasGroups() {
		return 0, 0
	}
	gain = max(m.leaveOneOut, 0) / m.seen
	// Near 0, the variance of a log-likelihood ratio is twice its mean.
	return gain, math.Sqrt(2 * gain / m.seen)
}

// facts returns what the model has learnt.
func (m *Model) facts() []community.Fact {
	if !m.HasGroups() {
		return []community.Fact{{Name: "groups", Value: 1}, {Name: "log_evidence", Value: 0.0}}
	}
	steps := max(m.history.graph.Len()-1, 1)
	return []community.Fact{
		{Name: "groups", Value: m.groups()},
		{Name: "log_evidence", Value: m.score},
		{Name: "inside", Value: m.insideShare()},
		{Name: "persistence", Value: math.Exp(-m.totalHazard() / float64(steps))},
		{Name: "periods", Value: m.net.periods()},
		{Name: "contacts_used", Value: min(m.seen/m.history.contacts, 1)},
	}
}
