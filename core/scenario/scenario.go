// Package scenario plants evolving communities, after Cazabet, Boudebza and
// Rossetti (2020), section 3. A Scenario is a list of events, all built on
// Assign; Run turns it into a graph of the Deterministic Strongly Assortative
// Block Model and its true communities.
package scenario

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"slices"
	"strconv"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/work"
)

// A Scenario collects events. It is not safe for concurrent change, but Run
// only reads it.
type Scenario struct {
	*story
	next EventOptions
}

// A story is what all the views of a Scenario share.
type story struct {
	random      *rand.Rand
	nodes       int32
	names       map[int32]string // of the nodes that are not called by their number
	byName      map[string]int32 // the same nodes
	number      int              // the last that became the name of an unnamed node
	events      []*event
	communities int
	labels      map[string]bool
	autoLabels  int
	overlap     bool
}

// New returns an empty scenario. The seed decides which nodes events pick.
func New(seed uint64) *Scenario {
	return &Scenario{story: &story{
		random: work.Rand(seed), labels: map[string]bool{}, names: map[int32]string{}, byName: map[string]int32{},
	}}
}

// A Community is the result of one event, and the input of at most one other.
type Community struct {
	story  *story
	id     int
	label  string
	nodes  []int32 // ascending; empty for the handle of a death
	usedBy *event
}

// Label returns the community's identity over time.
func (c *Community) Label() string { return c.label }

// Nodes returns the community's nodes, ascending.
func (c *Community) Nodes() []int32 { return slices.Clone(c.nodes) }

// Len returns the number of nodes.
func (c *Community) Len() int { return len(c.nodes) }

// When places an event in time. Once its inputs and Triggers are ready, Delay
// steps pass and it starts at the next, but not before step Earliest.
type When struct {
	Delay    int
	Earliest int
	Triggers []*Community
	// Origin tells the user where the event was declared, in errors.
	Origin fmt.Stringer
}

// An EventError is a mistake in an event that shows only when the scenario runs.
type EventError struct {
	Origin fmt.Stringer // from the event's When; may be nil
	Err    error
}

func (e *EventError) Error() string {
	if e.Origin == nil {
		return e.Err.Error()
	}
	return e.Origin.String() + ": " + e.Err.Error()
}

func (e *EventError) Unwrap() error { return e.Err }

type event struct {
	when          When
	before, after []*Community
	handle        *Community // stands for the end of a death
	duration      int        // in steps; 0 leaves it to the number of edge changes
	still         bool       // its duration is only time passing: the results are whole throughout
	initial       bool       // may start at step 0, and takes no time
	kind          community.EventKind
	follows       *event // the previous part of an iterative event
	hasSequel     bool   // another part of the same iterative event follows
}

// Assign replaces the communities in before by new ones with the given nodes and
// labels. An empty label, or nil labels, gets a new unique one. Nodes that are in
// no result leave the graph, and nodes that were in no input arrive.
func (s *Scenario) Assign(
	ctx context.Context, before []*Community, nodes [][]int32, labels []string, when When,
) ([]*Community, error) {
	if labels == nil {
		labels = make([]string, len(nodes))
	}
	if err := errors.Join(s.checkInputs(ctx, when, before...), s.checkResults(nodes, labels)); err != nil {
		return nil, err
	}
	if len(before)+len(nodes) == 0 {
		return nil, errors.New("no community before and none after")
	}
	return slices.Clone(s.add(before, nodes, labels, when).after), nil
}

// add declares an event that has been checked.
func (s *Scenario) add(before []*Community, nodes [][]int32, labels []string, when When) *event {
	when.Triggers = slices.Clone(when.Triggers)
	e := &event{when: when, before: slices.Clone(before), duration: s.next.Duration}
	for _, c := range before {
		c.usedBy = e
	}
	for _, label := range labels {
		s.labels[label] = true
	}
	for i, label := range labels {
		for label == "" {
			s.autoLabels++
			fresh := "auto" + strconv.Itoa(s.autoLabels)
			if !s.labels[fresh] {
				label = fresh
				s.labels[fresh] = true
			}
		}
		e.after = append(e.after, s.newCommunity(label, slices.Compact(slices.Sorted(slices.Values(nodes[i])))))
	}
	e.kind = kindOf(e.before, e.after)
	s.events = append(s.events, e)
	return e
}

func (s *Scenario) newCommunity(label string, nodes []int32) *Community {
	s.communities++
	return &Community{story: s.story, id: s.communities - 1, label: label, nodes: nodes}
}

