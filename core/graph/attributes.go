package graph

import (
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// Attributes are facts about nodes that hold at all times, such as a pupil's class.
// Values are texts, as a file has them; "" is a missing one. Nodes go by their names,
// so one table serves every graph that has them. A nil *Attributes has no columns.
type Attributes struct {
	columns []string
	values  []map[string]string // for each column, by node
}

// With returns the attributes with a further column, which gives nodes their values.
// It replaces a column of the same name.
func (a *Attributes) With(column string, values map[string]string) *Attributes {
	more := new(Attributes)
	if a != nil {
		more.columns, more.values = slices.Clone(a.columns), slices.Clone(a.values)
	}
	if at := slices.Index(more.columns, column); at >= 0 {
		more.values[at] = maps.Clone(values)
	} else {
		more.columns, more.values = append(more.columns, column), append(more.values, maps.Clone(values))
	}
	return more
}

// Join returns the attributes with the columns of others, which replace those of the same name.
func (a *Attributes) Join(others *Attributes) *Attributes {
	for at, column := range others.Columns() {
		a = a.With(column, others.values[at])
	}
	return a
}

// Columns returns the names of the attributes.
func (a *Attributes) Columns() []string {
	if a == nil {
		return nil
	}
	return slices.Clone(a.columns)
}

// Value returns the value that a node has in a column, or "".
func (a *Attributes) Value(column, node string) string {
	if a == nil {
		return ""
	}
	if at := slices.Index(a.columns, column); at >= 0 {
		return a.values[at][node]
	}
	return ""
}

// ofTargets returns the attributes of the nodes that have TargetPrefix, without it.
func (a *Attributes) ofTargets() *Attributes {
	var kept *Attributes
	for at, column := range a.Columns() {
		values := map[string]string{}
		for node, value := range a.values[at] {
			if name, isTarget := strings.CutPrefix(node, TargetPrefix); isTarget {
				values[name] = value
			}
		}
		if len(values) > 0 {
			kept = kept.With(column, values)
		}
	}
	return kept
}

// Attributes returns the attributes of the nodes; nil if there are none.
func (g *Graph) Attributes() *Attributes { return g.attributes }

// WithAttributes returns the graph with the given attributes in place of its own.
func (g *Graph) WithAttributes(attributes *Attributes) *Graph {
	described := *g
	described.attributes = attributes
	return &described
}

// Has reports whether there is an attribute of that name.
func (a *Attributes) Has(column string) bool { return a != nil && slices.Contains(a.columns, column) }

// A ValueType is what all the values of an attribute are.
type ValueType int

// The types of values.
const (
	TextValues ValueType = iota
	WholeValues
	RealValues
)

// decimalNumber leaves out what is more likely a code than a number, such as 007 or 2E1.
var decimalNumber = regexp.MustCompile(`^-?(0|[1-9]\d*)\.\d+([eE][-+]?\d\d?)?$|^-?[1-9]e[-+]\d\d$`)

// TypeOfValues returns the narrowest type that holds all the values but the missing ones.
func TypeOfValues(values []string) ValueType {
	found := TextValues
	for _, value := range values {
		whole, err := strconv.ParseInt(value, 10, 64)
		switch {
		case value == "":
		case err == nil && strconv.FormatInt(whole, 10) == value:
			found = max(found, WholeValues)
		case decimalNumber.MatchString(value):
			found = RealValues
		default:
			return TextValues
		}
	}
	return found
}
