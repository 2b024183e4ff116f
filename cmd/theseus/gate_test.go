//go:build unix

package main

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// A gate lets a test see which cells start, and hold one midway, with no timing.
// A script calls gate(i) of gate.star, and runs with --allow-exec.
type gate struct {
	t      *testing.T
	folder string
}

func newGate(t *testing.T, folder string) gate {
	saveFile(t, folder, "gate.star", "def gate(i):\n    detect.external(Graph([[(1, 2)]]), ['sh', 'gate.sh', str(i), '{out}'])\n")
	saveFile(t, folder, "gate.sh", `echo "$1" >>started
if [ -e "hold-$1" ]; then echo "${SLURM_ARRAY_JOB_ID}_$SLURM_ARRAY_TASK_ID" >"held-$1"; fi
while [ -e "hold-$1" ]; do sleep 0.1; done
if [ -e "crash-$1" ]; then kill -9 $PPID; fi
printf 'step,node,community\n0,1,a\n0,2,a\n' >"$2"
`)
	return gate{t, folder}
}

func (g gate) hold(cell string) { saveFile(g.t, g.folder, "hold-"+cell, "") }

// reached waits for a cell that is held, and returns its Slurm task.
func (g gate) reached(cell string) string {
	g.t.Helper()
	waitUntil(g.t, "cell "+cell+" starts", func() bool { return contentsOf(g.folder, "held-"+cell) != "" })
	defer g.remove("held-" + cell)
	return strings.TrimSpace(contentsOf(g.folder, "held-"+cell))
}

func (g gate) release(cell string) { g.remove("hold-" + cell) }

func (g gate) remove(name string) {
	if err := os.Remove(filepath.Join(g.folder, name)); err != nil {
		g.t.Fatal(err)
	}
}

// started returns, sorted, the cells that have started since the last call.
func (g gate) started() string {
	defer saveFile(g.t, g.folder, "started", "")
	return strings.Join(slices.Sorted(strings.FieldsSeq(contentsOf(g.folder, "started"))), " ")
}
