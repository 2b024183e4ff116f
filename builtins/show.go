package builtins

import (
	"io"
	"os"

	"github.com/theseus-bench/theseus/eval/plot"
	"github.com/theseus-bench/theseus/lang"
	"go.starlark.net/starlark"
	"golang.org/x/term"
)

func init() {
	registry.Add(lang.Builtin{
		Name: "show", Source: cazabet2020 + ", figure 4a",
		Doc: "Prints the temporal activity map of plot.tam, in colour and fitted to the terminal. " +
			"Under NO_COLOR or in a pipe each label is a letter, an unknown node a dot and an overlap a star.",
		Example: exampleDetection + `show({"planted": truth, "found": found})`,
		Params: []lang.Param{
			panelsParam,
			{Name: "width", Type: lang.IntIn(20, 10_000), Default: lang.None, KeywordOnly: true, Doc: "In characters: by default the terminal's, or 80."},
			{Name: "height", Type: lang.IntFrom(1), Default: lang.None, KeywordOnly: true, Doc: "The most lines of a map: by default what fits the terminal, or 60."},
		},
		Run: func(c *lang.Call) (starlark.Value, error) {
			panels := lang.Arg[[]plot.Panel](c, "communities")
			terminal := terminalOf(c.Output(), len(panels))
			if c.Has("width") {
				terminal.Width = c.Int("width")
			}
			if c.Has("height") {
				terminal.Height = min(c.Int("height"), 10_000)
			}
			text, err := plot.TextMap(c.Context(), panels, terminal)
			if err == nil {
				_, err = io.WriteString(c.Output(), text)
			}
			return starlark.None, err
		},
	})
}

// terminalOf shares the lines of the terminal, if there is one, among panels.
func terminalOf(output io.Writer, panels int) plot.Terminal {
	file, isFile := output.(interface{ Fd() uintptr })
	if !isFile || !term.IsTerminal(int(file.Fd())) {
		return plot.Terminal{}
	}
	const linesAroundMap, fewestLines = 5, 12
	width, height, _ := term.GetSize(int(file.Fd())) // zero, the default, on failure
	colour := os.Getenv("NO_COLOR") == "" && os.Getenv("TERM") != "dumb"
	depth := os.Getenv("COLORTERM")
	return plot.Terminal{
		Width: width, Height: max(height/panels-linesAroundMap, fewestLines),
		Colour: colour, TrueColour: colour && (depth == "truecolor" || depth == "24bit"),
	}
}
