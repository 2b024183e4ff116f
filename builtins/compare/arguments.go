package compare

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/theseus-bench/theseus/builtins/bind"
	"github.com/theseus-bench/theseus/builtins/datasets"
	"github.com/theseus-bench/theseus/builtins/detect"
	"github.com/theseus-bench/theseus/eval/compare"
	"github.com/theseus-bench/theseus/lang"
	"go.starlark.net/starlark"
)

// A comparedMethod is a detector under the name that it has in a comparison.
type comparedMethod struct {
	name, digest string
	fn           starlark.Callable
	builtin      *detect.Entry     // nil unless it is in the catalogue
	candidates   []methodArguments // the first is the default, which has no arguments
}

// A suite is benchmarks, with the script's functions that make them, if any.
type suite struct {
	benchmarks []compare.Benchmark
	functions  []starlark.Value
}

var methodsType = lang.Type{
	Name: "a dict from names to methods, or a list of built-in names",
	Convert: func(c *lang.Call, v starlark.Value) (any, error) {
		entries, err := methodEntries(c, v)
		if err != nil {
			return nil, err
		}
		var methods []*comparedMethod
		for _, entry := range entries {
			name, fn, err := namedFunction(entry)
			if err != nil {
				return nil, err
			}
			if slices.ContainsFunc(methods, func(m *comparedMethod) bool { return m.name == name }) {
				return nil, fmt.Errorf("%q is listed twice", name)
			}
			method := &comparedMethod{
				name: name, fn: fn, digest: functionDigest(c, fn),
				builtin: detect.Find(fn.Name()), candidates: []methodArguments{nil},
			}
			if method.builtin == nil && bind.HostOf(c.Task).AllowExec {
				// A failure for want of --allow-exec must not stay in the journal once it is given.
				method.digest += " with programs"
			}
			methods = append(methods, method)
		}
		if len(methods) == 0 {
			return nil, errors.New("there is no method to compare")
		}
		return methods, nil
	},
}

// methodEntries returns pairs of a name and a function. A built-in detector may be
// given by its name, both in a list and as a value of a dict.
func methodEntries(c *lang.Call, v starlark.Value) ([]starlark.Tuple, error) {
	entries, err := methodPairs(c, v)
	if err != nil {
		return nil, err
	}
	for _, entry := range entries {
		name, isName := entry[1].(starlark.String)
		if !isName {
			continue
		}
		entry[1], err = detectorNamed(c, string(name))
		if err != nil {
			return nil, err
		}
	}
	return entries, nil
}

// methodPairs returns the items of a dict, or each name of a list paired with itself.
func methodPairs(c *lang.Call, v starlark.Value) ([]starlark.Tuple, error) {
	if dict, ok := v.(*starlark.Dict); ok {
		return dict.Items(), nil
	}
	if list, ok := v.(starlark.Indexable); ok {
		for i := range list.Len() {
			if _, isFunction := list.Index(i).(starlark.Callable); isFunction {
				return nil, fmt.Errorf("item %d is a function, which needs a name; give a dict, as in %s",
					i, `{"mine": mine, "static": detect.static}`)
			}
		}
	}
	names, err := lang.ListOf[string]("", lang.Text).Convert(c, v)
	if err != nil {
		return nil, err
	}
	var pairs []starlark.Tuple
	for _, name := range names.([]string) {
		pairs = append(pairs, starlark.Tuple{starlark.String(name), starlark.String(name)})
	}
	return pairs, nil
}

// detectorNamed returns the builtin for a name in the catalogue.
func detectorNamed(c *lang.Call, name string) (starlark.Value, error) {
	if detect.Find("detect."+name) == nil {
		return nil, fmt.Errorf("%q is not in detect.catalog()%s", name, lang.DidYouMean(name, detect.Catalogued()))
	}
	return c.Predeclared("detect").(starlark.HasAttrs).Attr(name)
}

func namedFunction(entry starlark.Tuple) (string, starlark.Callable, error) {
	name, ok := entry[0].(starlark.String)
	if !ok {
		return "", nil, fmt.Errorf("got %s for a name, want a string", lang.Brief(entry[0]))
	}
	fn, ok := entry[1].(starlark.Callable)
	if !ok {
		return "", nil, fmt.Errorf("got %s for %s, want a function", lang.Brief(entry[1]), name)
	}
	return string(name), fn, nil
}

// functionDigest changes when a function, or anything that it uses, is edited.
func functionDigest(c *lang.Call, fn starlark.Callable) string {
	digest := c.Digest(fn)
	if _, scripted := fn.(*starlark.Function); scripted {
		return digest.Fingerprint + digest.Detail
	}
	// The fingerprint of any other callable value holds only its name.
	return digest.Fingerprint + digest.Detail + fn.String()
}

var suiteNames = []string{"quick", "standard", "standard-2", "real"}

var suiteType = lang.Type{
	Name: `"quick", "standard", "standard-2", "real", or a dict from names to functions`,
	Convert: func(c *lang.Call, v starlark.Value) (any, error) {
		var s suite
		switch v := v.(type) {
		case starlark.String:
			if v == "real" {
				benchmarks, err := datasets.Suite(c.Context())
				return suite{benchmarks: benchmarks}, err
			}
			if s.benchmarks = compare.Suite(string(v)); s.benchmarks == nil {
				return nil, fmt.Errorf("there is no suite %s, only %s%s", v, strings.Join(suiteNames, ", "), lang.DidYouMean(string(v), suiteNames))
			}
		case *starlark.Dict:
			for _, entry := range v.Items() {
				name, fn, err := namedFunction(entry)
				if err != nil {
					return nil, err
				}
				s.benchmarks, s.functions = append(s.benchmarks, scriptBenchmark(c, name, fn)), append(s.functions, fn)
			}
		default:
			return nil, lang.ErrType
		}
		if len(s.benchmarks) == 0 {
			return nil, errors.New("there is no benchmark to run")
		}
		return s, nil
	},
}

var tuneType = lang.Type{
	Name: "True, False, or a dict from the names of methods to grids",
	Convert: func(_ *lang.Call, v starlark.Value) (any, error) {
		switch v.(type) {
		case starlark.Bool, *starlark.Dict:
			return v, nil
		}
		return nil, lang.ErrType
	},
}
