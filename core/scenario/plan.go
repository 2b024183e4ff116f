package scenario

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/internal/history"
	"github.com/theseus-bench/theseus/core/work"
)

// A plannedEvent is an event with its times and its edge changes.
type plannedEvent struct {
	*event
	start, end int // steps of the first and the last change
	began      int // start of the first part, for an iterative event
	changes    []graph.Change
	nodes      []int32 // all that it holds while it runs
	// stayers has the labels of the nodes that remain known meanwhile, and kept all those labels.
	stayers map[int32][]int32
	kept    []int32
}

func (e *event) fail(err error) error { return &EventError{e.when.Origin, err} }

// checkSizes refuses, before any work, densities that imply too many edges.
func (s *Scenario) checkSizes(ctx context.Context, model Model) error {
	var initialNodes int
	var initialEdges, initialPairs float64
	for _, e := range s.events {
		edges := 0.0
		for _, c := range e.after {
			edges += model.internalEdges(c.Len())
			if e.initial {
				initialNodes += c.Len()
				initialPairs += pairsOf(c.Len())
			}
		}
		if e.initial {
			initialEdges += edges
			edges = initialEdges + model.externalEdges(initialNodes, pairsOf(initialNodes)-initialPairs)
		}
		if err := work.Edges.Check(ctx, edges); err != nil {
			return e.fail(err)
		}
	}
	return work.Steps.Check(ctx, float64(model.Steps))
}

// plan returns, in order of start, the events that start within the run, and
// the run's length. Events were declared after their inputs, so one pass does.
func (s *Scenario) plan(ctx context.Context, model Model, a *affinity) ([]*plannedEvent, int, error) {
	const never = math.MaxInt / 2                       // halved, so that adding a delay cannot overflow
	ready := slices.Repeat([]int{never}, s.communities) // by community: the step at which it is complete
	edges := make([]history.Set, s.communities)         // by community, until an event uses it
	began := map[*event]int{}
	var plan []*plannedEvent
	steps, changes := 1, 0
	for i, e := range s.events {
		p := &plannedEvent{event: e, start: e.startStep(ready)}
		if model.Steps > 0 && p.start >= model.Steps {
			continue
		}
		for _, c := range e.after {
			var err error
			edges[c.id], err = a.topPairs(ctx, c.nodes, int(model.internalEdges(c.Len())))
			if err != nil {
				return nil, 0, err
			}
		}
		p.listChanges(edges)
		if !e.initial {
			work.Rand(model.Seed, orderStream, uint64(i)).Shuffle(len(p.changes), func(i, j int) {
				p.changes[i], p.changes[j] = p.changes[j], p.changes[i]
			})
		}
		last := p.schedule(model.EdgesPerStep)
		for _, c := range e.after {
			ready[c.id] = last
		}
		if e.handle != nil {
			ready[e.handle.id] = last
		}
		if e.follows != nil {
			p.began = began[e.follows]
		}
		began[e] = p.began
		plan = append(plan, p)
		steps = max(steps, last+1)
		changes += len(p.changes)
		if model.Steps > 0 {
			steps = model.Steps
		}
		if err := cmp.Or(work.Steps.Check(ctx, float64(steps)), work.Edges.Check(ctx, float64(changes))); err != nil {
			return nil, 0, e.fail(err)
		}
	}
	slices.SortStableFunc(plan, func(a, b *plannedEvent) int { return a.start - b.start })
	return plan, max(steps, model.Steps), nil
}

// schedule sets the event's other times from its start, and returns the last step that it takes.
func (p *plannedEvent) schedule(edgesPerStep int) int {
	p.began, p.end = p.start, p.start+max(p.duration-1, 0)
	last := p.end
	switch {
	case p.initial:
		p.end = p.start
	case p.still:
		p.start = p.end
	case p.duration == 0:
		p.end += max(len(p.changes)-1, 0) / edgesPerStep
	}
	return max(last, p.end)
}

// changesAt returns the edge changes of step t.
func (p *plannedEvent) changesAt(t, edgesPerStep int) []graph.Change {
	madeIn := func(steps int) int {
		if p.duration > 0 || p.start == p.end {
			return len(p.changes) * steps / (p.end - p.start + 1)
		}
		return min(steps*edgesPerStep, len(p.changes))
	}
	return p.changes[madeIn(t-p.start):madeIn(t-p.start+1)]
}

// startStep is the step after the event's inputs and triggers are ready and its delay has passed.
func (e *event) startStep(ready []int) int {
	if e.initial && len(e.when.Triggers) == 0 && e.when.Delay == 0 {
		return e.when.Earliest
	}
	inputsReady := 0
	for _, c := range slices.Concat(e.before, e.when.Triggers) {
		inputsReady = max(inputsReady, ready[c.id])
	}
	return max(inputsReady+e.when.Delay+1, e.when.Earliest)
}

// listChanges sets the event's nodes, and the changes that turn its inputs' edges into its
// results'. It also drops the inputs' edges, which no other event can need.
func (p *plannedEvent) listChanges(edges []history.Set) {
	var sides [2]history.Set
	for side, communities := range [][]*Community{p.before, p.after} {
		for _, c := range communities {
			sides[side].Keys = append(sides[side].Keys, edges[c.id].Keys...)
			p.nodes = append(p.nodes, c.nodes...)
			if side == 0 {
				edges[c.id] = history.Set{}
			}
		}
		sides[side].Sort()
		sides[side].Keys = slices.Compact(sides[side].Keys) // overlapping communities share edges
	}
	slices.Sort(p.nodes)
	p.nodes = slices.Compact(p.nodes)
	history.Diff(sides[0], sides[1], func(key uint64, before, after float64) {
		u, v := history.Split(key)
		p.changes = append(p.changes, graph.Change{U: u, V: v, Before: before, After: after})
	})
}
