package format

import (
	"context"
	"fmt"

	"github.com/theseus-bench/theseus/core/format/internal/cells"
	"github.com/theseus-bench/theseus/core/format/internal/schema"
	"github.com/theseus-bench/theseus/core/format/internal/text"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/internal/records"
)

// A request is what the caller asks of a reading.
type request struct {
	Options
	forCommunities bool
	keepsOthers    bool // the columns that have no role are wanted, as in a stream
	inSeries       bool // each file is a step
	severalFiles   bool
}

// findings are what the parsers have learnt from the files so far, beside their records.
type findings struct {
	summary
	matrices
	nodes, labels cells.Dictionary
	gatherings    [][]int32 // the members of each, as codes of nodes
	first         traits    // of the first file that has rows
	firstFile     string
	nodeValues    nodeValues
	dates         writtenDates
	stepNumbers   map[string]int // of the steps that rows have named
	classes       classList
	declared      records.Declaration
	declaredEnds  map[int]float64 // of steps, until declaration() joins them to their starts
	// These pass to the records.Source, which documents them.
	attributes                *graph.Attributes
	ifNegative, ifSidesUnsaid error
}

// traits are what a file says about its records. The files of a series must agree on them.
type traits struct {
	records.Timing
	contacts bool         // memberships are the classes beside a list of contacts
	bare     bool         // an edge list with no header, which may list edges both ways
	gathered bool         // each record is a gathering
	namedBy  string       // the attribute that names the nodes
	guessed  schema.Roles // if the values alone gave the roles
	// foreignRows are the first rows of a table that Theseus did not write, in which NA may name nobody.
	foreignRows []string
	choices     bool // several columns are targets or members, and short rows may be filled up with 0
}

// An input is one file on its way to becoming records. Each kind of parser builds on it.
type input struct {
	request
	*findings
	file   *text.File
	format *fileFormat
}

// parse hands the file to the parser of its format.
func (in *input) parse(ctx context.Context) (*records.Records, traits, error) {
	in.format = in.recognize()
	name, isTable := in.file.Name, in.format.document == nil && !in.format.array
	switch {
	case in.format.refusal != "":
		return nil, traits{}, fmt.Errorf("%s %s", name, in.format.refusal)
	case in.Network != "" && in.format.name != pajekFormat:
		return nil, traits{},
			fmt.Errorf("%s: network= chooses among the networks of a Pajek project, which this is not", name)
	case in.reshapesRows() && (!isTable || in.namesGrid()):
		return nil, traits{},
			fmt.Errorf("%s is no table of rows, which split=, missing=, where= and gatherings are for", name)
	case in.format.array:
		return matrixParser{in}.arrays(ctx)
	case !isTable:
		return parseDocument(ctx, in)
	}
	if layout := (listParser{in}).layout(); layout != noLists {
		return listParser{in}.parse(ctx, layout)
	}
	return matrixParser{in}.gridOrTable(ctx)
}

// reshapesRows reports whether the caller asks for something that only the rows of a table can give.
func (o *Options) reshapesRows() bool {
	return o.Split != "" || o.Missing != nil || o.Where != nil || o.PairWeight != "" || o.ColumnLists != nil
}

func (in *input) describe(layout string) {
	if in.firstFile == "" {
		in.layout = layout
	}
}

// noteNegative keeps the question for the first negative weight. Locate adds its place.
func (f *findings) noteNegative(problem string, locate func(error) error) {
	if f.ifNegative == nil {
		f.ifNegative = locate(records.NegativeQuestion(problem))
	}
}
