package analysis

import (
	"cmp"
	"context"

	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/eval/plot"
	"github.com/theseus-bench/theseus/eval/table"
)

// A traffic is how much happens at each step.
type traffic struct {
	table                  *table.Table
	figure                 *plot.Figure
	busiestStep, mostPairs int
	edges                  int // summed over the steps
	// meanStay is the share of the steps from a node's first to its last, as a mean over the nodes.
	meanStay float64
}

func trafficOf(ctx context.Context, g *graph.Graph) (a traffic, err error) {
	cursor, rows := g.Cursor(), make([][]any, g.Len())
	firstSeen, lastSeen := make([]int, g.Names().Len()), make([]int, g.Names().Len()) // counting from 1
	for t := range rows {
		for _, node := range cursor.Nodes(t) {
			firstSeen[node], lastSeen[node] = cmp.Or(firstSeen[node], t+1), t+1
		}
		nodes, pairs := cursor.Size(t)
		rows[t] = []any{t, g.Times().Label(t), nodes, pairs}
		if a.edges += pairs; pairs > a.mostPairs {
			a.busiestStep, a.mostPairs = t, pairs
		}
	}
	nodes := g.Nodes()
	for _, node := range nodes {
		a.meanStay += float64(lastSeen[node]-firstSeen[node]+1) / float64(g.Len()*len(nodes))
	}
	a.table = tableOf([]string{"step", "time", "nodes", "linked pairs"}, rows)
	chart := plot.Chart{
		Page: plot.Page{Title: "Activity over time", HideNotes: true},
		X:    "step", Y: []string{"nodes", "linked pairs"},
	}
	a.figure, err = plot.LinesWith(ctx, a.table, chart, plot.LineOptions{Times: g.Times()})
	return a, err
}

// Activity returns a row for each step, with its time and its numbers of nodes and linked pairs.
func (a *Analysis) Activity() *table.Table { return a.activity.table }
