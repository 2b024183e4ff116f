package peers

import (
	"context"
	"errors"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/theseus-bench/theseus/algorithms/dynamic"
	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/work"
	gonumcommunity "gonum.org/v1/gonum/graph/community"
)

func TestCliqueCommunitiesAreGonums(t *testing.T) {
	random, compared := rand.New(rand.NewPCG(1, 2)), 0
	for trial := range 40 {
		density := 0.1 + 0.5*random.Float64()
		g := graphOfKind(graph.Plain, 18,
			randomEdges(random, graph.Plain, 18, density), randomEdges(random, graph.Plain, 18, density))
		for k := 2; k <= 5; k++ {
			cursor := must(dynamic.Cliques(t.Context(), g, k)).Cursor()
			for step := range g.Len() {
				var ours, theirs [][]int32
				for _, group := range cursor.Step(step).Groups() {
					ours = append(ours, group.Nodes)
				}
				for _, members := range gonumcommunity.KCliqueCommunities(k, asGonum(g.Snapshot(step))) {
					var nodes []int32
					for _, node := range members {
						nodes = append(nodes, int32(node.ID()))
					}
					// Gonum also lists, alone, the nodes that are in no clique.
					if len(nodes) >= k {
						theirs = append(theirs, slices.Sorted(slices.Values(nodes)))
					}
				}
				slices.SortFunc(ours, slices.Compare)
				slices.SortFunc(theirs, slices.Compare)
				if !reflect.DeepEqual(ours, theirs) {
					t.Fatalf("trial %d, k = %d, step %d: got %v, gonum has %v", trial, k, step, ours, theirs)
				}
				compared += len(ours)
			}
		}
	}
	if compared < 300 {
		t.Errorf("only %d communities were compared", compared)
	}
}

var overlapDetectors = map[string]func(context.Context, *graph.Graph) (*community.Communities, error){
	"tiles": dynamic.Tiles,
	"cliques-3": func(ctx context.Context, g *graph.Graph) (*community.Communities, error) {
		return dynamic.Cliques(ctx, g, 3)
	},
	"cliques-4": func(ctx context.Context, g *graph.Graph) (*community.Communities, error) {
		return dynamic.Cliques(ctx, g, 4)
	},
}

func TestOverlapDetectorsIgnoreTheCoresAndStopWhenCancelled(t *testing.T) {
	g, _ := randomScenario(0.2, 20)
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	for name, detect := range overlapDetectors {
		one, four := must(detect(oneCore, g)).Cursor(), must(detect(work.WithJobs(t.Context(), 4), g)).Cursor()
		for step := range g.Len() {
			if !reflect.DeepEqual(one.Step(step).Groups(), four.Step(step).Groups()) {
				t.Fatalf("%s: step %d depends on the cores", name, step)
			}
		}
		_, err := detect(cancelled, g)
		if !errors.Is(err, context.Canceled) {
			t.Errorf("%s: got %v after cancelling", name, err)
		}
	}
}

func BenchmarkPeerOverlap(b *testing.B) {
	g := referenceGraph()
	for _, name := range []string{"cliques-3", "cliques-4", "tiles"} {
		b.Run(name, func(b *testing.B) {
			ours := seconds(func() { must(overlapDetectors[name](oneCore, g)) })
			report(b, ours)
			b.ReportMetric(ours/detectors[0].seconds(g), "of-no_smoothing")
		})
	}
}
