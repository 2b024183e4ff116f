//go:build unix

package main

import (
	"encoding/json"
	"os"
	"os/exec"
	"regexp"
	"strings"
	"syscall"
	"testing"
)

const pythonPrelude = `
g = Graph([[("a", "b", 2.5), ("c", "d")]] * 2)
def mine(name, **options):
    return detect.python("mine.py:" + name, param("python", ""), **options)
def same(got, want):
    if got != want:
        fail(got, "is not", want)
`

// launchPython runs a script in a folder, with testdata/detectors.py as mine.py.
func launchPython(t *testing.T, folder, script string) *process {
	t.Helper()
	python := pythonWith(t, "networkx", "igraph", "numpy")
	if contentsOf(folder, "mine.py") == "" {
		saveFile(t, folder, "mine.py", contentsOf("testdata", "detectors.py"))
	}
	saveFile(t, folder, "run.star", pythonPrelude+script)
	return launch(t, folder, "theseus", "run", "run.star", "--allow-exec", "--jobs", "2", "--out", ".", "python="+python)
}

func TestPythonGetsGraphsAndGivesPartitions(t *testing.T) {
	t.Parallel()
	p := launchPython(t, t.TempDir(), `
for shape in ["sets", "by_node", "by_label", "membership", "array", "generator"]:
    same(sorted(mine("shaped", per_step=True)(g, shape=shape)[1].values()), [["a", "b"], ["c", "d"]])
for shape in ["clustering", "cover", "dendrogram", "membership"]:
    same(sorted(mine("shaped", per_step=True, library="igraph", shape=shape)(g[0])), [["a", "b"], ["c", "d"]])
kept = mine("shaped", per_step=True, match=False)(g, shape="by_label")
same(kept[0], {"x": ["a", "b"], "y": ["c", "d"]})
same(len(detect.no_smoothing(g, static=mine("shaped", per_step=True, shape="sets"))[1]), 2)
same(mine("fixed", answer=[[["a", "b"], ["b", "c"]]])(g[0]), [["a", "b"], ["b", "c"]])
same(len(mine("fixed", answer=[[["a", "b"]]])(g[0])), 3)

def seen(graph, **arguments):
    return mine("echo", match=False)(graph, **arguments)[0].keys()[0]
same(seen(g, x=[1, 1.0, None, True, float("inf")]),
     "Graph [('a', 'b', 2.5), ('c', 'd', 1.0)] {'x': [1, 1.0, None, True, inf]}")
same(seen(Graph([[(7, 3, -2)]], directed=True, negative="keep")), "DiGraph [(7, 3, -2.0)] {}")

draw = mine("draw", match=False)
same(draw(g, seed=5)[0], draw(g, seed=5)[0])
same(draw(g, seed=5)[0].keys()[0][:2], "5 ")
same(draw(g, seed=5)[0].keys()[0][2:] == draw(g, seed=6)[0].keys()[0][2:], False)

workers = sweep(lambda i: {"pid": mine("pid", match=False)(g)[0].keys()[0]}, {"i": range(20)})
same(len(set(workers["pid"])) <= 2, True)
mine("noisy")(g)
`)
	if printed := p.ends(0, `noisy printed:\s+from Python\s+from C\s+from a child`); printed != "" {
		t.Errorf("standard output has %q", printed)
	}
}

