//go:build unix

package main

import (
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
)

// fakeSlurm stands in for sbatch, squeue and scancel. The file queue-CLUSTER holds
// what squeue shows. The file COMMAND-N says what goes wrong in the Nth call of a
// command. Arrays have one task, which runs at once unless the file "hold" exists.
const fakeSlurm = `#!/bin/sh
command=${0##*/} cluster=$SLURM_CLUSTERS quiet= job=
[ $command = sbatch ] && cluster=${SBATCH_CLUSTERS:-$cluster}
for arg; do
	case $arg in
	--cluster=*|--clusters=*) cluster=${arg#*=} ;;
	-M*) cluster=${arg#-M} ;;
	-Q|--quiet) quiet=1 ;;
	[0-9]*) job=$arg ;;
	esac
done
echo $command $cluster $job >>calls
call=$(grep -c $command calls)
fault=$(cat $command-$call 2>/dev/null)
time_out() { echo "$command: error: Socket timed out on send/recv operation" >&2; exit 1; }
[ "$fault" = lost ] && time_out
[ "$fault" = refused ] && { echo "$command: error: Invalid account" >&2; exit 1; }
case $command in
squeue)
	for name in $(echo ${cluster:-local} | tr , ' '); do cat queue-$name 2>/dev/null; done ;;
scancel)
	rm -f queue-${cluster:-local} ;;
sbatch)
	cluster=${cluster##*,}
	cat >task.sh
	if [ -e hold ]; then state=PENDING; else state=COMPLETED; SLURM_ARRAY_TASK_ID=0 sh task.sh >&2; fi
	[ "$fault" = forgotten ] && time_out
	echo "$call|0|$state|None" >>queue-${cluster:-local}
	[ "$fault" = accepted ] && time_out
	[ "$fault" = silent ] || [ -n "$quiet" ] || echo $call${cluster:+;$cluster} ;;
esac
exit 0
`

const squaresOutput = "[0, 1, 4]\n"

func newFakeSlurm(t *testing.T, files map[string]string) (folder string) {
	if testing.Short() {
		t.Skip("waits for Slurm's stand-in")
	}
	folder = t.TempDir()
	saveFile(t, folder, "squares.star", `print(sweep(lambda i: dict(x=i * i), {"i": range(3)})["x"])`)
	for _, command := range []string{"sbatch", "squeue", "scancel"} {
		saveFile(t, folder, "bin/"+command, fakeSlurm)
	}
	for name, text := range files {
		saveFile(t, folder, name, text)
	}
	return folder
}

// runOnFake takes settings of the environment, separated by spaces, and further flags.
func runOnFake(t *testing.T, folder, settings string, flags ...string) *process {
	command := []string{"env", "SBATCH_CLUSTERS=", "SLURM_CLUSTERS=", "PATH=" + folder + "/bin:" + os.Getenv("PATH")}
	command = append(command, strings.Fields(settings+" theseus run squares.star --slurm=1")...)
	return launch(t, folder, append(command, flags...)...)
}

func wantSubmissions(t *testing.T, folder string, want int) {
	t.Helper()
	if calls := contentsOf(folder, "calls"); strings.Count(calls, "sbatch") != want {
		t.Errorf("want %d calls of sbatch, got\n%s", want, calls)
	}
}

func TestFakeSlurmTimeOuts(t *testing.T) {
	for name, test := range map[string]struct {
		faults      map[string]string
		submissions int
	}{
		"first squeue":          {map[string]string{"squeue-1": "lost"}, 1},
		"job accepted":          {map[string]string{"sbatch-1": "accepted"}, 1},
		"squeue times out too":  {map[string]string{"sbatch-1": "accepted", "squeue-2": "lost"}, 1},
		"job run and forgotten": {map[string]string{"sbatch-1": "forgotten"}, 1},
		"no job number":         {map[string]string{"sbatch-1": "silent"}, 1},
		"job lost":              {map[string]string{"sbatch-1": "lost"}, 2},
		"job lost, old one":     {map[string]string{"sbatch-1": "lost", "queue-far": "77|0|FAILED|None\n"}, 2},
	} {
		// They mostly wait, so all start before the first is checked.
		folder := newFakeSlurm(t, test.faults)
		run := runOnFake(t, folder, "SBATCH_CLUSTERS=far", "--sbatch=--quiet")
		defer func() {
			wantSame(t, name, run.ends(0, `sweep 1 is job [12?] on far`), squaresOutput)
			wantSubmissions(t, folder, test.submissions)
		}()
	}
}

func TestFakeSlurmRefusalIsFinal(t *testing.T) {
	folder := newFakeSlurm(t, map[string]string{"sbatch-1": "refused"})
	runOnFake(t, folder, "").ends(1, "Invalid account")
	wantSubmissions(t, folder, 1)
}

func TestFakeSlurmLateJobIsCancelled(t *testing.T) {
	folder := newFakeSlurm(t, map[string]string{"sbatch-1": "lost", "hold": ""})
	runOnFake(t, folder, "").says("sweep 1 is job 2")
	saveFile(t, folder, "queue-local", "2|0|PENDING|None\n1|0|PENDING|None\n")
	waitUntil(t, "job 1 is cancelled", func() bool { return strings.Contains(contentsOf(folder, "calls"), "scancel 1\n") })
}

func TestFakeSlurmOtherCluster(t *testing.T) {
	for _, test := range []struct{ settings, option string }{
		{"", "--cluster=far"}, {"", "-M near,far"}, {"SBATCH_CLUSTERS=far", "-t5"}, {"SLURM_CLUSTERS=far", "-t5"},
	} {
		folder := newFakeSlurm(t, map[string]string{"hold": ""})
		first := runOnFake(t, folder, test.settings, "--sbatch="+test.option)
		first.says("is job 1 on far")
		_ = first.Process.Signal(syscall.SIGTERM)
		first.ends(1, `scancel --name=\S+ --clusters=far\n`)

		// The next command is not told of the cluster.
		second := runOnFake(t, folder, "SLURM_CLUSTERS=near")
		second.says("following job 1")
		_ = second.Process.Signal(os.Interrupt)
		second.ends(130)
		wantSubmissions(t, folder, 1)
		if left := contentsOf(folder, "queue-far"); left != "" {
			t.Errorf("%v: Ctrl-C left %s", test, left)
		}
	}
}

func TestFakeSlurmLinksAreRefused(t *testing.T) {
	// A script that fails below its sweep leaves its folders behind.
	folder := newFakeSlurm(t, map[string]string{"squares.star": "sweep(lambda i: {}, {'i': [1]})\nfail('below')"})
	runOnFake(t, folder, "").ends(1, "below")
	for _, pattern := range []string{".theseus-slurm/*/*/identity", ".theseus-slurm/*/sweep-*", ".theseus-slurm/*", ".theseus-slurm"} {
		paths, _ := filepath.Glob(filepath.Join(folder, pattern))
		if len(paths) != 1 || os.RemoveAll(paths[0]) != nil {
			t.Fatalf("%s: cannot replace %v", pattern, paths)
		}
		outside := t.TempDir()
		if err := os.Symlink(outside, paths[0]); err != nil {
			t.Fatal(err)
		}
		runOnFake(t, folder, "").ends(1, filepath.Base(paths[0])+" is a link")
		if written, _ := os.ReadDir(outside); len(written) > 0 {
			t.Errorf("%s: %v was written outside --out", pattern, written)
		}
	}
}
