package events_test

import (
	"slices"
	"testing"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/events"
	"github.com/theseus-bench/theseus/core/generate/cazabet"
	"github.com/theseus-bench/theseus/core/generate/greene"
	"github.com/theseus-bench/theseus/core/scenario"
)

// sameEvents fails unless the labels of a truth show what was planted, to the step and the label.
// A share of the events may be missed, and as many added.
func sameEvents(t *testing.T, name string, truth *community.Communities, share float64) {
	t.Helper()
	planted, _ := truth.Planted()
	var want []events.Event
	for _, e := range planted {
		e.Before, e.After = slices.Sorted(slices.Values(e.Before)), slices.Sorted(slices.Values(e.After))
		want = append(want, events.Event{Event: e})
	}
	got := told(t, truth)
	lacks := func(all, others []events.Event) []events.Event {
		return slices.DeleteFunc(slices.Clone(all), func(a events.Event) bool {
			return slices.ContainsFunc(others, func(b events.Event) bool {
				return a.Kind == b.Kind && a.Step == b.Step && slices.Equal(a.Before, b.Before) && slices.Equal(a.After, b.After)
			})
		})
	}
	if missed, extra := lacks(want, got), lacks(got, want); len(want) == 0 || float64(max(len(missed), len(extra))) > share*float64(len(want)) {
		t.Errorf("%s: of %d events, missed %s; extra %s", name, len(want), brief(missed), brief(extra))
	}
}

func TestListing1(t *testing.T) {
	for seed := range uint64(5) {
		s, ctx := scenario.New(seed), t.Context()
		after := func(delay int) scenario.When { return scenario.When{Delay: delay} }
		first := must(s.Initialize(ctx, []int{5, 8, 20, 8}, []string{"A", "B", "C", "T"}, after(0)))
		if _, _, err := s.Theseus(ctx, first[3], 8, 1, after(20)); err != nil {
			t.Fatal(err)
		}
		b := must(s.Merge(ctx, first[:2], "B", after(30)))
		c := must(s.Split(ctx, first[2], []string{"C", "C1"}, []int{15, 5}, after(75)))
		c = must(s.Split(ctx, c[0], []string{"C", "C2"}, []int{10, 5}, after(40)))
		must(s.Merge(ctx, []*scenario.Community{c[1], b}, "B", after(20)))
		r := must(s.Birth(ctx, 5, "R", after(25)))
		for range 3 {
			r = must(s.Resurgence(ctx, r, 20, after(10)))
		}
		must(s.Death(ctx, must(s.Grow(ctx, r, 5, 1, after(4))), after(10)))
		_, truth, err := s.Run(ctx, scenario.Model{Alpha: 0.9, Beta: 0.05, Seed: seed})
		if err != nil {
			t.Fatal(err)
		}
		sameEvents(t, "Listing 1", truth, 0)
	}
}

func TestRandomScenarios(t *testing.T) {
	for seed := range uint64(10) {
		o := cazabet.Defaults()
		o.Seed, o.Mu, o.Noise, o.Tnetwork = seed, 0.3, 0, seed%2 == 0
		_, truth, err := cazabet.Generate(t.Context(), o)
		if err != nil {
			t.Fatal(err)
		}
		sameEvents(t, "a random scenario", truth, 0)
	}
}

func TestGreene(t *testing.T) {
	for _, kind := range []greene.Kind{greene.MergeSplit, greene.BirthDeath, greene.ExpandContract} {
		for _, switching := range []float64{0, 0.2} {
			o := greene.Defaults(kind)
			o.Nodes, o.Switch = 2000, switching
			_, truth, err := greene.Generate(t.Context(), o)
			if err != nil {
				t.Fatal(err)
			}
			// Churn hides the events of the smallest groups, and the givers and takers of nodes are churn too.
			share := 0.0
			if switching > 0 || kind == greene.ExpandContract {
				share = 0.2
			}
			sameEvents(t, string(kind), truth, share)
		}
	}
}
