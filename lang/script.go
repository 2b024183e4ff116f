package lang

import (
	"fmt"
	"io"
	"maps"
	"slices"
	"strconv"
	"strings"
	"time"

	"go.starlark.net/starlark"
	"go.starlark.net/syntax"
)

// scriptBuiltins tie a script to its command line and its user.
func scriptBuiltins() []Builtin {
	return []Builtin{{
		Name: "param", Source: "Theseus",
		Doc: "Returns the command line's name=value, read as the type of the default. " +
			"A list is written with commas (mu=0.1,0.2) and a bool as true or false. A name that no param asks for is an error.",
		Example: `print(param("reps", 20), param("mu", [0.1, 0.2]))`,
		Params: []Param{
			{Name: "name", Type: Text, Doc: "The name before the = sign."},
			{Name: "default", Type: Any, Default: None, Doc: "The result if the name is not given. With None, a given value is a number if it is written like one, and else a string."},
		},
		Run: param,
	}, paramsForBuiltin(), checkParamsBuiltin(), {
		Name: "timed", Source: "Theseus",
		Doc:     "Calls a function and returns (result, seconds).",
		Example: "total, seconds = timed(sum, range(1000))\nprint(total, seconds < 60)",
		Params: []Param{
			{Name: "*call", Type: Any, Doc: "The function, then its positional arguments."},
			{Name: "**kwargs", Type: Any, Doc: "Its keyword arguments."},
		},
		Run: func(c *Call) (starlark.Value, error) {
			if len(c.Rest) == 0 {
				return nil, fmt.Errorf("missing the function to call: write timed(fn, *args, **kwargs)")
			}
			start := time.Now()
			result, err := starlark.Call(c.thread, c.Rest[0], c.Rest[1:], c.Keywords)
			seconds := time.Since(start).Seconds()
			if timed := c.Config().Timed; timed != nil && !c.forked {
				seconds = timed(seconds)
			}
			return starlark.Tuple{result, starlark.Float(seconds)}, err
		},
	}, {
		Name: "help", Source: pythonSource,
		Doc:     "Prints the reference entry of a builtin, a module or a value's type, or else the list of all. A string that names none is searched for.",
		Example: `help(round)`,
		Params:  []Param{{Name: "x", Type: Any, Default: None, Doc: "The thing itself, its name as a string, or words to search for."}},
		Run: func(c *Call) (starlark.Value, error) {
			text, err := c.Config().Registry.helpOn(c.Value("x"))
			if err != nil {
				return nil, err
			}
			page := c.Config().Page
			if page != nil && !c.forked && page(c.ctx, text) {
				return None, nil
			}
			_, err = io.WriteString(c.output, text)
			return None, err
		},
	}}
}

func param(c *Call) (starlark.Value, error) {
	name, fallback := c.Text("name"), c.Value("default")
	if fallback == nil {
		fallback = None
	}
	c.interpreter.mu.Lock()
	c.interpreter.asked[name] = true
	c.interpreter.mu.Unlock()
	text, given := c.Config().Params[name]
	if !given {
		return fallback, nil
	}
	value, err := parseLike(fallback, text)
	if err != nil {
		return nil, fmt.Errorf("%s=%s: %w", name, text, err)
	}
	return value, nil
}

func parseLike(model starlark.Value, text string) (starlark.Value, error) {
	whole, wholeErr := strconv.ParseInt(text, 10, 64)
	number, numberErr := strconv.ParseFloat(text, 64)
	switch model := model.(type) {
	case starlark.String:
		return starlark.String(text), nil
	case starlark.Bool:
		if i := slices.Index([]string{"false", "true", "no", "yes", "0", "1", "off", "on"}, strings.ToLower(text)); i >= 0 {
			return starlark.Bool(i%2 == 1), nil
		}
		return nil, fmt.Errorf("want true or false, like the default %v", model)
	case starlark.Int:
		if wholeErr != nil {
			return nil, fmt.Errorf("want an integer, like the default %v", model)
		}
		return starlark.MakeInt64(whole), nil
	case starlark.Float:
		if numberErr != nil {
			return nil, fmt.Errorf("want a number, like the default %v", model)
		}
		return starlark.Float(number), nil
	case starlark.NoneType:
		if wholeErr == nil && strconv.FormatInt(whole, 10) == text {
			return starlark.MakeInt64(whole), nil
		} else if numberErr == nil && wholeErr != nil && !strings.ContainsAny(text, "nNxX") {
			return starlark.Float(number), nil
		}
		return starlark.String(text), nil
	case starlark.Indexable:
		return parseList(model, text)
	}
	return nil, fmt.Errorf("the command line cannot give %s", Brief(model))
}

func parseList(model starlark.Indexable, text string) (starlark.Value, error) {
	var itemModel starlark.Value = None
	for i := range min(model.Len(), 1000) {
		if item := model.Index(i); i == 0 || item.Type() == "float" {
			itemModel = item
		}
	}
	var items []starlark.Value
	for part := range strings.FieldsFuncSeq(strings.Trim(text, "[]() "), func(r rune) bool { return r == ',' }) {
		item, err := parseLike(itemModel, strings.Trim(part, ` "'`))
		if err != nil {
			return nil, err
		}
		items = append(items, item)
	}
	if model.Type() == "tuple" {
		return starlark.Tuple(items), nil
	}
	return starlark.NewList(items), nil
}

// CheckParams fails if the command line gave a name that no param has asked for.
func (in *Interpreter) CheckParams() error {
	in.mu.Lock()
	defer in.mu.Unlock()
	return in.checkParams(slices.Sorted(maps.Keys(in.asked)))
}

// checkParams takes the known names, which may contain anyText.
func (in *Interpreter) checkParams(known []string) error {
	var plain []string
	for _, pattern := range known {
		if !strings.Contains(pattern, anyText) {
			plain = append(plain, pattern)
		}
	}
	for _, name := range slices.Sorted(maps.Keys(in.config.Params)) {
		if len(known) == 0 {
			return fmt.Errorf("unknown parameter %s: the script takes none", name)
		}
		if !slices.ContainsFunc(known, func(pattern string) bool { return matchesPattern(pattern, name) }) {
			list := strings.ReplaceAll(strings.Join(known, ", "), anyText, "*")
			return fmt.Errorf("unknown parameter %s%s: the script takes %s", name, DidYouMean(name, plain), list)
		}
	}
	return nil
}

// CheckParamsEarly finds a misspelt name before a long run rather than after it, as
// far as the text of the script and of the files that it loads allows. Run calls it.
func (in *Interpreter) CheckParamsEarly(name string, saved []byte) error {
	if len(in.config.Params) == 0 {
		return nil
	}
	scan := scanParams(name, saved, in.predeclared)
	if scan.incomplete {
		return nil
	}
	known := scan.names()
	if err := in.checkParams(known); err != nil {
		return err
	}
	// A script that spells out its names takes them all, even those in a branch that
	// does not run. Other names may be too many, so CheckParams judges them at the end.
	computed := slices.ContainsFunc(scan.arguments, func(e syntax.Expr) bool {
		_, literal := e.(*syntax.Literal)
		return !literal
	})
	if len(scan.modules) == 1 && !computed {
		in.mu.Lock()
		defer in.mu.Unlock()
		for _, name := range known {
			in.asked[name] = true
		}
	}
	return nil
}
