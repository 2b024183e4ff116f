package detect

import (
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"math"
	"strings"
	"time"

	"github.com/theseus-bench/theseus/algorithms/dynamic"
	"github.com/theseus-bench/theseus/algorithms/external"
	"github.com/theseus-bench/theseus/builtins/bind"
	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/eval/sweep"
	"github.com/theseus-bench/theseus/lang"
	"go.starlark.net/starlark"
)

// A pythonDetector is what detect.python returns.
type pythonDetector struct {
	lang.Immutable
	options   external.PythonOptions
	match     bool
	threshold float64
}

// pythonCalls declares the call of a pythonDetector, which has no name in scripts.
var pythonCalls = lang.NewRegistry()

func (d *pythonDetector) Type() string   { return "PythonDetector" }
func (d *pythonDetector) String() string { return d.Name() }

// Name holds every setting, because a journal knows a callable by its name alone.
// Journals store its digest, so it must not change.
func (d *pythonDetector) Name() string {
	o := d.options
	arguments, _ := json.Marshal(o.Arguments) // pythonValue has checked them
	return fmt.Sprintf("<Python detector %s:%s python=%q library=%s per_step=%t match=%t threshold=%v timeout=%v %s>",
		o.File, o.Function, o.Python, o.Library, o.PerStep, d.match, d.threshold, o.Timeout, arguments)
}

func (d *pythonDetector) CallInternal(
	thread *starlark.Thread, args starlark.Tuple, kwargs []starlark.Tuple,
) (starlark.Value, error) {
	call, err := pythonCalls.Attr(d, "detect.python")
	if err != nil {
		return nil, err
	}
	return call.(starlark.Callable).CallInternal(thread, args, kwargs)
}

func init() {
	bind.Registry.Add(lang.Builtin{
		Name: "detect.python", Source: "Theseus; docs/own-detector.md",
		Doc: "Makes a detector of a Python function; a script needs --allow-exec for it. " +
			"The function gets a list of graphs, one for each step, and returns a list of partitions. A partition is " +
			"a list of node sets, a dict from node to label or from label to nodes, a membership list or an igraph clustering. " +
			"Call the detector as mine(graph, seed=None, **arguments) to get Communities. " +
			"On a Snapshot it returns node lists, so it also serves as static=.",
		Example: `mine = detect.python("mine.py:detect", timeout="5m", resolution=1.5)` + "\n" +
			`print(type(mine))  # mine(graph) starts Python`,
		Params: []lang.Param{
			{Name: "function", Type: lang.Text, Doc: `The file and the function, as in "mine.py:detect".`},
			{Name: "python", Type: lang.Text, Default: "python3", Doc: "The interpreter, such as that of a virtual environment."},
			{
				Name: "per_step", Type: lang.Bool, Default: false, KeywordOnly: true,
				Doc: "Whether the function takes one graph and returns one partition.",
			},
			{
				Name: "library", Type: lang.OneOf("networkx", "igraph"), Default: "networkx", KeywordOnly: true,
				Doc: "Whose graphs the function takes.",
			},
			{
				Name: "match", Type: lang.Bool, Default: true, KeywordOnly: true,
				Doc: "Whether to give persistent labels by detect.match, or keep the function's.",
			},
			{Name: "timeout", Type: bind.DurationType, Default: lang.None, KeywordOnly: true, Doc: "When to stop one call."},
			bind.ThresholdParam,
			{Name: "**arguments", Type: lang.Any, Doc: "Keyword arguments for the function, which those of a call override."},
		},
		Run: newPythonDetector,
	})
	pythonCalls.Add(lang.Builtin{
		Name:   "PythonDetector.detect.python", // errors start with the part after the type
		Params: []lang.Param{{Name: "graph", Type: lang.Any}, lang.SeedParam, {Name: "**arguments", Type: lang.Any}},
		Run:    bind.Method(runPythonDetector),
	})
}

