package format

import (
	"context"
	"iter"
	"path/filepath"

	"github.com/theseus-bench/theseus/core/format/internal/packed"
	"github.com/theseus-bench/theseus/core/format/internal/text"
)

// A container is what a path names: a file, a folder, a glob, an archive, or the caller's own text.
// It yields the text of each file to parse, with workbooks, Parquet and records in JSON as CSV.
type container struct {
	series
	request
	shards []string // of one table, in place of a series
}

func openContainer(path string, q request) (*container, error) {
	c := &container{request: q, series: series{paths: []string{path}}}
	if q.Text != nil {
		return c, nil
	}
	var err error
	if c.shards = findShards(path); c.shards == nil {
		c.series, err = findSeries(path, q.forCommunities, q.style())
	}
	return c, err
}

func (o *Options) unpacking() packed.Request {
	return packed.Request{Sheet: o.Sheet, Member: o.Member, Encoding: o.Encoding, DecimalComma: o.Decimal == ","}
}

// forFile returns the options with what a converted file settles itself.
func (o *Options) forFile(file *text.File) Options {
	settled := *o
	if file.Grid != nil {
		settled.Separator = ","
	}
	if file.Grid != nil && file.Grid.Sheet == "" {
		settled.Header, settled.Skip, settled.Comments = new(true), 0, ""
	}
	return settled
}

// all yields the text of each file. If the path is an archive of one file a step,
// its members become the container's series.
func (c *container) all(ctx context.Context) iter.Seq2[*text.File, error] {
	return func(yield func(*text.File, error) bool) {
		emit := func(file *text.File, err error) bool {
			if err == nil && (c.Format == "" || c.Format == "json") {
				file, err = c.unpacking().FromRecords(ctx, file)
			}
			return yield(file, err) && err == nil
		}
		switch name := c.paths[0]; {
		case c.Text != nil && !isNumPy(name):
			emit(&text.File{Name: name, Data: c.Text, Grid: &text.Grid{Above: 1}}, nil)
			return
		case c.shards != nil:
			emit(joinShards(ctx, name, c.shards, &c.Options, c.unpacking()))
			return
		}
		for _, path := range c.paths {
			if isNumPy(path) { // arrays are opened by their own parser
				if !emit(&text.File{Name: path}, nil) {
					return
				}
				continue
			}
			file, err := text.LoadAny(ctx, path, c.Encoding)
			if err == nil && file.Container == text.Zip && c.times == nil {
				c.members(ctx, file, emit)
				return
			}
			if err == nil {
				file, err = packed.Open(ctx, file, c.unpacking())
			}
			if !emit(file, err) {
				return
			}
		}
	}
}

// members emits the one file in an archive, or the steps of the series in it.
func (c *container) members(ctx context.Context, file *text.File, emit func(*text.File, error) bool) {
	archive, err := packed.OpenArchive(file, c.unpacking())
	if err != nil {
		emit(nil, err)
		return
	}
	if len(archive.Names) <= 1 {
		emit(archive.Only(ctx))
		return
	}
	steps, err := seriesAmong(file.Name, archive.Names, c.forCommunities, c.style())
	if err != nil {
		emit(nil, archive.Undecided())
		return
	}
	c.series = steps
	memberAt := map[string]string{}
	for _, name := range archive.Names {
		memberAt[filepath.Join(file.Name, name)] = name
	}
	for _, path := range steps.paths {
		if !emit(archive.Read(ctx, memberAt[path])) {
			return
		}
	}
}

// loadTable returns the one text behind a path, for a table of any content.
func loadTable(ctx context.Context, path string, o *Options) (*text.File, error) {
	unpacking := o.unpacking()
	unpacking.ForTable = true
	if shards := findShards(path); shards != nil {
		return joinShards(ctx, path, shards, o, unpacking)
	}
	file, err := text.LoadAny(ctx, path, o.Encoding)
	if err != nil {
		return nil, err
	}
	return packed.Open(ctx, file, unpacking)
}
