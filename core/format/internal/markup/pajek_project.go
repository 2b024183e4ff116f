package markup

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/theseus-bench/theseus/core/format/internal/text"
	"github.com/theseus-bench/theseus/core/internal/ask"
)

// A pajekObject is one of the things in a Pajek file: a network, a partition, a vector and so on.
type pajekObject struct {
	kind, name string
	rows       []pajekRow
}

type pajekRow struct {
	words  []string
	offset int
}

// splitProject returns the objects of a Pajek file. Rows before any heading are a network.
func splitProject(ctx context.Context, file *text.File) (networks, others []*pajekObject, err error) {
	var current *pajekObject
	counted := false // the current object has its *Vertices line
	err = new(Document).eachRow(ctx, file, func(words []string, offset int) error {
		switch keyword := strings.ToLower(words[0]); {
		case slices.Contains([]string{"*partition", "*vector", "*permutation", "*cluster", "*hierarchy"}, keyword):
			current, counted = &pajekObject{kind: keyword[1:], name: strings.Join(words[1:], " ")}, false
			others = append(others, current)
			return nil
		case keyword == "*network":
			current, counted = &pajekObject{name: strings.Join(words[1:], " ")}, false
			networks = append(networks, current)
			return nil
		case current == nil, keyword == "*vertices" && counted:
			current, counted = new(pajekObject), keyword == "*vertices"
			networks = append(networks, current)
		case keyword == "*vertices":
			counted = true
		}
		current.rows = append(current.rows, pajekRow{words, offset})
		return nil
	})
	return networks, others, err
}

func ParsePajek(ctx context.Context, file *text.File, request Request) (*Document, error) {
	if infomapSection.Match(file.Data) {
		return ParseInfomap(ctx, file, request)
	}
	networks, others, err := splitProject(ctx, file)
	if err != nil {
		return nil, err
	}
	// A .clu file is a partition with no heading, and has no network beside it.
	if len(networks) == 1 && others == nil && networks[0].isColumn(request.Communities) {
		networks[0].kind = "partition"
		networks, others = nil, networks
	}
	if networks == nil {
		if others == nil || len(others[0].rows) == 0 {
			return nil, file.Errorf(0, "there is no *Vertices line")
		}
		if !request.Communities {
			return nil, file.Errorf(0, "this is a Pajek %s, not a network; read_communities reads partitions",
				others[0].kind)
		}
		networks = []*pajekObject{{rows: others[0].rows[:1]}}
	}
	network, err := chooseNetwork(networks, request.Network)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", file.Name, err)
	}
	p := &pajekParser{Document: Document{Kind: "Pajek"}, relations: map[string]string{}}
	if err := p.network(ctx, file, network.rows); err != nil {
		return nil, err
	}
	p.addColumns(others, len(networks) == 1)
	if request.Communities && p.Partition == "" && len(others) == 1 && others[0].kind == "partition" {
		return nil, fmt.Errorf("%s: the partition does not have one value for each of the %d vertices",
			file.Name, len(p.Nodes))
	}
	return &p.Document, nil
}

// isColumn reports whether an object is only *Vertices and then one value a row. A network can look
// so too, if it lists its vertices by number alone, but then it has no communities to read.
func (o *pajekObject) isColumn(forCommunities bool) bool {
	if len(o.rows) < 2 || !strings.EqualFold(o.rows[0].words[0], "*vertices") {
		return false
	}
	counts := true
	for i, row := range o.rows[1:] {
		if len(row.words) != 1 || strings.HasPrefix(row.words[0], "*") {
			return false
		}
		counts = counts && row.words[0] == strconv.Itoa(i+1)
	}
	return forCommunities || !counts
}

// chooseNetwork finds a network by its name, or else by its position from 1.
func chooseNetwork(networks []*pajekObject, asked string) (*pajekObject, error) {
	if asked == "" && len(networks) == 1 {
		return networks[0], nil
	}
	var names []string
	for i, network := range networks {
		names = append(names, cmp.Or(network.name, strconv.Itoa(i+1)))
	}
	at := slices.Index(names, asked)
	if at >= 0 && slices.Contains(names[at+1:], asked) {
		return nil, fmt.Errorf("several networks are called %q; pass the position of one, as in network=%d", asked, at+1)
	}
	position, _ := strconv.Atoi(asked)
	if at < 0 && position >= 1 && position <= len(networks) {
		at = position - 1
	}
	if at >= 0 {
		return networks[at], nil
	}
	const maxShown = 10
	problem := "the project has several networks"
	if asked != "" {
		problem = fmt.Sprintf("there is no network %q", asked)
	}
	names = names[:min(len(names), maxShown)]
	question := ask.Which(fmt.Sprintf("%s; choose among %.60q by name or position", problem, names))
	for i := range names {
		question.Answers = append(question.Answers, ask.Pass("", ask.Set("network", i+1)))
	}
	return nil, question
}

// addColumns makes attributes of the partitions and vectors that have a value for each vertex.
// In a project of several networks, those of another size belong to another network.
func (p *pajekParser) addColumns(objects []*pajekObject, onlyNetwork bool) {
	var partitions []string
	taken := map[string]bool{"label": true}
	for i, object := range objects {
		rows := object.rows
		if len(rows) > 0 && strings.EqualFold(rows[0].words[0], "*vertices") {
			rows = rows[1:]
		}
		isPartition := object.kind == "partition"
		if len(rows) != len(p.Nodes) || !isPartition && object.kind != "vector" {
			continue
		}
		name := cmp.Or(object.name, object.kind)
		if isPartition && onlyNetwork && partitions == nil {
			name = "partition"
		}
		if taken[name] {
			name += " " + strconv.Itoa(i+1)
		}
		taken[name] = true
		if isPartition {
			partitions = append(partitions, name)
		}
		for at, row := range rows {
			p.Nodes[at].Values = append(p.Nodes[at].Values, Value{Name: name, Text: row.words[0]})
		}
	}
	if len(partitions) == 1 {
		p.Partition = partitions[0]
	}
}
