package plot_test

import (
	"bytes"
	"context"
	"encoding/xml"
	"errors"
	"image/png"
	"io"
	"math"
	"os/exec"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/work"
	"github.com/theseus-bench/theseus/eval/internal/fixture"
	"github.com/theseus-bench/theseus/eval/plot"
	"github.com/theseus-bench/theseus/eval/table"
)

func tableOf(columns string, rows ...[]any) *table.Table {
	names, list := strings.Split(columns, ","), make([]table.Row, len(rows))
	for i, row := range rows {
		for c, cell := range row {
			list[i] = append(list[i], table.Field{Name: names[c], Value: cell})
		}
	}
	return fixture.Must(table.New(list, names...))
}

func written(f *plot.Figure, format string) []byte {
	var file bytes.Buffer
	fixture.Must(0, f.Write(context.Background(), &file, format))
	return file.Bytes()
}

var badNumber = regexp.MustCompile(`NaN|Inf`)

// svgTexts returns the texts of a figure, having checked that it is well-formed XML
// that holds nothing but shapes at finite places.
func svgTexts(t *testing.T, f *plot.Figure) (texts []string) {
	t.Helper()
	decoder := xml.NewDecoder(bytes.NewReader(written(f, "svg")))
	for {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return texts
		} else if err != nil {
			t.Fatalf("%v: %v", f, err)
		}
		switch token := token.(type) {
		case xml.CharData:
			if text := strings.TrimSpace(string(token)); text != "" {
				texts = append(texts, text)
			}
		case xml.StartElement:
			if !slices.Contains([]string{"svg", "g", "path", "text", "image"}, token.Name.Local) {
				t.Errorf("%v has the element %s", f, token.Name.Local)
			}
			for _, a := range token.Attr {
				if a.Name.Local != "href" && badNumber.MatchString(a.Value) {
					t.Errorf("%v has %s=%.80q", f, a.Name.Local, a.Value)
				}
			}
		}
	}
}

// A subject is something for each kind of figure to draw.
type subject struct {
	graph   *graph.Graph
	panels  []plot.Panel
	results *table.Table // with the columns x, method, a, b and c
	page    plot.Page
}

func (s subject) chart() plot.Chart {
	return plot.Chart{Page: s.page, X: "x", Y: []string{"a", "b", "c"}, By: "method", Level: 0.95}
}

var figures = map[string]func(context.Context, subject) (*plot.Figure, error){
	"tam": func(ctx context.Context, s subject) (*plot.Figure, error) { return plot.TAM(ctx, s.panels, s.page) },
	"alluvial": func(ctx context.Context, s subject) (*plot.Figure, error) {
		return plot.Alluvial(ctx, s.panels, plot.Selection{}, s.page)
	},
	"network": func(ctx context.Context, s subject) (*plot.Figure, error) {
		return plot.Network(ctx, s.graph, []int{0}, s.panels, s.page)
	},
	"lines": func(ctx context.Context, s subject) (*plot.Figure, error) {
		return plot.Lines(ctx, s.results, s.chart())
	},
	"bars": func(ctx context.Context, s subject) (*plot.Figure, error) {
		return plot.Bars(ctx, s.results, s.chart())
	},
	"radar": func(ctx context.Context, s subject) (*plot.Figure, error) {
		return plot.Radar(ctx, s.results, s.chart(), true)
	},
	"radar of values": func(ctx context.Context, s subject) (*plot.Figure, error) {
		return plot.Radar(ctx, s.results, s.chart(), false)
	},
}

// resultsOf has two repeats of each method at x = 1 and 2, scoring low and high.
func resultsOf(low, high any, methods ...string) *table.Table {
	var rows [][]any
	for _, method := range methods {
		rows = append(rows, []any{1, method, low, high, low}, []any{1, method, high, high, low}, []any{2, method, high, low, low}, []any{2, method, high, high, low})
	}
	return tableOf("x,method,a,b,c", rows...)
}

func namedSubject(name string) subject {
	g, c := fixture.Named(name, "other")
	return subject{g, []plot.Panel{{Title: name, Communities: c}}, resultsOf(0.2, 0.7, name, "dynamo"), plot.Page{Title: name, Width: 4, Height: 3}}
}

func TestNamesStayText(t *testing.T) {
	for name, want := range map[string]string{
		`</text><script>`: `</text><script>`, `&lt;"<svg ]]>`: `&lt;"<svg ]]>`, `$\x$ %s (\)`: `$\x$ %s (\)`,
		"a\x00\x1b[1m\nb\xff": "a??[1m b?", "μ 節点 😀": "μ 節点 😀",
	} {
		for kind, draw := range figures {
			f := fixture.Must(draw(t.Context(), namedSubject(name)))
			if texts := svgTexts(t, f); len(slices.DeleteFunc(slices.Clone(texts), func(text string) bool { return text != want })) < 2 {
				t.Errorf("%s: want %q as title and as name, got %q", kind, want, texts)
			}
			if err := f.Write(context.Background(), io.Discard, "pdf"); err != nil {
				t.Errorf("%s with %q: %v", kind, name, err)
			}
		}
	}
}

