package read

import (
	"errors"
	"fmt"
	"io"
	"iter"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/theseus-bench/theseus/builtins/bind"
	"github.com/theseus-bench/theseus/core/reading"
	"github.com/theseus-bench/theseus/core/stream"
	"github.com/theseus-bench/theseus/lang"
	"go.starlark.net/starlark"
)

type streamValue struct {
	lang.Immutable
	stream *stream.Stream
	rows   int
	notes  bind.ReadingNotes
}

func newStream(s *stream.Stream) *streamValue { return &streamValue{stream: s, rows: s.Len()} }

// StreamOf returns the rows of a Stream and the accounts of their reading, or nil for any other value.
func StreamOf(v starlark.Value) (*stream.Stream, bind.ReadingNotes) {
	if s, ok := v.(*streamValue); ok {
		return s.stream, s.notes
	}
	return nil, nil
}

func init() {
	bind.Registry.Describe("Stream", "The rows of a temporal network, as read_stream returns them. It offers len(s), and "+
		"iteration over the rows as dicts with source, target, time, weight and the file's other columns.")
	bound := func(name, doc string) lang.Param {
		return lang.Param{Name: name, Type: lang.Any, Default: lang.None, Doc: doc}
	}
	bind.Registry.Add(lang.Builtin{
		Name: "Stream.graph", Source: bind.Ours, Example: bind.ExampleStream + `print(s.graph(window="1d").time_labels)`,
		Doc:    "Cuts the rows into steps, and returns the Graph. The file is not read again.",
		Params: slices.Concat([]lang.Param{windowParam, cumulativeParam}, stepParams, bind.KindParams),
		Run: bind.Method(func(c *lang.Call, s *streamValue) (starlark.Value, error) {
			notes := new(bind.ReadingNotes)
			g, err := cutStream(c, s.stream, notes)
			if question, asks := errors.AsType[*reading.Question](err); asks {
				question.Given = nil // those were arguments of read_stream, and still hold
			}
			return notes.GraphResult(g, err)
		}),
	}, lang.Builtin{
		Name: "Stream.nodes", Source: bind.Ours, Example: bind.ExampleStream + "print(s.nodes())",
		Doc: "Returns the nodes of the rows, in order.",
		Run: bind.Method(func(_ *lang.Call, s *streamValue) (starlark.Value, error) {
			return bind.NameList(s.stream.Names(), s.stream.Nodes()), nil
		}),
	}, lang.Builtin{
		Name: "Stream.columns", Property: true, Source: bind.Ours, Example: bind.ExampleStream + "print(s.columns)",
		Doc: "The keys of a row.",
		Run: bind.Method(func(_ *lang.Call, s *streamValue) (starlark.Value, error) {
			return bind.ListOf(s.fields(), func(f streamField) starlark.Value { return starlark.String(f.name) }), nil
		}),
	}, lang.Builtin{
		Name: "Stream.where", Source: bind.Ours,
		Example: bind.ExampleStream + `print(len(s.where(kind="call")), len(s.where(lambda row: row["source"] != "Ann")))`,
		Doc:     "Returns the Stream of the rows that pass every test.",
		Params: []lang.Param{
			{Name: "test", Type: lang.Callable, Default: lang.None, Doc: "A function of a row, as a dict."},
			{Name: "**values", Type: lang.Any, Doc: "The value that a column must have, or a list of the values that it may have."},
		},
		Run: bind.Method(streamWhere),
	}, lang.Builtin{
		Name: "Stream.between", Source: bind.Ours, Example: bind.ExampleStream + `print(len(s.between("2020-03-13 12:00", "2020-03-14")))`,
		Doc: "Returns the Stream of what happens in a period. Intervals are cut to it.",
		Params: []lang.Param{
			bound("start", "The first time to keep: a number, a date as text in the stream's zone, or the name of a step. None is the beginning."),
			bound("end", "The first time to leave out. None is the end."),
		},
		Run: bind.Method(streamBetween),
	})
}

// A streamField is one key of a row's dict.
type streamField struct {
	name  string
	value func(stream.Row) starlark.Value
	text  func(stream.Row) string // the cell as written, for fields that are not numbers
}

func (s *streamValue) fields() []streamField {
	names := s.stream.Names()
	node := func(name string, end func(stream.Row) int32) streamField {
		return streamField{
			name, func(r stream.Row) starlark.Value { return bind.NameValue(names, end(r)) },
			func(r stream.Row) string { return names.Name(end(r)) },
		}
	}
	fields := []streamField{
		node("source", func(r stream.Row) int32 { return r.Source }),
		node("target", func(r stream.Row) int32 { return r.Target }),
	}
	add := func(name string, value func(stream.Row) starlark.Value) {
		fields = append(fields, streamField{name: name, value: value})
	}
	if s.stream.Timed() {
		add("time", func(r stream.Row) starlark.Value { return bind.TimeValue(r.Start) })
	}
	if s.stream.HasIntervals() {
		add("end", func(r stream.Row) starlark.Value { return bind.TimeValue(r.End) })
	}
	add("weight", func(r stream.Row) starlark.Value { return starlark.Float(r.Weight) })
	if s.stream.HasRemovals() {
		add("removes", func(r stream.Row) starlark.Value { return starlark.Bool(r.Removes) })
	}
	for _, column := range s.stream.Columns() {
		name := column
		for slices.ContainsFunc(fields, func(f streamField) bool { return f.name == name }) {
			name += "_"
		}
		text := func(r stream.Row) string { return r.Text(column) }
		fields = append(fields, streamField{name, func(r stream.Row) starlark.Value { return valueOfText(text(r)) }, text})
	}
	return fields
}

