// Package markup parses the formats that describe nodes and edges as objects,
// GEXF, GraphML, GML, Pajek, node-link JSON and multilayer lists, into one kind of Document.
package markup

import (
	"bytes"
	"context"
	"regexp"
	"slices"
	"strings"

	"github.com/theseus-bench/theseus/core/format/internal/text"
	"github.com/theseus-bench/theseus/core/work"
)

const maxDepth = 100

// A Document is a graph as a file describes it, with every value still a text.
type Document struct {
	Kind         string // the format's name
	Nodes, Edges []Element
	Life         Spell  // of the whole graph
	Slice        bool   // the graph is one slice of a longer one, and nothing in it outlasts its Life
	Zone         string // the time zone of dates that name none
	// NodeDefaults and EdgeDefaults are the values of attributes that an element lacks.
	NodeDefaults, EdgeDefaults []Value
	NodeAttributes             []string // those declared, which no node need have

	Partition  string // the attribute that the format itself marks as the communities
	FirstMode  int    // in a two-mode network, the number of leading nodes that are of the first mode
	ByPosition bool   // the file gives the ends of edges as positions in its list of nodes

	// Layered marks a multilayer network: each spell is an instant that names a layer, and
	// the spells of a node are layers that it is in besides those of its edges.
	Layered    bool
	Layers     []string // those declared, in order
	InterLayer int      // links between layers, which are left out
	Repeats    int      // edges that were listed again, and count once
}

// A Request is what the caller wants of a file that may hold several things.
type Request struct {
	Network     string // the name or position of a network in a Pajek project
	Communities bool
}

// A Direction is what a file declares about an edge.
type Direction int8

// The directions.
const (
	Unsaid Direction = iota
	Directed
	Undirected
)

// directionOf reads any format's word for a direction.
func directionOf(word string, otherwise Direction) Direction {
	switch strings.ToLower(word) {
	case "directed", "true", "1":
		return Directed
	case "undirected", "mutual", "false", "0":
		return Undirected
	}
	return otherwise
}

// An Element is a node or an edge.
type Element struct {
	Offset         int       // in the file
	ID             string    // of a node
	Source, Target string    // of an edge
	Direction      Direction // of an edge
	Spells         []Spell
	Values         []Value
}

// A Value is an attribute of an element, perhaps for a time only.
type Value struct {
	Name, Text string
	Spell
}

// A Spell is a time from Start to End, both included unless open. An empty bound
// is no bound.
type Spell struct {
	Start, End         string
	StartOpen, EndOpen bool
	Instant            bool // a time stamp, with Start equal to End
}

// Instant returns the spell of a time stamp.
func Instant(time string) Spell { return Spell{Start: time, End: time, Instant: true} }

// Bounded reports whether a spell is anything but "always".
func (s Spell) Bounded() bool { return s.Start != "" || s.End != "" }

// A Parser reads one format.
type Parser func(context.Context, *text.File, Request) (*Document, error)

var (
	xmlRoot  = regexp.MustCompile(`(?i)<(?:\w+:)?(gexf|graphml|html|!doctype html)[\s>]`)
	gmlStart = regexp.MustCompile(`^(?:\s*(?:#.*|[A-Za-z]+[ \t]+(?:"[^"]*"|[\d.]+))[\r\n])*\s*graph\s*\[`)
	netStart = regexp.MustCompile(`(?i)^(?:\s*[%#][^\r\n]*[\r\n])*\s*` +
		`\*(?:vertices|network|events|partition|intra|inter|multilayer|multiplex)\b`)
	mpxStart = regexp.MustCompile(`^(?:\s*--[^\r\n]*[\r\n])*\s*` +
		`#(?:(?:TYPE|LAYERS|ACTORS|ACTOR ATTRIBUTES|EDGE ATTRIBUTES)[ \t]*[\r\n]|TYPE (?i:multi))`)
	nodeLinkStart = regexp.MustCompile(`^\{\s*"(?:directed|multigraph|graph|nodes|links|edges)"\s*:`)
)

// XMLRoot returns "gexf", "graphml" or "html" if a file's first bytes show that, and otherwise "".
func XMLRoot(head []byte) string {
	if !bytes.HasPrefix(head, []byte("<")) {
		return ""
	}
	if m := xmlRoot.FindSubmatch(head); m != nil {
		return strings.TrimPrefix(strings.ToLower(string(m[1])), "!doctype ")
	}
	return ""
}

// IsGML reports whether a file's first bytes are those of GML.
func IsGML(head []byte) bool { return bytes.Contains(head, []byte("graph")) && gmlStart.Match(head) }

// IsPajek reports whether a file's first bytes are those of Pajek or Infomap.
func IsPajek(head []byte) bool { return bytes.IndexByte(head, '*') >= 0 && netStart.Match(head) }

// IsMultinet reports whether a file's first bytes are those of multinet.
func IsMultinet(head []byte) bool { return mpxStart.Match(head) }

// IsNodeLink reports whether a file's first bytes are those of node-link JSON.
func IsNodeLink(head []byte) bool { return nodeLinkStart.Match(head) }

// ParseSpells reads Gephi's notation: intervals as in "<[1, 3]; [5, 8)>", or time
// stamps as in "<[1, 2, 5]>" if stamps is set or a bracket does not hold two times.
func ParseSpells(list string, stamps bool) (spells []Spell, ok bool) {
	list = strings.TrimSpace(list)
	if list == "<empty>" {
		return nil, false
	}
	for item := range strings.SplitSeq(strings.Trim(list, "<> "), ";") {
		item = strings.TrimSpace(item)
		if len(item) < 3 || !strings.Contains("[(", item[:1]) || !strings.Contains("])", item[len(item)-1:]) {
			return nil, false
		}
		times := strings.Split(item[1:len(item)-1], ",")
		for i := range times {
			times[i] = strings.TrimSpace(times[i])
		}
		if slices.Contains(times, "") {
			return nil, false
		}
		if len(times) == 2 && !stamps {
			spells = append(spells, Spell{Start: times[0], End: times[1], StartOpen: item[0] == '(', EndOpen: item[len(item)-1] == ')'})
			continue
		}
		for _, time := range times {
			spells = append(spells, Instant(time))
		}
	}
	return spells, true
}

// poll checks the limits and the context while a document grows.
func (d *Document) poll(ctx context.Context, file *text.File, offset int) error {
	for limit, count := range [...]int{work.Nodes: len(d.Nodes), work.Edges: len(d.Edges)} {
		if err := work.Limit(limit).Check(ctx, float64(count)); err != nil {
			return file.Errorf(offset, "%w", err)
		}
	}
	return work.Progress(ctx, "read", offset, len(file.Data))
}
