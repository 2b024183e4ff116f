package greene_test

import (
	"context"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/generate/greene"
	"github.com/theseus-bench/theseus/core/generate/lfr"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/work"
)

func Example() {
	options := greene.Defaults(greene.MergeSplit)
	options.Nodes, options.Steps = 1500, 3
	g, truth, err := greene.Generate(context.Background(), options)
	if err != nil {
		panic(err)
	}
	events, _ := truth.Planted()
	fmt.Println(g.Len(), "steps,", len(events), "events")
	// Output: 3 steps, 16 events
}

type members = map[int32][]int32 // by label

func membersAt(truth *community.Communities, t int) members {
	m := members{}
	for _, group := range truth.Step(t).Groups() {
		m[group.Label] = group.Nodes
	}
	return m
}

func union(m members, labels []int32) (nodes []int32) {
	for _, label := range labels {
		nodes = append(nodes, m[label]...)
	}
	slices.Sort(nodes)
	return slices.Compact(nodes)
}

func missing(from, in []int32) int {
	return len(slices.DeleteFunc(slices.Clone(from), func(node int32) bool { return slices.Contains(in, node) }))
}

// eachCover runs a check on disjoint and on overlapping communities. At 3,000
// nodes there are 8 events a step.
func eachCover(t *testing.T, kind greene.Kind, switching float64, check func(*graph.Graph, *community.Communities)) {
	t.Helper()
	for _, overlap := range []int{0, 1500} {
		o := greene.Defaults(kind)
		o.Nodes, o.Steps, o.Switch, o.OverlapNodes = 3000, 6, switching, overlap
		g, truth, err := greene.Generate(t.Context(), o)
		if err != nil {
			t.Fatal(err)
		}
		check(g, truth)
	}
}

func TestSwitchingRate(t *testing.T) {
	eachCover(t, greene.Switch, 0.2, func(_ *graph.Graph, truth *community.Communities) {
		for step := 1; step < truth.Len(); step++ {
			before, after, moved := membersAt(truth, step-1), membersAt(truth, step), 0
			for label, nodes := range before {
				if moved += missing(nodes, after[label]); len(nodes) != len(after[label]) {
					t.Errorf("step %d: community %d went from %d to %d nodes", step, label, len(nodes), len(after[label]))
				}
			}
			if total := len(truth.Step(step).Nodes); moved*5 != total {
				t.Errorf("step %d: %d of %d memberships moved, want a fifth", step, moved, total)
			}
		}
	})
}

func TestHiding(t *testing.T) {
	eachCover(t, greene.Intermittent, 0, func(_ *graph.Graph, truth *community.Communities) {
		first, returns := membersAt(truth, 0), 0
		for step := 1; step < truth.Len(); step++ {
			before, after := membersAt(truth, step-1), membersAt(truth, step)
			if hidden := len(first) - len(after); hidden != (len(first)+5)/10 {
				t.Errorf("step %d: %d of %d communities are hidden", step, hidden, len(first))
			}
			for label, nodes := range after {
				if !slices.Equal(nodes, first[label]) {
					t.Errorf("step %d: community %d changed", step, label)
				}
				if before[label] == nil {
					returns++
				}
			}
		}
		events, _ := truth.Planted()
		for _, e := range events {
			shown := func(step int) bool { return membersAt(truth, step)[e.After[0]] != nil }
			if e.Kind != community.Resurgence || !shown(e.Start-1) || shown(e.Start) || shown(e.Step-1) || !shown(e.Step) {
				t.Errorf("%+v is not a return", e)
			}
		}
		if len(events) != returns {
			t.Errorf("%d events for %d returns", len(events), returns)
		}
	})
}

// happened reports whether an event is in the output, when nothing switches.
func happened(e community.Event, before, after members) bool {
	from, to := union(before, e.Before), union(after, e.After)
	quarter := int(math.Round(float64(len(from)) / 4))
	switch e.Kind {
	case community.Expansion:
		return missing(from, to) == 0 && missing(to, from) == quarter
	case community.Contraction:
		return missing(from, to) == quarter && missing(to, from) == 0
	case community.Birth:
		return before[e.After[0]] == nil && len(to) >= 25 && len(to) <= 45
	case community.Death:
		return after[e.Before[0]] == nil && len(from) > 0
	case community.Split:
		return slices.Equal(from, to) && len(after[e.After[0]]) == (len(from)+1)/2 && len(after[e.After[1]]) == len(from)/2
	case community.Merge:
		return slices.Equal(from, to) && after[e.Before[1]] == nil && len(before[e.Before[0]]) >= len(before[e.Before[1]])
	default:
		return false
	}
}