// valueOfText shows a cell as a number if it is one as people write them, so that
// codes such as 007 stay text.
func valueOfText(text string) starlark.Value {
	if text == "" {
		return starlark.None
	}
	whole, err := strconv.ParseInt(text, 10, 64)
	if err == nil && strconv.FormatInt(whole, 10) == text {
		return starlark.MakeInt64(whole)
	}
	number, err := strconv.ParseFloat(text, 64)
	if err == nil && strings.Contains(text, ".") {
		return starlark.Float(number)
	}
	return starlark.String(text)
}

func dictOfStreamRow(fields []streamField, row stream.Row) *starlark.Dict {
	dict := starlark.NewDict(len(fields))
	for _, field := range fields {
		_ = dict.SetKey(starlark.String(field.name), field.value(row)) // a string is hashable
	}
	return dict
}

func streamWhere(c *lang.Call, s *streamValue) (starlark.Value, error) {
	fields := s.fields()
	var tests []func(stream.Row) bool
	for _, keyword := range c.Keywords {
		test, err := equalityTest(fields, lang.Str(keyword[0]), keyword[1])
		if err != nil {
			return nil, err
		}
		tests = append(tests, test)
	}
	var failure error
	if c.Has("test") {
		tests = append(tests, func(row stream.Row) bool {
			var verdict starlark.Value
			verdict, failure = c.Apply(c.Value("test"), dictOfStreamRow(fields, row))
			return failure == nil && bool(verdict.Truth())
		})
	}
	kept := s.stream.Where(func(row stream.Row) bool {
		fails := func(test func(stream.Row) bool) bool { return !test(row) }
		return failure == nil && !slices.ContainsFunc(tests, fails)
	})
	if failure != nil {
		return nil, failure
	}
	return newStream(kept), c.Context().Err()
}

// equalityTest returns a test that a field has a value, or one of a list of values.
func equalityTest(fields []streamField, name string, wanted starlark.Value) (func(stream.Row) bool, error) {
	at := slices.IndexFunc(fields, func(f streamField) bool { return f.name == name })
	if at < 0 {
		var names []string
		for _, field := range fields {
			names = append(names, field.name)
		}
		return nil, fmt.Errorf("no column %q%s; the stream has %s", name, lang.DidYouMean(name, names), strings.Join(names, ", "))
	}
	values := []starlark.Value{wanted}
	if list, isList := wanted.(starlark.Iterable); isList {
		values = slices.Collect(starlark.Elements(list))
	}
	field, texts, hasOthers := fields[at], map[string]bool{}, false
	for _, value := range values {
		texts[lang.Str(value)], hasOthers = true, hasOthers || value.Type() != "string"
	}
	return func(row stream.Row) bool {
		if field.text != nil && texts[field.text(row)] {
			return true
		}
		return hasOthers && slices.ContainsFunc(values, func(value starlark.Value) bool {
			same, _ := starlark.Equal(field.value(row), value) // values that cannot be compared differ
			return same
		})
	}, nil
}

func streamBetween(c *lang.Call, s *streamValue) (starlark.Value, error) {
	bounds := [2]float64{math.Inf(-1), math.Inf(1)}
	for i, name := range []string{"start", "end"} {
		if !c.Has(name) {
			continue
		}
		var err error
		if text, isText := c.Value(name).(starlark.String); isText {
			bounds[i], err = s.stream.ParseTime(string(text))
		} else if number, isNumber := starlark.AsFloat(c.Value(name)); isNumber && !math.IsNaN(number) {
			bounds[i] = number
		} else {
			err = fmt.Errorf("got %s, want a number or a date as text", lang.Brief(c.Value(name)))
		}
		if err != nil {
			return nil, fmt.Errorf("%s: %w", name, err)
		}
	}
	kept, err := s.stream.Between(c.Context(), bounds[0], bounds[1])
	if err != nil {
		return nil, err
	}
	return newStream(kept), nil
}

func (s *streamValue) Type() string                             { return "Stream" }
func (s *streamValue) Truth() starlark.Bool                     { return s.rows > 0 }
func (s *streamValue) Len() int                                 { return s.rows }
func (s *streamValue) Attr(name string) (starlark.Value, error) { return bind.Registry.Attr(s, name) }
func (s *streamValue) AttrNames() []string                      { return bind.Registry.AttrNames(s) }

func (s *streamValue) String() string {
	return fmt.Sprintf("<Stream: %s, %s>", bind.Count(s.rows, "row"), bind.Count(len(s.stream.Nodes()), "node"))
}

func (s *streamValue) Iterate() starlark.Iterator {
	next, stop := iter.Pull(s.stream.Rows())
	return &streamIterator{s.fields(), next, stop}
}

type streamIterator struct {
	fields []streamField
	next   func() (stream.Row, bool)
	stop   func()
}

func (it *streamIterator) Done() { it.stop() }

func (it *streamIterator) Next(p *starlark.Value) bool {
	row, ok := it.next()
	if ok {
		*p = dictOfStreamRow(it.fields, row)
	}
	return ok
}

func (s *streamValue) Fingerprint(w io.Writer) { s.stream.Fingerprint(w) }

// StreamType gives a *stream.Stream.
var StreamType = lang.Type{Name: "a Stream", Convert: func(_ *lang.Call, v starlark.Value) (any, error) {
	if s, ok := v.(*streamValue); ok {
		return s.stream, nil
	}
	return nil, lang.ErrType
}}
