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

// runOnSlurm runs a script here, and the cells of its sweeps on the cluster.
func (f *flags) runOnSlurm(j job, config lang.Config, host *builtins.Host, screen *console) error {
	options, err := slurm.ParseOptions(f.sbatch)
	if err != nil {
		return fmt.Errorf("--sbatch: %w", err)
	}
	script := cluster.Script{Name: j.name, Text: j.script, Params: j.params, Seed: f.seed, Out: f.out, AllowExec: f.allowExec, Limits: map[work.Limit]int{}}
	for limit, most := range f.limits {
		script.Limits[limit] = *most
	}
	var run *cluster.Run
	if script.Folder, err = os.Getwd(); err == nil {
		run, err = cluster.Start(script, cluster.Options{Tasks: f.slurm, Sbatch: options, FromFile: j.fromFile, Notes: config.Notes, Detach: errTerminated})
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

func runWorker(w *cluster.Worker) (stopped bool, err error) {
	script := w.Script()
	f := &flags{seed: script.Seed, out: script.Out, allowExec: script.AllowExec, jobs: w.CPUs(), limits: map[work.Limit]*int{}}
	for limit, most := range script.Limits {
		f.limits[limit] = &most
	}
	runtime.GOMAXPROCS(f.jobs)
	j, screen := job{name: script.Name, script: script.Text, params: script.Params}, newConsole(false)
	config, host := f.configure(j, screen)
	config.Output, config.Timed = io.Discard, w.Timed
	host.Sweep, host.Repeating = w.Sweep, true
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	err = f.runScript(j, config, screen)
	// Slurm signals all of a task's processes, so a cell's program may die of it just before we hear.
	if _, inCell := errors.AsType[*sweep.CellError](err); inCell {
		time.Sleep(200 * time.Millisecond)
	}
	return len(signals) > 0 || errors.Is(err, errTerminated) || errors.Is(err, errOutOfMemory), err
}
