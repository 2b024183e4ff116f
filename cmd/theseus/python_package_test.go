package main

import (
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"strconv"
	"strings"
	"testing"
)

// inPythonPackage returns a command that imports the package of this clone, with this build as its engine.
func inPythonPackage(tb testing.TB, python string, args ...string) *exec.Cmd {
	tb.Helper()
	engine, err := exec.LookPath("theseus")
	if err != nil {
		tb.Fatal(err)
	}
	folder, _ := filepath.Abs(repository + "/cmd/python")
	command := exec.CommandContext(tb.Context(), python, append([]string{"-B"}, args...)...)
	command.Dir = tb.TempDir()
	command.Env = append(command.Environ(), "THESEUS_BINARY="+engine,
		"PYTHONPATH="+folder+string(filepath.ListSeparator)+filepath.Join(folder, "tests"))
	return command
}

func TestThePythonPackage(t *testing.T) {
	for module, needs := range map[string][]string{
		"builtins": nil, "process": nil, "functions": {"networkx", "igraph", "pandas"},
		"data": {"networkx", "igraph", "pandas", "scipy"}, "notebook": {"nbclient", "ipykernel"},
	} {
		t.Run(module, func(t *testing.T) {
			t.Parallel()
			printed, err := inPythonPackage(t, pythonWith(t, needs...), "-m", "unittest", "test_"+module).CombinedOutput()
			if err != nil || strings.Contains(string(printed), "Ran 0 tests") {
				t.Errorf("%v\n%s", err, printed)
			}
		})
	}
}

func TestThePythonGuideSaysWhatItsExamplesPrint(t *testing.T) {
	t.Parallel()
	python := pythonWith(t, "pandas", "networkx")
	wanted := []string{
		`(?s)^strong\n.*02-05 00:00:00\+01:00 +3\n.*02-12.* 3\n.*02-19.* 2\n.*02-26.* 2\n.*2024-02-19 +merge\n$`,
		`^\{0: 0.14(, \d+: 0.0){11}\}\n$`,
		`^.*\n(.* ok .*\n){8}$`,
	}
	blocks := regexp.MustCompile("(?ms)^```py\n(.*?)^```$").FindAllStringSubmatch(contentsOf(repository, "docs/python.md"), -1)
	if len(blocks) != len(wanted) {
		t.Fatalf("the guide has %d examples, want %d", len(blocks), len(wanted))
	}
	for i, block := range blocks {
		printed, err := inPythonPackage(t, python, "-W", "ignore", "-c", block[1]).CombinedOutput()
		if err != nil || !regexp.MustCompile(wanted[i]).Match(printed) {
			t.Errorf("example %d: %v\n%s", i+1, err, printed)
		}
	}
}

// BenchmarkScalePythonFrame reads a million rows from a DataFrame and from their CSV, in turn.
func BenchmarkScalePythonFrame(b *testing.B) {
	const python = "/usr/bin/python3"
	if runtime.GOOS != "linux" || exec.Command(python, "-c", "import pandas").Run() != nil {
		b.Skip("needs Linux and pandas")
	}
	for _, kind := range []string{"numbers", "names", "dates"} {
		b.Run(kind, func(b *testing.B) {
			for b.Loop() {
				printed, err := inPythonPackage(b, python, "-m", "frame_speed", kind).CombinedOutput()
				ratio, notNumber := strconv.ParseFloat(strings.TrimSpace(string(printed)), 64)
				if err != nil || notNumber != nil {
					b.Fatalf("%v\n%s", err, printed)
				}
				b.ReportMetric(ratio, "x-csv-cpu")
			}
		})
	}
}
