// Package graph holds dynamic graphs: sequences of snapshots over one table of node
// names. A Graph stores what changes between steps; a Cursor builds the snapshots on
// demand. Edges are undirected and have positive weights, unless the graph's Kind
// says otherwise.
package graph

import (
	"context"
	"fmt"
	"slices"

	"github.com/theseus-bench/theseus/core/internal/history"
	"github.com/theseus-bench/theseus/core/work"
)

// An Edge joins two nodes, numbered as in the graph's Names.
type Edge struct {
	U, V   int32
	Weight float64
}

// A Change is an edge whose weight differs between two steps. An absent edge
// has weight 0.
type Change struct {
	U, V          int32
	Before, After float64
}

// A Span is the time that a step covers: [Start, End), or the instant Start if
// the two are equal.
type Span struct{ Start, End float64 }

// A Graph is an immutable sequence of snapshots, safe for concurrent use.
type Graph struct {
	names        *Names
	edges, nodes history.Log
	first, steps int // the steps of the logs that this graph shows
	kind         Kind
	sides        []side // by node, for a two-mode graph
	times        Times
	attributes   *Attributes
	noise        noise
	gatherings   [][]Gathering // by step; nil unless the edges came from gatherings
}

// Len returns the number of steps.
func (g *Graph) Len() int { return g.steps }

// Names returns the table of node names. It may hold nodes that no step has.
func (g *Graph) Names() *Names { return g.names }

// Span returns the time of step t: by default, its number in the graph as built.
func (g *Graph) Span(t int) Span { return g.times.Span(t) }

// WithSpans returns the graph with the given time for each step.
func (g *Graph) WithSpans(spans []Span) (*Graph, error) {
	times, err := NewTimes(spans, Clock{}, nil)
	if err != nil {
		return nil, err
	}
	return g.WithTimes(times)
}

// Slice returns steps from to to-1, clamped to the graph, sharing its memory.
func (g *Graph) Slice(from, to int) *Graph {
	from = min(max(from, 0), g.steps)
	to = min(max(to, from), g.steps)
	part := *g
	part.first, part.steps = g.first+from, to-from
	part.times = g.times.Slice(from, to)
	if g.HasGatherings() {
		part.gatherings = g.gatherings[from:to]
	}
	return &part
}

// Snapshot returns step t in memory of its own. To visit many, use a Cursor.
func (g *Graph) Snapshot(t int) *Snapshot { return g.Cursor().Snapshot(t) }

// Turnover estimates, from 0 to 1, what it costs to follow the Changes of all steps, as
// a share of reading all their Edges. It is 1 with noise, which is drawn for a whole step.
func (g *Graph) Turnover() float64 {
	if g.noise.fraction > 0 {
		return 1
	}
	return g.edges.Turnover(g.first, g.steps)
}

// Nodes returns, in order, the nodes that are present at some step.
func (g *Graph) Nodes() []int32 {
	seen := make([]bool, g.names.Len())
	cursor := g.nodes.Cursor()
	for t := range g.steps {
		cursor.Move(g.first + t)
		cursor.Changes(func(node uint64, _, _ float64) { seen[node] = true })
	}
	var nodes []int32
	for node, ok := range seen {
		if ok {
			nodes = append(nodes, int32(node))
		}
	}
	return nodes
}

// Aggregate returns the graph in which each run of size steps is one step, with
// the weights added up. The last run may be shorter.
func (g *Graph) Aggregate(ctx context.Context, size int) (*Graph, error) {
	if size < 1 {
		return nil, fmt.Errorf("cannot aggregate %d steps at a time", size)
	}
	builder, cursor := NewBuilderOf(g.names, g.kind), g.Cursor()
	builder.keepSides(g)
	for from := 0; from < g.steps; from += size {
		to := from + min(size, g.steps-from)
		var edges, nodes history.Set
		for t, tidied := from, 0; t < to; t++ {
			if err := work.Progress(ctx, "aggregate", t+1, g.steps); err != nil {
				return nil, err
			}
			cursor.seek(t)
			step := cursor.edgeSet()
			for i, key := range step.Keys {
				edges.Append(key, step.Weight(i))
			}
			nodes.Keys = append(nodes.Keys, cursor.nodes.Set().Keys...)
			if held := len(edges.Keys) + len(nodes.Keys); held > 2*tidied+1<<16 || t == to-1 {
				if err := sumRepeats(&edges, g.names); err != nil {
					return nil, err
				}
				nodes.KeepLast()
				tidied = len(edges.Keys) + len(nodes.Keys)
			}
		}
		builder.noteSigns(edges.Weights)
		builder.edges.Put(edges)
		builder.nodes.Put(nodes)
	}
	merged := builder.Graph().like(g)
	for run := range slices.Chunk(g.gatherings, size) {
		merged.gatherings = append(merged.gatherings, slices.Concat(run...))
	}
	return merged.WithTimes(g.times.merged(size))
}

// Equal reports whether two graphs have the same named nodes and weighted edges
// at every step, with the same directions and sides. Times and attributes are not compared.
func (g *Graph) Equal(other *Graph) bool {
	if g.steps != other.steps {
		return false
	}
	mine, theirs := g.Cursor(), other.Cursor()
	for t := range g.steps {
		if !mine.Snapshot(t).Equal(theirs.Snapshot(t)) {
			return false
		}
	}
	return true
}
