package scenario

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/work"
)

// The random streams that a Model's seed gives.
const (
	affinityStream = iota
	orderStream
	noiseStream
	blockStream
	propensityStream
)

// Run returns the scenario's graph and its true communities, with a record of
// the planted events. Step 0 is the initial state. A running event makes its
// edge changes in random order; its nodes are unknown until the step of its last
// change. A step costs what changes in it.
func (s *Scenario) Run(ctx context.Context, model Model) (*graph.Graph, *community.Communities, error) {
	return s.RunWith(ctx, model, Options{})
}

// RunWith is Run with extensions of the paper's model. They leave the timing of
// events as it is.
func (s *Scenario) RunWith(ctx context.Context, model Model, o Options) (*graph.Graph, *community.Communities, error) {
	if err := errors.Join(model.check(), o.check()); err != nil {
		return nil, nil, err
	}
	model.EdgesPerStep = max(model.EdgesPerStep, 1)
	if err := s.checkSizes(ctx, model); err != nil {
		return nil, nil, err
	}
	a := newAffinity(int(s.nodes), work.Seed(model.Seed, affinityStream))
	plan, steps, err := s.plan(ctx, model, a)
	if err != nil {
		return nil, nil, err
	}
	run := s.newSimulation(model, o, a)
	step := run.step
	if o.sampled() || s.overlap {
		step = s.newSampledSimulation(run, model, o, steps).step
	}
	for t := range steps {
		starting := 0
		for starting < len(plan) && plan[starting].start == t {
			starting++
		}
		if err := step(ctx, t, plan[:starting]); err != nil {
			return nil, nil, err
		}
		plan = plan[starting:]
		if err := work.Progress(ctx, "generate", t+1, steps); err != nil {
			return nil, nil, err
		}
	}
	truth, err := run.truth.Communities(run.labels)
	if err != nil {
		return nil, nil, err
	}
	g, err := run.graph.Graph().WithNoise(model.Noise, work.Seed(model.Seed, noiseStream))
	return g, truth.WithPlanted(run.planted), err
}

// A simulation plays planned events step by step, and builds the graph and its truth.
type simulation struct {
	perStep    int  // the edge changes that an event makes at each step
	onlyMovers bool // are unknown during an event
	scenario   *Scenario
	names      *graph.Names
	numbers    []int32 // by node: its number in names; nil if that is its own
	graph      *graph.Builder
	truth      *community.Builder
	external   *externalEdges
	labels     *graph.Names
	labelID    map[string]int32
	live       []int // by label: how many live communities bear it
	running    []*plannedEvent
	planted    []community.Event

	// What the current step has done so far.
	changes      []graph.Change
	joined, left []community.Membership
	finished     []*plannedEvent
}

func (s *Scenario) newSimulation(model Model, o Options, a *affinity) *simulation {
	names, numbers := s.nameTable()
	run := &simulation{
		perStep: model.EdgesPerStep, onlyMovers: o.UnknownMovers, scenario: s, names: names, numbers: numbers,
		graph: graph.NewBuilder(names), truth: community.NewBuilder(names),
		external: newExternalEdges(a, model, int(s.nodes)), labelID: map[string]int32{},
	}
	texts := slices.DeleteFunc(slices.Collect(maps.Keys(s.labels)), func(label string) bool { return label == "" })
	labels, ids := graph.NewNames(texts)
	for i, text := range texts {
		run.labelID[text] = ids[i]
	}
	run.labels, run.live = labels, make([]int, labels.Len())
	return run
}

func (r *simulation) step(ctx context.Context, t int, starting []*plannedEvent) error {
	r.changes, r.joined, r.left, r.finished = r.changes[:0], r.joined[:0], r.left[:0], r.finished[:0]
	r.running = slices.DeleteFunc(r.running, func(e *plannedEvent) bool { return r.advance(e, t) })
	for _, e := range starting {
		if err := r.begin(e, t); err != nil {
			return e.fail(err)
		}
		if !r.advance(e, t) {
			r.running = append(r.running, e)
		}
	}
	if err := r.checkLabels(t); err != nil {
		return err
	}
	arrived, departed, err := r.external.settle(ctx)
	if err != nil {
		return err
	}
	return r.store(slices.Concat(r.external.removed, r.changes, r.external.added), r.joined, r.left, arrived, departed)
}

