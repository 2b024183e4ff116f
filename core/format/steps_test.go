package format

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/theseus-bench/theseus/core/graph"
	"pgregory.net/rapid"
)

func timed(times ...string) string {
	text := "source,target,time\n"
	for i, time := range times {
		text += fmt.Sprintf("a,%c,%s\n", 'b'+i, time)
	}
	return text
}

func TestTimes(t *testing.T) {
	checkReadings(t, false, []readingCase{
		{name: "half-open", text: timed("0", "9", "10"), o: Options{Window: "10"}, want: "a-b a-c|a-d"},
		{name: "from the first time", text: timed("100", "101", "102", "103"), want: "a-b|a-c|a-d|a-e"},
		{name: "empty windows go", text: timed("5", "27"), o: Options{Window: "10"}, want: "a-b|a-c", says: "1 empty left out"},
		{name: "empty windows stay", text: timed("5", "27"), o: Options{Window: "10", KeepEmpty: true}, want: "a-b||a-c"},
		{name: "empty integers stay", text: timed("5", "7"), o: Options{KeepEmpty: true}, want: "a-b||a-c"},
		{name: "decimals", text: timed("0", "0.29", "0.3"), o: Options{Window: "0.1"}, want: "a-b|a-c|a-d"},
		{name: "negative", text: timed("2", "-1.5", "-7"), want: "a-d|a-c|a-b"},
		{name: "sliding", text: timed("0", "5", "10"), o: Options{Window: "10", Step: "5"}, want: "a-b a-c|a-c a-d|a-d"},
		{name: "cumulative", text: timed("0", "5", "25"), o: Options{Window: "10", Cumulative: true}, want: "a-b a-c|a-b a-c a-d"},
		{name: "milliseconds", text: timed("1600000000000", "1600000059999", "1600000060000"), o: Options{Window: "1m"}, want: "a-b a-c|a-d", says: "in ms"},
		{name: "named unit", text: timed("0", "6", "7"), o: Options{Window: "1w", TimeUnit: "d"}, want: "a-b a-c|a-d"},
		{name: "unit as the header", text: "u,v,day\n1,2,0\n2,3,7\n", o: Options{Window: "1w"}, want: "1-2|2-3"},
		{name: "unit in the header", text: "u,v,time_ms\n1,2,0\n2,3,999\n", o: Options{Window: "1s"}, want: "1-2 2-3"},
		{name: "periods in the header", text: "u,v,month\n1,2,1\n2,3,7\n", o: Options{Window: "90d"}, fails: "no known length"},
		{name: "seconds by default", text: timed("0", "60"), o: Options{Window: "1m"}, want: "a-b|a-c", says: "taken to be seconds"},
		{name: "years", text: timed("2000", "2004", "2005"), o: Options{Window: "5y"}, want: "a-b a-c|a-d"},
		{name: "days of years", text: timed("2000", "2004"), o: Options{Window: "7d"}, fails: "look like years"},
		{name: "compact dates", text: timed("20200229", "20200301"), o: Options{Window: "2d"}, fails: `time_unit="yyyymmdd"`},
		{name: "compact dates, named", text: timed("20200229", "20200301"), o: Options{Window: "2d", TimeUnit: "yyyymmdd"}, want: "a-b a-c"},
		{name: "centuries", text: timed("2400-01-01", "1492-10-12", "0800-12-25"), want: "a-d|a-c|a-b"},
		{name: "zones", text: timed("2020-01-01T01:00:00+01:00", "2020-01-01 00:00", "2019-12-31T23:59:59.5Z"), want: "a-d|a-b a-c"},
		{name: "day first", text: timed("01/02/2020", "13/01/2020"), want: "a-c|a-b", says: "day-first"},
		{name: "month first", text: timed("01/02/2020", "01/13/2020"), want: "a-b|a-c", says: "month-first"},
		{name: "named order", text: timed("01/02/2020", "02/01/2020"), o: Options{Dates: "day-first"}, want: "a-c|a-b"},
		{name: "dates among spaces", text: "a b 2020-01-01 10:00:00\na c 2020-01-01 09:00:00\n", want: "a-c|a-b"},
		{name: "intervals in Unix time", text: "u,v,start,end\n1,2,1600000000,1600000900\n2,3,1600000300,1600000400\n", want: "1-2|1-2 2-3|1-2"},
		{name: "intervals of dates", text: "u,v,start,end\n1,2,1970-01-01,1970-01-09\n", o: Options{Window: "7d"}, want: "1-2|1-2"},
		{name: "no end", text: "u,v,start,end\n1,2,0,\n2,3,1,3\n", want: "1-2|1-2 2-3|1-2 2-3", says: "without an end"},
		{name: "gaps between windows", text: timed("0"), o: Options{Window: "1", Step: "2"}, fails: "would lose"},
		{name: "tiny window", text: timed("0", "1e300"), o: Options{Window: "1"}, fails: "too small"},
	})
}

