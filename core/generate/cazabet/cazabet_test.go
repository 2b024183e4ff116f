package cazabet_test

import (
	"context"
	"fmt"
	"testing"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/generate/cazabet"
)

func Example() {
	o := cazabet.Defaults()
	o.Mu, o.Steps = 0.2, 50
	g, truth, _ := cazabet.Generate(context.Background(), o)
	fmt.Println(g.Len(), "steps,", len(truth.Step(0).Groups()), "communities")
	// Output: 50 steps, 10 communities
}

// With one operation, the event shows the rule that chose it.
func TestVariantsFollowTheirRules(t *testing.T) {
	for _, tnetwork := range []bool{false, true} {
		largest, withSmallest := 0, 0
		for seed := range uint64(40) {
			o := cazabet.Defaults()
			o.Operations, o.Tnetwork, o.Seed = 1, tnetwork, seed
			_, truth, err := cazabet.Generate(t.Context(), o)
			if err != nil {
				t.Fatal(err)
			}
			size, smallest := map[int32]int{}, 99
			for _, group := range truth.Step(0).Groups() {
				size[group.Label], largest, smallest = len(group.Nodes), max(largest, len(group.Nodes)), min(smallest, len(group.Nodes))
			}
			events, _ := truth.Planted()
			e := events[0]
			if e.Kind != community.Merge || e.Start != 21 || size[e.After[0]] != max(size[e.Before[0]], size[e.Before[1]]) {
				t.Fatalf("event %+v among sizes %v", e, size)
			}
			if min(size[e.Before[0]], size[e.Before[1]]) == smallest {
				withSmallest++
			}
		}
		if tnetwork != (largest == 14) || tnetwork != (withSmallest < 40) {
			t.Errorf("tnetwork %v: largest size %d, %d of 40 merges with the smallest", tnetwork, largest, withSmallest)
		}
	}
}
