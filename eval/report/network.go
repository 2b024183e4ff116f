package report

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/work"
	"github.com/theseus-bench/theseus/eval/internal/activity"
	"github.com/theseus-bench/theseus/eval/internal/layout"
)

const (
	mostSpells    = 1_000_000 // keeps a page to a few megabytes
	edgesInLayout = 2_000_000
	mostKeyFrames = 120
)

type networkData struct {
	Points []float64 `json:"points"` // x and y by row, in the unit square
	Radius float64   `json:"radius"`
	// Following is the layout that follows the communities. It is nil if there is only one.
	Following *followingData `json:"following"`
	// The spells of the edges, by pair (rows × one row + the other row, and rows²
	// more for a negative edge). Pairs holds the difference from the spell before, which
	// compresses well.
	Pairs   []int32 `json:"pairs"`
	Starts  []int32 `json:"starts"`
	Lengths []int32 `json:"lengths"`

	Directed bool   `json:"directed"`
	Signed   bool   `json:"signed"`
	Targets  []bool `json:"targets"` // by row, for a two-mode graph

	thinning uint64 // one pair in so many is kept
}

// followingData has the places of the nodes at some columns.
type followingData struct {
	Columns []int `json:"columns"`
	// Moves has x and y by column and row, in thousandths, less those of the column before.
	Moves  []int   `json:"moves"`
	Radius float64 `json:"radius"`
}

// A spell is the columns from start to end-1, in which a pair has an edge.
type spell struct{ pair, start, end int32 }

func describeNetwork(ctx context.Context, g *graph.Graph, nodes []string, first *activity.Panel) (*networkData, error) {
	steps := first.Steps
	rowOf := slices.Repeat([]int32{-1}, g.Names().Len())
	for row, name := range nodes {
		if node, known := g.Names().Find(name); known {
			rowOf[node] = int32(row)
		}
	}
	spells, thinning, err := collectSpells(ctx, g, rowOf, len(nodes), steps, mostSpells)
	if err != nil {
		return nil, err
	}
	data := &networkData{Points: []float64{}, Pairs: []int32{}, Starts: []int32{}, Lengths: []int32{}, thinning: thinning}
	data.Directed, data.Signed = g.Kind().Has(graph.Directed), g.Kind().Has(graph.Signed)
	if g.Kind().Has(graph.TwoMode) {
		for _, name := range nodes {
			node, known := g.Names().Find(name)
			data.Targets = append(data.Targets, known && g.IsTarget(node))
		}
	}
	previous, edges := int32(0), 0
	for _, s := range spells {
		data.Pairs, data.Starts, data.Lengths = append(data.Pairs, s.pair-previous), append(data.Starts, s.start), append(data.Lengths, s.end-s.start)
		previous, edges = s.pair, edges+int(s.end-s.start)*int(thinning)
	}
	const fewestSteps = 16
	var sample []int
	for _, column := range activity.Spread(len(steps), max(int(edgesInLayout/float64(edges+1)*float64(len(steps))), fewestSteps)) {
		sample = append(sample, steps[column])
	}
	placed, err := layout.Place(ctx, g, sample, rowOf, len(nodes))
	if err != nil {
		return nil, err
	}
	for _, p := range placed.Points {
		data.Points = append(data.Points, rounded(p.X), rounded(p.Y))
	}
	data.Radius = placed.Radius
	data.Following, err = follow(ctx, placed, first)
	return data, err
}

func follow(ctx context.Context, start layout.Layout, p *activity.Panel) (*followingData, error) {
	data := &followingData{Columns: activity.Spread(len(p.Steps), mostKeyFrames)}
	groups := make([][]int32, len(data.Columns))
	for i, column := range data.Columns {
		groups[i] = slices.Clone(p.Cells[column]) // layout and activity agree on Absent and Unknown
		for row, cell := range groups[i] {
			if cell >= 0 {
				groups[i][row] = p.Sets[cell][0]
			}
		}
	}
	frames, err := layout.Follow(ctx, start, groups)
	if frames == nil {
		return nil, err
	}
	last := make([]int, 2*len(start.Points))
	for _, frame := range frames {
		for row, point := range frame.Points {
			x, y := int(math.Round(1000*point.X)), int(math.Round(1000*point.Y))
			data.Moves = append(data.Moves, x-last[2*row], y-last[2*row+1])
			last[2*row], last[2*row+1] = x, y
		}
	}
	data.Radius = rounded(frames[0].Radius)
	return data, nil
}

// collectSpells halves the pairs that it keeps whenever it has more than most
// spells. A pair is kept for all time or not at all, so that no edge flickers.
func collectSpells(ctx context.Context, g *graph.Graph, rowOf []int32, rows int, steps []int, most int) (spells []spell, thinning uint64, err error) {
	thinning = 1
	pairs := int32(rows * rows)
	dropped := func(s spell) bool { return work.Seed(uint64(s.pair%pairs))%thinning != 0 }
	open, cursor := make([]int32, rows*rows), g.Cursor() // open is the index of a pair's last spell
	for column, t := range steps {
		if err := work.Progress(ctx, "report", column+1, len(steps)); err != nil {
			return nil, 0, err
		}
		for _, change := range cursor.Changes(t) {
			u, v := rowOf[change.U], rowOf[change.V]
			s := spell{u*int32(rows) + v, int32(column), int32(len(steps))}
			sameSign := cmp.Compare(change.Before, 0) == cmp.Compare(change.After, 0)
			if u < 0 || v < 0 || sameSign || dropped(s) {
				continue
			}
			if change.Before != 0 {
				spells[open[s.pair]].end = s.start
			}
			if change.After != 0 {
				open[s.pair] = int32(len(spells))
				if change.After < 0 {
					s.pair += pairs
				}
				spells = append(spells, s)
			}
		}
		for len(spells) > most {
			thinning *= 2
			spells = slices.DeleteFunc(spells, dropped)
			for i, s := range spells {
				open[s.pair%pairs] = int32(i)
			}
		}
	}
	slices.SortFunc(spells, func(a, b spell) int { return int(cmp.Or(a.pair-b.pair, a.start-b.start)) })
	return spells, thinning, nil
}
