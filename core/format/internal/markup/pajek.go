package markup

import (
	"context"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/theseus-bench/theseus/core/format/internal/cells"
	"github.com/theseus-bench/theseus/core/format/internal/delimited"
	"github.com/theseus-bench/theseus/core/format/internal/text"
	"github.com/theseus-bench/theseus/core/work"
)

type pajekParser struct {
	Document
	section string
	offset  int
	row     int    // in a matrix or a partition
	rows    int    // the vertices of the first mode, in a two-mode network
	name    string // of the partition
	counted bool   // *Vertices has been read
}

var pajekTimes = regexp.MustCompile(`^(\d+)(?:-(\d+|\*))?$`)

func parsePajek(ctx context.Context, file *text.File) (*Document, error) {
	p := &pajekParser{Document: Document{Kind: "Pajek"}}
	s := delimited.Scanner{File: file, Separator: delimited.Spaces, Comments: "%"}
	for lines := 0; s.Next(); lines++ {
		if lines%1024 == 0 {
			if err := p.poll(ctx, file, s.Start); err != nil {
				return nil, err
			}
		}
		if s.Comment != nil {
			continue
		}
		p.offset = s.Start
		if err := p.line(ctx, s.Strings()); err != nil {
			return nil, file.Errorf(s.Start, "%w", err)
		}
	}
	if s.Err == nil && !p.counted {
		return nil, file.Errorf(0, "there is no *Vertices line")
	}
	if s.Err != nil {
		return nil, s.Err
	}
	return &p.Document, p.poll(ctx, file, len(file.Data))
}

func (p *pajekParser) line(ctx context.Context, words []string) error {
	if strings.HasPrefix(words[0], "*") {
		return p.startSection(ctx, strings.ToLower(words[0]), words[1:])
	}
	var spells []Spell
	skip := 1
	if p.section == "*vertices" && (len(words) > 2 || len(words) == 2 && strings.Trim(words[1], "[]0123456789,-*") != "") {
		skip = 2 // the label may be anything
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
	case "*edges", "*arcs":
		return p.edge(words, spells)
	case "*edgeslist", "*arcslist":
		for _, target := range words[1:] {
			if err := p.edge([]string{words[0], target}, spells); err != nil {
				return err
			}
		}
	case "*matrix":
		return p.matrixRow(words)
	case "*partition":
		if p.row++; p.row > len(p.Nodes) {
			return errors.New("the partition is longer than the list of vertices")
		}
		p.Nodes[p.row-1].Values = append(p.Nodes[p.row-1].Values, Value{Name: p.name, Text: words[0]})
	case "", "*network":
		return errors.New("want *Vertices and their number")
	}
	return nil
}

func (p *pajekParser) startSection(ctx context.Context, section string, words []string) error {
	switch section {
	case "*vertices":
		if p.counted && p.section != "*network" { // it also heads a partition or a vector
			return nil
		}
		if err := p.declare(ctx, words); err != nil {
			return err
		}
	case "*partition":
		if p.name == "" {
			p.name = "partition"
		} else {
			p.name = strings.Join(words, " ")
		}
	case "*edges", "*edgeslist", "*arcs", "*arcslist", "*matrix", "*network", "*vector", "*permutation", "*cluster":
	case "*events":
		return errors.New("time events (*Events) cannot be read; save the network from Pajek as .net, with time intervals")
	default:
		return fmt.Errorf("unknown section %s", text.Excerpt(section))
	}
	p.section, p.row = section, 0
	return nil
}

func (p *pajekParser) declare(ctx context.Context, words []string) error {
	if p.counted {
		return errors.New("a second network; save one network a file")
	}
	words = append(words, "0", "0")
	count, err := strconv.Atoi(words[0])
	if p.rows, _ = strconv.Atoi(words[1]); err != nil || count < 0 || p.rows < 0 || p.rows > count {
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

func (p *pajekParser) vertex(words []string, spells []Spell) error {
	node, err := p.node(words[0])
	if err != nil {
		return err
	}
	if node.Offset, node.Spells = p.offset, append(node.Spells, spells...); len(words) > 1 {
		node.Values = []Value{{Name: "label", Text: words[1]}}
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
	p.Edges, p.Directed = append(p.Edges, edge), p.Directed || !strings.HasPrefix(p.section, "*edges")
	return nil
}

func (p *pajekParser) matrixRow(words []string) error {
	if p.row++; len(words) != len(p.Nodes)-p.rows {
		return fmt.Errorf("the row has %d numbers, want %d", len(words), len(p.Nodes)-p.rows)
	}
	for column, weight := range words {
		if value, err := strconv.ParseFloat(weight, 64); err == nil && value == 0 {
			continue
		}
		if err := p.edge([]string{strconv.Itoa(p.row), strconv.Itoa(p.rows + column + 1), weight}, nil); err != nil {
			return err
		}
	}
	return nil
}