func TestPopplerReadsThePDF(t *testing.T) {
	if testing.Short() {
		t.Skip("runs Poppler")
	}
	if _, err := exec.LookPath("pdftotext"); err != nil {
		t.Skip("pdftotext is not installed")
	}
	const name = `μ(α)\<b>`
	for kind, draw := range figures {
		command := exec.CommandContext(t.Context(), "pdftotext", "-", "-")
		command.Stdin = bytes.NewReader(written(fixture.Must(draw(t.Context(), namedSubject(name))), "pdf"))
		if text, err := command.CombinedOutput(); err != nil || !bytes.Contains(text, []byte(name)) || bytes.Contains(text, []byte("Error")) {
			t.Errorf("%s: got %q, %v", kind, text, err)
		}
	}
}

func TestTheSameBytesForAnyJobs(t *testing.T) {
	g, c := fixture.Cliques(60, 6, 8)
	s := subject{g, []plot.Panel{{Title: "one", Communities: c}, {Title: "two", Communities: c.Slice(2, 8)}}, resultsOf(0.1, 0.9, "mine", "yours", "gma"), plot.Page{Width: 2, Height: 1.5}}
	for kind, draw := range figures {
		one, four := fixture.Must(draw(work.WithJobs(t.Context(), 1), s)), fixture.Must(draw(work.WithJobs(t.Context(), 4), s))
		for _, format := range plot.Formats() {
			if file := written(one, format); !bytes.Equal(file, written(four, format)) || bytes.Contains(file, []byte("Date (D:")) {
				t.Errorf("%s as %s differs from run to run", kind, format)
			}
		}
		if size, err := png.DecodeConfig(bytes.NewReader(written(one, "png"))); err != nil || size.Width != 400 || size.Height != 300 {
			t.Errorf("%s of 2 by 1.5 inches: got %+v, %v", kind, size, err)
		}
	}
}

func TestDegenerateInputIsDrawn(t *testing.T) {
	edgeless := func(nodes int) *graph.Graph {
		builder := graph.NewBuilder(graph.Numbered(nodes))
		fixture.Must(0, builder.Add(nil, []int32{0, 1, 2}[:nodes]))
		return builder.Graph()
	}
	small, long := plot.Page{Width: 1, Height: 1}, namedSubject(strings.Repeat("long ", 200))
	long.page.Width, long.page.Height = 1, 1
	alone := func(c *community.Communities) []plot.Panel { return []plot.Panel{{Communities: c}} }
	for name, s := range map[string]subject{
		"nothing":    {edgeless(0), alone(fixture.Spelled(".")), resultsOf(0, 0), small},
		"one":        {edgeless(1), alone(fixture.Spelled("A")), tableOf("x,method,a,b,c", []any{0, "m", 0, 0, 0}), small},
		"unknown":    {edgeless(3), alone(fixture.Spelled("??? ???")), resultsOf(nil, math.NaN(), "m"), small},
		"overlap":    {edgeless(3), alone(fixture.Spelled("*AB ... ***")), resultsOf(math.Inf(-1), math.Inf(1), "m", "n"), small},
		"huge":       {edgeless(1), alone(fixture.Spelled("A. .B")), resultsOf(-1e300, 1e300, "m"), small},
		"tiny":       {edgeless(2), alone(fixture.Spelled("AB")), resultsOf(0.0, 5e-324, "m"), small},
		"near":       {edgeless(2), alone(fixture.Spelled(".A")), resultsOf(1.0, 1+1e-15, "m"), small},
		"long names": long,
	} {
		t.Run(name, func(t *testing.T) {
			for kind, draw := range figures {
				f, err := draw(t.Context(), s)
				if err != nil {
					t.Fatalf("%s: %v", kind, err)
				}
				svgTexts(t, f)
				if err := errors.Join(f.Write(context.Background(), io.Discard, "png"), f.Write(context.Background(), io.Discard, "pdf")); err != nil {
					t.Errorf("%s: %v", kind, err)
				}
			}
		})
	}
	for _, kind := range []string{"tam", "alluvial"} {
		svgTexts(t, fixture.Must(figures[kind](t.Context(), subject{panels: alone(fixture.Spelled(""))})))
	}
}

func TestEveryFigureRefusesABadPageAndStopsWhenCancelled(t *testing.T) {
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	for kind, draw := range figures {
		s := namedSubject("a")
		if _, err := draw(cancelled, s); !errors.Is(err, context.Canceled) {
			t.Errorf("%s: got %v after a cancel", kind, err)
		}
		if err := fixture.Must(draw(t.Context(), s)).Write(t.Context(), io.Discard, "gif"); (err == nil) != (kind == "network") {
			t.Errorf("%s as gif: got the error %v", kind, err)
		}
		for _, s.page = range []plot.Page{{Width: 0.5}, {Height: math.NaN()}, {Width: 101}, {Columns: -1}} {
			if _, err := draw(t.Context(), s); err == nil {
				t.Errorf("%s took the page %+v", kind, s.page)
			}
		}
	}
}
