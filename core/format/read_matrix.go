package format

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/theseus-bench/theseus/core/format/internal/cells"
	"github.com/theseus-bench/theseus/core/format/internal/matrix"
	"github.com/theseus-bench/theseus/core/format/internal/schema"
	"github.com/theseus-bench/theseus/core/internal/ask"
	"github.com/theseus-bench/theseus/core/internal/records"
	"github.com/theseus-bench/theseus/core/reading"
)

// A matrixParser reads matrices, arrays of NumPy, and tables with one column a time.
type matrixParser struct{ *input }

// matrices is what the matrices read so far have in common.
type matrices struct {
	// matrixFormat is the format of the first one, which the rest of a series then have.
	matrixFormat  string
	asymmetric    bool
	matrixRecords int
}

// symmetric reports whether all that was read is symmetric adjacency matrices.
func (f *findings) symmetric() bool {
	return f.matrixFormat == adjacencyFormat && !f.asymmetric && f.matrixRecords == f.records
}

// namesGrid reports whether the caller says that the file is a matrix or has one column a time.
func (o *Options) namesGrid() bool {
	return o.Format == adjacencyFormat || o.Format == incidenceFormat || o.Format == wideFormat
}

// gridOrTable reads a matrix, a table with one column a time, or else a list of rows.
func (p matrixParser) gridOrTable(ctx context.Context) (*records.Records, traits, error) {
	file, format := p.file, p.Format
	if format == "" || format == csvFormat {
		format = p.matrixFormat
	}
	said := format == adjacencyFormat || format == incidenceFormat || format == wideFormat
	switch {
	case format == timeFirstFormat || format == timeLastFormat:
		return nil, traits{}, fmt.Errorf("%s: format=%q is for .npy and .npz files", file.Name, format)
	case said && format != wideFormat && p.forCommunities:
		return nil, traits{}, fmt.Errorf("%s: format=%q is for graphs, not communities", file.Name, format)
	case !said && !p.mayBeMatrix():
		return parseTable(ctx, p.input)
	}
	grid, err := matrix.Sample(ctx, file, p.dialect(), p.style())
	switch {
	case err != nil && said:
		return nil, traits{}, err
	case err != nil || grid.Len() == 0:
		return parseTable(ctx, p.input)
	case said && format != wideFormat:
		return p.textMatrix(ctx, grid, format == incidenceFormat)
	}
	wide, err := grid.Wide(p.wideKeys(), p.ColumnNames, said)
	switch {
	case err != nil:
		return nil, traits{}, err
	case wide != nil:
		return p.wideTable(ctx, grid, wide)
	case said:
		return nil, traits{}, grid.Errorf(0, "a wide table has a header with the nodes' columns and then times, "+
			"such as 2019 and 2020")
	case p.forCommunities || p.ColumnNames != nil:
		return parseTable(ctx, p.input)
	}
	part, found, err := p.matrixOrList(ctx, grid)
	if err != nil && !errors.As(err, new(schema.ChoicesQuestion)) && p.mayBeWide(ctx, grid) {
		err = ask.Also(err,
			ask.Pass("if each numbered column has the weights at one time", ask.Set("format", wideFormat)))
	}
	return part, found, err
}

// mayBeMatrix is false if the user, the file's name or an earlier file has said that it is a list.
func (p matrixParser) mayBeMatrix() bool {
	if p.Columns != nil || p.reshapesRows() || p.firstFile != "" && !p.first.Timed {
		return false
	}
	for role := range p.ColumnNames {
		if role != "source" && role != "target" && role != "node" {
			return false
		}
	}
	return p.format.name == csvFormat && !endsWith(p.file.Name, graphFiles...)
}

// matrixOrList reads a file as what it looks like, and asks if it looks like both.
func (p matrixParser) matrixOrList(ctx context.Context, grid *matrix.Grid) (*records.Records, traits, error) {
	guess := grid.Guess(ctx)
	switch guess.Likelihood {
	case matrix.Certain:
		return p.textMatrix(ctx, grid, guess.Incidence)
	case matrix.Unlikely:
		return parseTable(ctx, p.input)
	}
	asMatrix := []reading.Answer{ask.Pass("if it is an adjacency matrix", ask.Set("format", adjacencyFormat))}
	if guess.Incidence {
		asMatrix = slices.Insert(asMatrix, 0,
			ask.Pass("if rows and columns are two kinds of node", ask.Set("format", incidenceFormat)))
	}
	part, found, err := parseTable(ctx, p.input)
	switch {
	case errors.As(err, new(schema.ChoicesQuestion)): // its cells are nodes, and not weights
		return nil, traits{}, err
	case guess.Likelihood == matrix.Doubtful:
		question := ask.Which(p.file.Name+" may be a matrix or a list of edges", asMatrix...)
		return nil, traits{}, ask.Also(question, ask.Pass("if it is a list", guess.AsList.Argument()))
	case err != nil:
		return nil, traits{}, ask.Also(err, asMatrix...)
	}
	p.Doubt(asMatrix[0].Meaning+", pass "+asMatrix[0].Arguments[0].String(), "read as a list of edges")
	return part, found, nil
}

