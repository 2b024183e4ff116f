package format

import (
	"context"
	"fmt"

	"github.com/theseus-bench/theseus/core/format/internal/cells"
	"github.com/theseus-bench/theseus/core/format/internal/markup"
	"github.com/theseus-bench/theseus/core/format/internal/records"
	"github.com/theseus-bench/theseus/core/format/internal/text"
	"github.com/theseus-bench/theseus/core/work"
)

// A reader gathers the records of one or more files, then makes steps of them.
type reader struct {
	Options
	series
	summary
	name           string
	forCommunities bool
	nodes, labels  cells.Dictionary
	parts          []*records.Records
	first          traits // of the first file that has rows
	firstFile      string
}

// traits are what a file says about its records. The files of a series must agree on them.
type traits struct {
	timed, dated, stream bool
	numbering            numbering
	contacts             bool   // memberships are the classes beside a list of contacts
	bare                 bool   // an edge list with no header, which may list edges both ways
	namedBy              string // the attribute that names the nodes
}

// A numbering says whether a file's times are numbers of steps.
type numbering int

const (
	timesFirst  numbering = iota // times, unless they only make sense as numbers
	stepsFirst                   // numbers, unless they only make sense as times: our intervals
	stepsAlways                  // numbers from 0
)

func read(ctx context.Context, path string, o Options, communities bool) (*reader, error) {
	if err := o.check(communities); err != nil {
		return nil, err
	}
	files, err := findSeries(path, communities)
	if err != nil {
		return nil, err
	}
	r := &reader{Options: o, series: files, name: path, forCommunities: communities}
	if path == "-" {
		r.name = "standard input"
	}
	for _, path := range files.paths {
		file, err := text.Load(ctx, path, o.Encoding)
		if err == nil {
			err = r.add(ctx, file)
		}
		if err != nil {
			return nil, err
		}
	}
	return r, nil
}

func (r *reader) inSeries() bool { return r.times != nil }

// add parses one file.
func (r *reader) add(ctx context.Context, file *text.File) error {
	parse, kind := r.table, markup.Recognize(file.Data)
	if markup.Parsers[r.Format] != nil {
		kind = r.Format
	}
	switch {
	case kind == "html":
		return fmt.Errorf("%s is a web page, not data; download the raw file", file.Name)
	case kind != "":
		parse = func(ctx context.Context, file *text.File) (*records.Records, traits, error) {
			return r.document(ctx, file, kind)
		}
	case r.forCommunities && r.listLayout(file) != "":
		parse = r.lists
	}
	part, found, err := parse(ctx, file)
	if err != nil {
		return err
	}
	r.parts, r.records = append(r.parts, part), r.records+part.Len()
	if err := work.Edges.Check(ctx, float64(r.records)); err != nil {
		return fmt.Errorf("%s: %w", file.Name, err)
	}
	switch {
	case part.Len() == 0 && r.inSeries():
	case r.firstFile == "":
		r.first, r.firstFile, r.saved = found, file.Name, file.Saved
	case found.namedBy != r.first.namedBy:
		return fmt.Errorf(`%s names its nodes by %s, but %s by %s; pass columns={"node": "id"}`, r.firstFile, r.first.namedBy, file.Name, found.namedBy)
	case found.timed != r.first.timed || found.dated != r.first.dated || found.stream != r.first.stream:
		return fmt.Errorf("%s and %s do not give times in the same way; pass a glob of files with one layout, or columns=", r.firstFile, file.Name)
	}
	return nil
}

// columns returns one column of names, or both, of all parts.
func (r *reader) columns(a, b bool) (lists [][]int32) {
	for _, part := range r.parts {
		if a {
			lists = append(lists, part.A)
		}
		if b {
			lists = append(lists, part.B)
		}
	}
	return lists
}

// joined returns all records with their times, which for a series of untimed
// files are those of the files.
func (r *reader) joined() *records.Records {
	if !r.first.timed {
		for i, part := range r.parts {
			part.At(r.times[i])
		}
	}
	return records.Join(r.parts)
}
