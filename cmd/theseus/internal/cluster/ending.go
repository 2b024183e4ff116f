package cluster

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"os"
	"slices"
	"strings"
	"time"

	"github.com/theseus-bench/theseus/eval/sweep"
)

// cancelTimeout is how long a command that is stopping waits for scancel.
const cancelTimeout = 10 * time.Second

// endStates counts the states in which the latest array's tasks ended, as in " (3 COMPLETED, 1 TIMEOUT)".
func (g *gathering) endStates() string {
	counts := map[string]int{}
	for _, task := range g.tasks {
		if task.Job == g.job {
			counts[task.State]++
		}
	}
	var parts []string
	for _, state := range slices.Sorted(maps.Keys(counts)) {
		parts = append(parts, fmt.Sprintf("%d %s", counts[state], state))
	}
	if parts == nil {
		return ""
	}
	return " (" + strings.Join(parts, ", ") + ")"
}

// noProgressError explains why no more arrays are submitted. It names a missing cell and quotes a task's log.
func (g *gathering) noProgressError() error {
	first := g.missing[0]
	firstMissing := &sweep.CellError{
		Cell:   first,
		Params: g.sweep.Params(first),
		Err:    fmt.Errorf("is the first of %d that are missing", len(g.missing)),
	}
	return fmt.Errorf("%d arrays in a row finished no cell; the last was job %s%s\n  %v\n  %s\n"+
		"  hint: a cell must fit in a task's time and memory (--sbatch=--time=…, --sbatch=--mem=…), "+
		"and the nodes must see the binary, the working directory and --out",
		maxRoundsWithoutProgress, g.job, g.endStates(), firstMissing, g.folder.logTail(g.round))
}

// abandon cancels the tasks after an error, and tells the user how to go on. It cancels by
// name, which also finds an array whose sbatch was interrupted. The tasks are left running
// if Slurm cannot be reached, or if the command was told to detach.
func (g *gathering) abandon(ctx context.Context, cause error) {
	detached := g.Detach != nil && errors.Is(context.Cause(ctx), g.Detach)
	if detached || errors.Is(cause, errOutage) {
		g.note("the tasks go on; run the same command to pick them up, or end them with %s", g.queue.CancelCommand())
		return
	}
	ctx, stop := context.WithTimeout(context.WithoutCancel(ctx), cancelTimeout)
	defer stop()
	err := g.queue.Cancel(ctx)
	if err != nil { // a second Ctrl-C reaches scancel too
		err = g.queue.Cancel(ctx)
	}
	done := g.sweep.Cells - len(g.missing)
	switch {
	case err != nil:
		g.note("could not cancel the tasks (%v); try %s", err, g.queue.CancelCommand())
	case done > 0:
		g.note("stopped with %d of %d cells done; the same command goes on from there", done, g.sweep.Cells)
	case g.job == "" && !slices.ContainsFunc(g.tasks, isLive) && len(g.folder.files("", journalSuffix)) == 0:
		_ = os.RemoveAll(g.folder.path) // the job was refused, and there is nothing to resume
	}
}
