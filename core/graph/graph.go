// Package graph holds dynamic graphs: sequences of undirected snapshots with
// positive weights, over one table of node names. A Graph stores what changes
// between steps; a Cursor builds the snapshots on demand.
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
	spans        []Span
	noise        noise
}

// Len returns the number of steps.
func (g *Graph) Len() int { return g.steps }

// Names returns the table of node names. It may hold nodes that no step has.
func (g *Graph) Names() *Names { return g.names }

// Span returns the time of step t: by default, its number in the graph as built.
func (g *Graph) Span(t int) Span {
	if g.spans == nil {
		return Span{float64(g.first + t), float64(g.first + t)}
	}
	return g.spans[t]
}

// WithSpans returns the graph with the given time for each step.
func (g *Graph) WithSpans(spans []Span) (*Graph, error) {
	if len(spans) != g.steps {
		return nil, fmt.Errorf("%d times for %d steps", len(spans), g.steps)
	}
	timed := *g
	timed.spans = slices.Clone(spans)
	return &timed, nil
}

// Slice returns steps from to to-1, clamped to the graph, sharing its memory.
func (g *Graph) Slice(from, to int) *Graph {
	from = min(max(from, 0), g.steps)
	to = min(max(to, from), g.steps)
	part := *g
	part.first, part.steps = g.first+from, to-from
	if g.spans != nil {
		part.spans = g.spans[from:to]
	}
	return &part
}

// Snapshot returns step t in memory of its own. To visit many, use a Cursor.
func (g *Graph) Snapshot(t int) *Snapshot { return g.Cursor().Snapshot(t) }

// Nodes returns, in order, the nodes that are present at some step.
func (g *Graph) Nodes() []int32 {
	seen := make([]bool, g.names.Len())
	var reader history.Reader
	for t, version := 0, 0; t < g.steps; t++ {
		present := reader.Seek(g.nodes, g.first+t)
		if reader.Version() != version {
			for _, node := range present.Keys {
				seen[node] = true
			}
		}
		version = reader.Version()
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
	builder, cursor := NewBuilder(g.names), g.Cursor()
	var spans []Span
	for from := 0; from < g.steps; from += size {
		to := from + min(size, g.steps-from)
		var edges, nodes history.Set
		for t, tidied := from, 0; t < to; t++ {
			if err := work.Progress(ctx, "aggregate", t+1, g.steps); err != nil {
				return nil, err
			}
			cursor.seek(t)
			for i, key := range cursor.edges.Keys {
				edges.Append(key, cursor.edges.Weight(i))
			}
			nodes.Keys = append(nodes.Keys, cursor.nodes.Keys...)
			if held := len(edges.Keys) + len(nodes.Keys); held > 2*tidied+1<<16 || t == to-1 {
				if err := sumRepeats(&edges, g.names); err != nil {
					return nil, err
				}
				nodes.KeepLast()
				tidied = len(edges.Keys) + len(nodes.Keys)
			}
		}
		builder.edges.Put(edges)
		builder.nodes.Put(nodes)
		spans = append(spans, Span{g.Span(from).Start, g.endOf(to - 1)})
	}
	return builder.Graph().WithSpans(spans)
}

// endOf returns a time after step t and not after the start of the next.
func (g *Graph) endOf(t int) float64 {
	if span := g.Span(t); span.End > span.Start {
		return span.End
	}
	if t+1 < g.steps {
		return g.Span(t + 1).Start
	}
	return g.Span(t).Start + 1
}

// Equal reports whether two graphs have the same named nodes and weighted edges
// at every step. Times are not compared.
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
