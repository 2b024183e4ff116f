package community

import "slices"

// An EventKind is a way in which communities change.
type EventKind string

// The kinds of event.
const (
	Birth        EventKind = "birth"
	Death        EventKind = "death"
	Merge        EventKind = "merge"
	Split        EventKind = "split"
	Expansion    EventKind = "expansion"
	Contraction  EventKind = "contraction"
	Continuation EventKind = "continuation"
	// Resurgence is the return of a community that had vanished.
	Resurgence EventKind = "resurgence"
	// Migration is an exchange of nodes among communities.
	Migration EventKind = "migration"
)

// An Event turns some communities into others.
type Event struct {
	// Step is the first step that shows the result. Start is the first step of
	// the change: earlier than Step if the event is progressive, else equal.
	Start, Step int
	Kind        EventKind
	// Before and After are labels, numbered as in Communities.Labels.
	Before, After []int32
}

// WithPlanted returns the communities with a record of the events that made them.
func (c *Communities) WithPlanted(events []Event) *Communities {
	recorded := *c
	recorded.planted, recorded.hasPlanted = slices.Clone(events), true
	slices.SortStableFunc(recorded.planted, func(a, b Event) int { return a.Step - b.Step })
	return &recorded
}

// Planted returns the recorded events in order of Step, and whether there is a
// record. The result is for reading only.
func (c *Communities) Planted() ([]Event, bool) { return c.planted, c.hasPlanted }
