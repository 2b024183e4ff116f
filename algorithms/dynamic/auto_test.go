package dynamic_test

import (
	"math"
	"slices"
	"testing"

	"github.com/theseus-bench/theseus/algorithms/dynamic"
	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/events"
	"github.com/theseus-bench/theseus/core/generate/contacts"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/work"
)

func valueOf[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func plantedTruth(nodes, steps int, label func(node, step int) int) *community.Communities {
	builder := community.NewBuilder(graph.Numbered(nodes))
	for t := range steps {
		var step community.Step
		for node := range nodes {
			step.Nodes, step.Labels = append(step.Nodes, int32(node)), append(step.Labels, int32(label(node, t)))
		}
		builder.Add(&step)
	}
	return valueOf(builder.Communities(nil))
}

func contactsOf(t *testing.T, truth *community.Communities, flaw func(o *contacts.Options)) *graph.Graph {
	o := contacts.Defaults()
	o.Seed = 1
	flaw(&o)
	return valueOf(contacts.Generate(t.Context(), truth, o))
}

// pairsOnly forgets a graph's gatherings, as a file of pairs would.
func pairsOnly(t *testing.T, g *graph.Graph) *graph.Graph {
	return valueOf(g.Filter(t.Context(), g.Kind(), func(int, graph.Edge) bool { return true }))
}

// agreement is the share of the memberships that are right under the best one-way renaming, taken both ways.
func agreement(truth, found *community.Communities) float64 {
	share := func(a, b *community.Communities) float64 {
		counts, best, total := map[[2]int32]float64{}, map[int32]float64{}, 0.0
		for t := range a.Len() {
			x, y := a.Step(t), b.Step(t)
			for i, node := range x.Nodes {
				if j, present := slices.BinarySearch(y.Nodes, node); present {
					key := [2]int32{x.Labels[i], y.Labels[j]}
					counts[key]++
					best[key[0]], total = max(best[key[0]], counts[key]), total+1
				}
			}
		}
		right := 0.0
		for _, count := range best {
			right += count
		}
		return right / total
	}
	return min(share(truth, found), share(found, truth))
}

func auto(t *testing.T, g *graph.Graph) *community.Communities {
	return valueOf(dynamic.Auto(t.Context(), g, dynamic.Options{Seed: 1}))
}

var flaws = map[string]func(o *contacts.Options){
	"plain":  func(*contacts.Options) {},
	"bursts": func(o *contacts.Options) { o.Bursts, o.BurstDelay, o.Degree = 0.6, 0.03, 4 },
	"ties":   func(o *contacts.Options) { o.Ties, o.Degree = 0.6, 4 },
	"rhythm": func(o *contacts.Options) { o.Activity = slices.Repeat([]float64{0.3, 2, 1.4, 0.3}, 10) },
	"meetings": func(o *contacts.Options) {
		o.Meetings, o.Degree = 1, 5
	},
}

func TestAutoTellsTheEventsAndNoOthers(t *testing.T) {
	changing := plantedTruth(150, 40, func(node, step int) int {
		switch group := node % 5; {
		case group == 1 && step >= 10:
			return 0
		case group == 2 && step >= 21 && node < 75:
			return 3
		case group == 4 && step >= 29 && node < 60:
			return 5
		default:
			return group
		}
	})
	still := plantedTruth(150, 40, func(node, _ int) int { return node % 5 })
	type event struct {
		kind community.EventKind
		step int
	}
	for name, flaw := range flaws {
		for truth, want := range map[*community.Communities][]event{
			changing: {{community.Merge, 10}, {community.Migration, 21}, {community.Split, 29}}, still: nil,
		} {
			found := auto(t, pairsOnly(t, contactsOf(t, truth, flaw)))
			var got []event
			for _, e := range valueOf(events.NewTable(t.Context(), found)).Events() {
				got = append(got, event{e.Kind, e.Step})
			}
			near := func(a, b event) bool { return a.kind == b.kind && math.Abs(float64(a.step-b.step)) <= 2 }
			if !slices.EqualFunc(got, want, near) || agreement(truth, found) < 0.9 || found.Fact("shape") != "groups" {
				t.Errorf("%s: events %v, want %v; agreement %.2f; %v", name, got, want, agreement(truth, found), found.About())
			}
		}
	}
}

func TestAutoFindsNothingInFlawedNoise(t *testing.T) {
	everyone := plantedTruth(100, 40, func(int, int) int { return 0 })
	for name, flaw := range flaws {
		g := contactsOf(t, everyone, func(o *contacts.Options) { o.Uneven = 0.5; flaw(o) })
		graphs := []*graph.Graph{g}
		if g.HasGatherings() {
			// In one step there is no time to hide, and only the gatherings can tell.
			graphs = append(graphs, pairsOnly(t, g), valueOf(g.Slice(0, 4).Aggregate(t.Context(), 4)))
		}
		for i, g := range graphs {
			if found := auto(t, g); found.Fact("evidence") != "none" || found.Fact("shape") != "none" || found.Labels().Len() != 1 {
				t.Errorf("%s, graph %d: %v", name, i, found.About())
			}
		}
	}
}

func TestAHubDoesNotHideMeetings(t *testing.T) {
	const nodes = 750
	random, builder := work.Rand(1), graph.NewBuilder(graph.Numbered(nodes+1))
	for range 3 {
		var edges []graph.Edge
		for trio := range slices.Chunk(random.Perm(nodes), 3) {
			for i, node := range trio {
				edges = append(edges, graph.Edge{U: int32(node), V: int32(trio[(i+1)%3]), Weight: 1}, graph.Edge{U: int32(node), V: nodes, Weight: 1})
			}
		}
		valueOf(0, builder.Add(edges, nil))
	}
	if found := auto(t, builder.Graph()); found.Fact("evidence") != "none" {
		t.Error(found.About())
	}
}

func TestAStateThatRecursKeepsItsLabels(t *testing.T) {
	truth := plantedTruth(120, 16, func(node, step int) int {
		if step%4 == 2 {
			return 4 + node/30
		}
		return node % 4
	})
	found := auto(t, contactsOf(t, truth, func(o *contacts.Options) { o.Degree, o.Inside = 6, 0.7 }))
	if got := agreement(truth, found); got < 0.98 || found.Labels().Len() != 8 {
		t.Errorf("agreement %v with %d labels, want 8", got, found.Labels().Len())
	}
}

func TestBriefGroupsArePassing(t *testing.T) {
	random := work.Rand(1)
	seats := [][]int{random.Perm(100), random.Perm(100), random.Perm(100), random.Perm(100), random.Perm(100), random.Perm(100), random.Perm(100), random.Perm(100)}
	truth := plantedTruth(100, 16, func(node, step int) int { return step/2*5 + seats[step/2][node]/20 })
	found := auto(t, contactsOf(t, truth, func(o *contacts.Options) { o.Degree, o.Inside = 8, 0.8 }))
	if got := agreement(truth, found); got < 0.9 || found.Fact("shape") != "passing" {
		t.Errorf("agreement %v; %v", got, found.About())
	}
}

// Fixed groups make a poor start where there are none for half of the time.
func TestGroupsThatAppearHalfwayAreFound(t *testing.T) {
	truth := plantedTruth(90, 40, func(node, step int) int { return node % 3 * (step / 20) })
	found := auto(t, contactsOf(t, truth, func(o *contacts.Options) { o.Degree, o.Ties, o.Seed = 5, 0.5, 3 }))
	if got := agreement(truth.Slice(20, 40), found.Slice(20, 40)); got < 0.85 {
		t.Errorf("agreement %v; %v", got, found.About())
	}
}

// byRates draws each pair at each step with the given chance, and the weight that goes with it.
func byRates(nodes, steps int, rate func(u, v int) (chance, weight float64)) *graph.Graph {
	random, builder := work.Rand(1), graph.NewBuilder(graph.Numbered(nodes))
	for range steps {
		var edges []graph.Edge
		for u := range nodes {
			for v := range u {
				if chance, weight := rate(u, v); random.Float64() < chance {
					edges = append(edges, graph.Edge{U: int32(u), V: int32(v), Weight: weight})
				}
			}
		}
		valueOf(0, builder.Add(edges, nil))
	}
	return builder.Graph()
}

func TestWeightsCountOnlyIfTheyPredict(t *testing.T) {
	random, truth := work.Rand(2), plantedTruth(60, 8, func(node, _ int) int { return node % 3 })
	same := func(u, v int) float64 { return float64(1 - min((u-v)%3, 1)) }
	for want, rate := range map[string]func(u, v int) (float64, float64){
		"ignored": func(u, v int) (float64, float64) { return 0.04 + 0.16*same(u, v), math.Exp(3 * random.NormFloat64()) },
		"counts":  func(u, v int) (float64, float64) { return 1, 1 + 0.7*same(u, v) + random.Float64() - 0.5 },
		"logarithms": func(u, v int) (float64, float64) {
			return 1, (1 + 4*same(u, v)) * math.Exp(float64(u+v)/8+random.NormFloat64())
		},
	} {
		found := auto(t, byRates(60, 8, rate))
		if found.Fact("weights") != want || found.Fact("evidence") != "strong" || agreement(truth, found) < 0.95 {
			t.Errorf("want weights %s: agreement %v; %v", want, agreement(truth, found), found.About())
		}
		if contrast := found.Fact("contrast").(float64); want == "counts" && math.Abs(contrast-1.7) > 0.1 {
			t.Errorf("the contrast is %v, want 1.7", contrast)
		}
	}
}

func TestARingIsAGradient(t *testing.T) {
	ring := byRates(100, 20, func(u, v int) (float64, float64) { return 0.3 * math.Exp(-float64(min(u-v, 100-u+v))/5), 1 })
	found := auto(t, ring)
	if levels := valueOf(dynamic.Levels(t.Context(), ring, found, dynamic.Options{})); found.Fact("shape") != "gradient" || len(levels) != 1 {
		t.Errorf("%d levels; %v", len(levels), found.About())
	}
}

func TestRolesMeetAcross(t *testing.T) {
	for _, roles := range []int{2, 4} {
		g := byRates(80, 10, func(u, v int) (float64, float64) { return 0.01 + 0.12*float64(min((u-v)%roles, 1)), 1 })
		truth, found := plantedTruth(80, 10, func(node, _ int) int { return node % roles }), valueOf(dynamic.Roles(t.Context(), g))
		if shape := auto(t, g).Fact("shape"); agreement(truth, found) < 0.95 || shape != "roles" {
			t.Errorf("%d roles: agreement %v, and Auto's shape is %v", roles, agreement(truth, found), shape)
		}
	}
}

func TestLevelsAreFoundFromEitherEnd(t *testing.T) {
	g := byRates(120, 12, func(u, v int) (float64, float64) {
		switch {
		case u/10 == v/10:
			return 0.4, 1
		case u/40 == v/40:
			return 0.08, 1
		}
		return 0.01, 1
	})
	want := []*community.Communities{
		plantedTruth(120, 12, func(node, _ int) int { return node / 40 }), plantedTruth(120, 12, func(node, _ int) int { return node / 10 }),
	}
	for i, start := range append(want, nil) {
		levels := valueOf(dynamic.Levels(t.Context(), g, start, dynamic.Options{}))
		if !slices.EqualFunc(want, levels, func(a, b *community.Communities) bool { return agreement(a, b) > 0.95 }) {
			t.Errorf("from start %d: %d levels, which are not the two planted", i, len(levels))
		}
	}
}

func TestTheGatheringsOfOneStepAreNoLevel(t *testing.T) {
	truth := plantedTruth(160, 1, func(node, _ int) int { return node / 40 })
	g := contactsOf(t, truth, func(o *contacts.Options) { o.Degree, o.Inside, o.Meetings = 25, 0.85, 1 })
	if levels := valueOf(dynamic.Levels(t.Context(), g, truth, dynamic.Options{})); len(levels) != 1 {
		t.Errorf("%d levels in flat groups", len(levels))
	}
	halves := plantedTruth(160, 1, func(node, _ int) int { return node / 80 })
	levels := valueOf(dynamic.Levels(t.Context(), g, halves, dynamic.Options{}))
	if len(levels) != 2 || agreement(truth, levels[1]) < 0.9 {
		t.Errorf("%d levels from the halves, want those and the planted groups", len(levels))
	}
}

// Each of the two methods for other kinds of graph must be able to win.
func TestOnSignedGraphsTheBetterMethodWins(t *testing.T) {
	for want, label := range map[string]func(node, step int) int{
		"static":      func(node, _ int) int { return node % 3 },
		"transversal": func(node, step int) int { return [...]int{node % 3, node / 16}[step/3] },
	} {
		truth := plantedTruth(48, 6, label)
		plain := contactsOf(t, truth, func(o *contacts.Options) { o.Degree, o.Inside = 10, 0.9 })
		builder := graph.NewBuilderOf(plain.Names(), graph.Signed)
		for step := range plain.Len() {
			edges := plain.Cursor().Edges(step)
			edges[0].Weight = -1
			valueOf(0, builder.Add(edges, nil))
		}
		if found := auto(t, builder.Graph()); found.Fact("method") != want || found.Fact("evidence") != "strong" {
			t.Errorf("want %s: %v", want, found.About())
		}
	}
}

// In a split the label must stay with the larger part, whichever way the search came.
func TestLabelsFollowTheLargerPart(t *testing.T) {
	truth := plantedTruth(180, 12, func(node, step int) int {
		if node < 22 && step >= 4 && step < 8 {
			return 3
		}
		return node / 60
	})
	for seed := range uint64(4) {
		g := contactsOf(t, truth, func(o *contacts.Options) { o.Degree, o.Inside, o.Seed = 12, 0.9, seed })
		o := dynamic.Defaults()
		o.Seed = seed
		for name, found := range map[string]*community.Communities{
			"transversal": valueOf(dynamic.Transversal(t.Context(), g, 0.5, o)),
			"pamfil":      valueOf(dynamic.Pamfil(t.Context(), g, dynamic.PamfilOptions{Omega: 1}, o)),
			"bayes":       valueOf(dynamic.Bayes(t.Context(), g, o)),
		} {
			labels := map[int32]bool{}
			for step := range g.Len() {
				labels[found.Step(step).Labels[40]] = true
			}
			if len(labels) > 1 {
				t.Errorf("%s, seed %d: a node of the larger part has the labels %v", name, seed, labels)
			}
		}
	}
}
