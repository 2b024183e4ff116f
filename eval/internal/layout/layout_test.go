package layout_test

import (
	"math"
	"slices"
	"testing"

	"github.com/theseus-bench/theseus/eval/internal/fixture"
	"github.com/theseus-bench/theseus/eval/internal/layout"
)

func TestCliquesStandApartAndDiscsDoNotTouch(t *testing.T) {
	const nodes, cliques = 120, 12
	g, _ := fixture.Cliques(nodes, nodes/cliques, 2)
	l := fixture.Must(layout.Place(t.Context(), g, []int{0, 1}, g.Nodes(), nodes))
	for u, p := range l.Points {
		nearest, least := -1, math.Inf(1)
		for v, q := range l.Points {
			if d := math.Hypot(p.X-q.X, p.Y-q.Y); v != u && d < least {
				nearest, least = v, d
			}
		}
		if nearest%cliques != u%cliques || least < 2*l.Radius || min(p.X, p.Y, 1-p.X, 1-p.Y) < l.Radius {
			t.Errorf("node %d is at %v, nearest to %d at %v", u, p, nearest, least)
		}
	}
}

func TestARegionHoldsWholeCliques(t *testing.T) {
	const cliques = 200
	g, _ := fixture.Cliques(10*cliques, 10, 1)
	region, sizes := layout.Region(g.Snapshot(0), g.Nodes(), 100), map[int32]int{}
	for _, node := range region {
		sizes[node%cliques]++
	}
	whole := 0
	for _, size := range sizes {
		whole += size / 10
	}
	if len(region) != 100 || whole < 5 {
		t.Errorf("got %d nodes, by clique %v", len(region), sizes)
	}
	if all := layout.Region(g.Snapshot(0), g.Nodes(), 5000); !slices.Equal(slices.Sorted(slices.Values(all)), g.Nodes()) {
		t.Errorf("a region with room for all has %d nodes", len(all))
	}
}
