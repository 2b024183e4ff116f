package plot

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/theseus-bench/theseus/eval/internal/fixture"
	"github.com/theseus-bench/theseus/eval/stats"
)

func TestIntervalsStayWithinTheRangeOfAScore(t *testing.T) {
	// Student's 97.5% quantile at 1 degree of freedom is 12.706, so the uncut intervals are 0.8 ± 1.271.
	results := csvTable("x,ami,seconds,nmi,ari 1,0.7,0.7,70,-0.9 1,0.9,0.9,90,-0.7")
	for column, want := range map[string]string{"ami": "-0.471 1", "seconds": "0 2.07", "nmi": "-47.1 207", "ari": "-1 0.471"} {
		chart := Chart{X: "x", Y: []string{column}, Level: 0.95}
		p := fixture.Must(summarise(t.Context(), results, chart, false)).facets[0].series[0][0]
		if got := fmt.Sprintf("%.3g %.3g", p.low, p.high); got != want {
			t.Errorf("%s: got the interval %s, want %s", column, got, want)
		}
	}
}

func TestTheKeyGivesTheStatisticAndItsN(t *testing.T) {
	results := csvTable("x,y 1,10 1,11 1,12 2,10 2,10.1 2,NA")
	for want, chart := range map[string]Chart{
		"Points are means (n = 2 to 3).": {},
		"Points are means (n = 2 to 3); bands are 90% confidence intervals (Student's t).": {Level: 0.9},
		"Points are medians (n = 2 to 3); bands are 99% bootstrap confidence intervals.":   {Level: 0.99, Median: true},
	} {
		chart.X, chart.Y = "x", []string{"y"}
		if got := fixture.Must(Lines(t.Context(), results, chart)).Key(); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestOrderedValuesGetOrderedColours(t *testing.T) {
	names := []string{"θ = 10", "aggregated", "θ = 0.5", "θ = 2"}
	styles := stylesFor("method", names)
	baseline := styles[1].colour
	colourInOrder(styles, names)
	lightness := func(i int) int {
		return 3*int(styles[i].colour.R) + 6*int(styles[i].colour.G) + int(styles[i].colour.B)
	}
	if lightness(2) >= lightness(3) || lightness(3) >= lightness(0) || styles[1].colour != baseline {
		t.Errorf("got the styles %v", styles)
	}
}

func TestHeatmapOrdersRowsAndMarksFailures(t *testing.T) {
	results := csvTable("b,m,y,status p,none,NA,timeout p,low,0.1,ok p,low,0.3,ok q,low,0.4,ok " +
		"p,high,0.9,ok p,high,NA,failed q,high,0.7,ok")
	for lowerIsBetter, want := range map[bool]string{
		false: "high 0.90* 0.70 0.80* low 0.20 0.40 0.30 none × – –",
		true:  "low 0.20 0.40 0.30 high 0.90* 0.70 0.80* none × – –",
	} {
		options := HeatmapOptions{X: "b", Y: "m", Value: "y", Status: "status", Digits: 2, LowerIsBetter: lowerIsBetter}
		f := fixture.Must(Heatmap(t.Context(), results, options))
		var svg strings.Builder
		fixture.Must(0, f.Write(t.Context(), &svg, "svg"))
		texts := strings.Fields(regexp.MustCompile(`<[^>]*>`).ReplaceAllString(svg.String(), " "))
		if got := strings.Join(texts, " "); !strings.HasPrefix(got, want) || !strings.Contains(got, "× timeout") {
			t.Errorf("got %q, want it to start with %q and explain the mark", got, want)
		}
	}
}

func TestRankBarsThatOverlapTakeSeparateRows(t *testing.T) {
	d := rankDiagram{ranks: []float64{1, 2, 3, 4, 5}}
	d.addBar(0, 1)
	d.addBar(1, 3)
	d.addBar(3, 4)
	if want := []rankBar{{0, 1, 0}, {1, 3, 1}, {3, 4, 0}}; !slices.Equal(d.bars, want) {
		t.Errorf("got the bars %v, want %v", d.bars, want)
	}
	ranking := fixture.Must(stats.Rank(t.Context(), [][]float64{{1, 2, 3}}, stats.RankOptions{}))
	if _, err := Ranks(ranking, RanksOptions{Methods: []string{"a", "b"}}); err == nil {
		t.Error("three methods were drawn with two names")
	}
}
