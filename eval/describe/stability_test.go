package describe_test

import (
	"context"
	"slices"
	"sync"
	"testing"

	"github.com/theseus-bench/theseus/algorithms/dynamic"
	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/work"
	"github.com/theseus-bench/theseus/eval/describe"
	"github.com/theseus-bench/theseus/eval/internal/fixture"
)

func TestConfidenceIsTheShareOfRefitsThatAgree(t *testing.T) {
	g, _ := fixture.Cliques(8, 4, 1)
	refits := []string{
		"BBBBAAAA", // other labels for the same groups
		"AAABBBBB", // node 3 moves
		"AAAAAAAA", // neither group is most of the whole
		"AAAABBCC", // the second falls apart
	}
	method := func(context.Context, *graph.Graph, uint64) (*community.Communities, error) {
		refit := fixture.Spelled(refits[0])
		refits = refits[1:]
		return refit, nil
	}
	found := fixture.Spelled("AAAABBBB")
	stable := fixture.Must(describe.Stability(work.WithJobs(t.Context(), 1), found, g, method, describe.StabilityOptions{Refits: 4}))
	if want := []float32{0.75, 0.75, 0.75, 0.5, 0.5, 0.5, 0.5, 0.5}; !slices.Equal(stable.Confidence(0), want) {
		t.Errorf("got %v, want %v", stable.Confidence(0), want)
	}
	refits, found = []string{"AAAAAAAA"}, fixture.Spelled("AAAAABBB")
	stable = fixture.Must(describe.Stability(t.Context(), found, g, method, describe.StabilityOptions{Refits: 1}))
	if slices.Max(stable.Confidence(0)) > 0 {
		t.Errorf("a refit that finds nothing agrees on %v", stable.Confidence(0))
	}
}

func TestFiveRefitsLeaveOutEachPairOrGatheringOnce(t *testing.T) {
	pairs, found := fixture.Cliques(30, 10, 3)
	var triples []graph.Gathering
	for first := int32(0); first < 30; first += 3 {
		triples = append(triples, graph.Gathering{Members: []int32{first, first + 1, first + 2}, Weight: 1})
	}
	gatherings := fixture.Must(graph.FromGatherings(pairs.Names(), [][]graph.Gathering{triples, triples, triples}, nil))
	for _, g := range []*graph.Graph{pairs, gatherings} {
		var counting sync.Mutex
		seen := map[graph.Edge]int{}
		method := func(_ context.Context, part *graph.Graph, _ uint64) (*community.Communities, error) {
			counting.Lock()
			defer counting.Unlock()
			if part.HasGatherings() != g.HasGatherings() || len(part.Cursor().Nodes(1)) != 30 {
				t.Error("a refit lacks nodes or gatherings")
			}
			for _, e := range part.Cursor().Edges(1) {
				seen[e]++
			}
			return found, nil
		}
		fixture.Must(describe.Stability(t.Context(), found, g, method, describe.StabilityOptions{Refits: 5}))
		for _, e := range g.Cursor().Edges(1) {
			if seen[e] != 4 {
				t.Fatalf("%d refits saw %v", seen[e], e)
			}
		}
	}
}

func TestAPairHiddenFromACompleteGraphIsUnknownAndNotAbsent(t *testing.T) {
	var edges []graph.Edge
	for u := range int32(10) {
		for v := range u {
			edges = append(edges, graph.Edge{U: v, V: u, Weight: float64(3 - 2*((u+v)%2))})
		}
	}
	builder, found := graph.NewBuilder(graph.Numbered(10)), fixture.Spelled("ABABABABAB")
	fixture.Must(0, builder.Add(edges, nil))
	guessed := 0
	method := func(_ context.Context, part *graph.Graph, _ uint64) (*community.Communities, error) {
		for _, e := range part.Cursor().Edges(0) {
			if e.Weight != float64(3-2*((e.U+e.V)%2)) {
				guessed++
			}
		}
		return found, nil
	}
	fixture.Must(describe.Stability(work.WithJobs(t.Context(), 1), found, builder.Graph(), method, describe.StabilityOptions{Refits: 5}))
	if guessed != len(edges) {
		t.Errorf("%d of %d weights were replaced by a guess", guessed, len(edges))
	}
}

func TestPlantedGroupsAreStableAndThoseOfNoiseAreNotOnAnyNumberOfCores(t *testing.T) {
	method := func(ctx context.Context, g *graph.Graph, seed uint64) (*community.Communities, error) {
		o := dynamic.Defaults()
		o.Seed = seed
		return dynamic.NoSmoothing(ctx, g, nil, o)
	}
	stability := func(g *graph.Graph, jobs int) (confidence []float32, mean float32) {
		found, ctx := fixture.Must(method(t.Context(), g, 1)), work.WithJobs(t.Context(), jobs)
		confidence = fixture.Must(describe.Stability(ctx, found, g, method, describe.StabilityOptions{Seed: 2})).Confidence(0)
		for _, share := range confidence {
			mean += share / float32(len(confidence))
		}
		return confidence, mean
	}
	planted, _ := fixture.Cliques(100, 10, 1)
	noise := fixture.Must(planted.WithNoise(1, 1))
	_, ofPlanted := stability(planted, 1)
	alone, ofNoise := stability(noise, 1)
	if ofPlanted < 0.95 || ofNoise > 0.5 {
		t.Errorf("got the stability %v for planted groups, and %v for noise", ofPlanted, ofNoise)
	}
	if together, _ := stability(noise, 4); !slices.Equal(alone, together) {
		t.Error("four cores give another result than one")
	}
}
