package heldout

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/work"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

const nodes, steps = 14, 12

// randomCase has weighted edges that favour nodes of one parity, and noisy labels by parity
// that overlap and leave nodes out.
func randomCase(random *rand.Rand, kind graph.Kind) (*graph.Graph, *community.Communities) {
	edges, labels := graph.NewBuilderOf(graph.Numbered(nodes), kind), community.NewBuilder(graph.Numbered(nodes))
	density := 1 + random.IntN(60)
	for range steps {
		var step []graph.Edge
		for range random.IntN(density) {
			u, v := random.Int32N(nodes), random.Int32N(nodes)
			if u == v || (u+v)%2 == 1 && random.IntN(4) > 0 || kind == graph.TwoMode && (u >= 6 || v < 6) {
				continue
			}
			weight := float64(1 + random.IntN(3))
			if kind == graph.Signed && random.IntN(5) == 0 {
				weight = -weight
			}
			step = append(step, graph.Edge{U: u, V: v, Weight: weight})
		}
		must(0, edges.Add(step, nil))
		var members community.Step
		for node := range int32(nodes) {
			for range random.IntN(3) {
				members.Nodes = append(members.Nodes, node)
				members.Labels = append(members.Labels, node%2+random.Int32N(8)/7*random.Int32N(5))
			}
		}
		labels.Add(&members)
	}
	return edges.Graph(), must(labels.Communities(nil))
}

// bruteRatios follows the definition, with nothing kept from one edge to the next.
func bruteRatios(s *Split, fold int, found *community.Communities) (ratios, amounts map[uint64][]float64) {
	g := s.graph
	edges, read := make([][]graph.Edge, steps), [nodes][steps][]int32{}
	pool, pools, ends, seen := make([]int, steps), 0, 0, map[int32]bool{}
	for t := range steps {
		visible, step := map[int32]bool{}, found.Step(t)
		for _, e := range g.Cursor().Edges(t) {
			if e.Weight > 0 {
				edges[t], ends, seen[e.U], seen[e.V] = append(edges[t], e), ends+2, true, true
				if s.foldOf(graph.PairKey(e.U, e.V)) != fold {
					visible[e.U], visible[e.V] = true, true
				}
			}
		}
		for i, node := range step.Nodes {
			if visible[node] {
				read[node][t] = append(read[node][t], step.Labels[i])
			}
		}
		pool[t] = pools
		if ends > 0 && ends >= 4*len(seen) {
			pools, ends, seen = pools+1, 0, map[int32]bool{}
		}
	}
	labelsAt := func(node int32, t int) (labels []int32) {
		for at, those := range read[node] {
			if those != nil && (at <= t || labels == nil) {
				labels = those
			}
		}
		return labels
	}
	endRatio := func(u, v int32, t int) (mean float64) {
		for _, label := range labelsAt(u, t) {
			var inside, all float64
			for at := range steps {
				for _, e := range edges[at] {
					for _, x := range []int32{e.U, e.V} {
						if min(pool[at], pools-1) != min(pool[t], pools-1) || x == u || labelsAt(x, t) == nil ||
							g.IsTarget(x) != g.IsTarget(v) {
							continue
						}
						all += e.Weight
						if slices.Contains(labelsAt(x, t), label) {
							inside += e.Weight
						}
					}
				}
			}
			if inside == 0 {
				mean++
			} else if slices.Contains(labelsAt(v, t), label) {
				mean += all / inside
			}
		}
		return mean / float64(len(labelsAt(u, t)))
	}
	ratios, amounts = map[uint64][]float64{}, map[uint64][]float64{}
	for t := range steps {
		for _, e := range edges[t] {
			pair, ratio := graph.PairKey(e.U, e.V), 1.0
			if s.foldOf(pair) != fold {
				continue
			}
			if labelsAt(e.U, t) != nil && labelsAt(e.V, t) != nil {
				ratio = (endRatio(e.U, e.V, t) + endRatio(e.V, e.U, t)) / 2
			}
			ratios[pair], amounts[pair] = append(ratios[pair], ratio), append(amounts[pair], e.Weight)
		}
	}
	return ratios, amounts
}

