package format

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/theseus-bench/theseus/core/format/internal/cells"
	"github.com/theseus-bench/theseus/core/format/internal/delimited"
	"github.com/theseus-bench/theseus/core/format/internal/packed"
	"github.com/theseus-bench/theseus/core/format/internal/schema"
	"github.com/theseus-bench/theseus/core/format/internal/text"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/internal/records"
)

// A NodeTable has a row for each node: its name in one column, and its attributes in
// the others.
type NodeTable struct {
	// Header names the columns. It is nil for a table without one.
	Header []string
	// Columns holds the cells by column; "" is a missing value.
	Columns [][]string
}

// AddAttributes returns the graph with the attributes in o.NodeFile or o.NodeTable,
// which replace any of the same name.
func AddAttributes(ctx context.Context, g *graph.Graph, o Options) (*graph.Graph, error) {
	r := &reader{Options: o, attributes: g.Attributes()}
	remark, err := r.joinNodeTable(ctx, g.Names())
	if err != nil {
		return nil, err
	}
	if o.Note != nil && remark != "" {
		o.Note(remark)
	}
	return g.WithAttributes(r.attributes), nil
}

// addNodeTable completes the attributes, once all files of edges have been read.
func (r *reader) addNodeTable(ctx context.Context, names *graph.Names) error {
	if len(r.classes.byNode) > 0 {
		r.attributes = r.attributes.With("class", r.classes.byNode)
		r.Remark(`the two columns of classes are the attribute "class"`)
	}
	remark, err := r.joinNodeTable(ctx, names)
	if remark != "" {
		r.Remark("%s", remark)
	}
	return err
}

// joinNodeTable adds the table that the options name, and says how well it fits.
func (r *reader) joinNodeTable(ctx context.Context, names *graph.Names) (remark string, err error) {
	table := r.NodeTable
	switch {
	case table != nil && r.NodeFile != "":
		return "", errors.New("the nodes' attributes come from a file or from a table, not both")
	case table == nil && r.NodeFile == "" && r.NodeColumn != "":
		return "", errors.New("node_column goes with nodes=")
	case table == nil && r.NodeFile == "":
		return "", nil
	case table == nil:
		table, err = r.readNodeFile(ctx, names)
		if err != nil {
			return "", err
		}
	}
	name := cmp.Or(r.NodeFile, "the table of nodes")
	id, err := table.nodeColumn(names, r.NodeColumn)
	if err != nil {
		return "", fmt.Errorf("%s: %w", name, err)
	}
	attributes, err := table.attributes(id)
	if err != nil {
		return "", fmt.Errorf("%s: %w", name, err)
	}
	r.attributes = r.attributes.Join(attributes)
	remark = fmt.Sprintf("attributes %.200q from %s, by its column %s",
		attributes.Columns(), name, text.Excerpt(table.title(id)))
	matched, strangers := countMatches(table.Columns[id], names)
	if strangers > 0 {
		remark += fmt.Sprintf(", %s not in the graph",
			records.Counted(strangers, "node of which is", "nodes of which are"))
	}
	if matched < names.Len() {
		remark += fmt.Sprintf(", with no row for %s of the graph", records.Counted(names.Len()-matched, "node", "nodes"))
	}
	return remark, nil
}

// readNodeFile reads a table whose first row may or may not be a header. Knowing the
// nodes settles that better than the look of the cells does.
func (r *reader) readNodeFile(ctx context.Context, names *graph.Names) (*NodeTable, error) {
	t, err := r.nodeCells(ctx, nil)
	namesNode := func(cell string) bool { return isNode(names, cell) }
	if err == nil && slices.ContainsFunc(t.Header, namesNode) && len(schema.Named(t.Header, schema.Node)) == 0 {
		t, err = r.nodeCells(ctx, new(false))
	}
	if err != nil {
		return nil, err
	}
	table := &NodeTable{Header: t.Header, Columns: make([][]string, len(t.Columns))}
	for i := range t.Columns {
		for row := range t.Rows {
			table.Columns[i] = append(table.Columns[i], t.Columns[i].Text(row))
		}
	}
	if first := t.Row(0); t.Header == nil && t.Rows > 1 && table.startsWithHeader(first, names, r.NodeColumn) {
		table.Header = first
		for i := range table.Columns {
			table.Columns[i] = table.Columns[i][1:]
		}
	}
	return table, nil
}

// nodeCells splits the file of nodes into cells. The options about the file of edges
// do not hold for it.
func (r *reader) nodeCells(ctx context.Context, header *bool) (*delimited.Table, error) {
	file, err := text.LoadAny(ctx, r.NodeFile, "")
	if err != nil {
		return nil, err
	}
	file, err = packed.Open(ctx, file, packed.Request{ForTable: true})
	if err != nil {
		return nil, fmt.Errorf("%w\nFor the file of nodes, arguments such as sheet= go in nodes=read_table(%q, …)",
			err, r.NodeFile)
	}
	settled := (&Options{Header: header}).forFile(file)
	dialect := settled.dialect()
	dialect.Known = schema.Request{Communities: true}.Known
	return delimited.Read(ctx, file, dialect)
}

