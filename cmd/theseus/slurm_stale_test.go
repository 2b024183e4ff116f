//go:build unix

package main

import "testing"

// A script that fails below its sweep leaves the cells for the next try.
func TestFakeSlurmUsesNoStaleCell(t *testing.T) {
	for _, journal := range []string{"None", `"j.jsonl"`} {
		folder := newFakeSlurm(t, map[string]string{"a.csv": "x\n1\n", "b.csv": "x\n2\n", "squares.star": `
print(sweep(lambda path: read_table(path), {"path": ["a.csv", "b.csv"]}, journal=` + journal + `)["x"])
fail("below")`})
		wantSame(t, "the first output", runOnFake(t, folder, "").ends(1, "below"), "[1, 2]\n")
		saveFile(t, folder, "b.csv", "x\n3\n")
		changed := runOnFake(t, folder, "").ends(1, "after a change to b.csv\n", "1 cell in 1 task")
		wantSame(t, "the output after the change", changed, "[1, 3]\n")
		wantSame(t, "the resumed output", runOnFake(t, folder, "").ends(1, "2 of 2 cells"), "[1, 3]\n")
		wantSubmissions(t, folder, 2)
	}
}

func TestFakeSlurmKeepsEveryByteAndWritesOnce(t *testing.T) {
	folder := newFakeSlurm(t, map[string]string{"squares.star": `
write(Table([{"before": 1}]), "-")
sweep(lambda: dict(x=write(plot.lines([dict(x=1, y=2)], "x", "y"), "-", format="png")), {})
` + strayBytes})
	want := launch(t, folder, "theseus", "run", "squares.star", "p=\xff", "--out=local").ends(0)
	wantSame(t, "output", runOnFake(t, folder, "", "p=\xff").ends(0), want)
}
