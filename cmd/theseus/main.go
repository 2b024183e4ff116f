// Theseus is a workbench for dynamic community detection.
package main

import (
	"errors"
	"fmt"
	"os"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
	"github.com/theseus-bench/theseus/lang"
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

func main() {
	status, supervised := supervise()
	if !supervised {
		status = execute(os.Args[1:])
	}
	os.Exit(status)
}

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
		Example:       "  theseus analyze contacts.csv\n  theseus example listing1 --out out\n  theseus run study.star mu=0.2\n  theseus doc detect",
		Args:          refuseCommand,
		Version:       versionText(),
		SilenceErrors: true,
		SilenceUsage:  true,
		RunE:          func(*cobra.Command, []string) error { return flags.run(job{interactive: true}) },
	}
	flags.register(root)
	root.SetVersionTemplate("{{.Version}}")
	root.SetFlagErrorFunc(suggestFlag)
	root.AddCommand(newAnalyzeCommand(flags), newRunCommand(flags), newREPLCommand(flags), newExampleCommand(flags))
	root.AddCommand(newKernelCommand(flags), newDocCommand(), newVersionCommand(), newWorkerCommand(), newPythonCommand(flags))
	root.AddCommand(newDataCommand())
	root.InitDefaultCompletionCmd()
	for _, command := range root.Commands() {
		if command.Name() == "completion" {
			command.RunE = func(*cobra.Command, []string) error { return errors.New("name a shell: bash, zsh, fish or powershell") }
		}
	}
	return root
}

// refuseCommand sees the first word only if it is no command.
func refuseCommand(root *cobra.Command, args []string) error {
	if len(args) == 0 {
		return nil
	}
	if strings.HasSuffix(args[0], ".star") {
		return fmt.Errorf("unknown command %q; to run a script, write: theseus run %s", args[0], args[0])
	}
	var names []string
	for _, command := range root.Commands() {
		if !command.Hidden {
			names = append(names, command.Name())
		}
	}
	return fmt.Errorf("unknown command %q%s", args[0], lang.DidYouMean(args[0], names))
}

func suggestFlag(command *cobra.Command, err error) error {
	unknown, ok := strings.CutPrefix(err.Error(), "unknown flag: ")
	if !ok {
		return err
	}
	var names []string
	command.Flags().VisitAll(func(flag *pflag.Flag) { names = append(names, "--"+flag.Name) })
	if hint := lang.DidYouMean(unknown, names); hint != "" {
		return fmt.Errorf("%w%s", err, hint)
	}
	return fmt.Errorf("%w; a script's own parameters are written name=value", err)
}
