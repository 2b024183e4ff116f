package format

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/stream"
)

// cutStream reads a text as a stream, keeps the rows from the given sources (or all), and
// returns the graph, its first step's edges as text, and the note on cutting it.
func cutStream(t *testing.T, c readingCase, sources string, o stream.Options) (g *graph.Graph, edges, note string) {
	t.Helper()
	s, err := ReadStream(t.Context(), c.path(t), c.o)
	if err != nil {
		t.Fatal(err)
	}
	names := s.Names()
	if sources != "" {
		s = s.Where(func(row stream.Row) bool { return strings.Contains(sources, names.Name(row.Source)) })
	}
	o.Note = func(line string) { note = line }
	g, err = s.Graph(t.Context(), o)
	if err != nil {
		t.Fatal(err)
	}
	var words []string
	for _, e := range g.Cursor().Edges(0) {
		words = append(words, fmt.Sprintf("%s%s%v", g.Names().Name(e.U), g.Names().Name(e.V), e.Weight))
	}
	return g, strings.Join(words, " "), note
}

func TestStreamKeepsWhatTheFileSaysAboutDirection(t *testing.T) {
	const (
		matrix   = ",a,b,c\na,0,1,0\nb,1,0,2\nc,0,2,0\n"
		mirrored = "a b\nb a\nb c\nc b\nc d\nd c\n"
		mixed    = `<graphml><graph edgedefault="undirected"><node id="a"/><node id="b"/><node id="c"/>` +
			`<edge source="a" target="b"/><edge source="c" target="b" directed="true"/></graph></graphml>`
	)
	arcs, folded := stream.Options{Directed: new(true)}, stream.Options{Directed: new(false)}
	for name, c := range map[string]struct {
		file          readingCase
		sources, want string
		o             stream.Options
	}{
		"the last row of a matrix":  {file: readingCase{text: matrix}, sources: "c", want: "bc2"},
		"two rows of a matrix":      {file: readingCase{text: matrix}, sources: "bc", want: "ab1 bc2"},
		"part of a mirrored list":   {file: readingCase{text: mirrored}, sources: "ab", want: "ab1 bc1"},
		"a mirrored part of a list": {file: readingCase{text: "a b\nb a\nc d\n"}, sources: "ab", want: "ab2"},
		"arcs asked for later":      {file: readingCase{text: mixed}, o: arcs, want: "ab1 ba1 cb1"},
		"arcs after a filter":       {file: readingCase{text: mixed}, sources: "a", o: arcs, want: "ab1 ba1"},
		"arcs taken back":           {file: readingCase{text: mixed, o: Options{Directed: new(true)}}, o: folded, want: "ab1 bc1"},
	} {
		if _, got, _ := cutStream(t, c.file, c.sources, c.o); got != c.want {
			t.Errorf("%s: got %q, want %q", name, got, c.want)
		}
	}
}

func TestStreamKeepsTheModesOfADocument(t *testing.T) {
	const text = `{"directed": false, "nodes": [{"id": "a", "bipartite": 0}, {"id": "b", "bipartite": 0},
		{"id": "x", "bipartite": 1}, {"id": "y", "bipartite": 1}],
		"links": [{"source": "a", "target": "x"}, {"source": "x", "target": "b"}]}`
	for _, onReading := range []*bool{nil, new(true)} {
		_, edges, note := cutStream(t, readingCase{text: text, o: Options{TwoMode: onReading}}, "", stream.Options{TwoMode: new(true)})
		if edges != "ax1 bx1" || strings.Contains(note, "dropped") {
			t.Errorf("got the edges %q and the note %q", edges, note)
		}
	}
}

func TestFilteredNodesAreNotBlamedOnRemovals(t *testing.T) {
	_, _, note := cutStream(t, readingCase{text: "+ a b 1\n+ b c 2\n- a b 5\n+ c d 7\n"}, "a", stream.Options{})
	if strings.Contains(note, "only in removals") {
		t.Error(note)
	}
}

func TestZoneMovesOnlyTheHeaderDatesThatHaveNone(t *testing.T) {
	const newYear, hour, day = 1577836800, 3600, 86400
	for header, want := range map[string][2]float64{
		"2020-01-01T00:00:00Z,2020-01-02T00:00:00+02:00": {newYear, newYear + day - 2*hour},
		"2020-01-01T00:00:00Z,2020-01-02":                {newYear, newYear + day - hour},
		"2020-01-01,2020-01-02":                          {newYear - hour, newYear + day - hour},
		"2020Q1,2020Q2":                                  {newYear - hour, newYear + 91*day - 2*hour},
	} {
		file := readingCase{text: "source,target," + header + "\na,b,1,2\n", o: Options{Timezone: "Europe/Paris"}}
		g, _, _ := cutStream(t, file, "", stream.Options{})
		if got := [2]float64{g.Times().Span(0).Start, g.Times().Span(1).Start}; got != want {
			t.Errorf("%s: got %.0f, want %.0f", header, got, want)
		}
	}
}

func TestOtherWideHeaders(t *testing.T) {
	const waves = "source,target,w1,w2,w3\na,b,1,0,2\n"
	checkReadings(t, false, []readingCase{
		{name: "World Bank", text: "source,target,2019 [YR2019],2020 [YR2020]\na,b,1,2\n", want: "a-b|a-b:2"},
		{name: "waves", text: waves, fails: `format="wide"`},
		{name: "waves, said", text: waves, o: Options{Format: "wide"}, want: "a-b||a-b:2"},
	})
}

func TestFolderOfJSONSteps(t *testing.T) {
	folder := t.TempDir()
	expect := func(name, text string, steps int) {
		t.Helper()
		if err := os.WriteFile(filepath.Join(folder, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
		g, err := ReadGraph(t.Context(), folder, Options{})
		if err != nil || g.Len() != steps {
			t.Fatalf("with %s: error %v, or not %d steps", name, err, steps)
		}
	}
	const step = `{"nodes": [{"id": "a"}, {"id": "b"}], "links": [{"source": "a", "target": "b"}]}`
	expect("s1.json", step, 1)
	expect("s2.json", step, 2)
	expect("edges.csv", "source,target\na,b\n", 1)
}
