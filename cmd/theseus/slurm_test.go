//go:build unix

package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"
)

func TestSlurm(t *testing.T) {
	startSlurm(t)
	// They mostly wait for the scheduler, so they run at once whatever -parallel is.
	tests := map[string]func(*testing.T){
		"same as local": testSameAsLocal, "cancelled task": testCancelledTask, "dead command": testDeadCommand,
		"Ctrl-C": testInterruptedArray, "failing cell": testFailingCell, "crashing cell": testCrashingCell,
		"changed files": testChangedFiles, "refusals": testRefusals, "CPUs": testCPUs, "mended script": testMendedScript,
	}
	done := make(chan bool)
	for name, test := range tests {
		go func() { done <- t.Run(name, test) }()
	}
	for range tests {
		<-done
	}
}

// twoSweeps has all that a task must repeat faithfully: the random stream, a
// parameter, a file that is read back and later replaced, and an earlier table.
const twoSweeps = `
load("gate.star", "gate")
print(param("title", ""), random.random())
size = read_table(write(Table([{"size": 3}]), "size.csv"))["size"][0]
graph, truth = generate.random_scenario(communities=size, operations=2, steps=10)

def first(i):
    gate(i)
    print("cell", i)
    write(Table([{"i": i}]), "cells/%d.csv" % i)
    return dict(draw=random.random(), odd=[1.0, float("inf"), None, "é"], **evaluate(graph, truth, detect.no_smoothing(graph)))

a = sweep(first, {"i": range(6)})
best, offset = max(a["draw"]), random.random()
b = sweep(lambda k: [dict(x=best + offset * k, title=param("title", ""), inner=r["y"]) for r in sweep(lambda j: dict(y=random.random()), {"j": [1, 2]})],
          {"k": a["draw"][:4]}, journal="b.jsonl")
print(list(a), list(b), random.random())
write(b, "b.csv")
`

const oneSweep = `
load("gate.star", "gate")

def cell(i):
    gate(i)
    print("cell", i)
    return dict(x=1 // (i - param("pole", -1)) + random.random())

print(sweep(cell, {"i": range(4)}))
`

func newStudy(t *testing.T, script string) (string, gate) {
	folder := filepath.Join(t.TempDir(), `it's "a" $(study) 100%a`)
	saveFile(t, folder, "my study.star", script)
	return folder, newGate(t, folder)
}

func study(t *testing.T, folder string, args ...string) *process {
	t.Helper()
	return launch(t, folder, append([]string{"theseus", "run", "my study.star", "--allow-exec"}, args...)...)
}

func queued(t *testing.T, job string) bool {
	return slices.Contains(strings.Fields(slurmSays(t, "squeue", "--noheader", "--format=%F")), job)
}

func testSameAsLocal(t *testing.T) {
	folder, gate := newStudy(t, twoSweeps)
	const title = "title=it's \"$HOME\" `id`;\n#SBATCH --hold"
	want := study(t, folder, title, "--seed=5", "--out=local").ends(0)
	gate.started()
	gate.hold("0")
	run := study(t, folder, title, "--seed=5", "--out=far away", "--slurm=3", "--sbatch=--time=5 -c 2", "--sbatch", "--comment=a b")
	task := gate.reached("0")
	wantSame(t, "the task's options", slurmSays(t, "squeue", "--noheader", "--jobs="+task, "--format=%l %C %k"), "5:00 2 a b")
	written, _ := os.Stat(filepath.Join(folder, "far away/size.csv"))
	gate.release("0")
	wantSame(t, "output", run.ends(0, "sweep 1 .*: 6 cells in 3 tasks", "sweep 2 .*: 4 cells in 3 tasks"), want)
	wantSame(t, "cells started", gate.started(), "0 1 2 3 4 5")
	for _, name := range []string{"b.csv", "cells/5.csv"} {
		wantSame(t, name, contentsOf(folder, "far away/"+name), contentsOf(folder, "local/"+name))
	}
	if now, _ := os.Stat(filepath.Join(folder, "far away/size.csv")); !os.SameFile(written, now) {
		t.Error("a task wrote the script's file again")
	}
	if left, _ := os.ReadDir(filepath.Join(folder, "far away")); len(left) != 4 {
		t.Errorf("the run left %v, want only its own four", left)
	}
	wantSame(t, "a local run on the journal", study(t, folder, title, "--seed=5", "--out=far away").ends(0, "4 of 4 cells are already in"), want)
}

func testCancelledTask(t *testing.T) {
	folder, gate := newStudy(t, twoSweeps)
	want := study(t, folder, "--out=local").ends(0)
	gate.started()
	gate.hold("5") // the last of its task, which has finished two by then
	run := study(t, folder, "--slurm=2")
	task := gate.reached("5")
	slurmSays(t, "scancel", task)
	gate.reached("5")
	gate.release("5")
	wantSame(t, "output", run.ends(0, `ended \(1 CANCELLED, 1 COMPLETED\) with 1 cell to go`), want)
	wantSame(t, "cells started", gate.started(), "0 1 2 3 4 5 5")
}