// startsWithHeader reports a first row of words that name no node and do not come again.
func (t *NodeTable) startsWithHeader(first []string, names *graph.Names, asked string) bool {
	if asked != "" && !cells.IsNumber(asked) && slices.Contains(first, asked) {
		return true
	}
	for i, cell := range first {
		if isNode(names, cell) || cells.IsNumber(cell) || cell != "" && slices.Contains(t.Columns[i][1:], cell) {
			return false
		}
	}
	return true
}

// isNode also knows a target of a two-mode graph by the name that it will get.
func isNode(names *graph.Names, name string) bool {
	if _, found := names.Find(name); found {
		return true
	}
	bare, isTarget := strings.CutPrefix(name, graph.TargetPrefix)
	_, found := names.Find(bare)
	return isTarget && found
}

// countMatches counts the distinct cells of a column that are nodes, and those that are not.
func countMatches(column []string, names *graph.Names) (matched, strangers int) {
	seen := map[string]bool{"": true}
	for _, cell := range column {
		switch {
		case seen[cell]:
		case isNode(names, cell):
			matched++
		default:
			strangers++
		}
		seen[cell] = true
	}
	return matched, strangers
}

func (t *NodeTable) title(column int) string {
	if column < len(t.Header) && t.Header[column] != "" {
		return t.Header[column]
	}
	return "column" + strconv.Itoa(column+1)
}

// nodeColumn returns the column that names the nodes.
func (t *NodeTable) nodeColumn(names *graph.Names, asked string) (int, error) {
	if len(t.Columns) < 2 || len(t.Columns[0]) == 0 {
		return 0, errors.New("want rows with a node and at least one attribute")
	}
	titles, matches := make([]string, len(t.Columns)), make([]int, len(t.Columns))
	for i, column := range t.Columns {
		if len(column) != len(t.Columns[0]) {
			return 0, errors.New("the columns differ in length")
		}
		titles[i] = t.title(i)
		matches[i], _ = countMatches(column, names)
	}
	candidates := t.likelyNodeColumns(matches)
	if asked != "" {
		at := schema.Lookup(titles, asked)
		if at < 0 {
			number, _ := strconv.Atoi(asked)
			at = number - 1
		}
		if at < 0 || at >= len(titles) {
			return 0, fmt.Errorf("node_column is %q, but the columns are %.200q", asked, titles)
		}
		candidates = []int{at}
	}
	id := candidates[0]
	switch {
	case names.Len() == 0:
	case matches[id] == 0:
		return 0, fmt.Errorf("no row names a node of the graph: the column %s starts with %s, and the nodes are like %s",
			text.Excerpt(titles[id]), text.Excerpt(t.Columns[id][0]), text.Excerpt(names.Name(0)))
	case len(candidates) > 1:
		return 0, fmt.Errorf("both %q and %q may name the nodes; pass node_column=%[1]q, or the other",
			titles[id], titles[candidates[1]])
	}
	return id, nil
}

// likelyNodeColumns returns the columns that may name the nodes, given how many nodes
// each one matches. Small numbers match by chance, as ages and pandas' index do, so a
// column with a name such as "id" comes first, unless it matches far fewer than another.
func (t *NodeTable) likelyNodeColumns(matches []int) []int {
	most := slices.Max(matches)
	plausible := func(column int) bool { return matches[column] > 0 && 2*matches[column] >= most }
	if at := slices.Index(t.Header, "node"); at >= 0 && at < len(matches) && matches[at] > 0 {
		return []int{at}
	}
	var named, others []int
	for column := range matches {
		switch {
		case !plausible(column):
		case len(schema.Named([]string{t.title(column)}, schema.Node)) > 0:
			named = append(named, column)
		case column == 0 && t.Header == nil:
			return []int{0}
		default:
			others = append(others, column)
		}
	}
	switch {
	case named != nil:
		return named
	case others != nil:
		return others
	}
	return []int{0}
}

// attributes returns the other columns, by the node in column id.
func (t *NodeTable) attributes(id int) (*graph.Attributes, error) {
	var attributes *graph.Attributes
	for i, column := range t.Columns {
		if i == id || i == 0 && len(t.Header) > 2 && t.Header[0] == "" { // pandas and R number their rows there
			continue
		}
		name := t.title(i)
		if t.Header == nil && len(t.Columns) == 2 {
			name = "class"
		}
		if attributes.Has(name) {
			return nil, fmt.Errorf("two columns are called %s", text.Excerpt(name))
		}
		values := map[string]string{}
		for row, value := range column {
			node := t.Columns[id][row]
			if value == "" || node == "" {
				continue
			}
			if earlier, seen := values[node]; seen && earlier != value {
				return nil, fmt.Errorf("the node %s has both %s and %s as its %s; "+
					"for labels that change or overlap, use read_communities",
					text.Excerpt(node), text.Excerpt(earlier), text.Excerpt(value), text.Excerpt(name))
			}
			values[node] = value
		}
		attributes = attributes.With(name, values)
	}
	return attributes, nil
}
