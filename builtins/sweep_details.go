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

// detailNames marks names that look like integers but are strings.
func detailNames(w io.Writer, role string, names *graph.Names) {
	if names.Numeric() || names.Len() == 0 {
		return
	}
	// Integers sort before all other names, so the last name decides.
	last, _ := graph.NewNames([]string{names.Name(int32(names.Len() - 1))})
	if last.Numeric() {
		_, _ = fmt.Fprintln(w, role, "are strings")
	}
}

func (g *graphValue) Detail(w io.Writer)     { detailNames(w, "nodes", g.graph.Names()) }
func (s *snapshotValue) Detail(w io.Writer)  { detailNames(w, "nodes", s.snapshot.Names) }
func (v *timelinesValue) Detail(w io.Writer) { newCommunities(v.timelines.Steps()).Detail(w) }
func (v *timelineValue) Detail(w io.Writer)  { detailNames(w, "labels", v.of.Steps().Labels()) }

func (c *communitiesValue) Detail(w io.Writer) {
	detailNames(w, "nodes", c.communities.Names())
	detailNames(w, "labels", c.communities.Labels())
}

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
