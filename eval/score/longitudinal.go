package score

import (
	"context"
	"slices"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/work"
)

// LAMI returns the adjusted mutual information over all (node, step) pairs, so
// that labels must persist as the true ones do.
func LAMI(ctx context.Context, truth, found *community.Communities) (float64, error) {
	table, err := longitudinal(ctx, truth, found)
	if err != nil {
		return 0, err
	}
	return table.ami(), nil
}

// LARI returns the adjusted Rand index over all (node, step) pairs.
func LARI(ctx context.Context, truth, found *community.Communities) (float64, error) {
	table, err := longitudinal(ctx, truth, found)
	if err != nil {
		return 0, err
	}
	return table.ari(), nil
}

// A follower keeps the current label of every node of a partition, at a cost
// that follows the changes.
type follower struct {
	of     *community.Communities
	cursor *community.Cursor
	label  []int32 // by node; none if it is absent or unknown
}

const none = community.Unknown

func newFollower(of *community.Communities) *follower {
	return &follower{of, of.Cursor(), slices.Repeat([]int32{none}, of.Names().Len())}
}

// advance moves to step t, and calls changing before each change of label.
func (f *follower) advance(t int, changing func(node, to int32)) error {
	joined, left := f.cursor.Changes(t)
	for _, m := range left {
		if m.Label != none {
			changing(m.Node, none)
			f.label[m.Node] = none
		}
	}
	for _, m := range joined {
		if m.Label == none {
			continue
		}
		if f.label[m.Node] != none {
			return overlapError(f.of, m.Node, t)
		}
		changing(m.Node, m.Label)
		f.label[m.Node] = m.Label
	}
	return nil
}

// longitudinal counts each stretch in which a node keeps both its labels at once.
func longitudinal(ctx context.Context, truth, found *community.Communities) (*contingency, error) {
	found, err := aligned(found, truth.Names(), truth.Len(), "the truth")
	if err != nil {
		return nil, err
	}
	a, b := newFollower(truth), newFollower(found)
	table := new(contingency)
	rows, cols := make([]int, truth.Labels().Len()), make([]int, found.Labels().Len())
	var cells []int
	cellOf := map[uint64]int{}
	since := make([]int32, truth.Names().Len())
	var t int32
	endStretch := func(node, _ int32) {
		row, col, steps := a.label[node], b.label[node], int(t-since[node])
		if since[node] = t; row == none || steps == 0 {
			return
		}
		table.total += steps
		rows[row] += steps
		if col == none {
			table.alone += steps
			return
		}
		cols[col] += steps
		key := uint64(row)<<32 | uint64(col)
		cell, known := cellOf[key]
		if !known {
			cell = len(cells)
			cellOf[key], cells = cell, append(cells, 0)
		}
		cells[cell] += steps
	}
	for ; int(t) < truth.Len(); t++ {
		for _, f := range [...]*follower{a, b} {
			if err := f.advance(int(t), endStretch); err != nil {
				return nil, err
			}
		}
		if err := work.Progress(ctx, "compare labels", int(t)+1, truth.Len()); err != nil {
			return nil, err
		}
	}
	for node := range since {
		endStretch(int32(node), none)
	}
	table.rows, table.cols, table.cells = classesOf(rows), classesOf(cols), classesOf(cells)
	return table, nil
}
