package format

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/theseus-bench/theseus/core/format/internal/cells"
	"github.com/theseus-bench/theseus/core/format/internal/delimited"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/internal/records"
	"github.com/theseus-bench/theseus/core/reading"
)

// Options settle what a file leaves open. Every zero value means "find out".
type Options struct {
	// Window is the length of a step: a number in the file's unit of time, or a
	// duration such as "20s", "1h" or "7d". Windows are half-open and counted
	// from the first time. "hour", "day", "week", "month", "quarter" and "year" are
	// the calendar's. Without one, each distinct time is a step.
	Window string
	// Step makes windows slide: it is the time from one's start to the next one's.
	Step string
	// KeepEmpty keeps the windows in which nothing happens.
	KeepEmpty bool
	// Cumulative makes each step of a graph hold all the steps before it too.
	Cumulative bool
	// TimeUnit is the unit of numeric times, such as "ms" or "d", or "yyyymmdd" or "excel" for dates.
	TimeUnit string
	// Origin is a time at which a window starts, as a number or a date. The others
	// follow and precede it.
	Origin string
	// Timezone is a name such as "Europe/Paris", or an offset such as "+05:30". It is the
	// zone of calendar windows, of labels, and of dates written without one. "" is UTC.
	Timezone string

	// Directed keeps u→v and v→u apart; otherwise they add up.
	Directed *bool
	// Negative is "keep" for a signed graph, or "drop". Otherwise a negative weight is an error.
	Negative string
	// TwoMode makes the sources and the targets two kinds of node.
	TwoMode *bool

	// Columns lists roles in file order, such as "time", "source" and "target";
	// "" skips a column.
	Columns []string
	// ColumnNames maps roles to names in the header, or to attributes of nodes
	// and edges. A role mapped to "" is not read.
	ColumnNames map[string]string
	// ColumnLists is ColumnNames for the roles that several columns may share: "target",
	// "members" and "gathering".
	ColumnLists map[string][]string
	// Split is the separator of lists in the cells of targets or members. "none" says that
	// no cell is a list.
	Split string
	// PairWeight is what a pair weighs in a gathering of n: "one", which is the default,
	// or "shared" for 1/(n-1).
	PairWeight string
	// Missing lists the cells that name nobody. If it is empty but not nil, all cells are names.
	Missing []string
	// Where keeps the rows that have one of the given values in each given column.
	Where map[string][]string
	// Since and Until keep what happens from one time to another, both included. Each is a
	// number, the name of a step, or a date; a day, a month or a year counts whole.
	Since, Until string
	// Text is a table in memory, as CSV with a header. The path then only names it in messages.
	// If the path ends in .npy or .npz, Text holds the bytes of such a file.
	Text []byte

	// Format names the layout: see docs/formats.md.
	Format string
	// Network chooses a network of a Pajek project, by its name or its position from 1.
	Network string

	// NodeFile is the path of a table of the nodes' attributes, and NodeTable is such a
	// table in memory. NodeColumn is its column of nodes, by name or by number from 1.
	// NodeSheet is its sheet, if the file is a workbook.
	NodeFile   string
	NodeTable  *NodeTable
	NodeColumn string
	NodeSheet  string

	// Graph gives communities their steps, in place of Window.
	Graph *graph.Graph

	Header    *bool  // whether the first row names the columns
	Skip      int    // lines at the top to leave out
	Separator string // one character; " " is any run of spaces and tabs
	Comments  string // the characters that start a comment line, or "none"
	Decimal   string // "." or ","
	Dates     string // "day-first", "month-first" or "year-first"
	Encoding  string // a name such as "windows-1251"
	Sheet     string // the sheet of a workbook: its name, or its position from 1
	Member    string // the file to read in a zip archive, or a glob of one file a step

	// Note receives one line that says how the file was understood.
	Note func(string)
	// Account receives the same as values: what was dropped, and what is in doubt.
	Account func(reading.Account)
}

func oneOf(name, value string, allowed ...string) error {
	if value == "" || slices.Contains(allowed, value) {
		return nil
	}
	return fmt.Errorf(`%s is %q, want one of "%s"`, name, value, strings.Join(allowed, `", "`))
}

func (o *Options) check(communities bool) error {
	switch {
	case o.Cumulative && communities:
		return records.ErrCumulative
	case communities && (o.reshapesRows() || o.Since+o.Until != ""):
		return errors.New("lists, gatherings and filters are for reading graphs, not communities")
	case o.Columns != nil && o.columnNames() != nil:
		return errors.New("columns are either listed or named, not both")
	case o.Skip < 0:
		return fmt.Errorf("skip is %d, want a number of lines", o.Skip)
	case len(o.Separator) > 1 || strings.ContainsAny(o.Separator, "\"\r\n0123456789"):
		return fmt.Errorf(`separator is %q, want one character such as "," or "\t", or " " for runs of spaces`,
			o.Separator)
	case o.Comments != delimited.NoComments && strings.Trim(o.Comments, "#%/;!*$@'-c") != "":
		return fmt.Errorf(`comments is %q, want marks such as "#%%", or %q`, o.Comments, delimited.NoComments)
	}
	for _, err := range []error{
		oneOf("format", o.Format, formatNames()...),
		oneOf("pair_weight", o.PairWeight, wholePairs, sharedPairs),
		oneOf("decimal", o.Decimal, ".", ","),
		oneOf("dates", o.Dates, cells.DayFirst, cells.MonthFirst, cells.YearFirst),
	} {
		if err != nil {
			return err
		}
	}
	steps := o.aboutSteps()
	return steps.Check()
}

// aboutSteps returns the options that say how rows become a graph.
func (o *Options) aboutSteps() records.Options {
	return records.Options{
		Window: o.Window, Step: o.Step, KeepEmpty: o.KeepEmpty, Cumulative: o.Cumulative, TimeUnit: o.TimeUnit,
		Origin: o.Origin, Timezone: o.Timezone,
		Directed: o.Directed, Negative: o.Negative, TwoMode: o.TwoMode,
	}
}

func (o *Options) dialect() delimited.Dialect {
	d := delimited.Dialect{Comments: o.Comments, Header: o.Header, Skip: o.Skip}
	if o.Separator != "" {
		d.Separator = o.Separator[0]
	}
	return d
}

func (o *Options) style() cells.Style { return cells.Style{Decimal: o.Decimal, Dates: o.Dates} }
