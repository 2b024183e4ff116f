package plot

import (
	"slices"

	"github.com/theseus-bench/theseus/builtins/bind"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/eval/plot"
	"github.com/theseus-bench/theseus/eval/table"
	"github.com/theseus-bench/theseus/lang"
	"go.starlark.net/starlark"
)

const exampleResults = `t = Table([dict(mu=mu, method=m, ami=1 - mu * (i + random.random()), ari=1 - mu * i, q=0.5 + i / 10)` +
	"\n" + `           for mu in [0.1, 0.2, 0.3] for i, m in enumerate(["no_smoothing", "dynamo"]) for seed in range(5)])` + "\n"

func PlotOption(name string, t lang.Type, standard any, doc string) lang.Param {
	return lang.Param{Name: name, Type: t, Default: standard, KeywordOnly: true, Doc: doc}
}

// logColumnsType gives a bool or a []string.
var logColumnsType = lang.Type{Name: "True, False or names of columns", Convert: func(c *lang.Call, v starlark.Value) (any, error) {
	if all, isBool := v.(starlark.Bool); isBool {
		return bool(all), nil
	}
	return lang.Texts.Convert(c, v)
}}

// stepTimesType gives a graph.Times.
var stepTimesType = lang.Type{Name: "a Graph or Communities", Convert: func(_ *lang.Call, v starlark.Value) (any, error) {
	switch v := v.(type) {
	case *bind.GraphValue:
		return v.Graph.Times(), nil
	case *bind.CommunitiesValue:
		return v.Communities.Times(), nil
	}
	return nil, lang.ErrType
}}

// marksType gives a []plot.XMark.
var marksType = lang.Type{Name: "a dict from labels to numbers", Convert: func(_ *lang.Call, v starlark.Value) (any, error) {
	dict, isDict := v.(*starlark.Dict)
	if !isDict {
		return nil, lang.ErrType
	}
	var marks []plot.XMark
	for key, value := range dict.Entries() {
		label, isText := starlark.AsString(key)
		x, isNumber := starlark.AsFloat(value)
		if !isText || !isNumber {
			return nil, lang.ErrType
		}
		marks = append(marks, plot.XMark{Label: label, X: x})
	}
	return marks, nil
}}

