package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"syscall"

	"github.com/spf13/cobra"
	"github.com/theseus-bench/theseus/builtins"
	"github.com/theseus-bench/theseus/cmd/internal/python"
)

func newPythonCommand(f *flags) *cobra.Command {
	var inNotebook bool
	command := &cobra.Command{
		Use:    "python-engine",
		Short:  "Serve the Python package over standard input and output; the package runs this itself",
		Hidden: true,
		Args:   cobra.NoArgs,
		RunE: func(*cobra.Command, []string) error {
			if f.slurm > 0 {
				return errors.New("--slurm needs a script, and does not go with Python")
			}
			if err := f.check(); err != nil {
				return err
			}
			if err := f.servePython(inNotebook); err != nil {
				return failure{fmt.Errorf("theseus python-engine: %w", err)}
			}
			return nil
		},
	}
	command.Flags().BoolVar(&inNotebook, "notebook", false, "show figures as a notebook does")
	return command
}

func (f *flags) servePython(inNotebook bool) error {
	nothing, err := os.Open(os.DevNull)
	if err != nil {
		return err
	}
	// The pipes are the conversation's alone, even if a builtin is given the path "-".
	fromPython, toPython := os.Stdin, os.Stdout
	os.Stdin, os.Stdout = nothing, os.Stderr
	// If Python is killed, the call under way must live to end the programs that it started.
	signal.Notify(make(chan os.Signal, 1), syscall.SIGPIPE)

	screen := newConsole(!f.quiet && !inNotebook)
	config, host := f.configure(job{interactive: true}, screen)
	return python.Serve(fromPython, toPython, python.Options{
		Config: config, Notebook: inNotebook, Quiet: f.quiet,
		Begin: func() (context.Context, func()) { return f.begin(screen) },
		// Python can start programs and write anywhere, so the bounds on a script would protect nothing.
		NewHost: func() *builtins.Host {
			return &builtins.Host{Out: host.Out, Version: host.Version, AllowExec: true, WriteAnywhere: true}
		},
	})
}
