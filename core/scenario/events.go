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
	err := errors.Join(s.checkInputs(ctx, when), s.checkNewNodes(ctx, sizes...), checkLabels(labels, len(sizes)))
	if err != nil {
		return nil, err
	}
	nodes := make([][]int32, len(sizes))
	for i, size := range sizes {
		nodes[i] = s.createNodes(size)
	}
	e := s.add(nil, nodes, labels, when)
	e.initial = true
	return slices.Clone(e.after), nil
}

// Birth creates a community of new nodes.
func (s *Scenario) Birth(ctx context.Context, size int, label string, when When) (*Community, error) {
	if err := errors.Join(s.checkInputs(ctx, when), s.checkNewNodes(ctx, size)); err != nil {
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
	rest, nodes := s.shuffled(c), make([][]int32, len(sizes))
	for i, size := range sizes {
		nodes[i], rest = rest[:size], rest[size:]
	}
	return slices.Clone(s.add([]*Community{c}, nodes, labels, when).after), nil
}

// Continue leaves a community as it is, which makes time pass.
func (s *Scenario) Continue(ctx context.Context, c *Community, when When) (*Community, error) {
	if err := s.checkInputs(ctx, when, c); err != nil {
		return nil, err
	}
	return s.add([]*Community{c}, [][]int32{c.nodes}, []string{c.label}, when).after[0], nil
}

// Resurgence makes a community die and, deathPeriod steps later, return with
// its nodes, label and edges.
func (s *Scenario) Resurgence(ctx context.Context, c *Community, deathPeriod int, when When) (*Community, error) {
	if err := checkWait(ctx, "death_period", deathPeriod); err != nil {
		return nil, err
	}
	dead, err := s.Death(ctx, c, when)
	if err != nil {
		return nil, err
	}
	afterDeath := When{Delay: deathPeriod, Triggers: []*Community{dead}, Origin: when.Origin}
	e := s.add(nil, [][]int32{c.nodes}, []string{c.label}, afterDeath)
	e.kind = community.Resurgence
	return e.after[0], nil
}

func (s *Scenario) shuffled(c *Community) []int32 {
	nodes := slices.Clone(c.nodes)
	s.random.Shuffle(len(nodes), func(i, j int) { nodes[i], nodes[j] = nodes[j], nodes[i] })
	return nodes
}
