// Package moses finds overlapping communities in one snapshot by Model-based
// Overlapping Seed ExpanSion (McDaid and Hurley, 2010).
//
// Two nodes that share s communities are linked with probability
//
//	p(s) = 1 − (1 − p_out)·(1 − p_in)^s.
//
// The method maximises the likelihood of the graph times a prior on the
// communities, and infers their number, p_in and p_out. It ignores weights. A
// node may be in any number of communities, or in none. Time is linear in the
// sum of the squared degrees, and memory in the edges.
package moses

import (
	"cmp"
	"context"
	"slices"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/work"
)

// The schedule of the authors' program.
const (
	rounds          = 10 // of each of the three phases
	edgesPerAttempt = 5
	lookahead       = 2
)

// Find returns the communities of a snapshot, labelled from 0 by falling size.
// The snapshot must be plain.
func Find(ctx context.Context, s *graph.Snapshot, seed uint64) (*community.Step, error) {
	if err := s.Kind().Within(graph.Plain); err != nil {
		return nil, err
	}
	if s.NumEdges() == 0 {
		return new(community.Step), ctx.Err()
	}
	m := newModel(s)
	if err := m.fit(ctx, seed); err != nil {
		return nil, err
	}
	return m.step(), nil
}

func (m *model) fit(ctx context.Context, seed uint64) error {
	e, t := newExpander(m, work.Rand(seed)), &tuner{model: m}
	m.estimate()
	// Trying every p_in lets communities of any density take hold.
	for range rounds {
		if err := e.pass(ctx, true); err != nil {
			return err
		}
		m.estimate()
		m.prune()
		m.estimate()
	}
	for range rounds {
		before := m.count
		if err := e.pass(ctx, false); err != nil {
			return err
		}
		m.prune()
		m.estimate()
		if 0.99*float64(m.count) <= float64(before) {
			break
		}
	}
	for range rounds {
		moved, err := t.pass(ctx)
		if err != nil {
			return err
		}
		// A round that changes nothing would only be repeated.
		if pruned := m.prune(); !moved && !pruned {
			break
		}
		m.estimate()
	}
	return nil
}

func (m *model) step() *community.Step {
	var order []int32
	listed := make([]bool, len(m.sizes))
	for _, communities := range m.of {
		for _, c := range communities {
			if !listed[c] {
				order, listed[c] = append(order, c), true
			}
		}
	}
	slices.SortStableFunc(order, func(a, b int32) int { return cmp.Compare(m.sizes[b], m.sizes[a]) })
	labels := make([]int32, len(m.sizes))
	for label, c := range order {
		labels[c] = int32(label)
	}
	step := new(community.Step)
	for v, communities := range m.of {
		first := len(step.Labels)
		for _, c := range communities {
			step.Nodes, step.Labels = append(step.Nodes, m.Nodes[v]), append(step.Labels, labels[c])
		}
		slices.Sort(step.Labels[first:])
	}
	return step
}
