package moses

import (
	"slices"
	"testing"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/work"
)

func blockedModel(t *testing.T, s *graph.Snapshot) *model {
	m, err := newBlockedModel(t.Context(), s)
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func TestRenumberingKeepsTheEdges(t *testing.T) {
	s, _ := paperSet(t, 2, 500)
	m := blockedModel(t, s)
	for v := range s.Nodes {
		var want []int32
		for _, neighbor := range s.Neighbors[s.Offsets[v]:s.Offsets[v+1]] {
			want = append(want, m.rowOf[neighbor])
		}
		slices.Sort(want)
		if got := m.row(m.rowOf[v]); !slices.Equal(got, want) {
			t.Fatalf("node %d has the neighbours %v, want %v", v, got, want)
		}
	}
}

func TestRenumberingKeepsTheStart(t *testing.T) {
	even, odd := []int32{0, 2, 4, 6, 8, 10, 12, 14}, []int32{1, 3, 5, 7, 9, 11, 13, 15}
	s, start := cliques(16, even, odd), []community.Group{{Nodes: odd}}
	m := blockedModel(t, s)
	if err := m.start(t.Context(), start); err != nil {
		t.Fatal(err)
	}
	if got := m.step().Nodes; !slices.Equal(got, start[0].Nodes) {
		t.Errorf("the start became %v, want %v", got, start[0].Nodes)
	}
}

func TestBlocksAreAsAccurateAsTheWholeGraph(t *testing.T) {
	for set, nodes := range map[int]int{1: 3000, 2: 4000} {
		s, truth := paperSet(t, set, nodes)
		var scores []float64
		for _, m := range []*model{newModel(s), blockedModel(t, s)} {
			step, err := m.find(t.Context(), Options{Seed: 1})
			if err != nil {
				t.Fatal(err)
			}
			scores = append(scores, onmi(t, truth, step))
		}
		t.Logf("set %d: ONMI %.3f whole, %.3f in blocks", set, scores[0], scores[1])
		if scores[1] < scores[0]-0.03 {
			t.Errorf("set %d: the search in blocks is less accurate", set)
		}
	}
}

// Louvain finds groups even in a random graph, and they must not become communities.
func TestBlocksFindNothingInARandomGraph(t *testing.T) {
	const nodes = 5000
	random := work.Rand(1)
	var pairs [][]int32
	for range 5 * nodes {
		u := random.Int32N(nodes)
		pairs = append(pairs, []int32{u, (u + 1 + random.Int32N(nodes-1)) % nodes})
	}
	step, err := blockedModel(t, cliques(nodes, pairs...)).find(t.Context(), Options{Seed: 1})
	if err != nil {
		t.Fatal(err)
	}
	if len(step.Nodes) > nodes/100 {
		t.Errorf("got %d memberships, want next to none", len(step.Nodes))
	}
}
