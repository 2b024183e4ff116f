package records

import (
	"context"
	"slices"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/internal/history"
	"github.com/theseus-bench/theseus/core/work"
)

// Communities returns the communities of the steps. A lone node is unknown.
func (s Steps) Communities(ctx context.Context, names, labels *graph.Names) (*community.Communities, error) {
	builder := community.NewBuilder(names)
	var step community.Step
	var starts []int32
	for t := range s.Count {
		r := s.At(t)
		// A counting sort passes over all names, so it pays only if the step has a good part of them.
		const maxNamesPerRecord = 4
		if maxNamesPerRecord*r.Len() > names.Len() {
			starts = sortByNode(&step, r, names.Len(), starts)
		} else {
			step.Nodes, step.Labels = step.Nodes[:0], step.Labels[:0]
			for i, node := range r.A {
				if node != None {
					step.Nodes, step.Labels = append(step.Nodes, node), append(step.Labels, r.B[i])
				}
			}
		}
		builder.Add(&step) // None is community.Unknown
		if err := work.Progress(ctx, "build steps", t+1, s.Count); err != nil {
			return nil, err
		}
	}
	return builder.Communities(labels)
}

// sortByNode is one counting pass, which spares the builder its several.
func sortByNode(step *community.Step, r Records, nodes int, starts []int32) []int32 {
	starts = slices.Grow(starts[:0], nodes+2)[:nodes+2]
	clear(starts)
	for _, node := range r.A {
		starts[node+2]++
	}
	starts[1] = 0 // records without a node
	for i := 2; i < len(starts); i++ {
		starts[i] += starts[i-1]
	}
	count := int(starts[nodes+1])
	step.Nodes, step.Labels = slices.Grow(step.Nodes[:0], count)[:count], slices.Grow(step.Labels[:0], count)[:count]
	for i, node := range r.A {
		if node != None {
			step.Labels[starts[node+1]] = r.B[i]
			starts[node+1]++
		}
	}
	for node := range int32(nodes) {
		for at := starts[node]; at < starts[node+1]; at++ {
			step.Nodes[at] = node
		}
	}
	return starts
}

// Communities returns the communities of the placed records.
func (p *Placement) Communities(ctx context.Context, names, labels *graph.Names) (*community.Communities, error) {
	if p.To == nil {
		return p.steps().Communities(ctx, names, labels)
	}
	var s sweep
	membership := func(i int) (uint64, bool) { return history.Key(p.A[i], p.B[i]), p.A[i] != None }
	if err := s.add(ctx, p, false, membership); err != nil {
		return nil, err
	}
	builder, all := community.NewBuilder(names), s.byStep(p.Steps)
	var joined, left []community.Membership
	for t := range p.Steps {
		joined, left = joined[:0], left[:0]
		for _, c := range all.at(t) {
			m := community.Membership{Node: c.U, Label: c.V}
			if c.After != 0 {
				joined = append(joined, m)
			} else {
				left = append(left, m)
			}
		}
		builder.Update(joined, left)
		if err := work.Progress(ctx, "build steps", t+1, p.Steps); err != nil {
			return nil, err
		}
	}
	return builder.Communities(labels)
}

// PreferMembers returns c without "unknown" for nodes that are also members at
// that step, as happens when several times fall into one.
func PreferMembers(ctx context.Context, c *community.Communities) (*community.Communities, error) {
	builder, cursor := community.NewBuilder(c.Names()), c.Cursor()
	var step community.Step
	for t := range c.Len() {
		if cursor.Same(t) {
			builder.Update(nil, nil)
			continue
		}
		step.Set(cursor.Step(t))
		step.Unknown = slices.DeleteFunc(step.Unknown, func(node int32) bool {
			_, member := slices.BinarySearch(step.Nodes, node)
			return member
		})
		builder.Add(&step)
		if err := ctx.Err(); err != nil {
			return nil, err
		}
	}
	return builder.Communities(c.Labels())
}

// Fixed gives the nodes present at each step of g their labels in the records,
// which come from Distinct. Nodes without a label are unknown.
func (r *Records) Fixed(ctx context.Context, g *graph.Graph, names, labels *graph.Names) (*community.Communities, error) {
	labelsOf := make([][]int32, g.Names().Len())
	for from, to := 0, 0; from < r.Len(); from = to {
		for to < r.Len() && r.A[to] == r.A[from] {
			to++
		}
		if node, found := g.Names().Find(names.Name(r.A[from])); found { // None sorts last
			labelsOf[node] = r.B[from : to-bit(r.B[to-1] == None)]
		}
	}
	builder, cursor := community.NewBuilder(g.Names()), g.Cursor()
	var step community.Step
	for t := range g.Len() {
		step.Nodes, step.Labels, step.Unknown = step.Nodes[:0], step.Labels[:0], step.Unknown[:0]
		for _, node := range cursor.Nodes(t) {
			for _, label := range labelsOf[node] {
				step.Nodes, step.Labels = append(step.Nodes, node), append(step.Labels, label)
			}
			if len(labelsOf[node]) == 0 {
				step.Unknown = append(step.Unknown, node)
			}
		}
		builder.Add(&step)
		if err := work.Progress(ctx, "build steps", t+1, g.Len()); err != nil {
			return nil, err
		}
	}
	return builder.Communities(labels)
}
