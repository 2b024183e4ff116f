// Package python is the engine's side of the Python package in cmd/python.
//
// Python sends a message as a line of JSON, followed by the bytes of its blobs. The engine sends
// the line [kind, call, value]. Both sides come in one wheel, so any release may change this.
//
//	from Python      call, cancel, drop (an object), and return or raise (from a callback)
//	from the engine  return, raise, and during a call: print, note, display and callback
//
// Calls run one at a time. While the engine waits for a callback, it serves the calls that
// name that callback as their parent.
package python

import (
	"bufio"
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"sync"
	"sync/atomic"

	"github.com/theseus-bench/theseus/builtins"
	"github.com/theseus-bench/theseus/builtins/bind"
	"github.com/theseus-bench/theseus/core/reading"
	"github.com/theseus-bench/theseus/core/work"
	"github.com/theseus-bench/theseus/lang"
	"go.starlark.net/starlark"
)

// Options say how calls run.
type Options struct {
	Config          lang.Config // without its writers and its host
	Notebook, Quiet bool
	// Begin gives a call its limits, and shows its progress.
	Begin func() (ctx context.Context, end func())
	// NewHost gives each call a host, so that no note counts as given and no scenario is kept.
	NewHost func() *builtins.Host
}

// mostWaiting is how many calls may wait before the engine stops reading. A thread of Python makes one.
const mostWaiting = 1024

type server struct {
	Options
	interpreter *lang.Interpreter
	operations  starlark.StringDict
	objects     objects
	queue       chan *message // the calls that have no parent
	current     atomic.Pointer[message]

	writing sync.Mutex
	out     io.Writer

	mu           sync.Mutex
	unfinished   map[int]*message      // calls, by their id
	callbacks    map[int]chan *message // what arrives for each one that is under way
	lastCallback int
}

// A message is one from Python.
type message struct {
	Kind       string
	ID, Parent int
	Folder     string // Python's working directory
	Value      any
	Seconds    float64 // the processor time of a callback's function
	Blobs      []int   // their sizes

	value        starlark.Value
	err          error // of decoding the value
	hasFunctions bool
	ctx          context.Context // of a call; it ends when Python no longer waits for it
	cancel       context.CancelFunc
}

// Serve answers Python until it closes the input.
func Serve(in io.Reader, out io.Writer, o Options) (err error) {
	s := &server{
		Options: o, out: out, queue: make(chan *message, mostWaiting),
		unfinished: map[int]*message{}, callbacks: map[int]chan *message{},
	}
	s.Config.Output, s.Config.Notes, s.Config.Host = textWriter{s, "print"}, textWriter{s, "note"}, o.NewHost()
	if o.Notebook {
		s.Config.Output = notebookWriter{textWriter{s, "print"}}
	}
	if o.Quiet {
		s.Config.Notes = io.Discard
	}
	if s.interpreter, err = lang.New(s.Config); err != nil {
		return err
	}
	if s.operations, err = s.newOperations(); err != nil {
		return err
	}
	ctx, stop := context.WithCancelCause(context.Background())
	go func() { stop(s.listen(ctx, bufio.NewReader(in))) }()
	for {
		select {
		case call := <-s.queue:
			s.answer(call, s.runAlone)
		case <-ctx.Done():
			if err := context.Cause(ctx); !errors.Is(err, io.EOF) && !errors.Is(err, io.ErrUnexpectedEOF) {
				return err
			}
			return nil
		}
	}
}

func (s *server) listen(ctx context.Context, in *bufio.Reader) error {
	for {
		m, err := s.read(in)
		if err != nil {
			return err
		}
		s.deliver(ctx, m)
	}
}

// read decodes the value at once, since the next message may drop an object that it names.
func (s *server) read(in *bufio.Reader) (*message, error) {
	line, err := in.ReadBytes('\n')
	if err != nil {
		return nil, err
	}
	m, parser := new(message), json.NewDecoder(bytes.NewReader(line))
	parser.UseNumber()
	if err := parser.Decode(m); err != nil {
		return nil, fmt.Errorf("this is no message from the Python package: %w", err)
	}
	d := decoder{server: s}
	for _, size := range m.Blobs {
		blob := make([]byte, size)
		if _, err := io.ReadFull(in, blob); err != nil {
			return nil, err
		}
		d.blobs = append(d.blobs, blob)
	}
	m.value, m.err = d.decode(m.Value)
	m.Value, m.hasFunctions = nil, d.sawFunction
	return m, nil
}

