package schema

import (
	"maps"
	"slices"

	"github.com/theseus-bench/theseus/core/format/internal/delimited"
	"github.com/theseus-bench/theseus/core/internal/ask"
	"github.com/theseus-bench/theseus/core/reading"
)

// A Request is what the caller knows about the columns.
type Request struct {
	Communities bool                // else a graph is being read
	Roles       []string            // in file order
	Names       map[string][]string // from roles to names in the header; a role without names is not read
	Split       string              // the separator of lists in cells, or NoSplit
	Usual       Roles               // those of the file's format, if it has no header
	Windowed    bool                // a window was given, so there is a time
	OneStep     bool                // the file is one of a series, so it needs no time
	Aligned     bool                // communities come with their graph
	Signed      bool                // the caller says what becomes of negative ties, so the file has some
	Stream      bool                // the file's format is one of additions and removals
	SidesSaid   bool                // the caller says whether the graph is two-mode
	Ours        bool                // the layout is one that Theseus writes, whose cells are never lists
}

// Kind returns the kind of what is being read.
func (q Request) Kind() Kind {
	if q.Communities {
		return Communities
	}
	return Graph
}

// Known counts the cells of a row that are usual or requested names of columns.
func (q Request) Known(row []string) (count int) {
	requested := slices.Concat(slices.Collect(maps.Values(q.Names))...)
	for i, cell := range row {
		folded := Fold(cell)
		matches := func(name string) bool { return name == cell || folded != "" && Fold(name) == folded }
		hasCounterpart := i > 0 && surelyPaired(row[i-1], cell) || i+1 < len(row) && surelyPaired(cell, row[i+1])
		if meanings[folded] != nil || slices.ContainsFunc(requested, matches) || hasCounterpart {
			count++
		}
	}
	return count
}

// Asked reports whether the caller named columns, and a row has all those names.
func (q Request) Asked(row []string) bool {
	requested := slices.Concat(slices.Collect(maps.Values(q.Names))...)
	return len(requested) > 0 && !slices.ContainsFunc(requested, func(name string) bool { return Lookup(row, name) < 0 })
}

// A finder holds the work on one table.
type finder struct {
	Request
	table    *delimited.Table
	profiles []*profile // one for each column; nil until it is needed, as it costs a pass over the rows
	settled  Roles      // those that the caller spoke of, including those to be left out
}

func (f *finder) profile(column int) *profile {
	if f.profiles[column] == nil {
		f.profiles[column] = newProfile(&f.table.Columns[column])
	}
	return f.profiles[column]
}

// Find returns the role of each column and what speaks against them, or else a question.
func Find(t *delimited.Table, q Request) (Roles, []reading.Doubt, error) {
	f := &finder{Request: q, table: t, profiles: make([]*profile, len(t.Columns))}
	if q.Roles == nil && q.Names == nil && f.looksLikeMatrix() {
		if q.Communities {
			return nil, nil, t.Refuse("this looks like an adjacency matrix, which is a file for read_graph")
		}
		return nil, nil, t.Ask(ask.Which("this looks like an adjacency matrix",
			ask.Pass("if it is one", ask.Set("format", "matrix"))))
	}
	roles, err := f.fromBestEvidence()
	if err == nil {
		roles, err = f.settleSigns(roles)
	}
	if err != nil {
		return nil, nil, err
	}
	if err := roles.check(q.Communities); err != nil {
		return nil, nil, t.Refuse("%v in %s", err, roles.Argument())
	}
	doubts, err := f.checkLists(roles)
	return roles, append(doubts, f.doubts(roles)...), err
}

// fromBestEvidence trusts the caller first, then the header, and last the values.
func (f *finder) fromBestEvidence() (Roles, error) {
	hasHeader := f.table.Header != nil
	switch {
	case f.Roles != nil:
		return f.fromList()
	case f.Names != nil && hasHeader:
		return f.fromHeader()
	case f.Names != nil:
		return nil, f.askForHeader()
	case !hasHeader:
		return f.fromValues()
	}
	isDefault, indexed := f.hasDefaultHeader()
	if !isDefault {
		return f.fromHeader()
	}
	if indexed {
		f.profile(0).blank = true // This keeps the row index out of the guess.
	}
	return f.fromValues()
}

// askForHeader suggests header=True only if the first row has the names that the caller asks for.
func (f *finder) askForHeader() error {
	const problem = "columns names the columns, but no header was found"
	if !f.Asked(f.table.Row(0)) {
		return f.table.Refuse("%s; list the roles in file order", problem)
	}
	return f.table.Ask(ask.Which(problem, ask.Pass("if the first row is one", ask.Set("header", true))))
}

// fromList takes the roles that the caller listed in file order. Further columns are not used.
func (f *finder) fromList() (Roles, error) {
	roles := make(Roles, len(f.profiles))
	if len(f.Roles) > len(roles) {
		return nil, f.table.Refuse("columns lists %d roles, but the file has %d columns", len(f.Roles), len(roles))
	}
	for i, name := range f.Roles {
		role, err := f.Kind().Parse(name)
		if err != nil {
			return nil, err
		}
		roles[i] = role
	}
	return roles, nil
}
