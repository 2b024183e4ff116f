package cluster

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/theseus-bench/theseus/cmd/theseus/internal/slurm"
	"github.com/theseus-bench/theseus/core/english"
	"github.com/theseus-bench/theseus/core/work"
	"github.com/theseus-bench/theseus/eval/sweep"
)

const (
	// maxRoundsWithoutProgress is how many arrays in a row may finish no cell before the sweep
	// fails. An array that finishes any resets the count, so a short time limit only takes more rounds.
	maxRoundsWithoutProgress = 3
	// maxOutage is how long squeue may fail, as it does while its controller restarts.
	maxOutage = 15 * time.Minute
)

// errOutage means that squeue has failed for so long that the state of the tasks is unknown.
var errOutage = errors.New("squeue keeps failing")

// A gathering submits arrays, one round at a time, until a sweep has all its cells.
type gathering struct {
	*Run
	sweep    sweep.Sweep
	identity sweep.Identity
	folder   *sweepFolder
	arrived  *sweep.Journal // the cells read so far from the tasks' journals
	missing  []int          // the cells that the sweep's own journal still lacks
	keys     []string       // by cell: its key in a journal, for the cells missing at first

	// A round is one array. Both names are "" until this process submits one.
	round       string       // the random name that the latest array's files start with
	job         string       // Slurm's number for that array
	tasks       []slurm.Task // as squeue last showed them
	queue       slurm.Queue
	resubmitted bool // an sbatch got no answer, and its job may yet appear
}

func newGathering(r *Run, s sweep.Sweep, identity sweep.Identity, folder *sweepFolder) *gathering {
	g := &gathering{
		Run:      r,
		sweep:    s,
		identity: identity,
		folder:   folder,
		arrived:  sweep.NewJournal(identity),
		missing:  s.Missing(),
		keys:     make([]string, s.Cells),
	}
	for _, cell := range g.missing {
		g.keys[cell] = s.Key(cell)
	}
	return g
}

// complete fills the sweep's journal, first with what an earlier command left and then by new arrays.
func (g *gathering) complete(ctx context.Context) error {
	if len(g.missing) == 0 {
		return nil
	}
	onWait := func() { g.note("waiting for another copy of this command to finish") }
	if err := g.folder.lock(ctx, g.identity, onWait); err != nil {
		return fmt.Errorf("%s: %w", g.folder.path, err)
	}
	if err := g.findEarlierTasks(ctx); err != nil {
		return err
	}
	err := g.resume(ctx)
	if err == nil {
		err = g.submitRounds(ctx)
	}
	if err != nil {
		g.abandon(ctx, err)
		return err
	}
	// No task is needed now, but two kinds may remain: the duplicate of an array that was
	// submitted twice, and those of an earlier command that had a larger grid.
	earlierTasksLive := g.job == "" && slices.ContainsFunc(g.tasks, isLive)
	if g.resubmitted || earlierTasksLive {
		_ = g.queue.Cancel(ctx)
	}
	return nil
}

// resume takes over the cells and the jobs of a command that died.
func (g *gathering) resume(ctx context.Context) error {
	for _, other := range g.folder.otherVersions() {
		queue, _ := other.queue()
		g.note("an unfinished run had another script, data or binary, so its cells are not used; "+
			"to be rid of it: %s, and delete %s",
			queue.CancelCommand(), other.path)
	}
	before := len(g.missing)
	if err := g.collect(ctx); err != nil {
		return err
	}
	found := before - len(g.missing)
	if found > 0 {
		g.note("%d of %d cells are done already", found, g.sweep.Cells)
	}
	live := slices.IndexFunc(g.tasks, isLive)
	if live < 0 || len(g.missing) == 0 {
		return nil
	}
	g.note("following job %s, which is still in the queue", g.tasks[live].Job)
	return g.follow(ctx)
}

func isLive(task slurm.Task) bool { return !task.Ended() }