// store appends a step to the graph and the truth. It renumbers its arguments in place.
func (r *simulation) store(changes []graph.Change, joined, left []community.Membership, arrived, departed []int32) error {
	if r.numbers != nil {
		for i, c := range changes {
			changes[i].U, changes[i].V = r.numbers[c.U], r.numbers[c.V]
		}
		for _, members := range [][]community.Membership{joined, left} {
			for i, m := range members {
				members[i].Node = r.numbers[m.Node]
			}
		}
		for _, nodes := range [][]int32{arrived, departed} {
			for i, node := range nodes {
				nodes[i] = r.numbers[node]
			}
		}
	}
	r.truth.Update(joined, left)
	return r.graph.Update(changes, arrived, departed)
}

// checkLabels refuses an event that ended at step t with a label that another community bears.
func (r *simulation) checkLabels(t int) error {
	for _, e := range slices.Backward(r.finished) {
		for _, c := range e.after {
			if r.live[r.labelID[c.label]] > 1 {
				return e.fail(fmt.Errorf("label %q would be on two live communities at step %d", c.label, t))
			}
		}
	}
	return nil
}

func (r *simulation) errTwoCommunities(node int32, t int) error {
	return fmt.Errorf("node %s would be in two live communities at step %d; "+
		"list its community among the inputs, or wait for it with triggers=", quoted(r.scenario.NodeName(node)), t)
}

// keepStayers finds the nodes that remain known during an event: those with the same labels
// before and after. Their labels stay live until it ends.
func (r *simulation) keepStayers(e *plannedEvent) {
	if !r.onlyMovers || e.start == e.end {
		return
	}
	labelsOf := func(communities []*Community) map[int32][]int32 {
		labels := map[int32][]int32{}
		for _, c := range communities {
			for _, node := range c.nodes {
				labels[node] = append(labels[node], r.labelID[c.label])
				slices.Sort(labels[node])
			}
		}
		return labels
	}
	after := labelsOf(e.after)
	e.stayers = labelsOf(e.before)
	maps.DeleteFunc(e.stayers, func(node int32, before []int32) bool { return !slices.Equal(before, after[node]) })
	e.kept = slices.Concat(slices.Collect(maps.Values(e.stayers))...)
	slices.Sort(e.kept)
	e.kept = slices.Compact(e.kept)
	for _, label := range e.kept {
		r.live[label]++
	}
}

// finish makes an event's results live at step t, and records it.
func (r *simulation) finish(e *plannedEvent, t int) {
	for _, label := range e.kept {
		r.live[label]--
	}
	for _, c := range e.after {
		r.live[r.labelID[c.label]]++
	}
	e.changes, e.stayers, r.finished = nil, nil, append(r.finished, e)
	if t > 0 && !e.hasSequel {
		r.record(e)
	}
}

// begin ends the event's inputs. If it takes more than this step, its nodes are unknown meanwhile.
func (r *simulation) begin(e *plannedEvent, t int) error {
	for _, c := range e.before {
		label := r.labelID[c.label]
		r.live[label]--
		r.external.release(c.nodes)
		r.left = appendMembers(r.left, c.nodes, label)
	}
	for _, node := range e.nodes {
		if r.external.is[node] != 0 {
			return r.errTwoCommunities(node, t)
		}
	}
	if e.end > t {
		r.external.hold(e.nodes)
		r.keepStayers(e)
		r.joined = e.appendMeanwhile(r.joined)
	}
	return nil
}

// advance makes the event's changes of step t, and reports whether it has ended.
func (r *simulation) advance(e *plannedEvent, t int) bool {
	if r.changes = append(r.changes, e.changesAt(t, r.perStep)...); t < e.end {
		return false
	}
	if e.start < t {
		r.external.release(e.nodes)
		r.left = e.appendMeanwhile(r.left)
	}
	for _, c := range e.after {
		r.external.hold(c.nodes)
		r.joined = appendMembers(r.joined, c.nodes, r.labelID[c.label])
	}
	r.finish(e, t)
	return true
}

func (r *simulation) record(e *plannedEvent) {
	event := community.Event{Start: e.began, Step: e.end, Kind: e.kind}
	for _, c := range e.before {
		event.Before = append(event.Before, r.labelID[c.label])
	}
	for _, c := range e.after {
		event.After = append(event.After, r.labelID[c.label])
	}
	r.planted = append(r.planted, event)
}

// appendMeanwhile adds the memberships that the event's nodes have while it runs.
func (e *plannedEvent) appendMeanwhile(to []community.Membership) []community.Membership {
	for _, node := range e.nodes {
		label := community.Unknown
		if labels := e.stayers[node]; labels != nil {
			label = labels[0] // the only one, without overlap
		}
		to = append(to, community.Membership{Node: node, Label: label})
	}
	return to
}

func appendMembers(to []community.Membership, nodes []int32, label int32) []community.Membership {
	for _, node := range nodes {
		to = append(to, community.Membership{Node: node, Label: label})
	}
	return to
}
