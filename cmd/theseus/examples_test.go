package main

import (
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/theseus-bench/theseus/scripts"
)

// briefly holds the arguments that keep an example short, where it has no quick=.
var briefly = map[string][]string{"analyze": {"input=contacts.csv"}}

// slowExamples take over a second even at their smallest.
var slowExamples = []string{
	"cazabet_qualitative", "cazabet_quality", "granell", "greene", "greene_scalability", "leaderboard",
	"listing1", "listing1_again", "paoletti", "persistent",
}

func TestEveryExampleGivesItsResultsAndAReportInAnEmptyFolder(t *testing.T) {
	files, _ := fs.Glob(scripts.Files, "*.star")
	for _, file := range files {
		name := strings.TrimSuffix(file, ".star")
		t.Run(name, func(t *testing.T) {
			if testing.Short() && slices.Contains(slowExamples, name) {
				t.Skip("takes seconds")
			}
			t.Parallel()
			folder, args := t.TempDir(), briefly[name]
			if script, _ := scripts.Files.ReadFile(file); strings.Contains(string(script), `param("quick"`) {
				args = []string{"quick=true"}
			}
			saveFile(t, folder, "contacts.csv", "time,source,target\n0,a,b\n0,c,d\n1,a,b\n")
			command := append([]string{"theseus", "example", name, "--out", "out"}, args...)
			printed := launch(t, folder, command...).ends(0)
			t.Log(printed)
			if check := exampleResults[name]; check != nil {
				check(printout{t, printed})
			}
			if reports, _ := filepath.Glob(filepath.Join(folder, "out", "*.html")); len(reports) != 1 && name != "track" && name != "office" {
				t.Errorf("got the reports %v, want one", reports)
			}
		})
	}
}

func TestAnalyzeTakesOverlapAndTheReadersSwitches(t *testing.T) {
	folder := t.TempDir()
	saveFile(t, folder, "contacts.csv", "0,a,b\n0,c,d\n25,a,b\n25,c,d\n")
	saveFile(t, folder, "known.csv", "node,community\na,x\nb,x\nb,y\nc,y\nd,y\n")
	for arguments, want := range map[string]string{
		"truth=known.csv":                        `method +onmi +sm_p_onmi +lonmi\n`,
		"method=greene":                          `method +q +sm_p +sm_n +sm_l\n`,
		"window=10 keep_empty=true":              "3 steps, 4 nodes",
		"header=false skip=1":                    `(?s)3 rows.*2 steps, 4 nodes`,
		"window=100 cumulative=true header=true": "1 step, 4 nodes",
	} {
		command := append([]string{"theseus", "example", "analyze", "input=contacts.csv", "columns=time,source,target"}, strings.Fields(arguments)...)
		if printed := launch(t, folder, command...).ends(0); !regexp.MustCompile(want).MatchString(printed) {
			t.Errorf("%s: no %q in\n%s", arguments, want, printed)
		}
	}
}

func TestListing1AloneIsAScript(t *testing.T) {
	script, _ := scripts.Files.ReadFile("listing1.star")
	listing, _, _ := strings.Cut(string(script), "# ---- The paper's listing ends here")
	var printed []string
	for _, text := range []string{listing, strings.ReplaceAll(listing, "my_scenario.", "")} {
		folder := t.TempDir()
		saveFile(t, folder, "listing.star", text)
		printed = append(printed, launch(t, folder, "theseus", "run", "listing.star").ends(0))
	}
	if wantSame(t, "without my_scenario", printed[1], printed[0]); !strings.Contains(printed[0], "59 nodes") {
		t.Errorf("no 59 nodes in\n%s", printed[0])
	}
}

func TestListing1WritesTheSameBytesOnAnyCores(t *testing.T) {
	if testing.Short() {
		t.Skip("takes seconds")
	}
	one, many := t.TempDir(), t.TempDir()
	printed := launch(t, one, "theseus", "example", "listing1", "--jobs", "1").ends(0)
	wantSame(t, "the table", launch(t, many, "theseus", "example", "listing1", "--jobs", "5").ends(0), printed)
	for _, name := range []string{"listing1-blurred.png", "listing1.html"} {
		if got := contentsOf(many, name); got == "" || got != contentsOf(one, name) {
			t.Errorf("%s differs, or is missing", name)
		}
	}
}

func TestThePrimarySchool(t *testing.T) {
	if testing.Short() {
		t.Skip("takes seconds")
	}
	path, _ := filepath.Abs(repository + "/../shared/data/Primary_School.csv")
	if _, err := os.Stat(path); err != nil {
		t.Skip("the shared material is not beside the repository")
	}
	scores := func(method string) (q, ami, smoothness float64) {
		printed := launch(t, t.TempDir(), "theseus", "example", "analyze", "input="+path, "truth="+path, "window=1h", "method="+method).ends(0)
		row := strings.Fields(regexp.MustCompile(`(?m)^` + method + ` .*`).FindString(printed))
		if !strings.Contains(printed, "19 steps, 242 nodes") || len(row) != 9 {
			t.Fatal(printed)
		}
		number := func(column int) float64 { x, _ := strconv.ParseFloat(row[column], 64); return x }
		return number(1), number(2), number(5)
	}
	q, ami, smoothness := scores("no_smoothing")
	if q < 0.772 || q > 0.778 || ami < 0.78 || ami > 0.815 {
		t.Errorf("Q is %v and AMI %v, where igraph has 0.775 and 0.797", q, ami)
	}
	if _, ours, smoother := scores("persistent"); ours < ami || smoother <= smoothness {
		t.Errorf("persistent has AMI %v and SM-N %v, no_smoothing %v and %v", ours, smoother, ami, smoothness)
	}
}
