//go:build unix

package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// detectorScript puts node 1 in community a, and node 2 in the one given.
func detectorScript(community string) string {
	return "#!/bin/sh\nprintf 'step,node,community\\n0,1,a\\n0,2," + community + "\\n' >\"$1\"\n"
}

func TestAChangedInputHasItsCellsComputedAgain(t *testing.T) {
	const oneEdge, twoEdges = "source,target\n1,2\n1,2\n", "source,target\n1,2\n1,3\n"
	communities := func(command string) string {
		return "len(detect.external(Graph([[(1, 2)]]), " + command + ")[0])"
	}
	one, two := detectorScript("a"), detectorScript("b")
	// Each value is 1 before the change, and 2 after it.
	for name, c := range map[string]struct{ value, file, before, after, cause string }{
		"graph":       {`read_graph("g.csv")[0].num_edges`, "g.csv", oneEdge, twoEdges, "g.csv"},
		"table":       {`read_table("t.csv")["x"][0]`, "t.csv", "x\n1\n", "x\n2\n", "t.csv"},
		"communities": {`len(read_communities("c.csv")[0])`, "c.csv", "node,community\n1,a\n2,a\n", "node,community\n1,a\n2,b\n", "c.csv"},
		"folder":      {`read_graph("steps")[0].num_edges`, "steps/1.csv", oneEdge, twoEdges, "steps"},
		"glob":        {`read_graph("s*.csv")[0].num_edges`, "s1.csv", oneEdge, twoEdges, "s*.csv"},
		"inner sweep": {`sweep(lambda: read_table("t.csv"), {})["x"][0]`, "t.csv", "x\n1\n", "x\n2\n", "t.csv"},
		"program":     {communities(`["./det", "{out}"]`), "det", one, two, "./det"},
		"script":      {communities(`["sh", "det.sh", "{out}"]`), "det.sh", one, two, "det.sh"},
		"shell line":  {communities(`["sh", "-c", "echo >>log; sh det {out}"]`), "det", one, two, "det"},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			folder, _ := newStudy(t, `print(sweep(lambda i: dict(x=`+c.value+` if i else 0), {"i": [0, 1]}, journal="j.jsonl")["x"])`)
			saveFile(t, folder, "log", "")
			saveFile(t, folder, c.file, c.before)
			wantSame(t, "the first output", study(t, folder).ends(0), "[0, 1]\n")
			saveFile(t, folder, c.file, c.before)
			study(t, folder).ends(0, "2 of 2 cells are already")
			saveFile(t, folder, c.file, c.after)
			changed := study(t, folder).ends(0, "1 of 2 cells are already", "1 cell again, after a change to "+regexp.QuoteMeta(c.cause)+"\n")
			wantSame(t, "the output after the change", changed, "[0, 2]\n")
			wantSame(t, "the resumed output", study(t, folder).ends(0, "2 of 2 cells are already"), "[0, 2]\n")
		})
	}
}

func TestACellDependsOnWhatItsInnerJournalSupplied(t *testing.T) {
	folder, _ := newStudy(t, `
def inner(): return sweep(lambda: read_table("t.csv"), {}, journal="inner.jsonl", seed=1)
inner()
print(sweep(inner, {}, journal="outer.jsonl")["x"])`)
	saveFile(t, folder, "t.csv", "x\n1\n")
	study(t, folder).ends(0)
	saveFile(t, folder, "t.csv", "x\n2\n")
	wantSame(t, "output", study(t, folder).ends(0), "[2]\n")
}

func TestACellDoesNotDependOnItsOwnFile(t *testing.T) {
	folder, _ := newStudy(t, `sweep(lambda i: read_table(write(Table([{"x": i}]), "t.csv")), {"i": [1, 2]}, journal="j.jsonl")`)
	study(t, folder, "--jobs=1").ends(0)
	study(t, folder).ends(0, "2 of 2 cells are already")
}

func TestAChangeDuringASweepIsNoted(t *testing.T) {
	folder, gate := newStudy(t, `load("gate.star", "gate")
print(sweep(lambda i: dict(x=read_table("t.csv")["x"][0], y=gate(i)), {"i": [0]}, journal="j.jsonl")["x"])`)
	saveFile(t, folder, "t.csv", "x\n1\n")
	gate.hold("0")
	run := study(t, folder)
	gate.reached("0")
	saveFile(t, folder, "t.csv", "x\n2\n")
	gate.release("0")
	run.ends(0, "t.csv changed while the sweep ran")
	wantSame(t, "output", study(t, folder).ends(0), "[2]\n")
}