func TestSeries(t *testing.T) {
	checkReadings(t, false, []readingCase{
		{name: "numeric order", folder: files{"10.edges": "3 4\n", "2.edges": "1 2 5\n", "3.edges": ""}, want: "1-2:5||3-4"},
		{name: "padding", folder: files{"x.t010.csv": "c,d\n", "x.t02.csv": "a,b\n", "README": "hi", ".DS_Store": "\x00"}, want: "a-b|c-d"},
		{name: "decimal names", folder: files{"0.5.edges": "1 2\n", "0.25.edges": "3 4\n"}, want: "3-4|1-2"},
		{name: "dates as names", folder: files{"g_2020-01-31.csv": "1,2\n", "g_2020-02-01.csv": "2,3\n", "g_2020-02-07.csv": "3,4\n"}, o: Options{Window: "7d"}, want: "1-2 2-3|3-4"},
		{name: "day-first names", folder: files{"31-01-2020.csv": "1,2\n", "01-02-2020.csv": "2,3\n"}, want: "1-2|2-3"},
		{name: "unsettled names", folder: files{"02.01.2020.csv": "1,2\n", "01.02.2020.csv": "2,3\n"}, fails: `dates="day-first"`},
		{name: "months as names", file: "*.csv", folder: files{"jan2020.csv": "1,2\n", "feb2020.csv": "2,3\n"}, fails: "named by month"},
		{name: "numbered months", file: "*.csv", folder: files{"1_jan.csv": "1,2\n", "2_feb.csv": "2,3\n"}, want: "1-2|2-3"},
		{name: "both ways in one file only", folder: files{"1.edges": "1 2\n2 1\n", "2.edges": "1 2\n2 1\n2 3\n"}, want: "1-2:2|1-2:2 2-3"},
		{name: "two guesses", folder: files{"a1": "1 2 5 2001\n", "a2": "1 2 2002 5\n"}, fails: "which are right"},
		{name: "glob", file: "a*", folder: files{"a1": "1 2\n", "a2": "2 3\n", "b1": "7 8\n"}, want: "1-2|2-3"},
		{name: "windows of files", folder: files{"1.edges": "1 2\n", "2.edges": "1 2\n", "7.edges": "2 3\n"}, o: Options{Window: "2"}, want: "1-2:2|2-3"},
		{name: "cumulative", folder: files{"1.edges": "1 2\n", "2.edges": "2 3\n"}, o: Options{Cumulative: true}, want: "1-2|1-2 2-3"},
		{name: "files with times", folder: files{"day1.csv": timed("1", "2"), "day2.csv": timed("2")}, want: "a-b|a-b a-c"},
		{name: "only empty files", folder: files{"1.edges": "", "2.edges": ""}, want: "|"},
		{name: "two series", folder: files{"a1.csv": "1,2\n", "b1.csv": "1,2\n"}, fails: `not steps of one series.*b\*\.csv`},
		{name: "one step twice", folder: files{"t1.csv": "1,2\n", "t01.csv": "1,2\n"}, fails: "the same step"},
		{name: "two layouts", folder: files{"t1.csv": "1,2\n", "t2.csv": timed("1")}, fails: "in the same way"},
		{name: "bad file", folder: files{"1.edges": "1 2\n", "2.edges": "1 2 -1\n"}, fails: `2.edges:1: the weight`},
		{name: "no match", file: "*.gml", folder: files{}, fails: "no file matches"},
	})
}

