// Package slurm submits, watches and cancels job arrays through Slurm's own
// commands. It needs no accounting database.
package slurm

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// Available fails if one of Slurm's commands is not installed.
func Available() error {
	for _, command := range []string{"sbatch", "squeue", "scancel"} {
		if _, err := exec.LookPath(command); err != nil {
			return fmt.Errorf("%w\n  hint: run this on the cluster's login node, with Slurm's commands in PATH, "+
				"or leave out --slurm to use this machine", err)
		}
	}
	return nil
}

// An Array is a job array to submit.
type Array struct {
	// Name is how a Queue finds it, even from another process.
	Name  string
	Tasks int
	// LogPrefix is an absolute path. Task N prints to LogPrefix + "N.log".
	LogPrefix string
	Command   []string
	Options   []string // from ParseOptions
}

// ErrNoJobNumber matches the error of an sbatch that succeeded but named no job,
// as a site's wrapper may.
var ErrNoJobNumber = errors.New("sbatch printed no job number")

// Submit returns the array's job number and its cluster, which is "" for the local one.
func Submit(ctx context.Context, a Array) (job, cluster string, err error) {
	log := logPattern(a.LogPrefix)
	// When an option is given twice, sbatch takes the last. So the user's options come after
	// our defaults, and before the options that we depend on.
	args := slices.Concat([]string{"--nodes=1", "--ntasks=1", "--no-requeue"}, a.Options, []string{
		"--parsable", "--job-name=" + a.Name, fmt.Sprintf("--array=0-%d", a.Tasks-1),
		"--open-mode=append", "--output=" + log, "--error=" + log,
	})
	printed, err := run(ctx, batchScript(a.Command), "sbatch", args...)
	if errors.Is(err, ErrNoAnswer) {
		return "", "", err
	}
	if err != nil {
		return "", "", fmt.Errorf("%w\n  hint: %s", err, adviceOn(ctx, err.Error()))
	}
	// The line is JOB or JOB;CLUSTER. Some sites' wrappers print a banner first.
	fields := regexp.MustCompile(`(?m)^(\d+)(?:;(\S*))?\s*$`).FindStringSubmatch(printed)
	if fields == nil {
		return "", "", fmt.Errorf("%w, but %q", ErrNoJobNumber, printed)
	}
	return fields[1], fields[2], nil
}

// logPattern returns sbatch's pattern for the tasks' logs, in which %a is the task's index.
// The prefix is escaped. If it has a backslash, Slurm expands nothing, and the tasks share one log.
func logPattern(prefix string) string {
	if strings.Contains(prefix, `\`) {
		return strings.ReplaceAll(prefix, `\`, `\\`) + "all.log"
	}
	return strings.ReplaceAll(prefix, "%", "%%") + "%a.log"
}

// batchScript quotes every word, so that the shell interprets none.
func batchScript(command []string) string {
	script := "#!/bin/sh\nexec"
	for _, word := range command {
		script += " '" + strings.ReplaceAll(word, "'", `'\''`) + "'"
	}
	return script + "\n"
}

// adviceOn returns a hint that fits the message with which sbatch refused a job.
func adviceOn(ctx context.Context, refusal string) string {
	switch {
	case strings.Contains(refusal, "job array"):
		settings, _ := run(ctx, "", "scontrol", "show", "config")
		limit := regexp.MustCompile(`MaxArraySize\s*=\s*(\d+)`).FindStringSubmatch(settings)
		if limit != nil {
			return "give --slurm a smaller number; this site's MaxArraySize is " + limit[1]
		}
		return "give --slurm a number within the site's MaxArraySize"
	case strings.Contains(refusal, "submit limit"):
		return "give --slurm a smaller number, or ask for less with --sbatch"
	}
	return "Slurm refused the job; pass what the site requires with --sbatch, " +
		"as in --sbatch=--partition=NAME (sinfo lists them), --sbatch=--account=NAME or --sbatch=--time=60"
}

// A Task is one element of an array, as squeue shows it.
type Task struct {
	Job           string
	Index         int
	State, Reason string
}

// finalStates are those that a task never leaves.
var finalStates = []string{
	"BOOT_FAIL", "CANCELLED", "COMPLETED", "DEADLINE", "FAILED",
	"NODE_FAIL", "OUT_OF_MEMORY", "PREEMPTED", "REVOKED", "TIMEOUT",
}

// Ended reports whether the task is over. It is false for an unknown state, since the task may yet run.
func (t Task) Ended() bool {
	return slices.Contains(finalStates, t.State)
}

// A Queue is the user's jobs of one name.
type Queue struct {
	Name string
	// Clusters is where to look: names separated by commas, or "" for the local cluster.
	Clusters string
}

// selection is the options with which squeue and scancel find the jobs.
func (q Queue) selection() []string {
	options := []string{"--name=" + q.Name}
	if q.Clusters != "" {
		options = append(options, "--clusters="+q.Clusters)
	}
	return options
}

// Tasks returns the jobs' tasks. Slurm forgets one some minutes after its end.
func (q Queue) Tasks(ctx context.Context) ([]Task, error) {
	// The format gives the fields of a Task in order: job, index, state and reason.
	args := append(q.selection(), thisUser(), "--noheader", "--all", "--array", "--states=all", "--format=%F|%K|%T|%r")
	printed, err := run(ctx, "", "squeue", args...)
	var tasks []Task
	for line := range strings.Lines(printed) {
		fields := strings.SplitN(strings.TrimSpace(line), "|", 4)
		if len(fields) == 4 {
			index, _ := strconv.Atoi(fields[1])
			tasks = append(tasks, Task{Job: fields[0], Index: index, State: fields[2], Reason: fields[3]})
		}
	}
	return tasks, err
}

// Cancel ends the jobs with these numbers, or all if none is given.
func (q Queue) Cancel(ctx context.Context, jobs ...string) error {
	// One call for each cluster, so that one that is down does not shield the others.
	var errs []error
	for cluster := range strings.SplitSeq(q.Clusters, ",") {
		args := slices.Concat(Queue{q.Name, cluster}.selection(), []string{thisUser()}, jobs)
		_, err := run(ctx, "", "scancel", args...)
		errs = append(errs, err)
	}
	return errors.Join(errs...)
}

// CancelCommand is what a user can type to end the jobs.
func (q Queue) CancelCommand() string { return "scancel " + strings.Join(q.selection(), " ") }

func thisUser() string { return "--user=" + strconv.Itoa(os.Getuid()) }
