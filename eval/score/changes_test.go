package score

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"testing"
	"time"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/eval/internal/fixture"
)

// driftingGraph changes a few edges at most steps, and now and then many or all.
func driftingGraph(random *rand.Rand, names *graph.Names, steps int, weight func() float64) *graph.Graph {
	builder, nodes := graph.NewBuilder(names), int32(names.Len())
	var edges []graph.Edge
	for range steps {
		if random.IntN(40) == 0 {
			edges = edges[:random.IntN(2)*len(edges)/10]
		}
		for range []int{0, 1, 2, 3, 5, 30}[random.IntN(6)] {
			u, v := random.Int32N(nodes), random.Int32N(nodes)
			if len(edges) > 0 && random.IntN(3) == 0 {
				edges[random.IntN(len(edges))] = edges[len(edges)-1]
				edges = edges[:len(edges)-1]
			} else if u != v {
				edges = append(edges, graph.Edge{U: u, V: v, Weight: weight()})
			}
		}
		if err := builder.Add(edges, []int32{0}); err != nil {
			panic(err)
		}
	}
	return builder.Graph()
}

// driftingLabels moves about so many nodes a step among communities, unknown and absent.
func driftingLabels(random *rand.Rand, names *graph.Names, steps, moves int, labels int32) *community.Communities {
	const absent = -2
	builder, label := community.NewBuilder(names), make([]int32, names.Len())
	for t := range steps {
		var joined, left []community.Membership
		first, count := random.IntN(len(label)), random.IntN(2*moves+1)
		if t == 0 {
			count = len(label)
		}
		for i := range min(count, len(label)) {
			node := int32((first + i) % len(label))
			if label[node] != absent {
				left = append(left, community.Membership{Node: node, Label: label[node]})
			}
			label[node] = random.Int32N(labels+2) + absent
			if label[node] != absent {
				joined = append(joined, community.Membership{Node: node, Label: label[node]})
			}
		}
		builder.Update(joined, left)
	}
	return fixture.Must(builder.Communities(nil))
}

func wantSameSeries(t *testing.T, what string, got, want Series) {
	t.Helper()
	if len(got.Values) != len(want.Values) {
		t.Fatalf("%s has %d steps, want %d", what, len(got.Values), len(want.Values))
	}
	for step, value := range want.Values {
		same := math.Abs(got.Values[step]-value) < 1e-9 || math.IsNaN(value) && math.IsNaN(got.Values[step])
		if !same || got.Weights[step] != want.Weights[step] {
			t.Fatalf("%s at step %d is %v with weight %v, want %v with weight %v",
				what, step, got.Values[step], got.Weights[step], value, want.Weights[step])
		}
	}
}

func TestScoresByChangesEqualThoseOfWholeSteps(t *testing.T) {
	const steps = 120
	ctx, measures := t.Context(), []measure{(*contingency).ami, (*contingency).ari, (*contingency).nmi}
	for seed := range uint64(60) {
		random := rand.New(rand.NewPCG(seed, 0))
		names := graph.Numbered([]int{3, 12, 80}[seed%3])
		weight := []func() float64{
			func() float64 { return 1 },
			func() float64 { return 0.01 + random.Float64() },
			func() float64 { return math.Pow(10, 12*random.Float64()) },
			func() float64 { return math.Pow(10, 620*random.Float64()-315) },
		}[seed%4]
		from := int(seed % 5)
		g := driftingGraph(random, names, steps, weight).Slice(from, steps)
		truth := driftingLabels(random, names, steps, 1, 1+random.Int32N(6)).Slice(from, steps)
		found := driftingLabels(random, names, steps, 2, 1+random.Int32N(20)).Slice(from, steps)
		if seed%7 == 0 {
			found = truth
		}
		name := func(score any) string { return fmt.Sprint("seed ", seed, ": score ", score) }

		wantSameSeries(t, name("Q"),
			fixture.Must(modularityByChanges(ctx, g, found, 0.7)), fixture.Must(modularityOfWholeSteps(ctx, g, found, 0.7)))
		got := fixture.Must(compareByChanges(ctx, truth, found, measures))
		want := fixture.Must(compareWholeSteps(ctx, truth, found, measures))
		for i, m := range measures {
			wantSameSeries(t, name(i), got[i], want[i])
			wantSameSeries(t, name(i)+" of successive steps",
				fixture.Must(compareSuccessiveByChanges(ctx, found, m)), fixture.Must(compareSuccessiveWholeSteps(ctx, found, m)))
		}
	}
}

