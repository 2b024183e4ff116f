// Package format reads dynamic graphs and communities from the files that
// researchers have, and writes the files that their tools read.
//
// A reader finds out the packing, the encoding, the separator, the columns and
// the kind of time from the file. What the file does not settle is an error that
// names the option that does, as a script spells it. docs/formats.md has the rules.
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
	"github.com/theseus-bench/theseus/core/internal/records"
	"github.com/theseus-bench/theseus/core/stream"
)

// ReadGraph reads a dynamic graph from a file, from a folder or glob of one file
// a step, or from standard input if path is "-".
func ReadGraph(ctx context.Context, path string, o Options) (*graph.Graph, error) {
	r, source, err := readEdges(ctx, path, o, forGraph)
	if err != nil {
		return nil, err
	}
	g, err := source.Graph(ctx, o.aboutSteps(), &r.Notes)
	if err != nil {
		return nil, err
	}
	r.report(g.Len())
	return g, nil
}

// ReadStream reads the rows of the same files as ReadGraph, without cutting them into
// steps. It takes no Window: that is for the stream's Graph.
func ReadStream(ctx context.Context, path string, o Options) (*stream.Stream, error) {
	if o.Window != "" || o.KeepEmpty || o.Cumulative {
		return nil, errors.New("a stream has no steps yet; give the window to its graph()")
	}
	r, source, err := readEdges(ctx, path, o, forStream)
	if err != nil {
		return nil, err
	}
	r.report(records.NoSteps)
	return stream.Of(source), nil
}

// ReadCommunities reads communities over time, from the same kinds of path as
// ReadGraph. With o.Graph, the result has the steps of that graph.
func ReadCommunities(ctx context.Context, path string, o Options) (*community.Communities, error) {
	r, err := read(ctx, path, o, forCommunities)
	if err != nil {
		return nil, err
	}
	c, err := r.communities(ctx)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", r.name, err)
	}
	r.report(c.Len())
	return c, nil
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