// testDeadCommand also shows that tasks repeat the command's timings.
func testDeadCommand(t *testing.T) {
	folder, gate := newStudy(t, oneSweep+"seconds = timed(sum, range(99))[1]\nprint(sweep(lambda i: dict(s=seconds), {'i': [1]})['s'] == [seconds])")
	want := study(t, folder).ends(0)
	gate.started()
	gate.hold("3")
	first := study(t, folder, "--slurm=2")
	gate.reached("3")
	first.kill()
	second := study(t, folder, "--slurm=2")
	second.says("following job")
	_ = second.Process.Signal(syscall.SIGTERM)
	second.ends(1, "the tasks go on")
	third := study(t, folder, "--slurm=2")
	third.says("following job")
	gate.release("3")
	wantSame(t, "output", third.ends(0, `[1-3] of 4 cells are done already`), want)
	wantSame(t, "cells started", gate.started(), "0 1 2 3")
}

func testInterruptedArray(t *testing.T) {
	other := slurmSays(t, "sbatch", "--parsable", "--hold", "--job-name=theseus", "--output=/dev/null", "--wrap=true")
	folder, gate := newStudy(t, oneSweep)
	want := study(t, folder).ends(0)
	gate.started()
	gate.hold("3")
	run := study(t, folder, "--slurm=1")
	job := run.says(`is job (\d+)`)
	gate.reached("3")
	_ = run.Process.Signal(os.Interrupt)
	run.ends(130, "interrupted")
	waitUntil(t, "the array is gone", func() bool { return !queued(t, job) })
	if !queued(t, other) {
		t.Error("another job was cancelled too")
	}
	gate.release("3")
	wantSame(t, "output", study(t, folder, "--slurm=1").ends(0, "3 of 4 cells are done already"), want)
	wantSame(t, "cells started", gate.started(), "0 1 2 3 3")
}

func testFailingCell(t *testing.T) {
	folder, gate := newStudy(t, oneSweep)
	local := study(t, folder, "pole=0", "--jobs=1")
	want := local.ends(1, "cell i=0: .*division by zero")
	gate.started()
	run := study(t, folder, "pole=0", "--slurm=1", "--quiet", `--out=back\slash`)
	wantSame(t, "output", run.ends(1), want)
	wantSame(t, "error", run.stderr.String(), local.stderr.String())
	wantSame(t, "cells started", gate.started(), "0")
}

func testCrashingCell(t *testing.T) {
	folder, gate := newStudy(t, oneSweep)
	saveFile(t, folder, "crash-0", "")
	study(t, folder, "--slurm=1").ends(1, `3 arrays in a row finished no cell.*1 FAILED`, "cell i=0", "--sbatch=--mem")
	wantSame(t, "cells started", gate.started(), "0 0 0")
}

func testChangedFiles(t *testing.T) {
	// change runs while the array is held, after the command has read its files.
	changed := func(change func(folder, binary string)) *process {
		folder, _ := newStudy(t, oneSweep)
		binary := filepath.Join(folder, "theseus") // under any other name it would run the tests
		original, _ := exec.LookPath("theseus")
		// Written from here, it could be held open by another test's fork, and so not run.
		launch(t, folder, "cp", original, binary).ends(0)
		run := launch(t, folder, binary, "run", "my study.star", "--allow-exec", "--slurm=1", "--sbatch=--hold")
		job := run.says(`is job (\d+)`)
		change(folder, binary)
		slurmSays(t, "scontrol", "release", job)
		return run
	}
	var want string
	run := changed(func(folder, _ string) {
		want = study(t, folder).ends(0)
		saveFile(t, folder, "my study.star", "fail('edited')")
	})
	wantSame(t, "output", run.ends(0, "my study.star has changed since the run began"), want)

	run = changed(func(folder, _ string) { saveFile(t, folder, "gate.star", "def gate(i):\n    pass\n") })
	run.ends(1, "could not repeat the script", `what differs: gate\)`)
	launch(t, run.Dir, run.Args[:len(run.Args)-1]...).ends(0, "an unfinished run had another script")

	run = changed(func(folder, binary string) {
		saveFile(t, folder, "new", contentsOf("", binary)+"rebuilt")
		if err := os.Rename(filepath.Join(folder, "new"), binary); err != nil {
			t.Fatal(err)
		}
	})
	run.ends(1, "the binary .* has changed since the run began")
}

func testCPUs(t *testing.T) {
	folder, gate := newStudy(t, oneSweep)
	cells := []string{"0", "1", "2"}
	for _, cell := range cells {
		gate.hold(cell)
	}
	run := study(t, folder, "--slurm=1", "--sbatch=--cpus-per-task=3")
	for _, cell := range cells {
		gate.reached(cell)
	}
	wantSame(t, "cells running at once", gate.started(), "0 1 2")
	for _, cell := range cells {
		gate.release(cell)
	}
	run.ends(0)
}

func testMendedScript(t *testing.T) {
	folder, gate := newStudy(t, oneSweep+"fail('below the sweep')")
	want := study(t, folder, "--slurm=2").ends(1, "below the sweep")
	saveFile(t, folder, "my study.star", oneSweep)
	wantSame(t, "output", study(t, folder, "--slurm=2").ends(0, "4 of 4 cells are done already"), want)
	wantSame(t, "cells started", gate.started(), "0 1 2 3")
}

func testRefusals(t *testing.T) {
	folder, _ := newStudy(t, "sweep(lambda i: {}, {'i': range(20)})")
	study(t, folder, "--slurm=9").ends(1, "Invalid job array specification", "MaxArraySize is 8")
	study(t, folder, "--slurm=2", "--sbatch=--partition=none").ends(1, "invalid partition specified: none", "sinfo lists them")
}
