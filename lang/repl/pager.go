package repl

import (
	"context"
	"os"
	"os/exec"
	"os/signal"
	"strings"
	"syscall"
	"time"

	"golang.org/x/term"
)

// Page shows a text in the user's pager, if a person is at the terminal and the
// text is too long for it. If it returns false, the caller prints the text.
func Page(ctx context.Context, text string) bool {
	width, height, err := term.GetSize(int(os.Stdout.Fd()))
	if err != nil || width == 0 || height == 0 || !AtTerminal() || os.Getenv("TERM") == "dumb" {
		return false
	}
	pager, chosen := os.LookupEnv("PAGER")
	if !chosen {
		pager = "less"
	}
	words := strings.Fields(pager)
	if len(words) == 0 || screenLines(text, width) < height {
		return false
	}
	// Ctrl-C must not end this process first, and leave the pager holding the terminal.
	ctx, stop := signal.NotifyContext(ctx, os.Interrupt)
	defer stop()
	command := exec.CommandContext(ctx, words[0], words[1:]...)
	command.Stdin, command.Stdout, command.Stderr = strings.NewReader(text), os.Stdout, os.Stderr
	if os.Getenv("LESS") == "" {
		command.Env = append(os.Environ(), "LESS=-X -PsSpace for more, / to search, q to leave")
	}
	// A pager that is asked to stop, and not killed, puts the terminal back as it was.
	command.Cancel = func() error { return command.Process.Signal(syscall.SIGTERM) }
	command.WaitDelay = time.Second
	return command.Run() == nil || ctx.Err() != nil
}

// screenLines counts the lines that a text takes when the terminal wraps it.
func screenLines(text string, width int) int {
	count := 0
	for line := range strings.Lines(text) {
		length := len([]rune(strings.TrimSuffix(line, "\n")))
		count += max((length+width-1)/width, 1)
	}
	return count
}
