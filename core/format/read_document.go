package format

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/theseus-bench/theseus/core/format/internal/cells"
	"github.com/theseus-bench/theseus/core/format/internal/markup"
	"github.com/theseus-bench/theseus/core/format/internal/schema"
	"github.com/theseus-bench/theseus/core/format/internal/text"
	"github.com/theseus-bench/theseus/core/internal/ask"
	"github.com/theseus-bench/theseus/core/internal/records"
)

// A document turns the nodes and edges of a markup file into records.
type document struct {
	*input
	*markup.Document
	asked     map[schema.Role]string
	known     map[string]*documentNode // by id
	spells    spellList
	intervals []interval
	whole     interval // the life of an element that has no spells
	traits    traits
	out       records.Records
}

type documentNode struct {
	code int32
	name string
	life []interval
}

func parseDocument(ctx context.Context, in *input) (*records.Records, traits, error) {
	file := in.file
	parsed, err := in.format.document(ctx, file, markup.Request{Network: in.Network, Communities: in.forCommunities})
	if err != nil {
		return nil, traits{}, err
	}
	d := &document{input: in, Document: parsed, asked: map[schema.Role]string{}, known: map[string]*documentNode{}}
	if in.Columns != nil {
		return nil, traits{}, fmt.Errorf(`%s: %s has attributes, not columns; `+
			`name them, as in columns={"weight": "strength"}`, file.Name, parsed.Kind)
	}
	for _, key := range slices.Sorted(maps.Keys(in.ColumnNames)) {
		role, err := slices.Concat(schema.Graph, schema.Communities).Parse(key)
		if err != nil {
			return nil, traits{}, err
		}
		d.asked[role] = in.ColumnNames[key]
	}
	if err := d.takeDeclared(); err != nil {
		return nil, traits{}, err
	}
	read := d.readGraph
	if in.forCommunities {
		read = d.readCommunities
	}
	if err := d.nameNodes(); err != nil {
		return nil, traits{}, err
	}
	if err := read(ctx); err != nil {
		return nil, traits{}, err
	}
	if !d.traits.Timed {
		d.out.Start, d.out.End = nil, nil
	}
	return &d.out, d.traits, nil
}

func attributeNames(elements []markup.Element, defaults []markup.Value) []string {
	names := map[string]bool{}
	for _, e := range append(elements[:len(elements):len(elements)], markup.Element{Values: defaults}) {
		for _, v := range e.Values {
			names[v.Name] = true
		}
	}
	return slices.Sorted(maps.Keys(names))
}

// attribute returns the name of the attribute that has a role, or "".
func (d *document) attribute(role schema.Role, names []string) (string, error) {
	asked, ok := d.asked[role]
	switch best := schema.Named(names, role); {
	case ok && (asked == "" || len(names) == 0 && d.inSeries):
		return "", nil
	case ok && schema.Lookup(names, asked) < 0:
		return "", fmt.Errorf("%s: there is no attribute %q for the role %q; there are %q", d.file.Name, asked, role, names)
	case ok:
		return names[schema.Lookup(names, asked)], nil
	case len(best) > 1 && schema.Fold(names[best[0]]) != schema.Fold(names[best[1]]):
		one, other := names[best[0]], names[best[1]]
		return "", ask.Which(fmt.Sprintf("%s: both %q and %q may be the %s", d.file.Name, one, other, role),
			d.naming("", role, one), d.naming("", role, other))
	case len(best) > 0:
		return names[best[0]], nil
	}
	return "", nil
}

// valuesOf returns an element's values of an attribute: those for all times, and the others.
func valuesOf(e *markup.Element, name string, defaults []markup.Value) (fixed, timed []markup.Value) {
	for _, v := range e.Values {
		if name == "" || !strings.EqualFold(v.Name, name) {
			continue
		}
		if v.Bounded() {
			timed = append(timed, v)
		} else {
			fixed = append(fixed, v)
		}
	}
	if fixed == nil && defaults != nil {
		fixed, _ = valuesOf(&markup.Element{Values: defaults}, name, nil)
	}
	return fixed, timed
}

