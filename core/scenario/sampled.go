package scenario

import (
	"context"
	"fmt"
	"slices"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/work"
)

// A sampledSimulation runs a scenario that has Options or overlap. Events keep the paper's
// timing and numbers of edges, but the edges are drawn at random and not ranked by affinity.
type sampledSimulation struct {
	*simulation
	*holders
	model       Model
	steps       int
	sampler     *sampler
	overlap     bool
	blocks      []*block // by community; nil unless it is live
	alive       []*Community
	transitions []*transition
	between     *block  // the external edges
	changed     float64 // edges replaced so far: half of the changes
}

func (s *Scenario) newSampledSimulation(base *simulation, model Model, o Options, steps int) *sampledSimulation {
	if o.Directed {
		base.graph = graph.NewBuilderOf(base.names, graph.Directed)
	}
	return &sampledSimulation{
		simulation: base,
		holders:    newHolders(int(s.nodes)),
		model:      model,
		steps:      steps,
		overlap:    s.overlap,
		sampler:    newSampler(o, int(s.nodes), model.Seed),
		blocks:     make([]*block, s.communities),
		between:    newBlock(nil, nil),
	}
}

func (r *sampledSimulation) step(ctx context.Context, t int, starting []*plannedEvent) error {
	r.sampler.changes, r.finished = r.sampler.changes[:0], r.finished[:0]
	if err := r.redrawCommunities(ctx, starting); err != nil {
		return err
	}
	if err := r.advanceEvents(ctx, t, starting); err != nil {
		return err
	}
	if err := r.checkLabels(t); err != nil {
		return err
	}
	if err := r.updateBetween(ctx); err != nil {
		return err
	}

	// Every redrawn edge is stored, so a run that would store too many is refused at its first step.
	r.changed += float64(len(r.sampler.changes) / 2)
	expected := r.changed
	if t == 0 {
		expected += float64(r.sampler.Redraw * float64(len(r.sampler.links)) * float64(r.steps-1))
	}
	if err := work.Edges.Check(ctx, expected); err != nil {
		return fmt.Errorf("over %d steps with redraw=%v: %w", r.steps, r.sampler.Redraw, err)
	}
	joined, left, arrived, departed := r.settle()
	return r.store(r.sampler.changes, joined, left, arrived, departed)
}

// redrawCommunities redraws the live communities that no event takes at this step.
func (r *sampledSimulation) redrawCommunities(ctx context.Context, starting []*plannedEvent) error {
	if r.sampler.Redraw == 0 {
		return nil
	}
	r.alive = slices.DeleteFunc(r.alive, func(c *Community) bool { return r.blocks[c.id] == nil })
	taken := map[*event]bool{}
	for _, e := range starting {
		taken[e.event] = true
	}
	for _, c := range r.alive {
		if taken[c.usedBy] {
			continue
		}
		b := r.blocks[c.id]
		if err := r.sampler.redraw(ctx, b, len(b.edges)); err != nil {
			return err
		}
	}
	return nil
}

func (r *sampledSimulation) advanceEvents(ctx context.Context, t int, starting []*plannedEvent) error {
	running := r.transitions
	r.transitions = nil
	for _, x := range running {
		if err := r.advanceEvent(ctx, x, t); err != nil {
			return err
		}
	}
	for _, e := range starting {
		x, err := r.beginEvent(ctx, e, t)
		if err != nil {
			return err
		}
		if err := r.advanceEvent(ctx, x, t); err != nil {
			return err
		}
	}
	return nil
}

func (r *sampledSimulation) beginEvent(ctx context.Context, e *plannedEvent, t int) (*transition, error) {
	var inputs []*block
	for _, c := range e.before {
		r.live[r.labelID[c.label]]--
		r.remove(c)
		inputs = append(inputs, r.blocks[c.id])
		r.blocks[c.id] = nil
	}
	for _, node := range e.nodes {
		if !r.overlap && len(r.is[node]) > 0 {
			return nil, e.fail(r.errTwoCommunities(node, t))
		}
	}
	r.keepStayers(e)
	r.add(e, &holder{e.nodes, community.Unknown, e.stayers})
	e.changes = nil
	return r.sampler.newTransition(ctx, e, inputs, r.model)
}

func (r *sampledSimulation) advanceEvent(ctx context.Context, x *transition, t int) error {
	if err := x.advance(ctx, r.sampler, t); err != nil {
		return err
	}
	if t < x.end {
		r.transitions = append(r.transitions, x)
		return nil
	}
	x.finish(r.sampler)
	r.remove(x.plannedEvent)
	for i, c := range x.after {
		r.add(c, &holder{nodes: c.nodes, label: r.labelID[c.label]})
		r.blocks[c.id] = x.results[i]
		r.alive = append(r.alive, c)
	}
	r.finish(x.plannedEvent, t)
	return nil
}

// updateBetween redraws the external edges, and fits them to the holders if those have changed.
func (r *sampledSimulation) updateBetween(ctx context.Context) error {
	s, old := r.sampler, r.between
	if len(r.touched) == 0 {
		return s.redraw(ctx, old, len(old.edges))
	}
	present, freePairs := r.census()
	pairs := r.model.externalEdges(len(present), freePairs)
	if r.model.External == ExternalTnetwork && freePairs > 0 {
		// That rule draws among all pairs, and only the share that is free become edges.
		all := pairsOf(len(present))
		pairs = min(ceil(r.model.externalEdges(len(present), all)*freePairs/all), freePairs)
	}
	count := s.count(pairs)
	if err := work.Edges.Check(ctx, float64(count)); err != nil {
		return err
	}
	// Every free pair has an end outside the largest holder. Drawing that end first
	// keeps free pairs easy to find when one community has nearly all the nodes.
	from, to := s.newPool(r.outsideLargest(present)), s.newPool(present)
	trial, next := newBlock(from, to), newBlock(from, to)
	trial.free, next.free = r.isFree, r.isFree
	r.between = next
	if err := s.sample(ctx, trial, count); err != nil {
		return err
	}

	// Pairs that have just become free take their edges from a trial draw. The others
	// keep the edges that they have, as many as the trial gave them.
	var fresh []uint64
	for _, key := range trial.edges {
		if !apart(r.was, key) {
			fresh = append(fresh, key)
		}
	}
	for _, key := range old.edges {
		if apart(r.is, key) {
			next.add(key)
		} else {
			s.release(key)
		}
	}
	if err := s.redraw(ctx, next, min(len(next.edges), count-len(fresh))); err != nil {
		return err
	}
	for _, key := range fresh {
		if !next.has[key] {
			next.add(key)
			s.hold(key, false)
		}
	}
	return s.resize(ctx, next, count)
}
