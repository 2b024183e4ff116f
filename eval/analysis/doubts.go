package analysis

import (
	"slices"
	"strconv"
	"strings"

	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/stream"
)

// sampledRows is how many of the first rows are searched for names of nodes in unused columns.
const sampledRows = 200

// doubts are signs that a file was not read as its author meant, besides those in the reader's accounts.
type doubts struct {
	lists       []string // nodes whose name looks like several names
	nodeColumns []string // unused columns that hold names of nodes, such as an e-mail's copies
}

func doubtsAbout(s *stream.Stream, g *graph.Graph) doubts {
	var d doubts
	for _, node := range g.Nodes() {
		if name := g.Names().Name(node); strings.Contains(name, ";") || strings.Count(name, "@") > 1 {
			d.lists = append(d.lists, name)
		}
	}
	d.nodeColumns = slices.DeleteFunc(slices.Clone(s.Columns()), func(column string) bool {
		return !mostlyNamesNodes(s, column, g.Names())
	})
	return d
}

func mostlyNamesNodes(s *stream.Stream, column string, names *graph.Names) bool {
	rows, filled, matches := 0, 0, 0
	for row := range s.Rows() {
		if rows++; rows > sampledRows {
			break
		}
		cell := row.Text(column)
		if cell == "" {
			continue
		}
		filled++
		// Numbers are left out, because a count or a rating often equals some node's number by chance.
		_, notNumber := strconv.ParseFloat(cell, 64)
		if _, isNode := names.Find(cell); isNode && notNumber != nil {
			matches++
		}
	}
	return 2*matches > filled
}
