package activity

import (
	"fmt"
	"slices"
	"strings"

	"github.com/theseus-bench/theseus/core/graph"
)

// A Group is the rows from Top to Bottom-1, whose nodes share the value of an attribute.
type Group struct {
	Value       string // empty for the nodes that have none
	Top, Bottom int
}

// Holding returns the first of some tables of attributes that has a column.
func Holding(column string, tables ...*graph.Attributes) (*graph.Attributes, error) {
	var known []string
	for _, attributes := range tables {
		if slices.Contains(attributes.Columns(), column) {
			return attributes, nil
		}
		known = append(known, attributes.Columns()...)
	}
	if known == nil {
		return nil, fmt.Errorf("there is no attribute %q: the nodes have no attributes", column)
	}
	slices.Sort(known)
	return nil, fmt.Errorf("there is no attribute %q: the nodes have %s", column, strings.Join(slices.Compact(known), ", "))
}

// Values returns the distinct values that some nodes have in a column, in the order of
// names, which puts 2 before 10.
func Values(attributes *graph.Attributes, column string, nodes []string) *graph.Names {
	var values []string
	for _, node := range nodes {
		if value := attributes.Value(column, node); value != "" {
			values = append(values, value)
		}
	}
	slices.Sort(values)
	names, _ := graph.NewNames(slices.Compact(values))
	return names
}

// GroupRows brings together the rows that share the value of an attribute. Within a
// group they keep their order, and so their bands. Nodes with no value come last.
func (m *Map) GroupRows(column string) ([]Group, error) {
	var tables []*graph.Attributes
	for _, p := range m.Panels {
		tables = append(tables, p.Communities.Attributes())
	}
	attributes, err := Holding(column, tables...)
	if err != nil {
		return nil, err
	}
	nodes, rowsOf := make([]string, len(m.Nodes)), map[string][]int{}
	for row, node := range m.Nodes {
		nodes[row] = m.Names.Name(node)
		value := attributes.Value(column, nodes[row])
		rowsOf[value] = append(rowsOf[value], row)
	}
	var groups []Group
	var order []int
	add := func(value string) {
		if rows := rowsOf[value]; rows != nil {
			groups = append(groups, Group{value, len(order), len(order) + len(rows)})
			order = append(order, rows...)
		}
	}
	values := Values(attributes, column, nodes)
	for i := range int32(values.Len()) {
		add(values.Name(i))
	}
	add("")
	m.reorder(order)
	return groups, nil
}
