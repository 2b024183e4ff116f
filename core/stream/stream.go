// Package stream holds the rows of a temporal network as a file has them: with exact
// times, direction, signed weights and any other columns. A Stream is read once, and
// can then be filtered and cut into graphs with any window.
package stream

import (
	"context"
	"errors"
	"io"
	"iter"
	"slices"

	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/internal/ask"
	"github.com/theseus-bench/theseus/core/internal/records"
	"github.com/theseus-bench/theseus/core/reading"
)

// A Stream is an immutable list of rows, safe for concurrent use. format.ReadStream
// makes one.
type Stream struct{ source *records.Source }

// Of wraps what one of this module's readers has found.
func Of(source *records.Source) *Stream { return &Stream{source} }

// Options say how rows become a graph. The zero value gives a plain graph with a step
// for each distinct time. What was given on reading holds unless it is set here.
type Options struct {
	// Window is the length of a step: a number in the file's unit of time, or a
	// duration such as "20s", "1h" or "7d". Windows are half-open and counted from
	// the first time, but "hour", "day", "week", "month", "quarter" and "year" are the
	// calendar's. Step makes them slide: it is the time from one's start to the next one's.
	Window, Step string
	// KeepEmpty keeps the windows in which nothing happens. Cumulative makes each
	// step hold all the steps before it too.
	KeepEmpty, Cumulative bool
	// TimeUnit is the unit of numeric times, such as "ms" or "d".
	TimeUnit string
	// Origin is a time at which a window starts, as a number or a date. The others
	// follow and precede it.
	Origin string
	// Timezone is a name such as "Europe/Paris", or an offset such as "+05:30". It is the
	// zone of calendar windows, of labels, and of dates written without one. "" is UTC.
	Timezone string

	// Directed keeps u→v and v→u apart; otherwise they add up.
	Directed *bool
	// Negative is "keep" for a signed graph, or "drop". Otherwise a negative weight
	// is an error.
	Negative string
	// TwoMode makes the sources and the targets two kinds of node.
	TwoMode *bool

	// Note receives one line that says how the rows became steps.
	Note func(string)
	// Account receives the same as values: what was dropped, and what is in doubt.
	Account func(reading.Account)
}

// Graph cuts the rows into steps.
func (s *Stream) Graph(ctx context.Context, o Options) (*graph.Graph, error) {
	notes := records.Notes{Rows: s.Len()}
	g, err := s.source.Clone().Graph(ctx, records.Options(o), &notes)
	if err != nil {
		return nil, ask.After(s.source.Given, err)
	}
	if o.Note != nil || o.Account != nil {
		notes.Nodes = len(g.Nodes())
		notes.Tell(records.Options(o), s.source.Name+": ", g.Len())
	}
	return g, nil
}

// A Row is one contact, message or tie, or one pair of the members of a gathering.
type Row struct {
	// Source and Target are numbered as in the stream's Names.
	Source, Target int32
	// Start and End are equal for an instant, and Unix seconds for dates. Both are 0
	// if the stream has no times.
	Start, End float64
	Weight     float64
	// Removes marks a row that takes an edge away.
	Removes bool

	others *records.Others
	row    int
}

// Text returns the row's cell in one of the stream's Columns, or "".
func (r Row) Text(column string) string {
	if r.others == nil {
		return ""
	}
	if at := slices.Index(r.others.Names, column); at >= 0 {
		return r.others.Text(at, r.row)
	}
	return ""
}

func (s *Stream) row(part, i int, source, target int32) Row {
	r := s.source.Parts[part]
	row := Row{Source: source, Target: target, Weight: r.WeightOf(i), others: &r.Others, row: r.Others.Row(i)}
	if r.Start != nil {
		row.Start = r.Start[i]
	} else if s.source.InSeries() {
		row.Start = s.source.FileTimes[part]
	}
	row.End = row.Start
	if r.End != nil {
		row.End = r.End[i]
	}
	row.Removes = r.Removes != nil && r.Removes[i]
	return row
}

// Rows yields the rows in the order of the file.
func (s *Stream) Rows() iter.Seq[Row] {
	return func(yield func(Row) bool) {
		for part, r := range s.source.Parts {
			for i := range r.Len() {
				for u, v := range s.source.Pairs(r, i) {
					if !yield(s.row(part, i, u, v)) {
						return
					}
				}
			}
		}
	}
}

// Len counts the rows.
func (s *Stream) Len() int { return s.source.CountPairs() }

// HasGatherings reports whether the rows are the pairs of gatherings, which the stream's graphs remember.
func (s *Stream) HasGatherings() bool { return s.source.Gatherings != nil }

// Names returns the table of node names. It may hold nodes that no row has.
func (s *Stream) Names() *graph.Names { return s.source.Names }

// Nodes returns, in order, the nodes of the rows and those that the file lists alone.
func (s *Stream) Nodes() []int32 { return s.source.Nodes() }

// Columns returns the names of the file's columns that have no role.
func (s *Stream) Columns() []string {
	var columns []string
	for _, r := range s.source.Parts {
		for _, name := range r.Others.Names {
			if !slices.Contains(columns, name) {
				columns = append(columns, name)
			}
		}
	}
	return columns
}

// Attributes returns the attributes of the nodes; nil if there are none.
func (s *Stream) Attributes() *graph.Attributes { return s.source.Attributes }

// Timed reports whether the rows have times.
func (s *Stream) Timed() bool { return s.source.Timed || s.source.InSeries() }

// Clock says whether the times are dates.
func (s *Stream) Clock() graph.Clock { return s.source.Clock() }

// SecondsPerUnit returns the length of one unit of the times under the given
// Options.TimeUnit, or 0 if the times are plain numbers.
func (s *Stream) SecondsPerUnit(timeUnit string) float64 { return s.source.SecondsPerUnit(timeUnit) }

// Where returns the stream of the rows that keep accepts. A gathering that loses only
// some of its pairs falls apart into the others.
func (s *Stream) Where(keep func(Row) bool) *Stream {
	return Of(s.source.Where(func(part, i int, u, v int32) bool { return keep(s.row(part, i, u, v)) }))
}

// Between returns the stream of what happens from start up to, but not at, end.
// Intervals are cut to that period.
func (s *Stream) Between(ctx context.Context, start, end float64) (*Stream, error) {
	if !s.Timed() {
		return nil, errors.New("the rows have no times")
	}
	kept, err := s.source.Between(ctx, start, end)
	if err != nil {
		return nil, err
	}
	return Of(kept), nil
}

// HasIntervals reports whether the rows have ends as well as starts.
func (s *Stream) HasIntervals() bool {
	return slices.ContainsFunc(s.source.Parts, func(r *records.Records) bool { return r.End != nil })
}

// HasRemovals reports whether the rows each add or remove an edge.
func (s *Stream) HasRemovals() bool {
	return slices.ContainsFunc(s.source.Parts, func(r *records.Records) bool { return r.Removes != nil })
}

// ParseTime reads a number, or a date such as "2020-03-13 09:00" in the stream's zone,
// as a time of the stream.
func (s *Stream) ParseTime(text string) (float64, error) { return s.source.ParseTime(text) }

// Fingerprint writes bytes that differ between any two streams that could give
// different results.
func (s *Stream) Fingerprint(w io.Writer) { s.source.Fingerprint(w) }
