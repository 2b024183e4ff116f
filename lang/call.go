package lang

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"go.starlark.net/starlark"
	"go.starlark.net/syntax"
)

// A Call is one call of a builtin, with its arguments checked and converted.
// Asking for a parameter that is not declared is a bug, and panics.
type Call struct {
	*Task
	// Receiver is the value whose method or property this is.
	Receiver starlark.Value
	// Rest and Keywords are the arguments of "*name" and "**name".
	Rest     starlark.Tuple
	Keywords []starlark.Tuple

	builtin *Builtin
	given   []starlark.Value
	values  []any
}

// maxNesting bounds builtins that call scripts that call builtins, each level of
// which may hold much memory.
const maxNesting = 100

func (f *function) CallInternal(thread *starlark.Thread, args starlark.Tuple, kwargs []starlark.Tuple) (starlark.Value, error) {
	c := &Call{Task: TaskOf(thread), Receiver: f.receiver, builtin: f.builtin}
	c.nesting.Add(1)
	defer c.nesting.Add(-1)
	if c.nesting.Load() > maxNesting {
		return nil, errors.New("Starlark stack overflow") //nolint:staticcheck // the interpreter's own words
	}
	err := c.bind(args, kwargs)
	var result starlark.Value
	if err == nil {
		result, err = f.builtin.Run(c)
	}
	switch err.(type) { //nolint:errorlint // a wrapped one has been reworded here
	case nil, *starlark.EvalError, *placed:
		return result, err
	}
	return nil, fmt.Errorf("%s: %w", f.name, err)
}

func (c *Call) bind(args starlark.Tuple, kwargs []starlark.Tuple) error {
	params := c.builtin.Params
	c.given, c.values = make([]starlark.Value, len(params)), make([]any, len(params))
	positional := slices.IndexFunc(params, func(p Param) bool { return p.KeywordOnly || p.variadic() })
	if positional < 0 {
		positional = len(params)
	}
	if copy(c.given[:positional], args); len(args) > positional {
		if !c.builtin.takes("*") {
			return fmt.Errorf("got %d positional arguments, want at most %d: %s", len(args), positional, c.builtin.signature())
		}
		c.Rest = slices.Clone(args[positional:])
	}
	for _, pair := range kwargs {
		name, _ := starlark.AsString(pair[0])
		switch i := slices.IndexFunc(params, func(p Param) bool { return p.Name == name || slices.Contains(p.Aliases, name) }); {
		case i >= 0 && c.given[i] != nil:
			return fmt.Errorf("got two values for %s", params[i].Name)
		case i >= 0:
			c.given[i] = pair[1]
		case c.builtin.takes("**"):
			c.Keywords = append(c.Keywords, pair)
		default:
			return c.builtin.unknownKeyword(name)
		}
	}
	for i, p := range params {
		value := c.given[i]
		if value == nil {
			value = p.DefaultValue()
		}
		if p.variadic() || value == None && p.Default == None {
			continue
		}
		if value == nil {
			return fmt.Errorf("missing argument for %s: %s", p.Name, c.builtin.signature())
		}
		var err error
		if c.values[i], err = p.Type.Check(c, value); err != nil {
			return fmt.Errorf("%s: %w", p.Name, err)
		}
	}
	return nil
}

func (p Param) variadic() bool { return p.Name[0] == '*' }

// DefaultValue returns Default as a script sees it, or nil if the parameter is required.
func (p Param) DefaultValue() starlark.Value {
	switch d := p.Default.(type) {
	case bool:
		return starlark.Bool(d)
	case int:
		return starlark.MakeInt(d)
	case float64:
		return starlark.Float(d)
	case string:
		return starlark.String(d)
	case starlark.Value:
		return d
	}
	return nil
}

// takes reports whether there is a parameter with exactly these stars.
func (b *Builtin) takes(stars string) bool {
	return slices.ContainsFunc(b.Params, func(p Param) bool { return p.Name == stars+strings.TrimLeft(p.Name, "*") })
}

func (b *Builtin) keywords() []string {
	var names []string
	for _, p := range b.Params {
		if !p.variadic() {
			names = append(names, p.Name)
		}
	}
	return names
}

func (b *Builtin) unknownKeyword(name string) error {
	if hint := DidYouMean(name, b.keywords()); hint != "" {
		return fmt.Errorf("unexpected keyword argument %s%s", name, hint)
	}
	return fmt.Errorf("unexpected keyword argument %s: %s", name, b.signature())
}

func (c *Call) index(name string) int {
	for i := range c.builtin.Params {
		if c.builtin.Params[i].Name == name {
			return i
		}
	}
	panic(fmt.Sprintf("%s declares no parameter %s", c.builtin.Name, name))
}

// SetArg replaces what Arg returns, for a builtin that wraps another.
func (c *Call) SetArg(name string, value any) { c.values[c.index(name)] = value }

// Arg returns an argument as its Type converted it, or the zero T if it is None.
func Arg[T any](c *Call, name string) T {
	value := c.values[c.index(name)]
	if value == nil {
		var zero T
		return zero
	}
	return value.(T) // a wrong T is a bug that the builtin's example finds
}

// Has reports whether an argument, given or default, is other than None.
func (c *Call) Has(name string) bool { return c.values[c.index(name)] != nil }

// Given reports whether the script passed the argument.
func (c *Call) Given(name string) bool { return c.given[c.index(name)] != nil }

// Argument returns what the script passed for a parameter, before conversion, or nil.
func (c *Call) Argument(name string) starlark.Value { return c.given[c.index(name)] }

// Int returns an argument of an Int type.
func (c *Call) Int(name string) int { return Arg[int](c, name) }

// Float returns an argument of a Number type.
func (c *Call) Float(name string) float64 { return Arg[float64](c, name) }

// Text returns an argument of type Text or OneOf.
func (c *Call) Text(name string) string { return Arg[string](c, name) }

// Bool returns an argument of type Bool.
func (c *Call) Bool(name string) bool { return Arg[bool](c, name) }

// Value returns an argument of type Any or Callable; nil if it is None by default.
func (c *Call) Value(name string) starlark.Value { return Arg[starlark.Value](c, name) }

// Seed returns the argument of SeedParam or, if there is none, draws a seed from
// the task's stream. Call it once.
func (c *Call) Seed() uint64 {
	if c.Has("seed") {
		return Arg[uint64](c, "seed")
	}
	return c.random.Uint64()
}

// Name returns the builtin's declared name.
func (c *Call) Name() string { return c.builtin.Name }

// Position returns the place in the script that made the call.
func (c *Call) Position() syntax.Position {
	for depth := range c.thread.CallStackDepth() {
		if pos := c.thread.CallFrame(depth).Pos; pos.Line > 0 {
			return pos
		}
	}
	return syntax.Position{}
}
