// Package words puts into English what the other parts of describe find. It decides nothing.
package words

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/events"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/eval/describe/internal/changes"
)

// A Teller knows what to call communities and steps.
type Teller struct {
	Names []string // by label
	Times graph.Times
}

// Tell says what happens, in a clause that can follow "At step 5,".
func (t Teller) Tell(c changes.Change) string {
	switch c.Kind {
	case changes.Leave:
		return fmt.Sprintf("%d of the %d nodes leave", c.Count, c.Among)
	case changes.Arrive:
		return fmt.Sprintf("%d nodes arrive, making %d", c.Count, c.Among)
	case changes.Silence:
		return fmt.Sprintf("activity stops for %s, until %s", length(c.Length, t.Times), t.Times.Label(c.Until))
	case changes.Recurring:
		return t.recurring(c)
	}
	text := t.event(c.Events[0], c.Count)
	if c.Start < c.Step {
		text += fmt.Sprintf(" (gradually, since %s)", t.Times.Label(c.Start))
	}
	return text
}

func (t Teller) event(e events.Event, nodes int) string {
	before, after := t.list(e.Before), t.list(e.After)
	again := ""
	if e.Returns {
		again = " again"
	}
	switch e.Kind {
	case community.Merge:
		return before + " merge into one group" + again
	case community.Split:
		return before + " splits" + again + " into " + after
	case community.Migration:
		return t.migration(e, nodes)
	case community.Birth:
		if sources := others(e, false); sources != nil {
			if slices.Contains(sources, e.After[0]) {
				after = "a new " + after
			}
			return fmt.Sprintf("%s forms, with %d nodes, mostly from %s", after, nodes, t.list(sources))
		}
		return fmt.Sprintf("%s appears, with its %d nodes", after, nodes)
	case community.Resurgence:
		return fmt.Sprintf("%s returns, with %d nodes", after, nodes)
	case community.Death:
		if destinations := others(e, true); destinations != nil {
			return fmt.Sprintf("%s breaks up, and its %d nodes mostly go to %s", before, nodes, t.list(destinations))
		}
		return fmt.Sprintf("%s disappears, with its %d nodes", before, nodes)
	case community.Expansion:
		return fmt.Sprintf("%s grows, as %d nodes join it", before, nodes)
	case community.Contraction:
		return fmt.Sprintf("%s shrinks, as %d nodes leave it", before, nodes)
	}
	newcomers := 0
	for _, flow := range e.Flows {
		if flow.To == e.After[0] {
			newcomers += len(flow.Nodes)
		}
	}
	return fmt.Sprintf("%s goes on, with %d new members in place of old ones", before, newcomers)
}

// others returns the communities that the nodes of an event go to, or come from. It is nil if most
// of them leave or arrive.
func others(e events.Event, destinations bool) (labels []int32) {
	balance := 0
	for _, flow := range e.Flows {
		label := flow.From
		if destinations {
			label = flow.To
		}
		if label == events.None {
			balance -= len(flow.Nodes)
		} else {
			balance += len(flow.Nodes)
		}
		if label != events.None && !slices.Contains(labels, label) {
			labels = append(labels, label)
		}
	}
	if balance <= 0 {
		return nil
	}
	return labels
}

func (t Teller) migration(e events.Event, nodes int) string {
	const mostClauses = 2
	switch {
	case len(e.Flows) > mostClauses && e.Returns:
		return fmt.Sprintf("%s form again, as %d nodes regroup", t.list(e.After), nodes)
	case len(e.Flows) > mostClauses && slices.Equal(e.Before, e.After):
		return fmt.Sprintf("%d nodes regroup among %s", nodes, t.list(e.Before))
	case len(e.Flows) > mostClauses:
		return fmt.Sprintf("%d nodes regroup, from %s into %s", nodes, t.list(e.Before), t.list(e.After))
	}
	var clauses []string
	for _, flow := range e.Flows {
		if flow.From == events.None || flow.To == events.None {
			continue
		}
		verb, destination := "move", t.Names[flow.To]
		if e.Returns {
			verb = "move back"
		}
		// A detector may hand a label on, and nobody moves "from 5B to 5B".
		if flow.From == flow.To {
			destination = "the new " + destination
		}
		clauses = append(clauses, fmt.Sprintf("%d nodes %s from %s to %s", len(flow.Nodes), verb, t.Names[flow.From], destination))
	}
	return strings.Join(clauses, "; ")
}

func (t Teller) recurring(c changes.Change) string {
	first, _ := changes.LabelsOf(c.Events, true)
	subject := fmt.Sprintf("%d nodes", c.Count)
	// The first moment stands for all only if it has a good part of their nodes.
	atFirst := slices.DeleteFunc(slices.Clone(c.Events), func(e events.Event) bool { return e.Step != c.Events[0].Step })
	if len(first) > 0 && 3*len(changes.NodesOf(atFirst)) >= c.Count {
		subject += " of " + t.list(first)
	}
	last := t.Times.Label(c.Moments[len(c.Moments)-1])
	return fmt.Sprintf("%s regroup and come back by turns, at %d moments up to %s", subject, len(c.Moments), last)
}

// list names communities, and counts those beyond the first few.
func (t Teller) list(labels []int32) string {
	const mostNames = 6
	var names []string
	for _, label := range labels {
		names = append(names, t.Names[label])
	}
	if len(names) > mostNames {
		names = append(names[:mostNames-1], fmt.Sprintf("%d others", len(names)-mostNames+1))
	}
	return joined(names)
}

func joined(items []string) string {
	last := len(items) - 1
	if last < 1 {
		return strings.Join(items, "")
	}
	return strings.Join(items[:last], ", ") + " and " + items[last]
}

// length rounds a length of time to the largest unit of which it has two.
func length(length float64, times graph.Times) string {
	const minute, hour, day, year = 60, 3600, 86400, 365.25 * 86400
	if times.Numbered() {
		return fmt.Sprintf("%.0f steps", length)
	}
	seconds := length * times.Clock().Unit
	if seconds == 0 && length >= 100 {
		return fmt.Sprintf("%.0f units of time", length)
	}
	if seconds == 0 {
		return fmt.Sprintf("%.3g units of time", length)
	}
	for _, unit := range []struct {
		seconds float64
		name    string
	}{{year, "years"}, {year / 12, "months"}, {day, "days"}, {hour, "hours"}, {minute, "minutes"}} {
		if seconds >= 2*unit.seconds {
			return fmt.Sprintf("%.0f %s", math.Round(seconds/unit.seconds), unit.name)
		}
	}
	return fmt.Sprintf("%.3g seconds", seconds)
}
