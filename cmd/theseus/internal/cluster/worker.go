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
	plan    plan
	task    int
	prefix  string // of its files
	sweeps  int    // met so far
	timings int
	outputs sync.Map // of the cells that failed, by their place in the share
}

// errShareDone unwinds the script once the task has nothing more to do.
var errShareDone = errors.New("the task's cells are done")

// Work does the task that Slurm's environment names. Run must run the worker's
// Script, with its Sweep and Timed in place of the script's own. Unless the task
// was stopped, an error is also left for the submitting command.
func Work(args []string, run func(*Worker) (stopped bool, err error)) error {
	task, err := strconv.Atoi(os.Getenv("SLURM_ARRAY_TASK_ID"))
	if err != nil || len(args) != 3 {
		return errors.New(WorkerCommand + " is what the tasks of theseus run --slurm N run; use that")
	}
	w := &Worker{task: task, prefix: taskPrefix(strings.TrimSuffix(args[0], planSuffix), task)}
	stopped := false
	if err = w.prepare(args[0], args[1], args[2]); err == nil {
		stopped, err = run(w)
	}
	switch {
	case errors.Is(err, errShareDone):
		return nil
	case stopped:
		return err
	case err == nil:
		err = errors.New("the script ended before the sweep; has a file that it reads changed?")
	}
	return errors.Join(err, w.leaveFailure(err))
}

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
	// The plan says what the script may do, and lies where the script can write.
	if digest(data) != planDigest || json.Unmarshal(data, &w.plan) != nil || w.task < 0 || w.task >= len(w.plan.Keys) {
		return fmt.Errorf("%s has changed since it was submitted", planPath)
	}
	return os.Chdir(w.plan.Script.Folder)
}

func (w *Worker) leaveFailure(err error) error {
	failure := Failure{Message: err.Error()}
	if cell, ok := errors.AsType[*sweep.CellError](err); ok {
		output, _ := w.outputs.Load(cell.Cell)
		failure.Output, _ = output.(string)
	} else {
		failure.Message = fmt.Sprintf("theseus: Slurm task %s_%d could not repeat the script:\n%v", os.Getenv("SLURM_ARRAY_JOB_ID"), w.task, err)
	}
	data, _ := json.Marshal(&failure)
	return writeWhole(w.prefix+failureSuffix, data)
}

// Script returns what the submitting command runs.
func (w *Worker) Script() Script { return w.plan.Script }

// CPUs returns the number that Slurm gave the task.
func (w *Worker) CPUs() int {
	if cpus, _ := strconv.Atoi(os.Getenv("SLURM_CPUS_ON_NODE")); cpus > 0 {
		return cpus
	}
	return runtime.GOMAXPROCS(0)
}

// Timed returns the submitting command's timings in turn, so that whatever the
// script makes of them is the same here.
func (w *Worker) Timed(measured float64) float64 {
	if w.timings++; w.timings > len(w.plan.Timings) {
		return measured
	}
	return w.plan.Timings[w.timings-1]
}

// Sweep returns the table of an earlier sweep, or computes the task's share of
// the planned one and then ends the script.
func (w *Worker) Sweep(ctx context.Context, s sweep.Sweep, identity sweep.Identity) (*table.Table, error) {
	if w.sweeps++; w.sweeps <= len(w.plan.Tables) {
		return readTable(w.plan.Tables[w.sweeps-1])
	}
	share := deal(w.plan.Cells, len(w.plan.Keys))[w.task]
	differing := identity.Differences(w.plan.Identity)
	if s.Cells != w.plan.Size || digestOfKeys(share, s.Key) != w.plan.Keys[w.task] {
		differing = append(differing, "the grid")
	}
	if len(differing) > 0 {
		return nil, fmt.Errorf("this is not the sweep that was submitted (what differs: %s); "+
			"a file that the script loads or reads, or a program's answer, has changed since the run began", strings.Join(differing, ", "))
	}
	file, err := os.OpenFile(w.prefix+journalSuffix, os.O_RDWR|os.O_CREATE, 0o666)
	if err != nil {
		return nil, err
	}
	journal, err := sweep.OpenJournal(ctx, file, identity, nil)
	if err == nil {
		_, err = w.restrict(s, share, journal).Run(ctx)
	}
	// NFS may report a failed write only on closing.
	return nil, cmp.Or(err, file.Close(), errShareDone)
}

func (w *Worker) restrict(s sweep.Sweep, share []int, journal *sweep.Journal) sweep.Sweep {
	return sweep.Sweep{
		Cells: len(share), Journal: journal,
		Params: func(i int) table.Row { return s.Params(share[i]) },
		Key:    func(i int) string { return s.Key(share[i]) },
		Compute: func(ctx context.Context, i int) (sweep.Result, error) {
			result, err := s.Compute(ctx, share[i])
			if err != nil {
				w.outputs.Store(i, result.Output)
			}
			return result, err
		},
	}
}
