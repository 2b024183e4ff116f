package analysis

import (
	"math"
	"strconv"

	"github.com/theseus-bench/theseus/eval/describe"
	"github.com/theseus-bench/theseus/eval/report"
	"github.com/theseus-bench/theseus/eval/table"
)

// The most rows of the report's tables. The files that the command writes have all.
const groupsListed, nodesListed = 50, 10

// tableOf leaves a cell empty if it is NaN or "".
func tableOf(columns []string, cells [][]any) *table.Table {
	rows := make([]table.Row, len(cells))
	for i, row := range cells {
		for k, cell := range row {
			if x, isFloat := cell.(float64); isFloat && math.IsNaN(x) || cell == "" {
				cell = nil
			}
			rows[i] = append(rows[i], table.Field{Name: columns[k], Value: cell})
		}
	}
	t, _ := table.New(rows, columns...) // the names differ, and the cells are numbers and texts
	return t
}

func listing[T any](columns []string, items []T, cells func(T) []any) report.Part {
	return report.Table(tableOf(columns, each(items, cells)))
}

func windowsTable(windows []describe.Window) report.Part {
	return listing([]string{"window", "steps", "edges", "gain", "score", "why"}, windows,
		func(w describe.Window) []any { return []any{w.Window, w.Steps, w.Edges, w.Gain, w.Score, w.Why} })
}

func (a *Analysis) groupsTable() report.Part {
	columns := []string{"group", "marked out by", "size", "first", "last", "steadiness", "inside", "stability", "central members"}
	when := a.Graph.Times().Label
	return listing(columns, first(a.Groups, groupsListed), func(g describe.Community) []any {
		if len(a.refits) == 0 {
			g.Confidence = math.NaN()
		}
		return []any{g.ShortName, g.Name, g.Size, when(g.Start), when(g.End - 1), g.Stationarity, g.Inside, g.Confidence,
			a.central(g, 2*told)}
	})
}

func (a *Analysis) changesTable() report.Part {
	return listing([]string{"time", "nodes", "what"}, first(a.Changes, groupsListed),
		func(c describe.Episode) []any { return []any{a.Graph.Times().Label(c.Step), c.Count, c.What} })
}

// nodesTable lists the first nodes with their group and two measures.
func (a *Analysis) nodesTable(
	nodes []describe.Node, measure, other string, measures func(describe.Node) (any, any),
) report.Part {
	groupNames := a.found.names(a.Groups)
	return listing([]string{"node", "group", measure, other}, first(nodes, nodesListed), func(n describe.Node) []any {
		x, y := measures(n)
		return []any{a.nodeCell(n.Node), groupNames[a.Found.Labels().Name(n.Community)], x, y}
	})
}

// nodeCell is a number if all nodes are, so that the column sorts by value.
func (a *Analysis) nodeCell(node int32) any {
	name := a.title(node)
	if n, err := strconv.ParseInt(name, 10, 64); err == nil && a.Found.Names().Numeric() {
		return n
	}
	return name
}
