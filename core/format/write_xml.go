package format

import (
	"encoding/xml"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/format/internal/runs"
	"github.com/theseus-bench/theseus/core/format/internal/text"
	"github.com/theseus-bench/theseus/core/graph"
)

func (o *output) xmlText(name string) string {
	if strings.ContainsFunc(name, forbiddenInXML) {
		o.err = fmt.Errorf("XML cannot hold the control character in %s; our CSV layouts can", text.Excerpt(name))
	}
	var escaped strings.Builder
	_ = xml.EscapeText(&escaped, []byte(name))
	return escaped.String()
}

// A span is the steps From to To-1 with one value.
type span struct {
	from, to int32
	value    string
}

// labelSpans returns a node's labels over time, from its runs. Labels that it
// has at once are joined, as in a GEXF liststring.
func labelSpans(memberships []runs.Run, label func(int32) string, separator string) (spans []span, overlap bool) {
	changes := map[int32][]int32{} // by step: labels that come or go
	for _, r := range memberships {
		if r.B != community.Unknown {
			changes[r.From], changes[r.To] = append(changes[r.From], r.B), append(changes[r.To], r.B)
		}
	}
	steps := slices.Sorted(maps.Keys(changes))
	var held []int32
	for i, step := range steps {
		for _, id := range changes[step] {
			if at, has := slices.BinarySearch(held, id); has {
				held = slices.Delete(held, at, at+1)
			} else {
				held = slices.Insert(held, at, id)
			}
		}
		if len(held) > 0 {
			texts := make([]string, len(held))
			for k, id := range held {
				texts[k] = label(id)
			}
			spans, overlap = append(spans, span{step, steps[i+1], strings.Join(texts, separator)}), overlap || len(held) > 1
		}
	}
	return spans, overlap
}

// nodeLabels returns the spans of labels of each node of a graph.
func (o *output) nodeLabels(g *graph.Graph, c *community.Communities) (spans [][]span, overlap bool, err error) {
	spans = make([][]span, g.Names().Len())
	if c == nil {
		return spans, false, nil
	}
	members, err := runs.Memberships(o.ctx, c.On(g.Names()))
	awkward, separator := "", listSeparator(c.Labels())
	label := o.spelling(c.Labels(), func(name string) string {
		if name == "" {
			o.err = errors.New("an empty label would read as no label; our CSV layouts can hold it")
		} else if strings.Contains(name, "|") {
			awkward = name
		}
		return o.xmlText(name)
	})
	for len(members) > 0 {
		node := members[0].A
		var several bool
		var own []runs.Run
		own, members = runs.Take(members, func(r runs.Run) bool { return r.A == node })
		spans[node], several = labelSpans(own, label, separator)
		overlap = overlap || several
	}
	if overlap && awkward != "" {
		return nil, false, fmt.Errorf("overlapping labels are joined with |, so the label %s cannot be written",
			text.Excerpt(awkward))
	}
	if overlap && separator != "," && o.Layout == "gexf" {
		o.note("some labels cannot be items of a list in Gephi, so overlapping ones are joined with |, " +
			"and Gephi takes them as one")
	}
	return spans, overlap, err
}

// listSeparator returns the comma, which is all that Gephi splits a list at, unless
// a label would not come back whole from such a list.
func listSeparator(labels *graph.Names) string {
	for id := range int32(labels.Len()) {
		if label := labels.Name(id); strings.ContainsAny(label, `,;|[](){}"'`) || strings.TrimSpace(label) != label {
			return "|"
		}
	}
	return ","
}

