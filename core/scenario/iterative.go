package scenario

import (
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
	if err := errors.Join(s.checkIterative(ctx, count, wait, when, c), s.checkNewNodes(ctx, max(count, 1))); err != nil {
		return nil, nil, err
	}
	if count > c.Len() {
		return nil, nil, fmt.Errorf("cannot replace %d nodes of community %q, which has %d", count, c.label, c.Len())
	}
	oldNodes := s.shuffled(c)[:count]
	ship = s.iterate([]*Community{c}, count, wait, when, func(i int, now []*Community) [][]int32 {
		return [][]int32{append(without(now[0], oldNodes[i]), s.CreateNode())}
	})[0]
	label := c.label + "_rebuilt"
	for n := 2; s.labels[label]; n++ {
		label = fmt.Sprintf("%s_rebuilt%d", c.label, n)
	}
	afterShip := When{Triggers: []*Community{ship}, Origin: when.Origin}
	rebuilt = s.add(nil, [][]int32{oldNodes}, []string{label}, afterShip).after[0]
	return ship, rebuilt, nil
}

// Grow adds count new nodes to a community, one at a time with wait steps between.
func (s *Scenario) Grow(ctx context.Context, c *Community, count, wait int, when When) (*Community, error) {
	if err := s.checkNewNodes(ctx, count); err != nil {
		return nil, err
	}
	if err := s.checkIterative(ctx, count, wait, when, c); err != nil {
		return nil, err
	}
	return s.iterate([]*Community{c}, count, wait, when, func(_ int, now []*Community) [][]int32 {
		return [][]int32{append(now[0].Nodes(), s.CreateNode())}
	})[0], nil
}

// Shrink removes count random nodes of a community from the graph, one at a
// time with wait steps between.
func (s *Scenario) Shrink(ctx context.Context, c *Community, count, wait int, when When) (*Community, error) {
	if err := s.checkLeaving(ctx, count, wait, when, c); err != nil {
		return nil, err
	}
	leaving := s.shuffled(c)
	return s.iterate([]*Community{c}, count, wait, when, func(i int, now []*Community) [][]int32 {
		return [][]int32{without(now[0], leaving[i])}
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
	leaving := s.shuffled(source)
	after := s.iterate([]*Community{source, target}, count, wait, when, func(i int, now []*Community) [][]int32 {
		return [][]int32{without(now[0], leaving[i]), append(now[1].Nodes(), leaving[i])}
	})
	return after[0], after[1], nil
}

// iterate chains count assignments that keep their labels, and returns the last one's results.
// The function nodes gives the members after assignment i, from the communities before it.
func (s *Scenario) iterate(
	now []*Community, count, wait int, when When, nodes func(i int, now []*Community) [][]int32,
) []*Community {
	labels := make([]string, len(now))
	for i, c := range now {
		labels[i] = c.label
	}
	var previous *event
	for i := range count {
		e := s.add(now, nodes(i, now), labels, when)
		e.follows = previous
		e.hasSequel = i < count-1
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
	return errors.Join(
		work.Steps.Check(ctx, float64(count)*float64(wait+1)),
		work.Edges.Check(ctx, float64(count)*size/2),
	)
}

func (s *Scenario) checkLeaving(ctx context.Context, count, wait int, when When, inputs ...*Community) error {
	c := inputs[0]
	if c != nil && c.Len() > 0 && count >= c.Len() {
		return fmt.Errorf("cannot take %d nodes from community %q, which has %d and must keep one",
			count, c.label, c.Len())
	}
	return s.checkIterative(ctx, count, wait, when, inputs...)
}

func without(c *Community, node int32) []int32 {
	return slices.DeleteFunc(c.Nodes(), func(n int32) bool { return n == node })
}