func TestEventsAreInTheOutput(t *testing.T) {
	for kind, want := range map[greene.Kind]map[community.EventKind]int{
		greene.ExpandContract: {community.Expansion: 4, community.Contraction: 4},
		greene.BirthDeath:     {community.Birth: 8, community.Death: 8},
		greene.MergeSplit:     {community.Merge: 8, community.Split: 8},
	} {
		eachCover(t, kind, 0, func(g *graph.Graph, truth *community.Communities) {
			for step := 1; step < truth.Len(); step++ {
				before, after := membersAt(truth, step-1), membersAt(truth, step)
				counts, alive := map[community.EventKind]int{}, maps.Clone(before)
				events, _ := truth.Slice(step, step+1).Planted()
				for _, e := range events {
					if counts[e.Kind]++; !happened(e, before, after) {
						t.Errorf("step %d: %+v did not happen", step, e)
					}
					maps.DeleteFunc(alive, func(label int32, _ []int32) bool { return slices.Contains(e.Before, label) })
					for _, label := range e.After {
						alive[label] = nil
					}
				}
				if !maps.Equal(counts, want) || g.Snapshot(step).NumNodes() != 3000 {
					t.Errorf("%s, step %d: %v on %d nodes, want %v", kind, step, counts, g.Snapshot(step).NumNodes(), want)
				}
				if !slices.Equal(slices.Sorted(maps.Keys(alive)), slices.Sorted(maps.Keys(after))) {
					t.Errorf("%s, step %d: the events do not account for the labels", kind, step)
				}
			}
		})
	}
}

func TestEdgesFollowTheTruth(t *testing.T) {
	for _, kind := range greene.Kinds() {
		eachCover(t, kind, 0.2, func(g *graph.Graph, truth *community.Communities) {
			last, labels := truth.Step(g.Len()-1), map[int32][]int32{}
			for i, node := range last.Nodes {
				labels[node] = append(labels[node], last.Labels[i])
			}
			snapshot, outside := g.Snapshot(g.Len()-1), 0.0
			for e := range snapshot.Edges() {
				if e.Weight != 1 {
					t.Fatalf("%s: edge %v is repeated", kind, e)
				}
				if missing(labels[e.U], labels[e.V]) == len(labels[e.U]) {
					outside++
				}
			}
			edges := float64(snapshot.NumEdges())
			if degree := 2 * edges / float64(len(labels)); snapshot.NumNodes() != len(labels) || degree < 17.5 || math.Abs(outside/edges-0.2) > 0.03 {
				t.Errorf("%s: %d nodes for %d members, mean degree %v, mixing %v", kind, snapshot.NumNodes(), len(labels), degree, outside/edges)
			}
		})
	}
}

func TestFirstStepIsLFRAndJobsChangeNothing(t *testing.T) {
	o := greene.Defaults(greene.BirthDeath)
	o.Nodes, o.Seed = 1000, 5
	static, _, _ := lfr.Generate(t.Context(), o.Options)
	g, truth, _ := greene.Generate(work.WithJobs(t.Context(), 1), o)
	g4, truth4, _ := greene.Generate(work.WithJobs(t.Context(), 4), o)
	if !g.Slice(0, 1).Equal(static) || !g.Equal(g4) || !truth.Equal(truth4) {
		t.Error("the outputs differ")
	}
}

func TestCrampedOptionsEnd(t *testing.T) {
	random, met := work.Rand(2), 0
	for seed := range uint64(300) {
		o := greene.Defaults(greene.Kinds()[seed%5])
		o.Nodes, o.AvgDegree, o.MaxDegree, o.Mu, o.MinSize, o.MaxSize = 6+random.IntN(40), 2, 2, 0, 3, 4+random.IntN(20)
		o.Switch, o.Hide, o.OverlapNodes, o.Seed = float64(random.IntN(3))/2, float64(random.IntN(3))/2, random.IntN(2)*o.Nodes, seed
		if _, _, err := greene.Generate(t.Context(), o); err == nil {
			met++
		} else if !strings.Contains(err.Error(), "lower") && !strings.Contains(err.Error(), "widen") {
			t.Errorf("%+v: %v gives no advice", o, err)
		}
	}
	if met < 150 {
		t.Errorf("only %d of 300 were met", met)
	}
}

func TestRefusals(t *testing.T) {
	for want, change := range map[string]func(*greene.Options){
		`kind is "hide"`:                      func(o *greene.Options) { o.Kind = "hide" },
		"steps is 0":                          func(o *greene.Options) { o.Steps = 0 },
		"switch is 2":                         func(o *greene.Options) { o.Switch = 2 },
		"edges asked for":                     func(o *greene.Options) { o.Steps = 1_000_000 },
		"step 1: 40 communities are to merge": func(o *greene.Options) { o.Events = new(20) },
	} {
		o := greene.Defaults(greene.MergeSplit)
		o.Nodes = 1000
		change(&o)
		if _, _, err := greene.Generate(t.Context(), o); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func BenchmarkGenerate(b *testing.B) {
	for b.Loop() {
		if _, _, err := greene.Generate(b.Context(), greene.Defaults(greene.MergeSplit)); err != nil {
			b.Fatal(err)
		}
	}
}
