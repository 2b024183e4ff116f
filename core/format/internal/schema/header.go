package schema

import (
	"bytes"
	"maps"
	"slices"
	"strings"

	"github.com/theseus-bench/theseus/core/format/internal/delimited"
	"github.com/theseus-bench/theseus/core/format/internal/text"
)

// A claims records which columns of a header have been given a role.
type claims struct {
	roles Roles
	names []string // the header, with "" for each column that has a role, so that no search finds it again
}

func (c claims) claim(column int, role Role) {
	c.roles[column] = role
	c.names[column] = ""
}

// fromHeader takes the roles that the caller named, then those that the header names.
// A role that the caller maps to "" is left out.
func (f *finder) fromHeader() (Roles, error) {
	c := claims{roles: make(Roles, len(f.profiles)), names: slices.Clone(f.table.Header)}
	settled, err := f.claimRequested(c)
	if err != nil {
		return nil, err
	}
	if settled.Timed() {
		// A table has one time, so the caller's choice rules out the other kinds.
		settled = append(settled, Time, Step, Start, Spells)
	} else {
		f.claimSplitTimes(c)
	}
	if !f.Communities {
		claimUserAndItem(c)
	}
	for _, role := range f.searchOrder() {
		if settled.Has(role) || c.roles.Has(role) || !c.roles.canAdd(role) {
			continue
		}
		if err := f.claimByName(c, role); err != nil {
			return nil, err
		}
	}
	if !f.Communities && !settled.Has(Sign, Polarity) {
		f.findPolarity(c.roles)
	}
	if !settled.Timed() {
		f.claimNamedSteps(c)
	}
	return f.complete(c.roles)
}

// claimRequested claims the columns that the caller named. It returns every role that the caller
// spoke of, including those to be left out.
func (f *finder) claimRequested(c claims) (settled Roles, err error) {
	for _, key := range slices.Sorted(maps.Keys(f.Names)) {
		role, err := f.Kind().Parse(key)
		if err != nil {
			return nil, err
		}
		settled = append(settled, role)
		name := f.Names[key]
		if name == "" {
			continue
		}
		column := Lookup(c.names, name)
		if column < 0 {
			return nil, f.table.Unsettled("the header has no column %q for the role %q", name, role)
		}
		c.claim(column, role)
	}
	return settled, nil
}

// claimByName claims the column whose name best matches a role, if there is one. A tie is an error.
func (f *finder) claimByName(c claims, role Role) error {
	best := slices.DeleteFunc(Named(c.names, role), func(column int) bool { return !f.cellsSuit(column, role) })
	if len(best) > 1 {
		one, other := c.names[best[0]], c.names[best[1]]
		return f.table.Unsettled("both %s and %s may be the %s; pass columns={%q: %q}, or the other",
			text.Excerpt(one), text.Excerpt(other), role, role, one)
	}
	if len(best) == 1 {
		c.claim(best[0], role)
	}
	return nil
}

// searchOrder lists the roles to look for in the header. Those that exclude others come first.
func (f *finder) searchOrder() Roles {
	if !f.Communities {
		return Roles{Source, Target, Weight, Step, Start, Time, Spells, End, Duration, Sign}
	}
	// Communities may also come as a list of edges, with a class for each end.
	if len(Named(f.table.Header, SourceCommunity)) > 0 || f.callerNamed(SourceCommunity) {
		return Roles{Source, Target, SourceCommunity, TargetCommunity, Step, Start, Time, End}
	}
	return Roles{Node, Community, Step, Start, Time, Spells, End, Duration}
}

// canAdd reports whether a role goes with those found so far.
func (r Roles) canAdd(role Role) bool {
	switch role {
	case Time, Step, Start, Spells:
		return !r.Timed()
	case End:
		return r.Has(Start, Time, Step) && !r.Has(Duration)
	case Duration: // Beside a mere time, it is more likely a measure of the contact.
		return r.Has(Start) && !r.Has(End)
	case Sign:
		return r.Has(Start, Time, Step) && !r.Has(End, Duration)
	}
	return true
}

// cellsSuit reports whether a column's cells fit the role that its name suggests.
func (f *finder) cellsSuit(column int, role Role) bool {
	const firstText = ^int32(0) // the code of the first cell that is not a plain number
	c := &f.table.Columns[column]
	switch role {
	case Sign:
		// A column of 1 and -1 may as well hold the polarities of a signed network.
		return f.allSigns(column, !f.profile(column).numeric())
	case Time:
		// Gephi writes lists of spells, such as "<[1, 2]>", under the header "timestamp".
		return c.Texts() == 0 || !bytes.HasPrefix(c.Bytes(firstText), []byte("<["))
	case Spells:
		return c.Texts() > 0 && strings.ContainsAny(string(c.Bytes(firstText)), "[<")
	}
	return true
}

// claimUserAndItem claims the columns u and i of TGN and DyGLib. Elsewhere either name is a source.
func claimUserAndItem(c claims) {
	user, item := slices.Index(c.names, "u"), slices.Index(c.names, "i")
	if user >= 0 && item >= 0 && !c.roles.Has(Source, Target) && len(Named(c.names, Target)) == 0 {
		c.claim(user, Source)
		c.claim(item, Target)
	}
}

// hasDefaultHeader reports a header that a tool made up: 0, 1, 2 from pandas, V1, V2, V3 from R, and the like.
// With indexed, a first column without a name holds the tool's row index.
func (f *finder) hasDefaultHeader() (isDefault, indexed bool) {
	names := f.table.Header
	indexed = len(names) > 2 && names[0] == ""
	if indexed {
		names = names[1:]
	}
	countsFromOne := func(stem string) bool { return delimited.Counted(names, stem, 1) }
	stems := []string{"V", "X", "Column", "column", "col"}
	return delimited.Counted(names, "", 0) || slices.ContainsFunc(stems, countsFromOne), indexed
}

// looksLikeMatrix reports a square table whose rows have the names of its columns.
func (f *finder) looksLikeMatrix() bool {
	t := f.table
	if t.Rows < 2 || len(t.Header) != t.Rows+1 {
		return false
	}
	for row, name := range t.Header[1:] {
		if t.Columns[0].Text(row) != name {
			return false
		}
	}
	return true
}
