package format

import (
	"bytes"
	"math"
	"strings"
	"testing"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/graph"
	"pgregory.net/rapid"
)

var awkwardNames = []string{
	"0", "1", "7", "007", "-5", "-1.5", "1e3", "9007199254740993", "source", "target", "node", "u", "v", "NA", "", "'", "''", "'=a", "=1+1", " =1", "+", "-", "@x",
	"#a", "# b", "%c", "a,b", "a;b", "a\tb", "a b", " a", "a ", `"`, `a"b"`, "a\nb", "a\rb", "\r\n", "<&>", "<gexf ", "*Vertices", "graph", "[", "{}", "é", "\ufeff", "\u00a0", "\ufffd",
	"2020-01-01", "10:00", "sep=,",
}

func drawNames(r *rapid.T, label string) *graph.Names {
	name := rapid.OneOf(rapid.SampledFrom(awkwardNames), rapid.StringOfN(rapid.SampledFrom([]rune("ab1 ,;\t\n\"'#%=-<é")), 1, 4, -1))
	names, _ := graph.NewNames(rapid.SliceOfNDistinct(name, 2, 6, rapid.ID).Draw(r, label))
	return names
}

// drawGraph leaves out isolated nodes unless lone is set, and empty steps unless gaps is.
func drawGraph(r *rapid.T, fewest, most int, lone, gaps bool) *graph.Graph {
	names := drawNames(r, "names")
	node := rapid.Int32Range(0, int32(names.Len()-1))
	weight := rapid.OneOf(rapid.Just(1.0), rapid.Just(1.0), rapid.Just(1.6e9), rapid.Float64Range(math.SmallestNonzeroFloat64, 1e300))
	edge := rapid.Custom(func(r *rapid.T) graph.Edge {
		return graph.Edge{U: node.Draw(r, "u"), V: node.Draw(r, "v"), Weight: weight.Draw(r, "weight")}
	}).Filter(func(e graph.Edge) bool { return e.U != e.V })
	builder, least := graph.NewBuilder(names), map[bool]int{false: 1}[gaps]
	var edges []graph.Edge
	for t := range rapid.IntRange(fewest, most).Draw(r, "steps") {
		if t == 0 || rapid.Bool().Draw(r, "change") {
			edges = rapid.SliceOfN(edge, least, 5).Draw(r, "edges")
		}
		if err := builder.Add(edges, rapid.SliceOfN(node, 0, map[bool]int{true: 2}[lone]).Draw(r, "nodes")); err != nil {
			r.Fatal(err)
		}
	}
	return builder.Graph()
}

func TestGraphsReadBackEqual(t *testing.T) {
	for _, c := range []struct {
		layout, file, read string
		fewest, most       int
		lone, gaps         bool
	}{
		{"csv", "g.csv", "g.csv", 0, 6, true, true}, {"steps", "g.csv", "g.csv", 0, 6, true, true},
		{"gexf", "g.gexf", "g.gexf", 1, 6, true, true}, {"graphml", "g.graphml", "g.graphml", 1, 6, true, true},
		{"dynbench", "g.tgraph", "g.tgraph", 1, 6, false, false}, {"edges", "g.t01.edges", "", 1, 1, false, true},
	} {
		t.Run(c.layout, func(t *testing.T) {
			rapid.Check(t, func(r *rapid.T) {
				g := drawGraph(r, c.fewest, c.most, c.lone, c.gaps)
				var file bytes.Buffer
				writer := Writer{Layout: c.layout, Note: func(loss string) { r.Fatal(loss) }}
				if err := writer.WriteGraph(t.Context(), &file, g, nil); err != nil {
					r.Fatal(err)
				}
				back, err := ReadGraph(t.Context(), save(t, c.read, files{c.file: file.String()}), Options{})
				if err != nil || !back.Equal(g) {
					r.Fatalf("%q from\n%s\nerror: %v", showGraph(g), &file, err)
				}
			})
		})
	}
}