func TestAJournalTellsLookalikesApart(t *testing.T) {
	for _, pair := range [][2]string{
		{`Communities([{1: [1]}])`, `Communities([{"1": [1]}])`},
		{`Table([{"x": float("inf")}])`, `Table([{"x": "inf"}])`},
		{`Table([{"x": "é"[:1]}])`, `Table([{"x": "é"[1:]}])`},
	} {
		folder, _ := newStudy(t, "A, B = "+pair[0]+", "+pair[1]+`
v = A if param("first", True) else B
print(sweep(lambda: dict(x=repr(v[0])), {}, journal="captured.jsonl")["x"] == [repr(v[0])])
print(sweep(lambda p: dict(x=repr(p[0])), {"p": [A, B]}, journal="grid.jsonl")["x"] == [repr(A[0]), repr(B[0])])`)
		wantSame(t, pair[1], study(t, folder).ends(0), "True\nTrue\n")
		wantSame(t, pair[1], study(t, folder, "first=false").ends(0, "after a change to v\n"), "True\nTrue\n")
	}
}

// strayBytes has bytes that are not UTF-8 in a name, a value, a list and the output.
const strayBytes = `
odd = "é"[:1] + "\\udc80😀" + "é"[1:]
def cell(i):
    print(odd)
    return {odd: odd, "list": [[odd], 1, 2.0]}
first = sweep(cell, {"i": [1]}, journal="j.jsonl")
print(list(first), list(sweep(lambda: dict(x=first.columns, p=param("p", "")), {})))
`

func TestAJournalKeepsEveryByte(t *testing.T) {
	folder, _ := newStudy(t, strayBytes)
	want := study(t, folder).ends(0)
	wantSame(t, "output", study(t, folder).ends(0, "1 of 1 cell"), want)
}

func TestRowsOfAnotherVersionAreNoted(t *testing.T) {
	folder, _ := newStudy(t, `sweep(lambda: dict(x=1), {}, journal="j.jsonl")`)
	study(t, folder).ends(0)
	same := study(t, folder)
	same.ends(0)
	wantSame(t, "notes", same.stderr.String(), "sweep: 1 of 1 cell are already in j.jsonl\n")
	saveFile(t, folder, "j.jsonl", strings.Replace(contentsOf(folder, "j.jsonl"), `"theseus":"development`, `"theseus":"0.0.7`, 1))
	study(t, folder).ends(0, "1 cell came from another version of Theseus, 0.0.7")
}

func TestAReloadedFileIsAnotherFunction(t *testing.T) {
	folder := t.TempDir()
	saveFile(t, folder, "lib.star", `def h(): return {"y": 1}`)
	saveFile(t, folder, "edit.sh", `echo 'def h(): return {"y": 2}' >lib.star; printf 'step,node,community\n0,1,a\n' >"$1"`)
	prompt := exec.Command("theseus", "repl", "--allow-exec")
	prompt.Dir, prompt.Stdin = folder, strings.NewReader(`load("lib.star", "h")
old = h
edited = detect.external(Graph([[(1, 2)]]), ["sh", "edit.sh", "{out}"])
load("lib.star", "h")
print(sweep(old, {}, journal="j.jsonl")["y"])
print(sweep(h, {}, journal="j.jsonl")["y"])
`)
	printed, err := prompt.CombinedOutput()
	if err == nil || !regexp.MustCompile(`^\[1\]\n(?s:.*)what differs: the function's code`).Match(printed) {
		t.Errorf("got %v and\n%s\nwant the old function's row, and then a refusal", err, printed)
	}
}

func TestAnOverwrittenFileKeepsItsMode(t *testing.T) {
	folder, _ := newStudy(t, `g = Graph([[(1, 2)]])
write(g, "g.csv")
write(g, "steps", format="greene")`)
	modes := map[string]os.FileMode{"g.csv": 0o600, "steps/steps.t01.edges": 0o664}
	study(t, folder).ends(0)
	for name, mode := range modes {
		if err := os.Chmod(filepath.Join(folder, name), mode); err != nil {
			t.Fatal(err)
		}
	}
	study(t, folder).ends(0)
	for name, mode := range modes {
		info, err := os.Stat(filepath.Join(folder, name))
		if err != nil {
			t.Fatal(err)
		}
		wantSame(t, name, info.Mode().String(), mode.String())
	}
}
