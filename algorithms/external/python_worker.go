package external

import (
	"bufio"
	"bytes"
	"context"
	"crypto/rand"
	_ "embed"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"runtime"
	"time"
)

var (
	//go:embed worker.py
	workerScript string
	//go:embed shapes.py
	shapesScript string
)

// bootstrap takes the scripts from the environment, which keeps them out of the list of
// processes. It drops the current folder from the path, where a json.py would break them.
const bootstrap = "import os, sys; sys.path[:] = filter(None, sys.path); " +
	"shapes = sys.modules['theseus_shapes'] = type(sys)('theseus_shapes'); " +
	"exec(compile(os.environ.pop('THESEUS_SHAPES'), '<theseus shapes>', 'exec'), vars(shapes)); " +
	"exec(compile(os.environ.pop('THESEUS_WORKER'), '<theseus worker>', 'exec'))"

// lastOutputWait bounds the wait for a dead worker's output, which a process that has
// left its group may hold open.
const lastOutputWait = time.Second

// A worker is a Python process that serves one file, one call at a time.
type worker struct {
	python, path string
	sources      map[string]fileDigest // the files that it has run, as they were then
	started      time.Time
	spent        bool // it must not be used again

	requests *os.File
	replies  chan reply // closed at the end of standard output
	printed  chan tail  // one for each call, and the last at the end of standard error

	kill    func()
	exited  chan struct{}
	outcome string // how it ended, once exited is closed
}

func startWorker(python, path string) (*worker, error) {
	// Descriptors 0 to 2, and the lifeline whose end tells the worker that we are gone.
	var ours, theirs []*os.File
	defer func() { closeAll(theirs) }()
	for _, weWrite := range []bool{true, false, false, true} {
		reader, writer, err := os.Pipe()
		if err != nil {
			closeAll(ours)
			return nil, err
		}
		if weWrite {
			ours, theirs = append(ours, writer), append(theirs, reader)
		} else {
			ours, theirs = append(ours, reader), append(theirs, writer)
		}
	}
	marker := rand.Text()
	life, kill := context.WithCancel(context.Background())
	// -u also turns off the buffers of C code, so that its output arrives with its call.
	process := exec.CommandContext(life, python, "-u", "-B", "-c", bootstrap, marker)
	// A fixed hash seed gives a set of names the same order in every worker.
	process.Env = append(os.Environ(), "PYTHONHASHSEED=0", "PYTHONIOENCODING=utf-8",
		"THESEUS_WORKER="+workerScript, "THESEUS_SHAPES="+shapesScript)
	process.Stdin, process.Stdout, process.Stderr = theirs[0], theirs[1], theirs[2]
	if runtime.GOOS != "windows" {
		process.ExtraFiles = theirs[3:]
	}
	killGroup := ownGroup(process)
	w := &worker{
		python: python, path: path, sources: map[string]fileDigest{path: digestOf(path)}, started: time.Now(),
		requests: ours[0], kill: kill, exited: make(chan struct{}),
		// There is room for all that one call sends, so the readers end even if nobody listens.
		replies: make(chan reply, 2), printed: make(chan tail, 2),
	}
	if err := process.Start(); err != nil {
		kill()
		closeAll(ours)
		return nil, fmt.Errorf("cannot start Python: %w; install it, or name it with python=", err)
	}
	go w.readReplies(ours[1], []byte(marker))
	go w.readPrinted(ours[2], []byte(marker+"\n"))
	go func() {
		_ = process.Wait() // the state says how it ended
		killGroup()
		w.outcome = process.ProcessState.String()
		close(w.exited)
		time.Sleep(lastOutputWait)
		closeAll(ours)
	}()
	return w, nil
}

func closeAll(files []*os.File) {
	for _, file := range files {
		_ = file.Close() // a pipe has nothing to flush
	}
}

// readReplies passes over lines without the marker, such as a wrapper script's greeting.
func (w *worker) readReplies(from io.Reader, marker []byte) {
	defer close(w.replies)
	reader := bufio.NewReader(from)
	for {
		line, err := reader.ReadBytes('\n')
		if err != nil {
			return
		}
		_, message, marked := bytes.Cut(line, marker)
		if !marked {
			continue
		}
		var r reply
		if err := json.Unmarshal(message, &r); err != nil {
			r = reply{Done: true, Error: "cannot read Python's reply: " + err.Error()}
		}
		w.replies <- r
	}
}

// readPrinted cuts standard error at each marker, and keeps only the end of each part.
func (w *worker) readPrinted(from io.Reader, marker []byte) {
	defer close(w.printed)
	var pending []byte
	buffer := make([]byte, 1<<16)
	for {
		n, err := from.Read(buffer)
		pending = append(pending, buffer[:n]...)
		before, after, marked := bytes.Cut(pending, marker)
		if marked || err != nil {
			var part tail
			_, _ = part.Write(before) // it cannot fail
			w.printed <- part
			pending = after
		}
		if err != nil {
			return
		}
		pending = pending[max(0, len(pending)-tailBytes):]
	}
}

// call sends one request, and returns the last reply and what was printed meanwhile.
// If there is no such reply, the worker is dead when it returns.
func (w *worker) call(ctx context.Context, writeRequest func(io.Writer) error) (reply, tail, error) {
	defer context.AfterFunc(ctx, w.kill)()
	// Writing fails only if the worker has ended, which the replies show.
	_ = writeRequest(w.requests)
	for r := range w.replies {
		w.recordSources(r.Files)
		if !r.Done {
			continue
		}
		printed := <-w.printed
		w.spent = w.spent || ctx.Err() != nil
		if r.Error != "" {
			return r, printed, errors.New(r.Error)
		}
		return r, printed, nil
	}
	// Python may be on its way out, and its own exit status says more than our signal.
	select {
	case <-w.exited:
	case <-time.After(lastOutputWait):
	}
	w.stop()
	printed := <-w.printed
	if ctx.Err() != nil {
		return reply{}, printed, context.Cause(ctx)
	}
	return reply{}, printed, fmt.Errorf("%s ended without an answer (%s)", w.python, w.outcome)
}

// stop returns once the worker's process group has been killed.
func (w *worker) stop() {
	w.spent = true
	w.kill()
	<-w.exited
}