// gexf writes GEXF 1.2, with step numbers as times unless the real ones are asked for.
func (o *output) gexf(g *graph.Graph, c *community.Communities) error {
	edges, nodes, err := runs.Graph(o.ctx, g, false)
	if err != nil {
		return err
	}
	labels, overlap, err := o.nodeLabels(g, c)
	if err != nil {
		return err
	}
	timeFormat := "integer"
	if o.Times && g.Len() > 0 {
		o.timeline, err = newTimeline(g.Times())
		if err != nil {
			return err
		}
		timeFormat = o.timeline.format
	}
	attributes := o.xmlAttributes(g, c)
	o.put(xml.Header, `<gexf xmlns="http://www.gexf.net/1.2draft" version="1.2">`, "\n")
	o.declare(len(attributes) > 0, c != nil)
	o.put("<meta><creator>Theseus</creator></meta>\n",
		`<graph mode="dynamic" defaultedgetype="`, o.edgeType(), `" timeformat="`, timeFormat, `"`)
	if g.Len() > 0 {
		o.put(` start="`, o.firstMoment(0), `" end="`, o.lastMoment(int32(g.Len()-1)), `"`)
	} else {
		o.lose("a graph without steps")
	}
	o.put(">\n")
	if len(attributes) > 0 {
		o.put(`<attributes class="node" mode="static">`)
		for _, a := range attributes {
			o.printf(`<attribute id="%s" title="%s" type="%s"/>`, a.id, a.title, a.valueType)
		}
		o.put("</attributes>\n")
	}
	declare := `<attributes class="%s" mode="dynamic"><attribute id="%s" title="%[2]s" type="%s"/></attributes>` + "\n"
	if c != nil {
		o.printf(declare, "node", "community", map[bool]string{false: "string", true: "liststring"}[overlap])
	}
	varying := false
	for i := 1; i < len(edges); i++ {
		varying = varying || edges[i].A == edges[i-1].A && edges[i].B == edges[i-1].B && edges[i].Weight != edges[i-1].Weight
	}
	if varying {
		o.printf(declare, "edge", "weight", "double")
	}
	name := o.spelling(g.Names(), o.xmlText)
	o.put("<nodes>\n")
	for len(nodes) > 0 && o.stopped() == nil {
		node := nodes[0].A
		var own []runs.Run
		own, nodes = runs.Take(nodes, func(r runs.Run) bool { return r.A == node })
		o.put(`<node id="`, name(node), `" label="`, name(node), `">`)
		o.gexfContent(attributes.valuesOf(node, `<attvalue for="%s" value="%s"/>`), "community", labels[node], own)
		o.put("</node>\n")
	}
	o.put("</nodes>\n<edges>\n")
	o.gexfEdges(edges, name, varying)
	o.put("</edges>\n</graph>\n</gexf>\n")
	return o.stopped()
}

func (o *output) gexfEdges(edges []runs.Run, name func(int32) string, varying bool) {
	for id := 0; len(edges) > 0 && o.stopped() == nil; id++ {
		first := edges[0]
		var own []runs.Run
		var weights []span
		own, edges = runs.Take(edges, func(r runs.Run) bool { return r.A == first.A && r.B == first.B })
		o.printf(`<edge id="%d" source="%s" target="%s"`, id, name(first.A), name(first.B))
		if !varying && first.Weight != 1 {
			o.put(` weight="`, formatWeight(first.Weight), `"`)
		}
		for i := 0; varying && i < len(own); i++ {
			weights = append(weights, span{own[i].From, own[i].To, formatWeight(own[i].Weight)})
		}
		o.put(">")
		o.gexfContent("", "weight", weights, own)
		o.put("</edge>\n")
	}
}

// firstMoment and lastMoment are the bounds of a step in a spell, which includes both.
func (o *output) firstMoment(step int32) string {
	if o.timeline != nil {
		return o.timeline.first[step]
	}
	return strconv.Itoa(int(step))
}

func (o *output) lastMoment(step int32) string {
	if o.timeline != nil {
		return o.timeline.last[step]
	}
	return strconv.Itoa(int(step))
}

// gexfContent writes an element's static values, those of one dynamic attribute, and its spells.
func (o *output) gexfContent(static, attribute string, values []span, life []runs.Run) {
	if len(values) > 0 || static != "" {
		o.put("<attvalues>", static)
		for _, v := range values {
			o.printf(`<attvalue for="%s" value="%s" start="%s" end="%s"/>`,
				attribute, v.value, o.firstMoment(v.from), o.lastMoment(v.to-1))
		}
		o.put("</attvalues>")
	}
	o.put("<spells>")
	for i, r := range life {
		if i == 0 || life[i-1].To < r.From {
			o.put(`<spell start="`, o.firstMoment(r.From))
		}
		if i+1 == len(life) || r.To < life[i+1].From {
			o.put(`" end="`, o.lastMoment(r.To-1), `"/>`)
		}
	}
	o.put("</spells>")
}

