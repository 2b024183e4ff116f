package builtins

import (
	"math"

	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/lang"
	"go.starlark.net/starlark"
)

// A timed value has steps that happen at known times.
type timed interface {
	starlark.Value
	times() graph.Times
}

func (g *graphValue) times() graph.Times       { return g.graph.Times() }
func (c *communitiesValue) times() graph.Times { return c.communities.Times() }

func init() {
	for _, owner := range []struct{ name, example string }{{"Graph", "g"}, {"Communities", "detect.no_smoothing(g)"}} {
		declare := func(name, doc string, ofStep func(graph.Times, int) starlark.Value) {
			registry.Add(lang.Builtin{
				Name: owner.name + "." + name, Property: true, Source: ours, Doc: doc,
				Example: exampleGraph + "print(" + owner.example + "." + name + ")",
				Run: method(func(_ *lang.Call, v timed) (starlark.Value, error) {
					times := v.times()
					return listOf(sliceIndices(0, times.Len(), 1), func(t int) starlark.Value { return ofStep(times, t) }), nil
				}),
			})
		}
		declare("times", "The time at which each step starts. That is the time in the file, in Unix seconds for dates, or else the step's number.",
			func(times graph.Times, t int) starlark.Value { return timeValue(times.Span(t).Start) })
		declare("time_labels", `A text for each step, such as "2009-10-01 09:00", "2021" or "S1".`,
			func(times graph.Times, t int) starlark.Value { return starlark.String(times.Label(t)) })
	}
}

// timeValue shows a time as an int if it is whole.
func timeValue(time float64) starlark.Value {
	if time == math.Trunc(time) && math.Abs(time) < 1<<62 {
		return starlark.MakeInt64(int64(time))
	}
	return starlark.Float(time)
}
