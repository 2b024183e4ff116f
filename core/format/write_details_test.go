package format_test

import (
	"bytes"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/format"
	"github.com/theseus-bench/theseus/core/graph"
)

func noError(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func savedAs(t *testing.T, name, content string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	noError(t, os.WriteFile(path, []byte(content), 0o600))
	return path
}

// timedGraphOfKind has empty steps, gaps in time, lasting edges, and a target that never has an edge.
func timedGraphOfKind(t *testing.T, random *rand.Rand, kind graph.Kind) *graph.Graph {
	t.Helper()
	const nodes, steps = 7, 6
	builder := graph.NewBuilderOf(graph.Numbered(nodes), kind)
	noError(t, builder.MarkTargets(nodes-1))
	var edges []graph.Edge
	var spans []graph.Span
	clocks := []graph.Clock{{}, {Unit: 1}, {Unit: 1, Zone: time.FixedZone("", 7200)}}
	clock, width, start := clocks[random.IntN(3)], []float64{0, 0.5, 3600, 86400}[random.IntN(4)], 86400.0*15000
	for step := range steps {
		if random.IntN(2) == 0 {
			edges = nil
			for range random.IntN(4) {
				e := graph.Edge{U: random.Int32N(3), V: 3 + random.Int32N(3), Weight: float64(1 + random.IntN(2))}
				if kind.Has(graph.Directed) && random.IntN(2) == 0 {
					e.U, e.V = e.V, e.U
				}
				if kind.Has(graph.Signed) && random.IntN(2) == 0 {
					e.Weight = -e.Weight
				}
				edges = append(edges, e)
			}
		}
		noError(t, builder.Add(edges, map[int][]int32{2: {nodes - 1}}[step]))
		spans = append(spans, graph.Span{Start: start, End: start + width})
		start += max(width, 0.5) * float64(1+random.IntN(2))
	}
	times, err := graph.NewTimes(spans, clock, nil)
	noError(t, err)
	g, err := builder.Graph().WithTimes(times)
	noError(t, err)
	return g.WithAttributes(g.Attributes().With("name", map[string]string{"0": "=x", "3": "a, <b>"}).With("cluster", map[string]string{"1": "7"}))
}

func checkSameTimes(t *testing.T, got, want graph.Times, file string) {
	t.Helper()
	for step := range want.Len() {
		if got.Label(step) != want.Label(step) || got.Span(step) != want.Span(step) {
			t.Fatalf("step %d is %q %v, want %q %v in\n%s", step, got.Label(step), got.Span(step), want.Label(step), want.Span(step), file)
		}
	}
}

func TestKindsAndTimesReadBack(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	kinds := []graph.Kind{graph.Plain, graph.Directed, graph.Signed, graph.TwoMode, graph.Signed | graph.Directed, graph.Signed | graph.TwoMode}
	for trial := range 120 {
		g := timedGraphOfKind(t, random, kinds[trial%len(kinds)])
		groups, err := community.ByAttribute(t.Context(), g, "name")
		noError(t, err)
		for _, layout := range []string{"csv", "steps", "gexf", "graphml"} {
			writer := format.DetailedWriter{Writer: format.Writer{Layout: layout}, Times: layout != "graphml" && trial%5 > 0}
			var file bytes.Buffer
			noError(t, writer.WriteGraph(t.Context(), &file, g, nil))
			back, err := format.ReadGraph(t.Context(), savedAs(t, "graph", file.String()), format.Options{})
			if err != nil || !back.Equal(g) || back.Kind() != g.Kind() {
				t.Fatalf("a %s graph reads back differently (%v) from\n%s", g.Kind(), err, &file)
			}
			if lone, _ := back.Names().Find("6"); back.IsTarget(lone) != g.Kind().Has(graph.TwoMode) {
				t.Fatalf("the isolated node changed sides in\n%s", &file)
			}
			isXML := layout == "gexf" || layout == "graphml"
			for _, node := range g.Nodes() {
				name := g.Names().Name(node)
				if got, want := back.Attributes().Value("name", name), g.Attributes().Value("name", name); isXML && got != want {
					t.Fatalf("node %s has the attribute %q, want %q, in\n%s", name, got, want, &file)
				}
			}
			if !writer.Times {
				continue
			}
			checkSameTimes(t, back.Times(), g.Times(), file.String())

			file.Reset()
			writer.Attributes = true
			if layout == "gexf" {
				noError(t, writer.WriteGraph(t.Context(), &file, g, groups))
			} else {
				noError(t, writer.WriteCommunities(t.Context(), &file, groups))
			}
			labels, err := format.ReadCommunities(t.Context(), savedAs(t, "groups", file.String()), format.Options{})
			if err != nil || !labels.Equal(groups) {
				t.Fatalf("the communities read back differently (%v) from\n%s", err, &file)
			}
			checkSameTimes(t, labels.Times(), g.Times(), file.String())
		}
	}
}

func TestOverlapIsAListForGephi(t *testing.T) {
	g, err := format.ReadGraph(t.Context(), savedAs(t, "edges.csv", "source,target\na,b\n"), format.Options{})
	noError(t, err)
	for label, want := range map[string]string{"red": `value="blue,red"`, `"red, dark"`: `value="blue|red, dark"`} {
		labels, err := format.ReadCommunities(t.Context(), savedAs(t, "labels.csv", "node,community\na,blue\na,"+label+"\nb,"+label+"\n"), format.Options{})
		noError(t, err)
		var file bytes.Buffer
		noError(t, format.Writer{Layout: "gexf"}.WriteGraph(t.Context(), &file, g, labels))
		back, err := format.ReadCommunities(t.Context(), savedAs(t, "both.gexf", file.String()), format.Options{})
		if err != nil || !back.Equal(labels) || !strings.Contains(file.String(), want) {
			t.Errorf("want %s, and the same communities back (%v), from\n%s", want, err, &file)
		}
	}
}

func TestNodeTables(t *testing.T) {
	edges := savedAs(t, "edges.csv", "source,target\n1,2\n2,3\n")
	for _, c := range []struct{ table, nodeColumn, attribute, want string }{
		{table: "1\tADM\n2\tNUR\n", attribute: "class", want: "NUR"},
		{table: "1 2\n2 3\n3 1\n", attribute: "class", want: "3"},
		{table: "age;Badge\n40;1\n007;2\n9;9\n", attribute: "age", want: "007"},
		{table: ",id,team\n0,1,red\n1,2,blue\n2,3,red\n3,2,blue\n", attribute: "team", want: "blue"},
		{table: "badge,floor\n1,2\n2,3\n", want: `pass node_column="badge"`},
		{table: "badge,floor\n1,2\n2,3\n", nodeColumn: "badge", attribute: "floor", want: "3"},
		{table: "id,team\n8,red\n9,blue\n", want: "no row names a node"},
		{table: "id,team\n1,red\n1,blue\n", want: `both "red" and "blue"`},
	} {
		g, err := format.ReadGraph(t.Context(), edges, format.Options{NodeFile: savedAs(t, "nodes", c.table), NodeColumn: c.nodeColumn})
		switch {
		case c.attribute == "":
			if err == nil || !strings.Contains(err.Error(), c.want) {
				t.Errorf("%q: got the error %v, want %q", c.table, err, c.want)
			}
		case err != nil:
			t.Errorf("%q: %v", c.table, err)
		case g.Attributes().Value(c.attribute, "2") != c.want || len(g.Attributes().Columns()) != 1:
			t.Errorf("%q: got %v, want %s=%s for node 2", c.table, g.Attributes(), c.attribute, c.want)
		}
	}
}

func TestNodesFromParquet(t *testing.T) {
	var file bytes.Buffer
	noError(t, format.WriteParquet(t.Context(), &file, []byte("id,team\n1,red\n2,blue\n"), true))
	o := format.Options{NodeFile: savedAs(t, "nodes.parquet", file.String())}
	g, err := format.ReadGraph(t.Context(), savedAs(t, "edges.csv", "source,target\n1,2\n"), o)
	noError(t, err)
	if got := g.Attributes().Value("team", "2"); got != "blue" {
		t.Errorf("node 2 is in the team %q, want blue", got)
	}
}

func TestClassColumns(t *testing.T) {
	for rows, want := range map[string]string{"20 1 2 1A 2B\n40 2 3 2B 1A\n": "2B", "20 1 2 1A 2B\n40 2 3 1A 1A\n": ""} {
		g, err := format.ReadGraph(t.Context(), savedAs(t, "contacts", rows), format.Options{Format: "sociopatterns"})
		noError(t, err)
		if got := g.Attributes().Value("class", "2"); got != want {
			t.Errorf("%q: node 2 has the class %q, want %q", rows, got, want)
		}
	}
}
