package records

import (
	"context"
	"slices"
	"sync"

	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/internal/history"
	"github.com/theseus-bench/theseus/core/work"
)

// Steps are untimed records, step by step.
type Steps struct {
	Count int
	At    func(t int) Records
}

// StepsOf makes each part a step.
func StepsOf(parts []*Records) Steps {
	return Steps{len(parts), func(t int) Records { return *parts[t] }}
}

// steps groups records that are each in one step. Sorted rows are not copied.
func (p *Placement) steps() Steps {
	if slices.IsSorted(p.From) {
		return Steps{p.Steps, func(t int) Records {
			from, _ := slices.BinarySearch(p.From, int32(t))
			to, _ := slices.BinarySearch(p.From, int32(t+1))
			step := Records{A: p.A[from:to], B: p.B[from:to]}
			if p.Weight != nil {
				step.Weight = p.Weight[from:to]
			}
			return step
		}}
	}
	a := bucket(p.Steps, p.From, func(i int) int32 { return p.A[i] })
	b := bucket(p.Steps, p.From, func(i int) int32 { return p.B[i] })
	if p.Weight == nil {
		return Steps{p.Steps, func(t int) Records { return Records{A: a.at(t), B: b.at(t)} }}
	}
	weights := bucket(p.Steps, p.From, p.WeightOf)
	return Steps{p.Steps, func(t int) Records { return Records{A: a.at(t), B: b.at(t), Weight: weights.at(t)} }}
}

// A sortedStep is the edges of a step in order of pair, and its nodes outside them.
type sortedStep struct {
	edges history.Set
	nodes []int32
}

func (s *sortedStep) set(r Records, ordered bool) {
	s.edges.Keys, s.nodes = slices.Grow(s.edges.Keys[:0], r.Len()), s.nodes[:0]
	s.edges.Weights = s.edges.Weights[:0]
	if r.Weight == nil {
		s.edges.Weights = nil
	}
	for i, a := range r.A {
		switch b := r.B[i]; {
		case r.isEdge(i):
			s.edges.Keys = append(s.edges.Keys, pairKey(a, b, ordered))
			if r.Weight != nil {
				s.edges.Weights = append(s.edges.Weights, r.Weight[i])
			}
		case b != None:
			s.nodes = append(s.nodes, a, b)
		case a != None:
			s.nodes = append(s.nodes, a)
		}
	}
	s.edges.Sort()
}

// addTo gives the steps to a builder. They are sorted on all cores, which
// leaves little to the builder.
func (s Steps) addTo(ctx context.Context, builder *graphBuilder) error {
	spare := sync.Pool{New: func() any { return new(sortedStep) }}
	sort := func(t int) (*sortedStep, error) {
		step := spare.Get().(*sortedStep)
		step.set(s.At(t), builder.ordered)
		return step, nil
	}
	var edges []graph.Edge
	newSorter := func() func(int) (*sortedStep, error) { return sort }
	return work.Ordered(ctx, s.Count, newSorter, func(t int, step *sortedStep) error {
		defer spare.Put(step)
		edges = slices.Grow(edges[:0], len(step.edges.Keys))
		for i, key := range step.edges.Keys {
			u, v := history.Split(key)
			edges = append(edges, graph.Edge{U: u, V: v, Weight: step.edges.Weight(i)})
		}
		if err := builder.Add(edges, step.nodes); err != nil {
			return err
		}
		return work.Progress(ctx, "build steps", t+1, s.Count)
	})
}

// addTo gives the steps of the placed records to a builder.
func (p *Placement) addTo(ctx context.Context, builder *graphBuilder) error {
	if p.To == nil {
		return p.steps().addTo(ctx, builder)
	}
	var s sweep // a lone node is swept as a pair with itself
	edge := func(i int) (uint64, bool) { return pairKey(p.A[i], p.B[i], builder.ordered), p.isEdge(i) }
	if err := s.add(ctx, p, true, edge); err != nil {
		return err
	}
	for _, ends := range [][]int32{p.A, p.B} {
		// The ends of a negative edge stay present even while it cancels out another.
		lone := func(i int) (uint64, bool) {
			return history.Key(ends[i], ends[i]), ends[i] != None && (!p.isEdge(i) || p.WeightOf(i) < 0)
		}
		if err := s.add(ctx, p, false, lone); err != nil {
			return err
		}
	}
	all := s.byStep(p.Steps)
	var edges []graph.Change
	var keep, release []int32
	for t := range p.Steps {
		edges, keep, release = edges[:0], keep[:0], release[:0]
		for _, c := range all.at(t) {
			switch {
			case c.U != c.V:
				edges = append(edges, c)
			case c.After != 0:
				keep = append(keep, c.U)
			default:
				release = append(release, c.U)
			}
		}
		if err := builder.Update(edges, keep, release); err != nil {
			return err
		}
		if err := work.Progress(ctx, "build steps", t+1, p.Steps); err != nil {
			return err
		}
	}
	return nil
}
