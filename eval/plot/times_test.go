package plot_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/theseus-bench/theseus/eval/internal/fixture"
	"github.com/theseus-bench/theseus/eval/plot"
)

func TestFiguresShowTimesAndAttributes(t *testing.T) {
	g, found := fixture.TwoMornings()
	ctx, panels := t.Context(), []plot.Panel{{Communities: found}}
	scores, chart := tableOf("step,q", []any{0, 0.1}, []any{3, 0.2}), plot.Chart{X: "step", Y: []string{"q"}}
	axis := []string{"10:00", "2 Oct 2009", "22 h", "gap in time", "time (UTC)"}
	for name, c := range map[string]struct {
		figure *plot.Figure
		want   []string
	}{
		"map":      {fixture.Must(plot.TAMBy(ctx, panels, "class", plot.Page{})), append([]string{"<b>", "a", "no value"}, axis...)},
		"alluvial": {fixture.Must(plot.Alluvial(ctx, panels, plot.Selection{}, plot.Page{})), axis},
		"lines":    {fixture.Must(plot.LinesOverTime(ctx, scores, chart, g.Times())), axis},
		"network":  {fixture.Must(plot.NetworkBy(ctx, g, []int{2}, "class", plot.Page{})), []string{"2009-10-02 09:00 UTC", "<b>", "negative edge"}},
	} {
		texts := svgTexts(t, c.figure)
		for _, want := range c.want {
			if !slices.Contains(texts, want) {
				t.Errorf("%s: %q is not among %q", name, want, texts)
			}
		}
	}
	text := fixture.Must(plot.TextMap(ctx, panels, plot.Terminal{}))
	if want := "\n          /\n      ^10:00  ^10:00\n       1 Oct 2009 2 Oct 2009\n"; !strings.Contains(text, want) {
		t.Errorf("the terminal's map lacks %q:\n%s", want, text)
	}
	if _, err := plot.TAMBy(ctx, panels, "age", plot.Page{}); err == nil || !strings.Contains(err.Error(), "the nodes have class") {
		t.Errorf("an unknown attribute gave %v", err)
	}
	if _, err := plot.LinesOverTime(ctx, scores, chart, g.Times().Slice(0, 2)); err == nil {
		t.Error("a step beyond the times was drawn")
	}
}
