package lang

import (
	"errors"
	"strings"

	"go.starlark.net/starlark"
	"go.starlark.net/starlarkstruct"
	"go.starlark.net/syntax"
)

// Str is the text that print shows for a value.
func Str(v starlark.Value) string {
	if s, ok := starlark.AsString(v); ok {
		return s
	}
	return Repr(v)
}

// Repr is a value's String, but shows "..." for what contains itself, through
// structs too, or nests more than maxReprDepth deep.
func Repr(v starlark.Value) string {
	var b strings.Builder
	writeRepr(&b, v, map[any]bool{})
	return b.String()
}

const maxReprDepth = 1000

func writeRepr(b *strings.Builder, v starlark.Value, path map[any]bool) {
	var open, end, within string // within separates a key from its value
	switch v := v.(type) {
	case *starlark.List:
		open, end = "[", "]"
	case starlark.Tuple:
		if open, end = "(", ")"; len(v) == 1 {
			end = ",)"
		}
	case *starlark.Set:
		open, end = "set([", "])"
	case *starlark.Dict:
		open, end, within = "{", "}", ": "
	case *record:
		open, end, within = "struct(", ")", " = "
	default:
		b.WriteString(v.String())
		return
	}
	id := identityOf(v)
	if path[id] || len(path) >= maxReprDepth {
		b.WriteString(open + "..." + end)
		return
	}
	path[id] = true
	defer delete(path, id)
	b.WriteString(open)
	for i, child := range children(v) {
		if within != "" && i%2 == 1 {
			b.WriteString(within)
		} else if i > 0 {
			b.WriteString(", ")
		}
		if within == " = " && i%2 == 0 {
			b.WriteString(Str(child))
		} else {
			writeRepr(b, child, path)
		}
	}
	b.WriteString(end)
}

// A record is the standard struct, whose own String never returns from a cycle.
type record struct{ *starlarkstruct.Struct }

func (r *record) String() string { return Repr(r) }

func (r *record) CompareSameType(op syntax.Token, other starlark.Value, depth int) (bool, error) {
	if other, ok := other.(*record); ok {
		return r.Struct.CompareSameType(op, other.Struct, depth)
	}
	return false, errors.New("a struct compares only with a struct")
}

func (r *record) Binary(op syntax.Token, other starlark.Value, side starlark.Side) (starlark.Value, error) {
	operand, ok := other.(*record)
	if !ok {
		return nil, nil
	}
	result, err := r.Struct.Binary(op, operand.Struct, side)
	if sum, ok := result.(*starlarkstruct.Struct); ok {
		return &record{sum}, err
	}
	return result, err
}
