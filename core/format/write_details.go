package format

import (
	"encoding/json"
	"fmt"
	"slices"
	"strings"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/format/internal/schema"
	"github.com/theseus-bench/theseus/core/graph"
)

const (
	// kindColumn says in each row of a CSV file what kind of graph it holds. A comment
	// would be shorter, but pandas would take it for the header.
	kindColumn = "graph_kind"
	// sideAttribute is 0 for a source and 1 for a target, as networkx has it.
	sideAttribute = "bipartite"
)

// kindText returns words such as "signed directed".
func kindText(kind graph.Kind) string { return strings.ReplaceAll(kind.String(), ",", "") }

// extraColumns follow a CSV layout's own. Each text has a comma before each cell.
type extraColumns struct {
	header string
	cells  func(node int32) string // -1 is a row without a node
}

func (o *output) headerEnd(more extraColumns) string {
	if o.Times {
		return more.header + "," + strings.Join(timeColumns, ",")
	}
	return more.header
}

func (o *output) kindColumn() extraColumns {
	if o.kind == graph.Plain {
		return extraColumns{cells: func(int32) string { return "" }}
	}
	cell := "," + kindText(o.kind)
	return extraColumns{"," + kindColumn, func(int32) string { return cell }}
}

func (o *output) attributeColumns(c *community.Communities) extraColumns {
	if !o.Attributes {
		return extraColumns{cells: func(int32) string { return "" }}
	}
	attributes, columns := c.Attributes(), c.Attributes().Columns()
	header := ""
	for _, column := range columns {
		if takesRole(column) {
			column = "node_attribute_" + column
		}
		header += "," + csvCell(o.checked(column))
	}
	ofNode := o.spelling(c.Names(), func(node string) (cells string) {
		for _, column := range columns {
			cells += ","
			if value := attributes.Value(column, node); value != "" {
				cells += csvCell(o.checked(value))
			}
		}
		return cells
	})
	return extraColumns{header, func(node int32) string {
		if node < 0 {
			return strings.Repeat(",", len(columns))
		}
		return ofNode(node)
	}}
}

// takesRole reports a name, such as "cluster", that a reader would take for a column of the layout.
func takesRole(name string) bool {
	roles := []schema.Role{
		schema.Node, schema.Community, schema.SourceCommunity, schema.Step, schema.Start, schema.End, schema.Duration,
	}
	tiesWith := func(role schema.Role) bool { return len(schema.Named([]string{string(role), name}, role)) > 1 }
	return slices.Contains(timeColumns, name) || slices.ContainsFunc(roles, tiesWith)
}

// noteKindUnsaid is for lists of edges, which keep order and signs but cannot say that these count.
func (o *output) noteKindUnsaid() {
	var arguments, conversions []string
	for _, k := range []struct {
		kind                 graph.Kind
		argument, conversion string
	}{
		{graph.Signed, `negative="keep"`, "positive()"},
		{graph.Directed, "directed=True", "undirected()"},
		{graph.TwoMode, "two_mode=True", `project("source")`},
	} {
		if o.kind.Has(k.kind) {
			arguments, conversions = append(arguments, k.argument), append(conversions, k.conversion)
		}
	}
	if arguments != nil {
		o.note(fmt.Sprintf("the layout %s cannot say that a graph is %s; "+
			"read it back with %s, or write the plain graph.%s",
			o.Layout, o.kind, strings.Join(arguments, ", "), strings.Join(conversions, ".")))
	}
}

func (o *output) edgeType() string {
	if o.kind.Has(graph.Directed) {
		return "directed"
	}
	return "undirected"
}

// An xmlAttribute is a static attribute of the nodes, escaped for GEXF or GraphML.
type xmlAttribute struct {
	id, title, valueType string
	values               []string // by node
}

type xmlAttributes []xmlAttribute

var xmlTypes = map[graph.ValueType]string{graph.TextValues: "string", graph.WholeValues: "long", graph.RealValues: "double"}

// xmlAttributes returns the attributes of the nodes, and the sides of a two-mode graph.
func (o *output) xmlAttributes(g *graph.Graph, c *community.Communities) (list xmlAttributes) {
	// The file has its own use for these titles, so an attribute gets a _ after them.
	taken := map[string]bool{"label": o.Layout == "gexf", "timeset": true, "community": c != nil}
	add := func(title string, value func(node int32) string) {
		for taken[title] || strings.EqualFold(title, "id") {
			title += "_"
		}
		taken[title] = true
		values := make([]string, g.Names().Len())
		for node := range values {
			values[node] = o.xmlText(o.checked(value(int32(node))))
		}
		list = append(list, xmlAttribute{fmt.Sprint("a", len(list)), o.xmlText(o.checked(title)), xmlTypes[graph.TypeOfValues(values)], values})
	}
	if o.kind.Has(graph.TwoMode) {
		add(sideAttribute, func(node int32) string {
			if g.IsTarget(node) {
				return "1"
			}
			return "0"
		})
	}
	for _, column := range g.Attributes().Columns() {
		add(column, func(node int32) string { return g.Attributes().Value(column, g.Names().Name(node)) })
	}
	return list
}

// valuesOf puts the id and the value of each attribute that a node has into a format.
func (list xmlAttributes) valuesOf(node int32, format string) (elements string) {
	for _, a := range list {
		if a.values[node] != "" {
			elements += fmt.Sprintf(format, a.id, a.values[node])
		}
	}
	return elements
}

// An xmlDeclaration is what our XML files say of themselves, as JSON in a processing
// instruction, which other tools pass over.
type xmlDeclaration struct {
	Version     int         `json:"version"`
	Kind        string      `json:"kind"`
	Communities bool        `json:"communities,omitempty"`
	Steps       []stepTexts `json:"steps,omitempty"`
	// First and Last are the bounds of each step as the spells have them.
	First []string `json:"first,omitempty"`
	Last  []string `json:"last,omitempty"`
}

const (
	declarationStart, declarationEnd = "<?theseus ", "?>"
	declarationVersion               = 1
)

// declare writes nothing for a plain graph without attributes or real times.
func (o *output) declare(attributes, communities bool) {
	if o.kind == graph.Plain && !attributes && o.timeline == nil {
		return
	}
	declaration := xmlDeclaration{Version: declarationVersion, Kind: kindText(o.kind), Communities: communities}
	if o.timeline != nil {
		declaration.Steps, declaration.First, declaration.Last = o.steps, o.timeline.first, o.timeline.last
	}
	// Texts always marshal. JSON escapes >, so no label can end the instruction.
	data, _ := json.Marshal(declaration)
	o.put(declarationStart, string(data), declarationEnd, "\n")
}
