package builtins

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

func (s *snapshotValue) Detail(w io.Writer) { detailKind(w, s.snapshot.Kind()) }

func (g *graphValue) Detail(w io.Writer) {
	detailKind(w, g.graph.Kind())
	detailSetting(w, g.graph.Times(), g.graph.Names(), g.graph.Attributes())
}

func (c *communitiesValue) Detail(w io.Writer) {
	detailLabels(w, c.communities.Labels())
	detailSetting(w, c.communities.Times(), c.communities.Names(), c.communities.Attributes())
	detailFindings(w, c.communities)
}

func (v *timelinesValue) Detail(w io.Writer) { detailLabels(w, v.timelines.Steps().Labels()) }
func (v *timelineValue) Detail(w io.Writer)  { detailLabels(w, v.of.Steps().Labels()) }

// The fingerprints of figures and reports are only their captions. A hash takes any bytes.
func (f *figureValue) Detail(w io.Writer) { _ = f.figure.Write(context.Background(), w, "svg") }
func (r *reportValue) Detail(w io.Writer) { _ = r.report.Write(w) }

// Detail writes what JSON Lines lose of a table.
func (t *tableValue) Detail(w io.Writer) {
	columns := t.table.Columns()
	for _, name := range columns {
		if t.Len() == 0 || !utf8.ValidString(name) {
			_, _ = fmt.Fprintf(w, "%q\n", columns)
			break
		}
	}
	for i := range t.Len() {
		for column, field := range t.table.Row(i) {
			if isAmbiguousInJSON(field.Value) {
				_, _ = fmt.Fprintln(w, i, column, valueOfCell(field.Value))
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
