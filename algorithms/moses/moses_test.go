package moses

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"math"
	"reflect"
	"slices"
	"testing"

	"github.com/theseus-bench/theseus/algorithms/louvain"
	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/generate/lfr"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/work"
	"github.com/theseus-bench/theseus/eval/score"
)

// paperSet draws one step of a set of Greene's table 1.
func paperSet(t testing.TB, set, n int) (*graph.Snapshot, *community.Communities) {
	o := lfr.Defaults()
	o.Nodes = n
	switch set {
	case 2:
		o.AvgDegree, o.MinSize, o.MaxSize, o.Mu, o.OverlapNodes = 10, 10, 50, 0.4, n/2
	case 3:
		o.AvgDegree, o.MaxDegree, o.MinSize, o.MaxSize, o.Tau2, o.OverlapNodes, o.OverlapMemberships = 50, 120, 60, 100, 2, n, 3
	}
	g, truth, err := lfr.Generate(t.Context(), o)
	if err != nil {
		t.Fatal(err)
	}
	return g.Snapshot(0), truth
}

func onmi(t testing.TB, truth *community.Communities, step *community.Step) float64 {
	builder := community.NewBuilder(truth.Names())
	builder.Add(step)
	found, err := builder.Communities(nil)
	if err != nil {
		t.Fatal(err)
	}
	series, err := score.ONMI(t.Context(), truth, found, score.ONMILFK)
	if err != nil {
		t.Fatal(err)
	}
	return series.Mean()
}

