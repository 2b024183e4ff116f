package markup

import (
	"context"
	"encoding/csv"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/theseus-bench/theseus/core/format/internal/text"
)

// maxAttributes bounds the attributes that a multinet file declares, each of which every row must have.
const maxAttributes = 10000

type multinetParser struct {
	layerParser
	section    string
	multilayer bool                // edges name a layer for each end
	directed   map[string]bool     // by layer
	edgeNames  map[string][]string // the attributes of edges by layer; "" has those of all layers
	seen       map[[3]string]bool  // edges, by layer and ends
}

// ParseMultinet reads the .mpx files of the multinet library.
func ParseMultinet(ctx context.Context, file *text.File, _ Request) (*Document, error) {
	p := &multinetParser{
		layerParser: newLayerParser("multinet"), section: "EDGES",
		directed: map[string]bool{}, edgeNames: map[string][]string{}, seen: map[[3]string]bool{},
	}
	err := p.eachLine(ctx, file, p.line)
	if err == nil && len(p.Nodes) == 0 {
		err = file.Errorf(0, "the file has no actors and no edges")
	}
	return &p.Document, err
}

func (p *multinetParser) line(line string, offset int) error {
	p.offset = offset
	if strings.HasPrefix(line, "--") {
		return nil
	}
	if line[0] == '#' {
		return p.startSection(strings.Fields(strings.ToUpper(strings.TrimRight(line[1:], ","))))
	}
	fields := strings.Split(line, ",")
	if strings.Contains(line, `"`) {
		quoted := csv.NewReader(strings.NewReader(line))
		quoted.TrimLeadingSpace = true
		var err error
		fields, err = quoted.Read()
		if err != nil {
			return errors.New("the quotes of the row do not match")
		}
	}
	for i := range fields {
		fields[i] = strings.TrimSpace(fields[i])
	}
	return p.row(fields)
}

func (p *multinetParser) startSection(words []string) error {
	p.section = strings.Join(words, " ")
	if len(words) == 2 && (words[0] == "TYPE" || words[0] == "VERSION") {
		p.section = words[0]
		return p.row(words[1:])
	}
	switch p.section {
	case "TYPE", "VERSION", "LAYERS", "ACTORS", "VERTICES", "NODES", "EDGES",
		"ACTOR ATTRIBUTES", "VERTEX ATTRIBUTES", "NODE ATTRIBUTES", "EDGE ATTRIBUTES":
		return nil
	}
	return fmt.Errorf("unknown section %s; a comment starts with --", text.Excerpt("#"+p.section))
}

func (p *multinetParser) row(fields []string) error {
	if len(p.NodeAttributes) > maxAttributes {
		return fmt.Errorf("there are more than %d attributes, which is the limit", maxAttributes)
	}
	switch p.section {
	case "TYPE":
		p.multilayer = strings.EqualFold(fields[0], "multilayer")
	case "LAYERS":
		p.declareLayer(fields)
	case "ACTOR ATTRIBUTES":
		p.NodeAttributes = append(p.NodeAttributes, fields[0])
	case "EDGE ATTRIBUTES":
		layer, name := "", fields[0]
		if len(fields) > 2 {
			layer, name = fields[0], fields[1]
		}
		p.edgeNames[layer] = append(p.edgeNames[layer], name)
	case "ACTORS":
		values, err := namedValues(p.NodeAttributes, fields[1:])
		p.node(fields[0]).Values = values
		return err
	case "VERTICES", "NODES":
		if len(fields) < 2 || fields[1] == "" {
			return errors.New("a vertex needs an actor and a layer")
		}
		p.place(fields[0], fields[1])
	case "EDGES":
		return p.edge(fields)
	}
	return nil
}

// declareLayer reads "layer,DIRECTED", or "layer,layer,DIRECTED" of a multilayer network.
func (p *multinetParser) declareLayer(fields []string) {
	if p.multilayer && len(fields) > 2 && strings.HasSuffix(strings.ToUpper(fields[2]), "DIRECTED") {
		if fields[0] != fields[1] {
			return
		}
		fields = fields[1:]
	}
	p.Layers = append(p.Layers, fields[0])
	p.directed[fields[0]] = len(fields) > 1 && strings.EqualFold(fields[1], "directed")
}

func (p *multinetParser) edge(fields []string) error {
	if !p.multilayer && len(fields) >= 3 {
		fields = append([]string{fields[0], fields[2]}, fields[1:]...)
	} else if !p.multilayer {
		return errors.New("an edge needs two actors and a layer, with commas between them")
	}
	if len(fields) < 4 || slices.Contains(fields[:4], "") {
		return errors.New("an edge needs an actor and a layer for each end")
	}
	source, layer, target, targetLayer := fields[0], fields[1], fields[2], fields[3]
	if layer != targetLayer {
		p.link(source, layer, target, targetLayer, nil, Unsaid)
		return nil
	}
	values, err := namedValues(slices.Concat(p.edgeNames[layer], p.edgeNames[""]), fields[4:])
	if err != nil {
		return err
	}
	direction, key := Directed, [3]string{layer, source, target}
	if !p.directed[layer] {
		direction, key = Undirected, [3]string{layer, min(source, target), max(source, target)}
	}
	// A layer has no parallel edges, and files often list an undirected edge from both ends.
	if p.seen[key] {
		p.Repeats++
		return nil
	}
	p.seen[key] = true
	p.link(source, layer, target, layer, values, direction)
	return nil
}

// namedValues pairs declared attributes with the fields of a row, in which NA is a missing value.
func namedValues(names, fields []string) (values []Value, err error) {
	if len(fields) != len(names) && len(fields) > 0 {
		return nil, fmt.Errorf("the row has %d values of attributes, but the file declares %d", len(fields), len(names))
	}
	for i, field := range fields {
		if field != "NA" && field != "" {
			values = append(values, Value{Name: names[i], Text: field})
		}
	}
	return values, nil
}
