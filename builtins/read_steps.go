package builtins

import (
	"fmt"
	"slices"

	"github.com/theseus-bench/theseus/core/format"
	"github.com/theseus-bench/theseus/core/stream"
	"github.com/theseus-bench/theseus/lang"
	"go.starlark.net/starlark"
)

// lengthType gives a length of time as the text that the readers take.
var lengthType = lang.Type{Name: `a number above 0, or a duration such as "20s", "1h" or "7d"`, Convert: func(c *lang.Call, v starlark.Value) (any, error) {
	if text, ok := v.(starlark.String); ok {
		return string(text), nil
	}
	number, err := lang.Positive.Convert(c, v)
	return fmt.Sprint(number), err
}}

var (
	windowParam = lang.Param{
		Name: "window", Type: lengthType, Default: lang.None,
		Doc: "The length of a step. Windows are half-open and counted from the first time. Without one, each distinct time is a step.",
	}
	cumulativeParam = lang.Param{Name: "cumulative", Type: lang.Bool, Default: false, KeywordOnly: true, Doc: "Makes each step hold all the steps before it too."}
	// clockParams say what a file's times mean.
	clockParams = keywordOnly(
		lang.Param{Name: "time_unit", Type: lang.Text, Doc: `The unit of numeric times: "ns", "us", "ms", "s", "m", "h", "d", "w", "y" or "yyyymmdd".`},
	)
	// stepParams say, with windowParam, how times become steps.
	stepParams = slices.Concat(keywordOnly(
		lang.Param{Name: "step", Type: lengthType, Doc: "Makes the windows slide: one starts every step."},
		lang.Param{Name: "keep_empty", Type: lang.Bool, Default: false, Doc: "Keeps the windows in which nothing happens."},
	), clockParams)
)

// withClock adds the arguments of clockParams to a reader's options.
func withClock(c *lang.Call, o format.Options) format.Options {
	o.TimeUnit = c.Text("time_unit")
	return o
}

// withWindows adds the arguments of windowParam and stepParams to a reader's options.
func withWindows(c *lang.Call, o format.Options) format.Options {
	o.Window, o.Step, o.KeepEmpty = c.Text("window"), c.Text("step"), c.Bool("keep_empty")
	return o
}

// stepOptions returns the arguments of Stream.graph.
func stepOptions(c *lang.Call) stream.Options {
	return stream.Options{
		Window: c.Text("window"), Step: c.Text("step"), KeepEmpty: c.Bool("keep_empty"), Cumulative: c.Bool("cumulative"),
		TimeUnit: c.Text("time_unit"),
		Directed: optionalBool(c, "directed"), Negative: c.Text("negative"), TwoMode: optionalBool(c, "two_mode"),
		Note: func(line string) { c.Note("%s", line) },
	}
}
