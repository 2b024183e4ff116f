package graph_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/theseus-bench/theseus/core/graph"
)

func Example() {
	names, id := graph.NewNames([]string{"ann", "bob", "cy"})
	builder := graph.NewBuilder(names)
	_ = builder.Add([]graph.Edge{{U: id[0], V: id[1], Weight: 1}}, nil)
	_ = builder.Add([]graph.Edge{{U: id[0], V: id[1], Weight: 1}, {U: id[2], V: id[1], Weight: 2}}, nil)
	cursor := builder.Graph().Cursor()
	for t := range 2 {
		for _, change := range cursor.Changes(t) {
			fmt.Println(t, names.Name(change.U), names.Name(change.V), change.After)
		}
	}
	// Output:
	// 0 ann bob 1
	// 1 bob cy 2
}

func TestNamesHaveOneNaturalOrder(t *testing.T) {
	want := []string{"-99999999999999999999", "-10", "-2", "0", "7", "10", "99999999999999999999", "-0", "-01", "007", "07", "7a", "a", "t02", "t2", "t010"}
	for seed := range uint64(20) {
		texts := slices.Concat(want, want)
		rand.New(rand.NewPCG(seed, 0)).Shuffle(len(texts), func(i, j int) { texts[i], texts[j] = texts[j], texts[i] })
		names, ids := graph.NewNames(texts)
		for i, text := range texts {
			if id, found := names.Find(text); !found || id != ids[i] || want[id] != text || names.Numeric() {
				t.Fatalf("%q is number %d, found at %d", text, ids[i], id)
			}
		}
	}
	if _, found := graph.Numbered(10).Find("07"); found {
		t.Error("07 is taken for 7")
	}
}

func TestAddAndUpdateAgree(t *testing.T) {
	random, names := rand.New(rand.NewPCG(1, 1)), graph.Numbered(12)
	whole := graph.NewBuilder(names)
	for range 60 {
		var edges []graph.Edge
		for range random.IntN(10) {
			u := random.Int32N(11)
			edges = append(edges, graph.Edge{U: u + 1 + random.Int32N(11-u), V: u, Weight: float64(1 + random.IntN(2))})
		}
		if err := whole.Add(edges, nil); err != nil {
			t.Fatal(err)
		}
	}
	g, incremental := whole.Graph(), graph.NewBuilder(names)
	cursor := g.Cursor()
	for step := range g.Len() {
		if err := incremental.Update(cursor.Changes(step), nil, nil); err != nil {
			t.Fatal(err)
		}
	}
	if !incremental.Graph().Equal(g) || g.Slice(0, 30).Equal(g.Slice(30, 60)) {
		t.Error("the graph rebuilt from its changes differs, or its halves do not")
	}
}

func TestBadEdgesAreRefused(t *testing.T) {
	for want, edges := range map[string][]graph.Edge{
		"itself": {{U: 1, V: 1, Weight: 1}}, "not among": {{V: 3, Weight: 1}}, "weight 0": {{V: 1}}, "weight NaN": {{V: 1, Weight: math.NaN()}},
		"infinity": {{V: 1, Weight: 1e308}, {U: 1, Weight: 1e308}},
	} {
		if err := graph.NewBuilder(graph.Numbered(3)).Add(edges, nil); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestAddAndUpdateDoNotMix(t *testing.T) {
	add := func(b *graph.Builder) error { return b.Add([]graph.Edge{{V: 1, Weight: 1}}, nil) }
	update := func(b *graph.Builder) error { return b.Update([]graph.Change{{V: 2, After: 1}}, nil, nil) }
	for i, calls := range [][2]func(*graph.Builder) error{{add, update}, {update, add}} {
		b := graph.NewBuilder(graph.Numbered(3))
		if first, second := calls[0](b), calls[1](b); first != nil || second == nil || b.Graph().Len() != 1 {
			t.Errorf("order %d: got %v, then %v", i, first, second)
		}
	}
}
