package format

import (
	"context"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/theseus-bench/theseus/core/format/internal/delimited"
	"github.com/theseus-bench/theseus/core/format/internal/schema"
	"github.com/theseus-bench/theseus/core/format/internal/text"
	"github.com/theseus-bench/theseus/core/internal/ask"
	"github.com/theseus-bench/theseus/core/internal/records"
)

var (
	networkxDict   = regexp.MustCompile(`(?m) \{.*\}\r?$`)
	networkxWeight = regexp.MustCompile(`'weight': (?:np\.\w+\()?([^,})]+)`)

	// Only the first lines of KONECT and SNAP declare a direction. Other comments may say anything.
	declaresDirection = regexp.MustCompile(`^(?:% *asym\b|# *Directed (?:graph|network)\b)`)

	separators = map[byte]string{',': "commas", ';': "semicolons", '\t': "tabs", delimited.Spaces: "spaces"}
)

// columnsRequest returns what the caller and the format say about the columns of a table.
func (in *input) columnsRequest() schema.Request {
	return schema.Request{
		Communities: in.forCommunities, Roles: in.Columns, Names: in.columnNames(), Split: in.Split,
		Windowed: in.Window != "" && !in.inSeries, OneStep: in.inSeries, Aligned: in.Graph != nil ||
			in.Format == stepsFormat,
		Signed: in.Negative != "", Stream: in.format.signs, SidesSaid: in.TwoMode != nil,
	}
}

// parseTable reads delimited text: it splits it into cells, finds the roles of the columns, and reads the rows.
func parseTable(ctx context.Context, in *input) (*records.Records, traits, error) {
	t, err := in.splitTable(ctx)
	switch {
	case err != nil:
		return nil, traits{}, err
	case t.Rows == 0 && in.inSeries:
		in.describe("empty")
		return new(records.Records), traits{}, nil
	case t.Rows == 0 && t.Header == nil:
		return nil, traits{}, fmt.Errorf("%s has no rows", in.file.Name)
	}
	r, err := in.findRoles(t)
	if err != nil {
		return nil, traits{}, err
	}
	part, err := r.records(ctx)
	return part, *r.traits, err
}

func (in *input) splitTable(ctx context.Context) (*delimited.Table, error) {
	request, dialect := in.columnsRequest(), in.dialect()
	dialect.Known, dialect.Asked = request.Known, request.Asked
	if in.format.headerless && dialect.Header == nil && request.Names == nil {
		dialect.Header = new(false)
	}
	if in.format.prepare != nil {
		in.format.prepare(in.file, dialect)
	}
	t, err := delimited.Read(ctx, in.file, dialect)
	if _, ragged := errors.AsType[*delimited.WidthError](err); ragged && in.forCommunities {
		return nil, ask.Also(err, schema.ListAnswers()...)
	}
	if err != nil {
		return nil, err
	}
	return t, in.takeDeclared(t)
}

// findRoles returns the rows of a table, ready to be read.
func (in *input) findRoles(t *delimited.Table) (*rows, error) {
	request := in.columnsRequest()
	if in.forCommunities {
		request.Usual = in.format.memberships
	} else if in.format.edges != nil {
		request.Usual = in.format.edges(t)
	}
	inSteps, inRuns := ourLayout(t)
	request.Ours = inSteps || inRuns || request.Usual != nil || endsWith(in.file.Name, graphFiles...)
	roles, doubts, err := schema.Find(t, request)
	if err != nil {
		return nil, err
	}
	for _, doubt := range doubts {
		if in.firstFile == "" {
			in.Doubt(doubt.Remedy, "%s", doubt.Text)
		}
	}
	in.describeTable(t, roles)
	if at := roles.Of(schema.Weight); at >= 0 && !roles.Has(schema.Polarity) && signsAsWeights(&t.Columns[at]) {
		roles[at] = schema.Polarity
	}
	if !in.forCommunities && in.TwoMode == nil && in.ifSidesUnsaid == nil {
		in.ifSidesUnsaid = schema.SidesQuestion(t, roles)
	}
	found := &traits{
		Timing: records.Timing{Timed: roles.Timed(), AddsAndRemoves: roles.Has(schema.Sign),
			Numbering: in.numberingOf(t, roles)},
		contacts: roles.Has(schema.SourceCommunity), bare: t.Header == nil && !in.format.listsOnce,
		gathered: roles.Has(schema.Members, schema.Gathering), choices: len(roles.All(schema.Target)) > 1,
	}
	if !request.Ours && !in.forCommunities {
		found.foreignRows = t.FirstRows()
	}
	if at := roles.Of(schema.Time, schema.Start); t.Header == nil {
		found.guessed = roles
	} else if at >= 0 {
		found.Unit, found.UnknownUnit = schema.TimeUnit(t.Header[at])
	}
	if in.format.name == konectFormat && !in.forCommunities && strings.Contains(firstOf(t.Preamble), "bip") &&
		!found.gathered {
		in.Remark("bipartite, so the sources are named L1, L2… and the targets R1, R2…")
		prefix(&t.Columns[roles.Of(schema.Source)], "L")
		prefix(&t.Columns[roles.Of(schema.Target)], "R")
	}
	return &rows{input: in, table: t, roles: roles, traits: found}, nil
}

func (in *input) numberingOf(t *delimited.Table, roles schema.Roles) records.Numbering {
	// A bare CSV that comes with its graph is most likely a detector's output, which counts steps as we do.
	detectorOutput := t.Separator == ',' && t.Header == nil && in.Columns == nil && in.Graph != nil
	switch {
	case roles.Has(schema.Step), in.Format == stepsFormat:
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

func (in *input) describeTable(t *delimited.Table, roles schema.Roles) {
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
	in.describe(fmt.Sprintf("separated by %s, %s, columns [%s]", separator, header, strings.Join(columns, ", ")))
	in.directed = in.directed || slices.ContainsFunc(t.Preamble, declaresDirection.MatchString)
	if first := t.Row(0); t.Header == nil && t.Separator == ',' && len(first) > 2 && delimited.Counted(first, "", 0) {
		in.Doubt("if pandas wrote it as a header, pass header=True", "the first row is read as data")
	}
	in.Rows += t.Rows
	in.Drop(t.TitleLines, "title line", "title lines")
	in.Drop(t.CommentLines, "comment among the rows", "comments among the rows")
	in.Drop(t.HeaderRepeats, "repeat of the header", "repeats of the header")
}

func firstOf(lines []string) string { return strings.Join(lines[:min(len(lines), 1)], "") }

func takeWeightsFromDicts(file *text.File, _ delimited.Dialect) {
	file.Data = networkxDict.ReplaceAllFunc(file.Data, weightOfDict)
}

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
