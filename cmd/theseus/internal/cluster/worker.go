package cluster

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"runtime"
	"strconv"
	"strings"
	"sync"

	"github.com/theseus-bench/theseus/eval/sweep"
	"github.com/theseus-bench/theseus/eval/table"
)

// WorkerCommand is the subcommand that tasks run. Its arguments go to Work.
const WorkerCommand = "slurm-task"

// A Worker is one task of an array.
type Worker struct {
	plan       plan
	task       int
	prefix     string   // what the paths of its files start with
	sweepsMet  int      // the calls of Sweep so far
	timingsMet int      // the calls of Timed so far
	outputs    sync.Map // what each failed cell printed, by its index among the task's cells
}

// errTaskDone unwinds the script once the task has nothing more to do.
var errTaskDone = errors.New("the task's cells are done")

// Work does the task that Slurm's environment names. Its args are the plan's path, the plan's
// digest and the binary's digest. The function run must run the worker's Script, with the
// worker's Sweep and Timed in place of the usual ones, and report whether it was stopped from
// outside. The cells of a stopped task are submitted again; any other error is written to a
// file, from which the submitting command reports it.
func Work(args []string, run func(*Worker) (stopped bool, err error)) error {
	task, err := strconv.Atoi(os.Getenv("SLURM_ARRAY_TASK_ID"))
	if err != nil || len(args) != 3 {
		return errors.New(WorkerCommand + " is what the tasks of theseus run --slurm N run; use that")
	}
	planPath, planDigest, binaryDigest := args[0], args[1], args[2]
	w := &Worker{task: task, prefix: taskPrefix(strings.TrimSuffix(planPath, planSuffix), task)}
	stopped := false
	err = w.prepare(planPath, planDigest, binaryDigest)
	if err == nil {
		stopped, err = run(w)
	}
	switch {
	case errors.Is(err, errTaskDone):
		return nil
	case stopped:
		return err
	case err == nil:
		err = errors.New("the script ended before the sweep; has a file that it reads changed?")
	}
	return errors.Join(err, w.leaveFailure(err))
}

// prepare checks that the binary and the plan are those submitted, loads the plan, and enters its working directory.
func (w *Worker) prepare(planPath, planDigest, binaryDigest string) error {
	binary, err := os.Executable()
	if err == nil {
		err = checkBinary(binary, binaryDigest)
	}
	if err != nil {
		return err
	}
	data, err := os.ReadFile(planPath)
	if err != nil {
		return err
	}
	// The plan says what the script may do, but is stored where the script can write. Its digest
	// comes through Slurm, so an altered plan is refused.
	intact := digest(data) == planDigest && json.Unmarshal(data, &w.plan) == nil
	if !intact || w.task < 0 || w.task >= len(w.plan.Keys) {
		return fmt.Errorf("%s has changed since it was submitted", planPath)
	}
	return os.Chdir(w.plan.Script.Folder)
}

// leaveFailure writes the file that sweepFolder.failure reads.
func (w *Worker) leaveFailure(err error) error {
	failure := Failure{Message: err.Error()}
	if cell, ok := errors.AsType[*sweep.CellError](err); ok {
		output, _ := w.outputs.Load(cell.Cell)
		failure.Output, _ = output.(string)
	} else {
		failure.Message = fmt.Sprintf("theseus: Slurm task %s_%d could not repeat the script:\n%v",
			os.Getenv("SLURM_ARRAY_JOB_ID"), w.task, err)
	}
	data, _ := json.Marshal(&failure)
	return writeAtomically(w.prefix+failureSuffix, data)
}

// Script returns what the submitting command runs.
func (w *Worker) Script() Script { return w.plan.Script }

// CPUs returns the number that Slurm gave the task.
func (w *Worker) CPUs() int {
	cpus, _ := strconv.Atoi(os.Getenv("SLURM_CPUS_ON_NODE"))
	if cpus > 0 {
		return cpus
	}
	return runtime.GOMAXPROCS(0)
}

// Timed returns the submitting command's timings in turn, so that whatever the
// script makes of them is the same here.
func (w *Worker) Timed(measured float64) float64 {
	w.timingsMet++
	if w.timingsMet > len(w.plan.Timings) {
		return measured
	}
	return w.plan.Timings[w.timingsMet-1]
}

// Sweep returns the table of an earlier sweep, or computes the task's part of
// the planned one and then ends the script.
func (w *Worker) Sweep(ctx context.Context, s sweep.Sweep, identity sweep.Identity) (*table.Table, error) {
	w.sweepsMet++
	if w.sweepsMet <= len(w.plan.Tables) {
		return readTable(w.plan.Tables[w.sweepsMet-1])
	}
	cells := splitCells(w.plan.Cells, len(w.plan.Keys))[w.task]
	differing := identity.Differences(w.plan.Identity)
	if s.Cells != w.plan.Size || digestOfKeys(cells, s.Key) != w.plan.Keys[w.task] {
		differing = append(differing, "the grid")
	}
	if len(differing) > 0 {
		return nil, fmt.Errorf("this is not the sweep that was submitted (what differs: %s); "+
			"a file that the script loads or reads, or a program's answer, has changed since the run began",
			strings.Join(differing, ", "))
	}
	file, err := os.OpenFile(w.prefix+journalSuffix, os.O_RDWR|os.O_CREATE, 0o666)
	if err != nil {
		return nil, err
	}
	journal, err := sweep.OpenJournal(ctx, file, identity, nil)
	if err == nil {
		_, err = w.restrict(s, cells, journal).Run(ctx)
	}
	// NFS may report a failed write only on closing.
	return nil, cmp.Or(err, file.Close(), errTaskDone)
}

// restrict returns the sweep of only the given cells of s, numbered from 0.
func (w *Worker) restrict(s sweep.Sweep, cells []int, journal *sweep.Journal) sweep.Sweep {
	return sweep.Sweep{
		Cells: len(cells), Journal: journal,
		Params: func(i int) table.Row { return s.Params(cells[i]) },
		Key:    func(i int) string { return s.Key(cells[i]) },
		Compute: func(ctx context.Context, i int) (sweep.Result, error) {
			result, err := s.Compute(ctx, cells[i])
			if err != nil {
				w.outputs.Store(i, result.Output)
			}
			return result, err
		},
	}
}
