package analyze

import (
	"context"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/theseus-bench/theseus/algorithms/dynamic"
	"github.com/theseus-bench/theseus/builtins/bind"
	"github.com/theseus-bench/theseus/builtins/cite"
	"github.com/theseus-bench/theseus/builtins/describe"
	"github.com/theseus-bench/theseus/builtins/read"
	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/eval/analysis"
	"github.com/theseus-bench/theseus/lang"
	"go.starlark.net/starlark"
)

// A request is a call of analyze, with its further keywords dealt out to the builtins that take them.
type request struct {
	call                           *lang.Call
	method                         starlark.Value
	methodName                     string
	forReader, forTruth, forMethod []starlark.Tuple
}

// methodType gives a function.
var methodType = lang.Type{
	Name: "the name of a detector, or a function from a Graph to Communities",
	Convert: func(c *lang.Call, v starlark.Value) (any, error) {
		if name, isName := starlark.AsString(v); isName {
			return detectorNamed(c, name)
		}
		return lang.Callable.Convert(c, v)
	},
}

func detectorNamed(c *lang.Call, name string) (starlark.Value, error) {
	module := c.Predeclared("detect").(starlark.HasAttrs)
	if !slices.Contains(module.AttrNames(), name) {
		return nil, fmt.Errorf("no detector is called %q%s", name, lang.DidYouMean(name, module.AttrNames()))
	}
	return module.Attr(name)
}

func newRequest(c *lang.Call) (*request, error) {
	r := &request{call: c, method: c.Value("method")}
	if r.method == nil {
		r.method = auto(c)
	}
	r.methodName = strings.TrimPrefix(r.method.(starlark.Callable).Name(), "detect.")
	ofReader, ofMethod := lang.Keywords(c.Predeclared("read_stream")), lang.Keywords(r.method)
	for _, keyword := range c.Keywords {
		name := lang.Str(keyword[0])
		prefix, rest, _ := strings.Cut(name, "_")
		switch {
		case prefix == "truth":
			r.forTruth = append(r.forTruth, starlark.Tuple{starlark.String(rest), keyword[1]})
		case prefix == "method":
			r.forMethod = append(r.forMethod, starlark.Tuple{starlark.String(rest), keyword[1]})
		case slices.Contains(ofReader, name):
			r.forReader = append(r.forReader, keyword)
		case slices.Contains(ofMethod, name):
			r.forMethod = append(r.forMethod, keyword)
		default:
			known := slices.Concat(lang.Keywords(c.Predeclared("analyze")), ofReader, ofMethod)
			return nil, fmt.Errorf("unexpected keyword argument %s%s", name, lang.DidYouMean(name, known))
		}
	}
	return r, r.checkSource()
}

// checkSource refuses the arguments that come too late for a Stream or a Graph.
func (r *request) checkSource() error {
	kind := r.call.Value("source").Type()
	if len(r.forReader) > 0 && (kind == "Stream" || kind == "Graph") {
		return fmt.Errorf("%s= says how to read a file, and a %s is read already", lang.Str(r.forReader[0][0]), kind)
	}
	for _, p := range read.CutParams {
		if kind == "Graph" && r.call.Given(p.Name) && r.call.Has(p.Name) {
			return fmt.Errorf("%s= says how to cut rows into steps, and a Graph is in steps already", p.Name)
		}
	}
	return nil
}

func auto(c *lang.Call) starlark.Value {
	detector, _ := detectorNamed(c, "auto") // it is always there
	return detector
}

// withDetectors adds detect.auto, and the method if that is another.
func (r *request) withDetectors(o analysis.Options) analysis.Options {
	c := r.call
	var arguments []string
	for _, keyword := range r.forMethod {
		arguments = append(arguments, lang.Str(keyword[0])+"="+lang.Repr(keyword[1]))
	}
	o.MethodName, o.MethodArguments = r.methodName, strings.Join(arguments, ", ")
	forAuto := r.forMethod
	if r.method != auto(c) {
		forAuto, o.MethodWorks = nil, r.works()
		o.Method = func(_ context.Context, g *graph.Graph, seed uint64) (*community.Communities, error) {
			return r.detect(withKeywords(r.method, r.forMethod), g, seed)
		}
	}
	o.Auto = forkedAuto(c, withDefault(forAuto, "quiet", starlark.True))
	o.Refit, o.Roles, o.Levels = describe.RefitAuto, roles, levels
	return o
}

func levels(ctx context.Context, g *graph.Graph, start *community.Communities, seed uint64) ([]*community.Communities, error) {
	return dynamic.Levels(ctx, g, start, dynamic.Options{Seed: seed})
}

func roles(ctx context.Context, g *graph.Graph, _ uint64) (*community.Communities, error) {
	return dynamic.Roles(ctx, g)
}

// forkedAuto returns detect.auto, of which several calls may run at once.
func forkedAuto(c *lang.Call, keywords []starlark.Tuple) analysis.Detector {
	return func(ctx context.Context, g *graph.Graph, seed uint64) (*community.Communities, error) {
		all := withDefault(withDefault(keywords, "graph", bind.NewGraph(g)), "seed", starlark.MakeUint64(seed))
		found, err := c.Fork(ctx, seed, io.Discard, auto(c), all)
		if err != nil {
			return nil, err
		}
		return found.(*bind.CommunitiesValue).Communities, nil
	}
}

// works lists those that the method follows, and the static method inside it.
func (r *request) works() []string {
	method := cite.Find("detect." + r.methodName)
	if method == nil || !strings.HasPrefix(r.method.(starlark.Callable).Name(), "detect.") {
		return nil
	}
	sources := method.Source
	for _, p := range method.Params {
		if p.Name != "static" {
			continue
		}
		static := fmt.Sprint(p.Default)
		for _, keyword := range r.forMethod {
			if lang.Str(keyword[0]) == p.Name {
				static = lang.Str(keyword[1])
			}
		}
		if b := cite.Find("detect." + static); b != nil {
			sources += "; " + b.Source
		}
	}
	return cite.In(sources)
}

// detect runs a detector as a script would after random.seed(seed).
func (r *request) detect(detector starlark.Value, g *graph.Graph, seed uint64) (*community.Communities, error) {
	found, err := r.call.Invoke(seed, detector, bind.NewGraph(g))
	if err != nil {
		return nil, err
	}
	return communitiesOf(r.call, "the result of method", bind.StepCommunitiesType, found)
}

func communitiesOf(c *lang.Call, what string, t lang.Type, v starlark.Value) (*community.Communities, error) {
	converted, err := t.Check(c, v)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", what, err)
	}
	return converted.(*community.Communities), nil
}

func withDefault(keywords []starlark.Tuple, name starlark.String, value starlark.Value) []starlark.Tuple {
	if slices.ContainsFunc(keywords, func(keyword starlark.Tuple) bool { return keyword[0] == name }) {
		return keywords
	}
	return append(slices.Clip(keywords), starlark.Tuple{name, value})
}

// withKeywords returns a function with its keyword arguments filled in.
func withKeywords(fn starlark.Value, keywords []starlark.Tuple) starlark.Value {
	return starlark.NewBuiltin("analyze",
		func(thread *starlark.Thread, _ *starlark.Builtin, args starlark.Tuple, _ []starlark.Tuple) (starlark.Value, error) {
			return starlark.Call(thread, fn, args, keywords)
		})
}
