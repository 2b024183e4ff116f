package format

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/theseus-bench/theseus/core/format/internal/cells"
	"github.com/theseus-bench/theseus/core/format/internal/markup"
	"github.com/theseus-bench/theseus/core/format/internal/schema"
	"github.com/theseus-bench/theseus/core/format/internal/text"
	"github.com/theseus-bench/theseus/core/internal/ask"
	"github.com/theseus-bench/theseus/core/work"
)

func (d *document) readGraph(ctx context.Context) error {
	names := attributeNames(d.Edges, d.EdgeDefaults)
	weight, err := d.attribute(schema.Weight, names)
	if err != nil {
		return err
	}
	if err := d.spellsFromAttributes(d.Nodes, d.NodeDefaults, schema.Spells); err != nil {
		return err
	}
	timeRoles := []schema.Role{schema.Start, schema.End, schema.Time, schema.Step, schema.Spells}
	if err := d.spellsFromAttributes(d.Edges, d.EdgeDefaults, timeRoles...); err != nil {
		return err
	}
	if err := d.ApplyZone(); err != nil {
		return fmt.Errorf("%s: %w", d.file.Name, err)
	}
	if err := d.numberLayers(); err != nil {
		return err
	}
	for i := range d.Nodes {
		d.addSpells(&d.Nodes[i], nil)
	}
	for i := range d.Edges {
		_, timed := valuesOf(&d.Edges[i], weight, nil)
		d.addSpells(&d.Edges[i], timed)
	}
	if err := d.resolveSpells(); err != nil {
		return err
	}
	d.addNodes()
	if err := d.orientModes(); err != nil {
		return err
	}
	for i := range d.Edges {
		if err := d.addEdge(&d.Edges[i], weight); err != nil {
			return err
		}
		if err := work.Edges.Check(ctx, float64(d.out.Len())); err != nil {
			return d.file.Errorf(d.Edges[i].Offset, "%w", err)
		}
		if err := ctx.Err(); err != nil {
			return err
		}
	}
	weights := "no weights"
	if weight != "" {
		weights = "weights from " + text.Excerpt(weight)
	} else if len(names) > 0 {
		weights += fmt.Sprintf(" among the attributes %q", names[:min(len(names), 6)])
	}
	d.describe(fmt.Sprintf("%s, nodes named by %s, %s", d.Kind, d.traits.namedBy, weights))
	d.Rows += len(d.Edges)
	d.remarkOnEdges(names)
	d.doubtTimesOfNodes()
	return d.gatherAttributes(ctx)
}

// remarkOnEdges notes what the edges declare, given the names of their attributes.
func (d *document) remarkOnEdges(attributes []string) {
	isArc := func(e markup.Element) bool { return e.Direction == markup.Directed }
	d.directed = d.directed || slices.ContainsFunc(d.Edges, isArc)
	if d.ByPosition {
		d.Remark("the ends of links are positions in the list of nodes")
	}
	if slices.Contains(attributes, "relation") && !d.traits.Timed && !d.inSeries {
		d.Remark(`all relations add up (columns={"step": "relation"} makes each a step)`)
	}
}

// doubtTimesOfNodes says that an attribute such as "time" does not limit when a node is present.
// It may as well be the node's year of birth, or the first time that it was seen.
func (d *document) doubtTimesOfNodes() {
	if !d.traits.Timed || slices.ContainsFunc(d.Nodes, func(e markup.Element) bool { return e.Spells != nil }) {
		return
	}
	names := attributeNames(d.Nodes, d.NodeDefaults)
	for _, role := range []schema.Role{schema.Start, schema.Time, schema.Step, schema.End} {
		if found := schema.Named(names, role); found != nil {
			d.Doubt("", "each node is present at all steps, whatever its attribute %s", text.Excerpt(names[found[0]]))
			return
		}
	}
}

// end returns the node at one end of an edge. A file need not declare nodes that
// go by their ids.
func (d *document) end(e *markup.Element, id string) (*documentNode, error) {
	if node := d.known[id]; node != nil {
		return node, nil
	}
	if d.traits.namedBy != "id" {
		return nil, d.file.Errorf(e.Offset, "the edge names the node %s, which the file does not declare",
			text.Excerpt(id))
	}
	return &documentNode{d.nodes.Code([]byte(id)), id, []interval{always}}, nil
}

