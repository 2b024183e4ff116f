package format

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/theseus-bench/theseus/core/graph"
)

// realFile returns the path of other people's data, which the repository does not hold.
func realFile(t *testing.T, name string) string {
	t.Helper()
	path := filepath.Join("..", "..", "..", "shared", "data", name)
	if _, err := os.Stat(path); err != nil {
		t.Skip("the shared data is not beside the repository")
	}
	return path
}

func edgeCounts(g *graph.Graph) (counts []int, all int) {
	for cursor := g.Cursor(); len(counts) < g.Len(); {
		counts = append(counts, cursor.Snapshot(len(counts)).NumEdges())
		all += counts[len(counts)-1]
	}
	return counts, all
}

func TestRealGraphs(t *testing.T) {
	for _, c := range []struct {
		file       string
		o          Options
		says       []string
		firstEdges []int
		allEdges   int
	}{
		{file: "Primary_School.csv", says: []string{"125773 rows, 242 nodes, 3100 steps"}},
		{file: "Primary_School.csv", o: Options{Window: "1h"}, says: []string{" 19 steps"}, firstEdges: []int{857, 2124, 1765}, allEdges: 26603},
		{file: "Primary_School.csv", o: Options{Window: "1h", KeepEmpty: true}, says: []string{" 33 steps"}, allEdges: 26603},
		{file: "ht09_contact_list.dat", says: []string{"20818 rows, 113 nodes, 5246 steps"}},
		{file: "ht2009_15min.gexf", o: Options{Window: "1y"}, says: []string{" 113 nodes, 1 step"}, allEdges: 2163},
		{file: "CollegeMsg.txt", says: []string{"59835 rows, 1899 nodes, 58911 steps", `pass window="1d"`}},
		{file: "out.opsahl-ucsocial", says: []string{"59835 rows, 1899 nodes, 58911 steps", "directed edges are folded"}},
		{file: "reptilia-tortoise-network-pv.edges", says: []string{"104 rows, 35 nodes, 7 steps"}},
		{file: "sgraph.txt", says: []string{"3161 rows, 500 nodes, 6 steps"}},
		{file: "sample_net_etiles.tsv", says: []string{"45820 rows", "13037 ids", "10818 self-loops", "11085 removals of an absent edge"}},
		{file: "greene_switch", says: []string{" 250 nodes, 5 steps"}, firstEdges: []int{1264, 1241, 1220, 1203, 1189}},
		{file: "lfr", says: []string{" 500 nodes, 1 step"}, allEdges: 1371},
		{file: "got", says: []string{" 338 nodes, 4 steps"}, firstEdges: []int{16, 16, 18, 18}},
	} {
		t.Run(c.file, func(t *testing.T) {
			var note string
			c.o.Note = func(line string) { note += line }
			g := mustGraph(t, realFile(t, c.file), c.o)
			for _, want := range c.says {
				if !strings.Contains(note, want) {
					t.Errorf("the note lacks %q: %s", want, note)
				}
			}
			if c.firstEdges == nil && c.allEdges == 0 {
				return
			}
			if counts, all := edgeCounts(g); !slices.Equal(counts[:len(c.firstEdges)], c.firstEdges) || c.allEdges > 0 && all != c.allEdges {
				t.Errorf("the steps have %v edges, %d in all", counts, all)
			}
		})
	}
}

func TestTwoCopiesOfOneStudyAgreeInLittleMemory(t *testing.T) {
	var snap *graph.Graph
	path := realFile(t, "CollegeMsg.txt")
	if bytes := allocated(func() { snap = mustGraph(t, path, Options{}) }); bytes > 2000*59835 {
		t.Errorf("reading took %d bytes a row", bytes/59835)
	}
	konect := mustGraph(t, realFile(t, "out.opsahl-ucsocial"), Options{})
	if !konect.Equal(snap) {
		t.Fatal("the graphs differ")
	}
	for step := range snap.Len() {
		if apart := snap.Span(step).Start - konect.Span(step).Start; apart != 32400 {
			t.Fatalf("step %d is %v s apart", step, apart)
		}
	}
}

func TestRealCommunities(t *testing.T) {
	for folder, want := range map[string][3]int{"greene_switch": {5, 250, 22}, "lfr": {1, 500, 5}} {
		g := mustGraph(t, realFile(t, folder), Options{})
		c := mustCommunities(t, realFile(t, folder), Options{Graph: g})
		if c.Len() != want[0] {
			t.Fatalf("%s has %d steps", folder, c.Len())
		}
		for step := range c.Len() {
			if s := c.Step(step); len(s.Nodes) != want[1] || len(s.Groups()) != want[2] {
				t.Errorf("%s, step %d: %d members of %d communities", folder, step, len(s.Nodes), len(s.Groups()))
			}
			for e := range g.Snapshot(step).Edges() {
				if e.Weight != 1 {
					t.Fatalf("%s has the edge %v", folder, e)
				}
			}
		}
	}
}
