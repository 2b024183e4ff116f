package cluster

import (
	"slices"
	"testing"
)

func TestDealGivesEachCellOnceAndMixesTheGrid(t *testing.T) {
	var cells []int
	for cell := range 1300 {
		if cell%100 != 7 {
			cells = append(cells, cell)
		}
	}
	const tasks = 4
	byTask := splitCells(rangesOf(cells), tasks)
	if dealt := slices.Sorted(slices.Values(slices.Concat(byTask...))); !slices.Equal(dealt, cells) {
		t.Errorf("dealt %v, want %v", dealt, cells)
	}
	for task, share := range byTask {
		if extra := len(share) - len(cells)/tasks; extra < 0 || extra > 1 {
			t.Errorf("task %d has %d of %d cells", task, len(share), len(cells))
		}
		for axis, slow := range map[string]func(int) bool{"first": func(c int) bool { return c < 1300/tasks }, "last": func(c int) bool { return c%tasks == 0 }} {
			if n := len(slices.DeleteFunc(slices.Clone(share), func(c int) bool { return !slow(c) })); n > len(share)/2 {
				t.Errorf("task %d has %d cells with one value of the %s axis", task, n, axis)
			}
		}
	}
}