func TestScoresByChangesRefuseOverlap(t *testing.T) {
	g, truth := fixture.Cliques(4, 2, 2)
	builder := community.NewBuilder(g.Names())
	builder.Update([]community.Membership{{Node: 1, Label: 0}}, nil)
	builder.Update([]community.Membership{{Node: 1, Label: 1}}, nil)
	found := fixture.Must(builder.Communities(nil))
	_, quality := modularityByChanges(t.Context(), g, found, 1)
	_, similarity := compareByChanges(t.Context(), truth, found, []measure{(*contingency).ami})
	_, smoothness := compareSuccessiveByChanges(t.Context(), found, (*contingency).nmi)
	for i, err := range []error{quality, similarity, smoothness} {
		if !errors.Is(err, ErrOverlap) {
			t.Errorf("score %d gave the error %v", i, err)
		}
	}
}

func TestTheSeriesGivesTheExpectedInformationOfAllPairs(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 0))
	for _, largest := range [][2]int{{3, 3}, {20, 2000}, {200, 200}, {3000, 40}, {1000, 1000}, {20000, 2}} {
		const n = 20000
		var sides [2]classes
		for i := range sides {
			for rest := n; rest > 0; {
				size := min(1+random.IntN(largest[i]), rest)
				sides[i].add(size)
				rest -= size
			}
			sides[i].group()
		}
		want := 0.0
		for i, a := range sides[0].sizes {
			for j, b := range sides[1].sizes {
				want += float64(sides[0].times[i]*sides[1].times[j]) * hypergeometricInformation(n, a, b)
			}
		}
		if got := new(expectation).between(n, sides[0], sides[1]); math.Abs(got-want) > 1e-12 {
			t.Errorf("with sizes up to %v the expectation is %v, want %v", largest, got, want)
		}
	}
}

// BenchmarkScaleScoresByChanges reports how many times faster the scores of each step are
// from the changes than from whole steps, as more of 50,000 nodes move at each step.
func BenchmarkScaleScoresByChanges(b *testing.B) {
	const nodes, steps = 50_000, 200
	ctx, measures := context.Background(), []measure{(*contingency).ami, (*contingency).ari}
	g, _ := fixture.Cliques(nodes, 10, 1)
	builder := graph.NewBuilder(g.Names())
	var first []graph.Change
	for _, e := range g.Cursor().Edges(0) {
		first = append(first, graph.Change{U: e.U, V: e.V, After: 1})
	}
	random := rand.New(rand.NewPCG(1, 0))
	for t, changes := 0, first; t < steps; t++ {
		if err := builder.Update(changes, nil, nil); err != nil {
			b.Fatal(err)
		}
		changes = nil
		for u := range int32(300) {
			changes = append(changes, graph.Change{U: 10 * u, V: int32(nodes/2 + t), After: 1})
		}
	}
	g = builder.Graph()
	seconds := func(run func()) float64 {
		start := time.Now()
		run()
		return time.Since(start).Seconds()
	}
	for _, moves := range []int{30, 900} {
		truth, found := driftingLabels(random, g.Names(), steps, moves, 5000), driftingLabels(random, g.Names(), steps, moves, 5000)
		b.Run(fmt.Sprint(moves, " moves"), func(b *testing.B) {
			for b.Loop() {
				b.ReportMetric(seconds(func() { fixture.Must(modularityOfWholeSteps(ctx, g, found, 1)) })/
					seconds(func() { fixture.Must(modularityByChanges(ctx, g, found, 1)) }), "x-Q")
				b.ReportMetric(seconds(func() { fixture.Must(compareWholeSteps(ctx, truth, found, measures)) })/
					seconds(func() { fixture.Must(compareByChanges(ctx, truth, found, measures)) }), "x-AMI+ARI")
				b.ReportMetric(seconds(func() { fixture.Must(compareSuccessiveWholeSteps(ctx, found, (*contingency).nmi)) })/
					seconds(func() { fixture.Must(compareSuccessiveByChanges(ctx, found, (*contingency).nmi)) }), "x-SM-P")
			}
		})
	}
}
