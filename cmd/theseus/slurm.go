package main

import (
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"runtime"
	"syscall"
	"time"

	"github.com/spf13/cobra"
	"github.com/theseus-bench/theseus/builtins"
	"github.com/theseus-bench/theseus/cmd/theseus/internal/cluster"
	"github.com/theseus-bench/theseus/cmd/theseus/internal/slurm"
	"github.com/theseus-bench/theseus/core/work"
	"github.com/theseus-bench/theseus/eval/sweep"
	"github.com/theseus-bench/theseus/lang"
)

// signalDelay is how long a task whose cell failed waits to see whether it is being stopped.
// Slurm signals all of a task's processes, so a program that a cell runs may die just before
// the signal reaches the task itself.
const signalDelay = 200 * time.Millisecond

// runOnSlurm runs a script here, and the cells of its sweeps on the cluster.
func (f *flags) runOnSlurm(j job, config lang.Config, host *builtins.Host, screen *console) error {
	options, err := slurm.ParseOptions(f.sbatch)
	if err != nil {
		return fmt.Errorf("--sbatch: %w", err)
	}
	script := cluster.Script{
		Name:      j.name,
		Text:      j.script,
		Params:    j.params,
		Seed:      f.seed,
		Out:       f.out,
		AllowExec: f.allowExec,
		Limits:    map[work.Limit]int{},
	}
	for limit, most := range f.limits {
		script.Limits[limit] = *most
	}
	var run *cluster.Run
	script.Folder, err = os.Getwd()
	if err == nil {
		run, err = cluster.Start(script, cluster.Options{
			Tasks:    f.slurm,
			Sbatch:   options,
			FromFile: j.fromFile,
			Notes:    config.Notes,
			Detach:   errTerminated,
		})
	}
	if err != nil {
		return failure{fmt.Errorf("theseus: --slurm: %w", err)}
	}
	host.Sweep, config.Timed = run.Sweep, run.Timed
	err = f.runScript(j, config, screen)
	run.Close(err == nil)
	if remote, ok := errors.AsType[*cluster.Failure](err); ok {
		return failure{remote}
	}
	return err
}

// newWorkerCommand returns the hidden subcommand that each task of an array runs.
func newWorkerCommand() *cobra.Command {
	return &cobra.Command{
		Use:    cluster.WorkerCommand,
		Hidden: true,
		RunE: func(_ *cobra.Command, args []string) error {
			if err := cluster.Work(args, runWorker); err != nil {
				return failure{err}
			}
			return nil
		},
	}
}

// runWorker repeats the submitted script in a task, without its prints and writes. It reports
// whether a signal or a lack of memory stopped it, in which case the script is not at fault.
func runWorker(w *cluster.Worker) (stopped bool, err error) {
	script := w.Script()
	f := &flags{
		seed:      script.Seed,
		out:       script.Out,
		allowExec: script.AllowExec,
		jobs:      w.CPUs(),
		limits:    map[work.Limit]*int{},
	}
	for limit, most := range script.Limits {
		f.limits[limit] = &most
	}
	runtime.GOMAXPROCS(f.jobs)
	j := job{name: script.Name, script: script.Text, params: script.Params}
	screen := newConsole(false)
	config, host := f.configure(j, screen)
	config.Output, config.Timed = io.Discard, w.Timed
	host.Sweep, host.Repeating = w.Sweep, true
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	err = f.runScript(j, config, screen)
	if _, inCell := errors.AsType[*sweep.CellError](err); inCell {
		time.Sleep(signalDelay)
	}
	stopped = len(signals) > 0 || errors.Is(err, errTerminated) || errors.Is(err, errOutOfMemory)
	return stopped, err
}
