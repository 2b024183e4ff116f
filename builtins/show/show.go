// Package show declares show, and renders values for terminals and notebooks.
package show

import (
	"io"
	"os"

	"github.com/theseus-bench/theseus/builtins/bind"
	plotbuiltins "github.com/theseus-bench/theseus/builtins/plot"
	"github.com/theseus-bench/theseus/eval/plot"
	"github.com/theseus-bench/theseus/lang"
	"go.starlark.net/starlark"
	"golang.org/x/term"
)

// shownType gives a *plot.Figure or a []plot.Panel.
var shownType = lang.Type{Name: "a figure, or " + plotbuiltins.PanelsType.Name, Convert: func(c *lang.Call, v starlark.Value) (any, error) {
	if value, ok := v.(*bind.FigureValue); ok {
		return value.Figure, nil
	}
	return plotbuiltins.PanelsType.Convert(c, v)
}}

func init() {
	bind.Registry.Add(lang.Builtin{
		Name: "show", Source: bind.Cazabet2020 + ", figure 4a",
		Doc: "Previews a figure, or prints the temporal activity map of communities. " +
			"A figure is drawn in a terminal that can show images; elsewhere show saves it under --out and prints the file's name. " +
			"The map is that of plot.tam, in colour and fitted to the terminal. " +
			"Under NO_COLOR or in a pipe each label is a letter, an unknown node a dot and an overlap a star.",
		Example: bind.ExampleDetection + `show({"planted": truth, "found": found})`,
		Params: []lang.Param{
			{Name: "communities", Type: shownType, Doc: "What to show. A dict makes a panel for each item."},
			{Name: "width", Type: lang.IntIn(20, 10_000), Default: lang.None, KeywordOnly: true, Doc: "In characters: by default the terminal's, or 80."},
			{Name: "height", Type: lang.IntFrom(1), Default: lang.None, KeywordOnly: true, Doc: "The most lines of a map or figure: by default what fits the terminal, or 60."},
		},
		Run: func(c *lang.Call) (starlark.Value, error) {
			shown := lang.Arg[any](c, "communities")
			if _, isNotebook := c.Output().(notebookOutput); isNotebook {
				return starlark.None, showInNotebook(c, shown)
			}
			panels, _ := shown.([]plot.Panel)
			terminal := terminalOf(c.Output(), max(len(panels), 1))
			if c.Has("width") {
				terminal.Width = c.Int("width")
			}
			if c.Has("height") {
				terminal.Height = min(c.Int("height"), 10_000)
			}
			if figure, ok := shown.(*plot.Figure); ok {
				return starlark.None, showFigure(c, figure, terminal)
			}
			text, err := plot.TextMap(c.Context(), panels, terminal)
			if err == nil {
				_, err = io.WriteString(c.Output(), text)
			}
			return starlark.None, err
		},
	})
}

func terminalDescriptor(output io.Writer) (descriptor int, atTerminal bool) {
	file, isFile := output.(interface{ Fd() uintptr })
	if !isFile {
		return 0, false
	}
	return int(file.Fd()), term.IsTerminal(int(file.Fd()))
}

// terminalOf shares the lines of the terminal, if there is one, among panels.
func terminalOf(output io.Writer, panels int) plot.Terminal {
	descriptor, atTerminal := terminalDescriptor(output)
	if !atTerminal {
		return plot.Terminal{}
	}
	const linesAroundMap, fewestLines = 5, 12
	width, height, _ := term.GetSize(descriptor) // zero, the default, on failure
	colour := os.Getenv("NO_COLOR") == "" && os.Getenv("TERM") != "dumb"
	depth := os.Getenv("COLORTERM")
	return plot.Terminal{
		Width: width, Height: max(height/panels-linesAroundMap, fewestLines),
		Colour: colour, TrueColour: colour && (depth == "truecolor" || depth == "24bit"),
	}
}
