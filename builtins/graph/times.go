package graph

import (
	"github.com/theseus-bench/theseus/builtins/bind"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/lang"
	"go.starlark.net/starlark"
)

// A timed value has steps that happen at known times.
type timed interface {
	starlark.Value
	Times() graph.Times
}

func init() {
	for _, owner := range []struct{ name, example string }{{"Graph", "g"}, {"Communities", "detect.no_smoothing(g)"}} {
		declare := func(name, doc string, ofStep func(graph.Times, int) starlark.Value) {
			bind.Registry.Add(lang.Builtin{
				Name: owner.name + "." + name, Property: true, Source: bind.Ours, Doc: doc,
				Example: bind.ExampleGraph + "print(" + owner.example + "." + name + ")",
				Run: bind.Method(func(_ *lang.Call, v timed) (starlark.Value, error) {
					times := v.Times()
					return bind.ListOf(bind.SliceIndices(0, times.Len(), 1), func(t int) starlark.Value { return ofStep(times, t) }), nil
				}),
			})
		}
		declare("times", "The time at which each step starts. That is the time in the file, in Unix seconds for dates, or else the step's number.",
			func(times graph.Times, t int) starlark.Value { return bind.TimeValue(times.Span(t).Start) })
		declare("time_labels", `A text for each step, such as "2009-10-01 09:00", "2021" or "S1".`,
			func(times graph.Times, t int) starlark.Value { return starlark.String(times.Label(t)) })
	}
}
