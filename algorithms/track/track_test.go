package track_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/theseus-bench/theseus/algorithms/track"
	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/work"
)

// sets is one step: node lists labelled by position, with nil for a label not used.
type sets [][]int32

func span(first, last int32) (nodes []int32) {
	for node := first; node <= last; node++ {
		nodes = append(nodes, node)
	}
	return nodes
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func build(steps ...sets) *community.Communities {
	builder := community.NewBuilder(graph.Numbered(1000))
	for _, step := range steps {
		var groups []community.Group
		for label, nodes := range step {
			groups = append(groups, community.Group{Label: int32(label), Nodes: nodes})
		}
		builder.Add(community.StepOf(groups))
	}
	return must(builder.Communities(nil))
}

func run(threshold float64, death int, steps ...sets) *track.Timelines {
	o := track.Defaults()
	o.Threshold, o.Death = threshold, death
	return must(track.Track(context.Background(), build(steps...), o))
}

func text(ts *track.Timelines) string {
	var out strings.Builder
	if err := ts.Write(context.Background(), &out); err != nil {
		panic(err)
	}
	return out.String()
}

func describe(events []community.Event) string {
	var parts []string
	for _, e := range events {
		parts = append(parts, fmt.Sprint(e.Step, " ", e.Kind, e.Before, e.After))
	}
	return strings.Join(parts, "; ")
}

func expect[T any](t *testing.T, what string, got, want T) {
	t.Helper()
	if !reflect.DeepEqual(got, want) {
		t.Errorf("%s:\ngot  %v\nwant %v", what, got, want)
	}
}

func TestEqualsTheAuthorsProgram(t *testing.T) {
	steps := make([]sets, 8)
	for i := range steps {
		for line := range strings.Lines(string(must(os.ReadFile(fmt.Sprintf("testdata/steps.t%02d.comm", i+1))))) {
			var nodes []int32
			for _, field := range strings.Fields(line) {
				nodes = append(nodes, int32(must(strconv.Atoi(field))))
			}
			steps[i] = append(steps[i], nodes)
		}
	}
	for _, threshold := range []float64{0.1, 0.3, 0.5} {
		want := must(os.ReadFile(fmt.Sprintf("testdata/theta-%v.timeline", threshold)))
		expect(t, fmt.Sprint("threshold ", threshold), text(run(threshold, 3, steps...)), string(want))
	}
}

func TestFigure1(t *testing.T) {
	a, b, c := span(0, 9), span(10, 19), span(20, 29)
	ts := run(0.3, 1, sets{a, c}, sets{a, b, c}, sets{a, b})
	expect(t, "timelines", text(ts), "M1:1=1,2=1,3=1\nM2:1=2,2=3\nM3:2=2,3=2\n")
	expect(t, "events", describe(ts.Events()), "1 birth[] [2]; 1 continuation[0] [0]; 1 continuation[1] [1]; "+
		"2 continuation[0] [0]; 2 continuation[2] [2]; 2 death[1] []")
	expect(t, "counts", must(ts.Count(t.Context())), track.Counts{Timelines: 3, LongLived: 3, Dead: 1})
	expect(t, "cover at the start", must(ts.Cover(t.Context(), 0)), [][]int32{a, c})
	expect(t, "cover at the end", must(ts.Cover(t.Context(), 2)), [][]int32{a, b})
}

func TestFigure2(t *testing.T) {
	later := sets{span(0, 19), span(20, 29), span(30, 39)}
	ts := run(0.3, 3, sets{span(0, 9), span(10, 19), span(20, 39)}, later, later)
	expect(t, "timelines", text(ts), "M1:1=1,2=1,3=1\nM2:1=2,2=1,3=1\nM3:1=3,2=2,3=2\nM4:1=3,2=3,3=3\n")
	expect(t, "events", describe(ts.Events()[:2]), "1 merge[0 1] [0]; 1 split[2] [2 3]")
	expect(t, "cover", must(ts.Cover(t.Context(), 2)), [][]int32{span(0, 19), span(20, 39)})
	expect(t, "significance", ts.At(3).Significance, 0.75)
	expect(t, "labels", must(ts.Communities(t.Context())).Step(2).Groups(),
		[]community.Group{{Label: 0, Nodes: later[0]}, {Label: 2, Nodes: later[1]}, {Label: 3, Nodes: later[2]}})
}

func TestFigure3(t *testing.T) {
	a, b := span(0, 9), span(10, 19)
	steps := []sets{{a, b}, {}, {a}, {a, b}}
	ts := run(0.3, 3, steps...)
	expect(t, "timelines", text(ts), "M1:1=1,3=1,4=1\nM2:1=2,4=2\n")
	expect(t, "events", describe(ts.Events()), "2 resurgence[0] [0]; 3 continuation[0] [0]; 3 resurgence[1] [1]")
	expect(t, "counts", must(ts.Count(t.Context())), track.Counts{Timelines: 2, LongLived: 2, Intermittent: 2})
	expect(t, "with an earlier death", text(run(0.3, 2, steps...)), "M1:1=1,3=1,4=1\nM2:1=2\nM3:4=2\n")
}

func TestResizingMustExceedTenPercent(t *testing.T) {
	for size, want := range map[int32]community.EventKind{
		89: community.Contraction, 90: community.Continuation, 110: community.Continuation, 111: community.Expansion,
	} {
		expect(t, fmt.Sprint("100 to ", size), run(0.3, 3, sets{span(1, 100)}, sets{span(1, size)}).Events()[0].Kind, want)
	}
}

type sighting struct{ step, index int }

func similarity(a, b []int32) float64 {
	shared := len(slices.DeleteFunc(slices.Clone(a), func(v int32) bool { return !slices.Contains(b, v) }))
	return float64(shared) / float64(len(a)+len(b)-shared)
}

// naive compares all pairs and copies histories.
func naive(steps []sets, threshold float64, death int) (timelines [][]sighting) {
	for t, step := range steps {
		old := slices.Clone(timelines)
		var branches [][]sighting
		for index, nodes := range step {
			if len(nodes) < 3 {
				continue
			}
			matched := false
			for i, history := range old {
				front := history[len(history)-1]
				if death > 0 && t-front.step > death || similarity(steps[front.step][front.index], nodes) <= threshold {
					continue
				}
				longer := append(slices.Clone(history), sighting{t, index})
				if matched = true; len(timelines[i]) == len(history) {
					timelines[i] = longer
				} else {
					branches = append(branches, longer)
				}
			}
			if !matched {
				timelines = append(timelines, []sighting{{t, index}})
			}
		}
		timelines = append(timelines, branches...)
	}
	return timelines
}

func naiveCover(steps []sets, timelines [][]sighting, t, death int) (cover [][]int32) {
	for _, timeline := range timelines {
		var union []int32
		last := -1
		for _, s := range timeline {
			if s.step <= t {
				union, last = append(union, steps[s.step][s.index]...), s.step
			}
		}
		union = slices.Compact(slices.Sorted(slices.Values(union)))
		if len(timeline) > 1 && last >= 0 && (death == 0 || t-last < death) &&
			!slices.ContainsFunc(cover, func(group []int32) bool { return slices.Equal(group, union) }) {
			cover = append(cover, union)
		}
	}
	return cover
}

func TestEqualsNaiveTracking(t *testing.T) {
	for seed := range uint64(300) {
		r := work.Rand(seed)
		steps := make([]sets, 1+r.IntN(7))
		for i := range steps {
			for range r.IntN(6) {
				first := r.Int32N(20)
				steps[i] = append(steps[i], span(first, first+r.Int32N(10)))
			}
		}
		o := track.Options{Threshold: float64(r.IntN(6)) / 10, Death: r.IntN(4), MinSize: 3}
		want := naive(steps, o.Threshold, o.Death)
		o.MaxTimelines = max(len(want), 1)
		tracked := must(track.Track(t.Context(), build(steps...), o))
		read := must(track.Read(t.Context(), strings.NewReader(text(tracked)), tracked.Steps(), o))
		for _, ts := range []*track.Timelines{tracked, read} {
			compareWithNaive(t, ts, steps, want, o.Death)
		}
		expect(t, "events after reading", read.Events(), tracked.Events())
		checkRenumbered(t, must(track.Label(t.Context(), tracked.Steps(), o)), must(tracked.Communities(t.Context())))
		o.MaxTimelines--
		if _, err := track.Track(t.Context(), tracked.Steps(), o); err == nil {
			t.Error("one timeline too many was allowed")
		}
		if t.Failed() {
			t.Fatalf("seed %d", seed)
		}
	}
}

func compareWithNaive(t *testing.T, ts *track.Timelines, steps []sets, want [][]sighting, death int) {
	t.Helper()
	expect(t, "timelines", ts.Len(), len(want))
	for i, timeline := range want {
		var got []sighting
		for _, o := range ts.At(i).Observations {
			got = append(got, sighting{o.Step, int(o.Label)})
		}
		expect(t, "observations", got, timeline)
		sum := 0.0
		for n, s := range timeline[1:] {
			sum += similarity(steps[s.step][s.index], steps[timeline[n].step][timeline[n].index]) / float64(len(steps)-1)
		}
		expect(t, "significance is right", math.Abs(ts.At(i).Significance-sum) < 1e-12, true)
	}
	ranked := must(ts.Ranked(t.Context()))
	for n := 1; n < len(ranked); n++ {
		expect(t, "ranked in order", ts.At(ranked[n-1]).Significance >= ts.At(ranked[n]).Significance, true)
	}
	for step := range steps {
		expect(t, "cover", must(ts.Cover(t.Context(), step)), naiveCover(steps, want, step, death))
	}
}

func checkRenumbered(t *testing.T, dense, sparse *community.Communities) {
	t.Helper()
	var used []int32
	for step := range sparse.Len() {
		used = append(used, sparse.Step(step).Labels...)
	}
	used = slices.Compact(slices.Sorted(slices.Values(used)))
	for step := range dense.Len() {
		groups := dense.Step(step).Groups()
		for i := range groups {
			groups[i].Label = used[groups[i].Label]
		}
		expect(t, "Label", groups, sparse.Step(step).Groups())
	}
}

func TestMultiplyingTimelinesStopAtTheLimit(t *testing.T) {
	steps := build(slices.Repeat([]sets{{span(0, 9)}, {span(0, 4), span(5, 9)}}, 200)...)
	if _, err := track.Track(t.Context(), steps, track.Defaults()); err == nil || !strings.Contains(err.Error(), "step 47: more than 10000000 timelines") {
		t.Errorf("got %v, want the limit at the 24th split", err)
	}
	expect(t, "labels without timelines", must(track.Label(t.Context(), steps, track.Defaults())).Labels().Len(), 201)
}

func TestBadArguments(t *testing.T) {
	steps := build(sets{span(0, 9)})
	for _, o := range []track.Options{{Threshold: math.NaN(), MaxTimelines: 9}, {Death: -1, MaxTimelines: 9}, {}} {
		if _, err := track.Track(t.Context(), steps, o); err == nil {
			t.Errorf("%+v was accepted", o)
		}
	}
	if _, err := run(0.3, 3).Cover(t.Context(), 0); err == nil {
		t.Error("a cover of no steps was accepted")
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := track.Track(ctx, steps, track.Defaults()); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v, want cancellation", err)
	}
}

func TestRead(t *testing.T) {
	steps := build(sets{span(0, 9), span(10, 19)}, sets{span(0, 9)})
	for input, want := range map[string]string{
		"":                                "",
		"\ufeffM1:1=1,2=1\r\n\r\nM2:1=2,": "M1:1=1,2=1\nM2:1=2\n",
		"# note\rM5: 1 = 2, 2=1\rM9:1=1":  "M1:1=2,2=1\nM2:1=1\n",
		"M1:1=1\r\n1 2 3":                 `line 2: got "1 2 3", want a timeline such as M7:1=5,2=6`,
		"M1:":                             `line 1: got "", want step=community, such as 2=6`,
		"M1:3=1":                          "line 1: step 3 is not among the 2 steps of the communities, counted from 1",
		"M1:2=2":                          "line 1: community 2 is not among the 1 of step 2, counted from 1",
		"M1:1=1,1=2":                      "line 1: step 1 comes after step 1; steps must rise",
		strings.Repeat("M", 100_000):      "line 1: too long for a timeline of 2 steps",
	} {
		if ts, err := track.Read(t.Context(), strings.NewReader(input), steps, track.Defaults()); err != nil {
			expect(t, "error", err.Error(), want)
		} else {
			expect(t, "timelines", text(ts), want)
		}
	}
}

func ExampleTrack() {
	steps := build(
		sets{{1, 2, 3, 4, 5, 6}, {7, 8, 9}, {10, 11, 12}, {13, 14}},
		sets{{1, 2, 20}, {3, 4, 5, 6}, {7, 8, 9, 10, 11, 12}, {30, 31, 32}},
	)
	o := track.Defaults()
	o.Threshold = 0.1
	timelines, _ := track.Track(context.Background(), steps, o)
	_ = timelines.Write(context.Background(), os.Stdout)
	// Output:
	// M1:1=1,2=1
	// M2:1=2,2=3
	// M3:1=3,2=3
	// M4:2=4
	// M5:1=1,2=2
}
