package builtins

import (
	"fmt"
	"io"
	"slices"

	"github.com/theseus-bench/theseus/eval/plot"
	"github.com/theseus-bench/theseus/lang"
	"go.starlark.net/starlark"
)

type figureValue struct {
	lang.Immutable
	figure *plot.Figure
}

func (f *figureValue) Type() string                             { return "Figure" }
func (f *figureValue) String() string                           { return "<Figure: " + f.figure.String() + ">" }
func (f *figureValue) AttrNames() []string                      { return registry.AttrNames(f) }
func (f *figureValue) Attr(name string) (starlark.Value, error) { return registry.Attr(f, name) }

func (f *figureValue) writeTo(_ *lang.Call, out *output) error {
	if !slices.Contains(plot.Formats(), out.format) {
		return out.unknownFormat("a figure", plot.Formats()...)
	}
	return out.file(out.path, func(w io.Writer) error { return f.figure.Write(out.ctx, w, out.format) })
}

func init() {
	registry.Describe("plot", "Figures for papers. Give one to write, with a path that ends in .png, .svg or .pdf, or to report.")
	registry.Describe("Figure", "What the functions of plot return. write saves it as PNG, SVG or PDF, with the same bytes every time.")
	registry.Add(lang.Builtin{
		Name: "Figure.notes", Property: true, Source: ours,
		Doc:     "What the figure leaves out, as a list of sentences: cells that are not numbers, or data beyond what a page can show.",
		Example: `print(plot.lines([dict(x=1, y=2), dict(x=2, y=None)], "x", "y").notes)`,
		Run: method(func(_ *lang.Call, f *figureValue) (starlark.Value, error) {
			return listOf(f.figure.Notes(), func(note string) starlark.Value { return starlark.String(note) }), nil
		}),
	})
	registry.Add(lang.Builtin{
		Name: "Figure.key", Property: true, Source: ours,
		Doc:     "The sentences at the figure's foot that say what its points and intervals are, and their n. They suit a paper's caption.",
		Example: `print(plot.lines([dict(x=1, y=2), dict(x=1, y=3)], "x", "y").key)`,
		Run: method(func(_ *lang.Call, f *figureValue) (starlark.Value, error) {
			return starlark.String(f.figure.Key()), nil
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
			return nil, withColumnHint(err)
		}
		for _, note := range figure.Notes() {
			c.Note("%s: %s", c.Name(), note)
		}
		return &figureValue{figure: figure.WithCaption(c.Text("caption"))}, nil
	}
	registry.Add(b)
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
