package layout

import (
	"math"
	"testing"

	"github.com/theseus-bench/theseus/core/work"
)

func TestASplitPartsTheNodesAndAnAbsenceMovesNone(t *testing.T) {
	const n = 90
	random, start := work.Rand(1), Layout{}
	whole, split, away := make([]int32, n), make([]int32, n), make([]int32, n)
	for node := range int32(n) { // the edges give no hint of the groups
		start.Points = append(start.Points, Point{random.Float64(), random.Float64()})
		whole[node], split[node], away[node] = node%3/2*2, node%3, node%3
	}
	away[0] = Absent
	frames, err := Follow(t.Context(), start, [][]int32{whole, split, away, split})
	if err != nil {
		t.Fatal(err)
	}
	for i, groups := range [][]int32{whole, split} {
		for u, p := range frames[i].Points {
			nearest, least := -1, math.Inf(1)
			for v, q := range frames[i].Points {
				if d := math.Hypot(p.X-q.X, p.Y-q.Y); v != u && d < least {
					nearest, least = v, d
				}
			}
			if groups[nearest] != groups[u] || least < 2*frames[i].Radius || min(p.X, p.Y) < 0 || max(p.X, p.Y) > 1 {
				t.Fatalf("frame %d: node %d at %v is %v from node %d", i, u, p, least, nearest)
			}
		}
	}
	for node, p := range frames[2].Points {
		if p != frames[1].Points[node] {
			t.Fatalf("node %d moves because one is away for a step", node)
		}
	}
	if frames, _ := Follow(t.Context(), start, [][]int32{make([]int32, n)}); frames != nil {
		t.Error("a single group got a layout of its own")
	}
}
