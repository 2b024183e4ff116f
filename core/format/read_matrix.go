package format

import (
	"context"
	"fmt"
	"strconv"

	"github.com/theseus-bench/theseus/core/format/internal/cells"
	"github.com/theseus-bench/theseus/core/format/internal/matrix"
	"github.com/theseus-bench/theseus/core/format/internal/text"
	"github.com/theseus-bench/theseus/core/internal/records"
)

// The values of Options.Format for matrices and wide tables.
const (
	adjacencyFormat = "matrix"
	incidenceFormat = "incidence"
	wideFormat      = "wide"
	timeFirstFormat = "time-first"
	timeLastFormat  = "time-last"
)

// matrices is what the matrices read so far have in common.
type matrices struct {
	// matrixFormat is the format of the first one, which the rest of a series then have.
	matrixFormat  string
	asymmetric    bool
	matrixRecords int
}

// symmetric reports whether all that was read is symmetric adjacency matrices.
func (r *reader) symmetric() bool {
	return r.matrixFormat == adjacencyFormat && !r.asymmetric && r.matrixRecords == r.records
}

// delimitedText reads a matrix, a table with one column a time, or else a list of rows.
func (r *reader) delimitedText(ctx context.Context, file *text.File) (*records.Records, traits, error) {
	format := r.Format
	if format == "" || format == "csv" {
		format = r.matrixFormat
	}
	said := format == adjacencyFormat || format == incidenceFormat || format == wideFormat
	switch {
	case format == timeFirstFormat || format == timeLastFormat:
		return nil, traits{}, fmt.Errorf("%s: format=%q is for .npy and .npz files", file.Name, format)
	case said && format != wideFormat && r.forCommunities:
		return nil, traits{}, fmt.Errorf("%s: format=%q is for graphs, not communities", file.Name, format)
	case !said && !r.mayBeMatrix(file):
		return r.table(ctx, file)
	}
	grid, err := matrix.Sample(ctx, file, r.dialect(), r.style())
	switch {
	case err != nil && said:
		return nil, traits{}, err
	case err != nil || grid.Len() == 0:
		return r.table(ctx, file)
	case said && format != wideFormat:
		return r.textMatrix(ctx, grid, format == incidenceFormat)
	}
	wide, err := grid.Wide(r.wideKeys(), r.ColumnNames, said)
	switch {
	case err != nil:
		return nil, traits{}, err
	case wide != nil:
		return r.wideTable(ctx, grid, wide)
	case said:
		return nil, traits{}, grid.Errorf(0, "a wide table has a header with the nodes' columns and then times, "+
			"such as 2019 and 2020")
	case r.forCommunities || r.ColumnNames != nil:
		return r.table(ctx, file)
	}
	part, found, err := r.matrixOrList(ctx, file, grid)
	if err != nil && r.mayBeWide(ctx, grid) {
		err = fmt.Errorf("%w\nOr, if each numbered column has the weights at one time, pass format=%q", err, wideFormat)
	}
	return part, found, err
}

// mayBeMatrix is false if the user, the file's name or an earlier file has said that it is a list.
func (r *reader) mayBeMatrix(file *text.File) bool {
	if r.Columns != nil || r.firstFile != "" && !r.first.Timed {
		return false
	}
	for role := range r.ColumnNames {
		if role != "source" && role != "target" && role != "node" {
			return false
		}
	}
	format := r.tableFormat(file)
	return (format == "" || format == "csv") && !endsWith(file.Name, graphFiles...)
}

// matrixOrList reads a file as what it looks like, and asks if it looks like both.
func (r *reader) matrixOrList(ctx context.Context, file *text.File, grid *matrix.Grid) (*records.Records, traits, error) {
	guess := grid.Guess(ctx)
	advice := `if it is an adjacency matrix, pass format="matrix"`
	if guess.Incidence {
		advice = `if it is a matrix, pass format="incidence" for rows and columns that are two kinds of node, ` +
			`or format="matrix" for one kind`
	}
	switch guess.Likelihood {
	case matrix.Certain:
		return r.textMatrix(ctx, grid, guess.Incidence)
	case matrix.Doubtful:
		return nil, traits{}, fmt.Errorf("%s may be a matrix or a list of edges; %s; "+
			"if it is a list, pass its roles, as in %s",
			file.Name, advice, guess.AsList.Argument())
	case matrix.Possible:
		part, found, err := r.table(ctx, file)
		if err != nil {
			return nil, traits{}, fmt.Errorf("%w\nOr, %s", err, advice)
		}
		r.Remark("read as a list of edges; %s", advice)
		return part, found, nil
	}
	return r.table(ctx, file)
}