func init() {
	const skipped = " None and NaN cells are skipped and counted in a note. Infinite cells count, as in Table.summary, and an infinite point is drawn at the edge. A method has the same colour in every figure."
	data := lang.Param{Name: "table", Type: bind.TableType, Doc: "The results, a row for each repeat."}
	shared := []lang.Param{
		PlotOption("panels", lang.Text, lang.None, "A column that makes a panel for each of its values."),
		PlotOption("stat", lang.OneOf("mean", "median"), "mean", "How repeats are summed up."),
	}
	xy := slices.Concat([]lang.Param{
		data,
		{Name: "x", Type: lang.Text, Doc: "The column along the horizontal axis."},
		{Name: "y", Type: lang.Texts, Doc: "The column to draw. A list makes a panel for each."},
		{Name: "by", Type: lang.Text, Default: lang.None, Doc: "A column that makes a series for each of its values."},
	}, shared, []lang.Param{
		PlotOption("level", lang.NumberWhere("a number from 0 to below 1", func(x float64) bool { return x >= 0 && x < 1 }), 0.95,
			"The confidence of the intervals: Student's for the mean, a bootstrap with a fixed seed for the median. 0 draws none."),
		PlotOption("low", lang.Texts, lang.None, "The column with the lower end of a ready interval, one for each y."),
		PlotOption("high", lang.Texts, lang.None, "The column with its upper end."),
		PlotOption("x_label", lang.Text, lang.None, "Replaces the name of x."),
		PlotOption("y_label", lang.Texts, lang.None, "Replaces the name of y. A list has one for each y."),
		PlotOption("y_range", lang.ListOf[float64]("a pair of numbers", lang.Number), lang.None, "The two ends of the vertical axis."),
		PlotOption("log_y", logColumnsType, false, "Whether the vertical axis is logarithmic, or the columns of y for which it is."),
		PlotOption("share_y", lang.Bool, true, "False fits the vertical axis of each of the panels to its own data."),
	})

	declareFigure(lang.Builtin{
		Name: "plot.lines", Source: bind.Cazabet2020 + ", figures 7 and 9",
		Doc:     "Draws y against x, as a line through the mean of the repeats with a confidence band." + skipped,
		Example: exampleResults + `write(plot.lines(t, "mu", ["ami", "ari"], by="method", log_y=["ari"]), "lines.pdf")`,
		Params: append(slices.Clone(xy), PlotOption("log_x", lang.Bool, false, "Whether the horizontal axis is logarithmic."),
			PlotOption("times", stepTimesType, lang.None, "What the steps in x belong to. The axis then shows their real times, and marks gaps."),
			PlotOption("x_marks", marksType, lang.None, "Labelled vertical lines, such as thresholds.")),
	}, func(c *lang.Call, page plot.Page) (*plot.Figure, error) {
		chart := xyChart(c, page)
		chart.LogX = c.Bool("log_x")
		options := plot.LineOptions{Times: lang.Arg[graph.Times](c, "times"), Marks: lang.Arg[[]plot.XMark](c, "x_marks")}
		options.OwnScales = !c.Bool("share_y")
		return plot.LinesWith(c.Context(), lang.Arg[*table.Table](c, "table"), chart, options)
	})
	declareFigure(lang.Builtin{
		Name: "plot.bars", Source: bind.Ours, Params: xy,
		Doc:     "Draws a group of bars for each value of x, at the mean of the repeats with a confidence interval." + skipped,
		Example: exampleResults + `write(plot.bars(t, "mu", "ami", by="method", stat="median"), "bars.svg")`,
	}, func(c *lang.Call, page plot.Page) (*plot.Figure, error) {
		options := plot.BarOptions{OwnScales: !c.Bool("share_y")}
		return plot.BarsWith(c.Context(), lang.Arg[*table.Table](c, "table"), xyChart(c, page), options)
	})
	declareFigure(lang.Builtin{
		Name: "plot.radar", Source: bind.Cazabet2020 + ", figure 8",
		Doc:     "Draws the ranks of methods on a spoke for each score, the highest score outermost. Ties share their mean rank." + skipped,
		Example: exampleResults + `write(plot.radar(t.where(mu=0.2), ["q", "ami", "ari"]), "radar.png")`,
		Params: slices.Concat([]lang.Param{
			data,
			{Name: "y", Type: lang.Texts, Doc: "The columns of the scores, three or more."},
			{Name: "by", Type: lang.Text, Default: "method", Doc: "The column that makes a polygon for each of its values."},
			PlotOption("ranks", lang.Bool, true, "False draws the scores themselves, all on one scale."),
		}, shared),
	}, func(c *lang.Call, page plot.Page) (*plot.Figure, error) {
		return plot.Radar(c.Context(), lang.Arg[*table.Table](c, "table"), baseChart(c, page), c.Bool("ranks"))
	})
}

func baseChart(c *lang.Call, page plot.Page) plot.Chart {
	return plot.Chart{Page: page, Y: lang.Arg[[]string](c, "y"), By: c.Text("by"), Panels: c.Text("panels"), Median: c.Text("stat") == "median"}
}

func xyChart(c *lang.Call, page plot.Page) plot.Chart {
	chart := baseChart(c, page)
	chart.X, chart.XLabel, chart.YLabels = c.Text("x"), c.Text("x_label"), lang.Arg[[]string](c, "y_label")
	chart.Level, chart.Low, chart.High = c.Float("level"), lang.Arg[[]string](c, "low"), lang.Arg[[]string](c, "high")
	chart.YRange = lang.Arg[[]float64](c, "y_range")
	switch log := lang.Arg[any](c, "log_y").(type) {
	case []string:
		chart.LogY = log
	case bool:
		if log {
			chart.LogY = chart.Y
		}
	}
	return chart
}