// graphML writes a plain graph for one step. GraphML has no time, so for more
// steps each run is an edge with the attributes start and end, as in our CSV, and
// nodes list their steps as Gephi does.
func (o *output) graphML(g *graph.Graph, c *community.Communities) error {
	timed := g.Len() > 1
	if timed && c != nil {
		return errors.New(`GraphML holds communities for one step only; ` +
			`use "gexf", or a path without an extension for a folder of one file a step`)
	}
	edges, nodes, err := runs.Graph(o.ctx, g, false)
	if err != nil {
		return err
	}
	labels, overlap, err := o.nodeLabels(g, c)
	if err != nil {
		return err
	} else if overlap {
		return errors.New(`GraphML holds one community a node; use "gexf" for overlapping ones`)
	}
	attributes := o.xmlAttributes(g, c)
	o.graphMLHead(g.Len(), c != nil, attributes)
	name := o.spelling(g.Names(), o.xmlText)
	for len(nodes) > 0 && o.stopped() == nil {
		node := nodes[0].A
		var own []runs.Run
		own, nodes = runs.Take(nodes, func(r runs.Run) bool { return r.A == node })
		if o.put(`<node id="`, name(node), `">`); timed {
			o.timeset("timeset", own)
		}
		for _, label := range labels[node] {
			o.put(`<data key="community">`, label.value, "</data>")
		}
		o.put(attributes.valuesOf(node, `<data key="%s">%s</data>`), "</node>\n")
	}
	for i := 0; i < len(edges) && o.stopped() == nil; i++ {
		e := edges[i]
		o.put(`<edge source="`, name(e.A), `" target="`, name(e.B), `">`)
		o.put(`<data key="weight">`, formatWeight(e.Weight), "</data>")
		if timed {
			o.printf(`<data key="start">%d</data><data key="end">%d</data>`, e.From, e.To)
		}
		o.put("</edge>\n")
	}
	o.put("</graph>\n</graphml>\n")
	return o.stopped()
}

func (o *output) graphMLHead(steps int, communities bool, attributes xmlAttributes) {
	key := func(id, class, name, kind string) {
		o.printf(`<key id="%s" for="%s" attr.name="%s" attr.type="%s"/>`+"\n", id, class, name, kind)
	}
	o.put(xml.Header, `<graphml xmlns="http://graphml.graphdrawing.org/xmlns">`, "\n")
	o.declare(len(attributes) > 0, communities)
	for _, a := range attributes {
		key(a.id, "node", a.title, a.valueType)
	}
	if key("weight", "edge", "weight", "double"); communities {
		key("community", "node", "community", "string")
	}
	if steps > 1 {
		key("start", "edge", "start", "int")
		key("end", "edge", "end", "int")
		key("timeset", "node", "timeset", "string")
		key("steps", "graph", "timeset", "string")
	}
	o.put(`<graph edgedefault="`, o.edgeType(), `">`)
	if steps > 1 {
		o.timeset("steps", []runs.Run{{To: int32(steps)}})
	} else if steps == 0 {
		o.lose("a graph without steps")
	}
	o.put("\n")
}

func (o *output) timeset(key string, life []runs.Run) {
	spells := make([]string, len(life))
	for i, r := range life {
		spells[i] = fmt.Sprintf("[%d, %d]", r.From, r.To-1)
	}
	o.put(`<data key="`, key, `">&lt;`, strings.Join(spells, "; "), "&gt;</data>")
}

// forbiddenInXML reports the characters that XML 1.0 cannot hold, even when escaped.
func forbiddenInXML(r rune) bool {
	return r < ' ' && r != '\t' && r != '\n' && r != '\r' || r == 0xfffe || r == 0xffff
}
