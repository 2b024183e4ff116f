package markup

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"

	"github.com/theseus-bench/theseus/core/format/internal/text"
)

type nodeLinkParser struct {
	Document
	file      *text.File
	decoder   *json.Decoder
	direction Direction
	lists     map[string]bool // "nodes" and "links", once read
	hasIDs    bool
	textEnds  bool // some end of a link is not a number
}

// ParseNodeLink reads the node-link JSON of networkx and D3.
func ParseNodeLink(ctx context.Context, file *text.File, _ Request) (*Document, error) {
	p := &nodeLinkParser{Document: Document{Kind: "node-link JSON"}, file: file, lists: map[string]bool{}}
	p.decoder = json.NewDecoder(bytes.NewReader(text.StrictJSON(file.Data)))
	p.decoder.UseNumber()
	if err := p.object(ctx); err != nil {
		return nil, file.Errorf(p.offset(), "%w", err)
	}
	for i := range p.Edges {
		p.Edges[i].Direction = p.direction
	}
	if err := p.resolveEnds(); err != nil {
		return nil, err
	}
	return &p.Document, p.poll(ctx, file, len(file.Data))
}

// offset returns the place of the next value.
func (p *nodeLinkParser) offset() int {
	rest := bytes.TrimLeft(p.file.Data[p.decoder.InputOffset():], ", \t\r\n")
	return len(p.file.Data) - len(rest)
}

var errNotNodeLink = errors.New(`want node-link JSON: one object with a list of "nodes" and a list of "links" or "edges"`)

func (p *nodeLinkParser) expect(delimiter json.Delim) error {
	token, err := p.decoder.Token()
	if err != nil {
		return fmt.Errorf("bad JSON: %w", err)
	}
	if token != delimiter {
		return errNotNodeLink
	}
	return nil
}

func (p *nodeLinkParser) object(ctx context.Context) error {
	if err := p.expect('{'); err != nil {
		return err
	}
	for p.decoder.More() {
		key, err := p.decoder.Token()
		if err != nil {
			return fmt.Errorf("bad JSON: %w", err)
		}
		switch key {
		case "nodes":
			err = p.list(ctx, "nodes", p.addNode)
		case "links", "edges":
			err = p.list(ctx, "links", p.addLink)
		default:
			err = p.setting(key)
		}
		if err != nil {
			return err
		}
	}
	if err := p.expect('}'); err != nil {
		return err
	}
	if !p.lists["links"] || p.offset() < len(p.file.Data) {
		return errNotNodeLink
	}
	return nil
}

func (p *nodeLinkParser) setting(key json.Token) error {
	var value any
	if err := p.decoder.Decode(&value); err != nil {
		return fmt.Errorf("bad JSON: %w", err)
	}
	if key == "directed" {
		p.direction = directionOf(jsonText(value), p.direction)
	}
	return nil
}

func (p *nodeLinkParser) list(ctx context.Context, name string, add func(fields map[string]any, offset int) error) error {
	if p.lists[name] {
		return fmt.Errorf("a second list of %s", name)
	}
	p.lists[name] = true
	if err := p.expect('['); err != nil {
		return err
	}
	for count := 0; p.decoder.More(); count++ {
		offset := p.offset()
		if count%4096 == 0 {
			if err := p.poll(ctx, p.file, offset); err != nil {
				return err
			}
		}
		var item any
		if err := p.decoder.Decode(&item); err != nil {
			return fmt.Errorf("bad JSON: %w", err)
		}
		fields, isObject := item.(map[string]any)
		if !isObject {
			fields = map[string]any{"id": item}
		}
		if err := add(fields, offset); err != nil {
			return err
		}
	}
	return p.expect(']')
}

// take removes and returns the first of the keys that has a value.
func take(fields map[string]any, keys ...string) any {
	for _, key := range keys {
		if value := fields[key]; value != nil {
			delete(fields, key)
			return value
		}
	}
	return nil
}

func (p *nodeLinkParser) addNode(fields map[string]any, offset int) error {
	id := take(fields, "id")
	if len(p.Nodes) > 0 && p.hasIDs != (id != nil) {
		return errors.New("some nodes have an id and some have none")
	}
	p.hasIDs = id != nil
	if id == nil {
		id = strconv.Itoa(len(p.Nodes))
	}
	p.Nodes = append(p.Nodes, Element{Offset: offset, ID: jsonText(id), Values: jsonValues(fields)})
	return nil
}

func (p *nodeLinkParser) addLink(fields map[string]any, offset int) error {
	ends := [2]any{take(fields, "source", "from"), take(fields, "target", "to")}
	for i, end := range ends {
		// A D3 simulation replaces each end by the node itself.
		if node, isObject := end.(map[string]any); isObject {
			ends[i] = take(node, "id", "index", "name")
		}
		if ends[i] == nil {
			return errors.New(`a link needs a "source" and a "target"`)
		}
		_, isNumber := ends[i].(json.Number)
		p.textEnds = p.textEnds || !isNumber
	}
	// A null stays as an empty value, so that a missing weight is an error and not a weight of 1.
	for name, value := range fields {
		if value == nil {
			fields[name] = ""
		}
	}
	link := Element{Offset: offset, Source: jsonText(ends[0]), Target: jsonText(ends[1]), Values: jsonValues(fields)}
	p.Edges = append(p.Edges, link)
	return nil
}

// resolveEnds makes the ends of links ids. They are ids already, or else positions or names,
// whichever first accounts for every end.
func (p *nodeLinkParser) resolveEnds() error {
	if len(p.Nodes) == 0 {
		return nil
	}
	byID, others := map[string]string{}, map[string]string{}
	for i, node := range p.Nodes {
		if p.hasIDs || !p.textEnds {
			byID[node.ID] = node.ID
		}
		name := slices.IndexFunc(node.Values, func(v Value) bool { return v.Name == "name" })
		if !p.textEnds {
			others[strconv.Itoa(i)] = node.ID
		} else if name >= 0 {
			others[node.Values[name].Text] = node.ID
		}
	}
	if len(others) < len(p.Nodes) {
		clear(others) // The names do not tell the nodes apart.
	}
	var unknown Element
	for _, ids := range []map[string]string{byID, others} {
		at := slices.IndexFunc(p.Edges, func(e Element) bool { return ids[e.Source] == "" || ids[e.Target] == "" })
		if at < 0 {
			for i := range p.Edges {
				p.Edges[i].Source, p.Edges[i].Target = ids[p.Edges[i].Source], ids[p.Edges[i].Target]
			}
			p.ByPosition = !p.textEnds && (!p.hasIDs || unknown.Offset > 0)
			return nil
		}
		if p.Edges[at].Offset > unknown.Offset {
			unknown = p.Edges[at]
		}
	}
	return p.file.Errorf(unknown.Offset, "the link from %s to %s has an end that is not the id, "+
		"name or position of a node",
		text.Excerpt(unknown.Source), text.Excerpt(unknown.Target))
}

// jsonValues returns the fields of an object as attributes. A list gives a value for each item.
func jsonValues(fields map[string]any) (values []Value) {
	for _, name := range slices.Sorted(maps.Keys(fields)) {
		items, isList := fields[name].([]any)
		if !isList {
			items = []any{fields[name]}
		}
		for _, item := range items {
			if item != nil {
				values = append(values, Value{Name: name, Text: jsonText(item)})
			}
		}
	}
	return values
}

func jsonText(value any) string {
	switch value := value.(type) {
	case string:
		return value
	case json.Number:
		return value.String()
	}
	encoded, _ := json.Marshal(value) // It was decoded from JSON, so it can be encoded.
	return string(encoded)
}
