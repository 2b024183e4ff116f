package lang

import (
	"context"
	"fmt"
	"io"
	"math/rand/v2"
	"sync/atomic"

	"go.starlark.net/starlark"
)

// A Task is one thread of a script, with its own random stream and output.
type Task struct {
	interpreter *Interpreter
	ctx         context.Context
	thread      *starlark.Thread
	random      *rand.Rand
	output      io.Writer
	forked      bool
	nesting     atomic.Int32 // declared builtins under way
}

const taskKey = "task"

// TaskOf returns the task that runs on a thread.
func TaskOf(thread *starlark.Thread) *Task {
	task, _ := thread.Local(taskKey).(*Task)
	return task
}

func newStream(seed uint64) *rand.Rand {
	var key [32]byte
	for i := range 8 {
		key[i] = byte(seed >> (8 * i))
	}
	return rand.New(rand.NewChaCha8(key))
}

func (in *Interpreter) newTask(ctx context.Context, random *rand.Rand, output io.Writer) *Task {
	task := &Task{interpreter: in, ctx: ctx, random: random, output: output}
	task.thread = &starlark.Thread{Load: in.load}
	task.thread.SetLocal(taskKey, task)
	return task
}

// Context ends when the task must stop.
func (t *Task) Context() context.Context { return t.ctx }

// Config returns the interpreter's configuration.
func (t *Task) Config() *Config { return &t.interpreter.config }

// Output is where the task prints.
func (t *Task) Output() io.Writer { return t.output }

// Forked reports whether the task was started by Fork.
func (t *Task) Forked() bool { return t.forked }

// Note tells the user something on standard error, unless the run is quiet.
func (t *Task) Note(format string, args ...any) {
	_, _ = fmt.Fprintf(t.interpreter.config.Notes, format+"\n", args...)
}

// Predeclared returns the builtin value of a name, even if a script rebinds it.
func (t *Task) Predeclared(name string) starlark.Value { return t.interpreter.predeclared[name] }

// Apply calls a script function on this task.
func (t *Task) Apply(fn starlark.Value, args ...starlark.Value) (starlark.Value, error) {
	return starlark.Call(t.thread, fn, args, nil)
}

// Invoke is Apply with a stream that starts from seed.
func (t *Task) Invoke(seed uint64, fn starlark.Value, args ...starlark.Value) (starlark.Value, error) {
	outer := t.random
	defer func() { t.random = outer }()
	t.random = newStream(seed)
	return t.Apply(fn, args...)
}

// Fork calls a script function on a task of its own, so that several calls may
// run at once. Whatever they can reach must be frozen by Freeze.
func (t *Task) Fork(ctx context.Context, seed uint64, output io.Writer, fn starlark.Value, kwargs []starlark.Tuple) (result starlark.Value, err error) {
	child := t.interpreter.newTask(ctx, newStream(seed), output)
	child.forked = true
	child.nesting.Store(t.nesting.Load())
	err = child.run(func() error {
		result, err = starlark.Call(child.thread, fn, nil, kwargs)
		return err
	})
	return result, err
}

// run makes the task stop with its context, and turns a panic into an error.
func (t *Task) run(body func() error) (err error) {
	defer context.AfterFunc(t.ctx, func() { t.thread.Cancel("stopped") })()
	defer func() {
		if r := recover(); r != nil {
			err = fmt.Errorf("the interpreter could not go on: %v", r)
		}
	}()
	return body()
}
