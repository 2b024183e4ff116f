package plot

import (
	"slices"

	"github.com/theseus-bench/theseus/builtins/bind"
	"github.com/theseus-bench/theseus/builtins/stats"
	"github.com/theseus-bench/theseus/eval/compare"
	"github.com/theseus-bench/theseus/eval/plot"
	"github.com/theseus-bench/theseus/eval/table"
	"github.com/theseus-bench/theseus/lang"
)

func init() {
	declareFigure(lang.Builtin{
		Name: "plot.heatmap", Source: bind.Ours,
		Doc: "Draws the mean of a column for each pair of x and y, such as methods by benchmarks, as coloured cells with their numbers. " +
			"Rows are ordered by their mean, and the best of a column is bold. " +
			"A cell with no value is marked, with the reason from the column status if the table has one.",
		Example: exampleResults + `write(plot.heatmap(t, "mu", "method", "ami"), "heatmap.pdf")`,
		Params: []lang.Param{
			{Name: "table", Type: bind.TableType, Doc: "The results, a row for each repeat."},
			{Name: "x", Type: lang.Text, Doc: "The column that names the map's columns."},
			{Name: "y", Type: lang.Text, Doc: "The column that names its rows."},
			{Name: "value", Type: lang.Text, Doc: "The column to draw."},
			PlotOption("digits", lang.IntIn(0, 9), 2, "How many digits follow the decimal point."),
			bind.HigherIsBetterParam,
			bind.SettingParam,
		},
	}, drawHeatmap)
	declareFigure(lang.Builtin{
		Name: "plot.ranks", Source: "Demšar (2006); Benavoli, Corani and Mangili (2016)",
		Doc: "Draws the critical-difference diagram of stats.ranks: each method at its mean rank over the benchmarks, " +
			"and a bar across neighbours that Wilcoxon's test with Holm's correction cannot tell apart.",
		Example: bind.ExampleResultsTable + `write(plot.ranks(t, "ami"), "ranks.pdf")`,
		Params:  stats.RankParams(),
	}, drawRanks)
}

func drawHeatmap(c *lang.Call, page plot.Page) (*plot.Figure, error) {
	results := lang.Arg[*table.Table](c, "table")
	options := plot.HeatmapOptions{
		Page: page, X: c.Text("x"), Y: c.Text("y"), Value: c.Text("value"),
		Digits: c.Int("digits"), LowerIsBetter: !c.Bool("higher_is_better"),
	}
	if slices.Contains(results.Columns(), "status") {
		options.Status = "status"
	}
	// Default and tuned runs may share a map only if its rows or columns keep them apart.
	ofMethods := slices.Contains(results.Columns(), "method") && options.X != "setting" && options.Y != "setting"
	if ofMethods || c.Text("setting") != "" {
		var err error
		results, options.Setting, err = compare.OfSetting(results, c.Text("setting"), bind.Noter(c))
		if err != nil {
			return nil, err
		}
	}
	return plot.Heatmap(c.Context(), results, options)
}

func drawRanks(c *lang.Call, page plot.Page) (*plot.Figure, error) {
	ranking, err := stats.RankingOf(c)
	if err != nil {
		return nil, err
	}
	failures := 0
	for _, ofMethod := range ranking.Failures {
		failures += ofMethod
	}
	return plot.Ranks(&ranking.Ranking, plot.RanksOptions{
		Page: page, Methods: ranking.Methods, Score: c.Text("score"), Setting: ranking.Setting,
		Benchmarks: len(ranking.Benchmarks), Alpha: c.Float("alpha"), Failures: failures,
	})
}
