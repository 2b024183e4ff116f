package events_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/events"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/work"
)

const absent, unknown = -2, -1

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// A story gives the label of a node at a step.
type story func(node, step int) int

func (s story) communities(nodes, steps int) *community.Communities {
	builder := community.NewBuilder(graph.Numbered(nodes))
	for at := range steps {
		var step community.Step
		for node := range nodes {
			if label := s(node, at); label >= 0 {
				step.Nodes, step.Labels = append(step.Nodes, int32(node)), append(step.Labels, int32(label))
			} else if label == unknown {
				step.Unknown = append(step.Unknown, int32(node))
			}
		}
		builder.Add(&step)
	}
	return must(builder.Communities(nil))
}

// chance is a fixed random fraction for some numbers.
func chance(seed uint64, a, b int) float64 {
	return float64(work.Seed(seed, uint64(a), uint64(b))>>11) / (1 << 53)
}

// The stories are of 200 nodes in five groups of 40, over 60 steps.
const nodes, steps = 200, 60

// when gives a label to some nodes for some steps.
func when(holds func(node, step int) bool, label int) story {
	return func(node, step int) int {
		if holds(node, step) {
			return label
		}
		return node / 40
	}
}

var stories = map[string]struct {
	story story
	want  string // the kind and step of each event
}{
	"still":       {func(node, _ int) int { return node / 40 }, ""},
	"merge":       {when(func(n, t int) bool { return n < 40 && t >= 30 }, 1), "merge 30"},
	"merge, anew": {when(func(n, t int) bool { return n < 120 && t >= 30 }, 7), "merge 30"},
	"split":       {when(func(n, t int) bool { return n < 20 && t >= 30 }, 5), "split 30"},
	"split, most": {when(func(n, t int) bool { return n < 26 && t >= 30 }, 5), "split 30"},
	"move":        {when(func(n, t int) bool { return n < 24 && t >= 30 }, 3), "migration 30"},
	"birth":       {when(func(n, t int) bool { return n < 40 && t < 30 }, absent), "birth 30"},
	"death":       {when(func(n, t int) bool { return n < 40 && t >= 30 }, absent), "death 30"},
	"return":      {when(func(n, t int) bool { return n < 40 && t >= 20 && t < 40 }, absent), "death 20, resurgence 40"},
	"growth":      {when(func(n, t int) bool { return n < 25 && t < 30 }, absent), "expansion 30"},
	"shrinking":   {when(func(n, t int) bool { return n < 25 && t >= 30 }, absent), "contraction 30"},
	"slow merge":  {when(func(n, t int) bool { return n < 40 && t > 24+n/7 }, 1), "merge 30"},
	"slow split":  {when(func(n, t int) bool { return n < 20 && t > 26+n/5 }, 5), "split 30"},
	"grey merge": {func(n, t int) int {
		if n < 80 && t >= 10 && t < 30 {
			return unknown
		}
		return when(func(n, t int) bool { return n < 40 && t >= 30 }, 1)(n, t)
	}, "merge 30"},
	"scattering": {func(n, t int) int {
		return when(func(n, t int) bool { return n < 40 && t >= 30 }, 1+n%4)(n, t)
	}, "death 30"},
	"regrouping": {func(n, t int) int { return when(func(_, t int) bool { return t >= 30 }, 5+n%5)(n, t) }, "migration 30"},
}

// A flaw makes the labels of a story harder to read, and leaves its events as they are.
type flaw struct {
	apply     func(s story, seed uint64) story
	tolerance int
}

var flaws = map[string]flaw{
	"none": {func(s story, _ uint64) story { return s }, 0},
	"shuffled labels": {func(s story, seed uint64) story {
		var orders [steps][]int
		for t := range orders {
			orders[t] = work.Rand(seed, uint64(t)).Perm(12)
		}
		return func(n, t int) int {
			if s(n, t) < 0 {
				return s(n, t)
			}
			return orders[t][s(n, t)]
		}
	}, 0},
	"absence": {func(s story, seed uint64) story { return seenAt(s, seed, func(int, int) float64 { return 0.4 }) }, 3},
	"nights and shy nodes": {func(s story, seed uint64) story {
		return seenAt(s, seed, func(n, t int) float64 {
			return []float64{0.05, 0.9, 0.9, 0.7}[t%4] * (0.2 + 0.8*chance(seed+1, n, -1))
		})
	}, 3},
	"lone movers": {func(s story, seed uint64) story { // each for one step, to the group of another node
		return func(n, t int) int {
			if other := int(nodes * chance(seed+1, n, t)); s(n, t) >= 0 && s(other, t) >= 0 && chance(seed, n, t) < 0.02 {
				return s(other, t)
			}
			return s(n, t)
		}
	}, 2},
}

