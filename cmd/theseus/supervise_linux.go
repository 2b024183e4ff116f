package main

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"os/signal"
	"regexp"
	"runtime"
	"syscall"

	"golang.org/x/sys/unix"
	"golang.org/x/term"
)

const (
	// supervisedVariable tells the child process that it is one.
	supervisedVariable = "THESEUS_SUPERVISED"
	// userStderr is the child's descriptor for the real standard error. Only Go's runtime writes to 2.
	userStderr = 3
)

var (
	allocationFailure = regexp.MustCompile(`fatal error: .*(out of memory|cannot allocate memory)|pthread_create failed`)
	// starlarkWarning is printed by both processes as they start, and once is enough.
	starlarkWarning = regexp.MustCompile(`.*Starlark failed to allocate.*\n`)
)

// supervise runs the command in a child process if a ulimit caps its memory, and
// reports whether it did. There, one allocation that does not fit ends a Go program
// with a stack dump before watchMemory can act, and only another process can put a
// message in its place.
func supervise() (status int, supervised bool) {
	if os.Getenv(supervisedVariable) != "" {
		_ = os.Unsetenv(supervisedVariable) // Slurm's tasks inherit the environment
		syscall.CloseOnExec(userStderr)
		os.Stderr = os.NewFile(userStderr, "/dev/stderr")
		return 0, false
	}
	binary, err := os.Executable()
	if err != nil || len(processUlimits()) == 0 {
		return 0, false
	}
	// The user may have opened that descriptor for the script, as with 3<data.csv.
	if isInherited(userStderr) {
		return 0, false
	}
	var crash bytes.Buffer
	child := &exec.Cmd{
		Path: binary, Args: os.Args, Env: append(os.Environ(), supervisedVariable+"=1"),
		Stdin: os.Stdin, Stdout: os.Stdout, Stderr: &crash, ExtraFiles: []*os.File{os.Stderr},
		SysProcAttr: &syscall.SysProcAttr{Pdeathsig: syscall.SIGKILL},
	}
	runtime.LockOSThread() // Pdeathsig follows the thread that starts the child
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	defer signal.Stop(signals)
	if child.Start() != nil {
		return 0, false
	}
	go forwardSignals(signals, child.Process)
	_ = child.Wait() // its status is read below

	if allocationFailure.Match(crash.Bytes()) {
		fmt.Fprintf(os.Stderr, "theseus: %v: the script asked for more than is left (%s sets that)\n", errOutOfMemory, tightestUlimit())
		return exitFailure, true
	}
	_, _ = os.Stderr.Write(starlarkWarning.ReplaceAll(crash.Bytes(), nil))
	if wait, ok := child.ProcessState.Sys().(syscall.WaitStatus); ok && wait.Signaled() {
		return 128 + int(wait.Signal()), true // as a shell reports it
	}
	return child.ProcessState.ExitCode(), true
}

// isInherited tells a descriptor from the parent process from one of Go's own, which all close on exec.
func isInherited(descriptor uintptr) bool {
	flags, err := unix.FcntlInt(descriptor, unix.F_GETFD, 0)
	return err == nil && flags&unix.FD_CLOEXEC == 0
}

func forwardSignals(signals <-chan os.Signal, child *os.Process) {
	for received := range signals {
		// A terminal sends Ctrl-C to the child too, and a second one could end the prompt.
		if received != os.Interrupt || !term.IsTerminal(int(os.Stdin.Fd())) {
			_ = child.Signal(received)
		}
	}
}

func tightestUlimit() (source string) {
	tightest := noMemoryLimit
	for _, limit := range processUlimits() {
		tightest = tightest.orLower(memoryLimit{limit.unmapped(systemRoot), limit.source})
	}
	return tightest.source
}
