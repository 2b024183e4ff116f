package markup

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/theseus-bench/theseus/core/format/internal/cells"
	"github.com/theseus-bench/theseus/core/format/internal/text"
	"github.com/theseus-bench/theseus/core/work"
)

// A pajekParser reads one network of a Pajek file.
type pajekParser struct {
	Document
	section   string
	offset    int
	row       int               // in a matrix
	counted   bool              // *Vertices has been read
	times     []Spell           // of the vertex before
	relations map[string]string // names, by number
	relation  string            // the number of the section's relation
	inherited int               // the spells that vertices have inherited, which a limit bounds
}

var (
	pajekTimes    = regexp.MustCompile(`^(\d+)(?:-(\d+|\*))?$`)
	pajekDrawing  = strings.Fields("w c p s a ap l lp lr lphi lc la fos font h1 h2 a1 a2 k1 k2")
	pajekRelation = regexp.MustCompile(`^\d+:$`)
)

func (p *pajekParser) network(ctx context.Context, file *text.File, rows []pajekRow) error {
	for _, row := range rows {
		p.offset = row.offset
		err := cmp.Or(p.line(ctx, row.words), work.Edges.Check(ctx, float64(len(p.Edges)+p.inherited)), ctx.Err())
		if err != nil {
			return file.Errorf(row.offset, "%w", err)
		}
	}
	if !p.counted {
		return file.Errorf(0, "there is no *Vertices line")
	}
	return nil
}

func (p *pajekParser) line(ctx context.Context, words []string) error {
	if strings.HasPrefix(words[0], "*") {
		return p.startSection(ctx, strings.ToLower(words[0]), words[1:])
	}
	if len(words) > 1 && p.section != "*vertices" && pajekRelation.MatchString(words[0]) {
		// The row names a relation of its own, in place of the section's.
		defer func(relation string) { p.relation = relation }(p.relation)
		p.relation, words = strings.TrimSuffix(words[0], ":"), words[1:]
	}
	var spells []Spell
	skip := 1
	if p.section == "*vertices" && (len(words) > 2 || len(words) == 2 && strings.Trim(words[1], "[]0123456789,-*") != "") {
		skip = 2 // the label may be anything
	}
	if p.section == "*vertices" {
		if pairs := vertexPairs(words); pairs != nil {
			skip = firstPair + 2*len(pairs)
		}
	}
	if at := slices.IndexFunc(words[skip:], func(word string) bool { return strings.HasPrefix(word, "[") }); at >= 0 {
		list, _, _ := strings.Cut(strings.Join(words[skip+at:], "")[1:], "]")
		for item := range strings.SplitSeq(list, ",") {
			m := pajekTimes.FindStringSubmatch(item)
			if m == nil {
				return fmt.Errorf("the times %s are not a list such as [1-3,7,9-*]", text.Excerpt(list))
			}
			if m[2] == "" {
				m[2] = m[1]
			}
			spells = append(spells, Spell{Start: m[1], End: strings.TrimSuffix(m[2], "*")})
		}
		words = words[:skip+at]
	}
	switch p.section {
	case "*vertices":
		return p.vertex(words, spells)
	case "*edges", "*arcs", "*links":
		return p.edge(words, spells)
	case "*edgeslist", "*arcslist":
		for _, target := range words[1:] {
			if err := p.edge([]string{words[0], target}, spells); err != nil {
				return err
			}
		}
	case "*matrix":
		return p.matrixRow(words)
	case "":
		return errors.New("want *Vertices and their number")
	}
	return nil
}

func (p *pajekParser) startSection(ctx context.Context, section string, words []string) error {
	switch section {
	case "*vertices":
		if err := p.declare(ctx, words); err != nil {
			return err
		}
	case "*edges", "*edgeslist", "*arcs", "*arcslist", "*matrix", "*links":
		p.startRelation(words)
	case "*events":
		return errors.New("time events (*Events) cannot be read; " +
			"save the network from Pajek as .net, with time intervals")
	default:
		return fmt.Errorf("unknown section %s", text.Excerpt(section))
	}
	p.section, p.row = section, 0
	return nil
}

// startRelation reads the rest of a heading such as *Arcs :2 "advice".
func (p *pajekParser) startRelation(words []string) {
	p.relation = ""
	if len(words) > 1 && words[0] == ":" {
		words = append([]string{":" + words[1]}, words[2:]...)
	}
	if len(words) == 0 || !strings.HasPrefix(words[0], ":") {
		return
	}
	p.relation = words[0][1:]
	if len(words) > 1 {
		p.relations[p.relation] = words[1]
	}
}

