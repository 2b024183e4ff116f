package resample

import (
	"testing"

	"github.com/theseus-bench/theseus/core/work"
)

func TestPairCountsAgreeWithAMap(t *testing.T) {
	random := work.Rand(1)
	draw := func() pair { return pair{random.Int32N(8), random.Int32N(8)} }
	held := make([]pair, 31)
	counts, want := newPairCounts(len(held)), map[pair]int{}
	for i := range held {
		held[i] = draw()
		counts.add(held[i])
		want[held[i]]++
	}
	for range 5000 {
		i, to := random.IntN(len(held)), draw()
		counts.move(held[i], to)
		want[held[i]]--
		want[to]++
		held[i] = to
		for p, uses := range want {
			if counts.of(p) != uses {
				t.Fatalf("%v has %d uses, want %d", p, counts.of(p), uses)
			}
		}
	}
}
