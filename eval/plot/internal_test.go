package plot

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/theseus-bench/theseus/core/work"
	"github.com/theseus-bench/theseus/eval/internal/fixture"
	"github.com/theseus-bench/theseus/eval/table"
)

func csvTable(lines string) *table.Table {
	return fixture.Must(table.Read(strings.NewReader(strings.ReplaceAll(lines, " ", "\n"))))
}

func TestRepeatsAreSummedUp(t *testing.T) {
	// Student's 97.5% quantile at 2 degrees of freedom is 4.302653, from the tables.
	results := csvTable("x,y,z,lo,hi 2,10,-1,0,20 1,5,1,4,7 2,11,0,0,20 2,12,1,3,20 3,NA,1,0,0 3,inf,1,0,0 4,0,1,0,0 4,1,1,0,0 4,2,1,0,0")
	for want, chart := range map[string]Chart{
		"1: 5 (NaN, NaN); 2: 11 (8.516, 13.48); 3: +Inf (NaN, NaN); 4: 1 (-1.484, 3.484)": {Y: []string{"y"}, Level: 0.95},
		"1: 1 (NaN, NaN); 2: 0 (-2.484, 2.484); 3: 1 (1, 1); 4: 1 (1, 1)":                 {Y: []string{"z"}, Level: 0.95},
		"1: 5 (NaN, NaN); 2: 11 (10, 12); 3: +Inf (NaN, NaN); 4: 1 (0, 2)":                {Y: []string{"y"}, Level: 0.95, Median: true},
		"1: 5 (4, 7); 2: 11 (1, 20); 3: +Inf (NaN, NaN); 4: 1 (0, 0)":                     {Y: []string{"y"}, Low: []string{"lo"}, High: []string{"hi"}},
	} {
		chart.X = "x"
		var got []string
		for _, p := range fixture.Must(summarise(t.Context(), results, chart, false)).facets[0].series[0] {
			got = append(got, fmt.Sprintf("%v: %.4g (%.4g, %.4g)", p.x, p.y, p.low, p.high))
		}
		if strings.Join(got, "; ") != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
	f := fixture.Must(Lines(t.Context(), results, Chart{X: "x", Y: []string{"y", "z"}, LogY: []string{"z"}}))
	if want := []string{"Skipped: 1 missing value of y, 1 non-positive value of z.", "Drawn at the edge: 1 infinite point."}; !slices.Equal(f.Notes(), want) {
		t.Errorf("got the notes %q", f.Notes())
	}
}

func TestRanksShareTiesAndPutInfinityFirst(t *testing.T) {
	s := fixture.Must(summarise(t.Context(), csvTable("m,y a,1 b,3 c,1 d,inf e,NA"), Chart{Y: []string{"y"}, By: "m"}, true))
	if got := fmt.Sprint(s.facets[0].onSpoke(true)); got != "[3.5 2 3.5 1 NaN]" {
		t.Errorf("got the ranks %s", got)
	}
}

func TestFiguresAgreeWithSummaryOnInfinities(t *testing.T) {
	results := csvTable("m,y a,inf a,inf a,inf a,0.01 b,0.05 b,nan c,-inf c,9 c,8 d,inf d,-inf e,nan")
	for statistic, wantRanks := range map[string]string{"mean": "[1 2 3 NaN NaN]", "median": "[1 3 2 NaN NaN]"} {
		chart := Chart{Y: []string{"y"}, By: "m", Median: statistic == "median", Level: 0.95}
		drawn := fixture.Must(summarise(t.Context(), results, chart, true)).facets[0]
		want := fixture.Must(fixture.Must(results.Summary([]string{"m"}, statistic)).Floats("y"))
		if got := drawn.onSpoke(false); fmt.Sprint(got) != fmt.Sprint(want) {
			t.Errorf("%s: drew %v, but the summary has %v", statistic, got, want)
		}
		if got := fmt.Sprint(drawn.onSpoke(true)); got != wantRanks {
			t.Errorf("%s: got the ranks %s, want %s", statistic, got, wantRanks)
		}
	}
}

func TestAMethodKeepsItsStyleInAnyCompany(t *testing.T) {
	all := []string{"mine"}
	for _, method := range methods {
		all = append(all, method.names[0])
	}
	styles := stylesFor("method", all)
	for i, name := range all {
		other := all[(i+5)%len(all)]
		if got := stylesFor("detector", []string{other, name})[1]; got != styles[i] {
			t.Errorf("%s changes style beside %s", name, other)
		}
		if first := slices.IndexFunc(styles, func(s style) bool {
			return s.colour == styles[i].colour || s.shape == styles[i].shape && s.hollow == styles[i].hollow
		}); first != i {
			t.Errorf("%s has the colour or the marker of %s", name, all[first])
		}
	}
	if got := stylesFor("method", []string{"No-Smoothing", "sGMA"}); got[0] != styles[1] || got[1] != styles[2] {
		t.Error("the papers' spellings get other styles")
	}
	var many []string
	for i := range mostSeries {
		many = append(many, fmt.Sprint("m", i))
	}
	for _, column := range []string{"method", "size"} {
		styles := stylesFor(column, many)
		for i, s := range styles {
			if slices.Index(styles, s) != i {
				t.Errorf("by %s, series %d looks like another", column, i)
			}
		}
	}
}

func TestTicksLieOnTheAxisAndSayTheirValue(t *testing.T) {
	random := work.Rand(1)
	for range 2000 {
		a, scale := emptyAxis("", random.IntN(2) == 0), math.Pow10(random.IntN(30)-15)
		low := scale * random.NormFloat64()
		a.include(low, low+scale*math.Pow10(random.IntN(16)-8))
		a.pad()
		var texts []string
		for _, tick := range a.ticks(3 + 7*random.Float64()) {
			var said float64
			if _, err := fmt.Sscan(strings.ReplaceAll(tick.text, "−", "-"), &said); err == nil {
				if texts = append(texts, tick.text); math.Abs(a.share(said)-a.share(tick.value)) > 1e-4 {
					t.Fatalf("%+v: %v says %s", a, tick.value, tick.text)
				}
			}
		}
		if len(texts) < 2 || len(slices.Compact(slices.Clone(texts))) < len(texts) {
			t.Fatalf("%+v has the ticks %q", a, texts)
		}
	}
}
