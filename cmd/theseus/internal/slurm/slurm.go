// Package slurm submits, watches and cancels job arrays through Slurm's own
// commands. It needs no accounting database.
package slurm

import (
	"bytes"
	"cmp"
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
			return fmt.Errorf("%w\n  hint: run this on the cluster's login node, with Slurm's commands in PATH, or leave out --slurm to use this machine", err)
		}
	}
	return nil
}

// An Array is a job array to submit.
type Array struct {
	// Name is how Tasks and Cancel find it, even from another process.
	Name  string
	Tasks int
	// LogPrefix is an absolute path. Task N prints to LogPrefix + "N.log".
	LogPrefix string
	Command   []string
	Options   []string // from ParseOptions
}

// Submit returns the array's job number.
func Submit(ctx context.Context, a Array) (string, error) {
	log := logPattern(a.LogPrefix)
	// The last of two options wins, so the user's come between defaults and musts.
	args := slices.Concat([]string{"--nodes=1", "--ntasks=1", "--no-requeue"}, a.Options, []string{
		"--parsable", "--job-name=" + a.Name, fmt.Sprintf("--array=0-%d", a.Tasks-1),
		"--open-mode=append", "--output=" + log, "--error=" + log,
	})
	printed, err := run(ctx, batchScript(a.Command), "sbatch", args...)
	if err != nil {
		return "", fmt.Errorf("%w\n  hint: %s", err, adviceOn(ctx, err.Error()))
	}
	// Some sites' wrappers print a banner first.
	job := regexp.MustCompile(`(?m)^(\d+)(;.*)?$`).FindStringSubmatch(printed)
	if job == nil {
		return "", fmt.Errorf("sbatch printed %q in place of a job number", printed)
	}
	return job[1], nil
}

// logPattern keeps Slurm from expanding a path. A backslash turns off all
// expansion, so the tasks then share one log.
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

func adviceOn(ctx context.Context, refusal string) string {
	switch {
	case strings.Contains(refusal, "job array"):
		settings, _ := run(ctx, "", "scontrol", "show", "config")
		if limit := regexp.MustCompile(`MaxArraySize\s*=\s*(\d+)`).FindStringSubmatch(settings); limit != nil {
			return "give --slurm a smaller number; this site's MaxArraySize is " + limit[1]
		}
		return "give --slurm a number within the site's MaxArraySize"
	case strings.Contains(refusal, "submit limit"):
		return "give --slurm a smaller number, or ask for less with --sbatch"
	}
	return "Slurm refused the job; pass what the site requires with --sbatch, as in --sbatch=--partition=NAME (sinfo lists them), --sbatch=--account=NAME or --sbatch=--time=60"
}

// A Task is one element of an array, as squeue shows it.
type Task struct {
	Job           string
	Index         int
	State, Reason string
}

// Ended is false for a state that it does not know, since the task may yet run.
func (t Task) Ended() bool {
	return slices.Contains([]string{"BOOT_FAIL", "CANCELLED", "COMPLETED", "DEADLINE", "FAILED", "NODE_FAIL", "OUT_OF_MEMORY", "PREEMPTED", "REVOKED", "TIMEOUT"}, t.State)
}

// Tasks returns the user's tasks of a name. Slurm forgets one some minutes after its end.
func Tasks(ctx context.Context, name string) ([]Task, error) {
	printed, err := run(ctx, "", "squeue", "--noheader", "--all", "--array", "--states=all", "--name="+name, thisUser(), "--format=%F|%K|%T|%r")
	var tasks []Task
	for line := range strings.Lines(printed) {
		if fields := strings.SplitN(strings.TrimSpace(line), "|", 4); len(fields) == 4 {
			index, _ := strconv.Atoi(fields[1])
			tasks = append(tasks, Task{fields[0], index, fields[2], fields[3]})
		}
	}
	return tasks, err
}

// Cancel ends the user's tasks of a name.
func Cancel(ctx context.Context, name string) error {
	_, err := run(ctx, "", "scancel", "--name="+name, thisUser())
	return err
}

func thisUser() string { return "--user=" + strconv.Itoa(os.Getuid()) }

// run returns what a command printed, or an error in the command's own words.
func run(ctx context.Context, input, name string, args ...string) (string, error) {
	command := exec.CommandContext(ctx, name, args...)
	// People set these for their own use; they would hide our jobs, or block.
	command.Env = slices.DeleteFunc(os.Environ(), func(setting string) bool {
		return strings.HasPrefix(setting, "SQUEUE_") || strings.HasPrefix(setting, "SCANCEL_") || strings.HasPrefix(setting, "SBATCH_WAIT=")
	})
	var complaint bytes.Buffer
	command.Stdin, command.Stderr = strings.NewReader(input), &complaint
	printed, err := command.Output()
	if err != nil {
		return "", errors.New(cmp.Or(strings.TrimSpace(complaint.String()), name+": "+err.Error()))
	}
	return string(printed), nil
}
