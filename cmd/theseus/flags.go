package main

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"strings"
	"time"

	"github.com/spf13/cobra"
	"github.com/theseus-bench/theseus/core/work"
)

type flags struct {
	seed      int64
	out       string
	jobs      int
	timeout   time.Duration
	allowExec bool
	quiet     bool
	slurm     int
	sbatch    []string
	limits    map[work.Limit]*int
}

func (f *flags) register(root *cobra.Command) {
	set := root.PersistentFlags()
	set.SortFlags = false
	set.Int64Var(&f.seed, "seed", 0, "start the run's random stream from `N`")
	set.StringVar(&f.out, "out", ".", "write under `DIR`, and nowhere else")
	set.IntVar(&f.jobs, "jobs", runtime.GOMAXPROCS(0), "compute on at most `N` cores")
	set.Func("timeout", "stop a script, or an entry at the prompt, after `D`, such as 30s or 2h", f.setTimeout)
	set.BoolVar(&f.allowExec, "allow-exec", false, "let the script start other programs")
	set.BoolVar(&f.quiet, "quiet", false, "show no progress and no notes")
	set.IntVar(&f.slurm, "slurm", 0, "send each sweep to Slurm as a job array of `N` tasks")
	set.StringArrayVar(&f.sbatch, "sbatch", nil, "pass `ARG` on to sbatch, as in --sbatch=--time=60; may be repeated")
	f.limits = map[work.Limit]*int{}
	for _, limit := range []work.Limit{work.Nodes, work.Edges, work.Steps} {
		f.limits[limit] = set.Int("max-"+limit.String(), limit.Value(context.Background()), fmt.Sprintf("refuse a graph of more than `N` %v", limit))
	}
}

// setTimeout takes a bare number as seconds, like timeout(1).
func (f *flags) setTimeout(text string) (err error) {
	if strings.Trim(text, "0123456789.") == "" {
		text += "s"
	}
	if f.timeout, err = time.ParseDuration(text); err != nil || f.timeout < 0 {
		return errors.New("want a duration such as 30s, 5m or 2h")
	}
	return nil
}

const mostJobs = 4096

func (f *flags) check() error {
	if f.jobs < 1 || f.jobs > mostJobs {
		return fmt.Errorf("--jobs is %d, want 1 to %d", f.jobs, mostJobs)
	}
	if f.slurm < 0 {
		return fmt.Errorf("--slurm is %d, want 1 or more tasks", f.slurm)
	}
	if f.slurm == 0 && len(f.sbatch) > 0 {
		return errors.New("--sbatch goes with --slurm N")
	}
	for _, limit := range []work.Limit{work.Nodes, work.Edges, work.Steps} {
		if *f.limits[limit] < 1 {
			return fmt.Errorf("--max-%v is %d, want 1 or more", limit, *f.limits[limit])
		}
	}
	return nil
}

// context carries the bounds that the flags set.
func (f *flags) context() context.Context {
	ctx := work.WithJobs(context.Background(), f.jobs)
	for limit, most := range f.limits {
		ctx = work.WithLimit(ctx, limit, *most)
	}
	return ctx
}

func parseParams(args []string) (map[string]string, error) {
	params := map[string]string{}
	for _, arg := range args {
		name, value, ok := strings.Cut(arg, "=")
		if !ok || name == "" {
			return nil, fmt.Errorf("%q is not of the form name=value; quote a pattern such as input='*.comm' so that the shell leaves it alone", arg)
		}
		if _, repeated := params[name]; repeated {
			return nil, fmt.Errorf("parameter %s is given twice", name)
		}
		params[name] = value
	}
	return params, nil
}

// joinBrackets puts together a list or a dict that the shell has split at its spaces, so
// that an argument which a message suggests can be pasted as it stands.
func joinBrackets(args []string) (joined []string) {
	open := false
	for _, arg := range args {
		if open && !strings.Contains(arg, "=") {
			joined[len(joined)-1] += " " + arg
		} else {
			joined = append(joined, arg)
		}
		last := joined[len(joined)-1]
		open = strings.Count(last, "[")+strings.Count(last, "{") > strings.Count(last, "]")+strings.Count(last, "}")
	}
	return joined
}