func seenAt(s story, seed uint64, attendance func(node, step int) float64) story {
	return func(n, t int) int {
		if chance(seed, n, t) >= attendance(n, t) {
			return absent
		}
		return s(n, t)
	}
}

// told lists events without the renamings.
func told(t testing.TB, c *community.Communities) []events.Event {
	return slices.DeleteFunc(slices.Clone(must(events.NewTable(t.Context(), c)).Events()), func(e events.Event) bool {
		return e.Kind == community.Continuation && !e.Replaces
	})
}

func brief(all []events.Event) string {
	var texts []string
	for _, e := range all {
		texts = append(texts, fmt.Sprintf("%s %d-%d %v%v of %d", e.Kind, e.Start, e.Step, e.Before, e.After, len(e.Nodes())))
	}
	return strings.Join(texts, ", ")
}

func agrees(got []events.Event, want string, tolerance int) bool {
	wanted := strings.FieldsFunc(want, func(r rune) bool { return r == ',' })
	return slices.EqualFunc(got, wanted, func(e events.Event, text string) bool {
		var kind community.EventKind
		var step int
		must(fmt.Sscan(text, &kind, &step))
		return e.Kind == kind && max(e.Step-step, step-e.Step) <= tolerance
	})
}

func TestStoriesAreToldDespiteFlaws(t *testing.T) {
	seeds := 10
	if testing.Short() {
		seeds = 2
	}
	for flawName, f := range flaws {
		for name, c := range stories {
			var wrong []string
			for seed := range uint64(seeds) {
				if got := told(t, f.apply(c.story, 10*seed).communities(nodes, steps)); !agrees(got, c.want, f.tolerance) {
					wrong = append(wrong, brief(got))
				}
			}
			// Chance may fool a test, but not where the labels are exact.
			if len(wrong) > min(f.tolerance, 1) {
				t.Errorf("%s with %s: want %q, but %d of %d seeds differ, as %q", name, flawName, c.want, len(wrong), seeds, wrong[:min(len(wrong), 2)])
			}
		}
	}
}

func TestAPartMovesWhicheverKeepsTheLabel(t *testing.T) {
	for _, labels := range [][2]int{{0, 3}, {3, 0}, {5, 0}, {5, 3}, {0, 5}, {5, 6}} {
		rest, united := labels[0], labels[1]
		got := told(t, story(func(n, t int) int {
			switch {
			case t >= 30 && (n < 24 || n/40 == 3):
				return united
			case t >= 30 && n < 40:
				return rest
			}
			return n / 40
		}).communities(nodes, steps))
		if !agrees(got, "migration 30", 0) || len(got[0].Nodes()) != 24 || got[0].Nodes()[23] != 23 {
			t.Errorf("labels %v: got %s", labels, brief(got))
		}
	}
}

func TestAPartMovesThoughTheRestGoesUnseenForAStep(t *testing.T) {
	for seed := range uint64(5) {
		got := told(t, seenAt(stories["move"].story, seed, func(n, t int) float64 {
			if t == 30 && n >= 24 && n < 40 {
				return 0
			}
			return 0.35
		}).communities(nodes, steps))
		if !agrees(got, "migration 30", 1) {
			t.Errorf("seed %d: got %s", seed, brief(got))
		}
	}
}

func TestSteadyChurnAndTurnoverAreNoEvents(t *testing.T) {
	const seeds = 20
	for _, c := range []struct {
		groups          int
		churn, turnover float64
	}{{5, 0.002, 0}, {5, 0.02, 0}, {5, 0.2, 0}, {2, 0.1, 0}, {20, 0.03, 0}, {5, 0, 0.03}, {5, 0.02, 0.3}} {
		var wrong []string
		for seed := range uint64(seeds) {
			// Each of the places holds one node at a time.
			random, builder := work.Rand(seed), community.NewBuilder(graph.Numbered(nodes*steps))
			places, next := community.Step{Nodes: make([]int32, nodes), Labels: make([]int32, nodes)}, int32(0)
			for step := range steps / 2 {
				for i := range nodes {
					replaced := step == 0 || random.Float64() < c.turnover
					if replaced {
						places.Nodes[i], next = next, next+1
					}
					if replaced || random.Float64() < c.churn {
						places.Labels[i] = int32(random.IntN(c.groups))
					}
				}
				builder.Add(&places)
			}
			if got := told(t, must(builder.Communities(nil))); len(got) > 0 {
				wrong = append(wrong, brief(got))
			}
		}
		if len(wrong) > seeds/10 {
			t.Errorf("%+v: %d of %d seeds have events: %q", c, len(wrong), seeds, wrong)
		}
	}
}

