package report

import (
	"bytes"
	"context"
	"errors"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/work"
	"github.com/theseus-bench/theseus/eval/internal/fixture"
	"github.com/theseus-bench/theseus/eval/plot"
	"github.com/theseus-bench/theseus/eval/table"
)

func column(name string, cells ...any) *table.Table {
	rows := make([]table.Row, len(cells))
	for i, cell := range cells {
		rows[i] = table.Row{{Name: name, Value: cell}}
	}
	return fixture.Must(table.New(rows, name))
}

func TestTextMakesHeadingsAndParagraphs(t *testing.T) {
	r := fixture.Must(New(t.Context(), "T", Text("# One\r\na <b>\nc\n\n## Two %d\n#3\xff")))
	if want := "<h2>One</h2>\n<p>a &lt;b&gt;\nc</p>\n<h3>Two %d</h3>\n<p>#3\uFFFD</p>\n"; !bytes.Contains(r.page, []byte(want)) {
		t.Errorf("the page lacks %q", want)
	}
}

func TestTheSameBytesForAnyJobs(t *testing.T) {
	g, c := fixture.Cliques(60, 6, 20)
	page := func(jobs int) []byte {
		var file bytes.Buffer
		r := fixture.Must(New(work.WithJobs(t.Context(), jobs), "T", Explorer(g, plot.Panel{Communities: c}, plot.Panel{Communities: c}), Table(column("x", 2, 1))))
		fixture.Must(0, r.Write(&file))
		return file.Bytes()
	}
	if !bytes.Equal(page(1), page(4)) {
		t.Error("the pages differ")
	}
}

func TestRefusals(t *testing.T) {
	g, c := fixture.Cliques(10, 5, 3)
	whole, short := plot.Panel{Communities: c}, plot.Panel{Communities: c.Slice(0, 2)}
	for want, part := range map[string]Part{
		"part 2: the graph and the communities differ in steps: 3 and 2": Explorer(g, short),
		"part 2: the panels differ in steps: 3 and 2":                    Explorer(nil, whole, short),
		"part 2: no communities to draw":                                 Explorer(g),
		"part 2: a panel has no communities":                             Explorer(g, plot.Panel{}),
		"part 2: got 17 panels, want at most 16":                         Explorer(g, slices.Repeat([]plot.Panel{whole}, 17)...),
	} {
		if _, err := New(t.Context(), "T", Text(""), part); err == nil || err.Error() != want {
			t.Errorf("got %v, want %s", err, want)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := New(ctx, "T", Explorer(g, whole)); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v after a cancel", err)
	}
}

func TestReductionIsSaidOnThePage(t *testing.T) {
	g, wide := fixture.Cliques(1300, 100, 1)
	_, long := fixture.Cliques(4, 2, 1600)
	r := fixture.Must(New(t.Context(), "T", Explorer(g, plot.Panel{Communities: wide}), Explorer(nil, plot.Panel{Communities: long}), Table(column("x", make([]any, mostCells+1)...))))
	want := []string{
		"The map shows an even sample of 1200 of the 1300 nodes.", "The network shows the nodes of the map and the edges among them.",
		"The map shows 1500 evenly spaced steps of 1600.", "The table shows the first 40000 of its 40001 rows.",
	}
	if !slices.Equal(r.Notes(), want) || strings.Count(string(r.page), `<p class="note">The `) != len(want) {
		t.Errorf("got the notes %q", r.Notes())
	}
}

func TestSpellsAreTheEdgesOfTheKeptPairs(t *testing.T) {
	const nodes = 60
	g, _ := fixture.Cliques(nodes, 20, 40)
	steps := []int{0, 1, 2, 9, 10, 25, 39}
	for _, most := range []int{mostSpells, 300} {
		spells, thinning, err := collectSpells(t.Context(), g, g.Nodes(), nodes, steps, most)
		if err != nil || len(spells) > most || len(spells) == 0 || (thinning > 1) != (most == 300) {
			t.Fatalf("got %d spells, thinned by %d, %v", len(spells), thinning, err)
		}
		for i, step := range steps {
			var got, want []int32
			for _, s := range spells {
				if int(s.start) <= i && i < int(s.end) {
					got = append(got, s.pair)
				}
			}
			for e := range g.Snapshot(step).Edges() {
				if pair := e.U*nodes + e.V; work.Seed(uint64(pair))%thinning == 0 {
					want = append(want, pair)
				}
			}
			if !slices.Equal(got, want) {
				t.Errorf("step %d, at most %d spells: the edges differ", step, most)
			}
		}
	}
}

func BenchmarkReport(b *testing.B) {
	fixture.Tenfold(b, func(g *graph.Graph, c *community.Communities) error {
		r, err := New(b.Context(), "T", Explorer(g, plot.Panel{Communities: c}))
		if err != nil {
			return err
		}
		return r.Write(io.Discard)
	})
}
