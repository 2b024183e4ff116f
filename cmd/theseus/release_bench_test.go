package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
	"time"
)

// measuredRelease is the last release whose detect.auto raced its candidates.
const measuredRelease = "64fbeac"

// releaseBinary builds it from the history of this clone.
func releaseBinary(b *testing.B) string {
	folder := b.TempDir()
	build := exec.Command("sh", "-c", `git archive "$0" | tar -x -C "$1" && go -C "$1" build -trimpath ./cmd/theseus`, measuredRelease, folder)
	build.Dir = filepath.Join("..", "..")
	if printed, err := build.CombinedOutput(); err != nil {
		b.Skipf("cannot build %s: %v\n%s", measuredRelease, err, printed)
	}
	return filepath.Join(folder, "theseus")
}

type cost struct{ wall, processor float64 }

func costOf(b *testing.B, binary string, args ...string) cost {
	command, start := exec.Command(binary, append(args, "--out", b.TempDir())...), time.Now()
	if printed, err := command.CombinedOutput(); err != nil {
		b.Fatalf("%v\n%s", err, printed)
	}
	return cost{time.Since(start).Seconds(), (command.ProcessState.UserTime() + command.ProcessState.SystemTime()).Seconds()}
}

func sharedFile(b *testing.B, name string) string {
	path := filepath.Join("..", "..", "..", "shared", name)
	if _, err := os.Stat(path); err != nil {
		b.Skip("no shared folder of real networks beside the clone")
	}
	return path
}

// BenchmarkPeerRelease gives how many times as fast as measuredRelease Auto is on one core, in
// processor time, and whole commands are on all cores, by the clock.
func BenchmarkPeerRelease(b *testing.B) {
	release := releaseBinary(b)
	auto := func(b *testing.B, graphs string) {
		seconds := func(binary string) float64 {
			script := "graphs = " + graphs + "\n"
			return costOf(b, binary, "run", "--jobs", "1", "-e", script+"found = [detect.auto(g, seed=1) for g in graphs]").processor -
				costOf(b, binary, "run", "--jobs", "1", "-e", script).processor
		}
		ours := seconds("theseus")
		b.ReportMetric(ours, "s")
		b.ReportMetric(seconds(release)/ours, "x-release")
	}
	for _, planted := range [][2]string{
		{"cazabet", `[generate.random_scenario(mu=mu, seed=31)[0] for mu in [0, 0.2]]`},
		{"greene", `[generate.greene(kind, n=2000, seed=31)[0] for kind in ["merge_split", "birth_death"]]`},
		{"sharp-blocks", `[generate.dsbm(n=1000, steps=20, k=k, degree=16, eta=0.9, epsilon=0.05, seed=31)[0] for k in [4, 20]]`},
		{"faint-blocks", `[generate.dsbm(n=500, steps=30, k=4, degree=8, eta=0.9, epsilon=e, seed=31)[0] for e in [0.2, 0.3, 0.4]]`},
	} {
		b.Run(planted[0], func(b *testing.B) { auto(b, planted[1]) })
	}
	for _, file := range [][3]string{
		{"primary-school", "data/Primary_School.csv", `, window="30m"`},
		{"high-school", "data/highschool2013/school.txt.gz", `, window=0.01`},
		{"travian", "labelled/travian/contacts.csv.gz", ""},
	} {
		b.Run(file[0], func(b *testing.B) { auto(b, fmt.Sprintf("[read_graph(%q%s)]", sharedFile(b, file[1]), file[2])) })
	}

	whole := func(b *testing.B, args ...string) {
		ours := costOf(b, "theseus", args...)
		b.ReportMetric(ours.wall, "s")
		b.ReportMetric(ours.processor/ours.wall, "cores")
		b.ReportMetric(costOf(b, release, args...).wall/ours.wall, "x-release")
	}
	b.Run("listing1", func(b *testing.B) { whole(b, "example", "listing1") })
	b.Run("analyze-travian", func(b *testing.B) { whole(b, "analyze", sharedFile(b, "labelled/travian/contacts.csv.gz")) })
	b.Run("analyze-dblp", func(b *testing.B) { whole(b, "analyze", sharedFile(b, "data/dblp/dblp.txt.gz")) })
}
