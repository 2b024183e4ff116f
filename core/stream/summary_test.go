package stream_test

import (
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"github.com/theseus-bench/theseus/core/format"
	"github.com/theseus-bench/theseus/core/stream"
)

func TestSummaryCountsPairsAndFindsTheLongestPause(t *testing.T) {
	// Twenty pairs meet once. One of them meets five times more, the other way round, and there is a self-loop.
	text := "source,target,time\nhub,hub,2020-03-14 10:00\n"
	for i := range 20 {
		text += fmt.Sprintf("hub,n%d,2020-03-13 09:%02d\n", i, i)
	}
	for i := range 5 {
		text += fmt.Sprintf("n0,hub,2020-03-14 08:%02d\n", 30+i)
	}
	path := filepath.Join(t.TempDir(), "rows.csv")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	s, err := format.ReadStream(t.Context(), path, format.Options{Timezone: "Europe/Paris"})
	if err != nil {
		t.Fatal(err)
	}
	got, err := s.Summary(t.Context())
	if err != nil || got.Pairs != 20 || got.Times != 26 || got.BusiestShare != 6.0/25 {
		t.Errorf("got %+v, %v", got, err)
	}
	for want, time := range map[string]float64{
		"2020-03-13 09:00": got.First, "2020-03-14 10:00": got.Last,
		"2020-03-13 09:19": got.PauseStart, "2020-03-14 08:30": got.PauseEnd,
	} {
		if text := s.FormatTime(time); text != want {
			t.Errorf("got %s, want %s", text, want)
		}
	}
	empty, err := s.Where(func(stream.Row) bool { return false }).Summary(t.Context())
	if err != nil || empty != (stream.Summary{}) {
		t.Errorf("an empty stream gives %+v, %v", empty, err)
	}
}
