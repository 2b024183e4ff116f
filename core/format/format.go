// Package format reads and writes dynamic graphs and communities.
package format

import (
	"bufio"
	"compress/gzip"
	"context"
	"encoding/csv"
	"fmt"
	"io"
	"maps"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/work"
)

// Options settle what a file leaves open.
type Options struct {
	// Window is the length of a step: a number, or a duration such as "1h".
	Window string
	// Graph aligns the steps of communities with its own.
	Graph *graph.Graph
	// Note receives one line that says how the file was understood.
	Note func(string)
}

// OpenText opens a text file, unpacking gzip. The path "-" is standard input.
func OpenText(path string) (io.ReadCloser, error) {
	file := os.Stdin
	if path != "-" {
		var err error
		if file, err = os.Open(path); err != nil {
			return nil, err
		}
	}
	buffered := bufio.NewReader(file)
	var r io.Reader = buffered
	if magic, _ := buffered.Peek(2); string(magic) == "\x1f\x8b" {
		var err error
		if r, err = gzip.NewReader(buffered); err != nil {
			return nil, err
		}
	}
	return struct {
		io.Reader
		io.Closer
	}{r, file}, nil
}

// A row holds two names over the steps [from, to).
type row struct {
	a, b     string
	from, to int
	weight   float64
}

func readRows(ctx context.Context, path string, o Options, communities bool) (rows []row, steps int, spans []graph.Span, err error) {
	file, err := OpenText(path)
	if err != nil {
		return nil, 0, nil, err
	}
	defer func() { _ = file.Close() }()
	buffered := bufio.NewReader(file)
	reader := csv.NewReader(buffered)
	if head, _ := buffered.Peek(30); strings.Contains(string(head), "\t") {
		reader.Comma = '\t'
	}
	records, err := reader.ReadAll()
	if err != nil || len(records) == 0 {
		return nil, 0, nil, err
	}
	number := func(text string) float64 {
		x, e := strconv.ParseFloat(text, 64)
		if e != nil {
			err = fmt.Errorf("%s: %q is not a number", path, text)
		}
		return x
	}
	if len(records[0]) < 3 {
		return nil, 0, nil, fmt.Errorf("%s: too few columns", path)
	}
	if reader.Comma == '\t' {
		width := 0.0
		if d, e := time.ParseDuration(o.Window); e == nil {
			width = d.Seconds()
		} else if o.Window != "" {
			width = number(o.Window)
		}
		first, starts := math.Inf(1), map[float64]int{}
		for _, r := range records {
			first = min(first, number(r[0]))
		}
		startOf := func(r []string) float64 {
			if width == 0 {
				return number(r[0])
			}
			return first + width*math.Floor((number(r[0])-first)/width)
		}
		for _, r := range records {
			starts[startOf(r)] = 0
		}
		for t, start := range slices.Sorted(maps.Keys(starts)) {
			starts[start], spans = t, append(spans, graph.Span{Start: start, End: start + width})
		}
		for _, r := range records {
			if t := starts[startOf(r)]; !communities {
				rows = append(rows, row{r[1], r[2], t, t + 1, 1})
			} else if len(r) == 5 {
				rows = append(rows, row{r[1], r[3], t, t + 1, 1}, row{r[2], r[4], t, t + 1, 1})
			}
		}
		return rows, len(spans), spans, err
	}
	intervals := records[0][2] == "start"
	if intervals || records[0][0] == "step" {
		records = records[1:]
	}
	for _, r := range records {
		next, weightAt := row{weight: 1}, 3
		if intervals {
			next.a, next.b, next.from, next.to, weightAt = r[0], r[1], int(number(r[2])), int(number(r[3])), 4
		} else {
			next.a, next.b, next.from, next.to = r[1], r[2], int(number(r[0])), int(number(r[0]))+1
		}
		if weightAt < len(r) && r[weightAt] != "" {
			next.weight = number(r[weightAt])
		}
		if next.from < 0 || next.to <= next.from {
			return nil, 0, nil, fmt.Errorf("%s: bad steps in %q", path, r)
		}
		if steps = max(steps, next.to); next.a != "" {
			rows = append(rows, next)
		}
	}
	if err == nil {
		err = work.Steps.Check(ctx, float64(steps))
	}
	return rows, steps, nil, err
}

func namesOf(rows []row, a, b bool) *graph.Names {
	seen := map[string]bool{}
	for _, r := range rows {
		if a {
			seen[r.a] = true
		}
		if b && r.b != "" {
			seen[r.b] = true
		}
	}
	names, _ := graph.NewNames(slices.Collect(maps.Keys(seen)))
	return names
}

