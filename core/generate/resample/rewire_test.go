package resample

import (
	"testing"

	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/work"
)

func TestSettlingMovesTimelinesOffAbsentNodes(t *testing.T) {
	const birth = 5
	s, err := newShuffler(t.Context(), blocks(t, graph.Plain, 100, true, birth), work.Rand(1))
	if err != nil {
		t.Fatal(err)
	}
	early := func() (ends int) {
		for _, id := range s.active[0] {
			for _, node := range s.homes[id] {
				if !s.isStaying(node, 0) {
					ends++
				}
			}
		}
		return ends
	}
	_ = s.rewire(t.Context())
	before := early()
	_ = s.settle(t.Context())
	// A partner offers only one of its ends, so not all can move.
	if after := early(); before == 0 || 4*after > 3*before {
		t.Errorf("%d ends were on nodes that are not yet born, and %d still are", before, after)
	}
}
