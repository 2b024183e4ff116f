package python

import (
	"fmt"
	"io"
	"time"

	"github.com/theseus-bench/theseus/core/work"
	"github.com/theseus-bench/theseus/lang"
	"go.starlark.net/starlark"
)

// A function is a Python function that was passed to a builtin.
type function struct {
	lang.Immutable
	server       *server
	id           starlark.Value // by which Python knows it
	name, digest string
	keywords     []string
}

func (f *function) Type() string       { return "function" }
func (f *function) Name() string       { return f.name }
func (f *function) String() string     { return "<Python function " + f.name + ">" }
func (f *function) Keywords() []string { return f.keywords }

// Detail lets a journal notice an edit, and leaves the random streams to the name.
func (f *function) Detail(w io.Writer) { _, _ = io.WriteString(w, f.digest) }

// raised is an exception of a Python function. If it ends the call, Python raises the original.
type raised string

func (r raised) Error() string { return string(r) }

// CallInternal waits for Python even after the task's deadline, or the next run's clock would
// start while Python is still busy. Python is told the deadline, and stops the function itself.
func (f *function) CallInternal(thread *starlark.Thread, args starlark.Tuple, kwargs []starlark.Tuple) (starlark.Value, error) {
	s, task := f.server, lang.TaskOf(thread)
	if err := task.Context().Err(); err != nil {
		return nil, err
	}
	call, secondsLeft := s.current.Load(), starlark.Value(starlark.None)
	if deadline, limited := task.Context().Deadline(); limited {
		secondsLeft = starlark.Float(time.Until(deadline).Seconds())
	}
	id, inbox := s.openCallback()
	defer s.closeCallback(id, inbox)
	// compare's clock counts the function's own time and the calls that it makes, but not the traffic.
	resume, spent := work.Elsewhere(task.Context()), time.Duration(0)
	defer func() { resume(spent) }()
	s.send("callback", call, starlark.Tuple{starlark.MakeInt(id), f, args, dictOf(kwargs...), secondsLeft})
	for {
		select {
		case <-call.ctx.Done():
			return nil, call.ctx.Err()
		case m := <-inbox:
			switch m.Kind {
			case "call":
				s.answer(m, func(inner *message) (starlark.Value, error) {
					resume(0)
					defer func() { resume = work.Elsewhere(task.Context()) }()
					return s.runWithin(task, inner)
				})
			case "raise":
				return nil, raised(lang.Str(m.value))
			default:
				spent = time.Duration(m.Seconds * float64(time.Second))
				return m.value, m.err
			}
		}
	}
}

// runWithin runs a call on the task of its parent, so that it draws from that task's random stream.
func (s *server) runWithin(task *lang.Task, call *message) (result starlark.Value, err error) {
	defer func() {
		if r := recover(); r != nil { // Python must get an answer
			err = fmt.Errorf("the interpreter could not go on: %v", r)
		}
	}()
	if result, err = s.apply(task, call); err != nil {
		return nil, task.Explain(err)
	}
	return result, nil
}

func (s *server) openCallback() (id int, inbox chan *message) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.lastCallback++
	s.callbacks[s.lastCallback] = make(chan *message, mostWaiting)
	return s.lastCallback, s.callbacks[s.lastCallback]
}

// closeCallback passes on the calls that other threads of Python made as the callback ended.
func (s *server) closeCallback(id int, inbox chan *message) {
	s.mu.Lock()
	delete(s.callbacks, id)
	s.mu.Unlock()
	close(inbox)
	for m := range inbox {
		if m.Kind == "call" {
			s.queue <- m
		}
	}
}