func TestPythonFailuresAreExplained(t *testing.T) {
	t.Parallel()
	printed := launchPython(t, t.TempDir(), `
methods = {name: mine(name) for name in ["raises", "imports", "exits", "crashes", "absent"]}
methods.update(
    hangs=mine("hangs", timeout=0.2), none=mine("fixed", answer=None), short=mine("fixed", answer=[[]]),
    stranger=mine("fixed", answer=[[["z"]]] * 2), length=mine("fixed", answer=[[0]] * 2),
    empty=mine("fixed", answer=[[], []]), file=detect.python("lost.py:f"), python=detect.python("mine.py:f", "./lost"),
)
results = compare(methods, {"g": lambda seed: (g, Communities([[["a", "b"], ["c", "d"]]] * 2))}, reps=1)
same(set(results["status"]), set(["failed"]))
print("\n".join(results["message"]))
`).ends(0)
	for _, pattern := range []string{
		`ZeroDivisionError.*\n.*mine.py", line \d+, in raises`, `No module named 'not_installed'; install it`,
		`SystemExit: 3`, `(?s)without an answer \(signal: segmentation fault.* in crashes`, `no function absent; it has`,
		`timed out after 200ms`, `got None, want a list`, `got a list of 1, want 2`, `step 0: the str 'z' is not a node`,
		`1 labels for 4 nodes`, `step 0 has no community`, `there is no file .*lost.py`, `cannot start Python`,
	} {
		if !regexp.MustCompile(pattern).MatchString(printed) {
			t.Errorf("no %q in\n%s", pattern, printed)
		}
	}
}

func TestPythonEditsAreNoticed(t *testing.T) {
	t.Parallel()
	folder := t.TempDir()
	const label = `mine("helped", match=False)(g)[0].keys()[0]`
	const journalled = `print(sweep(lambda i: {"label": ` + label + `}, {"i": [0]}, journal="j")["label"][0])`
	saveFile(t, folder, "helper.py", "LABEL = 'one'")
	wantSame(t, "the first run", launchPython(t, folder, journalled).ends(0), "one\n")
	launchPython(t, folder, journalled).ends(0, "1 of 1 cell")
	saveFile(t, folder, "helper.py", "LABEL = 'two'")
	wantSame(t, "after an edit of the import", launchPython(t, folder, journalled).ends(0), "two\n")

	// The second half edits the file under a living worker, as happens at the prompt.
	saveFile(t, folder, "mine.py", "def helped(graphs): return [{'three': g} for g in graphs]")
	const edit = `
write("def helped(graphs): return [{'four': g} for g in graphs]", "mine.py", format="txt")
print(` + label + `)`
	wantSame(t, "after edits of the file", launchPython(t, folder, journalled+edit).ends(0), "three\nfour\n")
}

func TestPythonImportsAsAScriptDoes(t *testing.T) {
	t.Parallel()
	python, folder := pythonWith(t, "networkx"), t.TempDir()
	const imports = "import helper, method\ndef f(g): return {helper.WHERE + ' ' + method.WHERE: g}"
	for name, text := range map[string]string{
		"installed/helper.py": "WHERE = 'installed'", "installed/method.py": "WHERE = 'installed'",
		"own/helper.py": "WHERE = 'beside'", "own/method.py": imports,
		"run.star": pythonPrelude + `print(detect.python("own/method.py:f", param("python", ""), per_step=True, match=False)(g)[0].keys())`,
	} {
		saveFile(t, folder, name, text)
	}
	run := launch(t, folder, "env", "PYTHONPATH=installed", "theseus", "run", "run.star", "--allow-exec", "python="+python)
	wantSame(t, "the modules", run.ends(0), "[\"beside installed\"]\n")
}

func TestPythonStartsChildProcesses(t *testing.T) {
	t.Parallel()
	const pooled = `
import multiprocessing
def one(g): return [set(g)]
def detect(graphs, start):
    with multiprocessing.get_context(start).Pool(1) as pool: return pool.map(one, graphs)
if __name__ == "__main__": raise SystemExit("the file was run as a script")`
	// The second name cannot be imported, and the third is that of an installed module.
	folder := t.TempDir()
	for _, name := range []string{"pooled.py", "pooled.v2.py", "sched.py"} {
		saveFile(t, folder, name, pooled)
	}
	launchPython(t, folder, `
for name in ["pooled.py", "pooled.v2.py", "sched.py"]:
    for start in ["spawn", "forkserver"]:
        same(len(detect.python(name + ":detect", param("python", ""), timeout="50s")(g, start=start)[1]), 1)
`).ends(0)
}