func (p *pajekParser) declare(ctx context.Context, words []string) error {
	words = append(words, "0", "0")
	count, err := strconv.Atoi(words[0])
	p.FirstMode, _ = strconv.Atoi(words[1])
	if err != nil || count < 0 || p.FirstMode < 0 || p.FirstMode > count {
		return errors.New("*Vertices needs their number")
	}
	if err := work.Nodes.Check(ctx, float64(count)); err != nil {
		return err
	}
	p.Nodes, p.counted = make([]Element, count), true
	for i := range p.Nodes {
		p.Nodes[i] = Element{Offset: p.offset, ID: strconv.Itoa(i + 1)}
	}
	return nil
}

func (p *pajekParser) node(word string) (*Element, error) {
	number, err := strconv.Atoi(word)
	if err != nil || number < 1 || number > len(p.Nodes) {
		return nil, fmt.Errorf("%s is not the number of a vertex, from 1 to %d", text.Excerpt(word), len(p.Nodes))
	}
	return &p.Nodes[number-1], nil
}

// firstPair is the position of the first named value in a row such as: 1 "Ann" 0.1 0.5 ellipse class 3B
const firstPair = 5

// vertexPairs returns the named values that follow a vertex's shape, where networkx writes its attributes.
func vertexPairs(words []string) (values []Value) {
	shapes := []string{"ellipse", "box", "diamond", "triangle", "cross", "empty"}
	if len(words) < firstPair || !slices.Contains(shapes, words[firstPair-1]) {
		return nil
	}
	for at := firstPair; at+1 < len(words) && !strings.HasPrefix(words[at], "["); at += 2 {
		name := words[at]
		if name == "label" || name == "name" { // The row's own label names the vertex.
			name = "vertex_" + name
		}
		values = append(values, Value{Name: name, Text: words[at+1]})
	}
	return values
}

func (p *pajekParser) vertex(words []string, spells []Spell) error {
	node, err := p.node(words[0])
	if err != nil {
		return err
	}
	// Pajek writes the times of a vertex only if they differ from those of the one before.
	if spells == nil {
		spells = p.times
		p.inherited += len(spells)
	}
	p.times = spells
	node.Offset, node.Spells = p.offset, append(node.Spells, spells...)
	if len(words) > 1 {
		node.Values = append(vertexPairs(words), Value{Name: "label", Text: words[1]})
	}
	return nil
}

func (p *pajekParser) edge(words []string, spells []Spell) error {
	if len(words) < 2 {
		return errors.New("an edge needs two vertices")
	}
	source, err := p.node(words[0])
	if err != nil {
		return err
	}
	target, err := p.node(words[1])
	if err != nil {
		return err
	}
	edge := Element{Offset: p.offset, Source: source.ID, Target: target.ID, Spells: spells}
	if len(words) == 3 || len(words) > 3 && cells.IsNumber(words[2]) { // else pairs such as "c Blue" follow
		edge.Values = []Value{{Name: "weight", Text: words[2]}}
	}
	// networkx writes the other attributes after the weight. Pajek's own pairs only say how to draw.
	for at := 2 + len(edge.Values); at+1 < len(words); at += 2 {
		if !slices.Contains(pajekDrawing, strings.ToLower(words[at])) {
			edge.Values = append(edge.Values, Value{Name: words[at], Text: words[at+1]})
		}
	}
	if p.relation != "" {
		edge.Values = append(edge.Values, Value{Name: "relation", Text: cmp.Or(p.relations[p.relation], p.relation)})
	}
	if strings.HasPrefix(p.section, "*edges") {
		edge.Direction = Undirected
	} else if p.section != "*links" { // Infomap's word leaves the direction to its options.
		edge.Direction = Directed
	}
	p.Edges = append(p.Edges, edge)
	return nil
}

func (p *pajekParser) matrixRow(words []string) error {
	if p.row++; len(words) != len(p.Nodes)-p.FirstMode {
		return fmt.Errorf("the row has %d numbers, want %d", len(words), len(p.Nodes)-p.FirstMode)
	}
	for column, weight := range words {
		if value, err := strconv.ParseFloat(weight, 64); err == nil && value == 0 {
			continue
		}
		if err := p.edge([]string{strconv.Itoa(p.row), strconv.Itoa(p.FirstMode + column + 1), weight}, nil); err != nil {
			return err
		}
	}
	return nil
}
