package repl

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"path/filepath"
	"reflect"
	"strings"
	"syscall"

	"github.com/peterh/liner"
	"github.com/theseus-bench/theseus/lang"
)

// A terminal edits lines and keeps their history between runs.
type terminal struct {
	editor  *liner.State
	history *os.File // nil if it cannot be kept
	signals chan os.Signal
	plain   *pipe // in place of the editor, where that cannot draw
}

func openTerminal(interpreter *lang.Interpreter) *terminal {
	t := &terminal{editor: liner.NewLiner(), signals: make(chan os.Signal, 1)}
	t.editor.SetCtrlCAborts(true)
	t.editor.SetMultiLineMode(true)
	t.editor.SetTabCompletionStyle(liner.TabPrints)
	t.editor.SetWordCompleter(func(line string, cursor int) (string, []string, string) { return complete(interpreter, line, cursor) })
	t.openHistory()
	// A Ctrl-C between two entries must not end the session, and a kill must not
	// leave the terminal without its echo.
	signal.Notify(t.signals, os.Interrupt, syscall.SIGTERM, syscall.SIGHUP)
	go func() {
		for received := range t.signals {
			if received != os.Interrupt {
				_ = t.editor.Close()
				os.Exit(1)
			}
		}
	}()
	return t
}

// openHistory appends each line as it is typed, so that sessions side by side, or
// one that is killed, lose nothing. History is a comfort: failures are ignored.
func (t *terminal) openHistory() {
	home, err := os.UserHomeDir()
	path := os.Getenv("THESEUS_HISTORY")
	if path == "" && err != nil {
		return
	}
	path = cmp.Or(path, filepath.Join(home, ".theseus_history"))
	saved, _ := os.ReadFile(path)
	lines := bytes.SplitAfter(saved, []byte("\n"))
	if len(lines) > 2*liner.HistoryLimit {
		lines = lines[len(lines)-liner.HistoryLimit:]
		_ = os.WriteFile(path, bytes.Join(lines, nil), 0o600)
	}
	for _, line := range lines {
		if line := strings.TrimRight(string(line), "\r\n"); line != "" {
			t.editor.AppendHistory(line)
		}
	}
	t.history, _ = os.OpenFile(path, os.O_WRONLY|os.O_APPEND|os.O_CREATE, 0o600)
}

func (t *terminal) read(prompt string) (string, error) {
	if t.plain != nil {
		fmt.Fprint(os.Stderr, prompt)
		return t.plain.read(prompt)
	}
	line, err := t.editor.Prompt(prompt)
	switch {
	case errors.Is(err, liner.ErrPromptAborted):
		return "", errDropped
	case errors.Is(err, liner.ErrNotTerminalOutput):
		_ = t.editor.Close()
		t.plain = newPipe(os.Stdin)
		return t.read(prompt)
	case err != nil:
		fmt.Println()
	case strings.TrimSpace(line) != "":
		t.editor.AppendHistory(line)
		_, _ = t.history.WriteString(line + "\n")
	}
	return line, err
}

// pending also looks into the editor's buffer, which it does not export.
func (t *terminal) pending() bool {
	if buffer := reflect.ValueOf(t.editor).Elem().FieldByName("r"); buffer.Kind() == reflect.Pointer && !buffer.IsNil() {
		if read, written := buffer.Elem().FieldByName("r"), buffer.Elem().FieldByName("w"); read.CanInt() && written.CanInt() && written.Int() > read.Int() {
			return true
		}
	}
	return inputArrives()
}

func (t *terminal) close() {
	signal.Stop(t.signals)
	close(t.signals)
	_ = t.editor.Close()
	_ = t.history.Close()
}
