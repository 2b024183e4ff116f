package lang

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"go.starlark.net/starlark"
)

// A Type says which values a parameter takes, and turns them into Go values.
type Type struct {
	// Name completes "want …" in errors and stands in the reference, so it states
	// the range too: "a number from 0 to 1".
	Name string
	// Convert returns ErrType for a value that Name rules out.
	Convert func(c *Call, v starlark.Value) (any, error)
}

// ErrType asks for the usual message: "got 2, want a number from 0 to 1".
var ErrType = errors.New("wrong type")

// Check converts a value, or says what is wrong with it.
func (t Type) Check(c *Call, v starlark.Value) (any, error) {
	converted, err := t.Convert(c, v)
	if err == ErrType { //nolint:errorlint // a wrapped one has been explained
		return nil, fmt.Errorf("got %s, want %s", Brief(v), t.Name)
	}
	return converted, err
}

// Brief names a value in an error: a short scalar as itself, any other by type.
func Brief(v starlark.Value) string {
	switch v.(type) {
	case starlark.Int, starlark.Float, starlark.String, starlark.Bool, starlark.NoneType:
		if text := v.String(); len(text) <= 60 {
			return text
		}
	}
	if strings.ContainsAny(v.Type()[:1], "aeiouAEIOU") {
		return "an " + v.Type()
	}
	return "a " + v.Type()
}

// Of is the Type of the values of Go type T, which it leaves as they are.
func Of[T starlark.Value](name string) Type {
	return Via(name, func(v T) any { return v })
}

// Via is the Type of the values of Go type T, converted by unwrap.
func Via[T starlark.Value](name string, unwrap func(T) any) Type {
	return Type{name, func(_ *Call, v starlark.Value) (any, error) {
		if typed, ok := v.(T); ok {
			return unwrap(typed), nil
		}
		return nil, ErrType
	}}
}

// The plain types. Text gives a string, Bool a bool, the numbers a float64, and
// the others the starlark.Value.
var (
	Any      = Of[starlark.Value]("any value")
	Callable = Of[starlark.Callable]("a function")
	Text     = Via("a string", func(s starlark.String) any { return string(s) })
	Bool     = Via("True or False", func(b starlark.Bool) any { return bool(b) })
	Number   = NumberWhere("a finite number", func(float64) bool { return true })
	Share    = NumberIn(0, 1)
	Positive = NumberWhere("a number above 0", func(x float64) bool { return x > 0 })
)

// NumberWhere is the Type of the finite ints and floats that pass a test.
func NumberWhere(name string, valid func(float64) bool) Type {
	return Type{name, func(_ *Call, v starlark.Value) (any, error) {
		if x, ok := starlark.AsFloat(v); ok && math.Abs(x) <= math.MaxFloat64 && valid(x) {
			return x, nil
		}
		return nil, ErrType
	}}
}

// NumberIn is the Type of the numbers from low to high, both included.
func NumberIn(low, high float64) Type {
	return NumberWhere(fmt.Sprintf("a number from %v to %v", low, high), func(x float64) bool { return low <= x && x <= high })
}

// NumberFrom is the Type of the numbers from low up.
func NumberFrom(low float64) Type {
	return NumberWhere(fmt.Sprintf("a number, %v or more", low), func(x float64) bool { return x >= low })
}

// Int is the Type of all integers that fit an int.
var Int = intType("an integer", math.MinInt, math.MaxInt)

// IntIn is the Type of the integers from low to high, both included.
func IntIn(low, high int) Type {
	return intType(fmt.Sprintf("an integer from %d to %d", low, high), low, high)
}

// IntFrom is the Type of the integers from low up.
func IntFrom(low int) Type {
	return intType(fmt.Sprintf("an integer, %d or more", low), low, math.MaxInt)
}

func intType(name string, low, high int) Type {
	return Type{name, func(_ *Call, v starlark.Value) (any, error) {
		i, isInt := v.(starlark.Int)
		if !isInt {
			return nil, ErrType
		}
		n, fits := i.Int64()
		if !fits && i.Sign() > 0 {
			return nil, fmt.Errorf("%s is too large, above any limit", Brief(v))
		}
		if !fits || n < int64(low) || n > int64(high) {
			return nil, ErrType
		}
		return int(n), nil
	}}
}

var seedType = Via("an integer", func(i starlark.Int) any {
	var seed uint64
	for _, word := range slices.Backward(i.BigInt().Bits()) {
		seed = seed*0x9e3779b97f4a7c15 + uint64(word)
	}
	return seed * uint64(i.Sign())
})

// OneOf is the Type of the given strings.
func OneOf(choices ...string) Type {
	quoted := make([]string, len(choices))
	for i, choice := range choices {
		quoted[i] = strconv.Quote(choice)
	}
	name := quoted[len(quoted)-1]
	if len(quoted) > 1 {
		name = strings.Join(quoted[:len(quoted)-1], ", ") + " or " + name
	}
	return Type{name, func(_ *Call, v starlark.Value) (any, error) {
		text, ok := v.(starlark.String)
		if !ok {
			return nil, ErrType
		}
		if !slices.Contains(choices, string(text)) {
			return nil, fmt.Errorf("got %s, want %s%s", Brief(v), name, DidYouMean(text.String(), quoted))
		}
		return string(text), nil
	}}
}

// ListOf is the Type of any iterable whose items, of Type item, convert to T. It
// gives a []T that is never nil.
func ListOf[T any](name string, item Type) Type {
	return Type{name, func(c *Call, v starlark.Value) (any, error) {
		iterable, ok := v.(starlark.Iterable)
		if !ok {
			return nil, ErrType
		}
		if err := checkLength(v); err != nil {
			return nil, err
		}
		list := make([]T, 0, max(starlark.Len(v), 0))
		for element := range starlark.Elements(iterable) {
			converted, err := item.Check(c, element)
			if err != nil {
				return nil, fmt.Errorf("item %d: %w", len(list), err)
			}
			typed, _ := converted.(T)
			list = append(list, typed)
		}
		return list, nil
	}}
}

// OneOrListOf is ListOf, but also takes a single item for a list of one.
func OneOrListOf[T any](name string, item Type) Type {
	list := ListOf[T](name, item)
	return Type{name, func(c *Call, v starlark.Value) (any, error) {
		if converted, err := item.Convert(c, v); err == nil {
			typed, _ := converted.(T)
			return []T{typed}, nil
		}
		return list.Convert(c, v)
	}}
}

// Values is the Type of any iterable, as a []starlark.Value.
var Values = ListOf[starlark.Value]("a list", Any)

// Texts is the Type of a string or a list of them, as a []string.
var Texts = OneOrListOf[string]("a string or a list of strings", Text)