func (s *server) deliver(ctx context.Context, m *message) {
	s.mu.Lock()
	inbox := s.callbacks[m.Parent]
	switch m.Kind {
	case "drop":
		s.objects.drop(m.ID)
	case "cancel":
		if call := s.unfinished[m.ID]; call != nil {
			call.cancel()
		}
	case "call":
		m.ctx, m.cancel = context.WithCancel(ctx)
		s.unfinished[m.ID] = m
	}
	if inbox != nil {
		inbox <- m // under the lock, so that the callback cannot end without it
	}
	s.mu.Unlock()
	if inbox == nil && m.Kind == "call" {
		s.queue <- m
	}
}

// answer runs a call, and sends its result or its error.
func (s *server) answer(call *message, run func(*message) (starlark.Value, error)) {
	outer := s.current.Swap(call)
	defer s.current.CompareAndSwap(call, outer)
	result, err := starlark.Value(nil), errors.Join(call.err, call.ctx.Err())
	if err == nil && call.Folder != "" {
		err = os.Chdir(call.Folder)
	}
	if err == nil {
		result, err = run(call)
	}
	call.cancel()
	s.mu.Lock()
	delete(s.unfinished, call.ID)
	s.mu.Unlock()
	if err == nil {
		s.send("return", call, result)
		return
	}
	text := err.Error()
	if explained, ok := errors.AsType[*lang.Error](err); ok {
		text = explained.Brief()
	}
	_, fromPython := errors.AsType[raised](err)
	s.send("raise", call, starlark.Tuple{starlark.String(text), starlark.Bool(fromPython), answersTo(err)})
}

// answersTo returns, if a reader asked a question, a dict of arguments for each answer, as a script spells them.
func answersTo(err error) starlark.Value {
	question, asks := errors.AsType[*reading.Question](err)
	if !asks {
		return starlark.NewList(nil)
	}
	return bind.ListOf(question.Answers, func(answer reading.Answer) starlark.Value {
		var arguments []starlark.Tuple
		for _, argument := range answer.Arguments {
			arguments = append(arguments, entry(argument.Name, starlark.String(argument.Value)))
		}
		return dictOf(arguments...)
	})
}

// runAlone runs a call that has no parent as the main task.
func (s *server) runAlone(call *message) (starlark.Value, error) {
	ctx, end := s.Begin()
	defer end()
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	defer context.AfterFunc(call.ctx, stop)()
	if call.hasFunctions {
		// Python runs one function at a time. A second would wait with its clock running.
		ctx = work.WithJobs(ctx, 1)
	}
	var result starlark.Value
	err := s.interpreter.Do(ctx, func(task *lang.Task) (err error) {
		task.Config().Host = s.NewHost()
		result, err = s.apply(task, call)
		return err
	})
	if err != nil {
		return nil, err
	}
	return result, nil
}

// apply takes the value of a call, which is (function, args, kwargs).
func (s *server) apply(task *lang.Task, call *message) (starlark.Value, error) {
	return task.Apply(s.operations["apply"], call.value)
}

func (s *server) send(kind string, call *message, value starlark.Value) {
	if call == nil {
		return // it comes from a task that was given up
	}
	line := s.objects.encode(fmt.Appendf(nil, "[%q,%d,", kind, call.ID), value)
	s.writing.Lock()
	defer s.writing.Unlock()
	_, _ = s.out.Write(append(line, "]\n"...)) // if Python is gone, the input ends too
}

// A textWriter sends each write as a message of one kind.
type textWriter struct {
	server *server
	kind   string
}

func (w textWriter) Write(text []byte) (int, error) {
	w.server.send(w.kind, w.server.current.Load(), starlark.String(text))
	return len(text), nil
}

// A notebookWriter is an output on which show and write display pictures.
type notebookWriter struct{ textWriter }

func (w notebookWriter) Display(data, metadata map[string]any) {
	w.server.send("display", w.server.current.Load(), displayed(data, metadata))
}

// displayed returns, as JSON, what a notebook shows.
func displayed(data, metadata map[string]any) starlark.Value {
	text, _ := json.Marshal([]any{data, metadata}) // they hold only texts, bytes and sizes
	return starlark.String(text)
}
