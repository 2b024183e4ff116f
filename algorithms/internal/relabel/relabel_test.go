package relabel

import (
	"math"
	"testing"

	"github.com/theseus-bench/theseus/core/work"
)

func bestTotal(rows [][]Claim, taken map[int32]bool) float64 {
	if len(rows) == 0 {
		return 0
	}
	best := bestTotal(rows[1:], taken)
	for _, o := range rows[0] {
		if !taken[o.Column] {
			taken[o.Column] = true
			best = max(best, o.Weight+bestTotal(rows[1:], taken))
			taken[o.Column] = false
		}
	}
	return best
}

func TestAssignmentEqualsBruteForce(t *testing.T) {
	random := work.Rand(1)
	for range 500 {
		rows, columns := make([][]Claim, 1+random.IntN(6)), 1+random.IntN(6)
		for r := range rows {
			for c := range int32(columns) {
				if random.IntN(3) > 0 {
					rows[r] = append(rows[r], Claim{c, float64(1 + random.IntN(9))})
				}
			}
		}
		total, taken := 0.0, map[int32]bool{}
		for r, column := range Assign(rows) {
			for _, o := range rows[r] {
				if o.Column == column && !taken[column] {
					total, taken[column] = total+o.Weight, true
				}
			}
		}
		if want := bestTotal(rows, map[int32]bool{}); math.Abs(total-want) > 1e-9 {
			t.Fatalf("%v: total %v, want %v", rows, total, want)
		}
	}
}

func TestTheLargerPartOfASplitKeepsTheLabel(t *testing.T) {
	var namer Namer
	first := []Member{{7, -1}, {7, -1}, {7, -1}}
	namer.Rename(first)
	old := first[0].Label
	second := []Member{{7, old}, {3, old}, {3, old}}
	namer.Rename(second)
	if second[0].Label == old || second[1].Label != old || second[2].Label != old {
		t.Errorf("after label %d came %v", old, second)
	}
}
