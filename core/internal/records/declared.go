package records

import (
	"errors"
	"math"
	"strconv"

	"github.com/theseus-bench/theseus/core/graph"
)

// A Declaration is what a file that Theseus wrote says about itself, beyond its rows.
type Declaration struct {
	// Kind holds unless the options say otherwise.
	Kind graph.Kind
	// Targets are nodes known to be on the target side, with or without an edge.
	Targets []string
	// Steps gives the real time of each step number in the rows, by Clock.
	Steps map[int]DeclaredStep
	Clock graph.Clock
}

// A DeclaredStep is the time of one step.
type DeclaredStep struct {
	graph.Span
	Label string
}

// withKind fills in what the options leave to the declared kind.
func (d *Declaration) withKind(o Options) Options {
	if o.Negative == "" && d.Kind.Has(graph.Signed) {
		o.Negative = KeepNegative
	}
	if o.Directed == nil && d.Kind.Has(graph.Directed) && !isTrue(o.TwoMode) {
		o.Directed = new(true)
	}
	if o.TwoMode == nil && d.Kind.Has(graph.TwoMode) && !isTrue(o.Directed) {
		o.TwoMode = new(true)
	}
	return o
}

// markTargets tells a builder the side of the targets that have no edge to show it.
func (d *Declaration) markTargets(builder *graph.Builder, names *graph.Names) error {
	for _, name := range d.Targets {
		if node, found := names.Find(name); found {
			if err := builder.MarkTargets(node); err != nil {
				return err
			}
		}
	}
	return nil
}

// CheckWindow refuses a window in units of time where the rows are in whole steps.
func (d *Declaration) CheckWindow(o Options) error {
	for _, length := range []string{o.Window, o.Step} {
		if _, err := strconv.Atoi(length); err != nil && length != "" && d.Steps != nil {
			return errors.New("the file is already cut into steps, so a window is a number of those steps, " +
				"as in window=2")
		}
	}
	return nil
}

// RealTimes replaces times that count the file's steps with the declared ones.
func (d *Declaration) RealTimes(numbers graph.Times, notes *Notes) (graph.Times, error) {
	if d.Steps == nil {
		return numbers, nil
	}
	spans, labels := make([]graph.Span, numbers.Len()), make([]string, numbers.Len())
	for t := range spans {
		covered := numbers.Span(t)
		first, found := d.Steps[int(covered.Start)]
		if !found {
			notes.Remark("no row gives the time of step %s, so the steps keep their numbers", FormatNumber(covered.Start))
			return numbers, nil
		}
		spans[t], labels[t] = first.Span, first.Label
		// The last window may reach beyond the last step.
		for step := int(covered.Start) + 1; step < int(math.Ceil(covered.End)); step++ {
			later, found := d.Steps[step]
			if !found {
				break
			}
			spans[t].End = later.End
		}
	}
	notes.Remark("the steps have the real times that the file gives")
	return graph.NewTimes(spans, d.Clock, labels)
}