// submitRounds submits an array for the missing cells, waits for it, and repeats until none is missing.
func (g *gathering) submitRounds(ctx context.Context) error {
	stale, causes := g.sweep.Stale(g.arrived)
	if stale > 0 {
		g.note("not using %s of an earlier run, after a change to %s", english.Count(stale, "cell"), causes)
	}
	roundsWithoutProgress := 0
	for len(g.missing) > 0 {
		before := len(g.missing)
		if err := g.submit(ctx); err != nil {
			return err
		}
		if err := g.follow(ctx); err != nil || len(g.missing) == 0 {
			return err
		}
		if len(g.missing) < before {
			roundsWithoutProgress = 0
		} else {
			roundsWithoutProgress++
		}
		if roundsWithoutProgress == maxRoundsWithoutProgress {
			return g.noProgressError()
		}
		g.note("job %s ended%s with %s to go", g.job, g.endStates(), english.Count(len(g.missing), "cell"))
	}
	return nil
}

// submit starts a round: it writes the plan for the missing cells and hands the array to Slurm.
func (g *gathering) submit(ctx context.Context) error {
	if err := errors.Join(checkBinary(g.binary, g.binaryDigest), g.storeTables()); err != nil {
		return err
	}
	p := plan{
		Script:   g.script,
		Tables:   g.tableFiles,
		Timings:  g.timings,
		Identity: g.identity,
		Size:     g.sweep.Cells,
		Cells:    rangesOf(g.missing),
	}
	g.round = randomName()
	round := filepath.Join(g.folder.path, g.round)
	for _, cells := range splitCells(p.Cells, min(g.Tasks, len(g.missing))) {
		p.Keys = append(p.Keys, digestOfKeys(cells, func(cell int) string { return g.keys[cell] }))
	}
	data, err := json.Marshal(p)
	if err == nil {
		err = writeAtomically(round+planSuffix, data)
	}
	if err == nil {
		err = g.submitArray(ctx, slurm.Array{
			Name: g.queue.Name, Tasks: len(p.Keys), LogPrefix: round + ".", Options: g.Sbatch,
			Command: []string{g.binary, WorkerCommand, round + planSuffix, digest(data), g.binaryDigest},
		})
	}
	if err != nil {
		return err
	}
	job := g.job
	if g.queue.Clusters != "" {
		job += " on " + g.queue.Clusters
	}
	g.note("sweep %d is job %s: %s in %s", len(g.sweeps), job, english.Count(len(g.missing), "cell"), english.Count(len(p.Keys), "task"))
	// NFS may be slow to list a file that another machine has made, so the journals are made here.
	for task := range p.Keys {
		file, err := os.OpenFile(taskPrefix(round, task)+journalSuffix, os.O_RDONLY|os.O_CREATE, 0o666)
		if err == nil {
			_ = file.Close()
		}
	}
	return nil
}

// collect moves the cells that have arrived into the sweep's own journal.
func (g *gathering) collect(ctx context.Context) (err error) {
	g.noticeEdits()
	if g.folder.readJournals(g.arrived) {
		// Until this command submits, all cells are an earlier one's, whose files may have changed.
		if g.round == "" {
			err = g.arrived.DropStale(ctx)
		}
		g.missing = slices.DeleteFunc(g.missing, func(cell int) bool {
			_, found := g.arrived.Lookup(g.keys[cell])
			if found && err == nil {
				err = g.sweep.Journal.AppendFrom(g.arrived, g.keys[cell], g.sweep.Params(cell))
			}
			return found
		})
	}
	if err != nil {
		return err
	}
	// Only this round's failures count. An earlier command's may have been mended, so its cell gets a new try.
	failure := g.folder.failure(g.round)
	if failure != nil {
		_, _ = io.WriteString(g.sweep.Output, failure.Output)
		return failure
	}
	return work.Progress(ctx, "sweep on Slurm", g.sweep.Cells-len(g.missing), g.sweep.Cells)
}