func TestOnlyARealGrowthStandsOutFromSparseTurnover(t *testing.T) {
	const runs, people, newcomers = 60, 300, 25
	alarms, found := 0, 0
	for seed := range uint64(runs) {
		turnover := seenAt(func(n, t int) int {
			if n >= people && t >= 20 {
				return 0
			}
			if born := int(60*chance(seed+runs, n, -1)) - 20; n < people && born <= t && t < born+20 {
				return n % 5
			}
			return absent
		}, seed, func(n, _ int) float64 { return 0.3 + 0.7*chance(seed+runs, n, -2) })
		resizes := func(e events.Event) bool { return e.Kind == community.Expansion || e.Kind == community.Contraction }
		if slices.ContainsFunc(told(t, turnover.communities(people, 40)), resizes) {
			alarms++
		}
		if agrees(told(t, turnover.communities(people+newcomers, 40)), "expansion 20", 3) {
			found++
		}
	}
	if 20*alarms > runs || 10*found < 8*runs {
		t.Errorf("of %d runs, %d have a false change of size, and %d find the growth", runs, alarms, found)
	}
}

func TestARecurringStateIsOneSeries(t *testing.T) {
	for name, table := range map[string]story{
		"the same tables":     func(n, _ int) int { return 5 + n%5 },
		"the classes' labels": func(n, _ int) int { return n % 5 },
		"new tables each day": func(n, t int) int { return 5 + 5*t + int(5*chance(2, n, t)) },
		"classes in pairs":    func(n, _ int) int { return n / 80 * 2 },
	} {
		day := story(func(n, t int) int { return when(func(_, t int) bool { return t%4 == 2 }, table(n, t))(n, t) })
		var moments []int
		got := told(t, seenAt(day, 1, func(int, int) float64 { return 0.7 }).communities(nodes, 16))
		for _, e := range got {
			if moments = append(moments, e.Step); e.Series != 1 || e.Step%4 == 3 && !e.Returns {
				t.Errorf("%s: %s has series %d, and returns %v", name, brief([]events.Event{e}), e.Series, e.Returns)
			}
		}
		if want := []int{2, 3, 6, 7, 10, 11, 14, 15}; !slices.Equal(slices.Compact(moments), want) {
			t.Errorf("%s: got %s", name, brief(got))
		}
	}
}

func TestEachTurnOfALongRhythmIsTold(t *testing.T) {
	const days = 100
	for name, lunch := range map[string]story{
		"merge": when(func(n, t int) bool { return n < 40 && t%4 >= 2 }, 1),
		"daily": func(n, t int) int { return when(func(_, t int) bool { return t%4 >= 2 }, n%5)(n, t) },
		"move":  when(func(n, t int) bool { return n < 15 && t%4 >= 2 }, 1),
	} {
		got := told(t, lunch.communities(nodes, 4*days))
		if len(got) != 2*days-1 || slices.ContainsFunc(got, func(e events.Event) bool { return e.Series != 1 || e.Start != e.Step }) {
			t.Errorf("%s: got %d events: %.300s", name, len(got), brief(got))
		}
	}
}

func TestOverlap(t *testing.T) {
	between := func(from, to int32) (nodes []int32) {
		for node := from; node < to; node++ {
			nodes = append(nodes, node)
		}
		return nodes
	}
	a, b, c := between(0, 20), between(15, 40), between(35, 60)
	for want, later := range map[string][][]int32{
		"":            {c, a, b},
		"merge 5":     {between(0, 40), nil, c},
		"split 5":     {a, b, between(35, 48), between(46, 60)},
		"expansion 5": {between(0, 25), b, c},
		"death 5":     {nil, b, c},
	} {
		builder := community.NewBuilder(graph.Numbered(60))
		for step := range 10 {
			var groups []community.Group
			for label, nodes := range [][][]int32{{a, b, c}, later}[step/5] {
				groups = append(groups, community.Group{Label: int32(label), Nodes: nodes})
			}
			builder.Add(community.StepOf(groups))
		}
		if got := told(t, must(builder.Communities(nil))); !agrees(got, want, 0) {
			t.Errorf("want %q, got %s", want, brief(got))
		}
	}
}

// BenchmarkScaleFlows has 10,000 nodes in 100 groups, of which 1% move at each step.
func BenchmarkScaleFlows(b *testing.B) {
	for _, steps := range []int{100, 1000} {
		for _, attendance := range []float64{1, 0.5} {
			random, labels := work.Rand(1), make([]int, 10_000)
			c := seenAt(func(n, t int) int {
				if t == 0 || random.Float64() < 0.01 {
					labels[n] = random.IntN(100)
				}
				return labels[n]
			}, 1, func(_, t int) float64 { return max(attendance, float64(1-t)) }).communities(len(labels), steps)
			b.Run(fmt.Sprintf("steps=%d/attendance=%v", steps, attendance), func(b *testing.B) {
				for b.Loop() {
					must(events.NewTable(b.Context(), c))
				}
			})
		}
	}
}
