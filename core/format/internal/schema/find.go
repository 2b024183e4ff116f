package schema

import (
	"maps"
	"slices"

	"github.com/theseus-bench/theseus/core/format/internal/delimited"
)

// A Request is what the caller knows about the columns.
type Request struct {
	Communities bool              // else a graph is being read
	Roles       []string          // in file order
	Names       map[string]string // from roles to names in the header
	Usual       Roles             // those of the file's format, if it has no header
	Windowed    bool              // a window was given, so there is a time
	OneStep     bool              // the file is one of a series, so it needs no time
	Aligned     bool              // communities come with their graph
	Signed      bool              // the caller says what becomes of negative ties, so the file has some
	Stream      bool              // the file's format is one of additions and removals
}

// Kind returns the kind of what is being read.
func (q Request) Kind() Kind {
	if q.Communities {
		return Communities
	}
	return Graph
}

// requestedNames returns the names in the header that the caller asked for.
func (q Request) requestedNames() []string { return slices.Collect(maps.Values(q.Names)) }

// callerNamed reports whether the caller said which column has a role.
func (q Request) callerNamed(role Role) bool { return q.Names[string(role)] != "" }

// Known counts the cells of a row that are usual or requested names of columns.
func (q Request) Known(row []string) (count int) {
	requested := q.requestedNames()
	for _, cell := range row {
		folded := Fold(cell)
		matches := func(name string) bool { return name == cell || folded != "" && Fold(name) == folded }
		if meanings[folded] != nil || slices.ContainsFunc(requested, matches) {
			count++
		}
	}
	return count
}

// Asked reports whether the caller named columns, and a row has all those names.
func (q Request) Asked(row []string) bool {
	found := false
	for _, name := range q.Names {
		if name != "" && Lookup(row, name) < 0 {
			return false
		}
		found = found || name != ""
	}
	return found
}

// A finder holds the work on one table.
type finder struct {
	Request
	table    *delimited.Table
	profiles []*profile // one for each column; nil until it is needed, as it costs a pass over the rows
}

func (f *finder) profile(column int) *profile {
	if f.profiles[column] == nil {
		f.profiles[column] = newProfile(&f.table.Columns[column])
	}
	return f.profiles[column]
}

// Find returns the role of each column, or an error that says what to pass.
func Find(t *delimited.Table, q Request) (Roles, error) {
	f := &finder{Request: q, table: t, profiles: make([]*profile, len(t.Columns))}
	if q.Roles == nil && q.Names == nil && f.looksLikeMatrix() {
		if q.Communities {
			return nil, t.Unsettled("this looks like an adjacency matrix, which is a file for read_graph")
		}
		return nil, t.Unsettled(`this looks like an adjacency matrix; if it is one, pass format="matrix"`)
	}
	roles, err := f.fromBestEvidence()
	if err != nil {
		return nil, err
	}
	roles, err = f.settleSigns(roles)
	if err != nil {
		return nil, err
	}
	if err := roles.check(q.Communities); err != nil {
		return nil, t.Unsettled("%v in %s", err, roles.Argument())
	}
	return roles, nil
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
	remedy := ", or pass header=True"
	for _, name := range f.Names {
		if name != "" && Lookup(f.table.Row(0), name) < 0 {
			remedy = ""
		}
	}
	return f.table.Unsettled("columns names the columns, but no header was found; "+
		"list the roles in file order%s", remedy)
}

// fromList takes the roles that the caller listed in file order. Further columns are not used.
func (f *finder) fromList() (Roles, error) {
	roles := make(Roles, len(f.profiles))
	if len(f.Roles) > len(roles) {
		return nil, f.table.Unsettled("columns lists %d roles, but the file has %d columns", len(f.Roles), len(roles))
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
