package lang

import (
	"reflect"

	"go.starlark.net/starlark"
)

// A Mutable is a host value that can change, and so must be locked while shared.
type Mutable interface {
	// Frozen returns the flag under which the value refuses to change.
	Frozen() *bool
}

// Freeze locks all that the given values can reach, the globals of functions
// included, so that forks can use it at once. The function returned thaws it.
func (t *Task) Freeze(roots ...starlark.Value) (thaw func()) {
	var flags []*bool
	seen := map[any]bool{}
	pending := append(valuesOf(t.interpreter.predeclared), roots...)
	for len(pending) > 0 {
		value := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		if id := identityOf(value); id == nil || seen[id] {
			continue
		} else {
			seen[id] = true
		}
		if flag := frozenFlag(value); flag != nil && !*flag {
			*flag, flags = true, append(flags, flag)
		}
		pending = append(pending, children(value)...)
		if fn, ok := value.(*starlark.Function); ok && !seen[fn.Module()] {
			seen[fn.Module()] = true
			pending = append(append(pending, valuesOf(fn.Globals())...), valuesOf(fn.Module().Predeclared())...)
		}
	}
	return func() {
		for _, flag := range flags {
			*flag = false
		}
	}
}

// frozenFlag reaches into Starlark's containers, because their Freeze is
// permanent and recursive. A test fails if the library renames these fields.
func frozenFlag(value starlark.Value) *bool {
	var field reflect.Value
	switch v := value.(type) {
	case Mutable:
		return v.Frozen()
	case *starlark.List:
		field = reflect.ValueOf(v).Elem().FieldByName("frozen")
	case *starlark.Dict, *starlark.Set:
		field = reflect.ValueOf(v).Elem().FieldByName("ht").FieldByName("frozen")
	default:
		return nil
	}
	return (*bool)(field.Addr().UnsafePointer())
}

// identityOf returns a comparable key for a value that can hold others, or nil.
func identityOf(value starlark.Value) any {
	type tupleIdentity struct {
		first  *starlark.Value
		length int
	}
	if tuple, ok := value.(starlark.Tuple); ok && len(tuple) > 0 {
		return tupleIdentity{&tuple[0], len(tuple)}
	}
	if value != nil && reflect.TypeOf(value).Kind() == reflect.Pointer {
		return value
	}
	return nil
}

// children returns the values that a value holds; some may be nil.
func children(value starlark.Value) []starlark.Value {
	var held []starlark.Value
	switch v := value.(type) {
	case starlark.Tuple:
		return v
	case *starlark.List:
		for i := range v.Len() {
			held = append(held, v.Index(i))
		}
	case *starlark.Set:
		for element := range v.Elements() {
			held = append(held, element)
		}
	case *starlark.Dict:
		for _, item := range v.Items() {
			held = append(held, item...)
		}
	case *record:
		for _, name := range v.AttrNames() {
			field, _ := v.Attr(name)
			held = append(held, starlark.String(name), field)
		}
	case *starlark.Builtin:
		held = append(held, v.Receiver())
	case *function:
		held = append(held, v.receiver)
	case *starlark.Function:
		for i := range v.NumParams() {
			held = append(held, v.ParamDefault(i))
		}
		for i := range v.NumFreeVars() {
			_, captured := v.FreeVar(i)
			held = append(held, captured)
		}
	}
	return held
}

func valuesOf(names starlark.StringDict) []starlark.Value {
	values := make([]starlark.Value, 0, len(names))
	for _, value := range names {
		values = append(values, value)
	}
	return values
}
