package markup

import (
	"cmp"
	"context"
	"fmt"
	"strings"

	"github.com/theseus-bench/theseus/core/format/internal/text"
)

type gexfParser struct {
	Document
	nest         nest
	class, title string               // of the attribute being declared
	titles       map[[2]string]string // by class and id
	lists        map[string]bool      // the attributes of nodes whose values are lists, by title
	classes      []string             // "node" or "edge", for each element of nest
	direction    Direction            // the default
}

func ParseGEXF(ctx context.Context, file *text.File, _ Request) (*Document, error) {
	p := &gexfParser{Document: Document{Kind: "GEXF"}, titles: map[[2]string]string{}, lists: map[string]bool{}}
	if err := walkXML(ctx, file, &p.Document, p.open, p.closed); err != nil {
		return nil, err
	}
	if len(p.lists) > 0 {
		p.splitLists()
	}
	return &p.Document, nil
}

// splitLists splits the values of list attributes. GEXF 1.3 has brackets and commas, and 1.2 has
// commas, semicolons or bars.
func (p *gexfParser) splitLists() {
	onlyBars := p.hasBarsOfFirstRelease()
	p.splitValues(func(v Value) []string {
		inside, bracketed := cutBrackets(v.Text)
		switch {
		case !p.lists[v.Name]:
			return []string{v.Text}
		case onlyBars:
			return strings.Split(v.Text, "|")
		case bracketed:
			return splitItems(inside, ",")
		}
		return splitItems(v.Text, ",;|")
	})
}

// hasBarsOfFirstRelease recognizes the files in which Theseus joined labels with bars.
// Their labels may hold commas, brackets and quotes, which mean nothing there.
func (p *gexfParser) hasBarsOfFirstRelease() bool {
	if p.titles[[2]string{"node", "community"}] != "community" {
		return false
	}
	for _, node := range p.Nodes {
		for _, v := range node.Values {
			_, bracketed := cutBrackets(v.Text)
			if v.Name == "community" && !bracketed && strings.Contains(v.Text, "|") {
				return true
			}
		}
	}
	return false
}

func (p *gexfParser) open(t *tag) error {
	switch t.name {
	case "graph":
		p.direction, p.Life = directionOf(t.get("defaultedgetype"), Unsaid), gexfSpell(t)
		p.Slice, p.Zone = t.get("mode") == "slice", t.get("timezone")
	case "attributes":
		p.class = t.get("class")
	case "attribute":
		p.title = cmp.Or(t.get("title"), t.get("id"))
		key := [2]string{p.class, t.get("id")}
		p.titles[key] = p.title
		if p.class == "node" && strings.HasPrefix(t.get("type"), "list") {
			p.lists[p.title] = true
		}
		if p.class == "node" {
			p.NodeAttributes = append(p.NodeAttributes, p.title)
		}
	case "node", "edge":
		return p.openElement(t)
	case "spell", "slice":
		p.nest.top().Spells = append(p.nest.top().Spells, gexfSpell(t))
	case "attvalue":
		if len(p.classes) == 0 {
			break
		}
		key := [2]string{p.classes[len(p.classes)-1], cmp.Or(t.get("for"), t.get("id"))}
		value := Value{cmp.Or(p.titles[key], key[1]), t.get("value"), gexfSpell(t)}
		p.nest.top().Values = append(p.nest.top().Values, value)
	}
	return nil
}

func (p *gexfParser) openElement(t *tag) error {
	e, err := p.nest.open(t)
	p.classes, e.Direction = append(p.classes, t.name), directionOf(t.get("type"), p.direction)
	for _, name := range []string{"label", "weight"} {
		if value, ok := t.lookup(name); ok && (name == "weight") == (t.name == "edge") {
			e.Values = append(e.Values, Value{Name: name, Text: value})
		}
	}
	if spell := gexfSpell(t); spell.Bounded() {
		e.Spells = append(e.Spells, spell)
	}
	for _, name := range []string{"intervals", "timestamps"} {
		if list := t.get(name); list != "" {
			spells, ok := ParseSpells(list, name == "timestamps")
			if !ok {
				return fmt.Errorf("the %s %s are not a list such as <[1, 3]; [5, 8]>", name, text.Excerpt(list))
			}
			e.Spells = append(e.Spells, spells...)
		}
	}
	return err
}

func (p *gexfParser) closed(t *tag) error {
	switch value := (Value{Name: p.title, Text: strings.TrimSpace(string(t.text))}); {
	case t.name == "node" || t.name == "edge":
		p.nest.closeInto(&p.Document, t)
		p.classes = p.classes[:len(p.classes)-1]
	case t.name != "default" || value.Text == "":
	case p.class == "node":
		p.NodeDefaults = append(p.NodeDefaults, value)
	default:
		p.EdgeDefaults = append(p.EdgeDefaults, value)
	}
	return nil
}

func gexfSpell(t *tag) Spell {
	if stamp := t.get("timestamp"); stamp != "" {
		return Instant(stamp)
	}
	var s Spell
	s.Start, s.StartOpen = gexfBound(t.get("start"), t.get("startopen"))
	s.End, s.EndOpen = gexfBound(t.get("end"), t.get("endopen"))
	return s
}

// gexfBound allows for tools that write endopen="true" beside end, and not in its place.
func gexfBound(closed, open string) (string, bool) {
	if open == "" || open == "true" || open == "false" {
		return closed, open == "true"
	}
	return open, true
}
