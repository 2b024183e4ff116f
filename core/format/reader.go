package format

import (
	"context"
	"fmt"
	"runtime"
	"slices"
	"strings"

	"github.com/theseus-bench/theseus/core/format/internal/cells"
	"github.com/theseus-bench/theseus/core/format/internal/markup"
	"github.com/theseus-bench/theseus/core/format/internal/schema"
	"github.com/theseus-bench/theseus/core/format/internal/text"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/internal/records"
	"github.com/theseus-bench/theseus/core/work"
)

// A reader parses one or more files into records.
type reader struct {
	Options
	series
	summary
	matrices
	name           string
	forCommunities bool
	keepsOthers    bool // the columns that have no role are wanted
	nodes, labels  cells.Dictionary
	parts          []*records.Records
	first          traits // of the first file that has rows
	firstFile      string
	nodeValues     nodeValues
	dates          writtenDates
	stepNumbers    map[string]int // of the steps that rows have named
	classes        classList
	declared       records.Declaration
	declaredEnds   map[int]float64 // of steps, until declaration() joins them to their starts
	// These pass to the records.Source, which documents them.
	attributes                *graph.Attributes
	ifNegative, ifSidesUnsaid error
}

// traits are what a file says about its records. The files of a series must agree on them.
type traits struct {
	records.Timing
	contacts bool         // memberships are the classes beside a list of contacts
	bare     bool         // an edge list with no header, which may list edges both ways
	namedBy  string       // the attribute that names the nodes
	guessed  schema.Roles // if the values alone gave the roles
}

// A purpose is what a file is read for.
type purpose int

const (
	forGraph  purpose = iota
	forStream         // as for a graph, but the columns without a role are kept too
	forCommunities
)

func read(ctx context.Context, path string, o Options, why purpose) (*reader, error) {
	communities := why == forCommunities
	if err := o.check(communities); err != nil {
		return nil, err
	}
	files, err := findSeries(path, communities, o.style())
	if err != nil {
		return nil, err
	}
	r := &reader{Options: o, series: files, name: path, forCommunities: communities, keepsOthers: why == forStream}
	if path == "-" {
		r.name = "standard input"
	}
	longest := 0
	for file, err := range r.files(ctx) {
		if err != nil {
			return nil, err
		}
		longest = max(longest, len(file.Data))
		if err := r.add(ctx, file); err != nil {
			return nil, err
		}
	}
	r.untimeSingleSteps()
	r.keepNodeValues()
	if longest > 64<<20 {
		runtime.GC() // so that the steps take the text's memory, and not as much again
	}
	r.stackSingleSteps()
	r.first.Dated = r.first.Dated || r.dated && !r.first.Timed
	return r, nil
}

func (r *reader) inSeries() bool { return r.times != nil }

// add parses one file.
func (r *reader) add(ctx context.Context, file *text.File) error {
	parse, kind := r.delimitedText, markup.Recognize(file.Data)
	if kind == "" || r.Format != "" {
		kind = r.documentKind(file, kind)
	}
	if r.Network != "" && kind != "pajek" {
		return fmt.Errorf("%s: network= chooses among the networks of a Pajek project, which this is not", file.Name)
	}
	switch {
	case isNumPy(file.Name):
		parse = r.arrays
	case kind == "html":
		return fmt.Errorf("%s is a web page, not data; download the raw file", file.Name)
	case kind != "":
		parse = func(ctx context.Context, file *text.File) (*records.Records, traits, error) {
			return r.document(ctx, file, kind)
		}
	case r.Format == "" && r.Columns == nil && endsWith(file.Name, ".lgl", ".adjlist", ".dot", ".gv", ".jsonl", ".dl"):
		return fmt.Errorf(`%s: this format cannot be read; `+
			`save it as GraphML or as a list of edges, or pass format="csv" if it is one`, file.Name)
	case r.forCommunities && r.listLayout(file) != "":
		parse = r.lists
	}
	part, found, err := parse(ctx, file)
	if err != nil {
		return err
	}
	r.markDates(part, &found)
	r.parts, r.records = append(r.parts, part), r.records+part.Len()
	if err := work.Edges.Check(ctx, float64(r.records)); err != nil {
		return fmt.Errorf("%s: %w", file.Name, err)
	}
	switch {
	case part.Len() == 0 && r.inSeries():
	case r.firstFile == "":
		r.first, r.firstFile, r.saved = found, file.Name, file.Saved
	case found.namedBy != r.first.namedBy:
		return fmt.Errorf(`%s names its nodes by %s, but %s by %s; pass columns={"node": "id"}`,
			r.firstFile, r.first.namedBy, file.Name, found.namedBy)
	case found.Timed != r.first.Timed || found.Dated != r.first.Dated || found.AddsAndRemoves != r.first.AddsAndRemoves,
		found.NamedInRows != r.first.NamedInRows:
		return fmt.Errorf("%s and %s do not give times in the same way; "+
			"pass a glob of files with one layout, or columns=", r.firstFile, file.Name)
	case len(found.guessed) == len(r.first.guessed) && !slices.Equal(found.guessed, r.first.guessed):
		return fmt.Errorf("%s reads as %s, but %s as %s; pass the one that is right",
			r.firstFile, r.first.guessed.Argument(), file.Name, found.guessed.Argument())
	}
	return nil
}

// finish returns the table of a dictionary's names, and remarks on doubtful ones.
func (r *reader) finish(ctx context.Context, d *cells.Dictionary, lists [][]int32) (*graph.Names, error) {
	names, err := d.Finish(ctx, lists...)
	if err != nil {
		return nil, err
	}
	if a, b, found := d.Lookalikes(names); found {
		r.Doubt("", "names that look alike stay apart, such as %+.60q and %+.60q", a, b)
	}
	if name, found := d.Placeholder(); found {
		r.Remark("%q is read as a name like any other", name)
	}
	if codes := d.Sentinels(); codes != nil {
		r.Remark("negative ids (%s) are read as names like any other, though they may be codes for nobody or unknown",
			strings.Join(codes, ", "))
	}
	return names, nil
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

// source returns all that was read, once the nodes have their table of names.
func (r *reader) source(names *graph.Names) *records.Source {
	r.Nodes = names.Len()
	r.orderSteps()
	return &records.Source{
		Timing: r.first.Timing, Name: r.name, Names: names, Parts: r.parts, FileTimes: r.times,
		Symmetric:  r.symmetric(),
		Declared:   r.declaration(),
		Attributes: r.attributes, Defaults: r.aboutSteps(), MixedZones: r.dates.mixed && r.Timezone == "",
		MayBeMirrored: r.first.bare, SaysDirected: r.directed, IfNegative: r.ifNegative, IfSidesUnsaid: r.ifSidesUnsaid,
	}
}

// readEdges parses the files of a graph.
func readEdges(ctx context.Context, path string, o Options, why purpose) (*reader, *records.Source, error) {
	r, err := read(ctx, path, o, why)
	if err != nil {
		return nil, nil, err
	}
	names, err := r.finish(ctx, &r.nodes, r.columns(true, true))
	if err != nil {
		return nil, nil, fmt.Errorf("%s: %w", r.name, err)
	}
	if err := r.addNodeTable(ctx, names); err != nil {
		return nil, nil, err
	}
	source := r.source(names)
	return r, source, source.Localize(ctx, r.Timezone, &r.Notes)
}
