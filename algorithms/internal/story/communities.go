package story

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/theseus-bench/theseus/core/community"
)

// Fixed returns the story in which each node keeps the given label. A node whose label is negative is alone.
func (c *Contacts) Fixed(labels []int32) Story {
	st := Story{c, make([]int32, len(c.nodeOf))}
	for cell, node := range c.nodeOf {
		st.labels[cell] = labels[node]
		if labels[node] < 0 {
			st.labels[cell] = int32(len(labels)) + node
		}
	}
	return st
}

// Read returns the story of a partition of the graph's steps. A cell takes the first label that its node has
// in the period. Where it has none, as when it is absent, it takes those that make the story shortest.
// A node that never has one is alone.
func (c *Contacts) Read(ctx context.Context, found *community.Communities) (Story, error) {
	g := c.record.Graph
	if found.Len() != g.Len() {
		return Story{}, fmt.Errorf("the communities have %d steps, but the graph has %d", found.Len(), g.Len())
	}
	labels, cursor := slices.Repeat([]int32{none}, len(c.nodeOf)), found.On(g.Names()).Cursor()
	for t, period := 0, int32(0); t < g.Len(); t++ {
		if int32(t) == c.periodEnd[period] {
			period++
		}
		step := cursor.Step(t)
		if node, overlaps := step.Overlap(); overlaps {
			return Story{}, fmt.Errorf("node %s is in several communities at step %d; a story needs a partition",
				g.Names().Name(node), t)
		}
		for i, node := range step.Nodes {
			if c.isAlive(node, period) && labels[c.base[node]+period] == none {
				labels[c.base[node]+period] = step.Labels[i]
			}
		}
		if err := ctx.Err(); err != nil {
			return Story{}, err
		}
	}
	alone, given := int32(found.Labels().Len()), make([]bool, len(labels))
	for cell, label := range labels {
		given[cell] = label != none
	}
	for node := range c.nodes() {
		own := labels[c.base[node]+c.first[node] : c.base[node]+c.last[node]+1]
		known := alone
		if first := slices.IndexFunc(own, func(label int32) bool { return label != none }); first >= 0 {
			known = own[first]
		} else {
			alone++
		}
		for i, label := range own {
			if label != none {
				known = label
			}
			own[i] = known
		}
	}
	if !slices.Contains(given, false) {
		return Story{c, labels}, nil
	}
	s := newSearch(ctx, c, 0)
	s.resume(Story{c, labels})
	s.chain.pinned = given
	for node := range int32(c.nodes()) {
		if slices.Contains(given[c.base[node]+c.first[node]:c.base[node]+c.last[node]+1], false) && ctx.Err() == nil {
			s.takeBestPath(node)
		}
	}
	return Story{c, s.label}, ctx.Err()
}

// Communities gives every present node its label, with the probability of that label if all other
// nodes have theirs. A node without any edge is alone, with confidence 0.
func (st Story) Communities(ctx context.Context) (*community.Communities, error) {
	c, g := st.contacts, st.contacts.record.Graph
	l := newLedger(c, st.labels)
	beliefs, err := l.beliefs(ctx)
	if err != nil {
		return nil, err
	}
	builder, cursor, confidence := community.NewBuilder(g.Names()), g.Cursor(), make([][]float32, g.Len())
	alone := map[int32]int32{}
	var step community.Step
	for t, period := 0, int32(0); t < g.Len(); t++ {
		if int32(t) == c.periodEnd[period] {
			period++
		}
		step.Nodes, step.Labels = cursor.Nodes(t), step.Labels[:0]
		confidence[t] = make([]float32, len(step.Nodes))
		for i, node := range step.Nodes {
			if c.last[node] >= 0 {
				cell := c.base[node] + min(max(period, c.first[node]), c.last[node])
				step.Labels, confidence[t][i] = append(step.Labels, st.labels[cell]), beliefs[cell]
				continue
			}
			if _, seen := alone[node]; !seen {
				alone[node] = int32(len(l.groups) + len(alone))
			}
			step.Labels = append(step.Labels, alone[node])
		}
		builder.Add(&step)
		if err := ctx.Err(); err != nil {
			return nil, err
		}
	}
	found, err := builder.Communities(nil)
	if err != nil {
		return nil, err
	}
	return found.FoundOn(g).WithConfidence(confidence).WithAbout(l.facts()), nil
}

// Vouch returns the communities from which the story was read, with the confidence and the facts that it gives them.
func (st Story) Vouch(ctx context.Context, found *community.Communities) (*community.Communities, error) {
	told, err := st.Communities(ctx)
	if err != nil {
		return nil, err
	}
	confidence := make([][]float32, told.Len())
	for t := range confidence {
		confidence[t] = told.Confidence(t)
	}
	return found.WithConfidence(confidence).WithAbout(told.About()), nil
}

func (l *ledger) beliefs(ctx context.Context) ([]float32, error) {
	beliefs, c := make([]float32, len(l.label)), chain{ledger: l}
	for node := range int32(l.nodes()) {
		for _, stretch := range l.stretches(node) {
			c.load(node, stretch)
			c.beliefs(beliefs[l.base[node]+stretch.from:])
		}
		if err := ctx.Err(); err != nil {
			return nil, err
		}
	}
	return beliefs, nil
}

// LabelAt returns a node's label at a step, or the nearest one that it has. The node must have an edge.
func (st Story) LabelAt(node, step int32) int32 {
	c := st.contacts
	return st.labels[c.base[node]+min(max(c.periodOf(step), c.first[node]), c.last[node])]
}

func (l *ledger) facts() []community.Fact {
	changes, weight := 0.0, 0.0
	for _, count := range l.changes {
		changes += float64(count)
	}
	for _, volume := range l.volume {
		weight += volume / 2
	}
	kept := 1 - changes/float64(max(len(l.label), 1))
	return []community.Fact{
		{Name: "groups", Value: max(len(l.groups), 1)},
		{Name: "log_evidence", Value: 0 - l.length()},
		{Name: "inside", Value: l.prices.share.aimed},
		{Name: "persistence", Value: math.Pow(kept, float64(l.periods())/float64(max(l.record.Steps(), 1)))},
		{Name: "periods", Value: int(l.periods())},
		{Name: "contacts_used", Value: min(weight/float64(max(len(l.record.Edges), 1)), 1)},
	}
}
