package format

import (
	"maps"
	"slices"

	"github.com/theseus-bench/theseus/core/format/internal/schema"
	"github.com/theseus-bench/theseus/core/internal/ask"
	"github.com/theseus-bench/theseus/core/reading"
)

// columnNames returns the caller's names of columns by role. A role without names is not read.
func (o *Options) columnNames() map[string][]string {
	if o.ColumnNames == nil && o.ColumnLists == nil {
		return nil
	}
	names := map[string][]string{}
	for role, name := range o.ColumnNames {
		names[role] = slices.DeleteFunc([]string{name}, func(name string) bool { return name == "" })
	}
	maps.Copy(names, o.ColumnLists)
	return names
}

// naming returns the answer that gives a role to a named column or attribute, or to none,
// on top of those that the caller has named.
func (o *Options) naming(meaning string, role schema.Role, name ...string) reading.Answer {
	names := map[string][]string{}
	maps.Copy(names, o.columnNames())
	names[string(role)] = name
	return ask.Pass(meaning, schema.NamesArgument(names))
}

// answers returns the options that are answers to questions, so that a further question can repeat them.
func (o *Options) answers() (given []reading.Argument) {
	add := func(isGiven bool, name string, value any) {
		if isGiven {
			given = append(given, ask.Set(name, value))
		}
	}
	add(o.Columns != nil, "columns", o.Columns)
	if names := o.columnNames(); names != nil {
		given = append(given, schema.NamesArgument(names))
	}
	add(o.Missing != nil, "missing", o.Missing)
	for _, option := range [][2]string{
		{"split", o.Split}, {"format", o.Format}, {"member", o.Member}, {"sheet", o.Sheet}, {"network", o.Network},
		{"encoding", o.Encoding}, {"separator", o.Separator}, {"comments", o.Comments}, {"decimal", o.Decimal},
		{"dates", o.Dates}, {"time_unit", o.TimeUnit}, {"negative", o.Negative},
		{"node_sheet", o.NodeSheet}, {"node_column", o.NodeColumn},
	} {
		add(option[1] != "", option[0], option[1])
	}
	add(o.Skip > 0, "skip", o.Skip)
	add(o.Header != nil, "header", o.Header != nil && *o.Header)
	add(o.TwoMode != nil, "two_mode", o.TwoMode != nil && *o.TwoMode)
	return given
}
