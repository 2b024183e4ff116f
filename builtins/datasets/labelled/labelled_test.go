package labelled

import (
	"archive/zip"
	"bytes"
	"compress/gzip"
	"crypto/sha256"
	"fmt"
	"io"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/format"
	"github.com/theseus-bench/theseus/core/graph"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// spell lists the edges, and the labelled nodes that are present, of each step.
func spell(g *graph.Graph, truth *community.Communities) (edges, labels []string) {
	truth = truth.On(g.Names())
	for t := range g.Len() {
		snapshot, step := g.Snapshot(t), truth.Step(t)
		for e := range snapshot.Edges() {
			edges = append(edges, fmt.Sprintf("%d:%s-%s*%v", t, g.Names().Name(e.U), g.Names().Name(e.V), e.Weight))
		}
		for i, node := range step.Nodes {
			if _, present := snapshot.Position(node); present {
				labels = append(labels, fmt.Sprintf("%d:%s=%s", t, g.Names().Name(node), truth.Labels().Name(step.Labels[i])))
			}
		}
	}
	return edges, labels
}

func zipped(days ...string) string {
	var archive bytes.Buffer
	writer := zip.NewWriter(&archive)
	for day, text := range slices.Backward(days) {
		must(io.WriteString(must(writer.Create(fmt.Sprint("day-", day))), text))
	}
	must(0, writer.Close())
	return archive.String()
}

func TestEachLayoutOnMadeUpFiles(t *testing.T) {
	folder := t.TempDir()
	t.Setenv("THESEUS_DATA", folder)
	for name, c := range map[string]struct {
		files         []string
		edges, labels string
	}{
		"primary_school": {
			[]string{"100\t1\t2\tA\tB\r\n3699\t2\t1\tB\tA\r\n10900\t1\t3\tA\tA\r\n"}, "0:1-2*2 1:1-3*1", "0:1=A 0:2=B 1:1=A 1:3=A",
		},
		"high_school": { // 0.009902 is a hair under an hour only because it was rounded
			[]string{"1 2 0.000000\n1 3 0.009902\n", "1 0\n2 0\n3 7\n"}, "0:1-2*1 1:1-3*1", "0:1=0 0:2=0 1:1=0 1:3=7",
		},
		"scotland": {
			[]string{"Season,home,visitor,tier\n1994,\"A, B\",C,1\n1994,D,C,2\n1994,C,D,2\n"}, "0:A, B-C*1 0:C-D*2", "0:C=2 0:D=2",
		},
		"mls": {[]string{"Season,home,visitor,hconf,vconf\n1996,A,B,East,West\n1996,B,A,West,East\n"}, "0:A-B*2", "0:A=East 0:B=West"},
		"travian": {
			[]string{zipped("5,1,3\n6,1,1\n", "7,1,3\n8,9,3\n"), zipped("1 2\n3 4\n", "3 4\n1 2\n")},
			"0:1-3*1 1:1-3*1 1:3-9*1", "0:1=0 0:3=1 1:1=0 1:3=1",
		},
	} {
		set, _ := Find(name)
		if _, _, err := set.Load(t.Context()); err == nil || !strings.Contains(err.Error(), "theseus data get "+name) {
			t.Errorf("%s, not fetched: got %v", name, err)
		}
		for i, text := range c.files {
			must(0, os.WriteFile(set.Files[i].In(folder), []byte(text), 0o600))
		}
		if _, _, err := set.Load(t.Context()); err == nil || !strings.Contains(err.Error(), "damaged") {
			t.Errorf("%s, with other contents: got %v", name, err)
		}
		set.Files = slices.Clone(set.Files)
		for i, text := range c.files {
			set.Files[i].SHA256 = fmt.Sprintf("%x", sha256.Sum256([]byte(text)))
		}
		g, truth, err := set.Load(t.Context())
		must(0, err)
		if edges, labels := spell(g, truth); strings.Join(edges, " ") != c.edges || strings.Join(labels, " ") != c.labels {
			t.Errorf("%s: got %q and %q", name, edges, labels)
		}
	}
}

func TestTheOriginalsAgreeWithCopiesReshapedElsewhere(t *testing.T) {
	const shared = "../../../../shared/"
	if _, err := os.Stat(shared + "labelled"); err != nil || testing.Short() {
		t.Skip("takes seconds, and needs the shared folder of real networks")
	}
	folder := t.TempDir()
	t.Setenv("THESEUS_DATA", folder)
	for _, set := range Sets {
		for _, file := range set.Files {
			var copies []string
			for _, place := range []string{"labelled/originals/", "data/", "data/highschool2013/"} {
				copies = append(copies, must(filepath.Glob(shared+place+path.Base(file.Path)+"*"))...)
			}
			contents := must(os.ReadFile(copies[0]))
			if strings.HasSuffix(copies[0], ".gz") {
				contents = must(io.ReadAll(must(gzip.NewReader(bytes.NewReader(contents)))))
			}
			must(0, os.WriteFile(file.In(folder), contents, 0o600))
		}
		g, truth, err := set.Load(t.Context())
		must(0, err)
		edges, labels := spell(g, truth)
		if want, isSchool := map[string][4]int{"primary_school": {19, 242, 11, 125_773}, "high_school": {41, 327, 9, 188_508}}[set.Name]; isSchool {
			contacts := 0.0
			for step := range g.Len() {
				for e := range g.Snapshot(step).Edges() {
					contacts += e.Weight
				}
			}
			if got := [4]int{g.Len(), len(g.Nodes()), truth.Labels().Len(), int(contacts)}; got != want {
				t.Errorf("%s: got %v steps, nodes, labels and contacts, want %v", set.Name, got, want)
			}
			if set.Name == "primary_school" && len(edges) != 26_603 {
				t.Errorf("%s has %d edges", set.Name, len(edges))
			}
			continue
		}
		reshaped := shared + "labelled/" + set.Name
		wantGraph := must(format.ReadGraph(t.Context(), reshaped+"/contacts.csv.gz", format.Options{}))
		wantEdges, wantLabels := spell(wantGraph, must(format.ReadCommunities(t.Context(), reshaped+"/truth.csv.gz", format.Options{Graph: wantGraph})))
		if !slices.Equal(edges, wantEdges) || !slices.Equal(labels, wantLabels) {
			t.Errorf("%s: the edges agree: %v; the %d and %d labels agree: %v",
				set.Name, slices.Equal(edges, wantEdges), len(labels), len(wantLabels), slices.Equal(labels, wantLabels))
		}
	}
}
