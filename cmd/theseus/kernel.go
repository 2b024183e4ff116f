package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"log"
	"os"
	"os/signal"
	"path/filepath"
	"syscall"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
	"github.com/theseus-bench/theseus/cmd/theseus/internal/jupyter"
	"github.com/theseus-bench/theseus/lang"
)

func newKernelCommand(f *flags) *cobra.Command {
	command := &cobra.Command{
		Use:   "kernel",
		Short: "Use Theseus in Jupyter notebooks",
		Args:  refuseCommand,
		RunE: func(*cobra.Command, []string) error {
			return errors.New("to set up Jupyter, write: theseus kernel install")
		},
	}
	command.AddCommand(newKernelInstallCommand(f), &cobra.Command{
		Use:   "run CONNECTION_FILE",
		Short: "Serve one notebook; Jupyter runs this itself",
		Args:  cobra.ExactArgs(1),
		RunE: func(_ *cobra.Command, args []string) error {
			if err := f.checkForKernel(); err != nil {
				return err
			}
			if err := f.runKernel(args[0]); err != nil {
				return failure{fmt.Errorf("theseus kernel: %w", err)}
			}
			return nil
		},
	})
	return command
}

func newKernelInstallCommand(f *flags) *cobra.Command {
	var prefix string
	var forUser bool
	command := &cobra.Command{
		Use:     "install",
		Short:   "Register Theseus with Jupyter, as the kernel theseus",
		Long:    "Registers this binary with Jupyter. Global flags, such as --jobs, then hold in every notebook.",
		Example: "  theseus kernel install\n  theseus kernel install --prefix \"$VIRTUAL_ENV\"",
		Args:    cobra.NoArgs,
		RunE: func(command *cobra.Command, _ []string) error {
			if err := f.checkForKernel(); err != nil {
				return err
			}
			if prefix == "" && (command.Flags().Changed("prefix") || !forUser) {
				return errors.New("--prefix needs a folder")
			}
			folder, err := installKernel(prefix, f.givenTo(command))
			if err != nil {
				return failure{fmt.Errorf("theseus kernel install: %w", err)}
			}
			fmt.Printf("Installed the kernel %s in %s\n", jupyter.Name, folder)
			return nil
		},
	}
	command.Flags().BoolVar(&forUser, "user", true, "install for this user, under JUPYTER_DATA_DIR if that is set")
	command.Flags().StringVar(&prefix, "prefix", "", "install under `DIR`/share/jupyter, as for a virtual environment")
	command.MarkFlagsMutuallyExclusive("user", "prefix")
	return command
}

func (f *flags) checkForKernel() error {
	if f.slurm > 0 {
		return errors.New("--slurm needs a script, and does not go with a notebook")
	}
	return f.check()
}

// givenTo returns the global flags of a command line, as arguments for another.
func (f *flags) givenTo(command *cobra.Command) (args []string) {
	command.InheritedFlags().VisitAll(func(flag *pflag.Flag) {
		value := flag.Value.String()
		if flag.Name == "timeout" {
			value = f.timeout.String() // This flag is a function, which keeps no text.
		}
		if flag.Changed {
			args = append(args, "--"+flag.Name+"="+value)
		}
	})
	return args
}

func installKernel(prefix string, flags []string) (folder string, err error) {
	binary, err := os.Executable()
	dataDir := filepath.Join(prefix, "share", "jupyter")
	if err == nil && prefix == "" {
		dataDir, err = jupyter.UserDataDir()
	}
	if err != nil {
		return "", err
	}
	return jupyter.Install(dataDir, append([]string{binary, "kernel", "run"}, flags...))
}

func (f *flags) runKernel(connectionFile string) error {
	connection, err := jupyter.ReadConnection(connectionFile)
	if err != nil {
		return err
	}
	if err := os.MkdirAll(f.out, 0o777); err != nil {
		return fmt.Errorf("--out: %w", err)
	}
	kernel := jupyter.NewKernel(connection, shortVersion(), log.New(os.Stderr, "theseus kernel: ", 0))
	session := &notebookSession{flags: f, output: kernel.Output, screen: newConsole(false)}
	config, host := f.configure(job{interactive: true}, session.screen)
	// A person runs each cell, as at the prompt, so the bounds on a script do not apply.
	host.AllowExec, host.WriteAnywhere = true, true
	config.Output = struct {
		io.Writer
		*jupyter.Output
	}{kernel.Output.Stream("stdout"), kernel.Output}
	if !f.quiet {
		config.Notes = kernel.Output.Stream("stderr")
	}
	session.registry = config.Registry
	session.interpreter, err = lang.New(config)
	if err != nil {
		return err
	}

	// Some front ends interrupt with a signal. It stops a cell, and must not end an idle kernel.
	signal.Notify(make(chan os.Signal, 1), os.Interrupt)
	ctx, stop := signal.NotifyContext(context.Background(), syscall.SIGTERM)
	defer stop()
	if jupyterID := os.Getenv("JPY_PARENT_PID"); jupyterID != "" {
		go stopWhenOrphaned(jupyterID, stop)
	}
	return kernel.Serve(ctx, session)
}
