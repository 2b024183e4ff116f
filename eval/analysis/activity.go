package analysis

import (
	"context"

	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/eval/plot"
	"github.com/theseus-bench/theseus/eval/table"
)

// activity is how much happens at each step.
type activity struct {
	table                  *table.Table
	figure                 *plot.Figure
	busiestStep, mostPairs int
}

func activityOf(ctx context.Context, g *graph.Graph) (a activity, err error) {
	cursor, rows := g.Cursor(), make([][]any, g.Len())
	for t := range rows {
		nodes, pairs := cursor.Size(t)
		rows[t] = []any{t, g.Times().Label(t), nodes, pairs}
		if pairs > a.mostPairs {
			a.busiestStep, a.mostPairs = t, pairs
		}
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
