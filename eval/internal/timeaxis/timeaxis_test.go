package timeaxis_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
	"time"
	_ "time/tzdata"

	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/eval/internal/fixture"
	"github.com/theseus-bench/theseus/eval/internal/timeaxis"
)

// axisOf has steps of one length, which start at the given offsets from an origin.
func axisOf(clock graph.Clock, origin, unit, length float64, offsets ...float64) *timeaxis.Axis {
	var spans []graph.Span
	for _, offset := range offsets {
		spans = append(spans, graph.Span{Start: origin + offset*unit, End: origin + offset*unit + length})
	}
	return timeaxis.New(fixture.Must(graph.NewTimes(spans, clock, nil)))
}

func characters(length float64) timeaxis.Ruler {
	return timeaxis.Ruler{Length: length, Width: func(text string) float64 { return float64(len(text) + 2) }}
}

func TestTicksAndGaps(t *testing.T) {
	paris := fixture.Must(time.LoadLocation("Europe/Paris"))
	clock := graph.Clock{Unit: 1, Zone: paris}
	at := func(month time.Month, day, hour, minute int) float64 {
		return float64(time.Date(2009, month, day, hour, minute, 0, 0, paris).Unix())
	}
	for name, c := range map[string]struct {
		axis   *timeaxis.Axis
		length float64
		want   string
	}{
		"a night":      {axisOf(clock, at(10, 1, 9, 0), 3600, 3600, 0, 1, 24, 25), 80, "09:00@-0.5 10:00@0.5 09:00@1.5 10:00@2.5 gap 22 h@2"},
		"half past":    {axisOf(clock, at(10, 1, 8, 30), 3600, 3600, 0, 1), 80, "09:00@0 10:00@1"},
		"clock change": {axisOf(clock, at(10, 25, 1, 0), 3600, 3600, 0, 1, 2, 3), 80, "01:00@-0.5 02:00@0.5 02:00@1.5 03:00@2.5"},
		"a weekend":    {axisOf(clock, at(10, 1, 0, 0), 86400, 86400, 0, 1, 4), 80, "1 Oct@-0.5 2 Oct@0.5 5 Oct@1.5 gap 2 d@2"},
		"years":        {axisOf(graph.Clock{}, 2005, 1, 0, 0, 1, 2, 4), 80, "2005@0 2006@1 2007@2 2009@3 gap 1@3"},
		"little room":  {axisOf(graph.Clock{}, 2005, 1, 0, 0, 1, 2, 3, 4, 5), 20, "2006@1 2008@3 2010@5"},
	} {
		var got []string
		for _, tick := range c.axis.Ticks(characters(c.length)) {
			got = append(got, fmt.Sprintf("%s@%v", tick.Text, tick.At))
		}
		for _, gap := range c.axis.Gaps {
			got = append(got, fmt.Sprintf("gap %s@%d", gap.Text, gap.Before))
		}
		if strings.Join(got, " ") != c.want {
			t.Errorf("%s: got %q, want %s", name, got, c.want)
		}
	}
}

func TestOnlyStepsCountedFromZeroHaveNoAxis(t *testing.T) {
	if timeaxis.New(graph.NumberedTimes(3)) != nil || axisOf(graph.Clock{}, 0, 1, 0, 0, 1) != nil {
		t.Error("steps that are only counted got an axis of times")
	}
	if waves := axisOf(graph.Clock{}, 1, 1, 0, 0, 1); waves == nil || waves.Label(0) != "1" {
		t.Error("waves that count from 1 are shown as steps")
	}
}

func TestIrregularStepsMakeNoSmear(t *testing.T) {
	random, offsets := rand.New(rand.NewPCG(1, 2)), []float64{0}
	for i := range 5000 {
		offsets = append(offsets, offsets[i]+1+float64(int(600*random.ExpFloat64())))
	}
	axis := axisOf(graph.Clock{Unit: 1}, 1.2e9, 1, 0, offsets...)
	if len(axis.Gaps) == 0 || len(axis.Gaps) > 40 || axis.Note == "" {
		t.Errorf("got %d gaps and the note %q, want 1 to 40 and a note", len(axis.Gaps), axis.Note)
	}
	ticks := axis.Ticks(characters(80))
	if len(ticks) < 3 {
		t.Fatalf("got the ticks %v, want 3 or more", ticks)
	}
	for i, tick := range ticks[1:] {
		if (tick.At-ticks[i].At)*80/5001 < float64(len(tick.Text)) {
			t.Errorf("%v overlaps %v", tick, ticks[i])
		}
	}
}
