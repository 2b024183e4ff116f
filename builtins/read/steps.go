package read

import (
	"fmt"
	"math"
	"slices"

	"github.com/theseus-bench/theseus/builtins/bind"
	"github.com/theseus-bench/theseus/core/format"
	"github.com/theseus-bench/theseus/core/stream"
	"github.com/theseus-bench/theseus/lang"
	"go.starlark.net/starlark"
)

// lengthType gives a length of time as the text that the readers take.
var lengthType = lang.Type{Name: `a number above 0, a duration such as "20s", "1h" or "7d", or a word such as "day"`, Convert: func(c *lang.Call, v starlark.Value) (any, error) {
	if text, ok := v.(starlark.String); ok {
		return string(text), nil
	}
	number, err := lang.Positive.Convert(c, v)
	return fmt.Sprint(number), err
}}

// originType gives a time as the text that the readers take.
var originType = lang.Type{Name: "a number, or a date as text", Convert: func(_ *lang.Call, v starlark.Value) (any, error) {
	if text, ok := v.(starlark.String); ok {
		return string(text), nil
	}
	number, ok := starlark.AsFloat(v)
	if !ok || math.IsNaN(number) || math.IsInf(number, 0) {
		return nil, fmt.Errorf("got %s, want a number or a date as text", lang.Brief(v))
	}
	return fmt.Sprint(number), nil
}}

var (
	windowParam = lang.Param{
		Name: "window", Type: lengthType, Default: lang.None,
		Doc: "The length of a step. Windows are half-open and counted from the first time, or from origin. " +
			`"hour", "day", "week" (from Monday), "month", "quarter" and "year" are the calendar's. ` +
			`For a graph, "auto" takes the window that describe.windows ranks first. ` +
			"Without one, each distinct time is a step.",
	}
	cumulativeParam = lang.Param{Name: "cumulative", Type: lang.Bool, Default: false, KeywordOnly: true, Doc: "Makes each step hold all the steps before it too."}
	// clockParams say what a file's times mean.
	clockParams = bind.KeywordOnly(
		lang.Param{Name: "time_unit", Type: lang.Text, Doc: `The unit of numeric times: "ns", "us", "ms", "s", "m", "h", "d", "w", "y", "yyyymmdd" or "excel".`},
		lang.Param{
			Name: "timezone", Type: bind.ZoneType,
			Doc: "The zone of calendar windows, of time labels, and of dates written without one. Otherwise it is UTC.",
		},
	)
	// placingParams say where the windows lie.
	placingParams = bind.KeywordOnly(
		lang.Param{Name: "step", Type: lengthType, Doc: "Makes the windows slide: one starts every step."},
		lang.Param{Name: "keep_empty", Type: lang.Bool, Default: false, Doc: "Keeps the windows in which nothing happens."},
		lang.Param{Name: "origin", Type: originType, Doc: "A time at which a window starts. The others follow and precede it."},
	)
	// stepParams say, with windowParam, how times become steps.
	stepParams = slices.Concat(placingParams, clockParams)
	// CutParams are the parameters of read_graph that read_stream lacks, all by keyword.
	CutParams = slices.Concat(bind.KeywordOnly(windowParam, cumulativeParam), placingParams)
)

// withClock adds the arguments of clockParams to a reader's options.
func withClock(c *lang.Call, o format.Options) format.Options {
	o.TimeUnit, o.Timezone = c.Text("time_unit"), c.Text("timezone")
	return o
}

// withWindows adds the arguments of windowParam and stepParams to a reader's options.
func withWindows(c *lang.Call, o format.Options) format.Options {
	o.Window, o.Step, o.KeepEmpty = c.Text("window"), c.Text("step"), c.Bool("keep_empty")
	o.Origin = c.Text("origin")
	return o
}

// stepOptions returns the arguments of Stream.graph.
func stepOptions(c *lang.Call) stream.Options {
	return stream.Options{
		Window: c.Text("window"), Step: c.Text("step"), KeepEmpty: c.Bool("keep_empty"), Cumulative: c.Bool("cumulative"),
		TimeUnit: c.Text("time_unit"), Origin: c.Text("origin"), Timezone: c.Text("timezone"),
		Directed: bind.OptionalBool(c, "directed"), Negative: c.Text("negative"), TwoMode: bind.OptionalBool(c, "two_mode"),
		Note: bind.Noter(c),
	}
}
