package cluster

import (
	"context"
	"crypto/rand"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/theseus-bench/theseus/cmd/theseus/internal/slurm"
	"github.com/theseus-bench/theseus/core/work"
	"github.com/theseus-bench/theseus/eval/sweep"
)

const (
	// mostBarrenRounds bounds the arrays in a row that finish no cell. Those that do
	// are not counted, so a short time limit only makes more of them.
	mostBarrenRounds = 3
	// longestOutage is how long squeue may fail, as it does while its controller restarts.
	longestOutage = 15 * time.Minute
)

// A gathering submits arrays, one round at a time, until a sweep has all its cells.
type gathering struct {
	*Run
	sweep    sweep.Sweep
	identity sweep.Identity
	folder   *sweepFolder
	arrived  *sweep.Journal
	missing  []int
	keys     []string // of the cells missing at first

	round, job  string       // of the latest array of this process
	tasks       []slurm.Task // as last seen
	queue       slurm.Queue
	resubmitted bool // an sbatch got no answer, and its job may yet appear
}

func newGathering(r *Run, s sweep.Sweep, identity sweep.Identity, folder *sweepFolder) *gathering {
	g := &gathering{Run: r, sweep: s, identity: identity, folder: folder, arrived: sweep.NewJournal(identity), missing: s.Missing(), keys: make([]string, s.Cells)}
	for _, cell := range g.missing {
		g.keys[cell] = s.Key(cell)
	}
	return g
}

func (g *gathering) complete(ctx context.Context) error {
	if len(g.missing) == 0 {
		return nil
	}
	if err := g.folder.lock(ctx, g.identity, func() { g.note("waiting for another copy of this command to finish") }); err != nil {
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
	} else if g.resubmitted || g.job == "" && slices.ContainsFunc(g.tasks, isLive) {
		// A duplicate may still be queued, or an earlier command may have had a larger grid.
		_ = g.queue.Cancel(ctx)
	}
	return err
}

// resume takes over the cells and the jobs of a command that died.
func (g *gathering) resume(ctx context.Context) error {
	for _, rival := range g.folder.rivals() {
		queue, _ := rival.queue()
		g.note("an unfinished run had another script, data or binary, so its cells are not used; to be rid of it: %s, and delete %s",
			queue.CancelCommand(), rival.path)
	}
	before := len(g.missing)
	if err := g.collect(ctx); err != nil {
		return err
	}
	if found := before - len(g.missing); found > 0 {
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

func (g *gathering) submitRounds(ctx context.Context) error {
	if stale, causes := g.sweep.Stale(g.arrived); stale > 0 {
		g.note("not using %s of an earlier run, after a change to %s", count(stale, "cell"), causes)
	}
	for barren := 0; len(g.missing) > 0; {
		before := len(g.missing)
		if err := g.submit(ctx); err != nil {
			return err
		}
		if err := g.follow(ctx); err != nil || len(g.missing) == 0 {
			return err
		}
		if barren++; len(g.missing) < before {
			barren = 0
		}
		if barren == mostBarrenRounds {
			return g.giveUp()
		}
		g.note("job %s ended%s with %s to go", g.job, g.endings(), count(len(g.missing), "cell"))
	}
	return nil
}

func (g *gathering) submit(ctx context.Context) error {
	if err := errors.Join(checkBinary(g.binary, g.binaryDigest), g.storeTables()); err != nil {
		return err
	}
	p := plan{Script: g.script, Tables: g.tableFiles, Timings: g.timings, Identity: g.identity, Size: g.sweep.Cells, Cells: rangesOf(g.missing)}
	g.round = rand.Text()[:8]
	round := filepath.Join(g.folder.path, g.round)
	for _, share := range deal(p.Cells, min(g.Tasks, len(g.missing))) {
		p.Keys = append(p.Keys, digestOfKeys(share, func(cell int) string { return g.keys[cell] }))
	}
	data, err := json.Marshal(p)
	if err == nil {
		err = writeWhole(round+planSuffix, data)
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
	g.note("sweep %d is job %s: %s in %s", len(g.sweeps), job, count(len(g.missing), "cell"), count(len(p.Keys), "task"))
	// NFS may be slow to list a file that another machine has made.
	for task := range p.Keys {
		if file, err := os.OpenFile(taskPrefix(round, task)+journalSuffix, os.O_RDONLY|os.O_CREATE, 0o666); err == nil {
			_ = file.Close()
		}
	}
	return nil
}

// follow returns when all cells are in or no task is left. The longer it has
// waited, the less often it troubles the file system and the controller.
func (g *gathering) follow(ctx context.Context) error {
	start := time.Now()
	asked, answered, told := start, start, map[string]bool{}
	tell := func(news string) {
		if !told[news] {
			told[news] = true
			g.note("%s", news)
		}
	}
	for live := true; live && len(g.missing) > 0; {
		waited := time.Since(start)
		select {
		case <-ctx.Done():
			return ctx.Err()
		case <-time.After(min(50*time.Millisecond+waited/50, 5*time.Second)):
		}
		if time.Since(asked) > min(time.Second+waited/10, time.Minute) {
			tasks, err := g.queue.Tasks(ctx)
			switch asked = time.Now(); {
			case err == nil:
				g.tasks, live, answered = tasks, slices.ContainsFunc(tasks, isLive), asked
				g.cancelDuplicate(ctx)
				if task, stuck := waitingTask(tasks); stuck && waited > 10*time.Second {
					tell(fmt.Sprintf("job %s is %s (%s)", task.Job, task.State, task.Reason))
				}
			case ctx.Err() != nil:
				return ctx.Err()
			case asked.Sub(answered) > longestOutage:
				return fmt.Errorf("%w: %w", errOutage, err)
			default:
				tell(fmt.Sprintf("%v; trying again", err))
			}
		}
		// After asking, so that a task seen to have ended has written all it will.
		if err := g.collect(ctx); err != nil {
			return err
		}
	}
	return nil
}

var errOutage = errors.New("squeue keeps failing")

// waitingTask returns a task that waits, if none is running.
func waitingTask(tasks []slurm.Task) (slurm.Task, bool) {
	live := slices.IndexFunc(tasks, isLive)
	if live < 0 || slices.ContainsFunc(tasks, func(t slurm.Task) bool { return t.State == "RUNNING" }) {
		return slurm.Task{}, false
	}
	return tasks[live], true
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
	// The failure of an earlier command may have been mended, so its cell gets a new try.
	if failure := g.folder.failure(g.round); failure != nil {
		_, _ = io.WriteString(g.sweep.Output, failure.Output)
		return failure
	}
	return work.Progress(ctx, "sweep on Slurm", g.sweep.Cells-len(g.missing), g.sweep.Cells)
}
