package format

import (
	"bytes"
	"context"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/theseus-bench/theseus/core/format/internal/text"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/internal/clock"
	"github.com/theseus-bench/theseus/core/work"
)

// parse reads a file in memory, under limits that keep each try short.
func parse(ctx context.Context, data []byte, o Options, communities bool) (context.Context, *collection, error) {
	for _, limit := range []work.Limit{work.Nodes, work.Edges, work.Steps} {
		ctx = work.WithLimit(ctx, limit, 2000)
	}
	r := &collection{request: request{Options: o, forCommunities: communities}}
	file, err := text.Read(ctx, "input", bytes.NewReader(data), 0, "")
	if err == nil {
		err = r.add(ctx, file)
	}
	return ctx, r, err
}

func graphOf(ctx context.Context, r *collection) (*graph.Graph, error) {
	source, err := r.edges(ctx)
	if err != nil {
		return nil, err
	}
	return source.Graph(ctx, r.aboutSteps(), &r.Notes)
}

// checkGraph holds that whatever reads as a graph survives our CSV.
func checkGraph(t *testing.T, data []byte, o Options) {
	ctx, r, err := parse(t.Context(), data, o, false)
	if err != nil {
		return
	}
	g, err := graphOf(ctx, r)
	if err != nil {
		return
	}
	var file bytes.Buffer
	if err := WriteGraph(t.Context(), &file, g, "csv"); err != nil {
		t.Fatal(err)
	}
	if _, r, err = parse(t.Context(), file.Bytes(), Options{}, false); err != nil {
		failUnlessLimit(t, err)
	} else if back, err := graphOf(t.Context(), r); err != nil || !back.Equal(g) {
		t.Fatalf("%q came back otherwise, with error %v, from\n%s", showGraph(g), err, &file)
	}
}

func checkCommunities(t *testing.T, data []byte, o Options) {
	ctx, r, err := parse(t.Context(), data, o, true)
	if err != nil {
		return
	}
	c, err := r.communities(ctx)
	if err != nil {
		return
	}
	var file bytes.Buffer
	if err := WriteCommunities(t.Context(), &file, c, "csv"); err != nil {
		t.Fatal(err)
	}
	if _, r, err = parse(t.Context(), file.Bytes(), Options{}, true); err != nil {
		failUnlessLimit(t, err)
	} else if back, err := r.communities(t.Context()); err != nil || !back.Equal(c) {
		t.Fatalf("%q came back otherwise, with error %v, from\n%s", showCommunities(c), err, &file)
	}
}

func failUnlessLimit(t *testing.T, err error) {
	if !strings.Contains(err.Error(), "above the limit") {
		t.Fatal(err)
	}
}

// schedules are the ways to make steps that a fuzzer chooses among.
var schedules = []Options{{}, {Window: "2"}, {Window: "1h", Step: "20m"}, {Cumulative: true}, {KeepEmpty: true}, {Window: "0.3", KeepEmpty: true}}

// fuzzFormat seeds a target with the cases whose names hold a word.
func fuzzFormat(f *testing.F, format, word string, cases ...[]readingCase) {
	for i, c := range slices.Concat(cases...) {
		if c.text != "" && strings.Contains(c.name, word) {
			f.Add([]byte(c.text), uint8(0))
			f.Add([]byte(c.text), uint8(i))
		}
	}
	graph := mustGraph(f, readingCase{text: timesOf10s}.path(f), Options{Window: "10"})
	f.Fuzz(func(t *testing.T, data []byte, choice uint8) {
		o := schedules[int(choice)%len(schedules)]
		o.Format = format
		checkGraph(t, data, o)
		if !o.Cumulative {
			checkCommunities(t, data, o)
		}
		checkCommunities(t, data, Options{Format: format, Graph: graph})
	})
}

func FuzzDelimited(f *testing.F)   { fuzzFormat(f, "", "", layoutCases, faultCases, communityCases) }
func FuzzComm(f *testing.F)        { fuzzFormat(f, "comm", "lists", communityCases) }
func FuzzMemberships(f *testing.F) { fuzzFormat(f, "memberships", "LFR", communityCases) }
func FuzzGEXF(f *testing.F)        { fuzzFormat(f, "gexf", "GEXF", markupCases) }
func FuzzGraphML(f *testing.F)     { fuzzFormat(f, "graphml", "GraphML", markupCases) }
func FuzzGML(f *testing.F)         { fuzzFormat(f, "gml", "GML", markupCases, communityCases) }
func FuzzPajek(f *testing.F)       { fuzzFormat(f, "pajek", "Pajek", markupCases, communityCases) }

func FuzzTimes(f *testing.F) {
	for _, seed := range []string{"2020-03-04T10:30:00.5+01:00", "03/04/2020 1:30 pm", "Wed Mar 4 10:30:00 UTC 2020", "20200304T103000Z", "1h30m", "0.5"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, cell string) {
		if date, ok := clock.Parse(cell); ok && !(math.Abs(date.DayFirst) < 1e12 || math.Abs(date.MonthFirst) < 1e12) {
			t.Errorf("%q is the date %v", cell, date)
		}
		if length, err := clock.ParseLength(cell); err == nil && !(length.Value > 0 && length.Value <= math.MaxFloat64) {
			t.Errorf("%q is the length %v", cell, length)
		}
	})
}
