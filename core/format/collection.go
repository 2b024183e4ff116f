package format

import (
	"context"
	"fmt"
	"runtime"
	"slices"

	"github.com/theseus-bench/theseus/core/format/internal/cells"
	"github.com/theseus-bench/theseus/core/format/internal/schema"
	"github.com/theseus-bench/theseus/core/format/internal/text"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/internal/ask"
	"github.com/theseus-bench/theseus/core/internal/records"
	"github.com/theseus-bench/theseus/core/work"
)

// A collection is the records of all the files behind one path.
type collection struct {
	request
	findings
	series
	name  string
	parts []*records.Records
}

// collect takes each file out of its container, and parses it.
func collect(ctx context.Context, path string, q request) (*collection, error) {
	if err := q.check(q.forCommunities); err != nil {
		return nil, err
	}
	files, err := openContainer(path, q)
	if err != nil {
		return nil, err
	}
	c := &collection{request: q, name: path}
	if path == "-" {
		c.name = "standard input"
	}
	longest := 0
	for file, err := range files.all(ctx) {
		if err != nil {
			return nil, err
		}
		c.series, c.inSeries, c.severalFiles = files.series, files.times != nil, len(files.paths) > 1
		longest = max(longest, len(file.Data))
		if err := c.add(ctx, file); err != nil {
			return nil, err
		}
	}
	c.untimeSingleSteps()
	c.keepNodeValues()
	if longest > 64<<20 {
		runtime.GC() // so that the steps take the text's memory, and not as much again
	}
	c.stackSingleSteps()
	c.first.Dated = c.first.Dated || c.dated && !c.first.Timed
	return c, nil
}

// add parses one file, and checks that it goes with those before it.
func (c *collection) add(ctx context.Context, file *text.File) error {
	in := &input{request: c.request, findings: &c.findings, file: file}
	in.Options = c.forFile(file)
	part, found, err := in.parse(ctx)
	if err != nil {
		return err
	}
	c.markDates(part, &found)
	c.parts, c.records = append(c.parts, part), c.records+part.Len()
	if err := work.Edges.Check(ctx, float64(c.records)); err != nil {
		return fmt.Errorf("%s: %w", file.Name, err)
	}
	first := c.first
	switch {
	case part.Len() == 0 && c.inSeries:
	case c.firstFile == "":
		c.first, c.firstFile, c.saved = found, file.Name, file.Saved
	case found.namedBy != first.namedBy:
		problem := fmt.Sprintf("%s names its nodes by %s, but %s by %s", c.firstFile, first.namedBy, file.Name,
			found.namedBy)
		return ask.Which(problem, c.naming("", schema.Node, "id"))
	case found.Timed != first.Timed || found.Dated != first.Dated || found.AddsAndRemoves != first.AddsAndRemoves,
		found.NamedInRows != first.NamedInRows, found.gathered != first.gathered:
		return fmt.Errorf("%s and %s do not give times in the same way; "+
			"pass a glob of files with one layout, or columns=", c.firstFile, file.Name)
	case len(found.guessed) == len(first.guessed) && !slices.Equal(found.guessed, first.guessed):
		return ask.Which(fmt.Sprintf("the columns of %s and %s seem to differ, so which are right?", c.firstFile,
			file.Name),
			ask.Pass("", first.guessed.Argument()), ask.Pass("", found.guessed.Argument()))
	}
	return nil
}

// finish returns the table of a dictionary's names, and remarks on doubtful ones.
func (c *collection) finish(ctx context.Context, d *cells.Dictionary, lists [][]int32) (*graph.Names, error) {
	names, err := d.Finish(ctx, lists...)
	if err != nil {
		return nil, err
	}
	if a, b, found := d.Lookalikes(names); found {
		c.Doubt("", "names that look alike stay apart, such as %+.60q and %+.60q", a, b)
	}
	return names, nil
}

// columns returns one column of names, or both, of all parts.
func (c *collection) columns(a, b bool) (lists [][]int32) {
	for _, part := range c.parts {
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
func (c *collection) source(names *graph.Names) *records.Source {
	c.Nodes = names.Len()
	c.orderSteps()
	if c.TwoMode == nil && c.matrixFormat == incidenceFormat {
		c.TwoMode = new(true)
	}
	return &records.Source{
		Timing: c.first.Timing, Name: c.name, Names: names, Parts: c.parts, FileTimes: c.times,
		Gatherings: c.gatherings, Symmetric: c.symmetric(), Declared: c.declaration(),
		Attributes: c.attributes, Defaults: c.aboutSteps(), MixedZones: c.dates.mixed && c.Timezone == "",
		MayBeMirrored: c.first.bare, SaysDirected: c.directed, IfNegative: c.ifNegative, IfSidesUnsaid: c.ifSidesUnsaid,
	}
}

// edges returns all that was read of a graph, with the attributes of its nodes.
func (c *collection) edges(ctx context.Context) (*records.Source, error) {
	if err := c.checkPlaceholders(); err != nil {
		return nil, err
	}
	lists := c.gatherings
	if !c.first.gathered {
		lists = c.columns(true, true)
	}
	names, err := c.finish(ctx, &c.nodes, lists)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", c.name, err)
	}
	for _, members := range c.gatherings {
		slices.Sort(members)
	}
	if err := c.addNodeTable(ctx, names); err != nil {
		return nil, err
	}
	source := c.source(names)
	source.Given = c.answers()
	if err := source.Localize(ctx, c.Timezone, &c.Notes); err != nil {
		return nil, err
	}
	return source.During(ctx, c.Since, c.Until, &c.Notes)
}