func louvainONMI(t testing.TB, s *graph.Snapshot, truth *community.Communities) float64 {
	labels, err := louvain.Louvain(t.Context(), s, louvain.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return onmi(t, truth, &community.Step{Nodes: s.Nodes, Labels: labels})
}

func TestRecoversThePaperSets(t *testing.T) {
	if testing.Short() {
		t.Skip("takes seconds")
	}
	for set := 1; set <= 3; set++ {
		s, truth := paperSet(t, set, map[int]int{1: 15_000, 2: 5000, 3: 2000}[set])
		step, err := Find(t.Context(), s, 1)
		if err != nil {
			t.Fatal(err)
		}
		least := 0.95
		if set > 1 {
			least = louvainONMI(t, s, truth)
		}
		if got := onmi(t, truth, step); got <= least {
			t.Errorf("set %d: overlapping NMI %.3f, want more than %.3f", set, got, least)
		}
	}
}

func (m *model) prior() float64 {
	sum := 0.0
	for k := range m.count {
		sum += math.Log2(float64(k + 1))
	}
	for _, size := range m.sizes {
		sum -= m.sizeCost(size)
	}
	return sum
}

// recomputed is the objective from the memberships alone, pair by pair.
func (m *model) recomputed() float64 {
	logFactorial := func(n int) float64 {
		value, _ := math.Lgamma(float64(n + 1))
		return value / math.Ln2
	}
	sum, sizes, n := 0.0, map[int32]int{}, len(m.communitiesOf)
	for v := range int32(n) {
		for _, c := range m.communitiesOf[v] {
			sizes[c]++
		}
		for u := range v {
			miss := math.Exp2(m.odds.missOut)
			for _, c := range m.communitiesOf[v] {
				if slices.Contains(m.communitiesOf[u], c) {
					miss *= math.Exp2(m.odds.missIn)
				}
			}
			if slices.Contains(m.row(v), u) {
				miss = 1 - miss
			}
			sum += math.Log2(miss)
		}
	}
	for _, size := range sizes {
		sum -= math.Log2(float64(n+1)) + logFactorial(n-1) - logFactorial(size-1) - logFactorial(n-size)
	}
	return sum + logFactorial(len(sizes))
}

func TestIncrementalObjectiveEqualsRecomputed(t *testing.T) {
	s, _ := paperSet(t, 2, 300)
	m := newModel(s)
	check := func(after string, want float64) {
		t.Helper()
		if got := m.recomputed(); math.Abs(got-want) > 1e-6 {
			t.Fatalf("after %s: recomputed %v, incremental %v", after, got, want)
		}
	}
	random := work.Rand(1)
	e, tune := newExpander(m, random), &tuner{model: m}
	m.estimate()
	m.odds.set(logComplement(0.3), m.odds.missOut)
	e.trial.set(m.odds.missIn, m.odds.missOut)
	for range 60 {
		before := m.likelihood(m.odds) + m.prior()
		if nodes, gain := e.expand(int32(random.IntN(len(m.Neighbors)))); len(nodes) > 2 {
			m.add(nodes) // whatever the gain, so that pruning has work to do
			check("an expansion", before+gain)
		}
	}
	for round := range 3 {
		if err := e.pass(t.Context(), true); err != nil {
			t.Fatal(err)
		}
		if pruned := m.prune(); round == 0 && !pruned {
			t.Error("nothing was pruned")
		}
		check("pruning", m.likelihood(m.odds)+m.prior())
		if moved, err := tune.pass(t.Context()); err != nil || round == 0 && !moved {
			t.Errorf("tuning moved: %v, %v", moved, err)
		}
		check("tuning", m.likelihood(m.odds)+m.prior())
	}
}

func TestEstimateEqualsExhaustiveSearch(t *testing.T) {
	for set := 1; set <= 3; set++ {
		s, _ := paperSet(t, set, 600)
		m := newModel(s)
		if err := m.fit(t.Context(), 1); err != nil {
			t.Fatal(err)
		}
		best := math.Inf(-1)
		for _, in := range gridIn {
			for _, out := range gridOut {
				best = max(best, m.likelihood(odds{missIn: in, missOut: out}))
			}
		}
		if got := m.likelihood(m.odds); got < best-1e-9 {
			t.Errorf("set %d: likelihood %v, but the grid has %v", set, got, best)
		}
	}
}

func TestFrontierPopsTheBest(t *testing.T) {
	const n = 1300
	f, random, rewards := newFrontier(n), work.Rand(1), []float64{5, 2, 1}
	for range 2 {
		f.start([]int32{0}, 6)
		want := map[int32]float64{0: math.Inf(-1)}
		for popped := 1; popped < n; popped++ {
			for k := 0; k < 10 || f.count == popped; k++ {
				node, shared := random.Int32N(n), random.Int32N(3)
				f.raise([]int32{node}, []int32{shared}, rewards)
				want[node] += rewards[shared]
			}
			node, reward := f.pop(random)
			if best := slices.Max(slices.Collect(maps.Values(want))); reward != best || want[node] != best {
				t.Fatalf("popped %v for a node with %v, want %v", reward, want[node], best)
			}
			want[node] = math.Inf(-1)
		}
	}
}

func cliques(n int, sets ...[]int32) *graph.Snapshot {
	var edges []graph.Edge
	for _, set := range sets {
		for i, u := range set {
			for _, v := range set[:i] {
				edges = append(edges, graph.Edge{U: u, V: v, Weight: 1})
			}
		}
	}
	nodes := make([]int32, n)
	for i := range nodes {
		nodes[i] = int32(i)
	}
	builder := graph.NewBuilder(graph.Numbered(n))
	if err := builder.Add(edges, nodes); err != nil {
		panic(err)
	}
	return builder.Graph().Snapshot(0)
}

func TestGraphsWithoutStructure(t *testing.T) {
	for _, s := range []*graph.Snapshot{
		cliques(0), cliques(1), cliques(2, []int32{0, 1}), cliques(6, []int32{0, 1, 2, 3, 4, 5}),
		cliques(7, []int32{0, 1}, []int32{0, 2}, []int32{0, 3}, []int32{0, 4}, []int32{0, 5}, []int32{0, 6}),
	} {
		if step, err := Find(t.Context(), s, 1); err != nil || len(step.Nodes) > 0 {
			t.Errorf("%d nodes, %d edges: got %v, %v; want no communities", s.NumNodes(), s.NumEdges(), step, err)
		}
	}
}

func TestSeedAndCancellation(t *testing.T) {
	s, _ := paperSet(t, 2, 500)
	a, _ := Find(t.Context(), s, 1)
	b, _ := Find(t.Context(), s, 1)
	c, _ := Find(t.Context(), s, 2)
	if !reflect.DeepEqual(a, b) || reflect.DeepEqual(a, c) {
		t.Error("the result must depend on the seed, and on it alone")
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Find(ctx, s, 1); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v, want cancellation", err)
	}
}

func ExampleFind() {
	s := cliques(20, []int32{0, 1, 2, 3, 4, 5, 6, 7}, []int32{7, 8, 9, 10, 11, 12, 13}, []int32{14, 15, 16, 17, 18, 19})
	step, _ := Find(context.Background(), s, 1)
	for _, group := range step.Groups() {
		fmt.Println(group.Nodes)
	}
	// Output:
	// [0 1 2 3 4 5 6 7]
	// [7 8 9 10 11 12 13]
	// [14 15 16 17 18 19]
}

// timeStep returns the seconds that one step takes, and scores it beside Louvain.
func timeStep(b *testing.B, set, n int) float64 {
	s, truth := paperSet(b, set, n)
	var step *community.Step
	for b.Loop() {
		step, _ = Find(b.Context(), s, 1)
	}
	b.ReportMetric(onmi(b, truth, step), "onmi")
	b.ReportMetric(louvainONMI(b, s, truth), "louvain-onmi")
	return b.Elapsed().Seconds() / float64(b.N)
}

func BenchmarkPaperSets(b *testing.B) {
	for set := 1; set <= 3; set++ {
		b.Run(fmt.Sprint(set), func(b *testing.B) { timeStep(b, set, 15_000) })
	}
}

// BenchmarkScaleMOSES reports what ten times the nodes and edges of set 1 cost.
func BenchmarkScaleMOSES(b *testing.B) {
	var small float64
	b.Run("15000", func(b *testing.B) { small = timeStep(b, 1, 15_000) })
	b.Run("150000", func(b *testing.B) {
		if large := timeStep(b, 1, 150_000); small > 0 {
			b.ReportMetric(large/small, "times-longer")
		}
	})
}
