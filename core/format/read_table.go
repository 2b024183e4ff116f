package format

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/theseus-bench/theseus/core/format/internal/delimited"
	"github.com/theseus-bench/theseus/core/format/internal/schema"
	"github.com/theseus-bench/theseus/core/format/internal/text"
	"github.com/theseus-bench/theseus/core/internal/records"
)

var (
	konectLine = regexp.MustCompile(`^% *(sym|asym|bip)\b`)
	// networkx ends the rows of an edge list with a dict of attributes.
	networkxRow    = regexp.MustCompile(`^(?:#.*\r?\n)*\S+ \S+ \{(?:'.*)?\}\r?(?:\n|$)`)
	networkxDict   = regexp.MustCompile(`(?m) \{.*\}\r?$`)
	networkxWeight = regexp.MustCompile(`'weight': (?:np\.\w+\()?([^,})]+)`)

	separators = map[byte]string{',': "commas", ';': "semicolons", '\t': "tabs", delimited.Spaces: "spaces"}
)

// table reads a file of delimited text.
func (r *reader) table(ctx context.Context, file *text.File) (*records.Records, traits, error) {
	request := schema.Request{
		Communities: r.forCommunities, Roles: r.Columns, Names: r.ColumnNames,
		Windowed: r.Window != "" && !r.inSeries(), OneStep: r.inSeries(), Aligned: r.Graph != nil || r.Format == "steps",
		Signed: r.Negative != "", Stream: r.Format == "dynetx" || r.Format == "tiles",
	}
	dialect, format := r.dialect(), r.tableFormat(file)
	dialect.Known, dialect.Asked = request.Known, request.Asked
	if format == "edges" && dialect.Header == nil && r.ColumnNames == nil {
		dialect.Header = new(false)
	}
	switch format {
	case "networkx":
		file.Data = networkxDict.ReplaceAllFunc(file.Data, weightOfDict)
	case "mtx":
		blankSizeLine(file, dialect)
	}
	t, err := delimited.Read(ctx, file, dialect)
	if _, ragged := errors.AsType[*delimited.WidthError](err); ragged && r.forCommunities {
		err = fmt.Errorf(`%w; for lists, pass format="comm" (one community a line) or format="memberships" (a node, `+
			`then its communities)`, err)
	}
	switch {
	case err != nil:
		return nil, traits{}, err
	case t.Rows == 0 && r.inSeries():
		r.describe("empty")
		return new(records.Records), traits{}, nil
	case t.Rows == 0 && t.Header == nil:
		return nil, traits{}, fmt.Errorf("%s has no rows", file.Name)
	}
	if err := r.takeDeclared(t); err != nil {
		return nil, traits{}, err
	}
	request.Usual = r.usualRoles(format, t)
	roles, err := schema.Find(t, request)
	if err != nil {
		return nil, traits{}, err
	}
	r.describeTable(t, roles)
	if at := roles.Of(schema.Weight); at >= 0 && !roles.Has(schema.Polarity) && signsAsWeights(&t.Columns[at]) {
		roles[at] = schema.Polarity
	}
	if !r.forCommunities && r.TwoMode == nil && r.ifSidesUnsaid == nil {
		r.ifSidesUnsaid = schema.SidesQuestion(t, roles)
	}
	found := traits{
		Timing:   records.Timing{Timed: roles.Timed(), AddsAndRemoves: roles.Has(schema.Sign), Numbering: r.numberingOf(t, roles)},
		contacts: roles.Has(schema.SourceCommunity), bare: t.Header == nil && format != "konect" && format != "mtx",
	}
	if at := roles.Of(schema.Time, schema.Start); t.Header == nil {
		found.guessed = roles
	} else if at >= 0 {
		found.Unit, found.UnknownUnit = schema.TimeUnit(t.Header[at])
	}
	if format == "konect" && !r.forCommunities && strings.Contains(firstOf(t.Preamble), "bip") {
		r.Remark("bipartite, so the sources are named L1, L2… and the targets R1, R2…")
		prefix(&t.Columns[roles.Of(schema.Source)], "L")
		prefix(&t.Columns[roles.Of(schema.Target)], "R")
	}
	part, err := (&rows{reader: r, table: t, roles: roles, traits: &found}).records(ctx)
	return part, found, err
}

// tableFormat returns the format that the caller, the file's name or its first line gives.
func (r *reader) tableFormat(file *text.File) string {
	head := file.Data[:min(len(file.Data), 4096)]
	switch {
	case !r.forCommunities && bytes.IndexByte(head, '{') >= 0 && networkxRow.Match(head):
		return "networkx"
	case r.Format == "greene" || r.Format == "tnetwork" || r.Format == "lfr":
		return "edges"
	case r.Format != "":
		return r.Format
	case bytes.HasPrefix(head, []byte("%%MatrixMarket")) || bytes.HasPrefix(head, []byte("%MatrixMarket")):
		return "mtx"
	case konectLine.Match(head):
		return "konect"
	case endsWith(file.Name, ".tgraph", ".tcomms"):
		return "dynbench"
	case plainName(file.Name) == "network.dat" || r.inSeries() && endsWith(file.Name, ".edges"):
		return "edges"
	}
	return ""
}

