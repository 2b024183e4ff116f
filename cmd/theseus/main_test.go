package main

import (
	"bytes"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/rogpeppe/go-internal/testscript"
)

// TestMain puts this binary in PATH as theseus, so that -race covers what tests start.
func TestMain(m *testing.M) {
	if os.Setenv("GORACE", "atexit_sleep_ms=0") != nil {
		os.Exit(1)
	}
	testscript.Main(m, map[string]func(){"theseus": main})
}

// TestCommandLine runs testdata/*.txtar, which have two further commands:
//
//	status N ARGS...    runs theseus, and wants exit status N and no crash
//	unescape FILE TEXT  writes TEXT, with Go's escapes, to FILE
func TestCommandLine(t *testing.T) {
	testscript.Run(t, testscript.Params{Dir: "testdata", Cmds: map[string]func(*testscript.TestScript, bool, []string){
		"status": func(ts *testscript.TestScript, _ bool, args []string) {
			status := statusOf(ts.Exec("theseus", args[1:]...))
			if strconv.Itoa(status) != args[0] || strings.Contains(ts.ReadFile("stderr"), "goroutine ") {
				ts.Fatalf("exit status %d, want %s and no stack dump", status, args[0])
			}
		},
		"unescape": func(ts *testscript.TestScript, _ bool, args []string) {
			text, err := strconv.Unquote(`"` + strings.ReplaceAll(args[1], `"`, `\"`) + `"`)
			ts.Check(err)
			ts.Check(os.WriteFile(ts.MkAbs(args[0]), []byte(text), 0o666))
		},
	}})
}

func statusOf(err error) int {
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		return exit.ExitCode()
	} else if err != nil {
		return -1
	}
	return 0
}

// A transcript can be read while a process writes it.
type transcript struct {
	mu   sync.Mutex
	text bytes.Buffer
}

func (b *transcript) Write(p []byte) (int, error) {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.text.Write(p)
}

func (b *transcript) String() string {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.text.String()
}

type process struct {
	*exec.Cmd
	t              *testing.T
	stdout, stderr transcript
}

// launch starts a command in a folder, and kills it at the end of the test.
func launch(t *testing.T, folder string, command ...string) *process {
	t.Helper()
	p := &process{Cmd: exec.Command(command[0], command[1:]...), t: t}
	p.Dir, p.Stdout, p.Stderr, p.WaitDelay = folder, &p.stdout, &p.stderr, time.Second
	if err := p.Start(); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(p.kill)
	return p
}

func (p *process) kill() {
	_ = p.Process.Kill()
	_ = p.Wait()
}

// longestWait is far above what any step needs; it only turns a hang into a failure.
const longestWait = 60 * time.Second

// ends waits for the process, checks its status and standard error, and returns its output.
func (p *process) ends(status int, patterns ...string) string {
	p.t.Helper()
	defer time.AfterFunc(longestWait, func() { _ = p.Process.Kill() }).Stop()
	if got := statusOf(p.Wait()); got != status {
		p.t.Fatalf("%v: exit status %d, want %d\n%s", p.Args, got, status, &p.stderr)
	}
	for _, pattern := range patterns {
		if !regexp.MustCompile(pattern).MatchString(p.stderr.String()) {
			p.t.Errorf("%v: no %q in\n%s", p.Args, pattern, &p.stderr)
		}
	}
	return p.stdout.String()
}

// says waits for a pattern on standard error, and returns its last group.
func (p *process) says(pattern string) string {
	p.t.Helper()
	var match []string
	if !eventually(func() bool {
		match = regexp.MustCompile(pattern).FindStringSubmatch(p.stderr.String())
		return match != nil
	}) {
		p.t.Fatalf("%v: no %q in\n%s", p.Args, pattern, &p.stderr)
	}
	return match[len(match)-1]
}

func eventually(holds func() bool) bool {
	for start := time.Now(); !holds(); time.Sleep(20 * time.Millisecond) {
		if time.Since(start) > longestWait {
			return false
		}
	}
	return true
}

func waitUntil(t *testing.T, what string, holds func() bool) {
	t.Helper()
	if !eventually(holds) {
		t.Fatalf("gave up waiting until %s", what)
	}
}

func saveFile(t *testing.T, folder, name, text string) {
	t.Helper()
	path := filepath.Join(folder, name)
	if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o777), os.WriteFile(path, []byte(text), 0o777)); err != nil {
		t.Fatal(err)
	}
}

// contentsOf returns "" for a file that is not there.
func contentsOf(folder, name string) string {
	text, _ := os.ReadFile(filepath.Join(folder, name))
	return string(text)
}

func wantSame(t *testing.T, what, got, want string) {
	t.Helper()
	if got != want || want == "" {
		t.Errorf("%s: got\n%s\nwant, and not empty,\n%s", what, got, want)
	}
}
