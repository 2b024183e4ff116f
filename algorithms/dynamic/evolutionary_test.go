package dynamic

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/graph"
)

// sixNodePartitions lists all 203 partitions of six nodes.
func sixNodePartitions() [][]int32 {
	all := [][]int32{{0}}
	for range 5 {
		var longer [][]int32
		for _, labels := range all {
			for label := range slices.Max(labels) + 2 {
				longer = append(longer, append(slices.Clone(labels), label))
			}
		}
		all = longer
	}
	return all
}

// secondStep returns a random graph of two steps, and a sequence at the second.
func secondStep(t *testing.T, random *rand.Rand) (*graph.Graph, *sequence) {
	g, before := twoStepsOfKind(t, random, graph.Plain), make([]int32, 6)
	for u := range before {
		before[u] = random.Int32N(2)
	}
	previous := community.Step{Nodes: g.Snapshot(0).Nodes, Labels: before}
	return g, &sequence{objective: Defaults().objective(g), cursor: g.Cursor(), t: 1, previous: previous}
}

// denseQAndE computes modularity and estrangement from their definitions.
func denseQAndE(g *graph.Graph, before, labels []int32) (q, e float64) {
	old, arcs, total := arcsOf(g.Snapshot(0)), arcsOf(g.Snapshot(1)), 0.0
	for pair := range int32(36) {
		u, v := pair/6, pair%6
		total += arcs[u][v]
		if labels[u] == labels[v] {
			q += arcs[u][v] - expectedArc(g, arcs, u, v, false)
		} else if before[u] == before[v] {
			e += math.Sqrt(old[u][v] * arcs[u][v])
		}
	}
	return q / total, e / total
}

func requireClose(t *testing.T, what string, got, want float64) {
	t.Helper()
	if !(math.Abs(got-want) < 1e-9) {
		t.Fatalf("%s is %v, want %v", what, got, want)
	}
}

func TestEstrangementAgainstBruteForce(t *testing.T) {
	const delta, lambda, trials = 0.1, 0.7, 100
	random, optimal := rand.New(rand.NewPCG(1, 1)), 0
	for range trials {
		g, s := secondStep(t, random)
		c := &confinement{delta: delta, runs: 10}
		c.previous.Set(g.Snapshot(0))
		c.load(s)
		c.setMultiplier(lambda)
		best, together := math.Inf(-1), c.lagrangian.Quality(make([]int32, 6))
		for _, labels := range sixNodePartitions() {
			wantQ, wantE := denseQAndE(g, s.previous.Labels, labels)
			q, e := c.measure(labels)
			requireClose(t, "Q", q, wantQ)
			requireClose(t, "E", e, wantE)
			gain := (c.lagrangian.Quality(labels) - together) / (c.total / 2)
			requireClose(t, "Louvain's gain over one community", gain, wantQ-lambda*wantE)
			if wantE <= delta {
				best = max(best, wantQ)
			}
		}
		labels, err := c.solve(t.Context(), s)
		q, e := denseQAndE(g, s.previous.Labels, labels)
		if err != nil || e > delta {
			t.Fatalf("estrangement is %v, error %v", e, err)
		}
		if q > best-1e-9 {
			optimal++
		}
	}
	// A constrained optimum need not maximise Q − λE for any λ, so some are out of reach.
	t.Logf("%d of %d are optimal", optimal, trials)
	if optimal < trials*8/10 {
		t.Error("too few")
	}
}

func denseNMI(a, b []int32) float64 {
	entropy := func(class func(u int) int32) (h float64) {
		shares := map[int32]float64{}
		for u := range a {
			shares[class(u)] += 1 / float64(len(a))
		}
		for _, p := range shares {
			h -= p * math.Log(p)
		}
		return h
	}
	margins := entropy(func(u int) int32 { return a[u] }) + entropy(func(u int) int32 { return b[u] })
	if margins < 1e-12 {
		return 1
	}
	return 2 * (margins - entropy(func(u int) int32 { return 6*a[u] + b[u] })) / margins
}

func TestDYNMOGAAgainstBruteForce(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	for range 50 {
		g, s := secondStep(t, random)
		e := &evolution{DYNMOGAOptions: DYNMOGAOptions{Population: 50, Generations: 40}, random: random}
		e.inherited = map[int32]int32{}
		e.load(s)
		labels, err := e.solve(t.Context(), g.Snapshot(1))
		if err != nil {
			t.Fatal(err)
		}
		got, _ := denseQAndE(g, s.previous.Labels, labels)
		best := math.Inf(-1)
		for _, labels := range sixNodePartitions() {
			q, _ := denseQAndE(g, s.previous.Labels, labels)
			best = max(best, q)
		}
		requireClose(t, "the answer's modularity", got, best)
		for _, a := range e.pool {
			e.decode(a.genes)
			q, _ := denseQAndE(g, s.previous.Labels, e.labels)
			requireClose(t, "modularity", a.modularity, q)
			requireClose(t, "NMI", a.nmi, denseNMI(s.previous.Labels, e.labels))
		}
		distinct := e.pool[:len(e.pool)-len(e.copies)]
		for _, a := range distinct {
			for _, b := range distinct {
				if a.modularity >= b.modularity && a.nmi >= b.nmi && a != b && a.front >= b.front {
					t.Fatalf("%v dominates %v, but is not in an earlier front", a, b)
				}
			}
		}
	}
}

