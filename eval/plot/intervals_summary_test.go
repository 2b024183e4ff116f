package plot

import (
	"math"
	"testing"

	"github.com/theseus-bench/theseus/eval/internal/fixture"
)

func TestFiguresDrawTheIntervalsOfASummary(t *testing.T) {
	results := csvTable("m,lami a,0.99 a,0.8 a,1 b,0.2 b,0.01 c,0.5 c,0.41 c,0.62 c,0.33 c,0.57 c,0.48 c,0.7")
	for _, statistic := range []string{"mean", "median"} {
		chart := Chart{Y: []string{"lami"}, By: "m", Median: statistic == "median", Level: 0.9}
		drawn := fixture.Must(summarise(t.Context(), results, chart, true)).facets[0]
		summary := fixture.Must(results.Intervals(t.Context(), []string{"m"}, statistic, 0.9))
		lows, highs := fixture.Must(summary.Floats("lami_low")), fixture.Must(summary.Floats("lami_high"))
		for i := range lows {
			p := drawn.series[i][0]
			if !(math.Abs(p.low-lows[i])+math.Abs(p.high-highs[i]) < 1e-12) {
				t.Errorf("%s %d: drew %v to %v, but the summary has %v to %v", statistic, i, p.low, p.high, lows[i], highs[i])
			}
		}
	}
}
