package scenario

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/theseus-bench/theseus/core/community"
)

// Initialize creates communities of new nodes that are whole at step 0 or, if
// when asks for a later step, appear whole at that one.
func (s *Scenario) Initialize(ctx context.Context, sizes []int, labels []string, when When) ([]*Community, error) {
	if labels == nil {
		labels = make([]string, len(sizes))
	}
	err := errors.Join(s.checkInputs(ctx, when), s.checkNewNodes(ctx, nil, sizes...), checkLabels(labels, len(sizes)))
	if err != nil {
		return nil, err
	}
	total := 0
	for _, size := range sizes {
		total += size
	}
	e := s.add(nil, divide(s.createNodes(total), sizes), labels, when)
	e.initial, e.still = true, true
	return slices.Clone(e.after), nil
}

// Birth creates a community of new nodes.
func (s *Scenario) Birth(ctx context.Context, size int, label string, when When) (*Community, error) {
	if err := errors.Join(s.checkInputs(ctx, when), s.checkNewNodes(ctx, nil, size)); err != nil {
		return nil, err
	}
	return s.add(nil, [][]int32{s.createNodes(size)}, []string{label}, when).after[0], nil
}

// Death removes a community and its nodes. The result has no nodes, and serves
// only as a trigger.
func (s *Scenario) Death(ctx context.Context, c *Community, when When) (*Community, error) {
	if err := s.checkInputs(ctx, when, c); err != nil {
		return nil, err
	}
	e := s.add([]*Community{c}, nil, nil, when)
	e.handle = s.newCommunity(c.label, nil)
	return e.handle, nil
}

// Merge unites communities.
func (s *Scenario) Merge(ctx context.Context, communities []*Community, label string, when When) (*Community, error) {
	if err := s.checkInputs(ctx, when, communities...); err != nil {
		return nil, err
	}
	if len(communities) == 0 {
		return nil, errors.New("got no communities to merge")
	}
	var nodes []int32
	for _, c := range communities {
		nodes = append(nodes, c.nodes...)
	}
	if s.overlap {
		slices.Sort(nodes)
		nodes = slices.Compact(nodes)
	}
	if err := s.checkResults([][]int32{nodes}, []string{label}); err != nil {
		return nil, err
	}
	return s.add(communities, [][]int32{nodes}, []string{label}, when).after[0], nil
}

// Split divides a community's nodes at random into communities of given sizes.
func (s *Scenario) Split(
	ctx context.Context, c *Community, labels []string, sizes []int, when When,
) ([]*Community, error) {
	if labels == nil {
		labels = make([]string, len(sizes))
	}
	if err := errors.Join(s.checkInputs(ctx, when, c), checkLabels(labels, len(sizes))); err != nil {
		return nil, err
	}
	total := 0.0
	for _, size := range sizes {
		if size < 1 {
			return nil, fmt.Errorf("got a size of %d, want 1 or more", size)
		}
		total += float64(size)
	}
	if total != float64(c.Len()) {
		return nil, fmt.Errorf("sizes add up to %.0f, want %d", total, c.Len())
	}
	if err := s.checkPicked(c, c.Len()); err != nil {
		return nil, err
	}
	return slices.Clone(s.add([]*Community{c}, divide(s.pick(c), sizes), labels, when).after), nil
}

func divide(nodes []int32, sizes []int) [][]int32 {
	parts := make([][]int32, len(sizes))
	for i, size := range sizes {
		parts[i], nodes = nodes[:size], nodes[size:]
	}
	return parts
}

// Continue leaves a community as it is, which makes time pass.
func (s *Scenario) Continue(ctx context.Context, c *Community, when When) (*Community, error) {
	if err := s.checkInputs(ctx, when, c); err != nil {
		return nil, err
	}
	e := s.add([]*Community{c}, [][]int32{c.nodes}, []string{c.label}, when)
	e.still = true
	return e.after[0], nil
}

// Resurgence makes a community die and, deathPeriod steps later, return with
// its nodes, label and edges. The death and the return share the rest of a Duration.
func (s *Scenario) Resurgence(ctx context.Context, c *Community, deathPeriod int, when When) (*Community, error) {
	if err := checkWait(ctx, "death_period", deathPeriod); err != nil {
		return nil, err
	}
	var dying, returning EventOptions
	if total := s.next.Duration; total != 0 {
		if total < deathPeriod+2 {
			return nil, fmt.Errorf("duration is %d, want %d or more: a step to die, a death_period of %d and a step to return",
				total, deathPeriod+2, deathPeriod)
		}
		dying.Duration = (total - deathPeriod) / 2
		returning.Duration = total - deathPeriod - dying.Duration
	}
	dead, err := s.With(dying).Death(ctx, c, when)
	if err != nil {
		return nil, err
	}
	afterDeath := When{Delay: deathPeriod, Triggers: []*Community{dead}, Origin: when.Origin}
	e := s.With(returning).add(nil, [][]int32{c.nodes}, []string{c.label}, afterDeath)
	e.kind = community.Resurgence
	return e.after[0], nil
}
