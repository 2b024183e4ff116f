package markup

import (
	"cmp"
	"context"
	"errors"

	"github.com/theseus-bench/theseus/core/format/internal/text"
)

type graphMLParser struct {
	Document
	nest       nest
	names      map[string]string // of keys, by id
	key, class string            // of the key being declared
	graphs     int
	directions []Direction // the default of each graph that is open
}

func ParseGraphML(ctx context.Context, file *text.File, _ Request) (*Document, error) {
	p := &graphMLParser{Document: Document{Kind: "GraphML"}, names: map[string]string{}}
	return &p.Document, walkXML(ctx, file, &p.Document, p.open, p.closed)
}

func (p *graphMLParser) open(t *tag) error {
	switch t.name {
	case "key":
		p.key, p.class = cmp.Or(t.get("attr.name"), t.get("id")), t.get("for")
		p.names[t.get("id")] = p.key
		if p.class == "node" {
			p.NodeAttributes = append(p.NodeAttributes, p.key)
		}
	case "graph":
		p.directions = append(p.directions, directionOf(t.get("edgedefault"), p.direction()))
		if t.parent == "graphml" {
			if p.graphs++; p.graphs > 1 {
				return errors.New("a second <graph>; save one graph a file")
			}
		}
	case "hyperedge":
		return errors.New("a <hyperedge>; only edges between two nodes can be read")
	case "node", "edge":
		e, err := p.nest.open(t)
		e.Direction = directionOf(t.get("directed"), p.direction())
		return err
	}
	return nil
}

// direction returns the default of the innermost graph.
func (p *graphMLParser) direction() Direction {
	if len(p.directions) == 0 {
		return Unsaid
	}
	return p.directions[len(p.directions)-1]
}

func (p *graphMLParser) closed(t *tag) error {
	switch t.name {
	case "graph":
		p.directions = p.directions[:len(p.directions)-1]
	case "node", "edge":
		p.nest.closeInto(&p.Document, t)
	case "default":
		value := Value{Name: p.key, Text: string(t.text)}
		if p.class != "edge" && p.class != "graph" {
			p.NodeDefaults = append(p.NodeDefaults, value)
		}
		if p.class != "node" && p.class != "graph" {
			p.EdgeDefaults = append(p.EdgeDefaults, value)
		}
	case "data":
		value := Value{Name: cmp.Or(p.names[t.get("key")], t.get("key")), Text: string(t.text)}
		if t.parent != "graph" {
			p.nest.top().Values = append(p.nest.top().Values, value)
		} else if spells, ok := ParseSpells(value.Text, false); ok && value.Name == "timeset" && len(p.nest) == 0 {
			p.Life = spells[0]
		}
	}
	return nil
}