func TestStepsKeepTheirTimes(t *testing.T) {
	spans := func(g *graph.Graph) (all []graph.Span) {
		for step := range g.Len() {
			all = append(all, g.Span(step))
		}
		return all
	}
	for want, c := range map[string]readingCase{
		"[{5 15} {25 35}]":    {text: timed("5", "27"), o: Options{Window: "10"}},
		"[{0 0.1} {0.3 0.4}]": {text: timed("0", "0.3"), o: Options{Window: "0.1"}},
		"[{-86400 -86400}]":   {text: timed("31 Dec 1969")},
		"[{2 2} {10 10}]":     {folder: files{"g7_2.txt": "1 2\n", "g7_10.txt": "1 2\n"}},
	} {
		if got := fmt.Sprint(spans(mustGraph(t, c.path(t), c.o))); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

// Windows over intervals, and over the same rows listed time by time in any
// order, equal the sums by definition.
func TestWindowsAgainstBruteForce(t *testing.T) {
	rapid.Check(t, func(r *rapid.T) {
		type row struct{ v, start, end, weight int }
		rows := rapid.SliceOfN(rapid.Custom(func(r *rapid.T) row {
			start := rapid.IntRange(-5, 30).Draw(r, "start")
			return row{rapid.IntRange(1, 3).Draw(r, "v"), start, start + rapid.IntRange(1, 12).Draw(r, "length"), rapid.IntRange(1, 3).Draw(r, "weight")}
		}), 1, 6).Draw(r, "rows")
		width := rapid.IntRange(1, 8).Draw(r, "width")
		stride := rapid.IntRange(1, width).Draw(r, "stride")
		o := Options{Window: fmt.Sprint(width), KeepEmpty: rapid.Bool().Draw(r, "keep"), Cumulative: stride == width && rapid.Bool().Draw(r, "cumulative")}
		if stride < width {
			o.Step = fmt.Sprint(stride)
		}
		first, last, intervals := 99, -99, "u,v,start,end,w\n"
		var instants, want []string
		for _, x := range rows {
			first, last = min(first, x.start), max(last, x.end-1)
			intervals += fmt.Sprintf("0,%d,%d,%d,%d\n", x.v, x.start, x.end, x.weight)
			for time := x.start; time < x.end; time++ {
				instants = append(instants, fmt.Sprintf("%d,0,%d,%d\n", x.v, time, x.weight))
			}
		}
		var sums [4]int
		for from := first; from <= last; from += stride {
			if !o.Cumulative {
				sums = [4]int{}
			}
			before := sums
			for _, x := range rows {
				sums[x.v] += x.weight * max(0, min(x.end, from+width)-max(x.start, from))
			}
			var edges []string
			for v, sum := range sums {
				edges = append(edges, strings.TrimSuffix(fmt.Sprintf("0-%d:%d", v, sum), ":1"))
			}
			if sums != before || o.KeepEmpty {
				want = append(want, strings.Join(slices.DeleteFunc(edges, func(e string) bool { return strings.HasSuffix(e, ":0") }), " "))
			}
		}
		for _, text := range []string{intervals, "u,v,t,w\n" + strings.Join(rapid.Permutation(instants).Draw(r, "order"), "")} {
			if got := showGraph(mustGraph(t, readingCase{text: text}.path(t), o)); got != strings.Join(want, "|") {
				r.Fatalf("%s: got %s, want %s", text, got, strings.Join(want, "|"))
			}
		}
	})
}

func TestRowOrderChangesNothing(t *testing.T) {
	rapid.Check(t, func(r *rapid.T) {
		layout := rapid.SampledFrom([][2]string{
			{"u,v,t,w", "%[1]s,%[2]s,%[3]d,%[4]v"}, {"u,v,start,end,w", "%[1]s,%[2]s,%[3]d,9,%[4]v"}, {"op,u,v,t,w", "%[5]s,%[1]s,%[2]s,%[3]d,%[4]v"},
		}).Draw(r, "layout")
		name := rapid.SampledFrom([]string{"1", "01", "x"})
		rows := rapid.SliceOfN(rapid.Custom(func(r *rapid.T) string {
			return fmt.Sprintf(layout[1], name.Draw(r, "u"), name.Draw(r, "v"), rapid.IntRange(0, 3).Draw(r, "t"),
				rapid.Float64Range(0.1, 1e3).Draw(r, "w"), rapid.SampledFrom([]string{"+", "-"}).Draw(r, "sign"))
		}), 1, 30).Draw(r, "rows")
		o := Options{Window: rapid.SampledFrom([]string{"", "2"}).Draw(r, "window")}
		read := func(rows []string) string {
			return showGraph(mustGraph(t, readingCase{text: layout[0] + "\n" + strings.Join(rows, "\n")}.path(t), o))
		}
		if a, b := read(rows), read(rapid.Permutation(rows).Draw(r, "order")); a != b {
			r.Fatalf("%s, then %s", a, b)
		}
	})
}
