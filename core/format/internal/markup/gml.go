package markup

import (
	"bytes"
	"cmp"
	"context"
	"html"
	"slices"

	"github.com/theseus-bench/theseus/core/format/internal/text"
)

type gmlParser struct {
	Document
	file      *text.File
	at        int
	path      []string // the keys of the lists that are open
	element   Element
	has       map[string]bool // the element's id, source and target
	graphs    int
	direction Direction
}

func ParseGML(ctx context.Context, file *text.File, _ Request) (*Document, error) {
	p := &gmlParser{Document: Document{Kind: "GML"}, file: file, direction: Undirected, has: map[string]bool{}}
	for items := 0; ; items++ {
		if items%4096 == 0 {
			if err := p.poll(ctx, file, p.at); err != nil {
				return nil, err
			}
		}
		key, err := p.token()
		switch {
		case err != nil:
		case key == "" && len(p.path) > 0:
			err = file.Errorf(p.at, "the file ends inside %s [", p.path[len(p.path)-1])
		case key == "" && p.graphs != 1:
			err = file.Errorf(p.at, "found %d graphs, want one graph [ … ]", p.graphs)
		case key == "":
			for i := range p.Edges {
				p.Edges[i].Direction = cmp.Or(p.Edges[i].Direction, p.direction)
			}
			return &p.Document, p.poll(ctx, file, p.at)
		case key == "]":
			err = p.closeList()
		default:
			err = p.item(key)
		}
		if err != nil {
			return nil, err
		}
	}
}

func (p *gmlParser) inElement() bool {
	return len(p.path) == 2 && p.path[0] == "graph" && (p.path[1] == "node" || p.path[1] == "edge")
}

func (p *gmlParser) item(key string) error {
	if letter := key[0] | 0x20; (letter < 'a' || letter > 'z') && key[0] != '_' {
		return p.file.Errorf(p.at, "found %s, want a key", text.Excerpt(key))
	}
	value, err := p.token()
	switch {
	case err != nil:
		return err
	case value == "" || value == "]":
		return p.file.Errorf(p.at, "the key %s has no value", text.Excerpt(key))
	case value == "[":
		p.path = append(p.path, key)
		if len(p.path) > maxDepth {
			return p.file.Errorf(p.at, "lists are nested more than %d deep, which is the limit", maxDepth)
		}
		if p.inElement() {
			p.element = Element{Offset: p.at}
			clear(p.has)
		} else if slices.Equal(p.path, []string{"graph"}) {
			p.graphs++
		}
		return nil
	case value[0] == '"':
		value = html.UnescapeString(value[1 : len(value)-1])
	}
	if p.inElement() {
		p.set(key, value)
	} else if key == "directed" && len(p.path) == 1 {
		p.direction = directionOf(value, Unsaid)
	}
	return nil
}

func (p *gmlParser) set(key, value string) {
	switch p.has[key] = true; {
	case key == "id":
		p.element.ID = value
	case key == "source" && p.path[1] == "edge":
		p.element.Source = value
	case key == "target" && p.path[1] == "edge":
		p.element.Target = value
	case key == "directed" && p.path[1] == "edge":
		p.element.Direction = directionOf(value, Unsaid)
	case value == "_networkx_list_start": // networkx repeats a key for a list, and so marks a list of one item.
	case (value == "[]" || value == "()") && key != "label": // This is its empty list.
		p.element.Values = append(p.element.Values, Value{Name: key})
	default:
		p.element.Values = append(p.element.Values, Value{Name: key, Text: value})
	}
}

func (p *gmlParser) closeList() error {
	switch {
	case len(p.path) == 0:
		return p.file.Errorf(p.at, "this ] closes nothing")
	case !p.inElement():
	case p.path[1] == "node" && p.has["id"]:
		p.Nodes = append(p.Nodes, p.element)
	case p.path[1] == "edge" && p.has["source"] && p.has["target"]:
		p.Edges = append(p.Edges, p.element)
	default:
		return p.file.Errorf(p.element.Offset, "a node needs an id, and an edge a source and a target")
	}
	p.path = p.path[:len(p.path)-1]
	return nil
}

// token returns a word, a bracket, a text with its quotes, or "" at the end.
func (p *gmlParser) token() (string, error) {
	data := p.file.Data
	for comment := false; p.at < len(data) && (comment || data[p.at] <= ' ' || data[p.at] == '#'); p.at++ {
		comment = (comment || data[p.at] == '#') && data[p.at] != '\n' && data[p.at] != '\r'
	}
	start := p.at
	switch {
	case start == len(data):
	case data[start] == '[' || data[start] == ']':
		p.at++
	case data[start] == '"':
		length := bytes.IndexByte(data[start+1:], '"')
		if length < 0 {
			return "", p.file.Errorf(start, "the quote that opens here is never closed")
		}
		p.at += length + 2
	default:
		for p.at < len(data) && data[p.at] > ' ' && data[p.at] != '[' && data[p.at] != ']' {
			p.at++
		}
	}
	return string(data[start:p.at]), nil
}
