// Package nodenames says what to call nodes in figures and sentences.
package nodenames

import (
	"strconv"
	"strings"

	"github.com/theseus-bench/theseus/core/graph"
)

// Of returns a function that gives a node's value of the attribute "name" or "label", or else
// its id. Nodes that share a value get their ids after it.
func Of(ids *graph.Names, attributes *graph.Attributes) func(node int32) string {
	for _, wanted := range []string{"name", "label"} {
		for _, column := range attributes.Columns() {
			if !strings.EqualFold(column, wanted) {
				continue
			}
			holders := holdersOf(ids, attributes, column)
			if holders == nil {
				continue
			}
			return func(node int32) string {
				id := ids.Name(node)
				switch name := attributes.Value(column, id); {
				case name == "":
					return id
				case holders[name] > 1:
					return name + " (" + id + ")"
				default:
					return name
				}
			}
		}
	}
	return ids.Name
}

// holdersOf counts the nodes that have each value. It returns nil if the values are no names,
// since a column called "label" often holds a class or a number.
func holdersOf(ids *graph.Names, attributes *graph.Attributes, column string) map[string]int {
	const leastDistinct = 0.8
	holders, filled, numbers := map[string]int{}, 0, 0
	for node := range int32(ids.Len()) {
		value := attributes.Value(column, ids.Name(node))
		if value == "" {
			continue
		}
		holders[value]++
		filled++
		if _, err := strconv.ParseFloat(value, 64); err == nil {
			numbers++
		}
	}
	if numbers == filled || float64(len(holders)) < leastDistinct*float64(filled) {
		return nil
	}
	return holders
}
