package lang

import (
	"fmt"
	"maps"

	"go.starlark.net/lib/json"
	"go.starlark.net/starlark"
	"go.starlark.net/starlarkstruct"
)

// maxItems is the longest sequence that a builtin will copy: 1.6 GB of values.
const maxItems = 100_000_000

func checkLength(v starlark.Value) error {
	if n := starlark.Len(v); n > maxItems {
		return fmt.Errorf("%d items asked for, above the limit of %d", n, maxItems)
	}
	return nil
}

// guardedUniverse returns Starlark's builtins, with those that can crash or hang
// the process replaced.
func guardedUniverse() starlark.StringDict {
	universe := maps.Clone(starlark.Universe)
	wrap := func(name string, guard func(thread *starlark.Thread, args starlark.Tuple, call func() (starlark.Value, error)) (starlark.Value, error)) {
		original, _ := starlark.Universe[name].(*starlark.Builtin)
		universe[name] = starlark.NewBuiltin(name, func(thread *starlark.Thread, _ *starlark.Builtin, args starlark.Tuple, kwargs []starlark.Tuple) (starlark.Value, error) {
			return guard(thread, args, func() (starlark.Value, error) { return original.CallInternal(thread, args, kwargs) })
		})
	}
	for _, name := range []string{"list", "tuple", "set", "dict", "sorted", "reversed", "enumerate", "zip", "bytes"} {
		wrap(name, func(_ *starlark.Thread, args starlark.Tuple, call func() (starlark.Value, error)) (starlark.Value, error) {
			var err error
			for _, arg := range args {
				if err = checkLength(arg); err == nil {
					break // zip stops with its shortest argument
				}
			}
			if err != nil {
				return nil, fmt.Errorf("%s: %w", name, err)
			}
			return call()
		})
	}
	for name, text := range map[string]func(starlark.Value) string{"str": Str, "repr": Repr} {
		wrap(name, func(_ *starlark.Thread, args starlark.Tuple, call func() (starlark.Value, error)) (starlark.Value, error) {
			if len(args) == 1 && identityOf(args[0]) != nil {
				return starlark.String(text(args[0])), nil
			}
			return call()
		})
	}
	wrap("range", func(thread *starlark.Thread, _ starlark.Tuple, call func() (starlark.Value, error)) (starlark.Value, error) {
		result, err := call()
		if sequence, ok := result.(rangeValue); ok && sequence.Len() > maxItems {
			return &longRange{sequence, TaskOf(thread).interpreter}, nil
		}
		return result, err
	})
	return universe
}

// maxJSONDepth is that of Go's own decoder. Starlark's has none, and overflows the stack.
const maxJSONDepth = 10_000

func guardedJSON() *starlarkstruct.Module {
	module := &starlarkstruct.Module{Name: json.Module.Name, Members: maps.Clone(json.Module.Members)}
	decode, _ := module.Members["decode"].(*starlark.Builtin)
	module.Members["decode"] = starlark.NewBuiltin(decode.Name(), func(thread *starlark.Thread, _ *starlark.Builtin, args starlark.Tuple, kwargs []starlark.Tuple) (starlark.Value, error) {
		if len(args) > 0 {
			if text, _ := starlark.AsString(args[0]); jsonDepth(text) > maxJSONDepth {
				return nil, fmt.Errorf("%s: the text nests more than %d deep", decode.Name(), maxJSONDepth)
			}
		}
		return decode.CallInternal(thread, args, kwargs)
	})
	return module
}

func jsonDepth(text string) (deepest int) {
	depth, quoted := 0, false
	for i := 0; i < len(text); i++ {
		switch c := text[i]; {
		case c == '\\':
			i++
		case c == '"':
			quoted = !quoted
		case quoted:
		case c == '[' || c == '{':
			depth++
			deepest = max(deepest, depth)
		case c == ']' || c == '}':
			depth--
		}
	}
	return deepest
}

type rangeValue interface {
	starlark.Sliceable
	starlark.Container
	Iterate() starlark.Iterator
}

// A longRange can be stopped while one of Starlark's own builtins runs through it.
type longRange struct {
	rangeValue
	interpreter *Interpreter
}

func (r *longRange) Iterate() starlark.Iterator {
	return &stoppableIterator{Iterator: r.rangeValue.Iterate(), task: r.interpreter.current.Load()}
}

type stoppableIterator struct {
	starlark.Iterator
	task  *Task
	count uint16
}

func (it *stoppableIterator) Next(p *starlark.Value) bool {
	if it.count++; it.count == 0 && it.task.ctx.Err() != nil {
		panic(it.task.ctx.Err()) // an iterator has no other way to fail; Task.run recovers
	}
	return it.Iterator.Next(p)
}
