package format

import (
	"bytes"
	"math"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/theseus-bench/theseus/core/format/internal/delimited"
	"github.com/theseus-bench/theseus/core/format/internal/markup"
	"github.com/theseus-bench/theseus/core/format/internal/schema"
	"github.com/theseus-bench/theseus/core/format/internal/text"
)

// A fileFormat is all that the reader knows of one format.
type fileFormat struct {
	// name is its value of Options.Format; "" if it is only recognised.
	name string
	// shows reports whether a file is in the format, by its name or its first bytes.
	shows func(*input) bool
	// unmistakable formats are recognised even if the caller names one that is no document.
	unmistakable bool
	// refusal says why the format is not read, and what to do.
	refusal string

	// A format is a document, an array of NumPy, or else delimited text.
	document markup.Parser
	array    bool

	// These say what delimited text holds. Where they are silent, its header and its values do.
	lists       listLayout                          // of communities, if they are no table
	edges       func(*delimited.Table) schema.Roles // the columns of a table without a header
	memberships schema.Roles
	prepare     func(*text.File, delimited.Dialect) // makes the text a table
	headerless  bool
	signs       bool // rows may add and remove edges
	// listsOnce marks formats that never list an undirected edge both ways.
	listsOnce bool
}

// The values of Options.Format that the parsers ask about.
const (
	csvFormat       = "csv"
	stepsFormat     = "steps"
	konectFormat    = "konect"
	pajekFormat     = "pajek"
	adjacencyFormat = "matrix"
	incidenceFormat = "incidence"
	wideFormat      = "wide"
	timeFirstFormat = "time-first"
	timeLastFormat  = "time-last"
)

// fileFormats is the list of formats. A file is in the first that it shows, and otherwise CSV.
var fileFormats = func() []fileFormat {
	const source, target, weight, time = schema.Source, schema.Target, schema.Weight, schema.Time
	weighted, timed := upTo(3, source, target, weight), exactly(source, target, time)
	return []fileFormat{
		{name: csvFormat},
		{shows: func(in *input) bool { return isNumPy(in.file.Name) }, unmistakable: true, array: true},
		{shows: xmlRoot("html"), unmistakable: true, refusal: "is a web page, not data; download the raw file"},

		{name: "gexf", shows: xmlRoot("gexf"), unmistakable: true, document: markup.ParseGEXF},
		{name: "graphml", shows: xmlRoot("graphml"), unmistakable: true, document: markup.ParseGraphML},
		{name: "gml", shows: begins(markup.IsGML), unmistakable: true, document: markup.ParseGML},
		{name: pajekFormat, shows: begins(markup.IsPajek), unmistakable: true, document: markup.ParsePajek},
		{name: "infomap", document: markup.ParseInfomap},
		{name: "multinet", shows: either(begins(markup.IsMultinet), ending(".mpx")), document: markup.ParseMultinet},
		{name: "json", shows: either(begins(markup.IsNodeLink), isJSONDocument), document: markup.ParseNodeLink},
		{name: "muxviz", shows: showsMuxViz, document: markup.ParseMuxViz},

		{
			shows:   either(begins(gdfStart.Match), ending(".gdf")),
			refusal: "is GDF, which is not read; open it in Gephi, and export it as GEXF or its edges as CSV",
		},
		{
			shows:   ending(".lgl", ".adjlist", ".dot", ".gv", ".dl"),
			refusal: `is in a format that cannot be read; save it as GraphML or as a list of edges, or pass format="csv" if it is one`,
		},

		{shows: showsNetworkx, unmistakable: true, edges: weighted, prepare: takeWeightsFromDicts},
		{shows: begins(matrixMarketStart.Match), edges: weighted, prepare: blankSizeLine, listsOnce: true},
		{name: konectFormat, shows: begins(konectStart.Match), edges: konectRoles, listsOnce: true},
		{name: stepsFormat, edges: anyWidth(schema.Step, source, target, weight)},
		{
			name: "sociopatterns", edges: anyWidth(time, source, target),
			memberships: schema.Roles{time, source, target, schema.SourceCommunity, schema.TargetCommunity},
		},
		{name: "snap", edges: timed},
		{name: "dynetx", edges: dynetxRoles, signs: true},
		{name: "tiles", edges: timed, signs: true},
		{
			name: "dynbench", shows: named(".tgraph", ".tcomms"), edges: anyWidth(source, target, weight, time),
			memberships: schema.Roles{time, schema.Node, schema.Community},
		},
		{name: "comm", shows: showsCommunityLines, lists: communityLines},
		{name: "memberships", shows: showsNodeLines, lists: nodeLines},
		{name: "edges", shows: showsBareEdges, edges: weighted, headerless: true},
		{name: "greene", edges: weighted, headerless: true, lists: communityLines},
		{name: "lfr", edges: weighted, headerless: true, lists: nodeLines},
		{name: "tnetwork", edges: weighted, headerless: true, lists: nodeLines},

		{name: adjacencyFormat}, {name: incidenceFormat}, {name: wideFormat}, {name: timeFirstFormat},
		{name: timeLastFormat},
	}
}()

