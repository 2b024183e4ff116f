package format

import (
	"bytes"
	"context"
	"path/filepath"
	"slices"
	"strings"

	"github.com/theseus-bench/theseus/core/format/internal/cells"
	"github.com/theseus-bench/theseus/core/format/internal/delimited"
	"github.com/theseus-bench/theseus/core/format/internal/text"
	"github.com/theseus-bench/theseus/core/internal/large"
	"github.com/theseus-bench/theseus/core/internal/records"
	"github.com/theseus-bench/theseus/core/work"
)

// listLayout returns "comm" for one community a line, "memberships" for a node
// and its communities on a line, "bracketed" for a name and a list in brackets, or "" for a table.
func (r *reader) listLayout(file *text.File) string {
	name := plainName(file.Name)
	_, numbered := timeNamed(name)
	mayBeBracketed := r.Columns == nil && r.ColumnNames == nil && slices.Contains([]string{"", "tiles", "comm", "memberships"}, r.Format)
	switch {
	case mayBeBracketed && r.holdsBracketedLists(file):
		return "bracketed"
	case r.Format == "comm" || r.Format == "greene":
		return "comm"
	case r.Format == "memberships" || r.Format == "lfr" || r.Format == "tnetwork":
		return "memberships"
	case r.Format != "" || r.Columns != nil || r.ColumnNames != nil || r.Header != nil:
		return ""
	case endsWith(name, ".comm", ".cmty", ".cmty.txt"):
		return "comm"
	case name == "community.dat" || numbered && strings.Trim(filepath.Ext(name), ".0123456789") == "" && r.inSeries():
		return "memberships"
	}
	return ""
}

// listScanner takes the separator from the first row: rows of different lengths
// give nothing to vote on.
func (r *reader) listScanner(file *text.File) delimited.Scanner {
	d := r.dialect()
	if d.Separator != 0 {
		return delimited.NewScanner(file, d)
	}
	d.Separator = delimited.Spaces
	s := delimited.NewScanner(file, d)
	for probe := s; probe.Next(); {
		if probe.Comment != nil {
			continue
		}
		head := file.Data[probe.Start:min(len(file.Data), probe.Start+4096)]
		head, _, _ = bytes.Cut(head, []byte(`"`))
		// Lists of plain numbers may mix tabs and spaces, so a tab is the separator only among other names.
		at := bytes.IndexAny(head, "\t,;")
		onlyNumbers := len(bytes.Trim(head, "0123456789 \t\r\n")) == 0
		if at >= 0 && (head[at] != '\t' || !onlyNumbers) {
			s.Separator = head[at]
		}
		break
	}
	return s
}

// lists reads one step of communities from lines of any length. In a "comm" file
// a community's label is the position of its line, from 0.
func (r *reader) lists(ctx context.Context, file *text.File) (*records.Records, traits, error) {
	if r.listLayout(file) == "bracketed" {
		return r.bracketedLists(ctx, file)
	}
	byLine := r.listLayout(file) == "comm"
	s, room := r.listScanner(file), bytes.Count(file.Data, []byte(" "))+bytes.Count(file.Data, []byte("\n"))+2
	room = min(room, work.Edges.Value(ctx))
	out := &records.Records{A: large.Make[int32](0, room), B: large.Make[int32](0, room)}
	lines := 0
	for {
		if lines%1024 == 0 && ctx.Err() != nil {
			return nil, traits{}, ctx.Err()
		}
		plain := false
		if byLine {
			out.A, plain = s.PlainLine(out.A)
		}
		if !plain && !s.Next() {
			break
		}
		switch {
		case plain:
		case s.Comment != nil:
			r.Drop(min(lines, 1), "comment among the rows", "comments among the rows")
			continue
		case byLine:
			out.A = appendNames(out.A, &r.nodes, &s, s.Cells)
		case len(s.Cells[0]) == 0:
			return nil, traits{}, file.Errorf(s.Start, "the row has no node")
		default:
			out.B = appendNames(out.B, &r.labels, &s, s.Cells[1:])
			if len(out.B) == len(out.A) {
				out.B = append(out.B, cells.None)
			}
			out.A = padded(out.A, r.nodes.Code(s.Cells[0]), len(out.B))
		}
		out.B = padded(out.B, int32(lines), len(out.A))
		lines++
	}
	r.Rows += lines
	if byLine {
		r.describe("one community a line, labelled by position from 0")
	} else {
		r.describe("a node and its communities on each line")
	}
	return out, traits{}, s.Err
}

func appendNames(codes []int32, d *cells.Dictionary, s *delimited.Scanner, names [][]byte) []int32 {
	for _, name := range names {
		if len(name) > 0 || s.Separator == delimited.Spaces {
			codes = append(codes, d.Code(name))
		}
	}
	return codes
}

func padded(codes []int32, with int32, length int) []int32 {
	for len(codes) < length {
		codes = append(codes, with)
	}
	return codes
}
