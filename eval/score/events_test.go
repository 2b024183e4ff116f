package score_test

import (
	"fmt"
	"testing"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/generate/greene"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/eval/score"
)

// A plannedBirth is of the ten nodes from first on, over steps start to step.
type plannedBirth struct{ first, start, step int }

func birthLog(t *testing.T, births ...plannedBirth) score.EventLog {
	var log score.EventLog
	builder := community.NewBuilder(graph.Numbered(100))
	for step := range 30 {
		var joined []community.Membership
		for label, b := range births {
			if b.step != step {
				continue
			}
			for _, node := range nodeRange(b.first, b.first+9) {
				joined = append(joined, community.Membership{Node: int32(node), Label: int32(label)})
			}
			log.Events = append(log.Events, community.Event{Start: b.start, Step: step, Kind: community.Birth, After: []int32{int32(label)}})
		}
		builder.Update(joined, nil)
	}
	var err error
	if log.Communities, err = builder.Communities(nil); err != nil {
		t.Fatal(err)
	}
	return log
}

func TestEventCounts(t *testing.T) {
	type births = []plannedBirth
	for _, c := range []struct {
		name           string
		planted, found births
		want           string // planted, found, matched, precision, recall, F1, lag
	}{
		{"late", births{{0, 5, 5}}, births{{0, 7, 7}}, "1 1 1 1 1 1 2"},
		{"too late", births{{0, 5, 5}}, births{{0, 8, 8}}, "1 1 0 0 0 0 NaN"},
		{"within the span", births{{0, 5, 20}}, births{{0, 11, 11}}, "1 1 1 1 1 1 0"},
		{"before the span", births{{0, 5, 20}}, births{{0, 3, 3}}, "1 1 1 1 1 1 -2"},
		{"too early", births{{0, 5, 20}}, births{{0, 2, 2}}, "1 1 0 0 0 0 NaN"},
		{"7 of 13 nodes", births{{0, 5, 5}}, births{{3, 5, 5}}, "1 1 1 1 1 1 0"},
		{"6 of 14 nodes", births{{0, 5, 5}}, births{{4, 5, 5}}, "1 1 0 0 0 0 NaN"},
		{"the nearest of four", births{{0, 5, 5}}, births{{0, 3, 3}, {1, 6, 6}, {0, 7, 7}, {50, 5, 5}}, "1 4 1 0.25 1 0.4 1"},
		{"greedy would find one", births{{0, 5, 5}, {0, 7, 7}}, births{{0, 7, 7}, {0, 9, 9}}, "2 2 2 1 1 1 2"},
		{"none found", births{{0, 5, 5}}, nil, "1 0 0 NaN 0 0 NaN"},
	} {
		scores, err := score.Events(t.Context(), birthLog(t, c.planted...), birthLog(t, c.found...), 2, 0.5)
		if got, want := fmt.Sprint(scores), "[{birth "+c.want+"}]"; err != nil || got != want {
			t.Errorf("%s: got %s, %v; want %s", c.name, got, err, want)
		}
	}
}

func reversedLabels(t *testing.T, log score.EventLog) score.EventLog {
	reverse := func(labels []int32) (out []int32) {
		for _, label := range labels {
			out = append(out, 5000-label)
		}
		return out
	}
	builder := community.NewBuilder(log.Communities.Names())
	for i := range log.Communities.Len() {
		step := log.Communities.Step(i)
		builder.Add(&community.Step{Nodes: step.Nodes, Labels: reverse(step.Labels)})
	}
	c, err := builder.Communities(nil)
	if err != nil {
		t.Fatal(err)
	}
	renamed := score.EventLog{Communities: c}
	for _, e := range log.Events {
		e.Before, e.After = reverse(e.Before), reverse(e.After)
		renamed.Events = append([]community.Event{e}, renamed.Events...)
	}
	return renamed
}

func TestTruthScoresPerfectlyUnderAnyLabels(t *testing.T) {
	for _, kind := range greene.Kinds()[1:] {
		o := greene.Defaults(kind)
		o.Nodes = 1000
		_, whole, err := greene.Generate(t.Context(), o)
		if err != nil {
			t.Fatal(err)
		}
		for _, truth := range []*community.Communities{whole, whole.Slice(3, 8)} {
			events, _ := truth.Planted()
			log := score.EventLog{Communities: truth, Events: events}
			scores, err := score.Events(t.Context(), log, reversedLabels(t, log), 2, 0.5)
			matched := 0
			for _, s := range scores {
				if matched += s.Matched; s.F1 != 1 || s.Lag != 0 {
					t.Errorf("%s: %+v", kind, s)
				}
			}
			if err != nil || matched == 0 || matched != len(events) {
				t.Errorf("%s: matched %d of %d events, %v", kind, matched, len(events), err)
			}
		}
	}
}

func TestEventsRefuseBadArguments(t *testing.T) {
	log := birthLog(t, plannedBirth{0, 5, 5})
	short := score.EventLog{Communities: log.Communities.Slice(0, 3), Events: log.Events}
	for name, c := range map[string]struct {
		truth, found score.EventLog
		tolerance    int
		overlap      float64
	}{"tolerance": {log, log, -1, 0.5}, "overlap": {log, log, 0, 0}, "lengths": {log, short, 0, 0.5}, "event outside": {short, short, 0, 0.5}} {
		if _, err := score.Events(t.Context(), c.truth, c.found, c.tolerance, c.overlap); err == nil {
			t.Errorf("%s: no error", name)
		}
	}
}