// formatNames returns the values of Options.Format.
func formatNames() (names []string) {
	for _, f := range fileFormats {
		if f.name != "" {
			names = append(names, f.name)
		}
	}
	return names
}

// recognize returns the format that the caller names, or that the file shows.
func (in *input) recognize() *fileFormat {
	asked := &fileFormats[0]
	if in.Format != "" {
		asked = &fileFormats[slices.IndexFunc(fileFormats, func(f fileFormat) bool { return f.name == in.Format })]
	}
	for i := range fileFormats {
		f := &fileFormats[i]
		mayWin := in.Format == "" || f.array || f.unmistakable && asked.document == nil
		if mayWin && f.shows != nil && f.shows(in) {
			return f
		}
	}
	return asked
}

var (
	gdfStart          = regexp.MustCompile(`(?i)^nodedef>`)
	matrixMarketStart = regexp.MustCompile(`^%%?MatrixMarket`)
	konectStart       = regexp.MustCompile(`^% *(sym|asym|bip)\b`)
	// networkx ends the rows of an edge list with a dict of attributes.
	networkxStart = regexp.MustCompile(`^(?:#.*\r?\n)*\S+ \S+ \{(?:'.*)?\}\r?(?:\n|$)`)
)

func (in *input) head() []byte { return in.file.Data[:min(len(in.file.Data), 4096)] }

func begins(matches func(head []byte) bool) func(*input) bool {
	return func(in *input) bool { return matches(bytes.TrimSpace(in.head())) }
}

func xmlRoot(name string) func(*input) bool {
	return begins(func(head []byte) bool { return markup.XMLRoot(head) == name })
}

func named(endings ...string) func(*input) bool {
	return func(in *input) bool { return endsWith(in.file.Name, endings...) }
}

// ending is named for formats that have no columns, so that a caller who lists some knows better.
func ending(endings ...string) func(*input) bool {
	return func(in *input) bool { return in.Columns == nil && endsWith(in.file.Name, endings...) }
}

func either(one, other func(*input) bool) func(*input) bool {
	return func(in *input) bool { return one(in) || other(in) }
}

// isJSONDocument leaves out records in JSON, which have become a table.
func isJSONDocument(in *input) bool { return in.file.Grid == nil && ending(".json")(in) }

func showsMuxViz(in *input) bool {
	return !in.forCommunities && in.Columns == nil && in.Header == nil && in.Skip == 0 &&
		markup.LooksLikeMuxViz(in.file.Data)
}

func showsNetworkx(in *input) bool {
	return !in.forCommunities && bytes.IndexByte(in.head(), '{') >= 0 && networkxStart.Match(in.head())
}

func showsBareEdges(in *input) bool {
	return plainName(in.file.Name) == "network.dat" || in.inSeries && endsWith(in.file.Name, ".edges")
}

// mayBeLists is false once the caller has spoken of columns or a header.
func (in *input) mayBeLists() bool {
	return in.forCommunities && in.Columns == nil && in.ColumnNames == nil && in.Header == nil
}

func showsCommunityLines(in *input) bool {
	return in.mayBeLists() && endsWith(in.file.Name, ".comm", ".cmty", ".cmty.txt")
}

func showsNodeLines(in *input) bool {
	name := plainName(in.file.Name)
	_, numbered := timeNamed(name)
	bareNumber := numbered && strings.Trim(filepath.Ext(name), ".0123456789") == ""
	return in.mayBeLists() && (name == "community.dat" || bareNumber && in.inSeries)
}

func anyWidth(roles ...schema.Role) func(*delimited.Table) schema.Roles {
	return upTo(math.MaxInt, roles...)
}

func upTo(width int, roles ...schema.Role) func(*delimited.Table) schema.Roles {
	return func(t *delimited.Table) schema.Roles {
		if len(t.Columns) > width {
			return nil
		}
		return roles
	}
}

func exactly(roles ...schema.Role) func(*delimited.Table) schema.Roles {
	return func(t *delimited.Table) schema.Roles {
		if len(t.Columns) != len(roles) {
			return nil
		}
		return roles
	}
}

func konectRoles(t *delimited.Table) schema.Roles {
	if strings.Contains(firstOf(t.Preamble), "dynamic") {
		return schema.Roles{schema.Source, schema.Target, schema.Sign, schema.Time}
	}
	return schema.Roles{schema.Source, schema.Target, schema.Weight, schema.Time}
}

func dynetxRoles(t *delimited.Table) schema.Roles {
	if len(t.Columns) == 4 && t.Rows > 0 && !strings.Contains("+-", t.Columns[2].Text(0)) {
		return schema.Roles{schema.Source, schema.Target, schema.Start, schema.End}
	}
	return exactly(schema.Source, schema.Target, schema.Time)(t)
}
