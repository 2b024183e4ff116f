package matrix

import (
	"context"
	"slices"

	"github.com/theseus-bench/theseus/core/format/internal/schema"
)

// A Likelihood says how sure it is that a file is a matrix and not a list of edges.
type Likelihood int

// The likelihoods.
const (
	Unlikely Likelihood = iota
	Possible            // it is read as a list, and the other reading is mentioned
	Doubtful            // both readings make sense, so the user has to choose
	Certain
)

// widestEdgeList is the most columns of numbers that a list of edges usually has:
// two ends, a weight, a start and an end.
const widestEdgeList = 5

// A Guess is what a sample looks like.
type Guess struct {
	Likelihood
	Incidence bool
	// AsList gives the columns their roles if the file is a list of edges after all.
	AsList schema.Roles
}

// Guess judges whether the sample is of a matrix.
func (g *Grid) Guess(ctx context.Context) Guess {
	if len(g.rows) < 2 || !g.complete && !g.hasHeader(true) {
		return Guess{}
	}
	f := g.frame(false)
	guess := Guess{AsList: schema.Roles{schema.Source, schema.Target, schema.Weight}}
	if f.top == 1 && f.left == 1 && f.corner == "" {
		guess.AsList = slices.Insert(guess.AsList, 0, "")
	}
	guess.AsList = guess.AsList[:min(len(guess.AsList), g.width)]
	named := f.top == 1 && f.left == 1
	// The two edges "a,b" and "b,c" would otherwise be a matrix of one node.
	if named && len(f.names) > 1 && g.complete && sameNames(g.firstColumn(1), f.names) && !madeUp(f.names) {
		guess.Likelihood = Certain
		return guess
	}
	if f.top == 1 && namesRoles(g.row(0)) {
		return Guess{}
	}
	m, err := g.Matrix(ctx, false)
	switch {
	case err != nil:
	case named && !sameNames(m.RowNames, m.ColumnNames):
		guess.Likelihood, guess.Incidence = incidenceLikelihood(m, f), true
	case g.complete:
		guess.Likelihood = g.adjacencyLikelihood(m, f)
	}
	return guess
}

// adjacencyLikelihood judges a square of numbers whose names do not settle what it is.
func (g *Grid) adjacencyLikelihood(m *Matrix, f frame) Likelihood {
	size, symmetric := m.Rows, m.Symmetric()
	typical := symmetric && size > 3 ||
		m.plainDiagonal() && (symmetric || m.binary() || size > 3 && m.Triangular() || size > widestEdgeList)
	fromPandas := f.top == 1 && f.left == 1 && f.names[0] == "0"
	wordsOnTop := slices.ContainsFunc(f.names, isWord) && !madeUp(f.names)
	switch {
	case fromPandas && (typical || size > widestEdgeList):
		return Certain
	case fromPandas:
		return Doubtful
	case size < 3 || !typical && size <= widestEdgeList && (f.top == 1 || !m.plainDiagonal()):
		return Unlikely
	case !typical:
		return Possible
	case g.width > widestEdgeList || wordsOnTop && size > 3:
		return Certain
	}
	return Doubtful
}

// incidenceLikelihood judges a table of numbers whose rows and columns have different names.
func incidenceLikelihood(m *Matrix, f frame) Likelihood {
	if m.Columns < 3 || madeUp(f.names) && m.Columns <= widestEdgeList {
		return Unlikely
	}
	columnsAlike := oneFamily(f.names) || m.Columns > widestEdgeList
	// Shared names may be those of an adjacency matrix with a row missing or misspelt.
	sharesNames := slices.Max(matchNames(m.RowNames, m.ColumnNames)) >= 0
	manyZeros := 4*len(m.Entries) <= 3*m.Rows*m.Columns
	switch {
	case m.binary() && (f.corner == "" || columnsAlike) && !sharesNames:
		return Certain
	case manyZeros && (columnsAlike || sharesNames && f.corner == "" && isWord(f.names[0])):
		return Doubtful
	case columnsAlike || manyZeros || f.corner == "" && m.Rows == m.Columns:
		return Possible
	}
	return Unlikely
}
