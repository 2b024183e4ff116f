package format

import (
	"bytes"
	"context"
	"slices"

	"github.com/theseus-bench/theseus/core/format/internal/cells"
	"github.com/theseus-bench/theseus/core/format/internal/delimited"
	"github.com/theseus-bench/theseus/core/format/internal/text"
	"github.com/theseus-bench/theseus/core/internal/large"
	"github.com/theseus-bench/theseus/core/internal/records"
	"github.com/theseus-bench/theseus/core/work"
)

// A listParser reads one step of communities from lines of any length.
type listParser struct{ *input }

// A listLayout says what such a line holds.
type listLayout int

const (
	noLists        listLayout = iota
	communityLines            // the members of one community
	nodeLines                 // a node and its communities
	bracketedLines            // a name and a list in brackets
)

func (p listParser) layout() listLayout {
	mayBeBracketed := p.Columns == nil && p.ColumnNames == nil &&
		slices.Contains([]string{"", "tiles", "comm", "memberships"}, p.Format)
	switch {
	case !p.forCommunities:
		return noLists
	case mayBeBracketed && p.holdsBracketedLists(p.file):
		return bracketedLines
	}
	return p.format.lists
}

// listScanner takes the separator from the first row: rows of different lengths
// give nothing to vote on.
func (p listParser) listScanner(file *text.File) delimited.Scanner {
	d := p.dialect()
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

// parse reads the lines. Where each is a community, its label is the position of its line, from 0.
func (p listParser) parse(ctx context.Context, layout listLayout) (*records.Records, traits, error) {
	file := p.file
	if layout == bracketedLines {
		return p.bracketedLists(ctx, file)
	}
	byLine := layout == communityLines
	s, room := p.listScanner(file), bytes.Count(file.Data, []byte(" "))+bytes.Count(file.Data, []byte("\n"))+2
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
			p.Drop(min(lines, 1), "comment among the rows", "comments among the rows")
			continue
		case byLine:
			out.A = appendNames(out.A, &p.nodes, &s, s.Cells)
		case len(s.Cells[0]) == 0:
			return nil, traits{}, file.Errorf(s.Start, "the row has no node")
		default:
			out.B = appendNames(out.B, &p.labels, &s, s.Cells[1:])
			if len(out.B) == len(out.A) {
				out.B = append(out.B, cells.None)
			}
			out.A = padded(out.A, p.nodes.Code(s.Cells[0]), len(out.B))
		}
		out.B = padded(out.B, int32(lines), len(out.A))
		lines++
	}
	p.Rows += lines
	if byLine {
		p.describe("one community a line, labelled by position from 0")
	} else {
		p.describe("a node and its communities on each line")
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