// textMatrix reads the whole of a grid as one step.
func (r *reader) textMatrix(ctx context.Context, grid *matrix.Grid, incidence bool) (*records.Records, traits, error) {
	incidence = incidence || r.saidTwoMode()
	if err := grid.ReadRest(ctx); err != nil {
		return nil, traits{}, err
	}
	m, err := grid.Matrix(ctx, incidence)
	if err != nil {
		return nil, traits{}, err
	}
	r.Drop(grid.TitleLines, "title line", "title lines")
	top, part := grid.Line(m, 0), new(records.Records)
	err = r.addMatrix(part, m, incidence, func(e matrix.Entry, cause error) error {
		return grid.Errorf(top+int(e.Row), "%w", cause)
	})
	return part, traits{}, err
}

func (r *reader) saidTwoMode() bool { return r.TwoMode != nil && *r.TwoMode }

// addMatrix appends a matrix's nodes and edges to part. Locate adds a cell's place to an error.
func (r *reader) addMatrix(part *records.Records, m *matrix.Matrix, incidence bool, locate func(matrix.Entry, error) error) error {
	r.Rows += m.Rows
	r.Drop(m.Missing, "missing value", "missing values")
	if incidence {
		r.noteIncidence(m)
	} else {
		m.Align()
		r.noteAdjacency(m)
	}
	add := func(a, b int32, weight float64) {
		part.A, part.B, part.Weight = append(part.A, a), append(part.B, b), append(part.Weight, weight)
		r.matrixRecords++
	}
	rows, columns := r.nodeCodes(m.RowNames, m.Rows), r.nodeCodes(m.ColumnNames, m.Columns)
	rowLinked, columnLinked := make([]bool, m.Rows), make([]bool, m.Columns)
	for _, e := range m.Entries {
		if !incidence && e.Row == e.Column {
			e.Value = 1 // the diagonal is only counted, so it may be negative or infinite
		}
		if err := r.checkCell(e, locate); err != nil {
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
func (r *reader) checkCell(e matrix.Entry, locate func(matrix.Entry, error) error) error {
	if err := matrix.CheckWeight(e); err != nil {
		return locate(e, err)
	}
	if e.Value < 0 && r.ifNegative == nil {
		r.ifNegative = locate(e, fmt.Errorf("the weight is %s; %s",
			records.FormatNumber(e.Value), records.NegativeAdvice))
	}
	return nil
}

func (r *reader) noteIncidence(m *matrix.Matrix) {
	r.matrixFormat = incidenceFormat
	r.describe(fmt.Sprintf("an incidence matrix of %d sources by %d targets", m.Rows, m.Columns))
	if r.TwoMode == nil {
		r.TwoMode = new(true)
	}
	if !*r.TwoMode && (m.RowNames == nil || m.ColumnNames == nil) {
		r.Remark("a row and a column with the same number are one node")
	}
}

func (r *reader) noteAdjacency(m *matrix.Matrix) {
	r.matrixFormat = adjacencyFormat
	r.describe("an adjacency matrix")
	if !m.Symmetric() {
		r.asymmetric, r.directed = true, r.directed || !m.Triangular()
	}
	if m.RowNames == nil {
		r.Remark("nodes are numbered from 0")
	}
}

// nodeCodes returns the codes of the names, or of numbers from 0 if there are none.
func (r *reader) nodeCodes(names []string, count int) []int32 {
	codes := make([]int32, count)
	for i := range codes {
		name := strconv.Itoa(i)
		if names != nil {
			name = names[i]
		}
		codes[i] = r.nodes.Code([]byte(name))
	}
	return codes
}
