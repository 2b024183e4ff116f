package cluster

import (
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/theseus-bench/theseus/cmd/theseus/internal/slurm"
)

// queuedNoteDelay is how long an array may wait in the queue before the user is told why.
const queuedNoteDelay = 10 * time.Second

// journalPollInterval is the pause between two readings of the tasks' journals. It grows with
// the time waited, so that a short sweep ends promptly and a long one spares the file system.
func journalPollInterval(waited time.Duration) time.Duration {
	const shortest, longest = 50 * time.Millisecond, 5 * time.Second
	return min(shortest+waited/50, longest)
}

// queuePollInterval is the pause between two calls of squeue. It is longer than that for the
// journals, because one controller serves all of a cluster's users.
func queuePollInterval(waited time.Duration) time.Duration {
	const shortest, longest = time.Second, time.Minute
	return min(shortest+waited/10, longest)
}

// follow collects cells as the tasks finish them. It returns when none is missing or no task is left.
func (g *gathering) follow(ctx context.Context) error {
	start := time.Now()
	lastAsked, lastAnswered := start, start
	noted := map[string]bool{}
	noteOnce := func(news string) {
		if !noted[news] {
			noted[news] = true
			g.note("%s", news)
		}
	}
	anyLive := true
	for anyLive && len(g.missing) > 0 {
		waited := time.Since(start)
		if err := sleep(ctx, journalPollInterval(waited)); err != nil {
			return err
		}
		if time.Since(lastAsked) > queuePollInterval(waited) {
			tasks, err := g.queue.Tasks(ctx)
			lastAsked = time.Now()
			switch {
			case err == nil:
				lastAnswered = lastAsked
				g.tasks = tasks
				anyLive = slices.ContainsFunc(tasks, isLive)
				g.cancelDuplicate(ctx)
				task, queued := waitingTask(tasks)
				if queued && waited > queuedNoteDelay {
					noteOnce(fmt.Sprintf("job %s is %s (%s)", task.Job, task.State, task.Reason))
				}
			case ctx.Err() != nil:
				return ctx.Err()
			case lastAsked.Sub(lastAnswered) > maxOutage:
				return fmt.Errorf("%w: %w", errOutage, err)
			default:
				noteOnce(fmt.Sprintf("%v; trying again", err))
			}
		}
		// The journals are read after squeue is asked, so a task seen to have ended has written all it will.
		if err := g.collect(ctx); err != nil {
			return err
		}
	}
	return nil
}

// waitingTask returns a task that waits, if none is running.
func waitingTask(tasks []slurm.Task) (slurm.Task, bool) {
	live := slices.IndexFunc(tasks, isLive)
	if live < 0 || slices.ContainsFunc(tasks, func(t slurm.Task) bool { return t.State == "RUNNING" }) {
		return slurm.Task{}, false
	}
	return tasks[live], true
}

// sleep waits for the duration, unless the context ends first.
func sleep(ctx context.Context, duration time.Duration) error {
	select {
	case <-ctx.Done():
		return ctx.Err()
	case <-time.After(duration):
		return nil
	}
}
