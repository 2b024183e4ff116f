package schema

import (
	"bytes"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/theseus-bench/theseus/core/format/internal/delimited"
	"github.com/theseus-bench/theseus/core/format/internal/text"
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

// Known counts the cells of a row that name a column.
func (q Request) Known(row []string) (count int) {
	asked := slices.Collect(maps.Values(q.Names))
	for _, cell := range row {
		if folded := Fold(cell); meanings[folded] != nil || slices.ContainsFunc(asked, func(name string) bool { return name == cell || folded != "" && Fold(name) == folded }) {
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
	profiles []*profile
}

func (f *finder) profile(column int) *profile {
	if f.profiles[column] == nil {
		f.profiles[column] = newProfile(&f.table.Columns[column])
	}
	return f.profiles[column]
}

// Find returns the role of each column, or an error that says what to pass.
func Find(t *delimited.Table, q Request) (Roles, error) {
	f := &finder{q, t, make([]*profile, len(t.Columns))}
	var roles Roles
	var err error
	switch {
	case q.Roles == nil && q.Names == nil && f.matrix():
		if q.Communities {
			return nil, t.Unsettled("this looks like an adjacency matrix, which is a file for read_graph")
		}
		return nil, t.Unsettled(`this looks like an adjacency matrix; if it is one, pass format="matrix"`)
	case q.Roles != nil:
		roles, err = f.listed()
	case t.Header != nil && q.Names == nil && f.onlyNumbered():
		roles, err = f.fromValues()
	case t.Header != nil:
		roles, err = f.fromHeader()
	case q.Names != nil:
		return nil, f.askForHeader()
	default:
		roles, err = f.fromValues()
	}
	if err == nil {
		roles, err = f.settleSigns(roles)
	}
	if err != nil {
		return nil, err
	}
	if err := roles.check(q.Communities); err != nil {
		return nil, t.Unsettled("%v in %s", err, roles.Argument())
	}
	return roles, nil
}

// askForHeader suggests header=True only if the first row has the names that the caller asks for.
func (f *finder) askForHeader() error {
	remedy := ", or pass header=True"
	for _, name := range f.Names {
		if name != "" && Lookup(f.table.Row(0), name) < 0 {
			remedy = ""
		}
	}
	return f.table.Unsettled("columns names the columns, but no header was found; list the roles in file order%s", remedy)
}

func (f *finder) listed() (Roles, error) {
	roles := make(Roles, len(f.profiles))
	if len(f.Roles) > len(roles) {
		return nil, f.table.Unsettled("columns lists %d roles, but the file has %d columns", len(f.Roles), len(roles))
	}
	for i, name := range f.Roles {
		var err error
		if roles[i], err = f.Kind().Parse(name); err != nil {
			return nil, err
		}
	}
	return roles, nil
}

// Lookup returns the index of a name, or failing that of one that differs only
// in case or punctuation, or -1.
func Lookup(names []string, name string) int {
	if at := slices.Index(names, name); at >= 0 || Fold(name) == "" {
		return at
	}
	return slices.IndexFunc(names, func(other string) bool { return Fold(other) == Fold(name) })
}

// fromHeader takes the roles that the caller named, then those that the header
// names. A role that the caller maps to "" is left out.
func (f *finder) fromHeader() (Roles, error) {
	names, roles := slices.Clone(f.table.Header), make(Roles, len(f.profiles))
	var settled Roles
	for _, key := range slices.Sorted(maps.Keys(f.Names)) {
		role, err := f.Kind().Parse(key)
		if err != nil {
			return nil, err
		}
		if settled = append(settled, role); f.Names[key] == "" {
			continue
		}
		at := Lookup(names, f.Names[key])
		if at < 0 {
			return nil, f.table.Unsettled("the header has no column %q for the role %q", f.Names[key], role)
		}
		roles[at], names[at] = role, ""
	}
	if settled.Timed() {
		settled = append(settled, Time, Step, Start, Spells)
	} else {
		f.claimSplitTimes(roles, names)
	}
	if !f.Communities {
		findUserAndItem(names, roles)
	}
	for _, role := range f.headerOrder() {
		if settled.Has(role) || roles.Has(role) || !f.wants(roles, role) {
			continue
		}
		best := slices.DeleteFunc(Named(names, role), func(column int) bool { return !f.suits(column, role) })
		if len(best) > 1 {
			return nil, f.table.Unsettled("both %s and %s may be the %s; pass columns={%q: %q}, or the other",
				text.Excerpt(names[best[0]]), text.Excerpt(names[best[1]]), role, role, names[best[0]])
		}
		if len(best) == 1 {
			roles[best[0]], names[best[0]] = role, ""
		}
	}
	if !f.Communities && !settled.Has(Sign, Polarity) {
		f.findPolarity(roles)
	}
	if !settled.Timed() {
		f.claimNamedSteps(roles, names)
	}
	return f.complete(roles)
}

// headerOrder lists first the roles that exclude others.
func (f *finder) headerOrder() Roles {
	if f.Communities && len(Named(f.table.Header, SourceCommunity)) == 0 && f.Names[string(SourceCommunity)] == "" {
		return Roles{Node, Community, Step, Start, Time, Spells, End, Duration}
	}
	if f.Communities {
		return Roles{Source, Target, SourceCommunity, TargetCommunity, Step, Start, Time, End}
	}
	return Roles{Source, Target, Weight, Step, Start, Time, Spells, End, Duration, Sign}
}

func (f *finder) wants(roles Roles, role Role) bool {
	switch role {
	case Time, Step, Start, Spells:
		return !roles.Timed()
	case End:
		return roles.Has(Start, Time, Step) && !roles.Has(Duration)
	case Duration: // beside a mere time it is more likely a measure of the contact
		return roles.Has(Start) && !roles.Has(End)
	case Sign:
		return roles.Has(Start, Time, Step) && !roles.Has(End, Duration)
	}
	return true
}

// suits keeps a column of other things from a role that its name suggests.
func (f *finder) suits(column int, role Role) bool {
	c := &f.table.Columns[column]
	switch role {
	case Sign: // ±1 alone may as well be the sign of a signed network
		for row := range c.Codes {
			if _, ok := ParseSign(c.Text(row), !f.profile(column).numeric()); !ok {
				return false
			}
		}
	case Time:
		return c.Texts() == 0 || !bytes.HasPrefix(c.Bytes(-1), []byte("<["))
	case Spells:
		return c.Texts() > 0 && strings.ContainsAny(string(c.Bytes(-1)), "[<")
	}
	return true
}

// harmless are columns that tools add, and that are never a time or a weight.
var harmless = []string{"", "id", "edgeid", "index", "key", "row", "label", "type", "kind", "unnamed0"}

// complete gives the names to the first columns if the header does not say
// which they are, and refuses to ignore what may be the time or the weight.
func (f *finder) complete(roles Roles) (Roles, error) {
	header := f.table.Header
	var free []int
	for i, role := range roles {
		if role == "" && (!slices.Contains(harmless, Fold(header[i])) || len(roles) == 2) {
			free = append(free, i)
		}
	}
	first, second := Source, Target
	if f.Communities {
		first, second = Node, Community
	}
	ends := -1
	if !roles.Has(first, second) {
		ends = f.endsAmong(free)
	}
	other := f.otherEnd(roles, free)
	switch {
	case roles.Has(SourceCommunity):
		return roles, nil
	case f.Names == nil && !roles.Has(first) && !roles.Has(second) && f.otherKind():
		return nil, f.table.Unsettled(`this looks like a file for %s; if it is not, pass the roles, as in %s`,
			map[bool]string{true: "read_graph", false: "read_communities"}[f.Communities], Roles{first, second}.Argument())
	case !slices.ContainsFunc(roles, func(role Role) bool { return role != "" }) && len(free) == len(roles) && (!f.Communities && (ends <= 0 || f.profile(0).stamps()) || len(roles) == 2):
		return f.fromValues()
	case !roles.Has(first) && !roles.Has(second) && (len(free) == 2 || !f.Communities && ends >= 0):
		ends = max(ends, 0)
		roles[free[ends]], roles[free[ends+1]] = first, second
		free = slices.Delete(free, ends, ends+2)
	case other >= 0:
		missing := first
		if roles.Has(first) {
			missing = second
		}
		roles[other] = missing
		free = slices.DeleteFunc(free, func(column int) bool { return column == other })
	case roles.Has(first) && !roles.Has(second) && len(free) == 1:
		roles[free[0]], free = second, nil
	case roles.Has(second) && !roles.Has(first) && (len(free) == 1 || len(free) > 1 && free[0] == 0):
		roles[free[0]], free = first, free[1:]
	case !roles.Has(first) || !roles.Has(second):
		return nil, f.askForEnds(roles, free, first, second)
	}
	if f.Communities && f.Names[string(Community)] == "" && Fold(header[roles.Of(Community)]) == "label" && Fold(header[roles.Of(Node)]) == "id" && len(free) > 0 {
		return nil, f.table.Unsettled(`%s may be the nodes' names, as in Gephi; name the community, as in columns={"community": %q}`, header[roles.Of(Community)], header[free[0]])
	}
	if f.Communities {
		if err := f.checkMemberships(roles); err != nil {
			return nil, err
		}
	}
	for _, column := range free {
		if start := roles.Of(Start); f.Names == nil && start >= 0 && !roles.Has(End, Duration) && intervals(f.profile(start), f.profile(column)) {
			return nil, f.table.Unsettled("is the column %s the end? Pass %s, or %s to ignore it",
				text.Excerpt(header[column]), roles.with(column, End).Argument(), roles.Argument())
		}
		if p := f.profile(column); f.Names == nil && !roles.Timed() && (p.stamps() || p.numeric() && !f.Communities && !roles.Has(Weight) || f.tellsRepeatsApart(roles, column)) {
			return nil, f.table.Unsettled("what is the column %s? Pass %s", text.Excerpt(header[column]), f.choices(roles, column))
		}
	}
	return roles, nil
}

// choices lists the arguments that settle one column.
func (f *finder) choices(roles Roles, column int) string {
	choices := fmt.Sprintf("%s if it is a time, ", roles.with(column, Time).Argument())
	if !f.Communities && !roles.Has(Weight) && f.profile(column).numeric() {
		choices += fmt.Sprintf("%s if it is a weight, ", roles.with(column, Weight).Argument())
	}
	return choices + "or " + roles.Argument() + " to ignore it"
}
