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
	lists        map[[2]string]bool   // likewise: attributes whose values are lists
}

func parseGEXF(ctx context.Context, file *text.File) (*Document, error) {
	p := &gexfParser{Document: Document{Kind: "GEXF"}, titles: map[[2]string]string{}, lists: map[[2]string]bool{}}
	return &p.Document, walkXML(ctx, file, &p.Document, p.open, p.closed)
}

func (p *gexfParser) open(t *tag) error {
	switch t.name {
	case "graph":
		p.Directed, p.Life = t.get("defaultedgetype") == "directed", gexfSpell(t)
	case "attributes":
		p.class = t.get("class")
	case "attribute":
		p.title = cmp.Or(t.get("title"), t.get("id"))
		key := [2]string{p.class, t.get("id")}
		p.titles[key], p.lists[key] = p.title, t.get("type") == "liststring"
		if p.class == "node" {
			p.NodeAttributes = append(p.NodeAttributes, p.title)
		}
	case "node", "edge":
		return p.openElement(t)
	case "spell", "slice":
		p.nest.top().Spells = append(p.nest.top().Spells, gexfSpell(t))
	case "attvalue":
		key, items := [2]string{p.class, cmp.Or(t.get("for"), t.get("id"))}, []string{t.get("value")}
		if p.lists[key] {
			items = strings.Split(items[0], "|")
		}
		for _, item := range items {
			p.nest.top().Values = append(p.nest.top().Values, Value{cmp.Or(p.titles[key], key[1]), item, gexfSpell(t)})
		}
	}
	return nil
}

func (p *gexfParser) openElement(t *tag) error {
	e, err := p.nest.open(t)
	p.class, p.Directed = t.name, p.Directed || t.get("type") == "directed"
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
		return Spell{Start: stamp, End: stamp, Instant: true}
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
