package records

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/internal/clock"
	"github.com/theseus-bench/theseus/core/reading"
)

// A Source is all that the readers found in one or more files, before it is cut
// into steps. Nothing here knows the layout of a file.
type Source struct {
	Timing
	// Name is what messages call the rows.
	Name  string
	Names *graph.Names
	// Parts has the records of each file.
	Parts []*Records
	// Gatherings has the members of each, in order, if the records are gatherings: see gatherings.go.
	Gatherings [][]int32
	// FileTimes has the time of each part, if each file is a step of a series.
	FileTimes  []float64
	Attributes *graph.Attributes
	// Defaults are the options given on reading. Their TimeUnit and kind of graph
	// hold unless later options say otherwise.
	Defaults Options
	Declared Declaration
	// Given are the answers given on reading, which a later question repeats.
	Given []reading.Argument

	// Zone is the zone that Localize has given to dates without one; nil until then.
	Zone *time.Location
	// MixedZones marks dates with and without a zone that the records no longer tell apart.
	MixedZones bool

	// MayBeMirrored marks a bare list of edges, which may have each edge both ways.
	MayBeMirrored bool
	// Symmetric marks the cells of symmetric matrices, which have each edge both ways.
	Symmetric bool
	// Filtered says that rows have been left out, so that an edge may be left one way only.
	Filtered bool
	// SaysDirected marks a file that declares its edges to be directed.
	SaysDirected bool
	// IfNegative is the error, naming the place of the first negative weight, to give
	// if the options do not say what becomes of such weights.
	IfNegative error
	// IfSidesUnsaid is the question to ask if the options do not say whether the graph
	// is two-mode, for a file in which that may change who is who.
	IfSidesUnsaid error
}

// Timing is what a file says about its times.
type Timing struct {
	Timed bool // the records have times of their own
	Dated bool // they were written as dates, and are now Unix seconds
	// AddsAndRemoves marks rows that each add or remove an edge.
	AddsAndRemoves bool
	Numbering      Numbering
	Unit           string // of times, if the header gives it
	UnknownUnit    bool   // the header calls the times months, rounds or the like
	// StepNames gives the steps names, such as those of layers or seasons: the time k,
	// of a record or of a file in a series, then stands for the step StepNames[k].
	StepNames []string
	// NamedInRows says that each row names its step, so that only the name identifies it.
	NamedInRows bool
	// Form is the form that all dates share, if they do.
	Form clock.Form
}

// A Numbering says whether a file's times are numbers of steps.
type Numbering int

// The numberings.
const (
	TimesFirst  Numbering = iota // times, unless they only make sense as numbers
	StepsFirst                   // numbers, unless they only make sense as times: our intervals
	StepsAlways                  // numbers, with a step for each integer
)

// InSeries reports whether each part is a file of a series of steps.
func (s *Source) InSeries() bool { return s.FileTimes != nil }

// Clone returns a source that can be used up without changing s.
func (s *Source) Clone() *Source {
	clone := *s
	clone.Parts = make([]*Records, len(s.Parts))
	for i, r := range s.Parts {
		clone.Parts[i] = &Records{
			A: slices.Clone(r.A), B: slices.Clone(r.B), Start: slices.Clone(r.Start), End: slices.Clone(r.End),
			Weight: slices.Clone(r.Weight), Removes: r.Removes, Local: r.Local, Others: r.Others,
			Undirected: r.Undirected,
		}
	}
	return &clone
}

// Joined returns all records with their times, which for a series of untimed
// files are those of the files. It uses up the source.
func (s *Source) Joined() *Records {
	if !s.Timed {
		for i, part := range s.Parts {
			part.At(s.FileTimes[i])
		}
	}
	return Join(s.Parts)
}

// NeedsPlacing is false if each file is simply one step.
func (s *Source) NeedsPlacing(o Options) bool {
	return s.Timed || o.Window != "" || s.InSeries() && (o.Cumulative || o.KeepEmpty)
}

// withDefaults fills in what the options leave to those given on reading.
func (s *Source) withDefaults(o Options) Options {
	o.TimeUnit, o.Negative = cmp.Or(o.TimeUnit, s.Defaults.TimeUnit), cmp.Or(o.Negative, s.Defaults.Negative)
	o.Timezone = cmp.Or(o.Timezone, s.Defaults.Timezone)
	o.Directed, o.TwoMode = cmp.Or(o.Directed, s.Defaults.Directed), cmp.Or(o.TwoMode, s.Defaults.TwoMode)
	return s.Declared.withKind(o)
}

