package markup

import (
	"bytes"
	"context"
	"fmt"
	"regexp"
	"strings"

	"github.com/theseus-bench/theseus/core/format/internal/text"
)

// A layerParser builds a multilayer network, whose nodes need no declaration.
type layerParser struct {
	Document
	index  map[string]int // of nodes, by id
	offset int            // of the line being read
}

func newLayerParser(kind string) layerParser {
	return layerParser{Document: Document{Kind: kind, Layered: true}, index: map[string]int{}}
}

// node returns the node with an id. The pointer holds until the next call.
func (p *layerParser) node(id string) *Element {
	at, known := p.index[id]
	if !known {
		at, p.index[id] = len(p.Nodes), len(p.Nodes)
		p.Nodes = append(p.Nodes, Element{Offset: p.offset, ID: id})
	}
	return &p.Nodes[at]
}

// place makes a node present in a layer, whether or not it has edges there.
func (p *layerParser) place(id, layer string) {
	node := p.node(id)
	node.Spells = append(node.Spells, Instant(layer))
}

// link adds an edge inside a layer. A link between layers is no edge of any step, so it is only counted.
func (p *layerParser) link(source, sourceLayer, target, targetLayer string, values []Value, direction Direction) {
	if sourceLayer != targetLayer {
		p.place(source, sourceLayer)
		p.place(target, targetLayer)
		p.InterLayer++
		return
	}
	p.node(source)
	p.node(target)
	p.Edges = append(p.Edges, Element{
		Offset: p.offset, Source: source, Target: target,
		Spells: []Spell{Instant(sourceLayer)}, Values: values, Direction: direction,
	})
}

// weightAfter checks that a row has the given fields and perhaps a weight, which it returns.
func weightAfter(words []string, fields string) ([]Value, error) {
	switch count := strings.Count(fields, " ") + 1; len(words) {
	case count:
		return nil, nil
	case count + 1:
		return []Value{{Name: "weight", Text: words[count]}}, nil
	}
	return nil, fmt.Errorf("the row has %d fields, want: %s [weight]", len(words), fields)
}

// infomapSection finds the sections that Infomap has and Pajek has not.
var infomapSection = regexp.MustCompile(`(?im)(?:^|\r)[ \t]*\*(?:intra|inter|multilayer|multiplex)\b`)

// ParseInfomap reads the multilayer input of Infomap.
func ParseInfomap(ctx context.Context, file *text.File, _ Request) (*Document, error) {
	p, section := newLayerParser("Infomap"), "*multilayer"
	err := p.eachRow(ctx, file, func(words []string, offset int) error {
		p.offset = offset
		if !strings.HasPrefix(words[0], "*") {
			return p.infomapRow(section, words)
		}
		section = strings.ToLower(words[0])
		if section != "*vertices" && !infomapSection.MatchString(section) {
			return fmt.Errorf("the section %s is not *Vertices, *Intra, *Inter or *Multilayer", text.Excerpt(words[0]))
		}
		return nil
	})
	return &p.Document, err
}

func (p *layerParser) infomapRow(section string, words []string) error {
	switch section {
	case "*vertices":
		node := p.node(words[0])
		if len(words) > 1 {
			node.Values = []Value{{Name: "label", Text: words[1]}}
		}
		return nil
	case "*intra":
		weight, err := weightAfter(words, "layer node node")
		if err == nil {
			p.link(words[1], words[0], words[2], words[0], weight, Unsaid)
		}
		return err
	case "*inter":
		weight, err := weightAfter(words, "layer node layer")
		if err == nil {
			p.link(words[1], words[0], words[1], words[2], weight, Unsaid)
		}
		return err
	}
	weight, err := weightAfter(words, "layer node layer node")
	if err == nil {
		p.link(words[1], words[0], words[3], words[2], weight, Unsaid)
	}
	return err
}

// muxVizWords also splits a row that has commas or semicolons in place of spaces.
func muxVizWords(words []string) []string {
	if len(words) > 1 {
		return words
	}
	return strings.FieldsFunc(words[0], func(r rune) bool { return r == ',' || r == ';' })
}

// ParseMuxViz reads the extended edge list of muxViz.
func ParseMuxViz(ctx context.Context, file *text.File, _ Request) (*Document, error) {
	p := newLayerParser("muxViz (node, layer, node, layer, weight)")
	err := p.eachRow(ctx, file, func(words []string, offset int) error {
		p.offset, words = offset, muxVizWords(words)
		weight, err := weightAfter(words, "node layer node layer")
		if err == nil {
			p.link(words[0], words[1], words[2], words[3], weight, Unsaid)
		}
		return err
	})
	if err == nil && len(p.Nodes) == 0 {
		err = file.Errorf(0, "the file has no links")
	}
	return &p.Document, err
}

// LooksLikeMuxViz reports whether a file starts with rows of five fields, each of which links two nodes
// in one layer or one node in two layers. A plain table hardly ever repeats its columns in that way.
func LooksLikeMuxViz(data []byte) bool {
	const headSize, minIntraLinks = 1 << 16, 2
	head := data[:min(len(data), headSize)]
	if len(head) < len(data) {
		head = head[:bytes.LastIndexAny(head, "\r\n")+1]
	}
	intraLinks := 0
	for line := range strings.FieldsFuncSeq(string(head), func(r rune) bool { return r == '\n' || r == '\r' }) {
		words := strings.Fields(line)
		if len(words) == 0 || words[0][0] == '#' || words[0][0] == '%' {
			continue
		}
		words = muxVizWords(words)
		if len(words) != 5 || words[1] != words[3] && words[0] != words[2] {
			return false
		}
		if words[0] != words[2] {
			intraLinks++
		}
	}
	return intraLinks >= minIntraLinks
}
