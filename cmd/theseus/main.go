// Theseus is a workbench for dynamic community detection.
package main

import (
	"errors"
	"fmt"
	"os"

	"github.com/spf13/cobra"
)

const (
	exitFailure     = 1
	exitUsage       = 2
	exitInterrupted = 130
)

// A failure is an error in the script or its data. Any other is wrong usage.
type failure struct{ error }

func (f failure) Unwrap() error { return f.error }

var (
	errInterrupted = errors.New("interrupted")
	errTerminated  = errors.New("terminated")
	errOutOfMemory = errors.New("out of memory")
	// errReported ends a run whose errors have been shown already.
	errReported = errors.New("reported")
)

func main() { os.Exit(execute(os.Args[1:])) }

func execute(args []string) int {
	root := newRootCommand()
	root.SetArgs(args)
	command, err := root.ExecuteC()
	if err == nil {
		return 0
	}
	if _, failed := errors.AsType[failure](err); !failed {
		fmt.Fprintf(os.Stderr, "theseus: %v\nRun '%s --help' for usage.\n", err, command.CommandPath())
		return exitUsage
	}
	if !errors.Is(err, errReported) {
		fmt.Fprintln(os.Stderr, err)
	}
	if errors.Is(err, errInterrupted) {
		return exitInterrupted
	}
	return exitFailure
}

func newRootCommand() *cobra.Command {
	flags := new(flags)
	root := &cobra.Command{
		Use:   "theseus",
		Short: "A workbench for dynamic community detection",
		Long: "Theseus plants evolving communities or loads a temporal network, runs detectors,\n" +
			"scores them and draws the result. With no command it starts the REPL.",
		Example:       "  theseus example listing1 --out out\n  theseus run study.star mu=0.2\n  theseus doc detect",
		SilenceErrors: true,
		SilenceUsage:  true,
		RunE:          func(*cobra.Command, []string) error { return flags.run(job{interactive: true}) },
	}
	flags.register(root)
	root.AddCommand(newRunCommand(flags), newREPLCommand(flags), newExampleCommand(flags), newDocCommand(), newVersionCommand(), newWorkerCommand())
	root.InitDefaultCompletionCmd()
	for _, command := range root.Commands() {
		if command.Name() == "completion" {
			command.RunE = func(*cobra.Command, []string) error { return errors.New("name a shell: bash, zsh, fish or powershell") }
		}
	}
	return root
}
