package python

import (
	"context"
	"encoding/json"
	"fmt"

	"github.com/theseus-bench/theseus/builtins"
	"github.com/theseus-bench/theseus/builtins/bind"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/lang"
	"go.starlark.net/starlark"
)

// syntaxOperations are what a script would write as syntax.
const syntaxOperations = `dict(
    apply = lambda call: call[0](*call[1], **call[2]),
    method = lambda x, name, args, kwargs: getattr(x, name)(*args, **kwargs),
    index = lambda x, key: x[key],
    slice = lambda x, start, stop, step: x[start:stop:step],
    contains = lambda x, item: item in x,
    equal = lambda x, y: x == y,
    add = lambda x, y: x + y,
    same = lambda x: x,
    getattr = getattr, dir = dir, len = len, list = list, bool = bool, str = str,
)`

// newOperations returns the functions that the package calls beside the builtins.
func (s *server) newOperations() (starlark.StringDict, error) {
	written, err := s.interpreter.Eval(context.Background(), "<python>", []byte(syntaxOperations))
	if err != nil {
		return nil, err
	}
	operations := starlark.StringDict{}
	for name, operation := range written.(*starlark.Dict).Entries() {
		operations[lang.Str(name)] = operation
	}
	for name, run := range map[string]func(*lang.Task, starlark.Tuple) (starlark.Value, error){
		"declarations": declarations, "render": render, "hash": hashOf, "digest": digestOf,
		"csv": csvOf, "table": tableOf, "columns": columnsOf, "steps": stepsOf, "found_on": foundOn,
		"objects": func(*lang.Task, starlark.Tuple) (starlark.Value, error) {
			return starlark.MakeInt(s.objects.count()), nil
		},
	} {
		operations[name] = starlark.NewBuiltin(name,
			func(thread *starlark.Thread, _ *starlark.Builtin, args starlark.Tuple, _ []starlark.Tuple) (starlark.Value, error) {
				return run(lang.TaskOf(thread), args)
			})
	}
	return operations, nil
}

func render(task *lang.Task, args starlark.Tuple) (starlark.Value, error) {
	data, metadata, err := builtins.Render(task.Context(), args[0])
	return displayed(data, metadata), err
}

func hashOf(_ *lang.Task, args starlark.Tuple) (starlark.Value, error) {
	hash, err := args[0].Hash()
	return starlark.MakeUint(uint(hash)), err
}

func digestOf(task *lang.Task, args starlark.Tuple) (starlark.Value, error) {
	digest := task.Digest(args[0])
	return starlark.String(digest.Fingerprint + digest.Detail), nil
}

// foundOn gives communities the nodes, times and attributes of the graph in which they were found.
func foundOn(_ *lang.Task, args starlark.Tuple) (starlark.Value, error) {
	found, g := args[0].(*bind.CommunitiesValue).Communities, args[1].(*bind.GraphValue).Graph
	return bind.NewCommunities(found.On(g.Names()).FoundOn(g)), nil
}

// stepsOf returns a graph as the worker of detect.python reads it: the header, and a line for each step.
func stepsOf(task *lang.Task, args starlark.Tuple) (starlark.Value, error) {
	value, isGraph := args[0].(*bind.GraphValue)
	if !isGraph {
		return nil, fmt.Errorf("got %s, want a Graph or a Snapshot", lang.Brief(args[0]))
	}
	g := value.Graph
	cursor, lines := g.Cursor(), make([]starlark.Value, g.Len())
	for t := range lines {
		step := struct {
			Nodes   []int32   `json:"nodes"`
			Sides   []bool    `json:"sides"`
			Sources []int32   `json:"sources"`
			Targets []int32   `json:"targets"`
			Weights []float64 `json:"weights"`
		}{append([]int32{}, cursor.Nodes(t)...), nil, []int32{}, []int32{}, []float64{}} // nil would be null
		for i := 0; i < len(step.Nodes) && g.Kind().Has(graph.TwoMode); i++ {
			step.Sides = append(step.Sides, g.IsTarget(step.Nodes[i]))
		}
		for _, e := range cursor.Edges(t) {
			step.Sources, step.Targets, step.Weights = append(step.Sources, e.U), append(step.Targets, e.V), append(step.Weights, e.Weight)
		}
		line, err := json.Marshal(step)
		if err != nil {
			return nil, err
		}
		if err := task.Context().Err(); err != nil {
			return nil, err
		}
		lines[t] = starlark.String(line)
	}
	header := dictOf(entry("names", allNames(g.Names())), entry("kind", starlark.String(g.Kind().String())),
		entry("directed", starlark.Bool(g.Kind().Has(graph.Directed))))
	return starlark.Tuple{header, starlark.NewList(lines)}, nil
}

func allNames(names *graph.Names) starlark.Value {
	return listOfEach(names.Len(), func(id int) starlark.Value { return bind.NameValue(names, int32(id)) })
}

func listOfEach(n int, item func(int) starlark.Value) starlark.Value {
	return bind.ListOf(bind.SliceIndices(0, n, 1), item)
}
