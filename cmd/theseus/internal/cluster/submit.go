package cluster

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/theseus-bench/theseus/cmd/theseus/internal/slurm"
)

const (
	// maxSubmitAttempts bounds the calls of sbatch, for one array, that get no answer and leave no job.
	maxSubmitAttempts = 5
	// looksForLostJob is how often squeue must show no job before sbatch is called again.
	// A busy controller may answer a query before it handles a submission that came earlier.
	looksForLostJob = 2
	// firstContactPatience replaces maxOutage while a run has nothing to lose, so
	// that a machine with no working Slurm says so soon.
	firstContactPatience = time.Minute
	// maxBackOffDoublings caps the wait between two attempts at 2^5 = 32 seconds.
	maxBackOffDoublings = 5
	// unknownJob stands for the number of an array that Slurm ran and has forgotten.
	unknownJob = "?"
)

// findEarlierTasks asks for the tasks of a command that died, on the cluster that they went to.
func (g *gathering) findEarlierTasks(ctx context.Context) error {
	var submitted bool
	g.queue, submitted = g.folder.queue()
	if !submitted {
		g.queue.Clusters = slurm.RequestedClusters(g.Sbatch)
	}
	patience := firstContactPatience
	if submitted || len(g.sweeps) > 1 {
		patience = maxOutage
	}
	var err error
	g.tasks, err = g.awaitTasks(ctx, patience)
	if err != nil {
		return fmt.Errorf("%w\n  hint: Slurm does not answer; "+
			"see whether sinfo works here, or leave out --slurm to use this machine", err)
	}
	return nil
}

// awaitTasks calls squeue until the controller answers, or patience runs out.
func (g *gathering) awaitTasks(ctx context.Context, patience time.Duration) ([]slurm.Task, error) {
	start := time.Now()
	for attempt := 1; ; attempt++ {
		tasks, err := g.queue.Tasks(ctx)
		if !errors.Is(err, slurm.ErrNoAnswer) || time.Since(start) > patience {
			return tasks, err
		}
		if attempt == 1 {
			g.note("%v; trying again", err)
		}
		if err := backOff(ctx, attempt); err != nil {
			return nil, err
		}
	}
}

// backOff waits for a second after the first attempt and twice as long after each further one, up to 32 s.
func backOff(ctx context.Context, attempt int) error {
	return sleep(ctx, time.Second<<min(attempt-1, maxBackOffDoublings))
}

// submitArray calls sbatch and sets g.job. An sbatch that times out has often submitted
// its job, so it is called again only if the job cannot be found.
func (g *gathering) submitArray(ctx context.Context, array slurm.Array) error {
	// This is on disk first, in case the command is killed before sbatch answers.
	if err := g.setClusters(slurm.RequestedClusters(g.Sbatch)); err != nil {
		return err
	}
	for attempt := 1; ; attempt++ {
		job, cluster, err := slurm.Submit(ctx, array)
		if err == nil {
			g.job = job
			return g.setClusters(cluster)
		}
		unanswered := errors.Is(err, slurm.ErrNoAnswer)
		if !unanswered && !errors.Is(err, slurm.ErrNoJobNumber) {
			if ctx.Err() == nil && attempt == 1 {
				g.folder.forgetClusters() // the job was refused, perhaps for naming no real cluster
			}
			return err
		}
		g.note("%v; looking for the job", err)
		job, lookErr := g.findLostJob(ctx, attempt)
		switch {
		case lookErr != nil:
			return lookErr
		case job != "":
			g.job = job
			return nil
		case !unanswered:
			return err
		case attempt == maxSubmitAttempts:
			return fmt.Errorf("sbatch got no answer %d times: %w\n"+
				"  hint: run the same command when Slurm is less busy", attempt, err)
		}
		g.note("the job is not in the queue; submitting it again")
		g.resubmitted = true
	}
}

// setClusters sets where squeue and scancel look, for this command and for the next.
func (g *gathering) setClusters(clusters string) error {
	g.queue.Clusters = clusters
	return g.folder.recordClusters(clusters)
}

// findLostJob returns the number of the array that sbatch did not report, or "" if there is none.
func (g *gathering) findLostJob(ctx context.Context, attempt int) (string, error) {
	for look := range looksForLostJob {
		if err := backOff(ctx, attempt+look); err != nil {
			return "", err
		}
		tasks, err := g.awaitTasks(ctx, maxOutage)
		if ctx.Err() != nil {
			return "", ctx.Err()
		}
		if err != nil {
			return "", fmt.Errorf("%w: %w", errOutage, err)
		}
		// Every earlier array had ended before this one was submitted.
		live := slices.IndexFunc(tasks, isLive)
		if live >= 0 {
			return tasks[live].Job, nil
		}
		// A short array may have ended already.
		for _, task := range tasks {
			seenBefore := slices.ContainsFunc(g.tasks, func(old slurm.Task) bool { return old.Job == task.Job })
			if !seenBefore {
				return task.Job, nil
			}
		}
		// Slurm may even have forgotten it, and then its journals show that it ran.
		if len(g.folder.files(g.round+".", journalSuffix)) > 0 {
			return unknownJob, nil
		}
	}
	return "", nil
}

// cancelDuplicate ends an array that reached the queue only after it had been given
// up and submitted again. If scancel fails, the next poll tries again.
func (g *gathering) cancelDuplicate(ctx context.Context) {
	if !g.resubmitted {
		return
	}
	for _, task := range g.tasks {
		if isLive(task) && task.Job != g.job {
			_ = g.queue.Cancel(ctx, task.Job)
			return
		}
	}
}
