package bind

import (
	"io"
	"slices"

	"github.com/theseus-bench/theseus/eval/plot"
	"github.com/theseus-bench/theseus/lang"
	"go.starlark.net/starlark"
)

type FigureValue struct {
	lang.Immutable
	Figure *plot.Figure
}

func (f *FigureValue) Type() string                             { return "Figure" }
func (f *FigureValue) String() string                           { return "<Figure: " + f.Figure.String() + ">" }
func (f *FigureValue) AttrNames() []string                      { return Registry.AttrNames(f) }
func (f *FigureValue) Attr(name string) (starlark.Value, error) { return Registry.Attr(f, name) }

func (f *FigureValue) WriteTo(_ *lang.Call, out *Output) error {
	if !slices.Contains(plot.Formats(), out.Format) && out.Format != "gif" {
		return out.UnknownFormat("a figure", plot.Formats()...)
	}
	return out.File(out.Path, func(w io.Writer) error { return f.Figure.Write(out.Ctx, w, out.Format) })
}
