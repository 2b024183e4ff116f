package format

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/format/internal/text"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/internal/records"
)

// WriteGraph writes a graph in a layout: "csv" (one row for each run of steps),
// "steps" (one row for each edge and step), "dynbench", "gexf", "graphml", or
// "edges" for a single step. The first two and the XML ones read back equal.
func WriteGraph(ctx context.Context, w io.Writer, g *graph.Graph, layout string) error {
	return Writer{Layout: layout}.WriteGraph(ctx, w, g, nil)
}

// WriteCommunities writes communities in a layout: "csv", "steps", "dynbench", or
// "comm" for a single step. The first two read back equal.
func WriteCommunities(ctx context.Context, w io.Writer, c *community.Communities, layout string) error {
	return Writer{Layout: layout}.WriteCommunities(ctx, w, c)
}

// A Writer writes one layout, and says what that layout cannot hold.
type Writer struct {
	Layout string
	// Note receives each kind of loss, once a file.
	Note func(string)
}

// WriteGraph is the function of that name, with communities (or nil) as an
// attribute of the nodes in "gexf" and "graphml".
func (wr Writer) WriteGraph(ctx context.Context, w io.Writer, g *graph.Graph, c *community.Communities) error {
	return DetailedWriter{Writer: wr}.WriteGraph(ctx, w, g, c)
}

// WriteCommunities is the function of that name.
func (wr Writer) WriteCommunities(ctx context.Context, w io.Writer, c *community.Communities) error {
	return DetailedWriter{Writer: wr}.WriteCommunities(ctx, w, c)
}

// A DetailedWriter is a Writer that adds what files leave out unless it is asked for.
type DetailedWriter struct {
	Writer
	// Times adds the real times of the steps to "csv", "steps" and "gexf".
	Times bool
	// Attributes adds the nodes' attributes to communities in "csv" and "steps".
	// Graphs in "gexf" and "graphml" always have them.
	Attributes bool
}

// WriteGraph is Writer's, with the details.
func (wr DetailedWriter) WriteGraph(ctx context.Context, w io.Writer, g *graph.Graph, c *community.Communities) error {
	out := wr.open(ctx, w, g.Times())
	out.kind = g.Kind()
	isXML := wr.Layout == "gexf" || wr.Layout == "graphml"
	switch {
	case c != nil && c.Len() != g.Len():
		return fmt.Errorf("the graph has %d steps, but the communities have %d", g.Len(), c.Len())
	case wr.Times && !wr.isCSV() && wr.Layout != "gexf":
		return fmt.Errorf(`the layout %q has no place for real times; use "csv", "steps" or "gexf"`, wr.Layout)
	case wr.Attributes && !isXML:
		return fmt.Errorf(`the layout %q has no place for the attributes of a graph's nodes; use "gexf" or "graphml", `+
			"or write graph.attributes to a file of its own", wr.Layout)
	}
	switch {
	case wr.Layout == "gexf":
		return out.close(out.gexf(g, c))
	case wr.Layout == "graphml":
		return out.close(out.graphML(g, c))
	case c != nil:
		return fmt.Errorf(`the layout %q cannot hold communities with a graph; `+
			`write them to a file of their own, or use "gexf"`, wr.Layout)
	case wr.Layout == "csv":
		return out.close(out.graphIntervals(g))
	case wr.Layout == "steps":
		return out.close(out.graphSteps(g))
	case wr.Layout == "dynbench" || wr.Layout == "edges" && g.Len() == 1:
		return out.close(out.edgeList(g))
	case wr.Layout == "edges":
		return errOneStep(g.Len())
	}
	return fmt.Errorf(`the layout is %q, want "csv", "steps", "dynbench", "edges", "gexf" or "graphml"`, wr.Layout)
}

func (wr Writer) isCSV() bool { return wr.Layout == "csv" || wr.Layout == "steps" }

// WriteCommunities is Writer's, with the details.
func (wr DetailedWriter) WriteCommunities(ctx context.Context, w io.Writer, c *community.Communities) error {
	out := wr.open(ctx, w, c.Times())
	switch {
	case (wr.Times || wr.Attributes) && !wr.isCSV():
		return fmt.Errorf(`the layout %q has no place for real times or attributes; use "csv" or "steps"`, wr.Layout)
	case wr.Attributes && len(c.Attributes().Columns()) == 0:
		return errors.New("the nodes have no attributes; communities get them from the graph on which they are found")
	case wr.Layout == "csv":
		return out.close(out.communityIntervals(c))
	case wr.Layout == "steps" || wr.Layout == "dynbench":
		return out.close(out.communitySteps(c))
	case wr.Layout == "comm" && c.Len() == 1:
		return out.close(out.communityLines(c))
	case wr.Layout == "comm":
		return errOneStep(c.Len())
	}
	return fmt.Errorf(`the layout is %q, want "csv", "steps", "dynbench" or "comm"`, wr.Layout)
}

func errOneStep(steps int) error {
	return fmt.Errorf(`such a file holds one step, not %d; format="greene" writes a folder of them`, steps)
}

// An output is one file being written. Its buffer keeps the first error.
type output struct {
	DetailedWriter
	kind     graph.Kind
	steps    []stepTexts // if Times is set
	timeline *timeline   // if GEXF has real times
	ctx      context.Context
	buffer   *bufio.Writer
	noted    map[string]bool
	err      error
}

func (wr DetailedWriter) open(ctx context.Context, w io.Writer, times graph.Times) *output {
	out := &output{DetailedWriter: wr, ctx: ctx, buffer: bufio.NewWriterSize(w, 1<<16), noted: map[string]bool{}}
	if wr.Times {
		out.steps = timeTexts(times)
	}
	return out
}

func (o *output) close(err error) error {
	err = errors.Join(err, o.err)
	if err != nil {
		return err
	}
	return o.buffer.Flush()
}

// stopped returns the error that makes further work pointless.
func (o *output) stopped() error {
	if _, err := o.buffer.Write(nil); err != nil {
		return err
	}
	return o.ctx.Err()
}

func (o *output) lose(what string) {
	o.note(fmt.Sprintf("the layout %s has no place for %s; our CSV layouts do", o.Layout, what))
}

func (o *output) note(line string) {
	if o.Note != nil && !o.noted[line] {
		o.noted[line] = true
		o.Note(line)
	}
}

func (o *output) put(texts ...string) {
	for _, text := range texts {
		_, _ = o.buffer.WriteString(text)
	}
}

func (o *output) printf(format string, args ...any) { _, _ = fmt.Fprintf(o.buffer, format, args...) }

// integer writes a number after a text.
func (o *output) integer(before string, n int) {
	_, _ = o.buffer.Write(strconv.AppendInt(append(o.buffer.AvailableBuffer(), before...), int64(n), 10))
}

func formatWeight(weight float64) string {
	if weight == 1 {
		return "1"
	}
	return records.FormatNumber(weight)
}

// spelling returns a function that gives names as they are written, and "" for
// -1. It escapes each name once, and only if it is used.
func (o *output) spelling(names *graph.Names, escape func(string) string) func(int32) string {
	spelled := make([]string, names.Len())
	return func(id int32) string {
		if id < 0 {
			return ""
		}
		if spelled[id] == "" {
			spelled[id] = escape(o.checked(names.Name(id)))
		}
		return spelled[id]
	}
}

// checked returns a name, and fails the file if the name is not text.
func (o *output) checked(name string) string {
	if !utf8.ValidString(name) || strings.IndexByte(name, 0) >= 0 {
		o.err = fmt.Errorf("the name %s is not text, so no text file can hold it", text.Excerpt(name))
	}
	return name
}