// ReadGraph reads a dynamic graph.
func ReadGraph(ctx context.Context, path string, o Options) (*graph.Graph, error) {
	rows, steps, spans, err := readRows(ctx, path, o, false)
	if err != nil {
		return nil, err
	}
	names := namesOf(rows, true, true)
	edges, nodes := make([][]graph.Edge, steps), make([][]int32, steps)
	for _, r := range rows {
		u, _ := names.Find(r.a)
		v, linked := names.Find(r.b)
		for t := r.from; t < r.to; t++ {
			if linked {
				edges[t] = append(edges[t], graph.Edge{U: u, V: v, Weight: r.weight})
			} else {
				nodes[t] = append(nodes[t], u)
			}
		}
	}
	builder := graph.NewBuilder(names)
	for t := range steps {
		if err := builder.Add(edges[t], nodes[t]); err != nil {
			return nil, err
		}
	}
	if spans != nil {
		return builder.Graph().WithSpans(spans)
	}
	return builder.Graph(), nil
}

// ReadCommunities reads communities over time.
func ReadCommunities(ctx context.Context, path string, o Options) (*community.Communities, error) {
	if g := o.Graph; g != nil && g.Len() > 0 {
		o.Window = fmt.Sprint(g.Span(0).End - g.Span(0).Start)
	}
	rows, steps, _, err := readRows(ctx, path, o, true)
	if err != nil {
		return nil, err
	}
	if o.Graph != nil {
		if steps > o.Graph.Len() {
			return nil, fmt.Errorf("%s: step %d is outside the graph", path, steps-1)
		}
		steps = o.Graph.Len()
	}
	names, labels := namesOf(rows, true, false), namesOf(rows, false, true)
	all := make([]community.Step, steps)
	for _, r := range rows {
		node, _ := names.Find(r.a)
		label, known := labels.Find(r.b)
		if !known {
			label = community.Unknown
		}
		for t := r.from; t < r.to; t++ {
			all[t].Nodes, all[t].Labels = append(all[t].Nodes, node), append(all[t].Labels, label)
		}
	}
	builder := community.NewBuilder(names)
	for t := range all {
		builder.Add(&all[t])
	}
	return builder.Communities(labels)
}

func writeRows(ctx context.Context, w io.Writer, layout string, header []string, steps int, rowsAt func(t int) [][]string) error {
	if layout != "csv" && layout != "steps" {
		return fmt.Errorf("unknown format %q", layout)
	}
	out := csv.NewWriter(w)
	put := func(r []string, from, to string) {
		if layout == "steps" {
			_ = out.Write(slices.Concat([]string{from}, r))
		} else {
			_ = out.Write(slices.Concat(r[:2], []string{from, to}, r[2:]))
		}
	}
	put(header, map[string]string{"csv": "start", "steps": "step"}[layout], "end")
	for t := range steps {
		if err := ctx.Err(); err != nil {
			return err
		}
		rows := rowsAt(t)
		if len(rows) == 0 {
			rows = append(rows, make([]string, len(header)))
		}
		for _, r := range rows {
			put(r, strconv.Itoa(t), strconv.Itoa(t+1))
		}
	}
	out.Flush()
	return out.Error()
}

// WriteGraph writes a graph in the layout "csv" or "steps".
func WriteGraph(ctx context.Context, w io.Writer, g *graph.Graph, layout string) error {
	cursor, name := g.Cursor(), g.Names().Name
	return writeRows(ctx, w, layout, []string{"source", "target", "weight"}, g.Len(), func(t int) (rows [][]string) {
		s := cursor.Snapshot(t)
		for e := range s.Edges() {
			rows = append(rows, []string{name(e.U), name(e.V), strconv.FormatFloat(e.Weight, 'g', -1, 64)})
		}
		for i, node := range s.Nodes {
			if s.Offsets[i] == s.Offsets[i+1] {
				rows = append(rows, []string{name(node), "", ""})
			}
		}
		return rows
	})
}

// WriteCommunities writes communities in the layout "csv" or "steps".
func WriteCommunities(ctx context.Context, w io.Writer, c *community.Communities, layout string) error {
	cursor, name := c.Cursor(), c.Names().Name
	return writeRows(ctx, w, layout, []string{"node", "community"}, c.Len(), func(t int) (rows [][]string) {
		s := cursor.Step(t)
		for i, node := range s.Nodes {
			rows = append(rows, []string{name(node), c.Labels().Name(s.Labels[i])})
		}
		for _, node := range s.Unknown {
			rows = append(rows, []string{name(node), ""})
		}
		return rows
	})
}