// drawCommunities labels the nodes that nodesAt lists: with up to two labels, or as unknown.
func drawCommunities(r *rapid.T, names, labels *graph.Names, steps, fewestLabels int, nodesAt func(t int) []int32) *community.Communities {
	builder := community.NewBuilder(names)
	for t := range steps {
		var step community.Step
		for _, node := range nodesAt(t) {
			own := rapid.SliceOfN(rapid.Int32Range(0, int32(labels.Len()-1)), fewestLabels, 2).Draw(r, "labels")
			for _, label := range own {
				step.Nodes, step.Labels = append(step.Nodes, node), append(step.Labels, label)
			}
			if len(own) == 0 {
				step.Unknown = append(step.Unknown, node)
			}
		}
		builder.Add(&step)
	}
	c, err := builder.Communities(labels)
	if err != nil {
		r.Fatal(err)
	}
	return c
}

func TestCommunitiesReadBackEqual(t *testing.T) {
	for _, c := range []struct {
		layout, file        string
		fewest, most, least int // steps; nodes a step and labels a node
	}{{"csv", "c.csv", 0, 6, 0}, {"steps", "c.csv", 0, 6, 0}, {"dynbench", "c.tcomms", 1, 6, 1}, {"comm", "c.comm", 1, 1, 1}} {
		t.Run(c.layout, func(t *testing.T) {
			rapid.Check(t, func(r *rapid.T) {
				names, labels := drawNames(r, "names"), drawNames(r, "label names")
				if c.layout == "comm" {
					labels = graph.Numbered(3)
				}
				found := drawCommunities(r, names, labels, rapid.IntRange(c.fewest, c.most).Draw(r, "steps"), c.least, func(int) []int32 {
					return rapid.SliceOfNDistinct(rapid.Int32Range(0, int32(names.Len()-1)), c.least, names.Len(), rapid.ID).Draw(r, "nodes")
				})
				var file bytes.Buffer
				writer := Writer{Layout: c.layout, Note: func(loss string) {
					if c.layout == "comm" && strings.Contains(loss, "labels") {
						r.Skip("a label is unused, so the lines are numbered otherwise")
					}
					r.Fatal(loss)
				}}
				if err := writer.WriteCommunities(t.Context(), &file, found); err != nil {
					r.Fatal(err)
				}
				back, err := ReadCommunities(t.Context(), save(t, c.file, files{c.file: file.String()}), Options{})
				if err != nil || !back.Equal(found) {
					r.Fatalf("%q from\n%s\nerror: %v", showCommunities(found), &file, err)
				}
			})
		})
	}
}

func TestGEXFHoldsCommunities(t *testing.T) {
	labels, _ := graph.NewNames([]string{"<a>", " b\n", "7"})
	rapid.Check(t, func(r *rapid.T) {
		g := drawGraph(r, 1, 5, true, true)
		found := drawCommunities(r, g.Names(), labels, g.Len(), 0, func(t int) []int32 { return g.Snapshot(t).Nodes })
		var file bytes.Buffer
		if err := (Writer{Layout: "gexf"}).WriteGraph(t.Context(), &file, g, found); err != nil {
			r.Fatal(err)
		}
		path := readingCase{text: file.String()}.path(t)
		back, err := ReadCommunities(t.Context(), path, Options{Graph: g})
		if err != nil || !back.Equal(found) || !mustGraph(t, path, Options{}).Equal(g) {
			r.Fatalf("%q from\n%s\nerror: %v", showCommunities(found), &file, err)
		}
	})
}

func TestNamesAreNotFormulas(t *testing.T) {
	names, ids := graph.NewNames([]string{"=1+1", "-5", "@a", "-x"})
	builder := graph.NewBuilder(names)
	if err := builder.Add([]graph.Edge{{U: ids[0], V: ids[1], Weight: 1}, {U: ids[2], V: ids[3], Weight: 1}}, nil); err != nil {
		t.Fatal(err)
	}
	var file bytes.Buffer
	const want = "source,target,start,end\n-5,'=1+1,0,1\n'-x,'@a,0,1\n"
	if err := WriteGraph(t.Context(), &file, builder.Graph(), "csv"); err != nil || file.String() != want {
		t.Errorf("got %q, %v", &file, err)
	}
}
