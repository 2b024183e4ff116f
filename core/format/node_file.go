package format

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/theseus-bench/theseus/core/format/internal/cells"
	"github.com/theseus-bench/theseus/core/format/internal/delimited"
	"github.com/theseus-bench/theseus/core/format/internal/packed"
	"github.com/theseus-bench/theseus/core/format/internal/schema"
	"github.com/theseus-bench/theseus/core/format/internal/text"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/internal/ask"
	"github.com/theseus-bench/theseus/core/internal/clock"
	"github.com/theseus-bench/theseus/core/internal/records"
)

// readNodeFile reads a table whose first row may or may not be a header. Knowing the
// nodes settles that better than the look of the cells does.
func (o *Options) readNodeFile(ctx context.Context, names *graph.Names) (*NodeTable, error) {
	// The options about the file of edges do not hold for this one.
	own := Options{Sheet: o.NodeSheet}
	file, err := loadTable(ctx, o.NodeFile, &own)
	if err == nil {
		file, err = packed.Request{}.FromRecords(ctx, file)
	}
	if err != nil {
		return nil, o.aboutNodeFile(err)
	}
	split := func(header *bool) (*delimited.Table, error) {
		settled := (&Options{Header: header}).forFile(file)
		dialect := settled.dialect()
		dialect.Known = schema.Request{Communities: true}.Known
		return delimited.Read(ctx, file, dialect)
	}
	t, err := split(nil)
	namesNode := func(cell string) bool { return isNode(names, cell) }
	if err == nil && slices.ContainsFunc(t.Header, namesNode) && len(schema.Named(t.Header, schema.Node)) == 0 {
		t, err = split(new(false))
	}
	if err != nil {
		return nil, o.aboutNodeFile(err)
	}
	table := &NodeTable{Header: t.Header, Columns: make([][]string, len(t.Columns))}
	for i := range t.Columns {
		for row := range t.Rows {
			table.Columns[i] = append(table.Columns[i], t.Columns[i].Text(row))
		}
	}
	if first := t.Row(0); t.Header == nil && t.Rows > 1 && table.startsWithHeader(first, names, o.NodeColumn) {
		table.Header = first
		for i := range table.Columns {
			table.Columns[i] = table.Columns[i][1:]
		}
	}
	return table, nil
}

// aboutNodeFile keeps the answers to a question about the file of nodes from going to the file of edges.
func (o *Options) aboutNodeFile(err error) error {
	question := ask.Within(err)
	if question == nil {
		return err
	}
	first := question.Answers[0].Arguments[0]
	if first.Name != "sheet" {
		return fmt.Errorf("%s; read it first, as in nodes=read_table(%q, %s), or save it as plain CSV in UTF-8",
			question.Text, o.NodeFile, first)
	}
	for _, answer := range question.Answers {
		answer.Arguments[0].Name = "node_sheet"
	}
	return question
}

// respell writes each column of numbers or of dates in the usual way, by the rules for a file of links:
// 1,5 becomes 1.5, and 24/05/1998 becomes 1998-05-24. Words such as NA among them are missing values.
// The caller's style only settles what a column leaves open. Column id, which has the nodes, stays.
func (t *NodeTable) respell(id int, style cells.Style, notes *records.Notes) {
	for i, texts := range t.Columns {
		var column cells.Column
		for _, cell := range texts {
			column.Append([]byte(cell))
		}
		column.BlankMissing()
		if i == id || !slices.ContainsFunc(texts,
			func(cell string) bool { return cells.IsNumber(cell) || cells.IsDate(cell) }) {
			continue
		}
		spell, fault := spelling(&column, cells.Style{})
		if fault != nil && fault.Question != nil {
			spell, fault = spelling(&column, style)
		}
		if fault != nil && fault.Question != nil {
			notes.Doubt("", "the attribute %s stays text, since %s", text.Excerpt(t.title(i)), fault.Cause)
		}
		if fault != nil {
			continue
		}
		t.Columns[i] = make([]string, len(texts))
		for row := range texts {
			if !column.Blank(row) {
				t.Columns[i][row] = spell(row)
			}
		}
	}
}

// spelling returns the function that writes the cells of a column, if all are dates or all are numbers.
func spelling(column *cells.Column, style cells.Style) (func(row int) string, *cells.Error) {
	if form := cells.FirstForm(column); form == clock.DayOnly || form == clock.DayAndTime {
		times, fault := cells.ReadTimes(style, column)
		return func(row int) string {
			cell, date := column.Text(row), time.Unix(int64(times.Values[0][row]), 0).UTC()
			switch {
			case strings.HasPrefix(cell, date.Format("2006-")) || !times.AllLocal || math.IsInf(times.Values[0][row], 0):
				return cell
			case times.Form == clock.DayOnly:
				return date.Format(time.DateOnly)
			}
			return date.Format(time.DateTime)
		}, fault
	}
	numbers, fault := column.Numbers("number", style)
	return func(row int) string {
		// What needs no style stays as it is written, since 007 may be a code.
		cell := column.Text(row)
		if plain, err := strconv.ParseFloat(cell, 64); err == nil && plain == numbers[row] ||
			strings.Contains(cell, " ") {
			return cell
		}
		return records.FormatNumber(numbers[row])
	}, fault
}
