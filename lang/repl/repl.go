// Package repl is the interactive prompt.
package repl

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/theseus-bench/theseus/lang"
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
		s.lines = pipe{bufio.NewReader(os.Stdin)}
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
			shown = lang.Repr(value) + "\n"
			return nil
		})
	}
	s.stopped = !s.interactive && errors.Is(ctx.Err(), context.Canceled)
	if end(); err != nil {
		s.failure = err
		fmt.Fprintln(os.Stderr, err)
	} else {
		fmt.Print(shown)
	}
}

// A pipe reads lines of any length, which the line editor would split.
type pipe struct{ reader *bufio.Reader }

func (p pipe) read(string) (string, error) {
	line, err := p.reader.ReadString('\n')
	if errors.Is(err, io.EOF) && line != "" {
		err = nil
	}
	return strings.TrimRight(lang.Decode([]byte(line)), "\n"), err
}

// pending waits for more, so that the result never depends on how input is cut.
func (p pipe) pending() bool {
	_, err := p.reader.Peek(1)
	return err == nil
}
