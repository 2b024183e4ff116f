package track_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"testing"
	"time"

	"github.com/theseus-bench/theseus/algorithms/track"
	"github.com/theseus-bench/theseus/core/format"
	"github.com/theseus-bench/theseus/core/work"
)

// writeSteps writes .comm files of communities of 20 to 60 nodes, in which 5% of
// the nodes change places at each step, and returns their pattern.
func writeSteps(b *testing.B, nodes, steps int) string {
	folder, random := b.TempDir(), work.Rand(1)
	seats := random.Perm(nodes)
	for t := range steps {
		var text []byte
		sizes := work.Rand(2)
		for rest := seats; len(rest) > 0; {
			size := min(20+sizes.IntN(41), len(rest))
			for _, node := range rest[:size] {
				text = append(strconv.AppendInt(text, int64(node+1), 10), ' ')
			}
			text, rest = append(text, '\n'), rest[size:]
		}
		if err := os.WriteFile(filepath.Join(folder, fmt.Sprintf("steps.t%03d.comm", t+1)), text, 0o600); err != nil {
			b.Fatal(err)
		}
		for range nodes / 40 {
			i, j := random.IntN(nodes), random.IntN(nodes)
			seats[i], seats[j] = seats[j], seats[i]
		}
	}
	return filepath.Join(folder, "steps.t*.comm")
}

// BenchmarkScaleTrack times the reading and tracking of .comm files, and reports
// what ten times the nodes, or the steps, cost.
func BenchmarkScaleTrack(b *testing.B) {
	var base float64
	for i, c := range []struct{ nodes, steps int }{{100_000, 10}, {1_000_000, 10}, {100_000, 100}} {
		b.Run(fmt.Sprintf("%dx%d", c.nodes, c.steps), func(b *testing.B) {
			pattern := writeSteps(b, c.nodes, c.steps)
			var tracking time.Duration
			for b.Loop() {
				steps := must(format.ReadCommunities(b.Context(), pattern, format.Options{}))
				start := time.Now()
				must(track.Track(b.Context(), steps, track.Defaults()))
				tracking += time.Since(start)
			}
			b.ReportMetric(tracking.Seconds()/float64(b.N), "tracking-s")
			if seconds := b.Elapsed().Seconds() / float64(b.N); i == 0 {
				base = seconds
			} else if base > 0 {
				b.ReportMetric(seconds/base, "times-longer")
			}
		})
	}
}