// nameNodes prefers a name or label that tells all nodes apart to their ids,
// which many tools number afresh in each file.
func (d *document) nameNodes() error {
	candidates := []string{"name", "label", "id"}
	if asked := d.asked[schema.Node]; asked != "" {
		candidates = []string{asked}
	}
	for _, attribute := range candidates {
		names, seen := make([]string, 0, len(d.Nodes)), map[string]bool{}
		for i := range d.Nodes {
			fixed, _ := valuesOf(&d.Nodes[i], attribute, nil)
			if strings.EqualFold(attribute, "id") {
				fixed = []markup.Value{{Text: d.Nodes[i].ID}}
			}
			if len(fixed) == 0 || seen[fixed[0].Text] {
				break
			}
			names, seen[fixed[0].Text] = append(names, fixed[0].Text), true
		}
		if len(names) < len(d.Nodes) && attribute == candidates[len(candidates)-1] {
			return d.file.Errorf(d.Nodes[len(names)].Offset, "the node has no %s of its own", attribute)
		} else if len(names) < len(d.Nodes) || len(d.Nodes) == 0 && attribute != "id" {
			continue
		}
		for i, name := range names {
			if d.known[d.Nodes[i].ID] != nil {
				return d.file.Errorf(d.Nodes[i].Offset, "the node has no id of its own")
			}
			d.known[d.Nodes[i].ID] = &documentNode{code: d.nodes.Code([]byte(name)), name: name}
		}
		d.traits.namedBy = attribute
		break
	}
	return nil
}

// addSpells queues an element's spells and those of its timed values.
func (d *document) addSpells(e *markup.Element, timed []markup.Value) {
	d.spells.add(e.Offset, e.Spells...)
	for _, v := range timed {
		d.spells.add(e.Offset, v.Spell)
	}
}

// takeSpells returns, resolved, what addSpells queued. An element without spells lives always.
func (d *document) takeSpells(e *markup.Element, timed int) (life []interval, values []period) {
	life = union(d.spells.take(d.intervals, len(e.Spells)))
	if len(life) == 0 {
		life = []interval{d.whole}
	}
	for i, v := range d.spells.take(d.intervals, timed) {
		values = append(values, period{v, i})
	}
	slices.SortStableFunc(values, func(a, b period) int { return cmp.Compare(a.start, b.start) })
	return life, values
}

// resolveSpells reads all queued spells, and marks the time of the whole graph.
func (d *document) resolveSpells() error {
	d.spells.add(0, d.Life)
	var fault *cells.Error
	d.intervals, d.traits.Dated, fault = d.spells.resolve(d.input)
	if fault != nil {
		return d.file.Errorf(fault.Row, "%w", fault)
	}
	d.traits.Timed = slices.ContainsFunc(d.spells.spells, markup.Spell.Bounded)
	life := d.intervals[len(d.intervals)-1]
	if d.Life.Bounded() {
		d.out.Add(cells.None, cells.None, life.start, life.end, 1)
	}
	// What a file has at all its times does not reach into those of other files.
	d.whole = always
	if d.Slice || d.inSeries {
		d.whole = life
	}
	return nil
}

// spellsFromAttributes gives elements without spells the times in their attributes.
// These follow our tables: an end is exclusive.
func (d *document) spellsFromAttributes(elements []markup.Element, defaults []markup.Value, roles ...schema.Role) error {
	if slices.ContainsFunc(elements, func(e markup.Element) bool { return e.Spells != nil }) {
		return nil
	}
	if asked, ok := d.asked[schema.Time]; ok && asked == "" {
		return nil
	}
	names, used := attributeNames(elements, defaults), map[schema.Role]string{}
	for _, role := range roles {
		var err error
		used[role], err = d.attribute(role, names)
		if err != nil {
			return err
		}
		if used[role] != "" {
			d.Remark("%s from the attribute %s", role, text.Excerpt(used[role]))
		}
	}
	for i := range elements {
		e := &elements[i]
		get := func(role schema.Role) string {
			fixed, _ := valuesOf(e, used[role], defaults)
			return append(fixed, markup.Value{})[0].Text
		}
		if start, end := get(schema.Start), get(schema.End); start != "" && used[schema.End] != "" || end != "" {
			e.Spells = []markup.Spell{{Start: start, End: end, EndOpen: true}}
		} else if cmp.Or(get(schema.Time), get(schema.Step), start) != "" {
			e.Spells = instantsOf(e, defaults, used[schema.Time], used[schema.Step], used[schema.Start])
		} else {
			e.Spells, _ = markup.ParseSpells(get(schema.Spells), false)
		}
	}
	if used[schema.Step] != "" && used[schema.Time] == "" && namesLayers(elements) {
		d.Layered = true
	}
	return nil
}

// instantsOf returns the times in the first of the attributes that an element has, which may be a list.
func instantsOf(e *markup.Element, defaults []markup.Value, attributes ...string) (spells []markup.Spell) {
	for _, attribute := range attributes {
		times, _ := valuesOf(e, attribute, defaults)
		for _, time := range times {
			if time.Text != "" {
				spells = append(spells, markup.Instant(time.Text))
			}
		}
		if spells != nil {
			break
		}
	}
	return spells
}
