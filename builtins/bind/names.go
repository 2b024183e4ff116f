package bind

import (
	"errors"
	"math/big"
	"strconv"

	"github.com/theseus-bench/theseus/core/english"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/lang"
	"go.starlark.net/starlark"
)

// NameType is a node or a label, as its text.
var NameType = lang.Type{Name: "an integer or a string", Convert: func(_ *lang.Call, v starlark.Value) (any, error) {
	switch v := v.(type) {
	case starlark.Int:
		return v.String(), nil
	case starlark.String:
		if v == "" {
			return nil, errors.New("a name cannot be empty")
		}
		return string(v), nil
	}
	return nil, lang.ErrType
}}

// NameValue shows a node or a label: as an int if the whole table is numeric.
func NameValue(names *graph.Names, id int32) starlark.Value {
	text := names.Name(id)
	if !names.Numeric() {
		return starlark.String(text)
	}
	if small, err := strconv.ParseInt(text, 10, 64); err == nil {
		return starlark.MakeInt64(small)
	}
	large, _ := new(big.Int).SetString(text, 10)
	return starlark.MakeBigInt(large)
}

func NameList(names *graph.Names, ids []int32) *starlark.List {
	return ListOf(ids, func(id int32) starlark.Value { return NameValue(names, id) })
}

// A NameSet numbers the names of a script's value as they come.
type NameSet struct {
	Texts   []string
	index   map[string]int32
	hasText bool // some were given as strings
}

func (s *NameSet) Add(v starlark.Value) (int32, error) {
	converted, err := NameType.Check(nil, v)
	if err != nil {
		return 0, err
	}
	text, _ := converted.(string)
	s.hasText = s.hasText || v.Type() == "string"
	id, known := s.index[text]
	if !known {
		if s.index == nil {
			s.index = map[string]int32{}
		}
		id = int32(len(s.Texts))
		s.index[text], s.Texts = id, append(s.Texts, text)
	}
	return id, nil
}

// Items returns the elements of an iterable, or says that it wanted one.
func Items(v starlark.Value, want string) ([]starlark.Value, error) {
	converted, err := lang.Type{Name: want, Convert: lang.Values.Convert}.Check(nil, v)
	values, _ := converted.([]starlark.Value)
	return values, err
}

// Count writes a number with its noun.
func Count(n int, noun string) string { return english.Count(n, noun) }
