package community_test

import (
	"testing"

	"github.com/theseus-bench/theseus/core/community"
)

func TestJaccardDividesByTheUnion(t *testing.T) {
	var table community.Crosstab
	table.Count(
		&community.Step{Nodes: []int32{0, 1, 2}, Labels: []int32{0, 0, 0}},
		&community.Step{Nodes: []int32{1, 2, 3, 4}, Labels: []int32{7, 7, 7, 7}},
	)
	if len(table.Cells) != 1 {
		t.Fatalf("got the cells %v, want one", table.Cells)
	}
	got := table.Jaccard(table.Cells[0])
	if got != 2.0/5 {
		t.Errorf("two shared nodes among five give %v", got)
	}
}
