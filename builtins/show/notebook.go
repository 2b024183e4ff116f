package show

import (
	"bytes"
	"context"
	"fmt"
	"html"
	"image/png"
	"strings"

	"github.com/theseus-bench/theseus/builtins/bind"
	"github.com/theseus-bench/theseus/eval/plot"
	"github.com/theseus-bench/theseus/eval/report"
	"github.com/theseus-bench/theseus/eval/table"
	"github.com/theseus-bench/theseus/lang"
	"go.starlark.net/starlark"
)

// A notebookOutput is an output that shows more than text. Its arguments are those that Render returns.
type notebookOutput interface {
	Display(data, metadata map[string]any)
}

// Render returns the forms in which a notebook can show a value, and their sizes, by media type.
func Render(ctx context.Context, value starlark.Value) (data, metadata map[string]any, err error) {
	data = map[string]any{"text/plain": notebookText(value)}
	switch value := value.(type) {
	case *bind.TableValue:
		data["text/html"] = notebookTable(value.Table)
	case *bind.ReportValue:
		data["text/html"], err = notebookReport(value.Report)
	case *bind.FigureValue:
		var width int
		data["image/png"], width, err = notebookFigure(ctx, value.Figure)
		metadata = map[string]any{"image/png": map[string]int{"width": width}}
	}
	return data, metadata, err
}

// DisplayPicture displays a figure or a report if the output is a notebook, and otherwise does nothing.
func DisplayPicture(c *lang.Call, value any) error {
	notebook, isNotebook := c.Output().(notebookOutput)
	var picture starlark.Value
	switch value := value.(type) {
	case *bind.FigureValue:
		picture = value
	case *bind.ReportValue:
		picture = value
	}
	if !isNotebook || picture == nil {
		return nil
	}
	data, metadata, err := Render(c.Context(), picture)
	if err == nil {
		notebook.Display(data, metadata)
	}
	return err
}

// showInNotebook displays the argument of show, which is a figure or the panels of a map.
func showInNotebook(c *lang.Call, shown any) (err error) {
	figure, _ := shown.(*plot.Figure)
	if panels, isMap := shown.([]plot.Panel); isMap {
		figure, err = plot.TAM(c.Context(), panels, plot.Page{})
	}
	if err != nil {
		return err
	}
	return DisplayPicture(c, &bind.FigureValue{Figure: figure})
}

func notebookText(value starlark.Value) string {
	// A longer text would slow the page and swell the saved notebook.
	const mostCharacters = 50_000
	text := lang.Repr(value)
	shown := fmt.Sprintf("%.*s", mostCharacters, text)
	if len(shown) < len(text) {
		return shown + " ...\n(print(_) shows more)"
	}
	return text
}

// notebookTable leaves the look of the table to the notebook's theme.
func notebookTable(t *table.Table) string {
	const mostRows, rowsAtEachEnd = 60, 10
	shown, caption := t, ""
	if t.Len() > mostRows {
		var rows []int
		for _, first := range []int{0, t.Len() - rowsAtEachEnd} {
			for i := range rowsAtEachEnd {
				rows = append(rows, first+i)
			}
		}
		shown = t.Pick(rows)
	} else if t.Len() == 0 {
		caption = "<p>(no rows)</p>"
	}

	var b strings.Builder
	writeRow := func(tag string, cells []string) {
		b.WriteString("<tr>")
		for _, cell := range cells {
			fmt.Fprintf(&b, "<%s>%s</%[1]s>", tag, html.EscapeString(cell))
		}
		b.WriteString("</tr>\n")
	}
	// The classes keep MathJax 2 and 3 from taking the text between dollar signs for a formula.
	b.WriteString(`<table class="tex2jax_ignore mathjax_ignore"><thead>`)
	writeRow("th", t.Columns())
	b.WriteString("</thead><tbody>\n")
	for i, cells := range shown.Display() {
		if shown != t && i == rowsAtEachEnd {
			fmt.Fprintf(&b, `<tr><td colspan="%d">... %d more rows</td></tr>`, len(cells), t.Len()-shown.Len())
		}
		writeRow("td", cells)
	}
	return b.String() + "</tbody></table>" + caption
}

// notebookFigure returns a PNG file, and the width at which to show it.
func notebookFigure(ctx context.Context, figure *plot.Figure) (file []byte, width int, err error) {
	// A figure is drawn for print, with about this many dots to each pixel of a page.
	const dotsPerPixel = 2
	var drawn bytes.Buffer
	if err := figure.Write(ctx, &drawn, "png"); err != nil {
		return nil, 0, err
	}
	size, err := png.DecodeConfig(bytes.NewReader(drawn.Bytes()))
	return drawn.Bytes(), size.Width / dotsPerPixel, err
}

// notebookReport puts the page in a frame of its own origin, where its script runs but
// can reach neither the notebook nor the server.
func notebookReport(r *report.Report) (string, error) {
	var page strings.Builder
	if err := r.Write(&page); err != nil {
		return "", err
	}
	// Without this base, a link within the page would load the notebook into the frame.
	framed := strings.Replace(page.String(), "<title>", `<base href="about:srcdoc"><title>`, 1)
	return `<iframe title="Report" sandbox="allow-scripts allow-downloads" ` +
		`style="box-sizing:border-box;width:100%;height:720px;border:1px solid #ccc;resize:vertical" ` +
		`srcdoc="` + html.EscapeString(framed) + `"></iframe>`, nil
}
