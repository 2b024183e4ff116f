// Package format reads dynamic graphs and communities from the files that
// researchers have, and writes the files that their tools read.
//
// A reader finds out the packing, the encoding, the separator, the columns and
// the kind of time from the file. What the file does not settle is an error that
// names the option that does, as a script spells it: see reading.Question. docs/formats.md has the rules.
//
// Reading has four stages, each with a type of its own:
//
//   - A container (container.go) yields the text of each file behind a path.
//   - An input (input.go) finds the file's place in the list of formats (formats.go), and hands it to
//     a parser: of tables, matrices, lists or documents.
//   - The columns of a table get their schema.Roles, and its rows (read_rows.go) become records.
//   - A collection (collection.go) joins the records of all files into a records.Source.
package format

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/format/internal/text"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/internal/ask"
	"github.com/theseus-bench/theseus/core/internal/records"
	"github.com/theseus-bench/theseus/core/stream"
)

// ReadGraph reads a dynamic graph from a file, from a folder or glob of one file
// a step, or from standard input if path is "-".
func ReadGraph(ctx context.Context, path string, o Options) (*graph.Graph, error) {
	c, source, err := readEdges(ctx, path, request{Options: o})
	var g *graph.Graph
	if err == nil {
		g, err = source.Graph(ctx, c.aboutSteps(), &c.Notes)
	}
	if err != nil {
		return nil, ask.After(o.answers(), err)
	}
	c.report(g.Len())
	return g, nil
}

func readEdges(ctx context.Context, path string, q request) (*collection, *records.Source, error) {
	c, err := collect(ctx, path, q)
	if err != nil {
		return nil, nil, err
	}
	source, err := c.edges(ctx)
	return c, source, err
}

// ReadStream reads the rows of the same files as ReadGraph, without cutting them into
// steps. It takes no Window: that is for the stream's Graph.
func ReadStream(ctx context.Context, path string, o Options) (*stream.Stream, error) {
	if o.Window != "" || o.KeepEmpty || o.Cumulative {
		return nil, errors.New("a stream has no steps yet; give the window to its graph()")
	}
	c, source, err := readEdges(ctx, path, request{Options: o, keepsOthers: true})
	if err != nil {
		return nil, ask.After(o.answers(), err)
	}
	c.report(records.NoSteps)
	return stream.Of(source), nil
}

// ReadCommunities reads communities over time, from the same kinds of path as
// ReadGraph. With o.Graph, the result has the steps of that graph.
func ReadCommunities(ctx context.Context, path string, o Options) (*community.Communities, error) {
	c, err := collect(ctx, path, request{Options: o, forCommunities: true})
	if err != nil {
		return nil, ask.After(o.answers(), err)
	}
	found, err := c.communities(ctx)
	if err != nil {
		return nil, ask.After(o.answers(), fmt.Errorf("%s: %w", c.name, err))
	}
	c.report(found.Len())
	return found, nil
}

// OpenText opens a text file however it was saved: packed with gzip or bzip2,
// with a byte-order mark, in UTF-16 or Windows-1252, with any line ends. It yields
// UTF-8 with LF, but keeps line breaks inside quoted cells as they are. The path
// "-" is standard input.
func OpenText(path string) (io.ReadCloser, error) {
	file, err := text.Load(context.Background(), path, "")
	if err != nil {
		return nil, err
	}
	return io.NopCloser(bytes.NewReader(text.UnixLines(file.Data))), nil
}
