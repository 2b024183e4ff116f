package disjoint

import (
	"math/rand/v2"
	"testing"
)

func TestSetsAgreeWithRelabelling(t *testing.T) {
	const n = 30
	random, sets := rand.New(rand.NewPCG(1, 2)), New(n)
	var labels [n]int
	for x := range labels {
		labels[x] = x
	}
	for range 2 * n {
		a, b := random.Int32N(n), random.Int32N(n)
		kept, gone := labels[a], labels[b]
		if sets.Unite(a, b) != (kept != gone) {
			t.Fatalf("Unite(%d, %d) is wrong about whether they were apart", a, b)
		}
		size := 0
		for x := range int32(n) {
			if labels[x] == gone {
				labels[x] = kept
			}
			if labels[x] == kept {
				size++
			}
			if (sets.Find(x) == sets.Find(a)) != (labels[x] == kept) {
				t.Fatalf("Find is wrong about whether %d is with %d", x, a)
			}
		}
		if sets.Size(b) != size {
			t.Fatalf("got the size %d, want %d", sets.Size(b), size)
		}
	}
}
