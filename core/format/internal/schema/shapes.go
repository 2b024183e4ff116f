package schema

import (
	"maps"
	"slices"

	"github.com/theseus-bench/theseus/core/format/internal/delimited"
)

// onlyNumbered reports a header that a tool made up. Its unnamed index is set aside.
func (f *finder) onlyNumbered() bool {
	names := f.table.Header
	indexed := len(names) > 2 && names[0] == ""
	if indexed {
		names = names[1:]
	}
	numbered := delimited.Counted(names, "", 0) ||
		slices.ContainsFunc([]string{"V", "X", "Column", "column", "col"}, func(stem string) bool { return delimited.Counted(names, stem, 1) })
	if numbered && indexed {
		f.profile(0).blank = true
	}
	return numbered
}

// matrix reports a square table whose rows have the names of its columns.
func (f *finder) matrix() bool {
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

// otherKind reports a header of edges where communities are wanted, or the reverse.
func (f *finder) otherKind() bool {
	first, second := Node, Community
	if f.Communities {
		first, second = Source, Target
	}
	return Lookup(f.table.Header, string(first)) >= 0 && Lookup(f.table.Header, string(second)) >= 0
}

// endsAmong returns where, among columns of unknown names, the two ends of the edges
// start: at names that make a pair, or else first, unless others share more values.
// It returns -1 if that is not settled.
func (f *finder) endsAmong(columns []int) int {
	if len(columns) < 2 {
		return -1
	}
	for i := range len(columns) - 1 {
		if delimited.Paired(f.table.Header[columns[i]], f.table.Header[columns[i+1]]) {
			return i
		}
	}
	shared := func(i int) float64 { return overlap(f.profile(columns[i]), f.profile(columns[i+1])) }
	if len(columns) > 2 && shared(1) > shared(0) {
		return -1
	}
	return 0
}

// tellsRepeatsApart reports a column of a few whole numbers in a table that repeats
// its edges, or its nodes: it may well be a time under an unknown name.
func (f *finder) tellsRepeatsApart(roles Roles, column int) bool {
	p, rows := f.profile(column), f.table.Rows
	if !p.numeric() || !p.whole || p.least == p.most || p.distinct() == rows && rows > 2 {
		return false
	}
	return distinctPairs(f.profile(roles.Of(Source, Node)), f.profile(roles.Of(Target, Node))) < rows
}

// checkMemberships refuses two tables that only look like one membership a row.
func (f *finder) checkMemberships(roles Roles) error {
	t, node, time := f.table, roles.Of(Node), roles.Of(Time)
	once := func(column int) bool {
		return t.Rows > 1 && distinctPairs(f.profile(column), f.profile(column)) == t.Rows
	}
	if name := Fold(t.Header[node]); (name == "members" || name == "nodes") && f.Names[string(Node)] == "" && once(roles.Of(Community)) {
		return t.Unsettled(`the column %q may hold lists; give one node a row, or one community a line with format="comm", or pass columns={"node": %[1]q}`, t.Header[node])
	}
	if time < 0 || slices.Contains(slices.Collect(maps.Values(f.Names)), t.Header[time]) {
		return nil
	}
	if slices.Contains(meaningsOf(t.Header[time]), meaning{Time, true}) && once(node) {
		return t.Unsettled(`each node has one row, so is %q the time or a fact about the node? Pass columns={"time": %[1]q} or columns={"time": None}`, t.Header[time])
	}
	return nil
}