func TestAgainstBruteForce(t *testing.T) {
	gaining := 0
	for seed := range uint64(48) {
		kind := []graph.Kind{graph.Plain, graph.Directed, graph.Signed, graph.TwoMode}[seed%4]
		g, found := randomCase(work.Rand(seed), kind)
		s, fold := must(New(t.Context(), g, 3, seed)), int(seed%3)
		got := must(s.Ratios(t.Context(), fold, found))
		want, amounts := bruteRatios(s, fold, found)
		checked := map[uint64]int{}
		for _, r := range got {
			if w := want[r.pair][checked[r.pair]]; math.Abs(float64(r.value)-w) > 1e-5*w {
				t.Fatalf("seed %d: ratio %v, want %v", seed, r.value, w)
			}
			checked[r.pair]++
		}
		best := 0.0
		for w := 0.0002; w < 1; w += 0.0002 {
			var sum, total float64
			for pair := range want {
				for i, ratio := range want[pair] {
					sum, total = sum+amounts[pair][i]*math.Log(w+(1-w)*ratio), total+amounts[pair][i]
				}
			}
			if sum > best*total {
				best = sum / total
			}
		}
		gain, _ := Gain(got)
		if math.Abs(gain.Mean-best) > 2e-4 || gain.Pairs != len(want) {
			t.Errorf("seed %d: gain %+v, want %v from %d pairs", seed, gain, best, len(want))
		}
		if best > 0.01 {
			gaining++
		}
	}
	if gaining < 10 {
		t.Errorf("only %d cases have a gain to check", gaining)
	}
}

func TestOneCommunityGainsExactlyNothing(t *testing.T) {
	for seed := range uint64(20) {
		g, _ := randomCase(work.Rand(seed), graph.Plain)
		builder := community.NewBuilder(g.Names())
		for step := range steps {
			builder.Add(community.StepOf([]community.Group{{Nodes: g.Snapshot(step).Nodes}}))
		}
		ratios := must(must(New(t.Context(), g, 2, seed)).Ratios(t.Context(), 0, must(builder.Communities(nil))))
		if gain, w := Gain(ratios); gain.Mean != 0 || gain.StdErr != 0 || w != 1 {
			t.Errorf("seed %d: gain %+v at w = %v", seed, gain, w)
		}
	}
}

func TestErrorsAreTakenOverPairs(t *testing.T) {
	ratiosOf := func(repeats int, values ...float32) (ratios []Ratio) {
		for pair, value := range values {
			ratios = append(ratios, slices.Repeat([]Ratio{{uint64(pair), value, 1}}, repeats)...)
		}
		return ratios
	}
	// The best w is 1/2, which gives ln 1.5 three times and ln 0.5 once.
	mean, stdErr := (3*math.Log(1.5)+math.Log(0.5))/4, math.Log(3)/4
	for _, repeats := range []int{1, 50} {
		good, flat := ratiosOf(repeats, 2, 2, 2, 0), ratiosOf(repeats, 1, 1, 1, 1)
		gain, w := Gain(good)
		if math.Abs(gain.Mean-mean)+math.Abs(gain.StdErr-stdErr)+math.Abs(w-0.5) > 1e-9 {
			t.Errorf("%d repeats: %+v at w = %v, want %v ± %v", repeats, gain, w, mean, stdErr)
		}
		if got := must(Difference([][]Ratio{good}, [][]Ratio{flat})); got != gain {
			t.Errorf("the difference from no gain is %+v, want %+v", got, gain)
		}
		// Each side takes its own w: 1/2 for the first, and 1 for the second, which then gains nothing.
		bad := ratiosOf(repeats, 2, 0, 0, 0)
		if got := must(Difference([][]Ratio{good}, [][]Ratio{bad})); got != gain {
			t.Errorf("the difference from a useless method is %+v, want %+v", got, gain)
		}
		// Two equal groups, with three edges in four inside.
		if got := Contrast(good); math.Abs(got-3) > 1e-6 || Contrast(flat) != 1 || Contrast(bad) != 1 {
			t.Errorf("the contrasts are %v, %v and %v, want 3, 1 and 1", got, Contrast(flat), Contrast(bad))
		}
		if got := must(Difference([][]Ratio{good}, [][]Ratio{good})); got.Mean != 0 || got.StdErr != 0 {
			t.Errorf("a method differs from itself by %+v", got)
		}
	}
}

// BenchmarkRatios has one edge a step, where a cost of steps × nodes would show at once.
func BenchmarkRatios(b *testing.B) {
	const nodes, steps = 200_000, 60_000
	random, names := work.Rand(1), graph.Numbered(nodes)
	edges, labels := graph.NewBuilder(names), community.NewBuilder(names)
	for range steps {
		u, v := random.Int32N(nodes/2), nodes/2+random.Int32N(nodes/2)
		must(0, edges.Add([]graph.Edge{{U: u, V: v, Weight: 1}}, nil))
		labels.Add(&community.Step{Nodes: []int32{u, v}, Labels: []int32{u % 7, v % 7}})
	}
	g, found := edges.Graph(), must(labels.Communities(nil))
	for b.Loop() {
		s := must(New(b.Context(), g, 10, 1))
		must(s.Train(b.Context(), 0))
		Gain(must(s.Ratios(b.Context(), 0, found)))
	}
}
