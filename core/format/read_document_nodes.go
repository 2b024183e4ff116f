package format

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/theseus-bench/theseus/core/format/internal/cells"
	"github.com/theseus-bench/theseus/core/format/internal/markup"
	"github.com/theseus-bench/theseus/core/format/internal/text"
	"github.com/theseus-bench/theseus/core/work"
)

// maxNodeAttributes is the limit on the columns of a table, for the attributes that become one.
const maxNodeAttributes = 10000

// nodeValues gathers the attributes of nodes from all the documents of a series.
type nodeValues struct {
	byColumn map[string]map[string]string // by attribute, then by node
	changing map[string]bool              // attributes that differ between steps, which a graph's cannot
}

// gatherAttributes keeps the values of the nodes that hold at all times. A list is joined with commas.
func (d *document) gatherAttributes(ctx context.Context) error {
	all := &d.nodeValues
	if all.byColumn == nil {
		all.byColumn, all.changing = map[string]map[string]string{}, map[string]bool{}
	}
	defaults := d.fixedValues(d.NodeDefaults)
	if err := work.Edges.Check(ctx, float64(len(defaults)*len(d.Nodes))); err != nil {
		return fmt.Errorf("%s: the defaults of the nodes' attributes: %w", d.file.Name, err)
	}
	for _, e := range d.Nodes {
		values, node := maps.Clone(defaults), d.known[e.ID].name
		maps.Copy(values, d.fixedValues(e.Values))
		for column, items := range values {
			value := strings.Join(items, ", ")
			if value == "" || column == "label" && value == node {
				continue
			}
			if all.byColumn[column] == nil {
				all.byColumn[column] = map[string]string{}
			}
			if earlier := all.byColumn[column][node]; earlier != "" && earlier != value {
				all.changing[column] = true
			}
			all.byColumn[column][node] = value
		}
		if len(all.byColumn) > maxNodeAttributes {
			return d.file.Errorf(e.Offset, "the nodes have more than %d attributes, which is the limit",
				maxNodeAttributes)
		}
	}
	return nil
}

// fixedValues groups values by attribute, leaving out the nodes' names and times, and marks those that are timed.
func (d *document) fixedValues(values []markup.Value) map[string][]string {
	fixed := map[string][]string{}
	for _, v := range values {
		switch {
		case v.Bounded():
			d.nodeValues.changing[v.Name] = true
		case !strings.EqualFold(v.Name, d.traits.namedBy) && v.Name != "timeset" && v.Name != "":
			fixed[v.Name] = append(fixed[v.Name], v.Text)
		}
	}
	return fixed
}

// keepNodeValues hands the gathered attributes to the graph.
func (f *findings) keepNodeValues() {
	all := f.nodeValues
	for _, column := range slices.Sorted(maps.Keys(all.byColumn)) {
		if !all.changing[column] {
			f.attributes = f.attributes.With(column, all.byColumn[column])
		}
	}
	if changing := slices.Sorted(maps.Keys(all.changing)); len(changing) > 0 {
		f.Remark("attributes of nodes that change over time are left to read_communities: %.60q",
			changing[:min(len(changing), 6)])
	}
}

// addNodes makes each node present for its life.
func (d *document) addNodes() {
	if d.Layered {
		d.addLayeredNodes()
		return
	}
	for i := range d.Nodes {
		node := d.known[d.Nodes[i].ID]
		node.life, _ = d.takeSpells(&d.Nodes[i], 0)
		for _, v := range node.life {
			d.out.Add(node.code, cells.None, v.start, v.end, 1)
		}
	}
}

// secondMode returns the ids of the nodes that a file puts in the second of two modes: Pajek by their
// position, networkx by the attribute "bipartite" and igraph by "type". It is nil if the file has no modes.
func (d *document) secondMode() map[string]bool {
	second := map[string]bool{}
	for i := range d.Nodes {
		mark, _ := valuesOf(&d.Nodes[i], "bipartite", d.NodeDefaults)
		if mark == nil {
			mark, _ = valuesOf(&d.Nodes[i], "type", d.NodeDefaults)
		}
		switch {
		case d.FirstMode > 0:
			second[d.Nodes[i].ID] = i >= d.FirstMode
		case len(mark) == 1 && slices.Contains([]string{"1", "true"}, strings.ToLower(mark[0].Text)):
			second[d.Nodes[i].ID] = true
		case len(mark) != 1 || !slices.Contains([]string{"0", "false"}, strings.ToLower(mark[0].Text)):
			return nil
		}
	}
	if len(second) == 0 {
		return nil
	}
	return second
}

// orientModes makes every edge run from the first mode to the second, if a two-mode graph is wanted.
// A stream may be asked for one later, so its edges are turned too, unless they have a direction.
func (d *document) orientModes() error {
	if d.TwoMode == nil && d.FirstMode > 0 {
		d.Remark("the network has two modes (two_mode=True keeps them apart)")
	}
	isArc := func(e markup.Element) bool { return e.Direction == markup.Directed }
	mayBeAsked := d.keepsOthers && !slices.ContainsFunc(d.Edges, isArc)
	if !d.saidTwoMode() && !mayBeAsked {
		return nil
	}
	second := d.secondMode()
	if second == nil {
		return nil
	}
	within := slices.IndexFunc(d.Edges, func(e markup.Element) bool { return second[e.Source] == second[e.Target] })
	if within >= 0 && !d.saidTwoMode() {
		return nil
	}
	if within >= 0 {
		e := &d.Edges[within]
		return d.file.Errorf(e.Offset, "the edge joins %s and %s, which are of one mode; pass two_mode=False",
			text.Excerpt(e.Source), text.Excerpt(e.Target))
	}
	for i := range d.Edges {
		if e := &d.Edges[i]; second[e.Source] {
			e.Source, e.Target = e.Target, e.Source
		}
	}
	for _, e := range d.Nodes {
		if second[e.ID] {
			d.declared.Targets = append(d.declared.Targets, d.known[e.ID].name)
		}
	}
	return nil
}
