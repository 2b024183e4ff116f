package score

import (
	"context"
	"slices"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/work"
)

// A runningTable is a contingency table to which items are added, and from which they
// are taken, one at a time. It holds only whole numbers, so no rounding builds up.
type runningTable struct {
	rows []runningRow // by label
	cols []int32      // sizes, by label
	// otherCells holds, by row and column, the cells that their rows have no room for.
	otherCells                    map[[2]int32]int32
	rowSizes, colSizes, cellSizes sizeHistogram
	table                         contingency
}

// A runningRow holds one of its cells, which for most rows is the only one.
type runningRow struct{ size, col, cellSize int32 }

func newRunningTable(rows, cols int) *runningTable {
	return &runningTable{rows: make([]runningRow, rows), cols: make([]int32, cols), otherCells: map[[2]int32]int32{}}
}

// add counts an item in (by = 1) or out (by = -1). One with no row is not scored, and
// one with no column is alone.
func (r *runningTable) add(row, col, by int32) {
	if row == none {
		return
	}
	own := &r.rows[row]
	r.table.total += int(by)
	r.rowSizes.resize(&own.size, by)
	if col == none {
		r.table.alone += int(by)
		return
	}
	r.colSizes.resize(&r.cols[col], by)
	if own.col == col && own.cellSize > 0 {
		r.cellSizes.resize(&own.cellSize, by)
		return
	}
	key := [2]int32{row, col}
	size := r.otherCells[key]
	r.cellSizes.resize(&size, by)
	switch {
	case own.cellSize == 0:
		own.col, own.cellSize = col, size
		delete(r.otherCells, key)
	case size == 0:
		delete(r.otherCells, key)
	default:
		r.otherCells[key] = size
	}
}

// current returns the table as it stands, valid until the next change.
func (r *runningTable) current() *contingency {
	r.rowSizes.list(&r.table.rows)
	r.colSizes.list(&r.table.cols)
	r.cellSizes.list(&r.table.cells)
	return &r.table
}

// compareByChanges gives what compareWholeSteps does, in time that follows the changes.
func compareByChanges(ctx context.Context, truth, found *community.Communities, measures []measure) ([]Series, error) {
	series := make([]Series, len(measures))
	rows, cols := newFollower(truth), newFollower(found)
	running := newRunningTable(truth.Labels().Len(), found.Labels().Len())
	changeRow := func(node, to int32) {
		running.add(rows.label[node], cols.label[node], -1)
		running.add(to, cols.label[node], 1)
	}
	changeCol := func(node, to int32) {
		running.add(rows.label[node], cols.label[node], -1)
		running.add(rows.label[node], to, 1)
	}
	for t := range truth.Len() {
		if rows.cursor.Same(t) && cols.cursor.Same(t) && t > 0 {
			for i := range series {
				series[i].repeat()
			}
			continue
		}
		if err := rows.advance(t, changeRow); err != nil {
			return nil, err
		}
		if err := cols.advance(t, changeCol); err != nil {
			return nil, err
		}
		table := running.current()
		for i, m := range measures {
			series[i].add(m(table), float64(table.total))
		}
		if err := work.Progress(ctx, "compare steps", t+1, truth.Len()); err != nil {
			return nil, err
		}
	}
	return series, nil
}

// compareSuccessiveByChanges gives what compareSuccessiveWholeSteps does, in time that
// follows the changes. Between steps, its table compares a step with itself.
func compareSuccessiveByChanges(ctx context.Context, found *community.Communities, m measure) (Series, error) {
	var series Series
	now := newFollower(found)
	before := slices.Clone(now.label)
	running := newRunningTable(found.Labels().Len(), found.Labels().Len())
	addCommon := func(row, col, by int32) {
		if col != none {
			running.add(row, col, by)
		}
	}
	var changed []int32
	members := 0
	changing := func(node, to int32) {
		addCommon(before[node], now.label[node], -1)
		addCommon(before[node], to, 1)
		changed = append(changed, node)
		if to == none {
			members--
		} else {
			members++
		}
	}
	for t := range found.Len() {
		if now.cursor.Same(t) && t > 0 {
			series.add(1, float64(members))
			continue
		}
		membersBefore := members
		changed = changed[:0]
		if err := now.advance(t, changing); err != nil {
			return Series{}, err
		}
		if t > 0 {
			table := running.current()
			series.add(m(table), float64(min(table.total, 1)*(membersBefore+members))/2)
		}
		for _, node := range changed {
			if label := now.label[node]; label != before[node] {
				addCommon(before[node], label, -1)
				addCommon(label, label, 1)
				before[node] = label
			}
		}
		if err := work.Progress(ctx, "smoothness", t+1, found.Len()); err != nil {
			return Series{}, err
		}
	}
	return series, nil
}