// textMatrix reads the whole of a grid as one step.
func (p matrixParser) textMatrix(
	ctx context.Context, grid *matrix.Grid, incidence bool,
) (*records.Records, traits, error) {
	incidence = incidence || p.saidTwoMode()
	if err := grid.ReadRest(ctx); err != nil {
		return nil, traits{}, err
	}
	m, err := grid.Matrix(ctx, incidence)
	if err != nil {
		return nil, traits{}, err
	}
	p.Drop(grid.TitleLines, "title line", "title lines")
	top, part := grid.Line(m, 0), new(records.Records)
	err = p.addMatrix(part, m, incidence, func(e matrix.Entry, cause error) error {
		return grid.Errorf(top+int(e.Row), "%w", cause)
	})
	return part, traits{}, err
}

func (o *Options) saidTwoMode() bool { return o.TwoMode != nil && *o.TwoMode }

// addMatrix appends a matrix's nodes and edges to part. Locate adds a cell's place to an error.
func (p matrixParser) addMatrix(
	part *records.Records, m *matrix.Matrix, incidence bool, locate func(matrix.Entry, error) error,
) error {
	p.Rows += m.Rows
	p.Drop(m.Missing, "missing value", "missing values")
	if incidence {
		p.noteIncidence(m)
	} else {
		m.Align()
		p.noteAdjacency(m)
	}
	add := func(a, b int32, weight float64) {
		part.A, part.B, part.Weight = append(part.A, a), append(part.B, b), append(part.Weight, weight)
		p.matrixRecords++
	}
	rows, columns := p.nodeCodes(m.RowNames, m.Rows), p.nodeCodes(m.ColumnNames, m.Columns)
	rowLinked, columnLinked := make([]bool, m.Rows), make([]bool, m.Columns)
	for _, e := range m.Entries {
		if !incidence && e.Row == e.Column {
			e.Value = 1 // the diagonal is only counted, so it may be negative or infinite
		}
		if err := p.checkCell(e, locate); err != nil {
			return err
		}
		add(rows[e.Row], columns[e.Column], e.Value)
		rowLinked[e.Row], columnLinked[e.Column] = true, true
	}
	for row, linked := range rowLinked {
		if !linked {
			add(rows[row], cells.None, 1)
		}
	}
	for column, linked := range columnLinked {
		if incidence && !linked {
			add(rows[0], columns[column], 0) // no edge, but it puts the column on its side
		}
	}
	return nil
}

// checkCell refuses an infinite weight, and remembers where the first negative one is.
func (p matrixParser) checkCell(e matrix.Entry, locate func(matrix.Entry, error) error) error {
	if err := matrix.CheckWeight(e); err != nil {
		return locate(e, err)
	}
	if e.Value < 0 && p.ifNegative == nil {
		p.noteNegative("the weight is "+records.FormatNumber(e.Value), func(err error) error { return locate(e, err) })
	}
	return nil
}

func (p matrixParser) noteIncidence(m *matrix.Matrix) {
	p.matrixFormat = incidenceFormat
	p.describe(fmt.Sprintf("an incidence matrix of %d sources by %d targets", m.Rows, m.Columns))
	if p.TwoMode != nil && !*p.TwoMode && (m.RowNames == nil || m.ColumnNames == nil) {
		p.Remark("a row and a column with the same number are one node")
	}
}

func (p matrixParser) noteAdjacency(m *matrix.Matrix) {
	p.matrixFormat = adjacencyFormat
	p.describe("an adjacency matrix")
	if !m.Symmetric() {
		p.asymmetric, p.directed = true, p.directed || !m.Triangular()
	}
	if m.RowNames == nil {
		p.Remark("nodes are numbered from 0")
	}
}

// nodeCodes returns the codes of the names, or of numbers from 0 if there are none.
func (p matrixParser) nodeCodes(names []string, count int) []int32 {
	codes := make([]int32, count)
	for i := range codes {
		name := strconv.Itoa(i)
		if names != nil {
			name = names[i]
		}
		codes[i] = p.nodes.Code([]byte(name))
	}
	return codes
}