func TestPythonEndsWithTheseus(t *testing.T) {
	for name, signal := range map[string]os.Signal{"interrupt": os.Interrupt, "kill": syscall.SIGKILL, "end": nil} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			folder, script := t.TempDir(), `mine("hangs")(g)`
			if signal == nil {
				script = `mine("hangs")(g, forever=False)`
			}
			p := launchPython(t, folder, script)
			waitUntil(t, "Python runs", func() bool { return contentsOf(folder, "pids") != "" })
			if signal != nil {
				_ = p.Process.Signal(signal)
			}
			_ = p.Wait()
			waitUntil(t, "Python and its child are gone", func() bool {
				states, err := exec.Command("ps", "-o", "stat=", "-p", contentsOf(folder, "pids")).Output()
				if _, ran := err.(*exec.ExitError); err != nil && !ran { //nolint:errorlint // it is not wrapped
					t.Skip("no ps")
				}
				return !regexp.MustCompile(`(?m)^\s*[^Z\s]`).Match(states) // a zombie has ended
			})
		})
	}
}

func TestPythonPeersExample(t *testing.T) {
	t.Parallel()
	python := pythonWith(t, "igraph", "leidenalg")
	printed := launch(t, repository, "theseus", "run", "docs/examples/python_peers.star", "--allow-exec",
		"python="+python, "suite=quick").ends(0)
	for _, method := range []string{"leidenalg", "infomap"} {
		scored := regexp.MustCompile(`small_cazabet,` + method + `,ok,(0\.[5-9]|1\.0)`)
		if !scored.MatchString(printed) || strings.Contains(printed, "failed") {
			t.Errorf("%s failed or scored below 0.5:\n%s", method, printed)
		}
	}
}

const awkwardTable = `write(Table([dict(name=n, x=x) for n, x in [
    ("NA", float("inf")), ("a,b", float("-inf")), ("c", float("nan")), ("d", None), ("e", 0.5)]]), "-")`

func TestTableAsJSONInPandas(t *testing.T) {
	t.Parallel()
	python, folder := pythonWith(t, "pandas"), t.TempDir()
	saveFile(t, folder, "study.star", strings.Replace(awkwardTable, `"-"`, `"-", format="json"`, 1))
	printed := launch(t, folder, "theseus", "run", "study.star").ends(0)
	if !json.Valid([]byte(printed)) {
		t.Errorf("not JSON: %s", printed)
	}
	saveFile(t, folder, "table.json", printed)
	read := launch(t, folder, python, "-c", "import pandas; print(pandas.read_json('table.json').x.tolist())")
	wantSame(t, "the column", read.ends(0), "[inf, -inf, nan, nan, 0.5]\n")
}

func TestTableRecipeForR(t *testing.T) {
	if testing.Short() {
		t.Skip("runs R")
	}
	t.Parallel()
	if _, err := exec.LookPath("Rscript"); err != nil {
		t.Skip("no R")
	}
	folder := t.TempDir()
	saveFile(t, folder, "study.star", awkwardTable)
	saveFile(t, folder, "read.R", blockOf(t, "formats.md", "r")+"cat(frame$name, frame$x * 2)\n")
	wantSame(t, "the frame", launch(t, folder, "Rscript", "read.R").ends(0), "NA a,b c d e Inf -Inf NA NA 1")
}

func TestPythonIsTimedApartFromItsStartAndTheTransfer(t *testing.T) {
	t.Parallel()
	folder := t.TempDir()
	saveFile(t, folder, "mine.py", `
import time

def spin(seconds):
    end = time.process_time() + seconds
    while time.process_time() < end:
        pass

def lazy(graphs):
    for graph in graphs:
        spin(0.05)
        yield [set(graph)]

spin(0.5)
`)
	launchPython(t, folder, `
seconds = compare({"lazy": mine("lazy")}, {"g": lambda seed: (g, [[["a", "b"], ["c", "d"]]] * 2)}, reps=1)[0]["seconds"]
same((seconds >= 0.1, seconds < 0.5), (True, True))
`).ends(0)
}