// denseFacetCost computes FacetNet's cost from whole matrices.
func denseFacetCost(g *graph.Graph, m *facets) (cost float64) {
	arcs, total := arcsOf(g.Snapshot(1)), 0.0
	for e := range g.Snapshot(1).Edges() {
		total += e.Weight
	}
	for pair := range 36 {
		u, v, r := pair/6, pair%6, 0.0
		for c, size := range m.lambda {
			r += m.x[u*m.k+c] * size * m.x[v*m.k+c]
		}
		// The terms of the divergence that are linear in R sum to 0 only if R sums to 1.
		cost += m.alpha * (r - arcs[u][v]/total*(1+math.Log(r)))
	}
	for i, y := range m.y {
		cost -= (1 - m.alpha) * y * math.Log(m.x[i]*m.lambda[i%m.k])
	}
	return cost
}

func TestFacetNetDescendsToALocalMinimum(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 3))
	draw := func(n int) (values []float64) {
		for range n {
			values = append(values, random.Float64())
		}
		return values
	}
	for range 20 {
		g := twoStepsOfKind(t, random, graph.Plain)
		f := &facetNet{alpha: 0.6, previousNodes: g.Snapshot(0).Nodes}
		f.previous = &facets{k: 2, x: draw(12), lambda: draw(2), labels: []int32{0, 1}}
		f.load(g.Snapshot(1))
		m := f.continuing([]int32{0, 1})
		m.x, m.lambda = draw(12), draw(2)
		m.normalise()
		for range 500 {
			before := f.cost(m)
			requireClose(t, "the cost", before, denseFacetCost(g, m))
			f.update(m)
			if f.cost(m) > before+1e-12 {
				t.Fatalf("the cost rose from %v to %v", before, f.cost(m))
			}
		}
		for range 50 {
			near := *m
			near.x, near.lambda = slices.Clone(m.x), slices.Clone(m.lambda)
			near.x[random.IntN(12)] *= 1 + 0.01*random.NormFloat64()
			near.lambda[0] *= 1 + 0.01*random.NormFloat64()
			near.normalise()
			if denseFacetCost(g, &near) < f.cost(m)-1e-9 {
				t.Fatal("a nearby factorisation costs less")
			}
		}
	}
}

func TestEvolutionaryDetectorsOnNullGraphsAndCancellation(t *testing.T) {
	var edges []graph.Edge
	for u := range int32(12) {
		for v := range u {
			edges = append(edges, graph.Edge{U: v, V: u, Weight: 1})
		}
	}
	builder := graph.NewBuilder(graph.Numbered(12))
	if err := errors.Join(builder.Add(edges, nil), builder.Add(edges, nil)); err != nil {
		t.Fatal(err)
	}
	g, o := builder.Graph(), Defaults()
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	for name, detect := range map[string]func(context.Context) (*community.Communities, error){
		"facetnet":     func(ctx context.Context) (*community.Communities, error) { return FacetNet(ctx, g, 0.8, 0, o) },
		"estrangement": func(ctx context.Context) (*community.Communities, error) { return Estrangement(ctx, g, 0.05, 10, o) },
		"dynmoga": func(ctx context.Context) (*community.Communities, error) {
			return DYNMOGA(ctx, g, DYNMOGAOptions{Population: 50, Generations: 40}, o)
		},
	} {
		found, err := detect(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		labels := found.Cursor().Step(1).Labels
		if slices.Min(labels) != slices.Max(labels) {
			t.Errorf("%s divides a clique: %v", name, labels)
		}
		if _, err := detect(cancelled); !errors.Is(err, context.Canceled) {
			t.Errorf("%s: got %v after cancelling", name, err)
		}
	}
}

// On two cliques that a perfect matching joins, a fifth of the links cross. None of those is in a triangle.
func TestDYNMOGAsGuidedLinksFavourSharedNeighbours(t *testing.T) {
	var edges []graph.Edge
	for u := range int32(5) {
		edges = append(edges, graph.Edge{U: u, V: u + 5, Weight: 1})
		for v := range u {
			edges = append(edges, graph.Edge{U: v, V: u, Weight: 1}, graph.Edge{U: v + 5, V: u + 5, Weight: 1})
		}
	}
	builder := graph.NewBuilder(graph.Numbered(10))
	if err := builder.Add(edges, nil); err != nil {
		t.Fatal(err)
	}
	_, err := inSequence(t.Context(), builder.Graph(), Defaults(), "test", func(s *sequence) ([]int32, error) {
		e := &evolution{random: rand.New(rand.NewPCG(1, 1))}
		e.load(s)
		link, crossing := e.guidedLinks(), 0
		for draw := range 17_000 {
			if u := draw % 10; int(link(u))/5 != u/5 {
				crossing++
			}
		}
		if crossing < 900 || crossing > 1100 { // four links weigh 3 + 1 each, and the fifth 1
			t.Errorf("%d links of 17,000 cross, want about 1,000", crossing)
		}
		return make([]int32, 10), nil
	})
	if err != nil {
		t.Fatal(err)
	}
}
