package report

import (
	"context"
	"math"
	"slices"

	"github.com/theseus-bench/theseus/core/events"
	"github.com/theseus-bench/theseus/eval/internal/activity"
	"github.com/theseus-bench/theseus/eval/internal/alluvial"
)

const mostFlowColumns, mostFlowLabels = 16, 30

// flowsData is the alluvial diagram of a panel. Its lengths are shares of its height.
type flowsData struct {
	First   bool        `json:"first"`   // it stands before the maps
	Columns []int       `json:"columns"` // those of the map that it shows
	Blocks  []blockData `json:"blocks"`
	Flows   []flowData  `json:"flows"`
	Omitted int         `json:"omitted"` // communities
}

type blockData struct {
	At     int     `json:"at"`    // in Columns
	Label  int     `json:"label"` // as numbered in the page, or -1 for unknown
	Top    float64 `json:"top"`
	Height float64 `json:"height"`
	Size   int     `json:"size"`
	Rows   []int   `json:"rows"` // of its members that the page lists
}

type flowData struct {
	From      int     `json:"from"` // in Blocks
	To        int     `json:"to"`
	Start     float64 `json:"start"`
	End       float64 `json:"end"`
	Thickness float64 `json:"thickness"`
	Size      int     `json:"size"`
}

// describeFlows follows the panel's largest communities. Nodes are those of the page, by row.
func describeFlows(ctx context.Context, p *activity.Panel, nodes []int32) (*flowsData, error) {
	table, err := events.NewTable(ctx, p.Communities)
	if err != nil {
		return nil, err
	}
	data := &flowsData{Columns: activity.Spread(len(p.Steps), mostFlowColumns), Blocks: []blockData{}, Flows: []flowData{}}
	var steps []int
	for _, column := range data.Columns {
		steps = append(steps, p.Steps[column])
	}
	labels := p.Labels[:min(len(p.Labels), mostFlowLabels)] // the page numbers labels in this order
	data.Omitted = len(p.Labels) - len(labels)
	columns, err := alluvial.Trace(ctx, p.Communities, table.Steps(steps), labels)
	if err != nil {
		return nil, err
	}
	alluvial.Untangle(columns)
	alluvial.Stack(columns)
	rowOf, numbers := map[int32]int{}, map[*alluvial.Block]int{}
	for row, node := range nodes {
		rowOf[node] = row
	}
	for at, column := range columns {
		for _, b := range column {
			block := blockData{at, slices.Index(labels, b.Label), rounded(b.Top), rounded(b.Height), b.Size, []int{}}
			for _, node := range b.Nodes {
				if row, listed := rowOf[node]; listed {
					block.Rows = append(block.Rows, row)
				}
			}
			slices.Sort(block.Rows)
			numbers[b], data.Blocks = len(data.Blocks), append(data.Blocks, block)
			for _, f := range b.In {
				flow := flowData{numbers[f.From], numbers[b], rounded(f.Start), rounded(f.End), rounded(f.Thickness), f.Size}
				data.Flows = append(data.Flows, flow)
			}
		}
	}
	return data, nil
}

// rounded keeps a page small, and the same on every machine.
func rounded(share float64) float64 { return math.Round(1e4*share) / 1e4 }
