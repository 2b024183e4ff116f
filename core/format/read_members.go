package format

import (
	"bytes"
	"cmp"
	"context"
	"regexp"
	"strings"

	"github.com/theseus-bench/theseus/core/format/internal/cells"
	"github.com/theseus-bench/theseus/core/format/internal/delimited"
	"github.com/theseus-bench/theseus/core/format/internal/schema"
	"github.com/theseus-bench/theseus/core/format/internal/text"
	"github.com/theseus-bench/theseus/core/internal/records"
	"github.com/theseus-bench/theseus/core/work"
)

var (
	// bracketedRow is a name and a list as Python prints it, as in TILES's "24<TAB>[3, 5, 7]".
	bracketedRow = regexp.MustCompile(`^("[^"]*"|[^\t,;:\[{("]+?)[\t ,;:]+"?(?:frozenset\(|set\()?[\[{(](.*)[\]})]"?[\t ,;]*$`)
	listItem     = regexp.MustCompile(`np\.\w+\('?([^')]*)'?\)|u?'([^']*)'|"+([^"]*)"+|([^\s,;\[\]{}()]+)`)
	twoNames     = regexp.MustCompile(`^"?([\pL_ ]+)"?[\t,; ]"?([\pL_]+)"?$`)
)

// dataLines calls yield with each line that is neither blank nor a comment, and its offset.
func (p listParser) dataLines(file *text.File, yield func(line []byte, offset int) bool) {
	for at, number := 0, 0; at < len(file.Data); number++ {
		line := file.Data[at:]
		if end := bytes.IndexAny(line, "\r\n"); end >= 0 {
			line = line[:end]
		}
		trimmed := bytes.TrimSpace(line)
		comment := len(trimmed) > 0 && p.Comments != delimited.NoComments &&
			strings.IndexByte("#%"+p.Comments, trimmed[0]) >= 0
		if mark, _, _ := bytes.Cut(trimmed, []byte("\t")); cells.IsFormulaError(string(mark)) {
			comment = false
		}
		if number >= p.Skip && len(trimmed) > 0 && !comment && !yield(trimmed, at) {
			return
		}
		at += len(line)
		if bytes.HasPrefix(file.Data[at:], []byte("\r\n")) {
			at++
		}
		at++
	}
}

// holdsBracketedLists reports a file whose first row, under any header, is a name and a list in brackets.
// Round brackets need a tab before them, since a label may well be "Class A (north)".
func (p listParser) holdsBracketedLists(file *text.File) (holds bool) {
	first := true
	p.dataLines(file, func(line []byte, _ int) bool {
		listed := bytes.ContainsAny(line, "[{") || bytes.Contains(line, []byte("\t("))
		// A row that has lost its name still shows the layout, and is refused when it is read.
		holds = listed && (bracketedRow.Match(line) || line[0] == '[' && bytes.IndexByte(line, ']') == len(line)-1)
		header := first && !holds && twoNames.Match(line)
		first = false
		return header
	})
	return holds
}

// bracketedLists reads one step from rows of a community and its members. A header that
// starts with the node, or format="memberships", makes them a node and its communities.
func (p listParser) bracketedLists(ctx context.Context, file *text.File) (*records.Records, traits, error) {
	out, byNode, first := new(records.Records), p.Format == "memberships", true
	var err error
	p.dataLines(file, func(line []byte, offset int) bool {
		row, mayBeHeader := bracketedRow.FindSubmatch(line), first
		first = false
		if header := twoNames.FindSubmatch(line); row == nil && mayBeHeader && header != nil {
			byNode = byNode || len(schema.Named([]string{string(header[2])}, schema.Community)) > 0
			return true
		}
		if row == nil {
			err = file.Errorf(offset, "%s is not a name and a list in brackets", text.Excerpt(string(line)))
			return false
		}
		name, items := bytes.Trim(row[1], `" `), listItem.FindAllSubmatch(row[2], -1)
		for _, match := range items {
			node, label := bytes.Join(match[1:], nil), name
			if byNode {
				node, label = label, node
			}
			out.A, out.B = append(out.A, p.nodes.Code(node)), append(out.B, p.labels.Code(label))
		}
		if byNode && len(items) == 0 {
			out.A, out.B = append(out.A, p.nodes.Code(name)), append(out.B, cells.None)
		}
		p.Rows++
		err = cmp.Or(ctx.Err(), work.Edges.Check(ctx, float64(out.Len())))
		return err == nil
	})
	if byNode {
		p.describe("a node and the list of its communities on each line")
	} else {
		p.describe("a community and the list of its members on each line")
	}
	return out, traits{}, err
}
