// Package lang is Theseus's dialect of Starlark: the interpreter, its errors, and
// the registry in which each builtin is declared once, for argument checks, help,
// completion and the reference. It knows nothing of graphs.
//
// It is a part of the theseus command, not a promised Go API: any release may
// change it.
package lang

import (
	"fmt"
	"slices"
	"strings"

	"go.starlark.net/starlark"
)

// A Builtin declares a function, a method or a property.
type Builtin struct {
	// Name is "sum", "detect.dynamo" for a member of a module, or "Graph.nodes"
	// for a member of a type, whose name starts with a capital. A builtin named
	// like a type is its constructor.
	Name    string
	Aliases []string // further full names
	Doc     string   // the first sentence is the summary
	Source  string   // the paper or convention that it follows
	Example string   // a script that runs by itself, quickly
	Params  []Param
	// A Property is read rather than called. One that belongs to no type is
	// computed once, when an interpreter starts.
	Property bool
	Run      func(c *Call) (starlark.Value, error)
}

// A Param declares a parameter. One named "*parts" takes the further positional
// arguments, and one named "**options" the further keywords.
type Param struct {
	Name    string
	Aliases []string
	Type    Type
	// Default is a bool, int, float64, string or Starlark value; nil makes the
	// parameter required. If it is None, None is accepted whatever the Type.
	Default     any
	KeywordOnly bool
	Doc         string
}

// None is the Default of a parameter that may be left without a value.
const None = starlark.None

// SeedParam is the parameter of everything random; see Call.Seed.
var SeedParam = Param{
	Name: "seed", Type: seedType, Default: None, KeywordOnly: true,
	Doc: "With a seed the result depends on the arguments alone. Without, one is drawn from the run's stream.",
}

// A Registry holds declarations. Fill it before starting any interpreter.
type Registry struct {
	builtins []*Builtin
	byName   map[string]*Builtin
	members  map[string][]string // of each module and type
	topics   map[string]string
}

// NewRegistry returns a registry that holds the dialect's own builtins.
func NewRegistry() *Registry {
	r := &Registry{byName: map[string]*Builtin{}, members: map[string][]string{}, topics: map[string]string{}}
	r.Add(slices.Concat(pythonBuiltins(), randomBuiltins(), distributionBuiltins(), scriptBuiltins())...)
	r.Describe("random", "Random numbers from the run's stream, which starts from --seed. Each cell of a sweep has a stream of its own.")
	return r
}

// Add declares builtins. Declaring a name twice is a bug, and panics.
func (r *Registry) Add(builtins ...Builtin) {
	for _, b := range builtins {
		r.builtins = append(r.builtins, &b)
		for _, name := range append([]string{b.Name}, b.Aliases...) {
			if r.byName[name] != nil {
				panic(fmt.Sprintf("builtin %s is declared twice", name))
			}
			r.byName[name] = &b
			if owner, member, ok := strings.Cut(name, "."); ok {
				r.members[owner] = append(r.members[owner], member)
			}
		}
	}
}

// Describe documents a module, or a type that has no constructor.
func (r *Registry) Describe(name, doc string) { r.topics[name] = doc }

// Builtins returns all declarations, by name.
func (r *Registry) Builtins() []*Builtin {
	return slices.SortedFunc(slices.Values(r.builtins), func(a, b *Builtin) int { return strings.Compare(a.Name, b.Name) })
}

// Attr implements starlark.HasAttrs for a value whose members are declared under
// the name of its Type. A property's Call offers only its Receiver.
func (r *Registry) Attr(receiver starlark.Value, name string) (starlark.Value, error) {
	b := r.byName[receiver.Type()+"."+name]
	switch {
	case b == nil:
		return nil, nil
	case b.Property:
		return b.Run(&Call{Receiver: receiver, builtin: b})
	}
	return &function{builtin: b, name: name, receiver: receiver}, nil
}

// AttrNames is the companion of Attr.
func (r *Registry) AttrNames(receiver starlark.Value) []string {
	return slices.Sorted(slices.Values(r.members[receiver.Type()]))
}

func isTypeName(name string) bool { return name[0] >= 'A' && name[0] <= 'Z' }

// Immutable supplies, by embedding, the methods of starlark.Value that are the
// same for every value that never changes and cannot be a dict key.
type Immutable struct{}

// Freeze does nothing.
func (Immutable) Freeze() {}

// Truth is always true.
func (Immutable) Truth() starlark.Bool { return true }

// Hash fails.
func (Immutable) Hash() (uint32, error) { return 0, fmt.Errorf("this value cannot be a key") }

// A function is a declared builtin as a script sees it.
type function struct {
	Immutable
	builtin  *Builtin
	name     string
	receiver starlark.Value
}

func (f *function) Name() string          { return f.name }
func (f *function) Type() string          { return "builtin_function_or_method" }
func (f *function) String() string        { return "<built-in function " + f.name + ">" }
func (f *function) Hash() (uint32, error) { return starlark.String(f.name).Hash() }