var errNoTimes = errors.New(`the file has no times, so it cannot be cut into windows; ` +
	`if a column is the time, say so, as in columns=["source", "target", "time"]`)

// Graph cuts the records into steps. It works in their memory, so it uses up the source.
func (s *Source) Graph(ctx context.Context, o Options, notes *Notes) (*graph.Graph, error) {
	o = s.withDefaults(o)
	if err := cmp.Or(o.Check(), s.Declared.CheckWindow(o)); err != nil {
		return nil, err
	}
	if err := s.Localize(ctx, o.Timezone, notes); err != nil {
		return nil, err
	}
	s.Defaults.TimeUnit, s.Defaults.Timezone = o.TimeUnit, o.Timezone
	if s.Gatherings != nil {
		g, err := s.gatheredGraph(ctx, o, notes)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", s.Name, err)
		}
		return g, nil
	}
	known := s.Names.Len()
	kind, err := s.settleKind(o, notes)
	if err != nil {
		return nil, err
	}
	notes.Nodes += s.Names.Len() - known // the two sides may have shared names
	builder, err := s.newBuilder(kind)
	if err != nil {
		return nil, err
	}
	times, err := s.addSteps(ctx, builder, o, notes)
	if err == nil {
		times, err = s.Declared.RealTimes(times, notes)
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", s.Name, err)
	}
	return builder.Graph().WithAttributes(s.Attributes).WithTimes(times)
}

// addSteps gives the builder every step, and returns their times.
func (s *Source) addSteps(ctx context.Context, builder *graphBuilder, o Options, notes *Notes) (graph.Times, error) {
	if !s.NeedsPlacing(o) {
		if err := StepsOf(s.Parts).addTo(ctx, builder); err != nil {
			return graph.Times{}, err
		}
		return s.TimesOfFiles()
	}
	placed, err := s.placeEdges(ctx, o, builder.ordered, notes)
	if err != nil {
		return graph.Times{}, err
	}
	return placed.Times, placed.addTo(ctx, builder)
}

// placeEdges finds the steps of all records. With ordered, (u, v) and (v, u) are different edges.
func (s *Source) placeEdges(ctx context.Context, o Options, ordered bool, notes *Notes) (*Placement, error) {
	if !s.Timed && !s.InSeries() {
		return nil, errNoTimes
	}
	all := s.Joined()
	if s.AddsAndRemoves {
		if err := s.replay(ctx, all, ordered, notes); err != nil {
			return nil, err
		}
	}
	placed, err := s.Place(ctx, all, o, true, notes)
	if err != nil {
		return nil, err
	}
	if o.Window == "" && s.Numbering == TimesFirst && placed.Steps > manySteps && notes.Rows < fewRowsAStep*placed.Steps {
		notes.Remark("so many steps hold little each: pass %s to group them", s.suggestWindow(placed))
	}
	return placed, nil
}

// A graph with more than manySteps steps of under fewRowsAStep rows probably needs a window.
const (
	manySteps    = 1000
	fewRowsAStep = 100
)

// replay turns additions and removals into intervals, unless that has been done.
func (s *Source) replay(ctx context.Context, all *Records, ordered bool, notes *Notes) error {
	if all.Removes == nil {
		return nil
	}
	ids := s.countNodes(all)
	absent, ties, err := all.Replay(ctx, ordered)
	if ties > 0 {
		notes.Remark("%s removed and added at one time, and kept", Counted(ties, "edge is", "edges are"))
	}
	notes.Drop(absent, "removal of an absent edge", "removals of an absent edge")
	notes.Nodes = s.countNodes(all)
	if notes.Nodes < ids {
		notes.Remark("%d ids in all, %d of them only in removals", ids, ids-notes.Nodes)
	}
	return err
}

// countNodes counts the different nodes that the records name.
func (s *Source) countNodes(r *Records) (count int) {
	seen := make([]bool, s.Names.Len())
	for _, ends := range [][]int32{r.A, r.B} {
		for _, node := range ends {
			if node != None && !seen[node] {
				seen[node] = true
				count++
			}
		}
	}
	return count
}

// Nodes returns, in order, the nodes that the records name.
func (s *Source) Nodes() (nodes []int32) {
	seen := make([]bool, s.Names.Len())
	mark := func(list []int32) {
		for _, node := range list {
			if node != None {
				seen[node] = true
			}
		}
	}
	for _, r := range s.Parts {
		if s.Gatherings == nil {
			mark(r.A)
			mark(r.B)
			continue
		}
		for i := range r.Len() {
			mark(s.Members(r, i))
		}
	}
	for node, present := range seen {
		if present {
			nodes = append(nodes, int32(node))
		}
	}
	return nodes
}
