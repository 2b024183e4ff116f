//go:build unix

package main

import (
	"io"
	"os"
	"os/exec"
	"regexp"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/creack/pty"
)

// A terminal is a person at a pseudo-terminal.
type terminal struct {
	t       testing.TB
	command *exec.Cmd
	keys    *os.File
	device  *os.File // the program's side
	screen  transcript
	seen    int
}

const (
	left, up                   = "\x1b[D", "\x1b[A"
	backspace                  = "\x7f"
	ctrlA, ctrlC, ctrlD, ctrlR = "\x01", "\x03", "\x04", "\x12"
)

func openTerminal(t testing.TB) *terminal {
	keys, device, err := pty.Open()
	if err != nil {
		t.Skipf("no pseudo-terminal: %v", err)
	}
	if err := pty.Setsize(keys, &pty.Winsize{Rows: 40, Cols: 200}); err != nil {
		t.Fatal(err)
	}
	term := &terminal{t: t, keys: keys, device: device}
	go func() { _, _ = io.Copy(&term.screen, keys) }()
	t.Cleanup(term.close)
	return term
}

func (term *terminal) start(folder string, command ...string) {
	term.command = exec.Command(command[0], command[1:]...)
	term.command.Dir, term.command.Env = folder, append(os.Environ(), "TERM=xterm", "HOME="+folder, "THESEUS_HISTORY=")
	term.command.Stdin, term.command.Stdout, term.command.Stderr = term.device, term.device, term.device
	term.command.SysProcAttr = &syscall.SysProcAttr{Setsid: true, Setctty: true}
	if err := term.command.Start(); err != nil {
		term.t.Fatal(err)
	}
}

func (term *terminal) close() {
	if term.command != nil && term.command.Process != nil {
		_ = term.command.Process.Kill()
		_ = term.command.Wait()
	}
	_, _ = term.device.Close(), term.keys.Close()
}

func (term *terminal) press(keys string) {
	if _, err := term.keys.WriteString(keys); err != nil {
		term.t.Fatal(err)
	}
}

// expect waits for a pattern after the last one, and returns the text up to its end.
func (term *terminal) expect(pattern string) string {
	term.t.Helper()
	wanted := regexp.MustCompile(pattern)
	for start := time.Now(); ; time.Sleep(time.Millisecond) {
		fresh := term.screen.String()[term.seen:]
		if at := wanted.FindStringIndex(fresh); at != nil {
			term.seen += at[1]
			return fresh[:at[1]]
		} else if time.Since(start) > longestWait {
			term.t.Fatalf("no %q in %q", pattern, fresh[max(0, len(fresh)-2000):])
		}
	}
}

// gives types keys, and wants a whole line in answer and then the prompt.
func (term *terminal) gives(keys, line string) {
	term.t.Helper()
	term.press(keys)
	term.expect(`\n` + regexp.QuoteMeta(line) + `\r\n[^\n]*>>> `)
}

func (term *terminal) ends(status int) {
	term.t.Helper()
	defer time.AfterFunc(longestWait, func() { _ = term.command.Process.Kill() }).Stop()
	if got := statusOf(term.command.Wait()); got != status {
		term.t.Errorf("exit status %d, want %d", got, status)
	}
}

func (term *terminal) settings() string {
	stty := exec.Command("stty", "-g")
	stty.Stdin = term.device
	settings, _ := stty.Output()
	return string(settings)
}

func prompt(t *testing.T, folder string, args ...string) *terminal {
	term := openTerminal(t)
	term.start(folder, append([]string{"theseus"}, args...)...)
	term.expect(">>> ")
	return term
}

// typed is a text as a terminal sends it when it is pasted.
func typed(text string) string { return strings.ReplaceAll(text, "\n", "\r") }
