package lang

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"go.starlark.net/starlark"
	"go.starlark.net/syntax"
)

func paramsForBuiltin() Builtin {
	return Builtin{
		Name: "params_for", Source: "Theseus",
		Doc: "Returns a dict of the command line's name=value pairs that are optional arguments of a builtin, to pass on with **. " +
			"A value is written as in a script, with or without its quotes. A list needs no brackets, and an empty item in it is None.",
		Example: `print(round(2.567, **params_for(round)))`,
		Params: []Param{
			{Name: "function", Type: Any, Doc: "The builtin."},
			{Name: "prefix", Type: Text, Default: "", Doc: "What the command line puts before each name, to tell two calls apart."},
		},
		Run: paramsFor,
	}
}

func checkParamsBuiltin() Builtin {
	return Builtin{
		Name: "check_params", Source: "Theseus",
		Doc: "Fails if the command line has a name=value that nothing has asked for yet. " +
			"A script that computes the names of its parameters can call it, to catch a misspelling before long work and not at the end.",
		Example: `options = params_for(getattr(detect, param("method", "auto")))` + "\ncheck_params()",
		Run:     func(c *Call) (starlark.Value, error) { return starlark.None, c.interpreter.CheckParams() },
	}
}

// optionalParams returns the parameters that a call may leave out.
func optionalParams(b *Builtin) []Param {
	return slices.DeleteFunc(slices.Clone(b.Params), func(p Param) bool { return p.Default == nil || strings.HasPrefix(p.Name, "*") })
}

func paramsFor(c *Call) (starlark.Value, error) {
	callee, ok := c.Value("function").(*function)
	if !ok {
		return nil, fmt.Errorf("function: want a builtin, such as read_graph")
	}
	arguments := new(starlark.Dict)
	for _, p := range optionalParams(callee.builtin) {
		name := c.Text("prefix") + p.Name
		c.interpreter.mu.Lock()
		c.interpreter.asked[name] = true
		c.interpreter.mu.Unlock()
		text, given := c.Config().Params[name]
		if !given || text == "" || text == "None" {
			continue
		}
		value, err := parseFor(c, p, text)
		if err != nil {
			return nil, fmt.Errorf("%s=%s: %w", name, text, err)
		}
		if err := arguments.SetKey(starlark.String(p.Name), value); err != nil {
			return nil, err
		}
	}
	return arguments, nil
}

// parseFor returns the first reading of a text that a parameter accepts. A shell
// takes the quotes off what is pasted into it, so the text alone does not show its type.
func parseFor(c *Call, p Param, text string) (starlark.Value, error) {
	if len(text) > 1 && strings.HasSuffix(text, ",") && !strings.HasSuffix(text[1:], ",,") {
		text = text[:len(text)-1] // the comma before the next argument of a script
	}
	plain, _ := parseLike(None, text)
	readings := []starlark.Value{parseLiteral(text), plain, starlark.String(text)}
	if text == `\t` {
		readings[0] = starlark.String("\t")
	}
	if truth, err := parseLike(starlark.False, text); err == nil {
		readings = append(readings, truth)
	}
	readings = append(readings, parseUnquoted(text))
	var refusal error
	for _, value := range readings {
		if value == nil {
			continue
		}
		_, err := p.Type.Check(c, value)
		if err == nil {
			return value, nil
		}
		if refusal == nil {
			refusal = err
		}
	}
	return nil, refusal
}

// parseLiteral reads a string, a list or a dict that is written as in a script, or returns nil.
func parseLiteral(text string) starlark.Value {
	if !strings.ContainsAny(text[:1], `"'[{`) {
		return nil
	}
	expression, err := dialect.ParseExpr("", text, 0)
	if err != nil {
		return nil
	}
	literal := true
	syntax.Walk(expression, func(node syntax.Node) bool {
		switch n := node.(type) {
		case nil, *syntax.Literal, *syntax.ListExpr, *syntax.DictExpr, *syntax.DictEntry:
		case *syntax.Ident:
			literal = literal && n.Name == "None"
		default:
			literal = false
		}
		return literal
	})
	if !literal {
		return nil
	}
	value, err := starlark.EvalExprOptions(dialect, new(starlark.Thread), expression, nil)
	if err != nil {
		return nil
	}
	return value
}

// dictEntry matches up to a comma that is outside brackets.
var dictEntry = regexp.MustCompile(`(?:\[[^\]]*\]|[^,])+`)

// parseUnquoted reads a,,b or [a, None, b] as a list of strings, and {a: b} as a dict.
func parseUnquoted(text string) starlark.Value {
	item := func(word string) starlark.Value {
		word = strings.Trim(word, ` "'`)
		if word == "" || word == "None" {
			return None
		}
		return starlark.String(word)
	}
	if !strings.HasPrefix(text, "{") {
		var items []starlark.Value
		for word := range strings.SplitSeq(strings.Trim(text, "[]() "), ",") {
			items = append(items, item(word))
		}
		if strings.HasSuffix(text, ",") {
			items = items[:len(items)-1]
		}
		return starlark.NewList(items)
	}
	dict := new(starlark.Dict)
	for _, entry := range dictEntry.FindAllString(strings.Trim(text, "{} "), -1) {
		key, spelled, found := strings.Cut(entry, ":")
		value := item(spelled)
		if spelled = strings.TrimSpace(spelled); strings.HasPrefix(spelled, "[") {
			value = parseUnquoted(spelled)
		}
		if !found || dict.SetKey(item(key), value) != nil {
			return nil
		}
	}
	return dict
}

// scanParamsFor adds the names that a call of params_for takes, if its text shows them.
func (s *paramScan) scanParamsFor(call *syntax.CallExpr) {
	id, isIdent := argument(call, 0, "function", nil).(*syntax.Ident)
	prefix, isLiteral := argument(call, 1, "prefix", &syntax.Literal{Value: ""}).(*syntax.Literal)
	if !isIdent || !isLiteral || !isPredeclared(id, id.Name) {
		s.incomplete = true
		return
	}
	callee, isBuiltin := s.predeclared[id.Name].(*function)
	if !isBuiltin {
		s.incomplete = true
		return
	}
	for _, p := range optionalParams(callee.builtin) {
		s.arguments = append(s.arguments, &syntax.Literal{Token: syntax.STRING, Value: fmt.Sprint(prefix.Value) + p.Name})
	}
}
