package main

import (
	"fmt"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

const argumentPattern = `\b[a-z_]+=(?:\[[^\]]*\]|\{[^}]*\}|"[^"]*"|True|False|\d+)`

// suggestionPattern matches one remedy: an argument, or several with commas between them.
var suggestionPattern = regexp.MustCompile(argumentPattern + `(?:, ` + argumentPattern + `)*`)

var sizePattern = regexp.MustCompile(`\d+ steps?, \d+ nodes?`)

// TestSuggestedRemediesWork follows every suggestion in the errors for the files in testdata/remedies,
// and those in the errors that these lead to. Each runs in a script, and pasted into a shell after
// `theseus example analyze`.
//
// To add a case, put a file NAME there, and NAME.want with a line for each way to the end:
//
//	negative="drop" => a-b:2.0 c | a-c
//
// On the right are the steps, with their edges and then their isolated nodes. A failure prints the
// lines that it got. A first line "given ARGUMENTS" has arguments to start with.
func TestSuggestedRemediesWork(t *testing.T) {
	if _, err := exec.LookPath("sh"); err != nil {
		t.Skip("there is no shell to paste into")
	}
	cases, _ := filepath.Glob("testdata/remedies/*.want")
	if len(cases) == 0 {
		t.Fatal("no cases")
	}
	for _, path := range cases {
		name := strings.TrimSuffix(filepath.Base(path), ".want")
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			r, want := remedyCase{t, t.TempDir(), name}, contentsOf("", path)
			saveFile(t, r.folder, name, contentsOf(filepath.Dir(path), name))
			var given []string
			if rest, found := strings.CutPrefix(want, "given "); found {
				arguments, lines, _ := strings.Cut(rest, "\n")
				given, want = []string{arguments}, lines
			}
			wantSame(t, "the remedies", r.follow(given, 0), want)
		})
	}
}

type remedyCase struct {
	t            *testing.T
	folder, file string
}

const showSteps = `
print(g)
def show(s):
    linked = [n for e in s.edges() for n in e[:2]]
    edges = ["%s-%s" % (u, v) + ("" if w == 1 else ":%g" % w) for u, v, w in s.edges()]
    return " ".join(edges + [str(n) for n in s.nodes() if n not in linked])
print(" | ".join([show(s) for s in g]))
`

func (r remedyCase) shell(command string) (stdout, stderr string, ok bool) {
	var printed, noted strings.Builder
	process := exec.Command("sh", "-c", command)
	process.Dir, process.Stdout, process.Stderr = r.folder, &printed, &noted
	err := process.Run()
	return printed.String(), noted.String(), err == nil
}

// follow reads the file with some arguments, and returns a line for each result that they lead to.
func (r remedyCase) follow(arguments []string, questions int) (lines string) {
	const mostQuestions = 4
	call := strings.Join(append([]string{fmt.Sprintf("%q", r.file)}, arguments...), ", ")
	saveFile(r.t, r.folder, "read.star", "g = read_graph("+call+")"+showSteps)
	printed, noted, ok := r.shell("theseus run read.star")
	analysis, analysisNotes, analyzed := r.shell("theseus example analyze input=" + r.file + " " + strings.Join(arguments, " "))
	message, _, _ := strings.Cut(noted, "\n")
	if ok {
		summary, steps, _ := strings.Cut(printed, "\n")
		// analyze reads a stream and then cuts it, so it says in two lines what read_graph says in one.
		// Its script that repeats the run must read the very same graph.
		repeat, _, _ := strings.Cut(contentsOf(r.folder, "analyze-repeat.star"), "random.seed")
		saveFile(r.t, r.folder, "again.star", repeat+"g = graph"+showSteps)
		again, _, _ := r.shell("theseus run again.star")
		if !analyzed || !strings.Contains(analysis, sizePattern.FindString(summary)) || again != printed {
			r.t.Errorf("with %s a script gives\n%s%s\nbut analyze gives\n%s%s", arguments, noted, summary, analysisNotes, analysis)
		}
		return strings.Join(arguments, ", ") + " => " + steps
	}
	_, cause, _ := strings.Cut(message, "read_graph: ")
	suggestions := suggestionPattern.FindAllString(cause, -1)
	if len(suggestions) == 0 || questions >= mostQuestions || !strings.Contains(analysisNotes, cause) {
		r.t.Fatalf("%s is a dead end. A script gives\n%s\nand analyze\n%s", arguments, noted, analysisNotes)
	}
	for _, suggestion := range suggestions {
		lines += r.follow([]string{suggestion}, questions+1) // It holds the earlier answers too.
	}
	return lines
}

func TestAnalyzeSkipsColumnsAndCatchesMisspellings(t *testing.T) {
	folder := t.TempDir()
	saveFile(t, folder, "f.csv", "source,target,weight,timestamp\n1,2,4,1400000000\n2,3,-2,1400100000\n")
	for _, columns := range []string{"source,target,,time", "source,target,None,time", `["source", "target", None, "time"]`, `{"weight": None}`} {
		launch(t, folder, "theseus", "example", "analyze", "input=f.csv", "columns="+columns).ends(0, `ignored "weight", time="timestamp"`)
	}
	_, noted, ok := remedyCase{t, folder, "f.csv"}.shell("theseus example analyze input=f.csv negativ=drop")
	if ok || !strings.Contains(noted, "unknown parameter negativ") {
		t.Errorf("a misspelt name gives %s", noted)
	}
}
