// Package schema finds out what each column of a table holds: from the caller,
// from the header, or from the values where they leave no doubt.
//
// Find is the way in. It reads a header by scoring whole assignments of roles (header.go), with the
// vocabulary of names.go and words.go, and a table without one by the profiles of its columns
// (guess.go). Where two readings are possible it chooses neither, and returns a reading.Question.
package schema

import (
	"errors"
	"fmt"
	"slices"
	"strings"
)

// A Role is what a column holds. The empty role is a column that is not used.
type Role string

// The roles.
const (
	Source          Role = "source"
	Target          Role = "target"
	Members         Role = "members"   // all those in the row are linked to each other
	Gathering       Role = "gathering" // the sources of the rows that agree here are linked to each other
	Weight          Role = "weight"
	Sign            Role = "sign"     // whether the row adds or removes its edge
	Polarity        Role = "polarity" // whether the tie is positive or negative
	Node            Role = "node"
	Community       Role = "community"
	SourceCommunity Role = "source_community"
	TargetCommunity Role = "target_community"
	Time            Role = "time"
	Step            Role = "step"
	Start           Role = "start"
	End             Role = "end"
	Duration        Role = "duration"
	Spells          Role = "spells"       // a list of times or intervals in one cell
	TargetLayer     Role = "target_layer" // where it differs from the time, the row links two layers
)

// A Kind is what is being read, with the roles that it can use.
type Kind []Role

// The kinds.
var (
	Graph = Kind{
		Source, Target, Members, Gathering, Weight, Sign, Polarity,
		Time, Step, Start, End, Duration, Spells, TargetLayer,
	}
	Communities = Kind{
		Node, Community, Time, Step, Start, End, Duration, Spells,
		Source, Target, SourceCommunity, TargetCommunity,
	}
)

// Parse reads a role as a user writes it; "" is a column to skip.
func (k Kind) Parse(name string) (Role, error) {
	if name == "" || slices.Contains(k, Role(name)) || completesTime(Role(name)) {
		return Role(name), nil
	}
	for _, role := range k {
		if canMean(name, role) {
			return role, nil
		}
	}
	return "", fmt.Errorf("columns: unknown role %q; the roles are %s", name, strings.Trim(fmt.Sprint(k), "[]"))
}

// Roles are the roles of a table's columns.
type Roles []Role

// Of returns the column that has one of the given roles, or -1.
func (r Roles) Of(roles ...Role) int {
	return slices.IndexFunc(r, func(role Role) bool { return slices.Contains(roles, role) })
}

// Has reports whether a column has one of the given roles.
func (r Roles) Has(roles ...Role) bool { return r.Of(roles...) >= 0 }

// Timed reports whether rows have times.
func (r Roles) Timed() bool { return r.Has(Time, Step, Start, Spells) }

// All returns the columns that have one of the given roles.
func (r Roles) All(roles ...Role) (columns []int) {
	for column, role := range r {
		if slices.Contains(roles, role) {
			columns = append(columns, column)
		}
	}
	return columns
}

// isEnd reports a role that says who is linked, or who is a member of what.
func (r Role) isEnd() bool { return Roles{Source, Target, Members, Gathering, Node, Community}.Has(r) }

// with returns a copy in which one column has another role.
func (r Roles) with(column int, role Role) Roles {
	changed := slices.Clone(r)
	changed[column] = role
	return changed
}

// assign gives a candidate's roles to the given columns, in order. Columns beyond its end get no role.
func (r Roles) assign(columns []int, candidate Roles) {
	for i, column := range columns {
		r[column] = ""
		if i < len(candidate) {
			r[column] = candidate[i]
		}
	}
}

// check reports roles that are missing, repeated or at odds.
func (r Roles) check(communities bool) error {
	times := 0
	for i, role := range r {
		mayRepeat := role == "" || !communities && Roles{Target, Members, Gathering}.Has(role)
		if !mayRepeat && r.Of(role) != i {
			return fmt.Errorf("two columns have the role %q", role)
		}
		if (Roles{role}).Timed() {
			times++
		}
	}
	needed := Roles{Source, Target}
	switch {
	case communities && r.Has(SourceCommunity, TargetCommunity):
		needed = Roles{Source, Target, SourceCommunity, TargetCommunity}
	case communities:
		needed = Roles{Node, Community}
	case r.Has(Members) && r.Has(Source, Target, Gathering):
		return errors.New("members takes the place of source, target and gathering")
	case r.Has(Gathering) && r.Has(Target, Weight):
		return errors.New("a gathering is made of sources, and has no target and no weight")
	case r.Has(Members, Gathering) && r.Has(Sign, Polarity, Spells):
		return errors.New("a gathering has no sign, polarity or spells")
	case r.Has(Members):
		needed = nil
	case r.Has(Gathering):
		needed = Roles{Source}
	}
	for _, role := range needed {
		if !r.Has(role) {
			return fmt.Errorf("no column has the role %q", role)
		}
	}
	switch {
	case times > 1 || r.Has(End) && r.Has(Duration):
		return errors.New("give one of time, step, start and spells, and at most one of end and duration")
	case r.Has(TargetLayer) && !r.Has(Time, Step):
		return errors.New("a target_layer needs the layer of the source as the time")
	case r.Has(End, Duration) && !r.Has(Time, Step, Start):
		return errors.New("an end or a duration needs a start")
	case r.Has(Sign) && (!r.Has(Time, Step, Start) || r.Has(End, Duration)):
		return errors.New("a sign needs a time, and no end")
	}
	return nil
}