func newPythonDetector(c *lang.Call) (starlark.Value, error) {
	if !bind.HostOf(c.Task).AllowExec {
		return nil, errors.New("a script may start other programs only with --allow-exec")
	}
	target := c.Text("function")
	colon := strings.LastIndex(target, ":") // a path on Windows has one too
	if colon < 1 || colon == len(target)-1 || strings.ContainsAny(target[colon:], `/\`) {
		return nil, fmt.Errorf(`got %q, want a file and a function, as in "mine.py:detect"`, target)
	}
	arguments, err := pythonArguments(nil, c.Keywords)
	if err != nil {
		return nil, err
	}
	if _, hasSeed := arguments["seed"]; hasSeed {
		return nil, errors.New("give seed= when you call the detector, as in mine(graph, seed=1)")
	}
	return &pythonDetector{
		match: c.Bool("match"), threshold: c.Float("threshold"),
		options: external.PythonOptions{
			File: target[:colon], Function: target[colon+1:], Python: c.Text("python"), Library: c.Text("library"),
			PerStep: c.Bool("per_step"), Timeout: lang.Arg[time.Duration](c, "timeout"), Arguments: arguments,
		},
	}, nil
}

func runPythonDetector(c *lang.Call, d *pythonDetector) (starlark.Value, error) {
	o := d.options
	arguments, err := pythonArguments(o.Arguments, c.Keywords)
	if err != nil {
		return nil, err
	}
	o.Arguments, o.Seed = arguments, uint32(c.Seed()%(1<<31))
	o.Printed = func(text string) { c.Note("%s:%s printed:\n%s", o.File, o.Function, text) }
	o.DependsOn = func(path string) { sweep.DependOnPath(c.Context(), path) }
	defer sweep.DependOnCommand(c.Context(), []string{o.Python})()
	o.DependsOn(o.File)

	if s, isSnapshot := c.Value("graph").(*bind.SnapshotValue); isSnapshot {
		step, err := external.PartitionPython(c.Context(), s.Snapshot, o)
		if err != nil {
			return nil, err
		}
		nodesOf := func(group community.Group) starlark.Value { return bind.NameList(s.Snapshot.Names, group.Nodes) }
		return bind.ListOf(step.Groups(), nodesOf), nil
	}
	g, err := bind.GraphParam.Type.Check(c, c.Value("graph"))
	if err != nil {
		return nil, fmt.Errorf("graph: %w", err)
	}
	found, err := external.DetectPython(c.Context(), g.(*graph.Graph), o)
	if err == nil && d.match {
		found, err = dynamic.Match(c.Context(), found, d.threshold)
	}
	return bind.CommunitiesResult(found, err)
}

// pythonArguments returns the earlier arguments, overridden by the keywords.
func pythonArguments(earlier map[string]any, keywords []starlark.Tuple) (map[string]any, error) {
	arguments := map[string]any{}
	maps.Copy(arguments, earlier)
	for _, pair := range keywords {
		name := lang.Str(pair[0])
		value, err := pythonValue(pair[1], 0)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", name, err)
		}
		arguments[name] = value
	}
	return arguments, nil
}

// maxArgumentDepth stops the conversion of a list that contains itself.
const maxArgumentDepth = 20

// pythonValue converts an argument for JSON, so that Python reads 1 as an int and 1.0 as a float.
func pythonValue(v starlark.Value, depth int) (any, error) {
	if depth > maxArgumentDepth {
		return nil, errors.New("it is nested too deeply, or contains itself")
	}
	switch v := v.(type) {
	case starlark.NoneType:
		return nil, nil
	case starlark.Bool, starlark.String:
		return v, nil
	case starlark.Int:
		return json.Number(v.String()), nil
	case starlark.Float:
		switch {
		case math.IsNaN(float64(v)):
			return nil, errors.New("nan cannot be passed; use None")
		case math.IsInf(float64(v), 1):
			return json.Number("1e999"), nil // JSON has no infinity, but this overflows to it
		case math.IsInf(float64(v), -1):
			return json.Number("-1e999"), nil
		}
		return json.Number(v.String()), nil
	case *starlark.List, starlark.Tuple:
		list := []any{}
		for item := range starlark.Elements(v.(starlark.Iterable)) {
			converted, err := pythonValue(item, depth+1)
			if err != nil {
				return nil, err
			}
			list = append(list, converted)
		}
		return list, nil
	case *starlark.Dict:
		dict := map[string]any{}
		for _, item := range v.Items() {
			key, isText := starlark.AsString(item[0])
			if !isText {
				return nil, fmt.Errorf("got the key %s, want a string", lang.Brief(item[0]))
			}
			converted, err := pythonValue(item[1], depth+1)
			if err != nil {
				return nil, err
			}
			dict[key] = converted
		}
		return dict, nil
	}
	return nil, fmt.Errorf("got %s, want None, a bool, a number, a string, or a list or dict of those", lang.Brief(v))
}
