package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"regexp"
	"syscall"

	"github.com/theseus-bench/theseus/builtins"
	"github.com/theseus-bench/theseus/core/work"
	"github.com/theseus-bench/theseus/lang"
	"github.com/theseus-bench/theseus/lang/repl"
)

// A job is a script to run, a session at the prompt, or one and then the other.
type job struct {
	name        string // of the script; "" if there is none
	script      []byte
	fromFile    bool // name is that of a regular file
	params      map[string]string
	interactive bool
	hidesSource bool // the user did not write the script, so its errors name no place in it
}

// shown returns an error of the script as the user is to read it.
func (j job) shown(err error) error {
	inScript, ok := errors.AsType[*lang.Error](err)
	if !ok || !j.hidesSource {
		return err
	}
	return briefError{inScript}
}

// A briefError is a script's error without its place, its source line or the name of the builtin that failed.
type briefError struct{ cause *lang.Error }

var builtinPrefix = regexp.MustCompile(`^(fail|analyze|read_stream|read_communities|(Stream\.)?graph): `)

func (b briefError) Error() string { return builtinPrefix.ReplaceAllString(b.cause.Brief(), "") }
func (b briefError) Unwrap() error { return b.cause }

func (f *flags) runWith(j job, args []string) error {
	var err error
	if j.params, err = parseParams(joinBrackets(args)); err != nil {
		return err
	}
	return f.run(j)
}

func (f *flags) run(j job) error {
	if err := f.check(); err != nil {
		return err
	}
	if f.slurm > 0 && j.interactive {
		return errors.New("--slurm needs a script, and does not go with the REPL")
	}
	if err := os.MkdirAll(f.out, 0o777); err != nil {
		return failure{fmt.Errorf("theseus: --out: %w", err)}
	}
	screen := newConsole(!f.quiet)
	config, host := f.configure(j, screen)
	switch {
	case j.interactive:
		return f.runInteractively(j, config, host, screen)
	case f.slurm > 0:
		return f.runOnSlurm(j, config, host, screen)
	}
	return f.runScript(j, config, screen)
}

func (f *flags) configure(j job, screen *console) (lang.Config, *builtins.Host) {
	tuneMemory()
	host := &builtins.Host{Out: f.out, AllowExec: f.allowExec, Version: shortVersion()}
	config := lang.Config{Registry: builtins.Registry(), Seed: uint64(f.seed), Params: j.params, Output: screen.stdout, Notes: screen.stderr, Host: host}
	if f.quiet {
		config.Notes = io.Discard
	}
	return config, host
}

func (f *flags) runScript(j job, config lang.Config, screen *console) error {
	interpreter, err := lang.New(config)
	if err != nil {
		return failure{err}
	}
	ctx, end := f.begin(screen)
	defer end()
	if err = interpreter.Run(ctx, j.name, j.script); err == nil {
		err = interpreter.Do(ctx, builtins.Finish)
	}
	if err != nil {
		return failure{j.shown(err)}
	}
	return nil
}

func (f *flags) runInteractively(j job, config lang.Config, host *builtins.Host, screen *console) error {
	config.Page = repl.Page
	interpreter, err := lang.New(config)
	if err != nil {
		return failure{err}
	}
	begin := func() (context.Context, func()) { return f.begin(screen) }
	if j.name != "" {
		ctx, end := begin()
		err = interpreter.CheckParamsEarly(j.name, j.script)
		if err == nil {
			_, err = interpreter.Eval(ctx, j.name, j.script)
		}
		if err == nil {
			err = interpreter.CheckParams()
		}
		if end(); err != nil {
			fmt.Fprintln(os.Stderr, j.shown(err))
		}
	}
	// Piped input is a script that nobody is watching, and keeps a script's bounds.
	if repl.AtTerminal() {
		host.AllowExec, host.WriteAnywhere = true, true
	}
	failed := repl.Run(interpreter, repl.Options{Begin: begin, Banner: "Theseus. Type help() for the builtins; Tab completes, Ctrl-D leaves."})
	if !repl.AtTerminal() && (failed != nil || err != nil) {
		return failure{fmt.Errorf("%w: %w", errReported, failed)}
	}
	return nil
}

// begin starts a script or an entry. Its context ends on Ctrl-C, on the timeout
// or when memory runs out.
func (f *flags) begin(screen *console) (ctx context.Context, end func()) {
	ctx, stop := context.WithCancelCause(f.context())
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	go func(done <-chan struct{}) {
		select {
		case received := <-signals:
			if received == os.Interrupt {
				stop(errInterrupted)
			} else {
				stop(errTerminated)
			}
		case <-done:
		}
	}(ctx.Done())
	releaseMemory()
	go watchMemory(ctx, stop)
	stopTimer := func() {}
	if f.timeout > 0 {
		ctx, stopTimer = context.WithTimeoutCause(ctx, f.timeout, fmt.Errorf("timed out after %v (--timeout)", f.timeout))
	}
	report, hide := screen.showProgress()
	return work.WithProgress(ctx, report), func() {
		signal.Stop(signals)
		stopTimer()
		stop(nil)
		hide()
	}
}
