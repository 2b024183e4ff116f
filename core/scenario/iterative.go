package scenario

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/theseus-bench/theseus/core/work"
)

// Theseus replaces count of a community's nodes by new ones, one at a time with
// wait steps between, and then builds a second community of the old nodes.
func (s *Scenario) Theseus(
	ctx context.Context, c *Community, count, wait int, when When,
) (ship, rebuilt *Community, err error) {
	if err := errors.Join(s.checkIterative(ctx, count, wait, when, c), s.checkNewNodes(ctx, c, max(count, 1))); err != nil {
		return nil, nil, err
	}
	if count > c.Len() {
		return nil, nil, fmt.Errorf("cannot replace %d nodes of community %q, which has %d", count, c.label, c.Len())
	}
	total, label := s.next.Duration, s.next.RebuiltLabel
	if steps := s.next.RebuildSteps; steps < 0 || total > 0 && steps >= total {
		return nil, nil, fmt.Errorf("rebuild is %d, want a part of the duration of %d", steps, total)
	}
	err = cmp.Or(s.checkPicked(c, count), checkWait(ctx, "rebuild", s.next.RebuildSteps), checkLabels([]string{c.label, label}, 2))
	if err != nil {
		return nil, nil, err
	}
	if label == "" {
		label = c.label + "_rebuilt"
		for n := 2; s.labels[label]; n++ {
			label = fmt.Sprintf("%s_rebuilt%d", c.label, n)
		}
	}
	oldNodes, newNodes := s.pick(c)[:count], s.createNodes(count)
	replace := func(from, to int, now []*Community) [][]int32 {
		return [][]int32{append(without(now[0], oldNodes[from:to]), newNodes[from:to]...)}
	}
	if total == 1 {
		inputs := []*Community{c}
		both := s.add(inputs, append(replace(0, count, inputs), oldNodes), []string{c.label, label}, when).after
		return both[0], both[1], nil
	}
	rebuilding := EventOptions{Duration: cmp.Or(s.next.RebuildSteps, (total+4)/5)}
	replacing := EventOptions{Duration: max(total-rebuilding.Duration, 0)}
	ship = s.With(replacing).iterate([]*Community{c}, count, wait, when, replace)[0]
	afterShip := When{Triggers: []*Community{ship}, Origin: when.Origin}
	return ship, s.With(rebuilding).add(nil, [][]int32{oldNodes}, []string{label}, afterShip).after[0], nil
}

// Grow adds count new nodes to a community, one at a time with wait steps between.
func (s *Scenario) Grow(ctx context.Context, c *Community, count, wait int, when When) (*Community, error) {
	if err := s.checkNewNodes(ctx, c, count); err != nil {
		return nil, err
	}
	if err := s.checkIterative(ctx, count, wait, when, c); err != nil {
		return nil, err
	}
	arriving := s.createNodes(count)
	return s.iterate([]*Community{c}, count, wait, when, func(from, to int, now []*Community) [][]int32 {
		return [][]int32{slices.Concat(now[0].nodes, arriving[from:to])}
	})[0], nil
}

// Shrink removes count random nodes of a community from the graph, one at a
// time with wait steps between.
func (s *Scenario) Shrink(ctx context.Context, c *Community, count, wait int, when When) (*Community, error) {
	if err := s.checkLeaving(ctx, count, wait, when, c); err != nil {
		return nil, err
	}
	leaving := s.pick(c)
	return s.iterate([]*Community{c}, count, wait, when, func(from, to int, now []*Community) [][]int32 {
		return [][]int32{without(now[0], leaving[from:to])}
	})[0], nil
}

// Migrate moves count random nodes from source to target, one at a time with
// wait steps between.
func (s *Scenario) Migrate(
	ctx context.Context, source, target *Community, count, wait int, when When,
) (newSource, newTarget *Community, err error) {
	if err := s.checkLeaving(ctx, count, wait, when, source, target); err != nil {
		return nil, nil, err
	}
	if err := errors.Join(checkLabels([]string{source.label, target.label}, 2),
		s.checkResults([][]int32{source.nodes, target.nodes}, []string{"", ""})); err != nil {
		return nil, nil, err
	}
	leaving := s.pick(source)
	after := s.iterate([]*Community{source, target}, count, wait, when, func(from, to int, now []*Community) [][]int32 {
		return [][]int32{without(now[0], leaving[from:to]), slices.Concat(now[1].nodes, leaving[from:to])}
	})
	return after[0], after[1], nil
}

// iterate chains assignments that keep their labels, and returns the last one's results. There is
// one for each of count nodes, or as many as fit in the Duration. The function nodes gives the
// members after the assignment of a range of those nodes, from the communities before it.
func (s *Scenario) iterate(
	now []*Community, count, wait int, when When, nodes func(from, to int, now []*Community) [][]int32,
) []*Community {
	labels := make([]string, len(now))
	for i, c := range now {
		labels[i] = c.label
	}
	// Each part has a slot for its own steps and a wait. The last one's wait lies beyond the end.
	parts, slots := count, s.next.Duration+wait
	if s.next.Duration > 0 {
		parts = min(count, slots/(1+wait))
	}
	var previous *event
	for i := range parts {
		e := s.add(now, nodes(i*count/parts, (i+1)*count/parts, now), labels, when)
		if s.next.Duration > 0 {
			e.duration = (i+1)*slots/parts - i*slots/parts - wait
		}
		e.follows = previous
		e.hasSequel = i < parts-1
		previous, now = e, e.after
		when = When{Delay: wait, Origin: when.Origin}
	}
	return now
}

func (s *Scenario) checkIterative(ctx context.Context, count, wait int, when When, inputs ...*Community) error {
	if err := errors.Join(s.checkInputs(ctx, when, inputs...), checkWait(ctx, "wait_step", wait)); err != nil {
		return err
	}
	if count < 1 {
		return fmt.Errorf("got %d nodes, want 1 or more", count)
	}
	// Every stage is a community of its own, with at least an edge for two nodes.
	size := float64(count)
	for _, c := range inputs {
		size += float64(c.Len())
	}
	stages, steps := float64(count), float64(count)*float64(wait+1)
	if s.next.Duration > 0 {
		steps = float64(s.next.Duration)
		stages = min(stages, steps)
	}
	return errors.Join(work.Steps.Check(ctx, steps), work.Edges.Check(ctx, stages*size/2))
}

func (s *Scenario) checkLeaving(ctx context.Context, count, wait int, when When, inputs ...*Community) error {
	c := inputs[0]
	if c != nil && c.Len() > 0 && count >= c.Len() {
		return fmt.Errorf("cannot take %d nodes from community %q, which has %d and must keep one",
			count, c.label, c.Len())
	}
	if err := s.checkIterative(ctx, count, wait, when, inputs...); err != nil {
		return err
	}
	return s.checkPicked(c, count)
}

func without(c *Community, nodes []int32) []int32 {
	nodes = slices.Sorted(slices.Values(nodes))
	return slices.DeleteFunc(c.Nodes(), func(node int32) bool { return has(nodes, node) })
}
