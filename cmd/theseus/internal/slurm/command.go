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
	"strings"
	"time"
)

// commandTimeout ends a command that hangs. It is above the two minutes for which
// sbatch itself tries again when the queue is full.
const commandTimeout = 5 * time.Minute

// ErrNoAnswer matches the error of a command that got no answer from the controller.
// The controller may have acted on the request all the same.
var ErrNoAnswer = errors.New("no answer from Slurm")

type noAnswerError struct{ error }

func (noAnswerError) Is(target error) bool { return target == ErrNoAnswer }

// communicationFailure matches Slurm's messages for a controller that is busy, restarting or out of reach.
var communicationFailure = regexp.MustCompile(`(?i)` + strings.Join([]string{
	`rate limit`, `temporarily (unavailable|unable|disabled)`, `(try again|retry),? (later|momentarily|shortly)`,
	`job record, try again`, `in standby mode`, `unable to contact slurm controller`, `timed out`,
	`(message|communication) \w+ failure`, `unexpected (message|missing socket)`, `zero bytes were transmitted`,
	`insane message length`, `header lengths are longer`, `connection (refused|reset|abort)`, `broken pipe`,
	`endpoint is not connected`, `no route to host`, `network is (unreachable|down)`, `interrupted system call`,
}, "|"))

// mayPass reports whether a command's complaint is worth another try. sbatch may grumble
// about a busy controller and then be refused, so its verdict counts if it gives one.
func mayPass(complaint string) bool {
	if _, verdict, given := strings.Cut(complaint, "Batch job submission failed:"); given {
		complaint = verdict
	}
	return communicationFailure.MatchString(complaint)
}

// run returns what a command printed, or an error in the command's own words.
func run(ctx context.Context, input, name string, args ...string) (string, error) {
	limited, stop := context.WithTimeout(ctx, commandTimeout)
	defer stop()
	command := exec.CommandContext(limited, name, args...)
	command.Env = environmentFor(name)
	command.WaitDelay = time.Second // the children of a site's wrapper may outlive it
	var stderr bytes.Buffer
	command.Stdin, command.Stderr = strings.NewReader(input), &stderr
	printed, err := command.Output()
	if err == nil || errors.Is(err, exec.ErrWaitDelay) {
		return string(printed), nil
	}
	if limited.Err() != nil && ctx.Err() == nil {
		return "", noAnswerError{fmt.Errorf("%s did not finish in %v", name, commandTimeout)}
	}
	err = errors.New(cmp.Or(strings.TrimSpace(stderr.String()), name+": "+err.Error()))
	if mayPass(err.Error()) {
		return "", noAnswerError{err}
	}
	return "", err
}

// environmentFor returns the environment without the variables by which people set a command's
// defaults for their own use. Those could hide our jobs, or make sbatch wait for the job's end.
func environmentFor(command string) []string {
	unwanted := []string{"SQUEUE_", "SCANCEL_", "SBATCH_WAIT="}
	if command == "squeue" || command == "scancel" {
		unwanted = append(unwanted, "SLURM_CLUSTERS=")
	}
	return slices.DeleteFunc(os.Environ(), func(setting string) bool {
		return slices.ContainsFunc(unwanted, func(prefix string) bool { return strings.HasPrefix(setting, prefix) })
	})
}
