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
// sum of the squared degrees, and memory in the edges. Above 20,000 nodes the
// random edges are drawn from one region of the graph after another, for speed.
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
	edgesPerAttempt = 5  // a pass expands one random edge for this many edges of the graph
	lookahead       = 2  // nodes added past the best set before an expansion stops
	// The second phase ends once this share of the number of communities was there before a round.
	convergedShare = 0.99
)

// Find returns the communities of a snapshot, labelled from 0 by falling size.
// The snapshot must be plain.
func Find(ctx context.Context, s *graph.Snapshot, seed uint64) (*community.Step, error) {
	return FindWith(ctx, s, Options{Seed: seed})
}

// Options adds to the authors' method. With only a Seed it is that method.
type Options struct {
	Seed uint64
	// Merge ends the search by uniting pairs of communities while that raises the objective.
	Merge bool
	// Start holds communities to begin with, such as those of an earlier step. Their
	// labels, and any nodes that the snapshot lacks, are ignored.
	Start []community.Group
}

// FindWith is Find with options.
func FindWith(ctx context.Context, s *graph.Snapshot, o Options) (*community.Step, error) {
	if err := s.Kind().Within(graph.Plain); err != nil {
		return nil, err
	}
	if s.NumEdges() == 0 {
		return new(community.Step), ctx.Err()
	}
	if s.NumNodes() <= maxNodesSearchedWhole {
		return newModel(s).find(ctx, o)
	}
	m, err := newBlockedModel(ctx, s)
	if err != nil {
		return nil, err
	}
	return m.find(ctx, o)
}

func (m *model) find(ctx context.Context, o Options) (*community.Step, error) {
	err := m.start(ctx, o.Start)
	if err != nil {
		return nil, err
	}
	err = m.fit(ctx, o.Seed)
	if err != nil {
		return nil, err
	}
	for round := 0; o.Merge && round < rounds; round++ {
		merged, err := m.merge(ctx)
		if err != nil {
			return nil, err
		}
		if !merged {
			break
		}
		m.estimate()
		err = m.fineTune(ctx)
		if err != nil {
			return nil, err
		}
	}
	return m.step(), nil
}

// start adds the given communities, and lets the nodes choose among them before
// any new one is grown.
func (m *model) start(ctx context.Context, groups []community.Group) error {
	if len(groups) == 0 {
		return nil
	}
	for _, group := range groups {
		var rows []int32
		for _, node := range group.Nodes {
			position, present := m.Position(node)
			if present {
				rows = append(rows, m.rowOf[position])
			}
		}
		slices.Sort(rows)
		rows = slices.Compact(rows)
		if len(rows) > 1 {
			m.add(rows)
		}
	}
	m.estimate()
	return m.fineTune(ctx)
}

// fit runs the three phases: expansion under random values of p_in, expansion under its
// estimate, and fine-tuning.
func (m *model) fit(ctx context.Context, seed uint64) error {
	e := newExpander(m, work.Rand(seed))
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
		if convergedShare*float64(m.count) <= float64(before) {
			break
		}
	}
	return m.fineTune(ctx)
}

// fineTune lets every node choose its communities again, until none changes.
func (m *model) fineTune(ctx context.Context) error {
	t := &tuner{model: m}
	for range rounds {
		moved, err := t.pass(ctx)
		if err != nil {
			return err
		}
		pruned := m.prune()
		// A round that changes nothing would only be repeated.
		if !moved && !pruned {
			break
		}
		m.estimate()
	}
	return nil
}

// step returns the cover, labelled by falling size. Equal sizes go in order of first node.
func (m *model) step() *community.Step {
	var order []int32
	listed := make([]bool, len(m.sizes))
	for _, row := range m.rowOf {
		for _, c := range m.communitiesOf[row] {
			if !listed[c] {
				order = append(order, c)
				listed[c] = true
			}
		}
	}
	slices.SortStableFunc(order, func(a, b int32) int { return cmp.Compare(m.sizes[b], m.sizes[a]) })
	labels := make([]int32, len(m.sizes))
	for label, c := range order {
		labels[c] = int32(label)
	}
	step := new(community.Step)
	for position, row := range m.rowOf {
		first := len(step.Labels)
		for _, c := range m.communitiesOf[row] {
			step.Nodes = append(step.Nodes, m.Nodes[position])
			step.Labels = append(step.Labels, labels[c])
		}
		slices.Sort(step.Labels[first:])
	}
	return step
}
