package format

import (
	"bytes"
	"compress/gzip"
	"errors"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"
	"testing"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/graph"
)

type files map[string]string

// save writes files into a new folder, and returns the path of name in it.
func save(t testing.TB, name string, all files) string {
	t.Helper()
	folder := t.TempDir()
	for file, content := range all {
		if err := os.WriteFile(filepath.Join(folder, file), []byte(content), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	return filepath.Join(folder, name)
}

func gzipped(content string) string {
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	_, _ = w.Write([]byte(content))
	_ = w.Close()
	return packed.String()
}

// showGraph writes steps apart by |, edges as a-b or a-b:weight, then isolated nodes.
func showGraph(g *graph.Graph) string {
	steps, name := make([]string, g.Len()), g.Names().Name
	for t := range steps {
		var items []string
		s := g.Snapshot(t)
		for e := range s.Edges() {
			items = append(items, strings.TrimSuffix(fmt.Sprintf("%s-%s:%v", name(e.U), name(e.V), e.Weight), ":1"))
		}
		for _, node := range isolatedNodes(s) {
			items = append(items, name(node))
		}
		steps[t] = strings.Join(items, " ")
	}
	return strings.Join(steps, "|")
}

// showCommunities writes node=label, and node=? for an unknown node.
func showCommunities(c *community.Communities) string {
	steps := make([]string, c.Len())
	for t := range steps {
		var items []string
		s := c.Step(t)
		for i, node := range s.Nodes {
			items = append(items, c.Names().Name(node)+"="+c.Labels().Name(s.Labels[i]))
		}
		for _, node := range s.Unknown {
			items = append(items, c.Names().Name(node)+"=?")
		}
		steps[t] = strings.Join(items, " ")
	}
	return strings.Join(steps, "|")
}

// A readingCase is a file, and what reading it must give: a result, or an error that
// matches fails. Its note must match says.
type readingCase struct {
	name, text        string
	file              string // by default "f.txt"; with folder, a glob or ""
	folder            files
	o                 Options
	graph             string // a file to read as o.Graph
	graphWindow       string
	want, says, fails string
}

func (c readingCase) path(t testing.TB) string {
	if c.folder != nil {
		return save(t, c.file, c.folder)
	}
	if c.file == "" {
		c.file = "f.txt"
	}
	return save(t, c.file, files{c.file: c.text})
}

func checkReadings(t *testing.T, communities bool, cases []readingCase) {
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			var notes []string
			c.o.Note = func(line string) { notes = append(notes, line) }
			if c.graph != "" {
				c.o.Graph = mustGraph(t, readingCase{text: c.graph}.path(t), Options{Window: c.graphWindow})
			}
			got, err := c.show(t, communities)
			if c.fails != "" {
				if err == nil || !regexp.MustCompile("(?s)"+c.fails).MatchString(err.Error()) {
					t.Fatalf("got %q and error %v, want an error like %s", got, err, c.fails)
				}
				return
			}
			if err != nil || got != c.want {
				t.Fatalf("got %q and error %v, want %q\n%s", got, err, c.want, notes)
			}
			if len(notes) != 1 || strings.Contains(notes[0], "\n") || !regexp.MustCompile(c.says).MatchString(notes[0]) {
				t.Errorf("noted %q, want one line like %s", notes, c.says)
			}
		})
	}
}

func (c readingCase) show(t *testing.T, communities bool) (string, error) {
	return showFile(t, c.path(t), c.o, communities)
}

func showFile(t *testing.T, path string, o Options, communities bool) (string, error) {
	if communities {
		found, err := ReadCommunities(t.Context(), path, o)
		if err != nil {
			return "", err
		}
		return showCommunities(found), nil
	}
	g, err := ReadGraph(t.Context(), path, o)
	if err != nil {
		return "", err
	}
	return showGraph(g), nil
}

func mustGraph(t testing.TB, path string, o Options) *graph.Graph {
	t.Helper()
	g, err := ReadGraph(t.Context(), path, o)
	if err != nil {
		t.Fatal(err)
	}
	return g
}

func mustCommunities(t testing.TB, path string, o Options) *community.Communities {
	t.Helper()
	c, err := ReadCommunities(t.Context(), path, o)
	if err != nil {
		t.Fatal(err)
	}
	return c
}

func roles(list string) []string { return strings.Split(list, ",") }

// allocated returns the bytes that a function allocates, freed or not.
func allocated(run func()) uint64 {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	run()
	runtime.ReadMemStats(&after)
	return after.TotalAlloc - before.TotalAlloc
}

// TestMain seeds the property tests; -rapid.seed=0 draws new cases.
func TestMain(m *testing.M) {
	if err := errors.Join(flag.Set("rapid.seed", "1"), flag.Set("rapid.nofailfile", "true")); err != nil {
		panic(err)
	}
	m.Run()
}