// addEdge adds an edge for the times at which it and both its nodes exist.
func (d *document) addEdge(e *markup.Element, weight string) error {
	source, err := d.end(e, e.Source)
	if err != nil {
		return err
	}
	target, err := d.end(e, e.Target)
	if err != nil {
		return err
	}
	fixed, timed := valuesOf(e, weight, d.EdgeDefaults)
	life, values := d.takeSpells(e, len(timed))
	if e.Spells == nil && len(values) > 0 {
		life = intervalsOf(values)
	}
	life = intersect(intersect(life, source.life), target.life)
	if len(life) == 0 {
		d.Drop(1, "edge whose nodes are absent at its time", "edges whose nodes are absent at their time")
	}
	locate := func(err error) error { return d.file.Errorf(e.Offset, "%w", err) }
	for _, p := range divide(life, values) {
		cell := "1"
		if p.value >= 0 {
			cell = timed[p.value].Text
		} else if len(fixed) > 0 {
			cell = fixed[len(fixed)-1].Text
		}
		value, err := strconv.ParseFloat(strings.TrimSpace(cell), 64)
		if err != nil || !checkWeight(value) {
			return locate(ask.Which("the weight is "+text.Excerpt(cell)+", want a finite number",
				d.naming("to ignore the weights", schema.Weight)))
		}
		if value < 0 {
			d.noteNegative("the weight is "+text.Excerpt(cell), locate)
		}
		d.out.Add(source.code, target.code, p.start, p.end, value)
		if e.Direction == markup.Undirected && source.code != target.code {
			d.out.MarkUndirected()
		}
	}
	return nil
}

func intervalsOf(periods []period) (list []interval) {
	for _, p := range periods {
		list = append(list, p.interval)
	}
	return union(list)
}

const mostAttributesOffered = 10

// readCommunities takes each node's communities from one of its attributes.
func (d *document) readCommunities(ctx context.Context) error {
	names := slices.Compact(slices.Sorted(slices.Values(append(attributeNames(d.Nodes, d.NodeDefaults), d.NodeAttributes...))))
	if _, asked := d.asked[schema.Community]; !asked {
		names = slices.DeleteFunc(names, func(name string) bool { return name == "label" || name == d.traits.namedBy })
	}
	attribute, err := d.attribute(schema.Community, names)
	if err != nil {
		return err
	}
	if _, asked := d.asked[schema.Community]; !asked {
		attribute = cmp.Or(attribute, d.Partition)
	}
	if attribute == "" && len(d.Nodes) > 0 {
		if len(names) == 0 {
			return fmt.Errorf("%s: no attribute of the nodes could be their community", d.file.Name)
		}
		question := ask.Which(d.file.Name + ": which attribute of the nodes is their community?")
		for _, name := range names[:min(len(names), mostAttributesOffered)] {
			question.Answers = append(question.Answers, d.naming("", schema.Community, name))
		}
		return question
	}
	if err := d.checkUnlabelledPartition(); err != nil {
		return err
	}
	if d.SplitPrintedLists(attribute) {
		d.Remark("the values of %s are lists of communities", text.Excerpt(attribute))
	}
	if err := d.ApplyZone(); err != nil {
		return fmt.Errorf("%s: %w", d.file.Name, err)
	}
	if d.Layered { // A node has its attributes in all layers.
		d.EachSpell(func(s *markup.Spell) { *s = markup.Spell{} })
	}
	changing := d.Slice && d.inSeries
	for i := range d.Nodes {
		_, timed := valuesOf(&d.Nodes[i], attribute, nil)
		d.addSpells(&d.Nodes[i], timed)
		changing = changing || timed != nil
	}
	if err := d.resolveSpells(); err != nil {
		return err
	}
	for i := range d.Nodes {
		d.addMemberships(&d.Nodes[i], attribute)
	}
	d.traits.Timed = d.traits.Timed && (changing || d.Graph == nil)
	d.describe(fmt.Sprintf("%s, nodes named by %s, communities from %s",
		d.Kind, d.traits.namedBy, text.Excerpt(attribute)))
	d.Rows += len(d.Nodes)
	return ctx.Err()
}

// checkUnlabelledPartition explains why a .clu file does not fit a graph whose nodes go by their labels.
func (d *document) checkUnlabelledPartition() error {
	if d.Partition == "" || d.Graph == nil || d.traits.namedBy != "id" || d.asked[schema.Node] != "" {
		return nil
	}
	names := d.Graph.Names()
	for node := range int32(names.Len()) {
		if d.known[names.Name(node)] != nil {
			return nil
		}
	}
	return fmt.Errorf(`%s: the partition knows vertices only by their numbers, which no node of the graph has; `+
		`read the graph with columns={"node": "id"}`, d.file.Name)
}

func (d *document) addMemberships(e *markup.Element, attribute string) {
	node := d.known[e.ID].code
	add := func(label string, v interval) {
		code := cells.None
		if label != "" {
			code = d.labels.Code([]byte(label))
		}
		d.out.Add(node, code, v.start, v.end, 1)
	}
	fixed, timed := valuesOf(e, attribute, d.NodeDefaults)
	life, values := d.takeSpells(e, len(timed))
	for _, value := range values {
		for _, v := range intersect([]interval{value.interval}, life) {
			add(timed[value.value].Text, v)
		}
	}
	var labelled []period
	for _, v := range intervalsOf(values) {
		labelled = append(labelled, period{v, 0})
	}
	if fixed == nil {
		fixed = []markup.Value{{}}
	}
	for _, p := range divide(life, labelled) {
		for i := 0; p.value < 0 && i < len(fixed); i++ {
			add(fixed[i].Text, p.interval)
		}
	}
}
