package main

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/theseus-bench/theseus/builtins"
	"github.com/theseus-bench/theseus/cmd/theseus/internal/jupyter"
	"github.com/theseus-bench/theseus/core/work"
	"github.com/theseus-bench/theseus/lang"
	"github.com/theseus-bench/theseus/lang/repl"
	"go.starlark.net/starlark"
)

// A notebookSession runs the cells of a notebook as the prompt runs its entries.
type notebookSession struct {
	flags       *flags
	screen      *console // draws no bar, since the notebook does
	output      *jupyter.Output
	registry    *lang.Registry
	interpreter *lang.Interpreter
}

func (s *notebookSession) Execute(cell context.Context, name, code string) (map[string]any, map[string]any, error) {
	ctx, end := s.flags.begin(s.screen)
	defer end()
	ctx, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	defer context.AfterFunc(cell, func() { stop(errInterrupted) })()
	if !s.flags.quiet {
		ctx = work.WithProgress(ctx, s.output.Progress)
	}

	value, err := s.interpreter.Eval(ctx, name, []byte(repl.ExpandHelp(code)+"\n"))
	// As in IPython, a final semicolon hides the value.
	hidden := value == lang.None || strings.HasSuffix(strings.TrimSpace(code), ";")
	var data, metadata map[string]any
	if err == nil && !hidden {
		err = s.interpreter.Do(ctx, func(*lang.Task) (err error) {
			data, metadata, err = builtins.Render(ctx, value)
			return err
		})
	}
	if errors.Is(err, errInterrupted) {
		return nil, nil, interruptedCell{err}
	} else if err != nil {
		return nil, nil, err
	}
	return data, metadata, nil
}

// An interruptedCell keeps the message that says where the cell was stopped.
type interruptedCell struct{ error }

func (interruptedCell) Unwrap() error { return jupyter.ErrInterrupted }

// lookupTimeout bounds completion and inspection, which may compute a property of a large graph.
const lookupTimeout = 2 * time.Second

// lookUp runs body on a task of its own, and reports whether it finished.
func (s *notebookSession) lookUp(body func()) bool {
	ctx, cancel := context.WithTimeout(s.flags.context(), lookupTimeout)
	defer cancel()
	return nil == s.interpreter.Do(ctx, func(*lang.Task) error {
		body()
		return nil
	})
}

func (s *notebookSession) Complete(code string, cursor int) ([]string, int, int) {
	var matches []string
	var start, end int
	if !s.lookUp(func() { matches, start, end = repl.CompleteCell(s.interpreter, code, cursor) }) {
		return nil, cursor, cursor
	}
	return matches, start, end
}

func (s *notebookSession) Unfinished(code string) (bool, string) { return repl.Unfinished(code) }

func (s *notebookSession) Inspect(code string, cursor int) string {
	var text string
	finished := s.lookUp(func() {
		under, called := repl.NamesAt(code, cursor)
		text = s.describe(under)
		if text == "" {
			text = s.describe(called)
		}
	})
	if !finished {
		return ""
	}
	return text
}

// describe returns the help of a builtin, the signature of a function, or the type of another value.
func (s *notebookSession) describe(name string) string {
	value := s.interpreter.Lookup(name)
	if value == nil {
		return ""
	}
	if function, ok := value.(*starlark.Function); ok {
		return fmt.Sprintf("%s(%s)\n\n%s", function.Name(), strings.Join(lang.Keywords(function), ", "), function.Doc())
	}
	var topics []string
	if dot := strings.LastIndexByte(name, '.'); dot >= 0 {
		topics = append(topics, s.interpreter.Lookup(name[:dot]).Type()+name[dot:])
	}
	if builtin, ok := value.(starlark.Callable); ok {
		topics = append(topics, builtin.Name())
	} else if value.Type() == "module" {
		topics = append(topics, name)
	}
	for _, topic := range topics {
		help, err := s.registry.Help(topic)
		if err == nil {
			return help
		}
	}
	const mostCharacters = 2000
	return fmt.Sprintf("%s: %s\n\n%.*s", name, value.Type(), mostCharacters, lang.Repr(value))
}
