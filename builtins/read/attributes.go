package read

import (
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/theseus-bench/theseus/builtins/bind"
	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/format"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/eval/table"
	"github.com/theseus-bench/theseus/lang"
	"go.starlark.net/starlark"
)

// pathOrTableType gives a path, or a *table.Table.
var pathOrTableType = lang.Type{Name: "a path or a Table", Convert: func(c *lang.Call, v starlark.Value) (any, error) {
	path, isPath := v.(starlark.String)
	switch {
	case !isPath:
		return bind.TableType.Convert(c, v)
	case path == "":
		return nil, errors.New("the path is empty")
	}
	return string(path), nil
}}

const nodesDoc = "The nodes' attributes: a table with a row for each node, in a file or as a Table."

var nodeParams = bind.KeywordOnly(
	lang.Param{Name: "nodes", Type: pathOrTableType, Doc: nodesDoc},
	lang.Param{Name: "node_column", Type: lang.Text, Doc: "The column of that table that names the nodes, if there is a doubt."},
	lang.Param{Name: "node_sheet", Type: nameOrPosition, Doc: "The sheet of that table, in a workbook that has several."},
)

// withNodes adds the arguments of nodeParams to a reader's options.
func withNodes(c *lang.Call, o format.Options) format.Options {
	o.NodeColumn, o.NodeSheet = c.Text("node_column"), c.Text("node_sheet")
	switch nodes := lang.Arg[any](c, "nodes").(type) {
	case string:
		o.NodeFile = bind.InputPath(c, "nodes")
	case *table.Table:
		o.NodeTable = &format.NodeTable{Header: nodes.Columns()}
		for _, name := range nodes.Columns() {
			cells, _ := nodes.Column(name) // the table has it
			texts := make([]string, len(cells))
			for row, cell := range cells {
				if cell != nil {
					texts[row] = table.Text(cell)
				}
			}
			o.NodeTable.Columns = append(o.NodeTable.Columns, texts)
		}
	}
	return o
}

const exampleAttributes = `g = Graph([[("Ann", "Bob"), ("Bob", "Cy")]]).with_attributes(
    [dict(node="Ann", team="red", age=31), dict(node="Bob", team="red", age=45), dict(node="Cy", team="blue")])
`

func init() {
	const doc = "A Table with a node column, and a column for each attribute of the nodes. A missing value is None."
	bind.Registry.Add(lang.Builtin{
		Name: "Graph.attributes", Property: true, Source: bind.Ours, Doc: doc, Example: exampleAttributes + "print(g.attributes)",
		Run: bind.Method(func(_ *lang.Call, g *bind.GraphValue) (starlark.Value, error) {
			return attributeTable(g.Graph.Attributes(), g.Graph.Names(), g.Graph.Nodes())
		}),
	}, lang.Builtin{
		Name: "Stream.attributes", Property: true, Source: bind.Ours, Doc: doc, Example: bind.ExampleStream + "print(s.attributes)",
		Run: bind.Method(func(_ *lang.Call, s *streamValue) (starlark.Value, error) {
			return attributeTable(s.stream.Attributes(), s.stream.Names(), s.stream.Nodes())
		}),
	}, lang.Builtin{
		Name: "Communities.attributes", Property: true, Source: bind.Ours, Doc: doc,
		Example: exampleAttributes + "print(detect.no_smoothing(g).attributes)",
		Run: bind.Method(func(_ *lang.Call, v *bind.CommunitiesValue) (starlark.Value, error) {
			return attributeTable(v.Communities.Attributes(), v.Communities.Names(), nodesEverIn(v.Communities))
		}),
	}, lang.Builtin{
		Name: "Graph.with_attributes", Source: bind.Ours, Example: exampleAttributes + "print(g.attributes)",
		Doc:    "Returns the graph with further attributes of its nodes. They replace any of the same name.",
		Params: []lang.Param{{Name: "nodes", Type: pathOrTableType, Doc: nodesDoc}, nodeParams[1], nodeParams[2]},
		Run: bind.Method(func(c *lang.Call, g *bind.GraphValue) (starlark.Value, error) {
			o := withNodes(c, format.Options{Note: bind.Noter(c)})
			return bind.GraphResult(format.AddAttributes(c.Context(), g.Graph, o))
		}),
	}, lang.Builtin{
		Name: "Graph.groups", Source: bind.Ours, Example: exampleAttributes + `print(g.groups("team")[0])`,
		Doc:    "Returns one attribute as Communities: at each step, the nodes present under their values. A node without a value is unknown.",
		Params: []lang.Param{{Name: "attribute", Type: lang.Text, Doc: "A column of the graph's attributes."}},
		Run: bind.Method(func(c *lang.Call, g *bind.GraphValue) (starlark.Value, error) {
			name, known := c.Text("attribute"), g.Graph.Attributes().Columns()
			if len(known) == 0 {
				return nil, errors.New("the nodes have no attributes; pass nodes= to read_graph, or use graph.with_attributes(table)")
			}
			if !slices.Contains(known, name) {
				return nil, fmt.Errorf("the nodes have no attribute %q%s; they have %q", name, lang.DidYouMean(name, known), known)
			}
			return bind.CommunitiesResult(community.ByAttribute(c.Context(), g.Graph, name))
		}),
	})
}

// nodesEverIn returns, in order, the nodes that are present at some step.
func nodesEverIn(c *community.Communities) (nodes []int32) {
	seen, cursor := make([]bool, c.Names().Len()), c.Cursor()
	for t := range c.Len() {
		joined, _ := cursor.Changes(t)
		for _, m := range joined {
			if !seen[m.Node] {
				seen[m.Node], nodes = true, append(nodes, m.Node)
			}
		}
	}
	slices.Sort(nodes)
	return nodes
}

func attributeTable(attributes *graph.Attributes, names *graph.Names, nodes []int32) (starlark.Value, error) {
	rows, titles := make([]table.Row, len(nodes)), []string{"node"}
	for i, node := range nodes {
		name, _ := bind.CellOf(bind.NameValue(names, node), 0) // an int or a string
		rows[i] = table.Row{{Name: "node", Value: name}}
	}
	for _, column := range attributes.Columns() {
		title := column
		for slices.Contains(titles, title) {
			title += "_"
		}
		titles = append(titles, title)
		texts := make([]string, len(nodes))
		for i, node := range nodes {
			texts[i] = attributes.Value(column, names.Name(node))
		}
		for i, cell := range typedCells(texts) {
			rows[i] = append(rows[i], table.Field{Name: title, Value: cell})
		}
	}
	return bind.TableResult(table.New(rows, titles...))
}

// typedCells gives a column numbers only if all its values are numbers, so that the
// classes 1 and 1A, or the codes 7 and 007, are all texts.
func typedCells(texts []string) []any {
	cells, kind := make([]any, len(texts)), graph.TypeOfValues(texts)
	for i, text := range texts {
		switch {
		case text == "":
		case kind == graph.WholeValues:
			cells[i], _ = strconv.ParseInt(text, 10, 64)
		case kind == graph.RealValues:
			cells[i], _ = strconv.ParseFloat(text, 64)
		default:
			cells[i] = text
		}
	}
	return cells
}
