// Package runs lists the runs of steps for which an edge, a node or a membership
// stays as it is: what the interval layouts write.
package runs

import (
	"context"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/internal/history"
	"github.com/theseus-bench/theseus/core/work"
)

// A Run is a pair with one weight over the steps From to To-1. For a node, and
// for an unknown membership, B is -1. Lists are ordered by A, B and From.
type Run struct {
	A, B     int32
	From, To int32
	Weight   float64
}

// A log gathers changes in order of step.
type log struct {
	order   history.Set // pairs, with the index of each change
	steps   []int32
	weights []float64
}

func (l *log) set(a, b int32, step int, weight float64) {
	l.order.Append(history.Key(a, b), float64(len(l.steps)))
	l.steps, l.weights = append(l.steps, int32(step)), append(l.weights, weight)
}

func (l *log) runs(steps int) (runs []Run) {
	l.order.Sort()
	for k, key := range l.order.Keys {
		i := int(l.order.Weights[k])
		if l.weights[i] == 0 {
			continue
		}
		run := Run{From: l.steps[i], To: int32(steps), Weight: l.weights[i]}
		run.A, run.B = history.Split(key)
		if k+1 < len(l.steps) && l.order.Keys[k+1] == key {
			run.To = l.steps[int(l.order.Weights[k+1])]
		}
		runs = append(runs, run)
	}
	return runs
}

// Graph returns the runs of edges and of nodes: of all nodes, or only of those
// without an edge.
func Graph(ctx context.Context, g *graph.Graph, onlyIsolated bool) (edges, nodes []Run, err error) {
	var edgeLog, nodeLog log
	var touched []int32 // the nodes that may have entered or left the list in this step
	cursor, degree := g.Cursor(), make([]int32, g.Names().Len())
	present, listed := make([]bool, len(degree)), make([]bool, len(degree))
	addDegree := func(node, by int32) {
		if degree[node] == 0 || degree[node]+by == 0 {
			touched = append(touched, node)
		}
		degree[node] += by
	}
	for t := range g.Len() {
		arrived, left := cursor.NodeChanges(t)
		touched = append(append(touched[:0], arrived...), left...)
		for _, node := range touched {
			present[node] = !present[node]
		}
		for _, c := range cursor.Changes(t) {
			edgeLog.set(c.U, c.V, t, c.After)
			if c.Before == 0 {
				addDegree(c.U, 1)
				addDegree(c.V, 1)
			} else if c.After == 0 {
				addDegree(c.U, -1)
				addDegree(c.V, -1)
			}
		}
		for _, node := range touched {
			belongs := present[node] && (!onlyIsolated || degree[node] == 0)
			if belongs && !listed[node] {
				nodeLog.set(node, -1, t, 1)
			} else if !belongs && listed[node] {
				nodeLog.set(node, -1, t, 0)
			}
			listed[node] = belongs
		}
		if err := work.Edges.Check(ctx, float64(len(edgeLog.steps)/2)); err != nil {
			return nil, nil, err
		}
		if err := work.Progress(ctx, "write", t+1, g.Len()); err != nil {
			return nil, nil, err
		}
	}
	return edgeLog.runs(g.Len()), nodeLog.runs(g.Len()), nil
}

// Memberships returns the runs of nodes with their labels.
func Memberships(ctx context.Context, c *community.Communities) ([]Run, error) {
	var changes log
	cursor := c.Cursor()
	for t := range c.Len() {
		joined, left := cursor.Changes(t)
		for _, m := range left {
			changes.set(m.Node, m.Label, t, 0)
		}
		for _, m := range joined {
			changes.set(m.Node, m.Label, t, 1)
		}
		if err := work.Progress(ctx, "write", t+1, c.Len()); err != nil {
			return nil, err
		}
	}
	return changes.runs(c.Len()), nil
}

// Take splits off the first runs of a list, as far as they belong together.
func Take(list []Run, belongs func(Run) bool) (taken, rest []Run) {
	n := 0
	for n < len(list) && belongs(list[n]) {
		n++
	}
	return list[:n], list[n:]
}
