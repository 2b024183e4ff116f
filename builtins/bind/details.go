package bind

import (
	"context"
	"fmt"
	"io"
	"slices"
	"unicode/utf8"

	"github.com/theseus-bench/theseus/core/graph"
)

// This file tells apart the values that have one fingerprint. See lang.Detailer.

// detailLabels marks labels that look like integers but are strings. Nodes need no
// such mark, since the nodes 1 and "1" are the same.
func detailLabels(w io.Writer, labels *graph.Names) {
	if labels.Numeric() || labels.Len() == 0 {
		return
	}
	// Integers sort before all other names, so the last name decides.
	last, _ := graph.NewNames([]string{labels.Name(int32(labels.Len() - 1))})
	if last.Numeric() {
		_, _ = io.WriteString(w, "the labels are strings")
	}
}

// detailSetting writes the labels of steps that have more than numbers, and the attributes of the nodes.
func detailSetting(w io.Writer, times graph.Times, names *graph.Names, attributes *graph.Attributes) {
	for t := 0; t < times.Len() && !times.Numbered(); t++ {
		fmt.Fprintf(w, "%v%q", times.Span(t), times.Label(t))
	}
	for _, column := range attributes.Columns() {
		fmt.Fprintf(w, "%q", column)
		for node := range int32(names.Len()) {
			fmt.Fprintf(w, "%q", attributes.Value(column, names.Name(node)))
		}
	}
}

func detailKind(w io.Writer, kind graph.Kind) {
	if kind != graph.Plain {
		fmt.Fprint(w, kind)
	}
}

func (s *SnapshotValue) Detail(w io.Writer) { detailKind(w, s.Snapshot.Kind()) }

func (g *GraphValue) Detail(w io.Writer) {
	detailKind(w, g.Graph.Kind())
	detailSetting(w, g.Graph.Times(), g.Graph.Names(), g.Graph.Attributes())
}

func (c *CommunitiesValue) Detail(w io.Writer) {
	detailLabels(w, c.Communities.Labels())
	detailSetting(w, c.Communities.Times(), c.Communities.Names(), c.Communities.Attributes())
	detailFindings(w, c.Communities)
}

func (v *TimelinesValue) Detail(w io.Writer) { detailLabels(w, v.Timelines.Steps().Labels()) }
func (v *TimelineValue) Detail(w io.Writer)  { detailLabels(w, v.Of.Steps().Labels()) }

// The fingerprints of figures and reports are only their captions. A hash takes any bytes.
func (f *FigureValue) Detail(w io.Writer) { _ = f.Figure.Write(context.Background(), w, "svg") }
func (r *ReportValue) Detail(w io.Writer) { _ = r.Report.Write(w) }

// Detail writes what JSON Lines lose of a table.
func (t *TableValue) Detail(w io.Writer) {
	columns := t.Table.Columns()
	for _, name := range columns {
		if t.Len() == 0 || !utf8.ValidString(name) {
			_, _ = fmt.Fprintf(w, "%q\n", columns)
			break
		}
	}
	for i := range t.Len() {
		for column, field := range t.Table.Row(i) {
			if isAmbiguousInJSON(field.Value) {
				_, _ = fmt.Fprintln(w, i, column, ValueOfCell(field.Value))
			}
		}
	}
}

func isAmbiguousInJSON(cell any) bool {
	switch v := cell.(type) {
	case string:
		return !utf8.ValidString(v) || v == "inf" || v == "-inf" || v == "nan"
	case []any:
		return slices.ContainsFunc(v, isAmbiguousInJSON)
	}
	return false
}
