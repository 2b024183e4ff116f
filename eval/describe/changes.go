package describe

import (
	"context"
	"fmt"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/events"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/eval/describe/internal/changes"
	"github.com/theseus-bench/theseus/eval/describe/internal/words"
)

// A Change is a moment at which something lasting happens.
type Change struct {
	// Step is the first step that shows the result. For a recurring state it is the first of
	// its moments, and for a silence the last step before it.
	Step int
	// Kind is "merge", "split" or "move" if nodes regroup; "birth", "death" or "return" if a
	// community comes or goes; "grow", "shrink" or "replace" if it gains members, loses them or
	// both; "recurring" for a state that comes and goes; "leave" or "arrive" if those present
	// change; and "silence" if nothing happens for unusually long.
	Kind string
	// Strength is the share of the nodes that take part. For "leave" and "arrive" it is that
	// beyond the usual share, and for a silence the share of the whole period.
	Strength float64
	// What says in a sentence what happens.
	What string
}

// An Episode is a Change with all that its sentence says, as values.
type Episode struct {
	Change
	// Start is the first step of a gradual change, and otherwise equals Step.
	Start int
	// Moments are the steps of the events of a recurring state, and otherwise just Step.
	Moments []int
	// Events are those of events.Table that it tells: one, or all of a recurring state, or any
	// number that are part of a change of attendance.
	Events []events.Event
	// Count is the number of nodes that take part. For "leave" and "arrive", Among is the number
	// present before they leave or once they have arrived.
	Count, Among int
	// Length is that of a silence, in steps or the unit of the times. Until is the step that ends it.
	Length float64
	Until  int
	_      struct{}
}

// Attendance reports whether it is a change in who is there, and not in the communities.
func (e Episode) Attendance() bool {
	kind := changes.Kind(e.Kind)
	return kind == changes.Leave || kind == changes.Arrive || kind == changes.Silence
}

// Tell is What with other names for the communities, which are given by label.
func (e Episode) Tell(names []string, times graph.Times) string {
	return words.Teller{Names: names, Times: times}.Tell(changes.Change{
		Kind: changes.Kind(e.Kind), Start: e.Start, Step: e.Step, Events: e.Events, Moments: e.Moments,
		Count: e.Count, Among: e.Among, Length: e.Length, Until: e.Until,
	})
}

// Nodes returns the nodes of its events, ascending.
func (e Episode) Nodes() []int32 { return changes.NodesOf(e.Events) }

// Labels returns the communities that go into its events and those that come out, ascending. For a
// recurring state they are those of its first moment.
func (e Episode) Labels() (before, after []int32) {
	return changes.LabelsOf(e.Events, e.Kind == string(changes.Recurring))
}

// Changes returns the Change of each of the Episodes.
func Changes(ctx context.Context, found *community.Communities, g *graph.Graph) ([]Change, error) {
	episodes, err := Episodes(ctx, found, g)
	var all []Change
	for _, e := range episodes {
		all = append(all, e.Change)
	}
	return all, err
}

// Episodes returns what happens to communities beyond their usual churn, strongest first: the
// events of their events.Table that take three nodes or more and last, and the changes of
// attendance. The graph may be nil. It tells which steps have no edge, and its attributes name
// the communities.
func Episodes(ctx context.Context, found *community.Communities, g *graph.Graph) ([]Episode, error) {
	if g != nil && g.Len() != found.Len() {
		return nil, fmt.Errorf("the communities have %d steps, but the graph has %d", found.Len(), g.Len())
	}
	times := found.Times()
	if g != nil && times.Numbered() {
		times = g.Times()
	}
	all, err := changes.Find(ctx, found, g, times)
	if err != nil || len(all) == 0 {
		return nil, err
	}
	names, err := shortNamesOf(ctx, found, g)
	if err != nil {
		return nil, err
	}
	teller, episodes := words.Teller{Names: names, Times: times}, make([]Episode, len(all))
	for i, c := range all {
		episodes[i] = Episode{
			Change: Change{c.Step, string(c.Kind), c.Strength, teller.Tell(c)},
			Start:  c.Start, Moments: c.Moments, Events: c.Events, Count: c.Count, Among: c.Among, Length: c.Length, Until: c.Until,
		}
	}
	return episodes, nil
}
