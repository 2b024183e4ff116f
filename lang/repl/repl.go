// Package repl is the interactive prompt.
//
// It is a part of the theseus command, not a promised Go API: any release may
// change it.
package repl

import (
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/theseus-bench/theseus/lang"
	"go.starlark.net/starlark"
	"golang.org/x/term"
)

// Options is what the prompt needs from its host.
type Options struct {
	// Begin starts an entry: it returns the context that Ctrl-C ends, and the
	// function to call when the entry is done.
	Begin  func() (ctx context.Context, end func())
	Banner string
}

// AtTerminal reports whether a person is typing the input.
func AtTerminal() bool { return term.IsTerminal(int(os.Stdin.Fd())) }

// A lineSource is a terminal or a pipe.
type lineSource interface {
	// read returns io.EOF at the end, and errDropped for Ctrl-C.
	read(prompt string) (string, error)
	// pending reports whether further input has already arrived.
	pending() bool
}

var errDropped = errors.New("dropped")

// Run evaluates entries from standard input until it ends, printing their values
// and errors. It returns the last error printed.
func Run(interpreter *lang.Interpreter, o Options) error {
	s := &session{interpreter: interpreter, begin: o.Begin}
	if AtTerminal() {
		fmt.Println(o.Banner)
		terminal := openTerminal(interpreter)
		defer terminal.close()
		s.lines, s.interactive = terminal, true
	} else {
		s.lines = newPipe(os.Stdin)
	}
	s.loop()
	return s.failure
}

type session struct {
	interpreter *lang.Interpreter
	begin       func() (context.Context, func())
	lines       lineSource
	interactive bool
	entries     int
	failure     error
	stopped     bool
}

func (s *session) loop() {
	var current entry
	for !s.stopped {
		prompt := ">>> "
		if !current.empty() {
			prompt = "... "
		}
		line, err := s.lines.read(prompt)
		if errors.Is(err, errDropped) {
			current = entry{}
			continue
		} else if err != nil {
			s.evaluate(&current)
			return
		}
		if current.endsBefore(line) {
			s.evaluate(&current)
		}
		if word := strings.TrimSuffix(strings.TrimSpace(line), "()"); current.empty() && (word == "exit" || word == "quit") && s.interpreter.Lookup(word) == nil {
			return
		}
		if current.empty() {
			line = askingForHelp(line)
		}
		current.add(line)
		// A blank line ends a block, unless it is in the middle of a paste.
		if !current.open() && (!current.block || strings.TrimSpace(line) == "" && !s.lines.pending()) {
			s.evaluate(&current)
		}
	}
}

func (s *session) evaluate(e *entry) {
	text := strings.Join(e.lines, "\n") + "\n"
	if *e = (entry{}); strings.TrimSpace(text) == "" || s.stopped {
		return
	}
	s.entries++
	ctx, end := s.begin()
	value, err := s.interpreter.Eval(ctx, fmt.Sprintf("<input %d>", s.entries), []byte(text))
	var shown string
	if err == nil && value != lang.None {
		err = s.interpreter.Do(ctx, func(*lang.Task) error {
			shown = s.display(value) + "\n"
			return nil
		})
	}
	s.stopped = !s.interactive && errors.Is(ctx.Err(), context.Canceled)
	if end(); err == nil && shown != "" {
		_, err = fmt.Print(shown)
	}
	if err != nil {
		s.failure = err
		fmt.Fprintln(os.Stderr, err)
	}
}

// longestShown keeps a big list from scrolling the session away, in characters.
const longestShown = 2000

func (s *session) display(value starlark.Value) string {
	text := lang.Repr(value)
	plain := slices.Contains([]string{"list", "tuple", "dict", "set", "string"}, value.Type())
	if !s.interactive || !plain || utf8.RuneCountInString(text) <= longestShown {
		return text
	}
	return fmt.Sprintf("%.*s ...\n(a %s of length %d; print(_) shows all of it)", longestShown, text, value.Type(), starlark.Len(value))
}

// askingForHelp turns a bare help, and IPython's name? and ?name, into calls.
func askingForHelp(line string) string {
	asked := strings.TrimSpace(line)
	name := strings.Trim(asked, "?")
	if asked == "help" || asked == "?" {
		return "help()"
	}
	if before, _ := dottedSuffix(name); before == "" && name != asked {
		return "help(" + name + ")"
	}
	return line
}
