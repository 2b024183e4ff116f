package schema

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/theseus-bench/theseus/core/format/internal/delimited"
	"github.com/theseus-bench/theseus/core/format/internal/text"
	"github.com/theseus-bench/theseus/core/internal/ask"
	"github.com/theseus-bench/theseus/core/reading"
)

// Argument returns the argument that lists these roles in file order.
func (r Roles) Argument() reading.Argument {
	words := make([]string, len(r))
	for i, role := range r {
		words[i] = string(role)
	}
	return ask.Set("columns", words)
}

// NamesArgument returns the argument that maps roles to names in the header. A role without names is not read.
func NamesArgument(names map[string][]string) reading.Argument {
	order := slices.Concat(Kind{Node, Community}, Graph)
	place := func(role string) int { return (slices.Index(order, Role(role)) + len(order) + 1) % (len(order) + 1) }
	roles := slices.Sorted(maps.Keys(names))
	slices.SortStableFunc(roles, func(a, b string) int { return place(a) - place(b) })
	var entries []string
	for _, role := range roles {
		value := ask.Spell(names[role])
		if len(names[role]) < 2 {
			value = ask.Spell(strings.Join(names[role], ""))
		}
		entries = append(entries, ask.Spell(role)+": "+value)
	}
	return reading.Argument{Name: "columns", Value: "{" + strings.Join(entries, ", ") + "}"}
}

// Argument returns the argument that asks for roles in a table, on top of what the caller has named.
// It names the columns, unless the table is narrow or its names do not tell them apart.
// Those of the roles in without that no column has are ruled out.
func (q Request) Argument(t *delimited.Table, roles Roles, without ...Role) reading.Argument {
	const narrow = 4
	several := len(roles.All(Target)) > 1 || roles.Has(Members, Gathering)
	if t.Header == nil || q.Roles != nil || q.Names == nil && len(roles) <= narrow && !several {
		return roles.Argument()
	}
	names := map[string][]string{}
	for role, columns := range q.Names {
		if len(columns) == 0 && !roles.Has(Role(role)) {
			names[role] = nil
		}
	}
	for _, role := range without {
		if !roles.Has(role) && (!Roles{role}.Timed() || !roles.Timed()) {
			names[string(role)] = nil
		}
	}
	for column, role := range roles {
		if role == "" {
			continue
		}
		if t.Header[column] == "" || slices.Index(t.Header, t.Header[column]) != column {
			return roles.Argument()
		}
		names[string(role)] = append(names[string(role)], t.Header[column])
	}
	return NamesArgument(names)
}

// columns returns the argument for some roles, which rules out the time, end and weight of their rivals.
func (f *finder) columns(roles Roles, rivals ...assignment) reading.Argument {
	var without Roles
	for _, role := range []Role{Weight, Time, End} {
		inRival := slices.ContainsFunc(rivals, func(a assignment) bool { return a.roles.Has(role) })
		if inRival || role == Weight && f.table.Header != nil && !roles.Has(Members, Gathering) &&
			f.named(roles, role) != nil {
			without = append(without, role)
		}
	}
	return f.Argument(f.table, roles, without...)
}

// name returns a column as a message calls it.
func (f *finder) name(column int) string {
	if f.table.Header == nil || f.table.Header[column] == "" {
		return "column " + strconv.Itoa(column+1)
	}
	return text.Excerpt(f.table.Header[column])
}

func (f *finder) namesOf(columns []int) string {
	var names []string
	for _, column := range columns {
		names = append(names, f.name(column))
	}
	return listed(names)
}

func listed(items []string) string {
	last := len(items) - 1
	if last < 1 {
		return strings.Join(items, "")
	}
	return strings.Join(items[:last], ", ") + " and " + items[last]
}
