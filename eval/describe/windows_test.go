package describe

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/theseus-bench/theseus/core/format"
	"github.com/theseus-bench/theseus/core/stream"
	"github.com/theseus-bench/theseus/core/work"
)

// windowsOfRows ranks the windows of a made-up file, and checks each against the graph it gives.
func windowsOfRows(t *testing.T, header string, rows int, row func(i int) string) []Window {
	t.Helper()
	lines := []string{header}
	for i := range rows {
		lines = append(lines, row(i))
	}
	path := filepath.Join(t.TempDir(), "rows.csv")
	if err := os.WriteFile(path, []byte(strings.Join(lines, "\n")+"\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	s, err := format.ReadStream(t.Context(), path, format.Options{})
	if err != nil {
		t.Fatal(err)
	}
	windows, err := Windows(t.Context(), s, stream.Options{})
	if err != nil {
		t.Fatal(err)
	}
	for _, w := range windows {
		g, err := s.Graph(t.Context(), stream.Options{Window: w.Window})
		if err != nil || g.Len() != w.Steps || math.IsNaN(w.Score) {
			t.Fatalf("%+v does not describe its graph: %v", w, err)
		}
	}
	return windows
}

func TestWindowsFollowTheTimeScaleOfTheData(t *testing.T) {
	// The period and the rows are the same; only the length of a shift of 20 nodes differs.
	// Shifts of 500 give only 16 steps, so the next finer window is as good an answer.
	for shift, want := range map[int][]string{100: {"100"}, 500: {"200", "500"}} {
		random := work.Rand(1)
		windows := windowsOfRows(t, "source,target,time", 8000, func(i int) string {
			crew := work.Rand(2, uint64(i/shift)).Perm(200)
			u := random.IntN(20)
			return fmt.Sprintf("%d,%d,%d", crew[u], crew[(u+1+random.IntN(19))%20], i)
		})
		if !slices.Contains(want, windows[0].Window) {
			t.Errorf("shifts of %d: got %+v", shift, windows[0])
		}
	}
}

func TestWindowsOfEachLayout(t *testing.T) {
	random := work.Rand(1)
	pair := func() string { return fmt.Sprintf("%d,%d", random.IntN(20), 20+random.IntN(20)) }
	const timed = "source,target,time"
	for name, c := range map[string]struct {
		header, want string
		row          func(i int) string
	}{
		"no times":     {"source,target", "", func(int) string { return pair() }},
		"one time":     {timed, "", func(int) string { return pair() + ",7" }},
		"years":        {timed, "", func(i int) string { return fmt.Sprint(pair(), ",", 1990+i%25) }},
		"filled steps": {timed, "", func(i int) string { return fmt.Sprint(pair(), ",", i/50) }},
		"counter":      {timed, "200", func(i int) string { return fmt.Sprint(pair(), ",", i) }},
		"sensor":       {timed, "1h", func(i int) string { return fmt.Sprint(pair(), ",", 20*i) }},
		"dates":        {timed, "day", func(i int) string { return fmt.Sprint(pair(), ",", 1600000000+431*i) }},
		"intervals": {"source,target,start,end", "day", func(i int) string {
			return fmt.Sprint(pair(), ",", 1600000000+431*i, ",", 1600000100+431*i)
		}},
	} {
		windows := windowsOfRows(t, c.header, 6000, c.row)
		if windows[0].Window != c.want {
			t.Errorf("%s: got %+v, want %q", name, windows[0], c.want)
		}
		if windows[0].Gain > 0.01 {
			t.Errorf("%s: random pairs have a gain of %g", name, windows[0].Gain)
		}
	}
}