// usualRoles returns the columns that a format has, or nil to judge by the values.
func (r *reader) usualRoles(format string, t *delimited.Table) schema.Roles {
	const source, target, weight, time = schema.Source, schema.Target, schema.Weight, schema.Time
	width := len(t.Columns)
	if r.forCommunities {
		return map[string]schema.Roles{
			"dynbench":      {time, schema.Node, schema.Community},
			"sociopatterns": {time, source, target, schema.SourceCommunity, schema.TargetCommunity},
		}[format]
	}
	switch {
	case format == "steps":
		return schema.Roles{schema.Step, source, target, weight}
	case format == "sociopatterns":
		return schema.Roles{time, source, target}
	case format == "konect" && strings.Contains(firstOf(t.Preamble), "dynamic"):
		return schema.Roles{source, target, schema.Sign, time}
	case format == "konect" || format == "dynbench":
		return schema.Roles{source, target, weight, time}
	case (format == "edges" || format == "networkx" || format == "mtx") && width <= 3:
		return schema.Roles{source, target, weight}
	case (format == "snap" || format == "dynetx" || format == "tiles") && width == 3:
		return schema.Roles{source, target, time}
	case format == "dynetx" && width == 4 && t.Rows > 0 && !strings.Contains("+-", t.Columns[2].Text(0)):
		return schema.Roles{source, target, schema.Start, schema.End}
	}
	return nil
}

func (r *reader) numberingOf(t *delimited.Table, roles schema.Roles) records.Numbering {
	// A bare CSV that comes with its graph is most likely a detector's output, which counts steps as we do.
	detectorOutput := t.Separator == ',' && t.Header == nil && r.Columns == nil && r.Graph != nil
	switch {
	case roles.Has(schema.Step), r.Format == "steps":
		return records.StepsAlways
	case detectorOutput && roles.Of(schema.Time) == 0 && len(roles) == 3 && smallNumbers(&t.Columns[0]):
		return records.StepsAlways
	case roles.Has(schema.Start) && detectorOutput:
		return records.StepsFirst
	case roles.Has(schema.Start) && t.Header != nil && schema.Fold(t.Header[roles.Of(schema.Start)]) == "start":
		return records.StepsFirst
	}
	return records.TimesFirst
}

func (r *reader) describe(layout string) {
	if r.firstFile == "" {
		r.layout = layout
	}
}

func (r *reader) describeTable(t *delimited.Table, roles schema.Roles) {
	columns := make([]string, len(roles))
	for i, role := range roles {
		switch {
		case t.Header != nil && role == "":
			columns[i] = "ignored " + text.Excerpt(t.Header[i])
		case role == "":
			columns[i] = "ignored"
		case t.Header != nil && schema.Fold(t.Header[i]) != string(role):
			columns[i] = string(role) + "=" + text.Excerpt(t.Header[i])
		default:
			columns[i] = string(role)
		}
		if t.Header != nil && schema.Fold(t.Header[i]) == "type" && t.Rows > 0 {
			r.directed = r.directed || strings.EqualFold(t.Columns[i].Text(0), "directed")
		}
	}
	if len(columns) > 12 {
		columns = slices.DeleteFunc(columns, func(c string) bool { return strings.HasPrefix(c, "ignored") })
		columns = append(columns, "others ignored")
	}
	separator, header := separators[t.Separator], "no header"
	if separator == "" {
		separator = string(t.Separator)
	}
	if t.Header != nil {
		header = "a header"
	}
	r.describe(fmt.Sprintf("separated by %s, %s, columns [%s]", separator, header, strings.Join(columns, ", ")))
	preamble := strings.ToLower(strings.Join(t.Preamble, " "))
	r.directed = r.directed || slices.ContainsFunc(strings.Fields(preamble), func(word string) bool { return word == "asym" || word == "directed" })
	if first := t.Row(0); t.Header == nil && t.Separator == ',' && len(first) > 2 && delimited.Counted(first, "", 0) {
		r.Remark("the first row is read as data; if pandas wrote it as a header, pass header=True")
	}
	r.Rows += t.Rows
	r.Drop(t.TitleLines, "title line", "title lines")
	r.Drop(t.CommentLines, "comment among the rows", "comments among the rows")
	r.Drop(t.HeaderRepeats, "repeat of the header", "repeats of the header")
}

func firstOf(lines []string) string { return strings.Join(lines[:min(len(lines), 1)], "") }

func weightOfDict(dict []byte) []byte {
	if m := networkxWeight.FindSubmatch(dict); m != nil {
		return append([]byte(" "), m[1]...)
	}
	return []byte(" 1")
}

// blankSizeLine erases the first row of a Matrix Market file, which is its size.
func blankSizeLine(file *text.File, d delimited.Dialect) {
	for s := delimited.NewScanner(file, d); s.Next(); {
		if s.Comment == nil {
			for at := s.Start; at < len(file.Data) && file.Data[at] != '\n' && file.Data[at] != '\r'; at++ {
				file.Data[at] = ' '
			}
			return
		}
	}
}
