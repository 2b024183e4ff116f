// Package plot declares the plot module.
package plot

import (
	"fmt"
	"slices"

	"github.com/theseus-bench/theseus/builtins/bind"
	"github.com/theseus-bench/theseus/eval/plot"
	"github.com/theseus-bench/theseus/lang"
	"go.starlark.net/starlark"
)

func init() {
	bind.Registry.Describe("plot", "Figures for papers. Give one to write, with a path that ends in .png, .svg or .pdf, or to report.")
	bind.Registry.Describe("Figure", "What the functions of plot return. write saves it as PNG, SVG or PDF, with the same bytes every time.")
	bind.Registry.Add(lang.Builtin{
		Name: "Figure.notes", Property: true, Source: bind.Ours,
		Doc:     "What the figure leaves out, as a list of sentences: cells that are not numbers, or data beyond what a page can show.",
		Example: `print(plot.lines([dict(x=1, y=2), dict(x=2, y=None)], "x", "y").notes)`,
		Run: bind.Method(func(_ *lang.Call, f *bind.FigureValue) (starlark.Value, error) {
			return bind.ListOf(f.Figure.Notes(), func(note string) starlark.Value { return starlark.String(note) }), nil
		}),
	})
	bind.Registry.Add(lang.Builtin{
		Name: "Figure.key", Property: true, Source: bind.Ours,
		Doc:     "The sentences at the figure's foot that say what its points and intervals are, and their n. They suit a paper's caption.",
		Example: `print(plot.lines([dict(x=1, y=2), dict(x=1, y=3)], "x", "y").key)`,
		Run: bind.Method(func(_ *lang.Call, f *bind.FigureValue) (starlark.Value, error) {
			return starlark.String(f.Figure.Key()), nil
		}),
	})
}

// declareFigure adds the parameters that every figure has, and passes its notes on.
func declareFigure(b lang.Builtin, draw func(c *lang.Call, page plot.Page) (*plot.Figure, error)) {
	inches := lang.NumberIn(1, plot.MaxInches)
	b.Params = append(slices.Clone(b.Params),
		lang.Param{Name: "title", Type: lang.Text, Default: lang.None, KeywordOnly: true, Doc: "Stands above the figure."},
		lang.Param{Name: "columns", Type: lang.IntFrom(1), Default: lang.None, KeywordOnly: true, Doc: "How many panels stand side by side."},
		lang.Param{Name: "width", Type: inches, Default: lang.None, KeywordOnly: true, Doc: "Of the whole figure, in inches."},
		lang.Param{Name: "height", Type: inches, Default: lang.None, KeywordOnly: true, Doc: "Of the whole figure, in inches."},
		lang.Param{Name: "notes", Type: lang.Bool, Default: true, KeywordOnly: true, Doc: "Whether the figure says at its foot how to read it and what it leaves out. Standard error says the latter either way."},
		lang.Param{Name: "caption", Type: lang.Text, Default: lang.None, KeywordOnly: true, Doc: "Stands at the foot, in small type."},
	)
	b.Run = func(c *lang.Call) (starlark.Value, error) {
		figure, err := draw(c, plot.Page{Title: c.Text("title"), Columns: c.Int("columns"), Width: c.Float("width"), Height: c.Float("height"), HideNotes: !c.Bool("notes")})
		if err != nil {
			return nil, bind.WithColumnHint(err)
		}
		for _, note := range figure.Notes() {
			c.Note("%s: %s", c.Name(), note)
		}
		return &bind.FigureValue{Figure: figure.WithCaption(c.Text("caption"))}, nil
	}
	bind.Registry.Add(b)
}

// A titledValue is an item of a dict from titles, or a value given alone.
type titledValue[T any] struct {
	title string
	value T
}

// oneOrTitled is the Type of an item, or a dict from titles to items, as a
// []titledValue[T].
func oneOrTitled[T any](item lang.Type) lang.Type {
	return lang.Type{Name: item.Name + " or a dict from titles to such", Convert: func(c *lang.Call, v starlark.Value) (any, error) {
		dict, isDict := v.(*starlark.Dict)
		if !isDict {
			converted, err := item.Convert(c, v)
			value, _ := converted.(T)
			return []titledValue[T]{{value: value}}, err
		}
		var items []titledValue[T]
		for _, pair := range dict.Items() {
			converted, err := item.Check(c, pair[1])
			if err != nil {
				return nil, fmt.Errorf("%s: %w", lang.Brief(pair[0]), err)
			}
			value, _ := converted.(T)
			items = append(items, titledValue[T]{lang.Str(pair[0]), value})
		}
		return items, nil
	}}
}
