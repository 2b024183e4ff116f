//go:build unix

package main

import (
	"os"
	"strings"
	"testing"
)

const journalled = `
load("gate.star", "gate")

def cell(i):
    gate(i)
    print("cell", i)
    return dict(x=random.random(), pad="." * 300)

print(sweep(cell, {"i": range(6)}, journal="j.jsonl"))
`

// journalStudy also returns what an undisturbed run prints.
func journalStudy(t *testing.T) (folder string, g gate, want string) {
	t.Parallel()
	folder, g = newStudy(t, journalled)
	want = study(t, folder, "--out=undisturbed").ends(0)
	g.started()
	return folder, g, want
}

func TestAStoppedSweepResumes(t *testing.T) {
	for signal, status := range map[os.Signal]int{os.Kill: -1, os.Interrupt: 130} {
		t.Run(signal.String(), func(t *testing.T) {
			folder, gate, want := journalStudy(t)
			gate.hold("3")
			run := study(t, folder, "--jobs=1")
			gate.reached("3")
			_ = run.Process.Signal(signal)
			run.ends(status)
			gate.release("3")
			gate.started()
			saveFile(t, folder, "j.jsonl", contentsOf(folder, "j.jsonl")+`{"key":"torn`)
			wantSame(t, "output", study(t, folder).ends(0, "3 of 6 cells are already"), want)
			wantSame(t, "cells started", gate.started(), "3 4 5")
		})
	}
}

// A limit on the size of files fails a write midway, as a full disk does.
func TestASweepResumesAfterAFullDisk(t *testing.T) {
	folder, gate, want := journalStudy(t)
	launch(t, folder, "sh", "-c", `ulimit -f 2 && exec theseus run "my study.star" --allow-exec --jobs=1`).ends(1, "cannot add to the journal.*run again")
	if journal := contentsOf(folder, "j.jsonl"); !strings.HasSuffix(journal, "}\n") {
		t.Errorf("the journal ends in a torn line:\n%s", journal)
	}
	gate.started()
	wantSame(t, "output", study(t, folder).ends(0, "[1-5] of 6 cells are already"), want)
	if started := gate.started(); strings.Contains(started, "0") {
		t.Errorf("cells %s ran, but 0 was done", started)
	}
}

func TestTwoRunsShareAJournal(t *testing.T) {
	folder, gate, want := journalStudy(t)
	gate.hold("3")
	first := study(t, folder)
	gate.reached("3")
	second := study(t, folder)
	second.says("waiting for another run")
	gate.release("3")
	wantSame(t, "the first's output", first.ends(0), want)
	wantSame(t, "the second's output", second.ends(0, "6 of 6 cells are already"), want)
	wantSame(t, "cells started", gate.started(), "0 1 2 3 4 5")
}
