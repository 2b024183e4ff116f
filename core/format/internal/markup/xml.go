package markup

import (
	"bytes"
	"context"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/theseus-bench/theseus/core/format/internal/text"
)

// A tag is an XML element that is open.
type tag struct {
	name   string
	parent string
	attrs  []xml.Attr
	offset int
	text   []byte
}

func (t *tag) lookup(name string) (string, bool) {
	for _, a := range t.attrs {
		if a.Name.Local == name {
			return a.Value, true
		}
	}
	return "", false
}

func (t *tag) get(name string) string {
	value, _ := t.lookup(name)
	return value
}

// element starts a node or an edge.
func (t *tag) element() (Element, error) {
	needed := []string{"source", "target"}
	if t.name == "node" {
		needed = []string{"id"}
	}
	for _, name := range needed {
		if _, ok := t.lookup(name); !ok {
			return Element{}, fmt.Errorf("<%s> has no %s", t.name, name)
		}
	}
	return Element{Offset: t.offset, ID: t.get("id"), Source: t.get("source"), Target: t.get("target")}, nil
}

// walkXML calls open and then closed for each element. The decoder expands no
// entities that a file defines, and fetches nothing.
func walkXML(ctx context.Context, file *text.File, d *Document, open, closed func(*tag) error) error {
	decoder := xml.NewDecoder(bytes.NewReader(file.Data))
	decoder.CharsetReader = func(_ string, r io.Reader) (io.Reader, error) { return r, nil } // it is UTF-8 by now
	stack := make([]tag, 1, maxDepth+2)
	for tokens, rooted := 0, false; ; tokens++ {
		offset := int(decoder.InputOffset())
		if tokens%4096 == 0 {
			if err := d.poll(ctx, file, offset); err != nil {
				return err
			}
		}
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) && rooted {
			return d.poll(ctx, file, offset)
		} else if errors.Is(err, io.EOF) {
			err = fmt.Errorf("there is no <%s> element", strings.ToLower(d.Kind))
		} else if syntax, ok := errors.AsType[*xml.SyntaxError](err); ok {
			offset, err = int(decoder.InputOffset()), fmt.Errorf("bad XML: %s", syntax.Msg)
		}
		top := &stack[len(stack)-1]
		switch token := token.(type) {
		case xml.StartElement:
			stack = append(stack, tag{name: token.Name.Local, parent: top.name, attrs: token.Attr, offset: offset})
			switch {
			case len(stack) > maxDepth+1:
				err = fmt.Errorf("elements are nested more than %d deep, which is the limit", maxDepth)
			case len(stack) == 2 && (rooted || !strings.EqualFold(token.Name.Local, d.Kind)):
				err = fmt.Errorf("found <%s>, want a single <%s> element", token.Name.Local, strings.ToLower(d.Kind))
			default:
				rooted, err = true, open(&stack[len(stack)-1])
			}
		case xml.CharData:
			if top.name == "data" || top.name == "default" {
				top.text = append(top.text, token...)
			}
		case xml.EndElement:
			err = closed(top)
			stack = stack[:len(stack)-1]
		}
		if err != nil {
			return file.Errorf(offset, "%w", err)
		}
	}
}

// A nest is the nodes and edges that are open: a node may hold a graph.
type nest []Element

func (n *nest) open(t *tag) (*Element, error) {
	e, err := t.element()
	*n = append(*n, e)
	return n.top(), err
}

// top returns the innermost element, or a spare one outside all.
func (n nest) top() *Element {
	if len(n) == 0 {
		return new(Element)
	}
	return &n[len(n)-1]
}

func (n *nest) closeInto(d *Document, t *tag) {
	if t.name == "node" {
		d.Nodes = append(d.Nodes, *n.top())
	} else {
		d.Edges = append(d.Edges, *n.top())
	}
	*n = (*n)[:len(*n)-1]
}
