package persist

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/theseus-bench/theseus/core/generate/cazabet"
	"github.com/theseus-bench/theseus/core/graph"
)

func blurredEpochs(t *testing.T) []*epoch {
	o := cazabet.Defaults()
	o.Mu, o.Steps, o.Seed = 0.3, 100, 1
	g, _, err := cazabet.Generate(t.Context(), o)
	if err != nil {
		t.Fatal(err)
	}
	epochs, err := pool(t.Context(), g)
	if err != nil {
		t.Fatal(err)
	}
	return epochs
}

func TestBlocksEqualTheirSumsOverPairs(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for _, e := range blurredEpochs(t) {
		var s searcher
		for _, f := range []*fit{&s.best, &s.proposal} {
			start := make([]int32, len(e.nodes))
			for v := range start {
				start[v] = random.Int32N(12)
			}
			f.set(e, start)
			s.localSearch(t.Context(), f)
		}
		s.adopt(t.Context(), &s.best, &s.proposal)
		f := &s.best
		weight, possible := make([]float64, len(f.blocks)), make([]float64, len(f.blocks))
		for u, c := range f.community {
			for v, d := range f.community[:u] {
				possible[c] += delta(c, d) * e.activity[u] * e.activity[v]
			}
			for i := e.Offsets[u]; i < e.Offsets[u+1]; i++ {
				weight[c] += delta(c, f.community[e.Neighbors[i]]) * e.Weights[i] / 2
			}
		}
		for c, b := range f.blocks {
			if math.Abs(b.weight-weight[c]) > 1e-9 || math.Abs(b.possibleWeight()-possible[c]) > 1e-9 {
				t.Fatalf("step %d: block %d has %v in %v, want %v in %v", e.first, c, b.weight, b.possibleWeight(), weight[c], possible[c])
			}
		}
	}
}

func TestLogLikelihoodRatioIsBernoullis(t *testing.T) {
	g := background{0.1, math.Log(0.1), math.Log(0.9)}
	likelihood := func(p float64) float64 { return math.Pow(p, 8) * (1 - p) * (1 - p) }
	if got, want := g.logLikelihoodRatio(8, 10), math.Log(likelihood(0.8)/likelihood(0.1)); math.Abs(got-want) > 1e-12 {
		t.Errorf("8 edges in 10 pairs give %v, want %v", got, want)
	}
	if g.logLikelihoodRatio(10, 5) <= g.logLikelihoodRatio(10, 10) {
		t.Error("a block that exceeds its possible weight must beat one that just reaches it")
	}
}

func TestEpochsEndAtASuddenChangeAndPoolSparseSteps(t *testing.T) {
	firsts := func(steps int, edgesAt func(t int) []graph.Edge) (firsts []int) {
		builder := graph.NewBuilder(graph.Numbered(30))
		for step := range steps {
			if err := builder.Add(edgesAt(step), nil); err != nil {
				t.Fatal(err)
			}
		}
		epochs, err := pool(t.Context(), builder.Graph())
		if err != nil {
			t.Fatal(err)
		}
		for _, e := range epochs {
			firsts = append(firsts, e.first)
		}
		return firsts
	}
	ring := func(t int) (edges []graph.Edge) {
		for u := range int32(30) {
			edges = append(edges, graph.Edge{U: u, V: (u + 1) % 30, Weight: 1}, graph.Edge{U: u, V: (u + 2 + int32(t/17)) % 30, Weight: 1})
		}
		return edges
	}
	if got := firsts(25, ring); len(got) != 3 || got[1] != maxEpochSteps || got[2] != 17 {
		t.Errorf("epochs start at %v, want 0, %d and 17", got, maxEpochSteps)
	}
	if got := firsts(40, func(t int) []graph.Edge { return ring(0)[t*7%60:][:1] }); len(got) > 2 {
		t.Errorf("single edges were cut at %v, want them pooled", got)
	}
}
