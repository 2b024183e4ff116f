package main

import (
	"fmt"
	"math/rand/v2"
	"regexp"
	"strings"
	"testing"
)

func wantPatterns(t *testing.T, text string, patterns ...string) {
	t.Helper()
	for _, pattern := range patterns {
		if !regexp.MustCompile(pattern).MatchString(text) {
			t.Errorf("no %q in\n%s", pattern, text)
		}
	}
}

func TestAnalyzeFindsTheOfficesReorganisationAndRepeatsItself(t *testing.T) {
	t.Parallel()
	folder := t.TempDir()
	launch(t, folder, "theseus", "example", "office").ends(0)
	const awkward = `it's "my" \ [data=1.csv`
	saveFile(t, folder, awkward, contentsOf(folder, "office-contacts.csv"))
	printed := launch(t, folder, "theseus", "analyze", awkward, "nodes=office-people.csv", "--seed", "3").ends(0)
	wantPatterns(t, printed,
		`among 48 nodes, from 2025-03-03 09:\d\d to 2025-03-07 16:\d\d`, `chosen from the data`, `communities is strong`,
		`The groups match the attribute team`, `When does it change\?\n(  .*\n)*  At 2025-03-06.*Design`, `How sure is this`)
	for _, name := range []string{".html", ".png", ".gexf", "-groups.csv", "-nodes.csv", "-changes.csv", "-activity.csv", "-map.pdf", "-alluvial.pdf", "-methods.txt", ".bib"} {
		if contentsOf(folder, "analyze"+name) == "" {
			t.Errorf("analyze%s is missing", name)
		}
	}
	communities := contentsOf(folder, "analyze-communities.csv")
	wantPatterns(t, communities, `2025-03-06`)
	launch(t, folder, "theseus", "run", "-e", `load("analyze-scenario.star", "twin"); print(twin(1))`).ends(0)
	launch(t, folder, "theseus", "run", "analyze-repeat.star", "--out", "again").ends(0)
	wantSame(t, "the repeated communities", contentsOf(folder, "again/analyze-communities.csv"), communities)
}

func TestAnalyzeDrawsNoCommunitiesInNoise(t *testing.T) {
	t.Parallel()
	folder, random := t.TempDir(), rand.New(rand.NewPCG(1, 2))
	var rows strings.Builder
	rows.WriteString("source,target,time\n0,0,0\n")
	for range 900 {
		u := random.IntN(80)
		fmt.Fprintf(&rows, "%d,%d,%d\n", u, (u+1+random.IntN(79))%80, random.IntN(4))
	}
	saveFile(t, folder, "noise.csv", rows.String())
	for _, method := range []string{"auto", "no_smoothing"} {
		printed := launch(t, folder, "theseus", "analyze", "noise.csv", "method="+method).ends(0)
		wantPatterns(t, printed, `no evidence of communities`, `Dropped: 1 self-loop`)
		if strings.Contains(printed+contentsOf(folder, "analyze.html"), "What groups") {
			t.Errorf("%s tells of groups:\n%s", method, printed)
		}
	}
}

func TestAnalyzePassesOnAMethodsArguments(t *testing.T) {
	t.Parallel()
	folder := t.TempDir()
	launch(t, folder, "theseus", "example", "office").ends(0)
	command := []string{"theseus", "analyze", "office-contacts.csv", "window=day", "method=transversal"}
	wantPatterns(t, launch(t, folder, append(command, "omega=0.25")...).ends(0), `day, as you asked \(5 steps`, `is strong`)
	wantPatterns(t, contentsOf(folder, "analyze-repeat.star"), `detect.transversal\(graph, omega=0.25\)`)
	if printed := launch(t, folder, append(command, "omga=1")...).ends(1, "unknown parameter omga"); printed != "" {
		t.Errorf("the misspelling is found only after\n%s", printed)
	}
	overlapping := []string{"method=no_smoothing", "static=moses", "nodes=office-people.csv"}
	wantPatterns(t, launch(t, folder, append(command[:4:4], overlapping...)...).ends(0), `Sales \(\d+% team Sales\)`, `sm_p_onmi`)
	launch(t, folder, "theseus", "analyze").ends(2, "needs a file")
}

func TestAnalyzeShowsErrorsWithoutItsScript(t *testing.T) {
	t.Parallel()
	folder := t.TempDir()
	saveFile(t, folder, "lonely.csv", "source,target\na,\nb,\n")
	saveFile(t, folder, "survey.csv", "ego,friend1,friend2\nann,bob,cy\nbob,cy,ann\n")
	for file, want := range map[string]string{"survey.csv": "all targets of", "missing.csv": "missing.csv", "lonely.csv": "no row that links"} {
		run := launch(t, folder, "theseus", "analyze", file)
		run.ends(1, want)
		if shown := run.stderr.String(); regexp.MustCompile(`analyze(\.star|:)|read_stream`).MatchString(shown) {
			t.Errorf("the error shows the script:\n%s", shown)
		}
	}
}
