// Package community holds labelled node sets over time. A label names the same
// community at every step, and communities may overlap. At a step a node is a
// member, unknown (present but in no known community) or absent. Only what
// changes between steps is stored.
package community

import (
	"slices"

	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/internal/history"
)

// Unknown is the label, in a Membership, of a node whose community is not known.
const Unknown int32 = -1

// Communities is an immutable sequence of steps, safe for concurrent use.
type Communities struct {
	names, labels *graph.Names
	log           history.Log
	first, steps  int     // the steps of the log that this value shows
	renumber      []int32 // from the log's nodes to names, -1 if dropped; nil if the same
	planted       []Event
	hasPlanted    bool
	times         graph.Times
	attributes    *graph.Attributes
	confidence    [][]float32 // by step of this value, parallel to its Nodes; nil if there is none
	about         []Fact
}

// Len returns the number of steps.
func (c *Communities) Len() int { return c.steps }

// Names returns the table of node names.
func (c *Communities) Names() *graph.Names { return c.names }

// Labels returns the table of labels. It may hold labels that no step uses.
func (c *Communities) Labels() *graph.Names { return c.labels }

// Step returns step t in memory of its own. To visit many, use a Cursor.
func (c *Communities) Step(t int) *Step { return c.Cursor().Step(t) }

// Turnover estimates, from 0 to 1, what it costs to follow the Changes of all steps, as
// a share of reading each Step.
func (c *Communities) Turnover() float64 { return c.log.Turnover(c.first, c.steps) }

// Slice returns steps from to to-1, clamped to those of c, sharing its memory.
func (c *Communities) Slice(from, to int) *Communities {
	from = min(max(from, 0), c.steps)
	to = min(max(to, from), c.steps)
	part := *c
	part.first, part.steps, part.planted = c.first+from, to-from, nil
	part.times = c.times.Slice(from, to)
	if c.confidence != nil {
		part.confidence = c.confidence[from:to]
	}
	for _, event := range c.planted {
		if from <= event.Step && event.Step < to {
			event.Step -= from
			event.Start = max(event.Start-from, 0)
			part.planted = append(part.planted, event)
		}
	}
	return &part
}

// On returns the same communities with their nodes numbered as in another
// table, matched by name. Nodes that the table lacks are left out.
func (c *Communities) On(names *graph.Names) *Communities {
	if c.names.Equal(names) {
		return c
	}
	view := *c
	view.names, view.renumber = names, slices.Clone(c.renumber)
	if view.renumber == nil {
		view.renumber = make([]int32, c.names.Len())
		for node := range view.renumber {
			view.renumber[node] = int32(node)
		}
	}
	for stored, node := range view.renumber {
		if view.renumber[stored] = -1; node >= 0 {
			if id, found := names.Find(c.names.Name(node)); found {
				view.renumber[stored] = id
			}
		}
	}
	view.confidence = c.confidenceWithin(&view)
	return &view
}

// Equal reports whether the same named nodes have the same named labels, or are
// unknown, at every step.
func (c *Communities) Equal(other *Communities) bool {
	if c.steps != other.steps {
		return false
	}
	sameNode := func(u, v int32) bool { return c.names.Name(u) == other.names.Name(v) }
	sameLabel := func(a, b int32) bool { return c.labels.Name(a) == other.labels.Name(b) }
	mine, theirs := c.Cursor(), other.Cursor()
	for t := range c.steps {
		a, b := mine.Step(t), theirs.Step(t)
		if !slices.EqualFunc(a.Nodes, b.Nodes, sameNode) || !slices.EqualFunc(a.Labels, b.Labels, sameLabel) ||
			!slices.EqualFunc(a.Unknown, b.Unknown, sameNode) {
			return false
		}
	}
	return true
}

// WithTextLabels returns the same communities with labels that are not Numeric.
func (c *Communities) WithTextLabels() *Communities {
	view := *c
	view.labels = c.labels.AsText()
	return &view
}