// kindOf names an event by how it changes the number of communities or, failing that, their size.
func kindOf(before, after []*Community) community.EventKind {
	switch {
	case len(before) == 0:
		return community.Birth
	case len(after) == 0:
		return community.Death
	case len(after) < len(before):
		return community.Merge
	case len(after) > len(before):
		return community.Split
	case len(after) > 1:
		return community.Migration
	case after[0].Len() > before[0].Len():
		return community.Expansion
	case after[0].Len() < before[0].Len():
		return community.Contraction
	}
	return community.Continuation
}

func (s *Scenario) checkInputs(ctx context.Context, when When, inputs ...*Community) error {
	if err := errors.Join(checkWait(ctx, "delay", when.Delay), checkWait(ctx, "t", when.Earliest)); err != nil {
		return err
	}
	if err := checkWait(ctx, "duration", s.next.Duration); err != nil {
		return err
	}
	for _, c := range slices.Concat(inputs, when.Triggers) {
		if c == nil {
			return errors.New("got no community")
		}
		if c.story != s.story {
			return fmt.Errorf("community %q belongs to another scenario", c.label)
		}
	}
	seen := make(map[*Community]bool, len(inputs))
	for _, c := range inputs {
		switch {
		case c.Len() == 0:
			return fmt.Errorf("community %q is dead; the result of its death can only be a trigger", c.label)
		case c.usedBy != nil && c.usedBy.when.Origin != nil:
			return fmt.Errorf("community %q is already used by the event at %v; use that event's result",
				c.label, c.usedBy.when.Origin)
		case c.usedBy != nil:
			return fmt.Errorf("community %q is already used by another event; use that event's result", c.label)
		case seen[c]:
			return fmt.Errorf("community %q is given twice", c.label)
		}
		seen[c] = true
	}
	return nil
}

func checkWait(ctx context.Context, name string, steps int) error {
	if steps < 0 {
		return fmt.Errorf("%s is %d, want 0 or more", name, steps)
	}
	if err := work.Steps.Check(ctx, float64(steps)); err != nil {
		return fmt.Errorf("%s: %w", name, err)
	}
	return nil
}

func (s *Scenario) checkResults(nodes [][]int32, labels []string) error {
	if err := checkLabels(labels, len(nodes)); err != nil {
		return err
	}
	seen := map[int32]bool{}
	for i, members := range nodes {
		if len(members) == 0 {
			return fmt.Errorf("community %d of the result has no nodes", i+1)
		}
		if s.overlap {
			seen = map[int32]bool{}
		}
		for _, node := range members {
			if node < 0 || node >= s.nodes {
				return fmt.Errorf("node %d does not exist in this scenario; create_node() makes one", node)
			}
			if seen[node] && s.overlap {
				return fmt.Errorf("node %s is given twice in community %d of the result", quoted(s.NodeName(node)), i+1)
			}
			if seen[node] {
				return fmt.Errorf("node %s is given twice; a node cannot be in two live communities", quoted(s.NodeName(node)))
			}
			seen[node] = true
		}
	}
	return nil
}

func checkLabels(labels []string, communities int) error {
	if len(labels) != communities {
		return fmt.Errorf("want one label for each community, %d in all, but got %d", communities, len(labels))
	}
	seen := map[string]bool{}
	for _, label := range labels {
		if label != "" && seen[label] {
			return fmt.Errorf("label %q is given twice; two live communities cannot share a label", label)
		}
		seen[label] = true
	}
	return nil
}

// Describe writes all that the events declare: scenarios with the same
// description give the same result for the same Model.
func (s *Scenario) Describe(w io.Writer) {
	_, _ = fmt.Fprintln(w, s.nodes, "nodes")
	if len(s.names) > 0 {
		_, _ = fmt.Fprintf(w, "%#v\n", s.names) // in order of node
	}
	for _, e := range s.events {
		if e.duration > 0 {
			_, _ = fmt.Fprintln(w, "lasts", e.duration, e.still)
		}
		_, _ = fmt.Fprintln(w, e.kind, e.initial, e.hasSequel, e.when.Delay, e.when.Earliest)
		for _, c := range e.after {
			_, _ = fmt.Fprintf(w, "gives %d %q %v\n", c.id, c.label, c.nodes)
		}
		for role, communities := range [][]*Community{e.before, e.when.Triggers} {
			for _, c := range communities {
				_, _ = fmt.Fprintln(w, [...]string{"takes", "awaits"}[role], c.id)
			}
		}
	}
}
