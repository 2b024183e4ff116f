package read

import (
	"bytes"
	"fmt"

	"github.com/theseus-bench/theseus/builtins/bind"
	"github.com/theseus-bench/theseus/core/format"
	"github.com/theseus-bench/theseus/eval/table"
	"github.com/theseus-bench/theseus/lang"
	"go.starlark.net/starlark"
)

// pathParam is the first parameter of the readers of edges and of communities.
var pathParam = lang.Param{
	Name: "path", Type: inputType,
	Doc: `A file, a folder or glob of one file a step, "-" for standard input, or a Table, which is read as its CSV would be.`,
}

// edgesInput returns the path to read and the arguments that the readers of edges take.
func edgesInput(c *lang.Call) (string, format.Options) {
	o := withNodes(c, fileOptions(c))
	o.Directed, o.Negative, o.TwoMode = bind.OptionalBool(c, "directed"), c.Text("negative"), bind.OptionalBool(c, "two_mode")
	o.Split, o.PairWeight, o.Since, o.Until = c.Text("split"), c.Text("pair_weight"), c.Text("since"), c.Text("until")
	o.Missing, o.Where = lang.Arg[[]string](c, "missing"), lang.Arg[map[string][]string](c, "where")
	return withInput(c, o)
}

// inputType gives a path, a *table.Table or a *bind.FileValue.
var inputType = lang.Type{Name: pathOrTableType.Name, Convert: func(c *lang.Call, v starlark.Value) (any, error) {
	if file, isFile := v.(*bind.FileValue); isFile {
		return file, nil
	}
	return pathOrTableType.Convert(c, v)
}}

// withInput returns the path to read, or else the name of what it puts in the options.
func withInput(c *lang.Call, o format.Options) (string, format.Options) {
	switch input := lang.Arg[any](c, "path").(type) {
	case *bind.FileValue:
		o.Text = input.Data
		return input.Name, o
	case *table.Table:
		var csv bytes.Buffer
		_ = input.Write(&csv, "csv") // memory takes any write
		o.Text = append([]byte{}, csv.Bytes()...)
		return "the table", o
	}
	return bind.InputPath(c, "path"), o
}

// cellsType gives one value, or a list of them, as the texts that cells would hold.
var cellsType = lang.Type{Name: "a value or a list of values", Convert: func(_ *lang.Call, v starlark.Value) (any, error) {
	values, isList := v.(starlark.Iterable)
	if !isList {
		values = starlark.Tuple{v}
	}
	texts := []string{}
	for value := range starlark.Elements(values) {
		switch value := value.(type) {
		case starlark.NoneType:
			texts = append(texts, "")
		case starlark.String:
			texts = append(texts, string(value))
		case starlark.Int, starlark.Float, starlark.Bool:
			texts = append(texts, value.String())
		default:
			return nil, fmt.Errorf("got %s, want a string, a number or a list of them", lang.Brief(value))
		}
	}
	return texts, nil
}}

// missingType is cellsType without lone strings, which on the command line may be lists without brackets.
var missingType = lang.Type{Name: "a list of values", Convert: func(c *lang.Call, v starlark.Value) (any, error) {
	if _, isList := v.(starlark.Iterable); !isList {
		return nil, lang.ErrType
	}
	return cellsType.Convert(c, v)
}}

var whereType = lang.Type{Name: "a dict from columns to values", Convert: func(c *lang.Call, v starlark.Value) (any, error) {
	dict, isDict := v.(*starlark.Dict)
	if !isDict {
		return nil, lang.ErrType
	}
	wanted := map[string][]string{}
	for key, value := range dict.Entries() {
		column, isText := key.(starlark.String)
		if !isText {
			return nil, fmt.Errorf("got the key %s, want the name of a column", lang.Brief(key))
		}
		texts, err := cellsType.Convert(c, value)
		if err != nil {
			return nil, err
		}
		wanted[string(column)] = texts.([]string)
	}
	return wanted, nil
}}

// rowParams say what becomes of the rows of a table that are not plain pairs.
var rowParams = bind.KeywordOnly(
	lang.Param{
		Name: "split", Type: lang.Text,
		Doc: `The separator of lists in the cells of target or members, or "none" if no cell is a list.`,
	},
	lang.Param{
		Name: "pair_weight", Type: lang.OneOf("one", "shared"),
		Doc: `What a pair weighs in a gathering of n: 1, as by default, or 1/(n - 1) for "shared".`,
	},
	lang.Param{
		Name: "missing", Type: missingType,
		Doc: `The cells that name nobody, such as ["NA"]. With [], every cell is a name.`,
	},
	lang.Param{
		Name: "where", Type: whereType,
		Doc: `Keeps the rows with these values, as in {"round": "regular"}. A value may be a list.`,
	},
	lang.Param{Name: "since", Type: originType, Doc: "Keeps what happens at this time or later."},
	lang.Param{
		Name: "until", Type: originType,
		Doc: "Keeps what happens up to and including this time. A day, a month or a year counts whole.",
	},
)
