package track_test

import (
	"slices"
	"testing"

	"github.com/theseus-bench/theseus/algorithms/track"
	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/generate/greene"
	"github.com/theseus-bench/theseus/core/scenario"
)

func TestInferredEvents(t *testing.T) {
	a, b, both := span(0, 9), span(10, 19), span(0, 19)
	for want, steps := range map[string][]sets{
		"":                                   {{a, b}, {a, b}, {span(1, 10), append(span(11, 19), 0)}},
		"1 birth[] [1]":                      {{a}, {a, b}},
		"1 death[1] []; 3 resurgence[] [1]":  {{a, b}, {a}, {a}, {a, b}},
		"1 merge[0 1] [1]":                   {{a, b}, {nil, both}},
		"1 merge[0 1] [2]":                   {{a, b}, {nil, nil, both}},
		"1 split[0] [0 1]":                   {{both}, {a, b}},
		"1 split[0] [1 2]":                   {{both}, {nil, a, b}},
		"1 continuation[0] [1]":              {{a}, {nil, a}},
		"1 contraction[1] [1]":               {{a, b}, {a, b[:8]}},
		"1 expansion[0] [0]":                 {{a}, {both}},
		"1 migration[0 1] [2 3]":             {{a, b}, {nil, nil, span(0, 16), span(17, 19)}},
		"1 birth[] [1]; 1 death[0] []":       {{a}, {nil, span(5, 14)}},
		"2 continuation[0] [1]":              {{a}, {}, {nil, a}},
		"1 split[0] [0 1]; 2 merge[0 1] [0]": {{both}, {a, b}, {both}},
		"1 birth[] [2]":                      {{a}, {a[:5], nil, span(5, 19)}},
	} {
		expect(t, "events", describe(must(track.Events(t.Context(), build(steps...)))), want)
	}
}

// unrecorded copies communities without their planted events.
func unrecorded(c *community.Communities) *community.Communities {
	builder := community.NewBuilder(c.Names())
	for t := range c.Len() {
		builder.Add(c.Step(t))
	}
	return must(builder.Communities(c.Labels()))
}

func TestInferenceWaitsForUnknownNodes(t *testing.T) {
	s := scenario.New(1)
	first := must(s.Initialize(t.Context(), []int{8, 10, 12}, []string{"a", "b", "c"}, scenario.When{}))
	merged := must(s.Merge(t.Context(), first[:2], "b", scenario.When{Delay: 3}))
	must(s.Split(t.Context(), merged, []string{"b", "d"}, []int{9, 9}, scenario.When{Delay: 5}))
	_, truth, err := s.Run(t.Context(), scenario.Model{Alpha: 0.8, Beta: 0.05})
	if err != nil {
		t.Fatal(err)
	}
	planted, _ := truth.Planted()
	expect(t, "planted events", len(planted), 2)
	expect(t, "events", must(track.Events(t.Context(), unrecorded(truth))), planted)
	expect(t, "timelines", must(track.Follow(t.Context(), truth, track.Defaults())).Len(), 5)
}

func TestFollow(t *testing.T) {
	a, b, both := span(0, 9), span(10, 19), span(0, 19)
	follow := func(steps ...sets) string {
		return text(must(track.Follow(t.Context(), build(steps...), track.Defaults())))
	}
	expect(t, "a long gap and no overlap", follow(sets{a}, sets{}, sets{}, sets{}, sets{b}), "M1:1=1,5=1\n")
	expect(t, "a split keeps to the label", follow(sets{nil, both}, sets{a, b}), "M1:1=1,2=2\nM2:1=1,2=1\n")
	expect(t, "a merged label returns", follow(sets{a, b}, sets{both}, sets{a, b}),
		"M1:1=1,2=1,3=1\nM2:1=2,2=1,3=1\nM3:1=1,2=1,3=2\nM4:1=2,2=1,3=2\n")
}

// Without switching, matching the planted communities must give the planted timelines.
func TestTrackingFindsThePlantedTimelines(t *testing.T) {
	for _, kind := range []greene.Kind{greene.Intermittent, greene.ExpandContract, greene.MergeSplit} {
		o := greene.Defaults(kind)
		o.Nodes, o.Switch, o.Steps = 2000, 0, 3
		_, truth, err := greene.Generate(t.Context(), o)
		if err != nil {
			t.Fatal(err)
		}
		options := track.Defaults()
		options.Threshold = 0.1
		planted, tracked := must(track.Follow(t.Context(), truth, options)), must(track.Track(t.Context(), truth, options))
		expect(t, string(kind), must(planted.Count(t.Context())), must(tracked.Count(t.Context())))
		sorted := func(ts *track.Timelines) [][]int32 {
			return slices.SortedFunc(slices.Values(must(ts.Cover(t.Context(), 2))), slices.Compare)
		}
		expect(t, string(kind), sorted(planted), sorted(tracked))
	}
}
