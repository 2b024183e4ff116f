package lang

import (
	"context"
	"fmt"
	"io"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"go.starlark.net/lib/math"
	"go.starlark.net/starlark"
	"go.starlark.net/syntax"
)

// Config is what an interpreter needs from its host.
type Config struct {
	Registry *Registry
	Seed     uint64
	Params   map[string]string // the command line's name=value
	Output   io.Writer         // for print; nil discards
	Notes    io.Writer         // for warnings, safe for concurrent use; nil discards
	Host     any               // for the host's builtins
	// Timed, if not nil, sees each timing of the main task and may replace it.
	Timed func(seconds float64) float64
	// Page, if not nil, is offered the main task's help, and reports whether it showed it.
	Page func(ctx context.Context, text string) bool
}

// An Interpreter runs a script, or the entries of one interactive session.
type Interpreter struct {
	config      Config
	predeclared starlark.StringDict
	random      *rand.Rand
	current     atomic.Pointer[Task] // the latest main task
	session     *sessionGlobals
	loaded      map[string]starlark.StringDict
	loading     []string

	mu      sync.Mutex
	sources map[string]*source
	asked   map[string]bool // by param
}

var dialect = &syntax.FileOptions{Set: true, While: true, TopLevelControl: true, GlobalReassign: true, Recursion: true, LoadBindsGlobally: true}

// New returns an interpreter with no globals yet.
func New(config Config) (*Interpreter, error) {
	for _, w := range []*io.Writer{&config.Output, &config.Notes} {
		if *w == nil {
			*w = io.Discard
		}
	}
	in := &Interpreter{
		config: config, random: newStream(config.Seed),
		predeclared: starlark.StringDict{"math": math.Module, "json": guardedJSON()},
		loaded:      map[string]starlark.StringDict{}, sources: map[string]*source{}, asked: map[string]bool{},
	}
	maps.Copy(in.predeclared, guardedUniverse())
	setup := in.newTask(context.Background(), in.random, config.Output)
	for name, b := range config.Registry.byName {
		owner, member, isMember := strings.Cut(name, ".")
		switch {
		case isMember && isTypeName(owner):
		case isMember:
			if in.predeclared[owner] == nil {
				in.predeclared[owner] = &module{name: owner, members: starlark.StringDict{}}
			}
			if m, ok := in.predeclared[owner].(*module); ok {
				m.members[member] = &function{builtin: b, name: name}
			}
		case b.Property:
			var err error
			if in.predeclared[name], err = b.Run(&Call{Task: setup, builtin: b}); err != nil {
				return nil, err
			}
		default:
			in.predeclared[name] = &function{builtin: b, name: name}
		}
	}
	in.session = &sessionGlobals{values: maps.Clone(in.predeclared)}
	return in, nil
}

// Run runs a script, given as saved. Its name places errors and loads. A failure
// is an *Error.
func (in *Interpreter) Run(ctx context.Context, name string, saved []byte) error {
	return in.Do(ctx, func(task *Task) error {
		file, err := in.parse(name, saved)
		if err != nil {
			return err
		}
		if err := in.CheckParamsEarly(name, saved); err != nil {
			return err
		}
		in.loading = []string{name}
		if _, err := in.execute(task, file); err != nil {
			return err
		}
		return in.CheckParams()
	})
}

// execute leaves the globals unfrozen: freezing recurses without bound on an
// inner function that refers to itself.
func (in *Interpreter) execute(task *Task, file *syntax.File) (starlark.StringDict, error) {
	program, err := starlark.FileProgram(file, in.predeclared.Has)
	if err != nil {
		return nil, err
	}
	return program.Init(task.thread, in.predeclared)
}

// How long Do waits for a stopped task. The host's builtins poll their context
// and may have cleaning to do; Starlark's own do neither.
const (
	starlarkGrace = 500 * time.Millisecond
	builtinGrace  = 2 * time.Second
)

// Do runs body as the main task. It returns soon after ctx ends, even if body
// does not. A failure is an *Error.
func (in *Interpreter) Do(ctx context.Context, body func(*Task) error) error {
	task := in.newTask(ctx, in.random, in.config.Output)
	in.current.Store(task)
	done := make(chan error, 1)
	go func() { done <- task.run(func() error { return body(task) }) }()
	var err error
	select {
	case err = <-done:
	case <-ctx.Done():
		err = awaitStop(task, done)
	}
	if err == nil {
		return nil
	}
	explained := in.explain(err)
	if ctx.Err() != nil {
		explained.cause = context.Cause(ctx)
		explained.message, explained.hint = explained.cause.Error(), ""
	}
	return explained
}

func awaitStop(task *Task, done <-chan error) error {
	for waited := starlarkGrace; ; waited += starlarkGrace {
		select {
		case err := <-done:
			return err
		case <-time.After(starlarkGrace):
			if task.nesting.Load() == 0 || waited >= builtinGrace {
				return task.ctx.Err()
			}
		}
	}
}

// A module is a group of builtins, such as detect.
type module struct {
	Immutable
	name    string
	members starlark.StringDict
}

func (m *module) Type() string { return "module" }
func (m *module) String() string {
	return fmt.Sprintf("<module %s: %s>", m.name, strings.Join(m.AttrNames(), ", "))
}
func (m *module) AttrNames() []string { return slices.Sorted(maps.Keys(m.members)) }

func (m *module) Attr(name string) (starlark.Value, error) {
	if member := m.members[name]; member != nil {
		return member, nil
	}
	if hint := DidYouMean(name, m.AttrNames()); hint != "" {
		return nil, fmt.Errorf("%s has no member %s%s", m.name, name, hint)
	}
	return nil, fmt.Errorf("%s has no member %s; it has %s", m.name, name, strings.Join(m.AttrNames(), ", "))
}
