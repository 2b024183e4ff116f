package format

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/theseus-bench/theseus/core/english"
	"github.com/theseus-bench/theseus/core/format/internal/cells"
	"github.com/theseus-bench/theseus/core/format/internal/schema"
	"github.com/theseus-bench/theseus/core/format/internal/text"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/internal/ask"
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
	var notes records.Notes
	added, remark, err := o.nodeAttributes(ctx, g.Names(), &notes)
	if err != nil {
		return nil, ask.After(o.answers(), err)
	}
	if o.Note != nil && remark != "" {
		o.Note(strings.Join(append([]string{remark}, notes.Remarks()...), "; "))
	}
	return g.WithAttributes(g.Attributes().Join(added)), nil
}

// addNodeTable completes the attributes, once all files of edges have been read.
func (c *collection) addNodeTable(ctx context.Context, names *graph.Names) error {
	if len(c.classes.byNode) > 0 {
		c.attributes = c.attributes.With("class", c.classes.byNode)
		c.Remark(`the two columns of classes are the attribute "class"`)
	}
	added, remark, err := c.nodeAttributes(ctx, names, &c.Notes)
	if remark != "" {
		c.attributes = c.attributes.Join(added)
		c.Remark("%s", remark)
	}
	return err
}

// nodeAttributes returns the attributes in the table that the options name, and says how well it fits.
func (o *Options) nodeAttributes(
	ctx context.Context, names *graph.Names, notes *records.Notes,
) (_ *graph.Attributes, remark string, err error) {
	table := o.NodeTable
	switch {
	case table != nil && o.NodeFile != "":
		return nil, "", errors.New("the nodes' attributes come from a file or from a table, not both")
	case o.NodeFile == "" && o.NodeSheet != "":
		return nil, "", errors.New("node_sheet goes with a workbook as nodes=")
	case table == nil && o.NodeFile == "" && o.NodeColumn != "":
		return nil, "", errors.New("node_column goes with nodes=")
	case table == nil && o.NodeFile == "":
		return nil, "", nil
	case table == nil:
		table, err = o.readNodeFile(ctx, names)
		if err != nil {
			return nil, "", err
		}
	}
	name := cmp.Or(o.NodeFile, "the table of nodes")
	id, err := table.nodeColumn(names, o.NodeColumn)
	if err != nil {
		return nil, "", fmt.Errorf("%s: %w", name, err)
	}
	table = &NodeTable{Header: table.Header, Columns: slices.Clone(table.Columns)}
	table.Columns[id] = asNodes(table.Columns[id], names)
	if o.NodeFile != "" {
		table.respell(id, o.style(), notes)
	}
	attributes, err := table.attributes(id)
	if err != nil {
		return nil, "", fmt.Errorf("%s: %w", name, err)
	}
	remark = fmt.Sprintf("attributes %.200q from %s, by its column %s",
		attributes.Columns(), name, text.Excerpt(table.title(id)))
	matched, strangers := countMatches(table.Columns[id], names)
	if strangers > 0 {
		remark += fmt.Sprintf(", %s not in the graph",
			records.Counted(strangers, "node of which is", "nodes of which are"))
	}
	if matched < names.Len() {
		remark += fmt.Sprintf(", with no row for %s of the graph", english.Count(names.Len()-matched, "node"))
	}
	return attributes, remark, nil
}

// asNodes gives cells the names that their nodes have in the graph, where the two differ only
// by the ".0" that a data frame adds to whole numbers.
func asNodes(column []string, names *graph.Names) []string {
	respelled := slices.Clone(column)
	for row, cell := range column {
		other, hadPoint := strings.CutSuffix(cell, ".0")
		if !hadPoint {
			other = cell + ".0"
		}
		if !isNode(names, cell) && cells.IsNumber(cell) && isNode(names, other) {
			respelled[row] = other
		}
	}
	return respelled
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

// differsInZeros returns the column that would name most nodes but for leading zeros, which spreadsheets
// drop, with an example. The column is -1 if there is none.
func (t *NodeTable) differsInZeros(names *graph.Names) (column int, cell, node string) {
	nodeOf := map[string]string{}
	for i := range int32(names.Len()) {
		nodeOf[strings.TrimLeft(names.Name(i), "0")] = names.Name(i)
	}
	column, most := -1, 0
	for at, values := range t.Columns {
		matched, example := map[string]bool{}, ""
		for _, value := range values {
			bare := strings.TrimLeft(value, "0")
			if name, found := nodeOf[bare]; found && bare != "" && name != value {
				matched[bare], example = true, cmp.Or(example, value)
			}
		}
		if len(matched) > most {
			column, most, cell, node = at, len(matched), example, nodeOf[strings.TrimLeft(example, "0")]
		}
	}
	return column, cell, node
}

func (t *NodeTable) title(column int) string { return columnTitle(t.Header, column) }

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
		matches[i], _ = countMatches(asNodes(column, names), names)
	}
	candidates := t.likelyNodeColumns(matches, names.Len())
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
		if column, cell, node := t.differsInZeros(names); column >= 0 {
			return 0, fmt.Errorf("no row names a node of the graph: the column %s has %s where the graph has %s; "+
				"write the leading zeros in both files or in neither",
				text.Excerpt(titles[column]), text.Excerpt(cell), text.Excerpt(node))
		}
		return 0, fmt.Errorf("no row names a node of the graph: the column %s starts with %s, and the nodes are like %s",
			text.Excerpt(titles[id]), text.Excerpt(t.Columns[id][0]), text.Excerpt(names.Name(0)))
	case len(candidates) > 1:
		question := ask.Which(fmt.Sprintf("both %q and %q may name the nodes", titles[id], titles[candidates[1]]))
		for _, column := range candidates {
			meaning := fmt.Sprintf("to match %d of %d", matches[column], names.Len())
			question.Answers = append(question.Answers, ask.Pass(meaning, ask.Set("node_column", titles[column])))
		}
		return 0, question
	}
	return id, nil
}

// likelyNodeColumns returns the columns that may name the nodes, the best first, given how many
// of them each one matches. Small numbers match by chance, as ages and pandas' index do, so a column
// with a name such as "id" comes first, unless another has a value for each row and matches more.
func (t *NodeTable) likelyNodeColumns(matches []int, nodes int) []int {
	most := slices.Max(matches)
	if at := slices.Index(t.Header, "node"); at >= 0 && at < len(matches) && matches[at] > 0 {
		return []int{at}
	}
	var named, others []int
	for column, count := range matches {
		switch {
		case count == 0 || 2*count < most:
		case len(schema.Named([]string{t.title(column)}, schema.Node)) > 0:
			named = append(named, column)
		case column == 0 && t.Header == nil:
			return []int{0}
		default:
			others = append(others, column)
		}
	}
	if named != nil {
		best := slices.MaxFunc(named, func(a, b int) int { return matches[a] - matches[b] })
		others = slices.DeleteFunc(others, func(column int) bool {
			isKey := len(slices.Compact(slices.Sorted(slices.Values(t.Columns[column])))) == len(t.Columns[column])
			isRowIndex := column == 0 && t.Header[0] == "" && matches[column] < nodes
			return matches[column] <= matches[best] || !isKey || isRowIndex
		})
	}
	candidates := append(named, others...)
	slices.SortStableFunc(candidates, func(a, b int) int { return matches[b] - matches[a] })
	if candidates == nil {
		return []int{0}
	}
	return candidates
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
